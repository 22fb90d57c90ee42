"""The Hitchcock method's steps in words, with the dual objective."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, dot, exact_sum, int_array
from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import join_names
from netflow_gui.solvers.methods.cost_matrix import row_mask
from netflow_gui.solvers.methods.ford_fulkerson.narration import format_label
from netflow_gui.solvers.methods.labelling.moves import LabellingState, label_of
from netflow_gui.solvers.reduction.kilter import reduced_costs
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.step import ArcMark, Shift, Step, shifts_along

DUAL_OBJECTIVE = "Dual objective"
SHIPPED = "Shipped"

PSEUDOCODE = (
    "α: row minima; β: column minima after α",
    "while some row has something left:",
    "  label those rows",
    "  label columns across circled cells,",
    "    and rows across cells with flow",
    "  if a column that is short is labelled:",
    "    add and subtract v along the chain",
    "  else add k to α, and take k from β",
    "give the answer and its proof",
)
_START, _TEST, _ROWS, _COLUMN, _ROW, _, _SHIP, _CHANGE, _ = range(len(PSEUDOCODE))


def format_price(reduction: ReducedNetwork, node: int, price: int) -> str:
    return (
        f"α = {reduction.show_price(-price)}"
        if row_mask(reduction)[node]
        else f"β = {reduction.show_price(price)}"
    )


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, reduction: ReducedNetwork, state: LabellingState, imbalance: list[int]):
        self._reduction = reduction
        self._state = state
        self._imbalance = imbalance
        self._iteration = 0
        self._is_row = row_mask(reduction)
        self._prices = reduction.nodes.price.astype(object)
        self._admissible = np.zeros(len(reduction.arcs), bool)
        self._offered = exact_sum(np.maximum(reduction.nodes.supply, 0))
        self._dual = 0

    def start(self) -> Step:
        reduction = self._reduction
        marks = self._read_duals()
        text = (
            "Each α is its row's least cost, and each β is its column's least cost after α. Cells "
            "whose difference d − α − β is 0 are admissible, and circled."
        )
        if len(reduction.nodes) > len(reduction.network.node_table):
            dummy = len(reduction.nodes) - 1
            gap = reduction.show_amount(abs(reduction.nodes.supply[dummy]))
            text += f" The totals differ by {gap}, which {self._line(dummy)} makes up at no cost."
        if reduction.arcs.lower.any():
            text += " Each cell starts at its lower bound."
        if reduction.network.extras.profits:
            text += " Profits count as negative costs."
        return self._step("start", text, _START, measured=True, marks=marks)

    def rows(self, count: int) -> Step:
        reduction, starts = self._reduction, self._state.labelled[:count]
        names = join_names(
            starts,
            lambda node: (
                f"{reduction.node_name(node)} ({reduction.show_amount(self._imbalance[node])})"
            ),
        )
        labels = tuple(label_of(self._state, node) for node in starts)
        text = f"Label what has still to be shipped: {names}."
        return self._step("label the rows", text, _ROWS, erases_labels=True, labels=labels)

    def labels(self, begin: int, end: int) -> Iterator[Step]:
        reduction, state = self._reduction, self._state
        for node in state.labelled[begin:end]:
            label = label_of(state, node)
            move = state.predecessor[node]
            cell = reduction.arc_name(move >> 1)
            flow = reduction.show_amount(state.flow[move >> 1])
            reason = (
                f"{cell} carries {flow}, which can be lowered"
                if move & 1
                else f"{cell} is admissible"
            )
            text = f"Label {self._line(node)} {format_label(reduction, label)}: {reason}."
            if self._imbalance[node] < 0:
                text += f" It is still {reduction.show_amount(-self._imbalance[node])} short."
            yield self._step("label", text, _ROW if move & 1 else _COLUMN, labels=(label,))

    def shipped(self, chain: Sequence[int], amount: int) -> Step:
        reduction = self._reduction
        path = as_path(chain)
        v = reduction.show_amount(amount)
        cells = join_names(
            path,
            lambda move: f"{'+' if move.forward else '−'}{v} on {reduction.arc_name(move.arc)}",
            7,
        )
        text = (
            f"Ship v = {v} along the chain: {cells}."
            if len(path) > 1
            else f"Ship v = {v} on {reduction.arc_name(path[0].arc)}."
        )
        return self._step(
            "ship", text, _SHIP, measured=True, flows=shifts_along(path, amount), path=path
        )

    def dual_change(self, change: int, decisive: int, count: int) -> Step:
        reduction = self._reduction
        labelled = np.array(self._state.labelled[:count], np.int32)
        reason = self._why_k(change, decisive, labelled)
        before, self._prices[labelled] = self._dual, self._prices[labelled] - change
        marks = self._read_duals()
        rows = self._is_row[labelled]
        sides = [f"add k to α of {self._names(labelled[rows])}"] if rows.any() else []
        if (~rows).any():
            sides.append(f"take k from β of {self._names(labelled[~rows])}")
        text = (
            f"Labelling is stuck. {reason} So {', and '.join(sides)}. The dual objective rises "
            "from "
            f"{show(reduction.total_cost(before))} to {show(reduction.total_cost(self._dual))}."
        )
        return self._step(
            "dual change",
            text,
            _CHANGE,
            measured=True,
            prices=(Shift(labelled, -change),),
            marks=marks,
            decisive_arcs=(decisive,),
            shades_labelled=True,
        )

    def all_shipped(self) -> Step:
        text = (
            "Everything is shipped, and every cell with a difference is at its bound. So the "
            f"cost equals the dual objective, {show(self._reduction.total_cost(self._dual))}. The "
            "answer gives the duals as prices: π = −α at origins, and π = β at destinations."
        )
        return self._step("all shipped", text, _TEST, measured=True, erases_labels=True)

    def no_change(self, count: int) -> Step:
        text = (
            f"Labelling is stuck at {self._names(self._state.labelled[:count])}, and k = ∞: "
            "no other cell can ever take what is left. So not everything can be shipped."
        )
        return self._step("no dual change", text, _CHANGE, measured=True, shades_labelled=True)

    def _why_k(self, change: int, decisive: int, labelled: Array) -> str:
        """With limited cells, k can also be set by a full cell whose difference is negative."""
        reduction, arcs = self._reduction, self._reduction.arcs
        is_labelled, k = mask(labelled, len(reduction.nodes)), reduction.show_price(change)
        if not is_labelled[arcs.tail[decisive]]:
            return (
                f"The full cell {reduction.arc_name(decisive)}, in an unlabelled row and a "
                "labelled "
                f"column, has the difference {reduction.show_price(-change)}. It is the first to "
                f"reach 0, at k = {k}."
            )
        differences = reduced_costs(reduction, int_array(self._prices))
        is_across = is_labelled[arcs.tail] & ~is_labelled[arcs.head]
        full = np.flatnonzero(is_across & (differences <= 0))
        text = (
            "From a labelled row to an unlabelled column, the least difference is "
            f"k = {k}, at {reduction.arc_name(decisive)}"
        )
        if len(full):
            names = join_names(full, reduction.arc_name, most=3)
            text += f"; {names} {'is' if len(full) == 1 else 'are'} full and can take no more"
        return f"{text}."

    def _read_duals(self) -> tuple[tuple[int, ArcMark], ...]:
        """Bring the dual objective (11) up to date, and return the cells whose circles change.

        A cell that its difference holds at a bound adds its flow times that difference.
        """
        reduction = self._reduction
        prices = int_array(self._prices)
        differences = reduced_costs(reduction, prices)
        bounds = np.where(differences < 0, reduction.arcs.upper, reduction.arcs.lower)
        self._dual = dot(bounds, differences) - dot(reduction.nodes.supply, prices)
        changed = np.flatnonzero((differences == 0) != self._admissible).tolist()
        self._admissible = differences == 0
        return tuple(
            (arc, ArcMark.HEAVY if self._admissible[arc] else ArcMark.PLAIN) for arc in changed
        )

    def _step(
        self, kind: str, text: str, line: int, measured: bool = False, **changes: Any
    ) -> Step:
        measures: dict[str, Number] | None = None
        if measured:
            shipped = self._offered - sum(amount for amount in self._imbalance if amount > 0)
            measures = {
                DUAL_OBJECTIVE: self._reduction.total_cost(self._dual),
                SHIPPED: self._reduction.amount(shipped),
            }
        step = Step(kind, text, line, self._iteration, measures=measures, **changes)
        if measured:
            self._iteration += 1
        return step

    def _line(self, node: int) -> str:
        return f"{'row' if self._is_row[node] else 'column'} {self._reduction.node_name(node)}"

    def _names(self, nodes: Any) -> str:
        return join_names(sorted(nodes), self._reduction.node_name, most=4)
