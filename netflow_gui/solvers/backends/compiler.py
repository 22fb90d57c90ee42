"""Compiling kernels with numba, and keeping them for later runs.

numba is imported on first use, since that alone takes longer than solving a small network.
"""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from netflow_gui.base.progress import Cancelled, Monitor
from netflow_gui.solvers.backends.kernel_cache import (
    Locator,
    cache_folder,
    remove_files,
    verify_checksums,
)

LOADING = "Loading the compiled solver"
COMPILING = "Compiling the solver, which happens only once"

Function = TypeVar("Function", bound=Callable[..., Any])

_unregistered: list[Callable[..., Any]] = []
_compiled: dict[Callable[..., Any], Any] = {}
_allocating: set[Callable[..., Any]] = set()
_lock = threading.Lock()


def jitable(function: Function) -> Function:
    """Mark a function that kernels call. Called from Python, it stays plain Python."""
    _unregistered.append(function)
    return function


def allocates(kernel: Function) -> Function:
    """Mark a kernel that creates lists. Other kernels are compiled without reference counting."""
    _allocating.add(kernel)
    return kernel


def compiled(kernel: Callable[..., Any], arguments: tuple[Any, ...], monitor: Monitor) -> Any:
    """Return the kernel compiled for the types of `arguments`. The result releases the GIL."""
    if kernel not in _compiled:
        monitor(LOADING)
        with _lock:
            if kernel not in _compiled:
                _compiled[kernel] = _load_or_compile(kernel, arguments, monitor)
    return _compiled[kernel]


def _load_or_compile(
    kernel: Callable[..., Any], arguments: tuple[Any, ...], monitor: Monitor
) -> Any:
    import numba
    from numba.core import event
    from numba.extending import register_jitable

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _event: object) -> None:
            if threading.current_thread() is caller and not announced:
                announced.append(True)
                monitor(COMPILING)

        def on_end(self, _event: object) -> None:
            pass

    caller = threading.current_thread()
    announced = list[bool]()
    while _unregistered:
        register_jitable(forceinline=True)(_unregistered.pop())
    signature = tuple(map(numba.typeof, arguments))
    with event.install_listener("numba:compile", Announcer()):
        # The second attempt replaces damaged files. If it fails too, the cache cannot be used.
        for _attempt in range(2 if cache_folder() else 0):
            if dispatcher := _try_with_cache(kernel, signature):
                return dispatcher
        dispatcher = _dispatcher(kernel, is_cached=False)
        dispatcher.compile(signature)
    return dispatcher


def _try_with_cache(kernel: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    """Return the compiled kernel, or None after removing files that could not be loaded."""
    verify_checksums(kernel)
    dispatcher = None
    try:
        dispatcher = _dispatcher(kernel, is_cached=True)
        dispatcher.compile(signature)
    except Cancelled:
        raise
    except Exception:  # Unpickling a damaged file can raise anything.
        remove_files(kernel)
    verify_checksums(kernel)
    # On a full disk the kernel has been compiled, and only storing it has failed.
    return dispatcher if dispatcher and dispatcher.signatures else None


def _dispatcher(kernel: Callable[..., Any], is_cached: bool) -> Any:
    import numba

    # numba picks a locator when it wraps a function. Other users of numba keep theirs.
    usual = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{Locator.__module__}.{Locator.__name__}"
    try:
        return numba.njit(kernel, cache=is_cached, nogil=True, _nrt=kernel in _allocating)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual
