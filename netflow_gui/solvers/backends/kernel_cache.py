"""Where compiled kernels are kept: in the user's cache, wherever the program itself lies."""

import hashlib
import os
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

_SOLVERS = Path(__file__).parents[1]
_FOLDER_PATTERN = f"kernels-{'[0-9a-f]' * 16}"
_UNUSED_SECONDS = 30 * 24 * 60 * 60


@cache
def cache_folder() -> Path | None:
    """Return the folder for compiled kernels, or None if it cannot be written.

    numba only notices changes in a kernel's own file, so the folder's name is a hash of the source
    of all solvers. The hash includes numba's version, or two installations would overwrite each
    other's files.
    """
    import numba
    import platformdirs

    version = hashlib.sha256(numba.__version__.encode())
    for source in sorted(_SOLVERS.rglob("*.py")):
        version.update(source.read_bytes())
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("netflow-gui")
    folder = Path(base) / f"kernels-{version.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    # The folder's date tells other installed versions that it is in use.
    with suppress(OSError):
        os.utime(folder)
    _remove_unused_folders(folder)
    return folder if os.access(folder, os.W_OK) else None


def verify_checksums(kernel: Callable[..., Any]) -> None:
    """Remove the kernel's machine code if it has changed on disk, and record that of new files.

    numba does not check what it loads, and damaged machine code can crash the process.
    """
    for code in _files_of(kernel, ".nbc"):
        record = code.with_suffix(".sha256")
        with suppress(OSError):
            checksum = hashlib.sha256(code.read_bytes()).digest()
            if not record.exists():
                record.write_bytes(checksum)
            elif record.read_bytes() != checksum:
                code.unlink()
                record.unlink()


def remove_files(kernel: Callable[..., Any]) -> None:
    for path in _files_of(kernel):
        with suppress(OSError):
            path.unlink()


def _files_of(kernel: Callable[..., Any], suffix: str = "") -> list[Path]:
    folder = cache_folder()
    return list(folder.glob(f"*-{_file_tag(kernel)}.*{suffix}")) if folder else []


def _file_tag(kernel: Callable[..., Any]) -> str:
    """Return the part of a file name that identifies the kernel, kept short for Windows paths."""
    return hashlib.sha256(f"{kernel.__module__}.{kernel.__qualname__}".encode()).hexdigest()[:12]


def _remove_unused_folders(own: Path) -> None:
    """Remove the caches of other versions that nothing has used for a month."""
    for folder in own.parent.glob(_FOLDER_PATTERN):
        with suppress(OSError):
            # Version 0.1.0 does not date its folder, but loading a kernel sets its access time.
            uses = [folder.stat().st_mtime, *(path.stat().st_atime for path in folder.iterdir())]
            if folder != own and max(uses) < time.time() - _UNUSED_SECONDS:
                shutil.rmtree(folder)


class Locator:
    """Tells numba where to cache. Its own locators use a file's path, and miss a moved program."""

    def __init__(self, kernel: Callable[..., Any]):
        self._tag = _file_tag(kernel)

    @classmethod
    def from_function(cls, kernel: Callable[..., Any], _file: str) -> "Locator":
        return cls(kernel)

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return self._tag
