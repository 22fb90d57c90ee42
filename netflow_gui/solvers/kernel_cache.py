"""Where compiled kernels are kept: in the user's cache, wherever the program itself lies."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any


@cache
def cache_folder() -> Path | None:
    """None if it cannot be written.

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
        return None
    return folder if os.access(folder, os.W_OK) else None


class Locator:
    """For numba, whose own locators go by a file's path and date, and so miss a moved program."""

    def __init__(self, kernel: Callable[..., Any]):
        self._module = kernel.__module__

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
        return self._module
