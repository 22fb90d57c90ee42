"""Running one kernel either compiled on 64-bit integers or as plain Python on unbounded ones."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import SAFE, Array, int_array
from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.solvers.backends.compiler import compiled, compiled_if_ready, never_blocks
from netflow_gui.solvers.steps.method import Outcome

MIN_COMPILED_ARCS = 3_000
LIMIT = SAFE // 8
"""Kernels take numbers below this, so that a sum of a few stays within 64 bits."""

TOO_LARGE_NOTE = "The numbers are too large for 64 bits, so the slower, exact Python path was used."

_MIN_WARM_ARCS = 60
"""With fewer, plain Python is as quick as calling compiled kernels."""
_ARCS_BEFORE_LOADING = 20_000
"""Solving so many in plain Python takes about as long as loading numba."""
_MAX_INTERPRETED_ARCS = 200_000
"""With more, a kernel that makes one pass over the arcs would delay a cancellation."""
_COMPILED_EFFORT = 2_000_000
_PYTHON_EFFORT = 20_000


class OverflowRisk(Exception):
    """Raised when the numbers of a compiled run come close to overflowing 64 bits."""


@dataclass(frozen=True)
class Engine:
    """Calls kernels and creates their sequences: numpy arrays if compiled, and lists otherwise."""

    is_compiled: bool = False
    monitor: Monitor = unmonitored
    may_interpret: bool = False
    """Whether a kernel that is still being compiled runs as Python meanwhile, or is waited for."""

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
        if not self.is_compiled:
            return kernel(*arguments)
        get = compiled_if_ready if self.may_interpret else compiled
        function = get(kernel, arguments, self.monitor)
        return function(*arguments) if function else _interpret(kernel, arguments)

    def _sequence(self, values: Array, kind: type) -> Any:
        return np.array(values, kind) if self.is_compiled else values.tolist()


class _SmallRuns:
    """Decides when a process has solved enough small networks for loading the kernels to pay."""

    def __init__(self) -> None:
        self._plain_arcs = 0

    def should_compile(self, arc_count: int) -> bool:
        if not _MIN_WARM_ARCS <= arc_count < MIN_COMPILED_ARCS:
            return arc_count >= MIN_COMPILED_ARCS
        if self._plain_arcs >= _ARCS_BEFORE_LOADING:
            return never_blocks()
        self._plain_arcs += arc_count
        return False


_small_runs = _SmallRuns()


def _interpret(kernel: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Run the kernel as Python on the compiled engine's arrays, for only a short while."""
    if kernel.__code__.co_varnames[len(arguments) - 1] == "effort":
        arguments = (*arguments[:-1], min(arguments[-1], _PYTHON_EFFORT))
    return kernel(*map(_as_python, arguments))


def _as_python(value: Any) -> Any:
    """A memoryview shares its array's memory, but its items are Python's own numbers."""
    if isinstance(value, np.ndarray):
        return value.data
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_as_python, value))
    return value.item() if isinstance(value, np.generic) else value


def best_engine(arc_count: int, magnitude: int, monitor: Monitor) -> Engine | None:
    """The engine for a network of this size, or None if its numbers do not fit 64 bits."""
    if magnitude >= LIMIT:
        return None
    return Engine(
        _small_runs.should_compile(arc_count), monitor, arc_count <= _MAX_INTERPRETED_ARCS
    )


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
