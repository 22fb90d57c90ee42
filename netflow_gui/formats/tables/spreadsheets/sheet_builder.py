"""What the readers of all workbooks share: values as the text of cells, and what to tell."""

import re
from collections.abc import Iterable, Sequence

from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common.limits import GridSize
from netflow_gui.formats.tables.sheet import (
    SPREADSHEET_DIGITS,
    NumberCell,
    PaddedNumber,
    Sheet,
    letter,
)
from netflow_gui.formats.tables.spreadsheets.merged_cells import unmerged

PADDED_FORMAT = re.compile(r"(0+)(?:\.(0+))?")
"""The number formats that may show more zeros than the number has, as in 007 or 1.10."""


def number_cell(value: float, number_format: str = "") -> NumberCell:
    """
    >>> number_cell(0.1 + 0.2), number_cell(7.0, "000").shown
    ('0.3', '007')
    """
    text = f"{value:.{SPREADSHEET_DIGITS}g}"
    if not number_format or not (padded := PADDED_FORMAT.fullmatch(number_format)):
        return NumberCell(text)
    number = PaddedNumber(text)
    number.shown = f"{value:0{len(padded[0])}.{len(padded[2] or '')}f}"
    return number


def trimmed(cells: Sequence[str]) -> tuple[str, ...]:
    """The row without the blanks at its end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return tuple(cells[:end])


def build_sheet(
    title: str,
    rows: list[tuple[str, ...]],
    size: GridSize,
    *,
    is_visible: bool,
    hidden_rows: Iterable[int],
    hidden_columns: set[int],
    merged_spans: Sequence[str],
) -> Sheet:
    """Make a sheet of trimmed rows. Rows and columns count from 0."""
    while rows and not rows[-1]:
        rows.pop()
    name, notes = f"Sheet {quoted(title)}", list[str]()
    sheet = Sheet(rows, name, title=title, notes=notes, is_hidden=not is_visible)
    if not is_visible:
        notes.append(f"{name} is hidden in the workbook.")
    if hidden_columns:
        hidden_columns = hidden_columns & sheet.filled_columns(range(len(rows)))
    hidden = {
        "row": [str(row + 1) for row in hidden_rows if 0 <= row < len(rows) and rows[row]],
        "column": [letter(column) for column in sorted(hidden_columns)],
    }
    for noun, places in hidden.items():
        if len(places) == 1:
            notes.append(f"{name}: {noun} {places[0]} is hidden, but read like the others.")
        elif places:
            notes.append(
                f"{name}: {noun}s {join_names(places)} are hidden, but read like the others."
            )
    return unmerged(sheet, merged_spans, size)
