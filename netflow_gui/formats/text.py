"""From a file's bytes to its text."""

import codecs
import re
from pathlib import Path

from netflow_gui.model.errors import InputError

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNDECODED = re.compile("[\udc80-\udcff]")


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes())
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}.") from None


def decode(data: bytes) -> str:
    """Text with plain line ends. A byte that is not UTF-8 is kept for `require_unicode`."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding, errors="surrogateescape")
    except UnicodeDecodeError as error:
        raise InputError(f"The text is damaged at byte {error.start}.") from None
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


def require_unicode(text: str) -> None:
    """Refuse text in a code page, which could only be guessed."""
    if not text.isascii() and (match := _UNDECODED.search(text)):
        line = line_at(text, match.start())
        raise InputError(f"Line {line} is not UTF-8 text. Save the file as UTF-8.")


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero beside each of the first ASCII letters.
    if data[1:2] == data[3:4] == b"\0" and data[:1] != b"\0":
        return "utf-16-le"
    if data[0:1] == data[2:3] == b"\0" and data[1:2] != b"\0":
        return "utf-16-be"
    return "utf-8-sig"
