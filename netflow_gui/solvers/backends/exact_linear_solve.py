"""Exact solutions of sparse linear equations, which turn a basis from HiGHS into fractions."""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.highs import NumericalError

_CONSTANT = -1


def solve_exactly(
    rows: Sequence[Mapping[int, int]], constants: Sequence[Number], monitor: Monitor
) -> dict[int, Number]:
    """The values of the unknowns, which are the keys of as many independent rows.

    >>> solve_exactly([{0: 1, 1: 1}, {0: 1, 1: -1}], [2, 1], lambda _: None)
    {1: Fraction(1, 2), 0: Fraction(3, 2)}
    """
    scale = math.lcm(*(Fraction(constant).denominator for constant in constants))
    equations = [{**row, _CONSTANT: int(b * scale)} for row, b in zip(rows, constants, strict=True)]
    rows_with = defaultdict[int, set[int]](set)
    for index, row in enumerate(rows):
        for unknown in row:
            rows_with[unknown].add(index)
    # The shortest row goes first, which keeps the others short.
    waiting = sorted((len(row), index) for index, row in enumerate(equations))
    pivots: dict[int, int] = {}
    while waiting:
        length, index = heapq.heappop(waiting)
        if index in pivots or length != len(equations[index]):
            continue
        monitor("Making the answer exact")
        unknowns = [each for each in equations[index] if each != _CONSTANT]
        if not unknowns:
            raise NumericalError("the basis is singular")
        for unknown in unknowns:
            rows_with[unknown].remove(index)
        pivot = pivots[index] = min(unknowns, key=lambda each: len(rows_with[each]))
        for other in list(rows_with[pivot]):
            equations[other] = _eliminate(equations[other], equations[index], pivot)
            for unknown in unknowns:
                if unknown in equations[other]:
                    rows_with[unknown].add(other)
                else:
                    rows_with[unknown].discard(other)
            heapq.heappush(waiting, (len(equations[other]), other))
    values: dict[int, Number] = {}
    for index, pivot in reversed(pivots.items()):
        constant = equations[index].pop(_CONSTANT)
        factor = equations[index].pop(pivot)
        known = sum(times * values[unknown] for unknown, times in equations[index].items())
        values[pivot] = ratio(constant - known, factor)
    return {unknown: ratio(value, scale) for unknown, value in values.items()}


def _eliminate(row: dict[int, int], pivot_row: dict[int, int], pivot: int) -> dict[int, int]:
    """Remove the unknown `pivot` from a row, keeping its coefficients small integers."""
    factor, own = row[pivot], pivot_row[pivot]
    if own != 1:
        row = {unknown: times * own for unknown, times in row.items()}
    for unknown, times in pivot_row.items():
        row[unknown] = row.get(unknown, 0) - factor * times
        if not row[unknown] and unknown != _CONSTANT:
            del row[unknown]
    common = math.gcd(*row.values())
    return row if common <= 1 else {unknown: times // common for unknown, times in row.items()}
