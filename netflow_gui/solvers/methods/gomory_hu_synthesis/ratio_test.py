"""How far the entering variable of Algorithm II can rise: ε max, from parametric maximal flows."""

from collections.abc import Sequence
from typing import NamedTuple

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_number import LinearNumber
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import Need, Preliminaries
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import Matrix
from netflow_gui.solvers.methods.parametric_out_of_kilter.circulation import UNLIMITED, Circulation


class Course(NamedTuple):
    """f(ε) for one requirement, as far as it matters."""

    corners: Sequence[tuple[Number, Number]]
    line: LinearNumber
    """Its last piece."""
    limit: Number
    side: Array | None
    """The cut that falls below the requirement beyond `limit`, if there is one."""


def first_row_to_block(matrix: Matrix, column: int) -> tuple[Number, int]:
    """The usual ratio test, with Bland's rule for ties. A cheaper design has less of some link."""
    limit, _, row = min(
        (ratio(values[0], values[column]), matrix.variables[row].rank, row)
        for row, values in enumerate(matrix.rows)
        if row and values[column] > 0
    )
    return limit, row


def courses_of(
    given: Preliminaries, matrix: Matrix, column: int, limit: Number
) -> list[tuple[Need, Course]]:
    """Each goes only as far as those before it allow."""
    courses = []
    for need in given.tree:
        if limit:
            courses.append((need, _course_of(given, matrix, column, need, limit)))
            limit = courses[-1][1].limit
    return courses


def _course_of(
    given: Preliminaries, matrix: Matrix, column: int, need: Need, end: Number
) -> Course:
    lines = [LinearNumber(row[0], -row[column]) for row in matrix.rows[1 : matrix.line]]
    ends = [given.ends[link] for link, line in zip(matrix.links, lines, strict=True) if any(line)]
    bounds = [(line.negated(), line) for line in lines if any(line)]
    count, back = len(given.network.node_table), (LinearNumber(0), UNLIMITED)
    work = Circulation(count, [*ends, (need.other, need.one)], [*bounds, back], len(ends))
    corners: list[tuple[Number, Number]] = []
    while True:
        for _ in work.bring_into_kilter():
            pass
        line, until = work.value, min(work.next_breakpoint()[0], end)
        corners += [
            (epsilon, line.at(epsilon)) for epsilon in (work.epsilon, until)[bool(corners) :]
        ]
        if line.at(until) < need.flow:
            limit = ratio(need.flow - line.constant, line.slope)
            return Course(corners, line, limit, mask(work.reach([need.one], len(ends)), count))
        if until == end:
            return Course(corners, line, end, None)
        work.advance_to(until)
