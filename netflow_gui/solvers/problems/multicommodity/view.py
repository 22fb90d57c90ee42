"""Commodities on the canvas: as coloured strands, one layer alone, or many as loads by colour."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import Exact
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, brief, ratio
from netflow_gui.model.commodity_edits import colour_of
from netflow_gui.model.commodity_model import Sharing, Terms
from netflow_gui.model.network import Network
from netflow_gui.model.records import COLOURS
from netflow_gui.solvers.problems.multicommodity.routes import Routes, Traffic
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import Focus, Sketch, shares
from netflow_gui.solvers.steps.styles import ArcStyle, Glow, Key, Line, Move, Span, Strand, Text

MOST_STRANDS = len(COLOURS)

_BUSY, _FULL = 0.8, 1 - 1e-9
_MOST_LABELLED_ARCS, _MOST_TERMS = 40, 4


def draw(network: Network, result: Result | None, focus: Focus) -> Sketch:
    routes, blockage = (result.routing, result.blockage) if result else (None, None)
    if result is None or routes is None or result.mutual_prices is None:
        sharing = Sharing(network)
        sketch = Picture(sharing, Routes.of(sharing, []).traffic, has_flows=False).sketch(
            focus.commodity
        )
        if result is not None and result.route is not None:
            tails, (nodes, used) = network.arc_table.tail, (result.route.nodes, result.route.arcs)
            steps = zip(used, nodes, strict=False)
            return sketch.replace(flowing=[Move(arc, tails[arc] == at) for arc, at in steps])
        if blockage is None:
            return sketch
        arcs = [*limited_arcs(sharing, blockage.limits), *(arc for _, arc in blockage.own_limits)]
        sketch.style[arcs] = ArcStyle.WRONG
        legend = (*sketch.legend, Key("cut", "blocks the demands", "wrong"))
        return sketch.replace(
            crossed=arcs,
            legend=legend,
            ringed=limited_nodes(sharing, blockage.limits),
            ring_ink="wrong",
        )
    picture = Picture(routes.sharing, routes.traffic, result.mutual_prices.of_limits)
    sketch = picture.sketch(focus.commodity)
    if blockage is not None and len(network.arc_table) <= _MOST_LABELLED_ARCS:
        arcs = limited_arcs(routes.sharing, blockage.limits)
        keys = [Key("cut", "blocks the rest", "muted")] if arcs else []
        sketch = sketch.replace(crossed=arcs, legend=(*sketch.legend, *keys))
    if focus.route is None or focus.route >= len(routes):
        return sketch
    return sketch.replace(flowing=as_moves(routes.moves_of(focus.route).tolist()))


def as_moves(moves: Sequence[int]) -> list[Move]:
    return [Move(move >> 1, not move & 1) for move in moves]


def limited_arcs(sharing: Sharing, limits: Sequence[int] | Array) -> list[int]:
    """The arcs among the limits, and those of the bundles among them."""
    moves, owners = sharing.members
    return np.unique(moves[np.isin(owners, limits) & (owners < sharing.first_entry)] >> 1).tolist()


def limited_nodes(sharing: Sharing, limits: Sequence[int] | Array) -> list[int]:
    count, first = len(sharing.network.node_table), sharing.first_entry
    return sorted({int(limit - first) % count for limit in limits if limit >= first})


@dataclass(frozen=True, eq=False)
class Picture:
    sharing: Sharing
    traffic: Traffic
    prices: Exact | None = None
    has_flows: bool = True
    slack: Callable[[int, int], Number] | None = None
    """In a run, by commodity and arc: above 0 if the branch is inactive, below if overactive."""
    node_lines: Callable[[int, Sequence[int]], Text] | None = None
    """In a run: more about a node, for some commodities."""

    def sketch(self, layer: int | None) -> Sketch:
        arcs, count = self._network.arc_table, len(self.sharing.supplies)
        shown = [layer] if layer is not None else list(range(count)) * (count <= MOST_STRANDS)
        loads = self.traffic.loads.floats()[: len(arcs)]
        priced = np.zeros(0, np.int64) if self.prices is None else self.prices.nonzero()
        sketch = Sketch(
            label=lambda arc: self._label(arc, shown, layer),
            legend=(),
            load=np.zeros(len(arcs)),
            style=np.full(len(arcs), ArcStyle.IDLE),
            arrow=np.where(arcs.undirected, 0, 1),
            caption=lambda node: self._caption(node, shown),
            ringed=limited_nodes(self.sharing, priced),
            ring_ink="cut",
            is_dense=len(arcs) > _MOST_LABELLED_ARCS,
            readings=self._readings(layer),
            traffic=self.traffic if self.has_flows else None,
        )
        keys = [Key(self._data("flow", "capacity", "cost"), "")]
        if shown:
            most = loads.max(initial=0) if self.slack is None else self._most_to_expect
            sketch = sketch.replace(
                strands=lambda arc: self._strands(arc, shown, most or 1),
                glows=(Glow(limited_arcs(self.sharing, priced), "cut", 0.22),),
            )
            keys += [Key("heavy", self._name(k), colour_of(self._network, k)) for k in shown]
            if layer is not None and self.has_flows and len(self._network.extras.commodities) > 1:
                keys.append(Key((Span("+ the others in grey"),), ""))
            meaning = "coupled, at the price U" if self.slack else "full, at the price U"
            if len(priced) or self.slack:
                keys.append(Key("glow", meaning, "cut"))
            is_used = (
                self.traffic.net_flows(layer).numerators != 0 if layer is not None else loads > 0
            )
            sketch.style[is_used] = ArcStyle.FLOW
        elif self.has_flows:
            sketch = sketch.replace(load=shares(loads, 0), style=self._heat(loads))
            inks = {"under 80%": "flow", "80% or more": "need", "full": "ink"}
            keys += [Key("heavy", meaning, ink) for meaning, ink in inks.items()]
        if self.slack and shown:
            keys += [
                Key("dashed", "active, empty", "muted"),
                Key((Span("4", "muted", True, True),), "overactive"),
            ]
            keys.append(Key("line", "inactive", "idle"))
        return sketch.replace(legend=tuple(keys))

    @property
    def _network(self) -> Network:
        return self.sharing.network

    @cached_property
    def _most_to_expect(self) -> float:
        upper = self._network.arc_table.upper.floats()
        return min(float(self.sharing.wanted), upper.max(initial=0))

    @cached_property
    def _bundle_limits(self) -> dict[str, Number]:
        return {each.name: each.upper for each in self._network.extras.bundles}

    def _name(self, commodity: int) -> str:
        return self._network.extras.commodities[commodity].name

    def _readings(self, layer: int | None) -> Mapping[str, Callable[[int], Number]]:
        if not self.has_flows or self.prices is None:
            return {}
        # Different commodities that go opposite ways do not cancel.
        flows = self.traffic.loads if layer is None else self.traffic.net_flows(layer)
        return {
            "Flow": flows.__getitem__,
            "Load": self.traffic.loads.__getitem__,
            "Price U": lambda arc: ratio(sum(self._prices_on(arc)), 1),
        }

    def _prices_on(self, arc: int) -> list[Number]:
        """Of its own limit and of its bundles, where they have one."""
        if self.prices is None:
            return []
        limits = self.sharing.limits_of(np.array([2 * arc]))[1]
        return [self.prices[g] for g in limits if g < self.sharing.first_entry and self.prices[g]]

    def _heat(self, loads: Array) -> Array:
        """An arc is as full as the fullest limit that it counts towards."""
        moves, limits = self.sharing.members
        upper, fullest = self.sharing.upper.floats()[limits], np.zeros(len(loads))
        np.maximum.at(
            fullest, moves >> 1, self.traffic.loads.floats()[limits] / np.maximum(upper, 1e-300)
        )
        levels = [loads == 0, fullest >= _FULL, fullest >= _BUSY]
        return np.select(levels, [ArcStyle.IDLE, ArcStyle.HEAVY, ArcStyle.TIE], ArcStyle.FLOW)

    def _strands(self, arc: int, shown: Sequence[int], most: float) -> list[Strand]:
        users, strands = self.traffic.users(arc), []
        for k in shown:
            flow, ink = users.get(k, 0), colour_of(self._network, k)
            if flow:
                strands.append(
                    Strand(ink, min(abs(float(flow)) / most, 1), False, 1 if flow > 0 else -1)
                )
            elif self.slack and self.slack(k, arc) <= 0:
                strands.append(Strand(ink, 0, True, 0))
        return strands

    def _label(self, arc: int, shown: Sequence[int], layer: int | None) -> Text:
        arcs, users = self._network.arc_table, self.traffic.users(arc)
        spans = []
        for k in (k for k in shown if k in users):
            is_over = bool(self.slack and self.slack(k, arc) < 0)
            amount = brief(max(users[k], -users[k]))
            spans += [Span(" + "), Span(amount, colour_of(self._network, k), True, is_over)]
        load = self.traffic.loads[arc]
        if layer is not None and len(users) > (layer in users):
            spans += [
                *([] if spans else [Span(""), Span("0", "muted", bold=True)]),
                Span(" + "),
                Span(brief(load - max(users.get(layer, 0), -users.get(layer, 0)))),
            ]
        elif not shown or not spans or len(spans) > 2 * _MOST_TERMS:
            spans = [Span(""), Span(brief(load), "ink" if load else "muted", bold=True)]
        data = self._data("", brief(arcs.upper[arc]), brief(arcs.cost[arc]))
        lines = [(*spans[1:], *data) if self.has_flows else data, self._own_terms(arc, shown)]
        notes = [
            Span(f"{name} ≤ {brief(self._bundle_limits[name])} ", "need")
            for name in arcs.bundles[arc] or ()
        ]
        if prices := self._prices_on(arc):
            notes.append(Span(f"U = {' + '.join(map(brief, prices))}", "cut", True))
        return tuple(filter(None, [*lines, tuple(notes)]))

    def _data(self, flow: str, upper: str, cost: str) -> Line:
        if not self.has_flows:
            return (Span(f"({upper}, {cost})", "ink"),)
        return (Span(flow, "ink", bold=True), Span(f" ({upper}, {cost})"))

    def _own_terms(self, arc: int, shown: Sequence[int]) -> Line:
        spans, cost = [], self._network.arc_table.cost[arc]
        for k in shown:
            upper, own_cost = self.sharing.own.get(k, {}).get(arc, Terms(INFINITY, cost))
            parts = ([f"≤ {brief(upper)}"] if upper != INFINITY else []) + (
                [f"at {brief(own_cost)}"] if own_cost != cost else []
            )
            if parts:
                spans += [
                    Span("  "),
                    Span(
                        " ".join(parts) if upper else f"no {self._name(k)}",
                        colour_of(self._network, k),
                    ),
                ]
        return tuple(spans[1:])

    def _caption(self, node: int, shown: Sequence[int]) -> Text:
        spans = []
        for k in shown:
            if b := self.sharing.given_supplies[k].get(node):
                spans += [
                    Span("  "),
                    Span(("+" if b > 0 else "") + brief(b), colour_of(self._network, k), True),
                ]
        if self.prices is not None:
            firsts = self.sharing.first_entry, self.sharing.first_exit
            if toll := ratio(sum(self.prices[first + node] for first in firsts), 1):
                spans += [Span("  "), Span(f"U = {brief(toll)}", "cut", True)]
        more = self.node_lines(node, shown) if self.node_lines and shown else ()
        return tuple(filter(None, [tuple(spans[1:]), *more]))
