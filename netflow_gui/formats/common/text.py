"""From a file's bytes to its text."""

import codecs
import re

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.common.code_pages import CODE_PAGES, likely_code_page
from netflow_gui.formats.common.import_options import AmbiguousInput

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.:-]+)")
_FOREIGN_WORD = re.compile(r"[^\s,;\"'<>]{0,20}[^\x00-\x7f][^\s,;\"'<>]{0,20}")


def decode(data: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """Text with plain line ends, and a warning if its code page is a guess."""
    notes: tuple[str, ...] = ()
    known = encoding or _marked(data)
    try:
        text = _decoded(data, known or "utf-8")
    except AmbiguousInput:
        if known or _is_damaged_utf8(data):
            raise
        text = _decoded(data, page := likely_code_page(data))
        first = re.search(r"[^\x00-\x7f]", text)
        word = _FOREIGN_WORD.search(text, max(first.start() - 20, 0) if first else 0)
        notes = (
            f"The text is not UTF-8. It is read as {CODE_PAGES[page]} ({page}), which gives "
            f"{quoted(word[0] if word else '')}. If that is wrong, choose the encoding.",
        )
    if "\r" in text:
        text = (
            re.sub("\r*\n|\r", "\n", text)
            if "\r\r\n" in text[:9999]
            else text.replace("\r\n", "\n").replace("\r", "\n")
        )
    return text.lstrip("\ufeff").rstrip("\x1a"), notes


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        question = f"Line {line} is not text in the encoding {encoding}."
        raise AmbiguousInput(question, "encoding", "--encoding NAME") from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(encoding)} is no encoding. Write utf-8 or cp1252, say."
        ) from None


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero beside each of the first ASCII letters.
    if data[1:2] == data[3:4] == b"\0" and data[:1] != b"\0":
        return "utf-16-le"
    if data[0:1] == data[2:3] == b"\0" and data[1:2] != b"\0":
        return "utf-16-be"
    declared = _DECLARED.match(data[:200])
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


def _is_damaged_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) > 3 * text.count("\ufffd")
