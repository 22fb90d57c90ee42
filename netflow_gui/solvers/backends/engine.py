"""Running one kernel either compiled on 64-bit integers or as plain Python on unbounded ones."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import SAFE, Array, int_array
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.solvers.backends.compiler import compiled
from netflow_gui.solvers.steps.method import Outcome

MIN_COMPILED_ARCS = 3_000
LIMIT = SAFE // 8
"""Kernels take numbers below this, so that a sum of a few stays within 64 bits."""

TOO_LARGE_NOTE = "The numbers are too large for 64 bits, so the slower, exact Python path was used."

_COMPILED_EFFORT = 2_000_000
_PYTHON_EFFORT = 20_000


class OverflowRisk(Exception):
    """Raised when the numbers of a compiled run come close to overflowing 64 bits."""


@dataclass(frozen=True)
class Engine:
    """Calls kernels and creates their sequences: numpy arrays if compiled, and lists otherwise."""

    is_compiled: bool = False
    monitor: Monitor = unmonitored

    @property
    def infinity(self) -> Any:
        return SAFE if self.is_compiled else INFINITY

    @property
    def limit(self) -> Any:
        return LIMIT if self.is_compiled else INFINITY

    @property
    def effort(self) -> int:
        """How many arcs a kernel may look at between two reports: some tens of milliseconds."""
        return _COMPILED_EFFORT if self.is_compiled else _PYTHON_EFFORT

    def numbers(self, values: Array) -> Any:
        """Copy the values into a sequence that a kernel may change."""
        return self._sequence(values, np.int64)

    def given(self, values: Array, kind: type = np.int64) -> Any:
        """Like `numbers`, but avoid the copy. The kernel must only read the values, or own them."""
        return np.ascontiguousarray(values, kind) if self.is_compiled else values.tolist()

    def indices(self, values: Array) -> Any:
        """Copy indices into an unsigned sequence, so that numba omits its test for negative ones.

        Kernels write `index + 0` where they need an index as a signed number.
        """
        return self._sequence(values, np.uint32)

    def flags(self, values: Array) -> Any:
        return self._sequence(values, np.bool_)

    def zeros(self, count: int, kind: type = np.int64) -> Any:
        return np.zeros(count, kind) if self.is_compiled else [0] * count

    def array(self, sequence: Any) -> Array:
        """Convert a sequence of numbers or indices back to an array."""
        return sequence if self.is_compiled else int_array(sequence)

    def call(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        function = compiled(kernel, arguments, self.monitor) if self.is_compiled else kernel
        return function(*arguments)

    def _sequence(self, values: Array, kind: type) -> Any:
        return np.array(values, kind) if self.is_compiled else values.tolist()


def best_engine(arc_count: int, magnitude: int, monitor: Monitor) -> Engine | None:
    """The engine for a network of this size, or None if its numbers do not fit 64 bits."""
    return Engine(arc_count >= MIN_COMPILED_ARCS, monitor) if magnitude < LIMIT else None


def on_best_engine(
    solve: Callable[[Engine], Outcome], arc_count: int, magnitude: int, monitor: Monitor
) -> Outcome:
    """Run `solve` compiled if the network is large and its numbers fit 64 bits.

    `magnitude` must bound every number that `solve` meets, unless `solve` raises OverflowRisk
    before one overflows.
    """
    if engine := best_engine(arc_count, magnitude, monitor):
        try:
            return solve(engine)
        except OverflowRisk:
            pass
    return dataclasses.replace(solve(Engine(False, monitor)), notes=(TOO_LARGE_NOTE,))
