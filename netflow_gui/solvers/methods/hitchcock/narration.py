"""The Hitchcock method's steps in words, with the dual objective."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import Array, dot, integers, total
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import listed
from netflow_gui.model.transportation import origin_mask
from netflow_gui.solvers.methods.ford_fulkerson.narration import spell_label
from netflow_gui.solvers.methods.labelling.moves import Work, as_path, label_of
from netflow_gui.solvers.reduction.kilter import reduced_costs
from netflow_gui.solvers.reduction.reduced_network import NodeKind, Stage
from netflow_gui.solvers.steps.step import Mark, Shift, Step, pushed

DUAL_OBJECTIVE, SHIPPED = "Dual objective", "Shipped"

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


@lru_cache(maxsize=1)
def row_mask(stage: Stage) -> Array:
    is_origin = origin_mask(stage.network)
    return np.concatenate([is_origin, stage.nodes.kind[len(is_origin) :] == int(NodeKind.SHORTAGE)])


def spell_price(stage: Stage, node: int, price: int) -> str:
    return (
        f"α = {stage.show_price(-price)}"
        if row_mask(stage)[node]
        else f"β = {stage.show_price(price)}"
    )


class Narrator:
    """Follows the work and makes a step of each move."""

    def __init__(self, stage: Stage, work: Work, left: list[int]):
        self._stage, self._work, self._left, self._iteration = stage, work, left, 0
        self._is_row, self._prices = row_mask(stage), stage.nodes.price.astype(object)
        self._admissible = np.zeros(len(stage.arcs), bool)
        self._offered = total(np.maximum(stage.nodes.supply, 0))
        self._dual = 0

    def start(self) -> Step:
        stage, marks = self._stage, self._read_duals()
        text = (
            "Each α is its row's least cost, and each β is its column's least cost after α. Cells "
            "whose difference d − α − β is 0 are admissible, and circled."
        )
        if len(stage.nodes) > len(stage.network.node_table):
            dummy = len(stage.nodes) - 1
            gap = stage.show_amount(abs(stage.nodes.supply[dummy]))
            text += f" The totals differ by {gap}, which {self._line(dummy)} makes up at no cost."
        if stage.arcs.lower.any():
            text += " Each cell starts at its lower bound."
        if stage.network.extras.profits:
            text += " Profits count as negative costs."
        return self._step("start", text, _START, measured=True, marks=marks)

    def rows(self, count: int) -> Step:
        stage, starts = self._stage, self._work.labelled[:count]
        names = listed(
            starts, lambda node: f"{stage.node_name(node)} ({stage.show_amount(self._left[node])})"
        )
        labels = tuple(label_of(self._work, node) for node in starts)
        text = f"Label what has still to be shipped: {names}."
        return self._step("label the rows", text, _ROWS, erases_labels=True, labels=labels)

    def labels(self, begin: int, end: int) -> Iterator[Step]:
        stage, work = self._stage, self._work
        for node in work.labelled[begin:end]:
            label, move = label_of(work, node), work.via[node]
            cell, flow = stage.arc_name(move >> 1), stage.show_amount(work.flow[move >> 1])
            reason = (
                f"{cell} carries {flow}, which can be lowered"
                if move & 1
                else f"{cell} is admissible"
            )
            text = f"Label {self._line(node)} {spell_label(stage, label)}: {reason}."
            if self._left[node] < 0:
                text += f" It is still {stage.show_amount(-self._left[node])} short."
            yield self._step("label", text, _ROW if move & 1 else _COLUMN, labels=(label,))

    def shipped(self, chain: Sequence[int], amount: int) -> Step:
        stage, path = self._stage, as_path(chain)
        v = stage.show_amount(amount)
        cells = listed(
            path, lambda move: f"{'+' if move.forward else '−'}{v} on {stage.arc_name(move.arc)}", 7
        )
        text = (
            f"Ship v = {v} along the chain: {cells}."
            if len(path) > 1
            else f"Ship v = {v} on {stage.arc_name(path[0].arc)}."
        )
        return self._step("ship", text, _SHIP, measured=True, flows=pushed(path, amount), path=path)

    def dual_change(self, change: int, decisive: int, count: int) -> Step:
        stage, labelled = self._stage, np.array(self._work.labelled[:count], np.int32)
        before, self._prices[labelled] = self._dual, self._prices[labelled] - change
        marks, rows = self._read_duals(), self._is_row[labelled]
        sides = [f"add k to α of {self._names(labelled[rows])}"] if rows.any() else []
        if (~rows).any():
            sides.append(f"take k from β of {self._names(labelled[~rows])}")
        text = (
            f"Labelling is stuck. The least difference across the labels is k = "
            f"{stage.show_price(change)}, at {stage.arc_name(decisive)}. "
            f"So {', and '.join(sides)}. "
            f"The dual objective rises from {show(stage.total_cost(before))} to "
            f"{show(stage.total_cost(self._dual))}."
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
            "Everything is shipped, and every cell with a difference is at its bound. So the cost "
            f"equals the dual objective, {show(self._stage.total_cost(self._dual))}. The answer "
            "gives the duals as prices: π = −α at origins, and π = β at destinations."
        )
        return self._step("all shipped", text, _TEST, measured=True, erases_labels=True)

    def no_change(self, count: int) -> Step:
        text = (
            f"Labelling is stuck at {self._names(self._work.labelled[:count])}, and k = ∞: "
            "no other cell can ever take what is left. So not everything can be shipped."
        )
        return self._step("no dual change", text, _CHANGE, measured=True, shades_labelled=True)

    def _read_duals(self) -> tuple[tuple[int, Mark], ...]:
        """Bring the dual objective (11) up to date, and return the cells whose circles change.

        A cell that its difference holds at a bound adds its flow times that difference.
        """
        stage, prices = self._stage, integers(self._prices)
        differences = reduced_costs(stage, prices)
        bounds = np.where(differences < 0, stage.arcs.upper, stage.arcs.lower)
        self._dual = dot(bounds, differences) - dot(stage.nodes.supply, prices)
        changed = np.flatnonzero((differences == 0) != self._admissible).tolist()
        self._admissible = differences == 0
        return tuple((arc, Mark.HEAVY if self._admissible[arc] else Mark.PLAIN) for arc in changed)

    def _step(
        self, kind: str, text: str, line: int, measured: bool = False, **changes: Any
    ) -> Step:
        measures: dict[str, Number] | None = None
        if measured:
            shipped = self._offered - sum(amount for amount in self._left if amount > 0)
            measures = {
                DUAL_OBJECTIVE: self._stage.total_cost(self._dual),
                SHIPPED: self._stage.amount(shipped),
            }
        step = Step(kind, text, line, self._iteration, measures=measures, **changes)
        self._iteration += measured
        return step

    def _line(self, node: int) -> str:
        return f"{'row' if self._is_row[node] else 'column'} {self._stage.node_name(node)}"

    def _names(self, nodes: Any) -> str:
        return listed(sorted(nodes), self._stage.node_name, most=4)
