"""A linear program in HiGHS that grows by rows or columns, and goes on from its last basis."""

import math
from typing import TypeAlias

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor

Entries: TypeAlias = tuple[Array, Array]

_NONE = np.zeros(0, np.int64), np.zeros(0, np.int64)
_PIVOTS_BETWEEN_REPORTS = 500
_STRATEGIES = {True: 1, False: 4, None: 0}
"""HiGHS's codes for the dual simplex method, the primal one, and its own choice."""


class NumericalError(Exception):
    """Raised when floating point is not precise enough for a problem."""


class HighsModel:
    """A minimisation problem in HiGHS that is solved again from its last basis as it grows.

    `Entries` are two arrays that pair each new row or column with an index in the other dimension.
    A coefficient is the number of times that its pair occurs.
    """

    def __init__(self, grows_by_rows: bool | None):
        import highspy  # Most commands never need it.

        self._highspy, self._model = highspy, highspy.Highs()  # type: ignore[no-untyped-call]
        self._model.silent()
        for name, value in {
            "presolve": "off",
            "solver": "simplex",
            "simplex_strategy": _STRATEGIES[grows_by_rows],
            "primal_feasibility_tolerance": 1e-9,
            "dual_feasibility_tolerance": 1e-9,
        }.items():
            self._model.setOptionValue(name, value)  # type: ignore[arg-type]

    def add_rows(self, lower: Array, upper: Array, entries: Entries = _NONE) -> None:
        self._model.addRows(len(lower), lower, upper, *_packed(entries, len(lower)))

    def add_columns(self, costs: Array, entries: Entries = _NONE) -> None:
        count = len(costs)
        lower = np.zeros(count)
        upper = np.full(count, np.inf)
        self._model.addCols(count, costs, lower, upper, *_packed(entries, count))

    def set_costs(self, costs: Array) -> None:
        self._model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def set_lower_bounds(self, lower: Array) -> None:
        count = len(lower)
        columns = np.arange(count, dtype=np.int32)
        upper = np.full(count, np.inf)
        self._model.changeColsBounds(count, columns, lower, upper)

    def set_basic_columns(self, columns: Array) -> None:
        """Set the basis. There must be as many columns as the model has rows."""
        status = self._highspy.HighsBasisStatus
        basis = self._highspy.HighsBasis()
        is_basic = mask(columns, self._model.getNumCol())
        basis.col_status = [status.kBasic if each else status.kLower for each in is_basic]
        basis.row_status = [status.kLower] * self._model.getNumRow()
        self._model.setBasis(basis)

    def delete_rows(self, rows: Array) -> None:
        self._model.deleteRows(len(rows), rows.astype(np.int32))

    def solve(self, monitor: Monitor, activity: str) -> None:
        status = self._highspy.HighsModelStatus
        if not self._model.getNumCol():
            self.values = np.zeros(0)
            self.duals = np.zeros(self._model.getNumRow())
            return
        pivots, objective = _PIVOTS_BETWEEN_REPORTS, math.inf
        while True:
            monitor(activity)
            self._model.setOptionValue("simplex_iteration_limit", pivots)
            self._model.run()
            if self._model.getModelStatus() != status.kIterationLimit:
                break
            # Each restart drops HiGHS's perturbation, so a degenerate vertex needs longer runs.
            before = objective
            objective = self._model.getObjectiveValue()
            if math.isclose(before, objective, rel_tol=1e-6, abs_tol=1e-6):
                pivots *= 2
        if self._model.getModelStatus() != status.kOptimal:
            raise NumericalError(self._model.modelStatusToString(self._model.getModelStatus()))
        solution = self._model.getSolution()
        self.values = np.array(solution.col_value)
        self.duals = np.array(solution.row_dual)
        self.objective: float = self._model.getObjectiveValue()

    def basis(self) -> tuple[Array, Array]:
        """The basic columns, and as many rows that are at a bound."""
        if not self._model.getNumCol():
            return _NONE
        basis = self._model.getBasis()
        basic = self._highspy.HighsBasisStatus.kBasic
        columns, rows = (
            np.array([status == basic for status in statuses], bool)
            for statuses in (basis.col_status, basis.row_status)
        )
        return np.flatnonzero(columns), np.flatnonzero(~rows)


def _packed(entries: Entries, count: int) -> tuple[int, Array, Array, Array]:
    owners, indices = entries
    width = int(indices.max(initial=0)) + 1
    cells, times = np.unique(owners * width + indices, return_counts=True)
    starts = np.searchsorted(cells, np.arange(count) * width)
    return len(cells), starts.astype(np.int32), (cells % width).astype(np.int32), 1.0 * times
