"""The layers at one step, as a view of the user's network."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, Number, show_short
from netflow_gui.model.edits.commodity_edits import colour_of
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Duals, Layers
from netflow_gui.solvers.methods.jewell.moves import Labels
from netflow_gui.solvers.methods.jewell.tables import label_table, potential_table
from netflow_gui.solvers.methods.jewell.wording import Wording
from netflow_gui.solvers.problems.multicommodity.routes import CommodityFlows
from netflow_gui.solvers.problems.multicommodity.view import CommodityViewBuilder, limited_arcs
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.steps.styles import Detail, Highlight, LegendEntry, Span, Text
from netflow_gui.solvers.steps.tableau import Tableau

_MAX_LAYERS_IN_CAPTION = 4
_LABEL_KEY = LegendEntry((Span("(from / amount / ±)", "path", bold=True),), "label")


@dataclass(frozen=True, eq=False)
class LayerState:
    """A snapshot of the layers with a step's marks, from which its view is built when shown."""

    layers: Layers
    """Only what never changes is read from it."""
    flows: Sequence[Mapping[int, Number]]
    duals: Duals
    rates: Duals | None = None
    labels: Mapping[int, Labels] = field(default_factory=dict)
    chains: Sequence[Chain] = ()
    limits: Sequence[int] = ()
    branches: Sequence[tuple[int, int]] = ()
    """Those to highlight, each with its layer first. The arcs of `limits` are highlighted too."""
    table: Callable[[], Tableau] | None = None

    def view(self, layer: int | None = None) -> ProblemView:
        """The view of one layer, or of all."""
        model, branches = self.layers.model, self.layers.branches
        used = [
            (branches[k][index].move, k, flow)
            for k, flows in enumerate(self.flows)
            for index, flow in flows.items()
            if branches[k][index].move != FEEDER
        ]
        moves, commodities = (np.array([each[part] for each in used], np.int64) for part in (0, 1))
        flows = CommodityFlows.of(model, moves, commodities, ExactArray.of(x for *_, x in used))
        prices = ExactArray.of(self.duals.mutual.get(limit, 0) for limit in range(len(model.upper)))

        @cache
        def slacks(k: int) -> dict[int, Number]:
            least: dict[int, Number] = {}
            for branch in branches[k]:
                slack = branch.cost - self.duals.drop(k, branch)
                least[branch.move >> 1] = min(slack, least.get(branch.move >> 1, INFINITY))
            return least

        def slack(k: int, arc: int) -> Number:
            return slacks(k).get(arc, INFINITY)

        plain = CommodityViewBuilder(
            model, flows, prices, True, slack, self._node_lines, self._feeder_slack
        ).view(layer)
        ringed = [n for k, each in self.labels.items() if layer in (k, None) for n in each]
        if self.labels:
            plain = plain.replace(ringed=ringed, ring_colour="path")
        return plain.replace(
            highlights=(*plain.highlights, Highlight(self._marked_arcs(layer), "focus", 0.5)),
            flowing=[m for c in self.chains if layer in (c.layer, None) for m in self._moves(c)],
            legend=(*plain.legend, _LABEL_KEY),
            tableau=self._tableau(),
            layer=self.view,
            flowing_feeders=[] if layer is None else self._flowing_feeders(layer),
        )

    def _tableau(self) -> Tableau:
        if self.table:
            return self.table()
        if self.labels:
            return label_table(self.layers, self.labels)
        return potential_table(self.layers, self.duals, self.rates)

    def _marked_arcs(self, layer: int | None) -> list[int]:
        layers, model = self.layers, self.layers.model
        own = [
            *self.branches,
            *(layers.individual[g] for g in self.limits if g in layers.individual),
        ]
        moves = [layers.branches[k][index].move for k, index in own if layer in (k, None)]
        return [*limited_arcs(model, self.limits), *(m >> 1 for m in moves if m != FEEDER)]

    def _moves(self, chain: Chain) -> list[Move]:
        pairs = ((self.layers.branches[chain.layer][edge >> 1].move, edge) for edge in chain.edges)
        return [Move(move >> 1, not (move ^ edge) & 1) for move, edge in pairs if move != FEEDER]

    def _flowing_feeders(self, layer: int) -> list[tuple[int, bool]]:
        edges = (edge for chain in self.chains if chain.layer == layer for edge in chain.edges)
        pairs = ((self.layers.branches[layer][edge >> 1], not edge & 1) for edge in edges)
        return [(min(b.tail, b.head), is_forward) for b, is_forward in pairs if b.move == FEEDER]

    def _feeder_slack(self, layer: int, node: int) -> Number:
        potential = self.duals.potentials[layer][node]
        is_supply = self.layers.model.given_supplies[layer][node] > 0
        return potential - self.duals.source if is_supply else -potential

    def _node_lines(self, node: int, shown: Sequence[int]) -> Text:
        if len(shown) > _MAX_LAYERS_IN_CAPTION:
            shown = [k for k in shown if k in self.labels and len(self.labels) == 1]
        colour = partial(colour_of, self.layers.model.network)
        symbol, duals = ("σ", self.rates) if self.rates else ("V", self.duals)
        values = (Span(f" {show_short(duals.potentials[k][node])}", colour(k)) for k in shown)
        spans = Span(f"{symbol} ="), *[part for span in values for part in (Span(","), span)][1:]
        line = tuple(span._replace(details=(Detail.PRICES,)) for span in spans)
        words = Wording(self.layers)
        labels = (
            (Span(words.label(label), "path" if len(self.labels) == 1 else colour(k), bold=True),)
            for k in shown
            if (label := self.labels.get(k, {}).get(node))
        )
        return (line, *labels) if shown else ()
