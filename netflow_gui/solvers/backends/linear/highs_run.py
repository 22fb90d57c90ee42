"""One run of HiGHS on a whole program, which reports its progress and can be stopped."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import chain

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.solvers.backends.highs import NumericalError, run_with_reports
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram

_LARGEST_FLOAT = 10**300


class HighsRun:
    """Floating point works best near 1, so the program is scaled on the way in and out.

    The columns that are not `integers` count in multiples of `unit`. One that has a size in `sizes`
    counts as a share of that instead, which speeds up the search.
    """

    def __init__(
        self,
        program: IndexedProgram,
        integers: Collection[int] = (),
        unit: float = 1,
        sizes: Mapping[int, float] | None = None,
    ):
        import highspy  # Most commands never need it.

        self._highspy, self._highs = highspy, highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.silent()
        count, rows = len(program.cost), program.rows
        is_integer = mask(np.fromiter(integers, np.int64), count)
        self._units = np.where(is_integer, 1.0, unit)
        self._units[list(sizes or {})] = list((sizes or {}).values())
        lengths = np.fromiter(map(len, rows), np.int64, len(rows))
        columns = np.fromiter(chain.from_iterable(rows), np.int32)
        entries = _floats(chain.from_iterable(row.values() for row in rows)) * self._units[columns]
        owners, is_flow = np.repeat(np.arange(len(rows)), lengths), ~is_integer[columns]
        row_units = _row_units(owners[is_flow], np.abs(entries[is_flow]), len(rows), unit)
        cost = _floats(program.cost) * self._units
        self._cost_unit = _unit_for(cost)
        units = np.concatenate([self._units, row_units])
        lower, upper = _floats(program.lower) / units, _floats(program.upper) / units
        none = np.zeros(0, np.int32)
        self._highs.addCols(
            count, cost / self._cost_unit, lower[:count], upper[:count], 0, none, none, np.zeros(0)
        )
        starts = (np.cumsum(lengths) - lengths).astype(np.int32)
        entries /= np.repeat(row_units, lengths)
        self._highs.addRows(
            len(rows), lower[count:], upper[count:], len(columns), starts, columns, entries
        )
        if len(whole := np.flatnonzero(is_integer).astype(np.int32)):
            self._highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        self._is_complete = (
            self._highs.getNumRow() == len(rows) and self._highs.getNumCol() == count
        )

    def solve_linear(self, report: Callable[[], None]) -> None:
        self._highs.setOptionValue("solver", "simplex")
        # Without presolve there is a basis even when there is no optimum.
        self._highs.setOptionValue("presolve", "off")
        run_with_reports(self._highs, self._highs.cbSimplexInterrupt, lambda _event: report())

    def dual_ray(self) -> list[float] | None:
        """If the program seems infeasible, roughly the weights of the rows that show it."""
        if self._highs.getModelStatus() != self._highspy.HighsModelStatus.kInfeasible:
            return None
        _, has_ray, ray = self._highs.getDualRay()  # type: ignore[attr-defined]
        return ray.tolist() if has_ray else None

    def basis(self) -> tuple[list[int], set[int]] | None:
        """The basic variables, and the others that are at their upper bounds."""
        basis, status = self._highs.getBasis(), self._highspy.HighsBasisStatus
        if not basis.valid or not self._is_complete:
            return None
        statuses = list(enumerate([*basis.col_status, *basis.row_status]))
        basic = [variable for variable, each in statuses if each == status.kBasic]
        return basic, {variable for variable, each in statuses if each == status.kUpper}

    def solve_integer(
        self, report: Callable[[float], None], improve: Callable[[Array], None]
    ) -> tuple[Array | None, float]:
        """The best values, or None if there are none, and a lower bound on the objective.

        Meanwhile `report` hears the bound, and `improve` the values of each better solution.
        """
        if not self._is_complete:
            raise NumericalError("HiGHS cannot hold the program's numbers")
        for name in ("mip_rel_gap", "mip_abs_gap"):
            self._highs.setOptionValue(name, 0.0)
        self._highs.cbMipImprovingSolution.subscribe(
            lambda event: improve(np.array(event.data_out.mip_solution) * self._units)
        )
        run_with_reports(
            self._highs,
            self._highs.cbMipInterrupt,
            lambda event: report(event.data_out.mip_dual_bound * self._cost_unit),
        )
        status, statuses = self._highs.getModelStatus(), self._highspy.HighsModelStatus
        if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
            return None, math.inf
        if status != statuses.kOptimal:
            raise NumericalError(self._highs.modelStatusToString(status))
        values = np.array(self._highs.getSolution().col_value) * self._units
        return values, self._highs.getInfo().mip_dual_bound * self._cost_unit


def _floats(numbers: Iterable[Number]) -> Array:
    values = list(numbers)
    try:
        return np.array(values, float)
    except OverflowError:
        return np.array([max(-_LARGEST_FLOAT, min(each, _LARGEST_FLOAT)) for each in values], float)


def _row_units(rows: Array, entries: Array, count: int, unit: float) -> Array:
    """1 for a row of integers, the entry where all its other entries are equal, and else `unit`."""
    least, most = np.full(count, np.inf), np.zeros(count)
    np.minimum.at(least, rows, entries)
    np.maximum.at(most, rows, entries)
    return np.select([most == 0, least == most], [1, most], unit)


def _unit_for(costs: Array) -> float:
    """1 for ordinary costs, and otherwise a power of two that brings them to about 100."""
    sizes = np.abs(costs[costs != 0])
    if not len(sizes) or 1e-2 <= (middle := float(np.median(sizes))) <= 1e6:
        return 1
    return 2.0 ** round(math.log2(middle / 100))
