"""Reading one worksheet of an xlsx workbook, at a cost that follows its filled cells."""

import re
from collections.abc import Iterator
from typing import Any

# The public interface pads every row to its last styled cell, and does not tell what is hidden.
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import MAX_COLUMNS, MAX_ROWS, GridSize, check_count
from netflow_gui.formats.tables.sheet import (
    SPREADSHEET_DIGITS,
    NumberCell,
    PaddedNumber,
    Sheet,
    UnstoredFormula,
    letter,
)

_PADDED = re.compile(r"(0+)(?:\.(0+))?")
_TRUE = ("1", "true")


class _Parser(WorkSheetParser):
    """Gives each cell as text."""

    def __init__(self, source: Any, page: Any, distrusts_zeros: bool):
        book = page.parent
        super().__init__(
            source,
            page._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        self._page, self._distrusts_zeros = page, distrusts_zeros

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        return cell["column"] - 1, self._text(cell, element)

    def _text(self, cell: Any, element: Any) -> str:
        value = cell["value"]
        if (formula := element.find(FORMULA_TAG)) is not None:
            is_missing = value is None and cell["data_type"] not in ("s", "str")
            if is_missing or (self._distrusts_zeros and value == 0):
                return UnstoredFormula(f"={formula.text or '…'}")
        if isinstance(value, bool) or not isinstance(value, int | float):
            return "" if value is None else str(value).strip()
        if not 0 < abs(value) < 1e300:
            # A float turns a number beyond its range into 0 or infinity, so the spelling counts.
            spelling = element.findtext(VALUE_TAG)
            if value or re.match(r"[^eE]*[1-9]", spelling):
                return NumberCell(spelling)
        text = str(value) if isinstance(value, int) else f"{value:.{SPREADSHEET_DIGITS}g}"
        if padded := _PADDED.fullmatch(ReadOnlyCell(self._page, **cell).number_format or ""):
            number = PaddedNumber(text)
            number.shown = f"{value:0{len(padded[0])}.{len(padded[2] or '')}f}"
            return number
        return NumberCell(text)


def read_worksheet(page: Any, distrusts_zeros: bool, size: GridSize, monitor: Monitor) -> Sheet:
    """Read a page of a workbook that openpyxl opened as read-only. `size` covers all its pages."""
    name = f"Sheet {quoted(page.title)}"
    rows, hidden_rows, filled_columns = list[tuple[str, ...]](), list[int](), set[int]()
    with page._get_source() as source:
        parser: Any = _Parser(source, page, distrusts_zeros)
        for index, (number, cells) in enumerate(parser.parse()):
            if index % 2_000 == 0:
                monitor(f"Reading row {number:,} of {page.title}")
            attributes = parser.row_dimensions.pop(str(number), {})
            if not (filled := {column: text for column, text in cells if text}):
                continue
            width, skipped = max(filled) + 1, number - 1 - len(rows)
            try:
                if skipped < 0:
                    raise InputError("the rows are out of order, so the workbook is damaged.")
                check_count(number, MAX_ROWS, "rows")
                check_count(width, MAX_COLUMNS, "columns")
                size.add(skipped + width, len(filled))
            except InputError as error:
                raise error.at(f"{name}, row {number}, column {letter(width - 1)}") from None
            row = [""] * width
            for column, text in filled.items():
                row[column] = text
            rows += [()] * skipped
            rows.append(tuple(row))
            filled_columns.update(filled)
            if attributes.get("hidden") in _TRUE:
                hidden_rows.append(number)
    hidden_columns = [letter(at) for at in sorted(filled_columns & {*_hidden_columns(parser)})]
    notes = [] if page.sheet_state == "visible" else [f"{name} is hidden in the workbook."]
    for noun, hidden in (("row", hidden_rows), ("column", hidden_columns)):
        if hidden:
            subject = (
                f"{noun} {hidden[0]} is"
                if len(hidden) == 1
                else f"{noun}s {join_names(hidden)} are"
            )
            notes.append(f"{name}: {subject} hidden, but read like the others.")
    return Sheet(rows, name, title=page.title, notes=notes)


def _hidden_columns(parser: Any) -> Iterator[int]:
    for span in parser.column_dimensions.values():
        if span.get("hidden") in _TRUE:
            last = int(span.get("max", span["min"]))
            yield from range(int(span["min"]) - 1, min(last, MAX_COLUMNS))
