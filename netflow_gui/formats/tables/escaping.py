"""Writing a name into a cell so that it reads back the same and is never run as a formula."""

import json
import re
from contextlib import suppress

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
ERROR_VALUES = frozenset(
    {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!"}
)
TOTAL_LABEL = re.compile(r"(grand )?totals?:?|sum|summe", re.IGNORECASE)
MAX_CELL_LENGTH = 32_767
"""Spreadsheets cut longer text short."""

_FORMULA_OR_DATE = re.compile(r"['=+@\-]|[0-9]+/[0-9]+$")


def escape_formula(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking text for a formula or a date."""
    return f"'{text}" if _FORMULA_OR_DATE.match(text.lstrip()) else text


def escape_name(name: str, in_workbook: bool, is_ambiguous: bool = False) -> str:
    """Return the cell for a name. `is_ambiguous` says that its row looks like a header or a total.

    A workbook marks its cells as text, so it needs no apostrophe against formulas.

    >>> print(escape_name("=A1", False), escape_name("=A1", True), escape_name("Hull ", True))
    '=A1 =A1 '"Hull "
    """
    if _needs_quoting(name):
        literal = json.dumps(name, ensure_ascii=False)
        cell = "'" + NOT_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", literal)
    elif is_ambiguous or name in ERROR_VALUES or unescape(name) != name:
        cell = f"'{name}"
    else:
        cell = name if in_workbook else escape_formula(name)
    if len(cell) > MAX_CELL_LENGTH:
        raise InputError(
            f"The name {quoted(name)} is longer than the {MAX_CELL_LENGTH:,} characters that a "
            "cell can hold. Shorten it, or save the network as .netflow."
        )
    return cell


def unescape(cell: str) -> str:
    """Undo `escape_name`. Any other leading apostrophe belongs to the name.

    >>> print(unescape("'=A1"), unescape("'s-Hertogenbosch"))
    =A1 's-Hertogenbosch
    """
    if not cell.startswith("'"):
        return str(cell)
    rest = cell[1:]
    if rest.startswith('"'):
        with suppress(ValueError):
            if (name := str(json.loads(rest))).strip() and _needs_quoting(name):
                return name
    is_reserved = rest == "from" or rest in ERROR_VALUES or TOTAL_LABEL.fullmatch(rest)
    return rest if is_reserved or _FORMULA_OR_DATE.match(rest) else str(cell)


def _needs_quoting(name: str) -> bool:
    """Reading trims cells and unifies line ends, and XML cannot hold control characters."""
    return name != name.strip() or "\r" in name or bool(NOT_XML.search(name))
