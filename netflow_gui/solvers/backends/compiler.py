"""Getting a kernel compiled: from memory, from the cache, or from the compiler's process."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends import kernel_cache, machine_code
from netflow_gui.solvers.backends.compiler_process import CompilerProcess
from netflow_gui.solvers.backends.machine_code import TypedKernel

LOADING = "Loading the compiled solver"
COMPILING = "Compiling the solver, which happens only once"

_POLL_SECONDS = 0.02
_LAYOUT_FLAGS = 0x401
"""numpy's flags for an array that is contiguous, and for one that can be written."""

Function = TypeVar("Function", bound=Callable[..., Any])

_compiled: dict[object, Any] = {}
_awaited: dict[object, TypedKernel] = {}
_process = CompilerProcess()
_lock = threading.Lock()


def jitable(function: Function) -> Function:
    """Mark a function that kernels call. Called from Python, it stays plain Python."""
    machine_code.unregistered_helpers.append(function)
    return function


def allocates(kernel: Function) -> Function:
    """Mark a kernel that creates lists. Other kernels are compiled without reference counting."""
    machine_code.allocating_kernels.add(kernel)
    return kernel


def compiled(kernel: Callable[..., Any], arguments: tuple[Any, ...], monitor: Monitor) -> Any:
    """Return the kernel compiled for the types of `arguments`. The result releases the GIL."""
    while (function := compiled_if_ready(kernel, arguments, monitor)) is None:
        monitor(COMPILING)
        time.sleep(_POLL_SECONDS)
    return function


def compiled_if_ready(
    kernel: Callable[..., Any], arguments: tuple[Any, ...], monitor: Monitor
) -> Any:
    """Like `compiled`, but return None while another process is compiling the kernel."""
    key = kernel, _types_of(arguments)
    if (function := _compiled.get(key)) is not None:
        return function
    if key not in _awaited:
        monitor(LOADING)
    with _lock:
        if key not in _compiled:
            typed = _awaited.get(key) or TypedKernel.of(kernel, arguments)
            if (code := typed.stored_code()) is None and _process.order(typed):
                _awaited[key] = typed
                return None
            _compiled[key] = _load(typed, code) or _compile_here(typed, monitor)
    return _compiled[key]


def never_blocks() -> bool:
    """Whether `compiled_if_ready` can leave all compiling to another process."""
    return _process.is_available


def _types_of(values: tuple[Any, ...]) -> tuple[object, ...]:
    """A key that differs wherever numba's types do, and is much quicker to make."""
    return tuple(
        [
            (each.dtype, each.ndim, each.flags.num & _LAYOUT_FLAGS)
            if type(each) is np.ndarray
            else (type(each), _types_of(each))
            if isinstance(each, tuple)
            else type(each)
            for each in values
        ]
    )


def _load(typed: TypedKernel, code: bytes | None) -> Any:
    try:
        return code and typed.load(code)
    except Exception:  # Unpickling can raise anything, and compiling again mends it.
        return None


def _compile_here(typed: TypedKernel, monitor: Monitor) -> Any:
    monitor(COMPILING)
    function, code = typed.compile()
    if typed.path is not None:
        with suppress(OSError):
            kernel_cache.write(typed.path, code)
    return function
