"""Commodities on the canvas: as coloured stripes, one layer alone, or many as loads by colour."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, net_outflow
from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio, show_short
from netflow_gui.model.commodity_model import CommodityModel, CommodityTerms
from netflow_gui.model.edits.commodity_edits import colour_of
from netflow_gui.model.network import Network
from netflow_gui.model.records import COLOURS
from netflow_gui.solvers.problems.multicommodity.no_optimum import (
    ConflictingLimits,
    UnmetLowerBounds,
)
from netflow_gui.solvers.problems.multicommodity.routes import CommodityFlows, Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import (
    Feeder,
    ProblemView,
    ViewFocus,
    fullness_legend,
    fullness_styles,
    relative_widths,
)
from netflow_gui.solvers.steps.styles import (
    ArcStyle,
    Detail,
    Highlight,
    LegendEntry,
    Line,
    Span,
    Stripe,
    Text,
)

MAX_STRIPES = len(COLOURS)

_MAX_LABELLED_ARCS, _MAX_TERMS = 40, 4


def draw(network: Network, solution: Solution | None, focus: ViewFocus) -> ProblemView:
    blockage = (
        solution.blockage if isinstance(solution, RoutingSolution | ConflictingLimits) else None
    )
    if not isinstance(solution, RoutingSolution) or solution.status == "infeasible":
        model = CommodityModel(network)
        view = CommodityViewBuilder(
            model, Routes.of(model, []).commodity_flows, has_flows=False
        ).view(focus.commodity)
        if blockage is None:
            return view
        arcs = [*limited_arcs(model, blockage.limits), *(arc for _, arc in blockage.own_limits)]
        legend = (*view.legend, LegendEntry("cut", "blocks the demands", "wrong"))
        if isinstance(solution, UnmetLowerBounds):
            arcs += solution.arcs
            legend = (*view.legend, LegendEntry("cut", "bounds in conflict", "wrong"))
        view.style[arcs] = ArcStyle.WRONG
        return view.replace(
            crossed=arcs,
            legend=legend,
            ringed=limited_nodes(model, blockage.limits),
            ring_colour="wrong",
        )
    routes = solution.routes
    builder = CommodityViewBuilder(
        routes.model, routes.commodity_flows, solution.cheapest.of_limits
    )
    view = builder.view(focus.commodity)
    if blockage is not None and len(network.arc_table) <= _MAX_LABELLED_ARCS:
        arcs = limited_arcs(routes.model, blockage.limits)
        entries = [LegendEntry("cut", "blocks the rest", "muted")] if arcs else []
        view = view.replace(crossed=arcs, legend=(*view.legend, *entries))
    if focus.route is None or focus.route >= len(routes):
        return view
    if focus.commodity not in (None, routes.commodity[focus.route]):
        return view
    return view.replace(flowing=as_path(routes.moves_of(focus.route).tolist()))


def limited_arcs(model: CommodityModel, limits: Sequence[int] | Array) -> list[int]:
    """The arcs among the limits, and those of the bundles among them."""
    moves, owners = model.members
    shared = moves[np.isin(owners, limits) & (owners < model.first_entry)] >> 1
    rows = np.asarray(limits, np.int64)
    return np.union1d(shared, rows[rows < model.first_bundle]).tolist()


def limited_nodes(model: CommodityModel, limits: Sequence[int] | Array) -> list[int]:
    count, first = len(model.network.node_table), model.first_entry
    return sorted({int(limit - first) % count for limit in limits if limit >= first})


@dataclass(frozen=True, eq=False)
class CommodityViewBuilder:
    """Makes the view of some commodity flows, for an answer or for a step of Jewell's method."""

    model: CommodityModel
    commodity_flows: CommodityFlows
    prices: ExactArray | None = None
    has_flows: bool = True
    slack: Callable[[int, int], Number] | None = None
    """In a run, by commodity and arc: above 0 if the branch is inactive, below if overactive."""
    node_lines: Callable[[int, Sequence[int]], Text] | None = None
    """In a run: more lines for a node's caption, given the commodities that are shown."""
    feeder_slack: Callable[[int, int], Number] | None = None
    """In a run, by commodity and node: as `slack`, for the feeder there."""

    def view(self, layer: int | None) -> ProblemView:
        arcs, count = self._network.arc_table, self.model.commodity_count
        striped = list(range(count)) if count <= MAX_STRIPES else []
        shown = striped if layer is None else [layer]
        loads = self.commodity_flows.loads.floats()[: len(arcs)]
        priced = np.zeros(0, np.int64) if self.prices is None else self.prices.nonzero()
        view = ProblemView(
            label=lambda arc: self._label(arc, shown, layer),
            legend=(),
            load=np.zeros(len(arcs)),
            style=np.full(len(arcs), ArcStyle.IDLE),
            arrow=np.where(arcs.undirected, 0, 1),
            caption=lambda node: self._caption(node, shown),
            ringed=limited_nodes(self.model, priced),
            ring_colour="cut",
            readings=self._readings(layer),
            users=self._users if self.has_flows else None,
        )
        entries = [LegendEntry(self._label_line("flow", "lower", "capacity", "cost"), "")]
        if shown:
            most = loads.max(initial=0) if self.slack is None else self._expected_peak
            view = view.replace(
                stripes=lambda arc: self._stripes(arc, shown, most or 1),
                feeders=tuple if layer is None else partial(self._feeders, layer),
                highlights=(Highlight(limited_arcs(self.model, priced), "cut", 0.22),),
            )
            entries += [
                LegendEntry("heavy", self._name(k), colour_of(self._network, k)) for k in shown
            ]
            if layer is not None and self.has_flows and len(self._network.extras.commodities) > 1:
                entries.append(LegendEntry((Span("+ the others in grey"),), ""))
            state = "coupled" if self.slack else "at a bound" if self._has_lower else "full"
            meaning = f"{state}, at the price U"
            if len(priced) or self.slack:
                entries.append(LegendEntry("highlight", meaning, "cut"))
            is_used = (
                self.commodity_flows.net_flows(layer).numerators != 0
                if layer is not None
                else loads > 0
            )
            view.style[is_used] = ArcStyle.FLOW
        elif self.has_flows:
            view = view.replace(load=relative_widths(loads, 0), style=self._styles_by_load(loads))
            entries += fullness_legend(view.style)
        if self.slack and shown:
            entries += [
                LegendEntry("dashed", "active, empty", "muted"),
                LegendEntry((Span("4", "muted", True, True),), "overactive"),
            ]
            entries.append(LegendEntry("line", "inactive", "idle"))
        return view.replace(legend=tuple(entries))

    @property
    def _network(self) -> Network:
        return self.model.network

    @cached_property
    def _has_lower(self) -> bool:
        return bool(len(self._network.arc_table.lower.nonzero()))

    @cached_property
    def _expected_peak(self) -> float:
        upper = self._network.arc_table.upper.floats()
        forced = self._network.arc_table.lower.floats().max(initial=0)
        return max(min(float(self.model.wanted), upper.max(initial=0)), float(forced))

    @cached_property
    def _bundle_limits(self) -> dict[str, Number]:
        return {each.name: each.upper for each in self._network.extras.bundles}

    def _name(self, commodity: int) -> str:
        return self._network.extras.commodities[commodity].name

    def _users(self, arc: int) -> dict[str, Number]:
        return {self._name(k): flow for k, flow in self.commodity_flows.users(arc).items()}

    def _readings(self, layer: int | None) -> Mapping[str, Callable[[int], Number]]:
        if not self.has_flows or self.prices is None:
            return {}
        # Different commodities that go opposite ways do not cancel.
        flows = (
            self.commodity_flows.loads if layer is None else self.commodity_flows.net_flows(layer)
        )
        return {
            "Flow": flows.__getitem__,
            "Load": self.commodity_flows.loads.__getitem__,
            "Price U": lambda arc: ratio(sum(self._prices_on(arc)), 1),
        }

    def _prices_on(self, arc: int) -> list[Number]:
        """Of its own limit and of its bundles, where they have one."""
        if self.prices is None:
            return []
        limits = np.union1d([arc], self.model.limits_of(np.array([2 * arc]))[1])
        return [self.prices[g] for g in limits if g < self.model.first_entry and self.prices[g]]

    def _styles_by_load(self, loads: Array) -> Array:
        """An arc is as full as the fullest limit that it counts towards."""
        moves, limits = self.model.members
        upper, fullest = self.model.upper.floats()[limits], np.zeros(len(loads))
        np.maximum.at(
            fullest,
            moves >> 1,
            self.commodity_flows.loads.floats()[limits] / np.maximum(upper, 1e-300),
        )
        return fullness_styles(loads != 0, fullest)

    def _stripes(self, arc: int, shown: Sequence[int], most: float) -> list[Stripe]:
        users, stripes = self.commodity_flows.users(arc), []
        for k in shown:
            flow, colour = users.get(k, 0), colour_of(self._network, k)
            if flow:
                stripes.append(
                    Stripe(colour, min(abs(float(flow)) / most, 1), False, 1 if flow > 0 else -1)
                )
            elif self.slack and self.slack(k, arc) <= 0:
                stripes.append(Stripe(colour, 0, True, 0))
        return stripes

    def _feeders(self, layer: int) -> list[Feeder]:
        arcs, colour = self._network.arc_table, colour_of(self._network, layer)
        flows, feeders = self.commodity_flows.net_flows(layer), []
        sent = net_outflow(arcs.tail, arcs.head, flows.numerators, len(self._network.node_table))
        for node, amount in self.model.given_supplies[layer].items():
            flow = ratio(abs(int(sent[node])), flows.scale)
            slack = self.feeder_slack(layer, node) if self.feeder_slack else INFINITY
            spans = [Span(show_short(flow), colour, True, slack < 0)] if self.has_flows else []
            spans.append(Span(f" ({show_short(magnitude(amount))})"))
            # Feeders are thin, so that the layers stand out.
            stripe = Stripe(colour, 0, not flow, int(flow > 0))
            stripes = [stripe] if flow or slack <= 0 or not self.has_flows else []
            feeders.append(Feeder(node, amount > 0, (tuple(spans),), stripes))
        return feeders

    def _label(self, arc: int, shown: Sequence[int], layer: int | None) -> Text:
        arcs, users = self._network.arc_table, self.commodity_flows.users(arc)
        spans = []
        for k in (k for k in shown if k in users):
            is_over = bool(self.slack and self.slack(k, arc) < 0)
            amount = show_short(magnitude(users[k]))
            spans += [Span(" + "), Span(amount, colour_of(self._network, k), True, is_over)]
        load = self.commodity_flows.loads[arc]
        if layer is not None and len(users) > (layer in users):
            spans += [
                *([] if spans else [Span(""), Span("0", "muted", bold=True)]),
                Span(" + "),
                Span(show_short(load - max(users.get(layer, 0), -users.get(layer, 0)))),
            ]
        elif not shown or not spans or len(spans) > 2 * _MAX_TERMS:
            spans = [Span(""), Span(show_short(load), "foreground" if load else "muted", bold=True)]
        terms = arcs.lower[arc], arcs.upper[arc], arcs.cost[arc]
        data = self._label_line("", *map(show_short, terms))
        lines = [(*spans[1:], *data) if self.has_flows else data, self._own_terms(arc, shown)]
        notes = [
            Span(
                f"{name} ≤ {show_short(self._bundle_limits[name])} ",
                "limit",
                details=(Detail.BOUNDS,),
            )
            for name in arcs.bundles[arc] or ()
        ]
        if prices := self._prices_on(arc):
            notes.append(_price_span(" + ".join(map(show_short, prices))))
        return tuple(filter(None, [*lines, tuple(notes)]))

    def _label_line(self, flow: str, lower: str, upper: str, cost: str) -> Line:
        bounds = (lower, upper) if self._has_lower else (upper,)
        data = f"({', '.join(bounds)}, {cost})"
        details = (*(Detail.BOUNDS for _ in bounds), Detail.COSTS)
        if not self.has_flows:
            return (Span(data, "foreground", details=details),)
        return (Span(flow, "foreground", bold=True), Span(f" {data}", details=details))

    def _own_terms(self, arc: int, shown: Sequence[int]) -> Line:
        spans, cost = [], self._network.arc_table.cost[arc]
        for k in shown:
            upper, own_cost = self.model.own.get(k, {}).get(arc, CommodityTerms(INFINITY, cost))
            terms = []
            if upper != INFINITY:
                text = f"≤ {show_short(upper)}" if upper else f"no {self._name(k)}"
                terms.append((text, Detail.BOUNDS))
            if upper and own_cost != cost:
                terms.append((f"at {show_short(own_cost)}", Detail.COSTS))
            for gap, (text, detail) in zip(("  ", " "), terms, strict=False):
                spans += [Span(gap), Span(text, colour_of(self._network, k), details=(detail,))]
        return tuple(spans[1:])

    def _caption(self, node: int, shown: Sequence[int]) -> Text:
        spans = []
        for k in shown:
            if amount := self.model.given_supplies[k].get(node):
                spans += [
                    Span("  "),
                    Span(
                        ("+" if amount > 0 else "") + show_short(amount),
                        colour_of(self._network, k),
                        True,
                    ),
                ]
        if self.prices is not None:
            firsts = self.model.first_entry, self.model.first_exit
            if toll := ratio(sum(self.prices[first + node] for first in firsts), 1):
                spans += [Span("  "), _price_span(show_short(toll))]
        more = self.node_lines(node, shown) if self.node_lines and shown else ()
        return tuple(filter(None, [tuple(spans[1:]), *more]))


def _price_span(price: str) -> Span:
    return Span(f"U = {price}".replace("= ≈", "≈ "), "cut", True, details=(Detail.PRICES,))
