"""The layers at one step, as a view with the incidence table or the table of potentials."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, Number, magnitude, show, show_short
from netflow_gui.model.edits.commodity_edits import colour_of
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Duals, Layers
from netflow_gui.solvers.problems.multicommodity.routes import CommodityFlows
from netflow_gui.solvers.problems.multicommodity.view import CommodityViewBuilder
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.steps.styles import Detail, Span, Text
from netflow_gui.solvers.steps.tableau import Cell, Tableau

KINDS = {1: "forward chain", -1: "backward chain", 0: "loop"}

_MAX_POTENTIALS_DRAWN = 4


class LayerState:
    """A snapshot of the layers, from which a step's view is built when it is shown."""

    def __init__(
        self,
        layers: Layers,
        rates: Duals | None = None,
        amounts: Mapping[Chain, Number] | None = None,
        emphasised: int = -1,
        table: Callable[[], Tableau] | None = None,
    ):
        self._layers = layers
        self._model = layers.model
        self._network = layers.model.network
        self._flows = layers.flows
        self._duals = layers.duals
        self._rates = rates
        self._amounts = {c: a for c, a in (amounts or {}).items() if a}
        self._emphasised = emphasised
        self._residual = dict(layers.residual) if amounts else {}
        self._bounds = [
            min(layers.own_residual(c.layer, edge) for edge in c.edges) for c in self._amounts
        ]
        self._table = table or (self.incidence_table if amounts else self._potential_table)

    def view(self, layer: int | None) -> ProblemView:
        model, branches = self._model, self._layers.branches
        used = [
            (branches[k][index].move, k, flow)
            for k, flows in enumerate(self._flows)
            for index, flow in flows.items()
            if branches[k][index].move != FEEDER
        ]
        moves, commodities = (np.array([each[part] for each in used], np.int64) for part in (0, 1))
        commodity_flows = CommodityFlows.of(
            model, moves, commodities, ExactArray.of(flow for *_, flow in used)
        )
        prices = ExactArray.of(
            self._duals.mutual.get(limit, 0) for limit in range(len(model.upper))
        )

        @cache
        def slacks(k: int) -> dict[int, Number]:
            least: dict[int, Number] = {}
            for branch in branches[k]:
                slack = branch.cost - self._duals.drop(k, branch)
                least[branch.move >> 1] = min(slack, least.get(branch.move >> 1, INFINITY))
            return least

        builder = CommodityViewBuilder(
            model,
            commodity_flows,
            prices,
            True,
            lambda k, arc: slacks(k).get(arc, INFINITY),
            self._node_lines,
        )
        return builder.view(layer).replace(tableau=self._table())

    def moves(self, chain: Chain) -> list[Move]:
        pairs = ((self._layers.branches[chain.layer][edge >> 1].move, edge) for edge in chain.edges)
        return [Move(move >> 1, not (move ^ edge) & 1) for move, edge in pairs if move != FEEDER]

    def incidence_table(self) -> Tableau:
        """Fig. IV.5: E for the capacities that are or get full, F, and L's tightest bound."""
        chains = list(self._amounts)
        commodities = self._network.extras.commodities
        changes = [self._layers.incidence(chain) for chain in chains]
        left = dict(self._residual)
        for change, amount in zip(changes, self._amounts.values(), strict=True):
            left |= {limit: left[limit] - times * amount for limit, times in change.items()}
        limits = sorted(
            {g for each in changes for g in each if not self._residual[g] or not left[g]}
        )
        titles = [self._model.limit_name(limit).removeprefix("the ") for limit in limits]
        names = [f"{commodities[c.layer].name}, {KINDS[c.delivers].split()[0]}" for c in chains]

        def cell(row: int, column: int) -> Cell:
            if row == len(chains):
                signs = ["=" if limit in self._duals.mutual else "≤" for limit in limits]
                bounds = [
                    f"{s} {show(self._residual[g])}" for s, g in zip(signs, limits, strict=True)
                ]
                return Cell([*bounds, "max", "", ""][column], is_margin=True)
            entries = [*(changes[row].get(limit, 0) for limit in limits), chains[row].delivers]
            texts = [("+" if entry > 0 else "") + show(entry) for entry in entries]
            text = [*texts, show(self._bounds[row]), show(self._amounts[chains[row]])][column]
            return Cell(
                text, row == self._emphasised, faint=text == "0", is_ruled=row == len(chains) - 1
            )

        return Tableau(
            len(chains) + 1,
            len(limits) + 3,
            [*names, "Σ × δ"].__getitem__,
            [*titles, "F", "δ ≤", "δ"].__getitem__,
            cell,
            "The incidence table: what a unit on each chain or loop adds to the mutual capacities "
            "and to the flow F.",
            (self._emphasised, -1),
        )

    def _potential_table(self) -> Tableau:
        rates = self._rates
        commodities = self._network.extras.commodities
        count = self._layers.source
        nodes = [count, *range(count), count + 1]

        def cell(row: int, column: int) -> Cell:
            rate = rates.potentials[column][nodes[row]] if rates else 0
            text = show_short(self._duals.potentials[column][nodes[row]])
            if rate:
                factor = "" if rate in (1, -1) else show_short(magnitude(rate))
                text += f" {'+' if rate > 0 else '−'} {factor}θ"
            return Cell(text, emphasised=bool(rate), is_margin=nodes[row] >= count)

        names = ["source", *self._network.node_table.name, "sink"]
        caption = (
            "The potentials V + σ·θ." if rates else "The potentials V, a column for each layer."
        )
        return Tableau(
            len(nodes),
            len(commodities),
            names.__getitem__,
            lambda k: commodities[k].name,
            cell,
            caption,
        )

    def _node_lines(self, node: int, shown: Sequence[int]) -> Text:
        if len(shown) > _MAX_POTENTIALS_DRAWN:
            return ()
        symbol, duals = ("σ", self._rates) if self._rates else ("V", self._duals)
        spans = (
            Span(f" {show_short(duals.potentials[k][node])}", colour_of(self._network, k))
            for k in shown
        )
        parted = [part for span in spans for part in (Span(","), span)]
        line = Span(f"{symbol} ="), *parted[1:]
        return (tuple(span._replace(details=(Detail.PRICES,)) for span in line),)
