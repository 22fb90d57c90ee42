"""Writing a file so that it is either all new or all old."""

import errno
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_DRAFT_PATTERN = f".netflow-{'[0-9a-f]' * 12}.tmp"
_ABANDONED_SECONDS = 600


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the file and then rename. A link keeps pointing at it, and its mode is kept."""
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only", str(path))
    draft = target.with_name(f".netflow-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            # Some file systems have no locks, and saving must work there too.
            with suppress(OSError):
                _lock(file)
            _remove_abandoned_drafts(draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def is_same_file(path: Path, others: Iterable[Path]) -> bool:
    """Whether writing to a path would replace one of the others, perhaps by way of a link."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def _remove_abandoned_drafts(new_draft: Path) -> None:
    """Remove what killed saves have left in the folder: drafts that are old and not locked.

    Age covers a save on another computer, whose lock may not be seen here. It is measured against
    the new draft, because a file server has its own clock.
    """
    with suppress(OSError):
        cutoff = new_draft.stat().st_mtime - _ABANDONED_SECONDS
        for draft in new_draft.parent.glob(_DRAFT_PATTERN):
            with suppress(OSError):
                status = draft.lstat()
                if stat.S_ISREG(status.st_mode) and status.st_mtime < cutoff:
                    with draft.open("r+b") as file:
                        _lock(file)
                    draft.unlink()


def _lock(file: BinaryIO) -> None:
    """Lock until the file is closed, or raise OSError. Windows never removes an open file."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
