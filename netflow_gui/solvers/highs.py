"""A linear program in HiGHS that grows by rows or columns, and goes on from its last basis."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.model.integers import Array
from netflow_gui.model.progress import Monitor

_PIVOTS_BETWEEN_REPORTS = 500
_DUAL, _PRIMAL = 1, 4


class Trouble(Exception):
    """Floating point has not been enough."""


class Program:
    """It minimises. Every coefficient is the number of times that its index is listed."""

    def __init__(self, grows_by_rows: bool):
        import highspy  # Most commands never need it.

        self._highspy, self._model = highspy, highspy.Highs()  # type: ignore[no-untyped-call]
        self._model.silent()
        for name, value in {
            "presolve": "off",
            "solver": "simplex",
            "simplex_strategy": _DUAL if grows_by_rows else _PRIMAL,
            "simplex_iteration_limit": _PIVOTS_BETWEEN_REPORTS,
            "primal_feasibility_tolerance": 1e-9,
            "dual_feasibility_tolerance": 1e-9,
        }.items():
            self._model.setOptionValue(name, value)  # type: ignore[arg-type]

    def add_rows(self, lower: Array, upper: Array, members: Sequence[Array] = ()) -> None:
        self._model.addRows(len(lower), lower, upper, *_packed(members, len(lower)))

    def add_columns(self, costs: Array, members: Sequence[Array] = ()) -> None:
        count = len(costs)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._model.addCols(count, costs, lower, upper, *_packed(members, count))

    def delete_rows(self, rows: Array) -> None:
        self._model.deleteRows(len(rows), rows.astype(np.int32))

    def solve(self, monitor: Monitor, activity: str) -> None:
        status = self._highspy.HighsModelStatus
        while True:
            monitor(activity)
            self._model.run()
            if self._model.getModelStatus() != status.kIterationLimit:
                break
        if self._model.getModelStatus() not in (status.kOptimal, status.kModelEmpty):
            raise Trouble(self._model.modelStatusToString(self._model.getModelStatus()))
        solution = self._model.getSolution()
        self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
        self.activities = np.array(solution.row_value)
        self.objective: float = self._model.getObjectiveValue()

    def basis(self) -> tuple[Array, Array]:
        """The basic columns, and as many rows that are at a bound."""
        basis, basic = self._model.getBasis(), self._highspy.HighsBasisStatus.kBasic
        columns, rows = (
            np.array([status == basic for status in statuses], bool)
            for statuses in (basis.col_status, basis.row_status)
        )
        return np.flatnonzero(columns), np.flatnonzero(~rows)


def _packed(members: Sequence[Array], count: int) -> tuple[int, Array, Array, Array]:
    if not len(members):
        return 0, np.zeros(count, np.int32), np.zeros(0, np.int32), np.zeros(0)
    indices = np.concatenate(members).astype(np.int64)
    width = int(indices.max(initial=0)) + 1
    owners = np.repeat(np.arange(count), [len(each) for each in members])
    cells, times = np.unique(owners * width + indices, return_counts=True)
    starts = np.searchsorted(cells, np.arange(count) * width)
    return len(cells), starts.astype(np.int32), (cells % width).astype(np.int32), 1.0 * times
