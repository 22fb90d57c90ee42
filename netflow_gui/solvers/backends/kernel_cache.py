"""The files of compiled kernels: in the user's cache, and beside a stand-alone program.

A file's name stands for everything that its machine code depends on, so a file never changes and
any number of versions and processes can share the folder.
"""

import hashlib
import os
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

SHIPPED = Path(__file__).parent / "kernels"
"""Only the stand-alone program has this folder. Its code runs on any processor of the family."""

_OLD_FOLDERS = f"kernels-{'[0-9a-f]' * 16}"
_UNUSED_SECONDS = 30 * 24 * 60 * 60
_CHECKSUM_BYTES = 32
_LOCK = "lock"


@cache
def cache_folder() -> Path | None:
    """Return the folder for compiled kernels, or None if it cannot be written."""
    import platformdirs

    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("netflow-gui")
    folder = Path(base).absolute() / "netflow-kernels"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def read(path: Path) -> bytes | None:
    """Return what was written, or None if it is missing or damaged, which could crash a process."""
    try:
        data = path.read_bytes()
    except OSError:
        return None
    checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    if checksum != hashlib.sha256(code).digest():
        return None
    with suppress(OSError):
        os.utime(path)
    return code


def write(path: Path, code: bytes) -> None:
    """Store the file whole or not at all, and remove those that no one has read for a month."""
    partial = path.with_name(f"{os.urandom(8).hex()}.tmp")
    try:
        partial.write_bytes(hashlib.sha256(code).digest() + code)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    _remove_unused(path.parent)


def _remove_unused(folder: Path) -> None:
    oldest = time.time() - _UNUSED_SECONDS
    for path in folder.iterdir():
        with suppress(OSError):
            if path.stat().st_mtime < oldest and path.name != _LOCK:
                path.unlink()
    # Version 0.1.0 has a folder of its own, in which loading a kernel sets its access time.
    for old in folder.parent.glob(_OLD_FOLDERS):
        with suppress(OSError):
            if (
                max([old.stat().st_mtime, *(path.stat().st_atime for path in old.iterdir())])
                < oldest
            ):
                shutil.rmtree(old)


def claim_background_work() -> bool:
    """Try to become the one process that compiles what nobody waits for, until it ends."""
    if (folder := cache_folder()) is None:
        return False
    lock = os.open(folder / _LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(lock)
        return False
    return True
