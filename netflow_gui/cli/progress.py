"""Telling a person at a terminal what long work is doing."""

import shutil
import sys
import time

from netflow_gui.base.progress import without_stop_hint
from netflow_gui.solvers.backends.compiler import COMPILING

_QUIET_SECONDS, _SECONDS_BETWEEN_LINES = 1.0, 0.2


class TerminalProgress:
    """A monitor that keeps one line of standard error up to date, and clears it at the end.

    In a pipe or a log it only announces a compilation, which is the one wait with no other sign.
    """

    def __init__(self) -> None:
        self._due, self._width = time.monotonic() + _QUIET_SECONDS, 0
        self._has_announced = False

    def __enter__(self) -> "TerminalProgress":
        return self

    def __exit__(self, *_error: object) -> None:
        if self._width:
            self._write("")

    def __call__(self, activity: str) -> None:
        if activity == COMPILING and not self._has_announced:
            self._has_announced = True
            self.__exit__()
            print(f"{COMPILING}…", file=sys.stderr)
        elif time.monotonic() >= self._due and sys.stderr.isatty():
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES
            self._write(without_stop_hint(activity)[: shutil.get_terminal_size().columns - 1])

    def _write(self, text: str) -> None:
        print(f"\r{text.ljust(self._width)}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)
