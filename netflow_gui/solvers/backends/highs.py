"""A linear program in HiGHS that grows by rows or columns, and goes on from its last basis."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor

Entries: TypeAlias = tuple[Array, Array]

_NONE = np.zeros(0, np.int64), np.zeros(0, np.int64)
_SECONDS_BETWEEN_REPORTS = 0.02
_STRATEGIES = {True: 1, False: 4, None: 0}
"""HiGHS's codes for the dual simplex method, the primal one, and its own choice."""


class NumericalError(Exception):
    """Raised when floating point is not precise enough for a problem."""


class HighsModel:
    """A minimisation problem in HiGHS that is solved again from its last basis as it grows.

    `Entries` are two arrays that pair each new row or column with an index in the other dimension.
    A coefficient is the sum of its pair's `values`, which are 1 unless given.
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

    def add_rows(
        self, lower: Array, upper: Array, entries: Entries = _NONE, values: Array | None = None
    ) -> None:
        self._model.addRows(len(lower), lower, upper, *_packed(entries, values, len(lower)))

    def add_columns(
        self,
        costs: Array,
        entries: Entries = _NONE,
        values: Array | None = None,
        upper: Array | None = None,
    ) -> Array:
        """Add columns that are not negative, and return their indices."""
        known, count = self._model.getNumCol(), len(costs)
        upper = np.full(count, np.inf) if upper is None else upper
        self._model.addCols(count, costs, np.zeros(count), upper, *_packed(entries, values, count))
        return known + np.arange(count)

    def set_costs(self, costs: Array, columns: Array | None = None) -> None:
        """By default, the costs are those of the first columns."""
        columns = np.arange(len(costs)) if columns is None else columns
        self._model.changeColsCost(len(costs), columns.astype(np.int32), costs)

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
        callback = self._model.cbSimplexInterrupt
        for _ in range(2):
            run_with_reports(self._model, callback, lambda _: monitor(activity))
            # HiGHS can end just outside its tolerances. Going on from there usually mends that.
            if self._model.getModelStatus() != status.kUnknown:
                break
            self._model.setBasis(self._model.getBasis())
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


def run_with_reports(highs: Any, callback: Any, report: Callable[[Any], None]) -> None:
    """An exception cannot pass through HiGHS, so it is raised again once HiGHS has stopped."""
    raised: list[BaseException] = []
    due = 0.0

    def on_event(event: Any) -> None:
        nonlocal due
        try:
            if not raised and time.monotonic() >= due:
                report(event)
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        except BaseException as error:
            raised.append(error)
        if raised:
            event.interrupt()

    callback.subscribe(on_event)
    with _catching_interrupts(raised):
        highs.run()
    callback.unsubscribe(on_event)
    if raised:
        raise raised[0]


@contextmanager
def _catching_interrupts(raised: list[BaseException]) -> Iterator[None]:
    """Ctrl+C would strike in highspy's own callback, and come back as an error of the solver."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: raised.append(KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _packed(entries: Entries, values: Array | None, count: int) -> tuple[int, Array, Array, Array]:
    owners, indices = entries
    width = int(indices.max(initial=0)) + 1
    cells, cell = np.unique(owners * width + indices, return_inverse=True)
    starts = np.searchsorted(cells, np.arange(count) * width).astype(np.int32)
    sums = np.bincount(cell, values, len(cells)).astype(float)
    return len(cells), starts, (cells % width).astype(np.int32), sums
