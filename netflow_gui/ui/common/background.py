"""Long work in a QThread, with its messages delivered on the window's thread."""

import gc
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from PySide6.QtCore import QObject, QThread, QTimer, Signal, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Cancelled

TaskFunction: TypeAlias = Callable[["Task"], Any]

_REPORT_SECONDS = 0.05
_SWITCH_SECONDS = 0.00002
_WINDOWS_SWITCH_SECONDS = 0.001
"""Windows rounds the wait down to whole milliseconds, and at 0 a waiting thread spins."""
_STACK_BYTES = 16 * 1024 * 1024
"""macOS gives a thread only 512 KB, which LLVM can overrun while it compiles a kernel."""


class Task(QThread):
    """A thread that runs one function. The function gets the task, to report progress with."""

    posted = Signal(object, object)

    def __init__(self, function: TaskFunction, parent: QObject):
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self._function, self._next_report = function, 0.0
        self.cancelled, self.activity = False, ""
        self.answer: Any = None
        self.error: InputError | None = None
        self.fault: Exception | None = None

    def run(self) -> None:
        try:
            self.answer = self._function(self)
        except Cancelled:
            pass
        except InputError as error:
            self.error = error.with_traceback(None)
        except MemoryError:
            self.error = InputError("There is not enough memory. The network is unchanged.")
        except Exception as error:
            self.fault = error
            self.error = InputError(f"The program failed ({error!r}). The network is unchanged.")

    def report_is_due(self) -> bool:
        """Raise if cancelled. Reports are limited, since queued signals can flood the window."""
        if self.cancelled:
            raise Cancelled
        now = time.monotonic()
        if now < self._next_report:
            return False
        self._next_report = now + _REPORT_SECONDS
        return True

    def monitor(self, activity: str) -> None:
        if self.cancelled:
            raise Cancelled
        self.activity = activity

    def post(self, message: object) -> None:
        self.posted.emit(self, message)


class Background(QObject):
    """Runs one task at a time. A task that was cancelled or replaced emits no more signals."""

    posted = Signal(object)
    activity_changed = Signal()
    polled = Signal()
    """Emitted at short intervals while a task runs, whether or not its activity has changed."""
    succeeded = Signal(object)
    failed = Signal(object)

    _running_anywhere = 0
    _usual_switch_seconds = sys.getswitchinterval()

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self._current: Task | None = None
        self._tasks: list[Task] = []
        self._is_shut_down = False
        self.activity = ""
        """The task's latest progress text."""
        self._poll = QTimer(self, interval=round(1000 * _REPORT_SECONDS))
        self._poll.timeout.connect(self._read_activity)
        self._poll.timeout.connect(self.polled)

    @property
    def is_busy(self) -> bool:
        return self._current is not None

    def start(self, function: TaskFunction) -> None:
        if self._is_shut_down:
            return
        self.cancel()
        task = self._current = Task(function, self)
        task.posted.connect(self._on_posted)
        task.finished.connect(self._on_finished)
        self._tasks.append(task)
        self._count_running(+1)
        task.start()
        self._poll.start()

    def cancel(self) -> None:
        if self._current is not None:
            self._current.cancelled, self._current = True, None
            self._set_activity("")

    def shut_down(self) -> None:
        """Wait for all tasks, and start no more: destroying a running thread ends the program."""
        self._is_shut_down = True
        self.cancel()
        for task in self._tasks.copy():
            self._retire(task)

    @Slot(object, object)
    def _on_posted(self, task: Task, message: object) -> None:
        if task is self._current:
            self.posted.emit(message)

    @Slot()
    def _read_activity(self) -> None:
        if self._current is None:
            self._poll.stop()
        elif self._current.activity != self.activity:
            self._set_activity(self._current.activity)

    @Slot()
    def _on_finished(self) -> None:
        task = self.sender()
        if not isinstance(task, Task) or task not in self._tasks:
            return
        self._retire(task)
        if task is self._current:
            self._current = None
            self._set_activity("")
            if task.error is None:
                self.succeeded.emit(task.answer)
            else:
                self.failed.emit(task.error)
            if task.fault is not None:
                sys.excepthook(type(task.fault), task.fault, task.fault.__traceback__)

    def _set_activity(self, activity: str) -> None:
        self.activity = activity
        self.activity_changed.emit()

    def _retire(self, task: Task) -> None:
        task.wait()
        self._tasks.remove(task)
        self._count_running(-1)
        task.deleteLater()

    @staticmethod
    def _count_running(change: int) -> None:
        """Make the interpreter safe and fair for as long as any task runs.

        The collector could destroy Qt objects on the task's thread. And each call from Qt into
        Python waits for the task to give way, by default for 5 ms, and one repaint makes hundreds.
        """
        Background._running_anywhere += change
        if Background._running_anywhere:
            gc.disable()
            is_windows = sys.platform == "win32"
            sys.setswitchinterval(_WINDOWS_SWITCH_SECONDS if is_windows else _SWITCH_SECONDS)
        else:
            gc.enable()
            sys.setswitchinterval(Background._usual_switch_seconds)
