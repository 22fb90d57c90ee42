"""The solver controller: a method in a QThread, on a snapshot, with a signal per iteration."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Cancelled, Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.compiler import LOADING
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.proof import PROVING, ProofError
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.teaching.timeline import Timeline, record
from netflow_gui.ui.common.background import Background, Task, Work

_IMMEDIATE_SECONDS, _MAX_ARCS_AT_ONCE = 0.035, 100


class SolverController(QObject):
    began = Signal(object)
    """A watched run has its Timeline, with the first step in it."""
    iterated = Signal(object)
    """An iteration is recorded. It carries the index of the iteration's last step."""
    activity_changed = Signal()
    solved = Signal(object)
    """An unwatched run has its Result. That of a watched run is in its last step."""
    failed = Signal(object)

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self._iterations_told = 0
        self._background = Background(self)
        self._background.posted.connect(self._tell_iterations)
        self._background.succeeded.connect(self._on_success)
        self._background.activity_changed.connect(self.activity_changed)
        self._background.failed.connect(self.failed)

    @property
    def is_busy(self) -> bool:
        return self._background.is_busy

    @property
    def activity(self) -> str:
        return self._background.activity

    def solve(self, network: Network, algorithm: str, rule: str | None) -> None:
        self._start(lambda task: runner.solve(network, algorithm, task.monitor, rule))

    def solve_again(self, network: Network, last: Result | None) -> Result | None:
        """The answer, if it comes within a frame or two. Otherwise it is signalled later."""
        self.stop()
        deadline = time.monotonic() + _IMMEDIATE_SECONDS

        def impatient(activity: str) -> None:
            if activity == LOADING or (time.monotonic() > deadline and activity != PROVING):
                raise Cancelled

        with suppress(Cancelled, InputError, ProofError):
            if network.problem_type.is_single_flow or len(network.arc_table) <= _MAX_ARCS_AT_ONCE:
                return runner.solve_again(network, last, impatient)
        self._start(lambda task: runner.solve_again(network, last, task.monitor))
        return None

    def conclude(self, interim: Callable[[Monitor], Solution]) -> None:
        """Prove the feasible solution that a stopped method had reached."""
        self._start(lambda task: runner.prove_and_report(interim(task.monitor), "", task.monitor))

    def watch(self, network: Network, algorithm: str, rule: str | None) -> None:
        self._iterations_told = 0
        self._start(partial(_record, network, algorithm, rule))

    def stop(self) -> None:
        self._background.cancel()

    def _start(self, work: Work) -> None:
        def telling_failed_proofs(task: Task) -> object:
            try:
                return work(task)
            except ProofError as error:
                raise InputError(error.message) from error

        self._background.start(telling_failed_proofs)

    @Slot(object)
    def _tell_iterations(self, timeline: Timeline) -> None:
        ends = timeline.iteration_ends[self._iterations_told :]
        is_first = self._iterations_told == 0
        self._iterations_told += len(ends)
        if is_first:
            self.began.emit(timeline)
        for index in ends:
            self.iterated.emit(index)

    @Slot(object)
    def _on_success(self, answer: Result | Timeline) -> None:
        if isinstance(answer, Timeline):
            self._tell_iterations(answer)
        else:
            self.solved.emit(answer)


def _record(network: Network, algorithm: str, rule: str | None, task: Task) -> Timeline:
    run = runner.begin(network, algorithm, rule=rule)
    timeline = Timeline(run.method, run.reduction)
    for _ in record(run, timeline, task.monitor):
        if task.report_is_due():
            task.post(timeline)
    return timeline
