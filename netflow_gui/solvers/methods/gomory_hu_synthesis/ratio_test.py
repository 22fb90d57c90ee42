"""How far the entering variable of Algorithm II can rise: ε max, from parametric maximum flows."""

from collections.abc import Sequence
from typing import NamedTuple

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_number import LinearNumber
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import (
    PairRequirement,
    Preprocessing,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import Matrix
from netflow_gui.solvers.methods.parametric_out_of_kilter.circulation import (
    UNLIMITED,
    ParametricCirculation,
)


class FlowCurve(NamedTuple):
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


def curves_of(
    prepared: Preprocessing, matrix: Matrix, column: int, limit: Number
) -> list[tuple[PairRequirement, FlowCurve]]:
    """Find f(ε) for each requirement, up to the least limit that the earlier ones have set."""
    curves = []
    for requirement in prepared.tree:
        if limit:
            curves.append((requirement, _curve_of(prepared, matrix, column, requirement, limit)))
            limit = curves[-1][1].limit
    return curves


def _curve_of(
    prepared: Preprocessing, matrix: Matrix, column: int, requirement: PairRequirement, end: Number
) -> FlowCurve:
    lines = [LinearNumber(row[0], -row[column]) for row in matrix.rows[1 : matrix.line]]
    ends = [
        prepared.ends[link] for link, line in zip(matrix.links, lines, strict=True) if any(line)
    ]
    bounds = [(line.negated(), line) for line in lines if any(line)]
    count = len(prepared.network.node_table)
    back = (LinearNumber(0), UNLIMITED)
    solver = ParametricCirculation(
        count, [*ends, (requirement.other, requirement.one)], [*bounds, back], len(ends)
    )
    corners: list[tuple[Number, Number]] = []
    while True:
        for _ in solver.bring_into_kilter():
            pass
        line = solver.value
        until = min(solver.next_breakpoint()[0], end)
        if not corners:
            corners.append((solver.epsilon, line.at(solver.epsilon)))
        corners.append((until, line.at(until)))
        if line.at(until) < requirement.flow:
            limit = ratio(requirement.flow - line.constant, line.slope)
            return FlowCurve(
                corners, line, limit, mask(solver.reach([requirement.one], len(ends)), count)
            )
        if until == end:
            return FlowCurve(corners, line, end, None)
        solver.advance_to(until)
