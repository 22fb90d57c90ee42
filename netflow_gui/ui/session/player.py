"""Playing a timeline: the position in it, the speed, and the transition between steps."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal, Slot

from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

SPEEDS = (0.25, 0.5, 1, 1.5, 2, 4, 8, 16, 64, 256, 1024)

_FRAME_MILLISECONDS, _MAX_TRANSITION_ARCS = 25, 400
_LABEL_SECONDS, _OTHER_SECONDS, _TRANSITION_SECONDS = 1.1, 2.4, 0.9


class Player(QObject):
    """Moves through the steps of a run, by a timer or on request."""

    moved = Signal()
    """Emitted when another step is shown, or none."""
    frame = Signal()
    """Emitted when a transition or the moving flow needs a repaint."""
    grew = Signal()
    """Emitted when more steps have been recorded."""
    mode_changed = Signal()

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self.timeline: Timeline | None = None
        self.snapshot: FlowSnapshot | None = None
        self.previous: FlowSnapshot | None = None
        """The snapshot that the transition starts from."""
        self.index = self.last = 0
        self.blend, self.seconds = 1.0, 0.0
        self.speed: float = 1
        self.by_iteration = self.is_playing = self.seeks_end = False
        self.awaits_user = False
        """Whether further steps come from the user's answers."""
        self._seconds_shown = 0.0
        self._clock = QElapsedTimer()
        self._frames = QTimer(self, interval=_FRAME_MILLISECONDS)
        self._frames.timeout.connect(self._tick)
        self._growth = QTimer(self, singleShot=True, interval=0)
        self._growth.timeout.connect(self._emit_growth)

    @property
    def step(self) -> Step | None:
        return self.snapshot.step if self.snapshot else None

    @property
    def is_complete(self) -> bool:
        return self.timeline is not None and self.timeline.steps[self.last].result is not None

    @property
    def is_at_end(self) -> bool:
        return self.is_complete and self.index == self.last

    def load(self, timeline: Timeline | None, index: int = 0) -> None:
        self.timeline, self.index, self.last = timeline, index, index
        self.snapshot = self.previous = None
        self.is_playing = self.seeks_end = False
        self.blend = 1.0
        self._frames.stop()
        self.grew.emit()
        if timeline is None:
            self.moved.emit()
        else:
            self._show(index, animates=False)
        self.mode_changed.emit()

    @Slot(object)
    def extend_to(self, index: int) -> None:
        self.last = index
        self._growth.start()

    def play(self) -> None:
        if self.is_at_end:
            self._show(0, animates=False)
        self._set_playing(True)

    def pause(self) -> None:
        self._set_playing(False)

    def seek(self, index: int) -> None:
        self.pause()
        self._show(min(max(index, 0), self.last), animates=abs(index - self.index) == 1)

    def jump_to_end(self) -> None:
        """Go to the answer, now or as soon as it is recorded."""
        self.seek(self.last)
        self.seeks_end = not self.is_complete and not self.awaits_user
        self.mode_changed.emit()

    def forward(self, by_iteration: bool = False) -> None:
        self.pause()
        self._show(self._after(self.index, by_iteration or self.by_iteration), animates=True)

    def back(self, by_iteration: bool = False) -> None:
        self.pause()
        if self.timeline is not None and (by_iteration or self.by_iteration):
            self._show(self.timeline.previous_iteration_end(self.index), animates=True)
        else:
            self._show(max(self.index - 1, 0), animates=True)

    def _after(self, index: int, by_iteration: bool) -> int:
        if self.timeline is not None and by_iteration:
            return min(self.timeline.next_iteration_end(index), self.last)
        return min(index + 1, self.last)

    def _show(self, index: int, animates: bool) -> None:
        timeline = self.timeline
        if timeline is None or (self.snapshot is not None and index == self.index):
            return
        animates &= len(timeline.reduction.arcs) <= _MAX_TRANSITION_ARCS
        self.previous = self.snapshot if animates else None
        self.index, self._seconds_shown = index, 0.0
        self.blend = 0.0 if self.previous else 1.0
        self.snapshot = FlowSnapshot.at(timeline, index, self.awaits_user and index == self.last)
        self._keep_time()
        self.moved.emit()

    def _set_playing(self, playing: bool) -> None:
        self.seeks_end = False
        if self.timeline is not None and playing != self.is_playing:
            self.is_playing = playing
            self._keep_time()
            self.mode_changed.emit()

    def _keep_time(self) -> None:
        if not self._frames.isActive():
            self._clock.start()
            self._frames.start()

    @Slot()
    def _emit_growth(self) -> None:
        self.grew.emit()
        if self.seeks_end:
            self.jump_to_end()

    @Slot()
    def _tick(self) -> None:
        elapsed = min(self._clock.restart() / 1000, 0.25)
        is_blending, flowing = self.blend < 1, bool(self.step and self.step.path)
        flowing |= bool(self.snapshot and self.snapshot.view and self.snapshot.view.flowing)
        self.seconds += elapsed
        self.blend = min(self.blend + elapsed * max(self.speed, 1) / _TRANSITION_SECONDS, 1.0)
        if self.is_playing:
            self._advance(elapsed * self.speed)
        if is_blending or flowing:
            self.frame.emit()
        elif not self.is_playing:
            self._frames.stop()

    def _advance(self, seconds: float) -> None:
        steps = self.timeline.steps if self.timeline else []
        index, seconds_shown = self.index, self._seconds_shown + seconds
        while index < self.last and seconds_shown >= (due := seconds_on(steps[index])):
            index, seconds_shown = self._after(index, self.by_iteration), seconds_shown - due
        self._show(index, animates=self.speed <= 8)
        self._seconds_shown = min(seconds_shown, _OTHER_SECONDS)
        if self.is_at_end or (self.awaits_user and index == self.last):
            self.pause()


def seconds_on(step: Step) -> float:
    return _LABEL_SECONDS if step.labels and not step.erases_labels else _OTHER_SECONDS
