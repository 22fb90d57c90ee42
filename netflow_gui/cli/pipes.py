"""Recognising that the reader of the output has gone, as in `netflow solve FILE | head`."""

import errno
import sys


def is_closed_pipe(error: Exception) -> bool:
    """Windows reports a closed pipe as EINVAL. So it does a bad path, but that names the file."""
    if isinstance(error, BrokenPipeError):
        return True
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return is_invalid and sys.platform == "win32"
