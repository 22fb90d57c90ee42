"""A second process that compiles kernels into the cache, since a compilation cannot be interrupted.

It reads its orders from standard input, the end of which tells it that its parent has gone.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from netflow_gui.solvers.backends import kernel_cache
from netflow_gui.solvers.backends.machine_code import TypedKernel

SWITCH = "NETFLOW_COMPILER_PROCESS"
"""If this environment variable is 0, the program compiles in its own process."""

_IDLE_SECONDS, _ORPHAN_SECONDS = 10, 60
_LOWEST_PRIORITY = 19
_IS_PYTHON = Path(sys.executable or "").name.lower().startswith("python")
"""Python may also be embedded in some other program, which cannot run a module."""


def can_start() -> bool:
    is_runnable = _IS_PYTHON or getattr(sys, "frozen", False)
    return is_runnable and os.environ.get(SWITCH) != "0" and bool(kernel_cache.cache_folder())


def start(module: str) -> "subprocess.Popen[bytes] | None":
    """Run one of this program's modules in a new process, or return None if that cannot be done."""
    if not can_start():
        return None
    environment = os.environ | {SWITCH: "0", "OPENBLAS_NUM_THREADS": "1"}
    if getattr(sys, "frozen", False):
        command = [str(Path(sys.executable).with_stem("netflow")), "-m", module]
    else:
        command = [sys.executable, "-P", "-m", module]
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(each).absolute()) for each in sys.path)
    try:
        # A group or a console of its own keeps Ctrl+C from it.
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment,
            process_group=None if sys.platform == "win32" else 0,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def lower_priority() -> None:
    """Let this process use only idle time."""
    if sys.platform == "win32":
        import ctypes

        this_process, idle_class = ctypes.c_void_p(-1), 0x40
        ctypes.windll.kernel32.SetPriorityClass(this_process, idle_class)
    else:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, os.getpid(), _LOWEST_PRIORITY)


class CompilerProcess:
    """The parent's side. It starts the process when there is work for it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._ordered: set[TypedKernel] = set()
        self._has_failed = False

    @property
    def is_available(self) -> bool:
        return not self._has_failed and can_start()

    def order(self, typed: TypedKernel) -> bool:
        """See that the kernel is on its way to the cache, and return False if it cannot be."""
        if self._process is not None and self._process.poll() is not None:
            self._has_failed = self._process.returncode != 0
            self.close()
        if self._process is None and not self._has_failed:
            self._process = start(__name__)
            self._has_failed = self._process is None and can_start()
        if self._process is None:
            return False
        if typed not in self._ordered:
            self._ordered.add(typed)
            assert self._process.stdin is not None
            # If it has just ended, the next call finds that out.
            with suppress(OSError):
                self._process.stdin.write(pickle.dumps((typed.kernel, typed.signature, typed.path)))
        return True

    def close(self) -> None:
        if self._process is not None:
            with self._process:
                self._process.kill()
        self._process, self._ordered = None, set()


def main() -> None:
    """Compile the latest order first, since that is the kernel which the parent is running."""
    orders: queue.LifoQueue[tuple[TypedKernel, Path]] = queue.LifoQueue()
    is_orphan = threading.Event()
    threading.Thread(target=_read_orders, args=(orders, is_orphan), daemon=True).start()
    idle_since = time.monotonic()
    while not (is_orphan.is_set() and orders.empty()):
        try:
            typed, path = orders.get(timeout=0.1)
        except queue.Empty:
            if time.monotonic() > idle_since + _IDLE_SECONDS:
                break
            continue
        if typed.path != path:
            os._exit(1)  # The source has changed since the parent read it.
        if typed.stored_code() is None:
            kernel_cache.write(path, typed.compile()[1])
        idle_since = time.monotonic()
    os._exit(0)


def _read_orders(
    orders: "queue.Queue[tuple[TypedKernel, Path]]", is_orphan: threading.Event
) -> None:
    """A short run of the parent leaves orders behind. They are finished for the next run's sake."""
    try:
        with os.fdopen(0, "rb") as pipe, suppress(EOFError):
            while True:
                kernel, signature, path = pickle.load(pipe)
                orders.put((TypedKernel(kernel, signature), path))
        is_orphan.set()
        if kernel_cache.claim_background_work():
            lower_priority()
            time.sleep(_ORPHAN_SECONDS)
    finally:
        os._exit(1)


if __name__ == "__main__":
    main()
