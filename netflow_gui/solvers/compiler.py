"""Compiling kernels with numba, and keeping them for later runs.

numba is imported on first use, since that alone takes longer than solving a small network.
"""

import hashlib
import os
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from netflow_gui.model.progress import Monitor

LOADING = "Loading the compiled solver"
COMPILING = "Compiling the solver, which happens only once"

Function = TypeVar("Function", bound=Callable[..., Any])

_unregistered: list[Callable[..., Any]] = []
_compiled: dict[Callable[..., Any], Any] = {}
_allocating: set[Callable[..., Any]] = set()
_lock = threading.Lock()


def jitable(function: Function) -> Function:
    """Mark a function that kernels call. It stays plain Python for everyone else."""
    _unregistered.append(function)
    return function


def allocates(kernel: Function) -> Function:
    """Mark a kernel that makes lists. The others are spared numba's reference counting."""
    _allocating.add(kernel)
    return kernel


def compiled(kernel: Callable[..., Any], arguments: tuple[Any, ...], monitor: Monitor) -> Any:
    """The kernel as machine code that releases the GIL, for arguments like these."""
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

    caller, announced = threading.current_thread(), list[bool]()
    while _unregistered:
        register_jitable(forceinline=True)(_unregistered.pop())
    # numba reads its cache folder when it wraps a function. Other users of numba keep theirs.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()
    try:
        options = {"cache": bool(_cache_folder()), "nogil": True, "_nrt": kernel in _allocating}
        dispatcher = numba.njit(kernel, **options)
    finally:
        numba.config.CACHE_DIR = usual
    with event.install_listener("numba:compile", Announcer()):
        dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


@cache
def _cache_folder() -> str:
    """The user's cache, or "" if that cannot be written. The package's folder may be read-only.

    numba notices a change in a kernel's own file only, so each version of all solvers has a folder.
    """
    import platformdirs

    version = hashlib.sha256()
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        version.update(source.read_bytes())
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("netflow-gui")
    folder = Path(base) / f"kernels-{version.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return ""
    return str(folder) if os.access(folder, os.W_OK) else ""
