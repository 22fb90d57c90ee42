"""Runs a method in a QThread, on an immutable network, with a signal for each iteration."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Cancelled, InterimProgress, Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.compiler import LOADING
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.proof import PROVING, ProofError
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.teaching.timeline import Timeline, record
from netflow_gui.ui.common.background import Background, Task, TaskFunction

_IMMEDIATE_SECONDS, _MAX_ARCS_AT_ONCE = 0.035, 100
SECONDS_BEFORE_HISTORY = 0.5


class SolverController(QObject):
    """Starts and cancels solves, and emits their results on the window's thread."""

    began = Signal(object)
    """Emitted with the Timeline of an animated run, once it has its first step."""
    iterated = Signal(object)
    """Emitted with the index of an iteration's last step, once it is recorded."""
    activity_changed = Signal()
    history_changed = Signal()
    solved = Signal(object)
    """Emitted with the Result of Solve. An animated run has its Result in its last step."""
    failed = Signal(object)

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self._iterations_emitted, self._began = 0, 0.0
        self.history: list[tuple[float, float, float]] = []
        """The seconds, the best cost and the bound, at each report of a solve that has a bound."""
        self._background = Background(self)
        self._background.posted.connect(self._emit_iterations)
        self._background.succeeded.connect(self._on_success)
        self._background.activity_changed.connect(self.activity_changed)
        self._background.polled.connect(self._record_bounds)
        self._background.failed.connect(self.failed)

    @property
    def is_busy(self) -> bool:
        return self._background.is_busy

    @property
    def activity(self) -> str:
        return self._background.activity

    def solve(self, network: Network, algorithm: str, rule: str | None) -> None:
        self._began = time.monotonic()
        self._start(lambda task: runner.solve(network, algorithm, task.monitor, rule))

    def solve_again(self, network: Network, last: Result | None) -> Result | None:
        """Return the answer if it takes only a frame or two. Otherwise emit it later."""
        self.stop()
        self.forget_history()
        self._began = time.monotonic()
        deadline = self._began + _IMMEDIATE_SECONDS

        def cancel_if_slow(activity: str) -> None:
            if activity == LOADING or (time.monotonic() > deadline and activity != PROVING):
                raise Cancelled

        with suppress(Cancelled, InputError, ProofError):
            if network.problem_type.is_single_flow or len(network.arc_table) <= _MAX_ARCS_AT_ONCE:
                return runner.solve_again(network, last, cancel_if_slow)
        self._start(lambda task: runner.solve_again(network, last, task.monitor))
        return None

    def conclude(self, interim: Callable[[Monitor], Solution]) -> None:
        """Prove the feasible solution that a stopped method had reached."""
        self._start(lambda task: runner.prove_and_report(interim(task.monitor), "", task.monitor))

    def watch(self, network: Network, algorithm: str, rule: str | None) -> None:
        self._iterations_emitted = 0
        self._start(partial(_record, network, algorithm, rule))

    def stop(self) -> None:
        self._background.cancel()

    def forget_history(self) -> None:
        if self.history:
            self.history = []
            self.history_changed.emit()

    def _start(self, function: TaskFunction) -> None:
        def run_checked(task: Task) -> object:
            try:
                return function(task)
            except ProofError as error:
                raise InputError(error.message) from error

        self._background.start(run_checked)

    @Slot()
    def _record_bounds(self) -> None:
        """A solve that is over in a moment gets no plot, which would only flash by."""
        activity, seconds = self.activity, time.monotonic() - self._began
        if not isinstance(activity, InterimProgress) or seconds < SECONDS_BEFORE_HISTORY:
            return
        point = seconds, activity.cost, activity.bound
        if any(map(math.isfinite, point[1:])):
            if [each[1:] for each in self.history[-2:]] == [point[1:]] * 2:
                self.history.pop()
            self.history.append(point)
            self.history_changed.emit()

    @Slot(object)
    def _emit_iterations(self, timeline: Timeline) -> None:
        ends = timeline.iteration_ends[self._iterations_emitted :]
        is_first = self._iterations_emitted == 0
        self._iterations_emitted += len(ends)
        if is_first:
            self.began.emit(timeline)
        for index in ends:
            self.iterated.emit(index)

    @Slot(object)
    def _on_success(self, answer: Result | Timeline) -> None:
        if isinstance(answer, Timeline):
            self._emit_iterations(answer)
        else:
            self.solved.emit(answer)


def _record(network: Network, algorithm: str, rule: str | None, task: Task) -> Timeline:
    run = runner.begin(network, algorithm, rule=rule)
    timeline = Timeline(run.method, run.reduction)
    for _ in record(run, timeline, task.monitor):
        if task.report_is_due():
            task.post(timeline)
    return timeline
