"""Ending a solve when its time is up, with the best solution that it has reached."""

import math
import time

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import InterimProgress, Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.no_solution import NoSolutionYet
from netflow_gui.solvers.results.solution import Solution


class TimeIsUp(Exception):
    """Raised by a `TimeLimit`."""


class TimeLimit:
    """A monitor that passes each report on, and raises once the seconds have passed."""

    def __init__(self, seconds: float | None, monitor: Monitor):
        if seconds is not None and not seconds > 0:
            raise InputError("The time limit must be a positive number of seconds.")
        self._monitor = monitor
        self._deadline = time.monotonic() + (seconds or math.inf)
        self._progress: InterimProgress | None = None

    def __call__(self, activity: str) -> None:
        if isinstance(activity, InterimProgress):
            self._progress = activity
        self._monitor(activity)
        if self._is_up():
            raise TimeIsUp

    def _is_up(self) -> bool:
        return time.monotonic() > self._deadline

    def best_so_far(self, network: Network) -> Solution:
        if self._progress is None:
            return NoSolutionYet(network=network)
        return self._progress.interim(self._monitor)
