"""The Hungarian method, step by step."""

from collections.abc import Collection, Generator
from functools import partial
from typing import Any

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.solvers.methods.cost_matrix import infeasible_outcome
from netflow_gui.solvers.methods.hungarian import questions
from netflow_gui.solvers.methods.hungarian.matrix import Matrix
from netflow_gui.solvers.methods.hungarian.tableau import Workings
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import DUAL_OBJECTIVE, ArcMark, Shift, Step
from netflow_gui.solvers.steps.step_writer import StepWriter, sentences

PSEUDOCODE = (
    "make the matrix square",
    "take each row's least entry from it",
    "take each column's least entry from it",
    "until the zeros hold a full assignment:",
    "  cover the zeros with the fewest lines",
    "  take the least uncovered entry k from",
    "    the uncovered; add it where lines cross",
    "give the answer and its proof",
)
_SQUARE, _ROWS, _COLUMNS, _ASSIGN, _COVER, _ADJUST, _, _ = range(len(PSEUDOCODE))
_BYTES_PER_LINE = 150


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    matrix = Matrix(reduction)
    narrator = _Narrator(matrix)
    yield narrator.start()
    for of_rows, taken in ((True, matrix.from_rows), (False, matrix.from_columns)):
        least = matrix.least_entries(of_rows)
        for place in np.flatnonzero(least).tolist():
            question = partial(questions.reduction_question, matrix, place, of_rows)
            choose(reduction.price(least[place]), question)
        taken[:] = least
        yield narrator.reduced(least, of_rows)
    while True:
        fewest_lines = sorted(matrix.assign_zeros())
        yield narrator.assigned()
        if len(matrix.row_of) == matrix.size:
            flows = mask(list(matrix.assigned_arcs()), len(reduction.arcs)).tolist()
            return Outcome("optimal", [x * reduction.flow_scale for x in flows], matrix.prices())
        cover = choose(fewest_lines, partial(questions.cover_question, matrix))
        yield narrator.covered(cover)
        amount = min(matrix.entries[matrix.uncovered(cover)].tolist(), default=INFINITY)
        choose(reduction.price(amount), partial(questions.adjustment_question, matrix, cover))
        if amount == INFINITY:
            yield narrator.stuck(cover)
            return infeasible_outcome(reduction)
        matrix.adjust(cover, int(amount))
        yield narrator.adjusted(cover, int(amount))


class _Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, matrix: Matrix):
        self._matrix, self._reduction = matrix, matrix.reduction
        self._writer = StepWriter(
            lambda: {DUAL_OBJECTIVE: matrix.reduction.price(matrix.lower_bound)}
        )
        self._zeros: set[int] = set()
        self._assigned: set[int] = set()

    def start(self) -> Step:
        matrix, network = self._matrix, self._reduction.network
        parts = [
            f"Pick one entry in each row and column of the {matrix.size} × {matrix.size} matrix."
        ]
        for word, lines in (("row", matrix.rows), ("column", matrix.columns)):
            if count := lines.count(len(network.node_table)):
                parts.append(f"It is made square by {pluralise(count, f'dummy {word}')} of zeros.")
        if not matrix.is_allowed.all():
            parts.append("A dash is a forbidden cell.")
        if network.extras.profits:
            parts.append("Profits count as negative costs, so a row's best profit becomes its 0.")
        return self._writer.end_iteration("start", sentences(*parts), _SQUARE, **self._table())

    def reduced(self, least: list[int], of_rows: bool) -> Step:
        reduction = self._reduction
        word, nodes = ("row", self._matrix.rows) if of_rows else ("column", self._matrix.columns)
        amounts = [
            f"{reduction.show_price(amount)} from {reduction.node_name(node)}"
            for node, amount in zip(nodes, least, strict=True)
            if amount
        ]
        text = f"No {word} has a least entry other than 0, so there is nothing to take."
        if amounts:
            text = (
                f"Take each {word}'s least entry from it: {join_names(amounts, most=8)}. Every "
                f"assignment uses each {word} once, so the best one stays the best."
            )
        line = _ROWS if of_rows else _COLUMNS
        return self._writer.end_iteration(f"reduce the {word}s", text, line, **self._table())

    def assigned(self) -> Step:
        matrix, reduction = self._matrix, self._reduction
        before, self._assigned = self._assigned, matrix.assigned_arcs()
        flows = (
            Shift(sorted(self._assigned - before), reduction.flow_scale),
            Shift(sorted(before - self._assigned), -reduction.flow_scale),
        )
        names = join_names(sorted(self._assigned), reduction.arc_name) or "none"
        if len(self._assigned) < matrix.size:
            text = (
                f"At most {len(self._assigned)} of the {matrix.size} rows can each get a zero in a "
                f"column of their own: {names}."
            )
            return self._writer.step("assign zeros", text, _ASSIGN, flows=flows, **self._table())
        text = (
            f"The zeros hold a full assignment: {names}. No entry is negative, so none is better. "
            f"Its cost is all that has been taken, {reduction.show_price(matrix.lower_bound)}."
        )
        kind = "full assignment"
        return self._writer.end_iteration(kind, text, _ASSIGN, flows=flows, **self._table())

    def covered(self, cover: Collection[int]) -> Step:
        matrix, name = self._matrix, self._reduction.node_name
        lines = [f"row {name(node)}" for node in matrix.rows if node in cover]
        lines += [f"column {name(node)}" for node in matrix.columns if node in cover]
        text = (
            f"Cover every zero with {pluralise(len(lines), 'line')}: {join_names(lines) or 'none'}."
            f" That is fewer than {matrix.size}, so a new zero is needed."
        )
        return self._writer.step("cover", text, _COVER, is_key=True, **self._table(cover))

    def adjusted(self, cover: Collection[int], amount: int) -> Step:
        matrix, reduction = self._matrix, self._reduction
        arcs = tuple(dict.fromkeys(matrix.arcs[matrix.uncovered(cover) & matrix.zeros].tolist()))
        text = (
            f"The least uncovered entry is k = {reduction.show_price(amount)}, at "
            f"{join_names(arcs, reduction.arc_name, most=3)}. Take it from every uncovered entry, "
            "and add it where two lines cross. No assignment can now cost less than "
            f"{reduction.show_price(matrix.lower_bound)}."
        )
        return self._writer.end_iteration(
            "adjust", text, _ADJUST, decisive_arcs=arcs, is_key=True, **self._table(cover)
        )

    def stuck(self, cover: Collection[int]) -> Step:
        text = "Every uncovered cell is forbidden, so no new zero and no full assignment can exist."
        return self._writer.end_iteration("no assignment", text, _ADJUST, **self._table(cover))

    def _table(self, cover: Collection[int] = ()) -> dict[str, Any]:
        matrix = self._matrix
        before, self._zeros = self._zeros, set(matrix.arcs[matrix.zeros].tolist())
        marks = [(arc, ArcMark.HEAVY) for arc in self._zeros - before]
        marks += [(arc, ArcMark.PLAIN) for arc in before - self._zeros]
        return {
            "marks": tuple(marks),
            "workings": Workings.of(matrix, cover),
            "size": _BYTES_PER_LINE * matrix.size,
        }
