"""Reading .xlsx, .xls and .ods workbooks, and writing .xlsx. Text is never taken for a formula."""

import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from netflow_gui.base.numbers import Number, format_number, is_decimal
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import MAX_ROWS, check_count
from netflow_gui.formats.tables.escaping import NOT_XML
from netflow_gui.formats.tables.sheet import SPREADSHEET_DIGITS, Sheet
from netflow_gui.formats.tables.spreadsheets import ods, xlsx
from netflow_gui.formats.tables.spreadsheets.archive import Archive, reporting_damage
from netflow_gui.formats.tables.spreadsheets.xlsx_package import XlsxPackage

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
"""A workbook spells a control character as _x000D_, so such text needs its underscore spelt."""


def recognises(data: bytes) -> bool:
    return data.startswith((_ZIP, _XLS))


def read_sheets(data: bytes, monitor: Monitor) -> list[Sheet]:
    """The stored values of every sheet, the visible sheets first."""
    with reporting_damage():
        if data.startswith(_XLS):
            from netflow_gui.formats.tables.spreadsheets import xls  # xlrd is slow to import.

            return xls.read_sheets(data, monitor)
        if package := open_xlsx(data):
            return xlsx.read_sheets(package, monitor)
        return ods.read_sheets(Archive(data), monitor)


def open_xlsx(data: bytes) -> XlsxPackage | None:
    """Return None unless the data is an .xlsx or .xlsm workbook."""
    if not data.startswith(_ZIP):
        return None
    with reporting_damage():
        archive = Archive(data)
        return None if ods.CONTENT in archive.names else XlsxPackage(archive)


def fits(number: Number) -> bool:
    """Whether a spreadsheet's number can hold it exactly."""
    return is_decimal(number) and Fraction(f"{float(number):.{SPREADSHEET_DIGITS}g}") == number


def write_sheets(sheets: Mapping[str, Iterable[Sequence[str | Number]]]) -> bytes:
    """Plain rows, a sheet for each title."""
    tables = {title: list(rows) for title, rows in sheets.items()}
    for rows in tables.values():
        check_count(len(rows), MAX_ROWS, "rows")

    def fill(rows: Iterable[Sequence[str | Number]], page: Any) -> None:
        for column in "ABCDEFGHIJ":
            page.column_dimensions[column].width = 18
        for row in rows:
            page.append([_cell_or_number(page, value) for value in row])

    return write_book({title: partial(fill, rows) for title, rows in tables.items()})


def write_book(sheets: Mapping[str, Callable[[Any], None]]) -> bytes:
    """For each title, a function that fills that write-only worksheet."""
    import openpyxl

    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    try:
        for title, fill in sheets.items():
            fill(book.create_sheet(title))
        book.save(file)
    except OSError:
        # Pages go through temporary files, and one that is left open complains when it is dropped.
        for page in book.worksheets:
            with suppress(Exception):
                page.close()
        raise
    return file.getvalue()


def new_cell(page: Any, value: str | Number, number_format: str = "General") -> Any:
    """Text stays text, whatever it looks like. So does a number that a cell cannot hold exactly."""
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str) and fits(value):
        cell = WriteOnlyCell(page, _cell_or_number(page, value))
        cell.number_format = number_format
        return cell
    text = value if isinstance(value, str) else format_number(value)
    text = _LIKE_AN_ESCAPE.sub("_x005F_", NOT_XML.sub("\ufffd", text))
    cell = WriteOnlyCell(page, text or None)
    if text:
        cell.data_type, cell.number_format = "s", "@"
    return cell


def _cell_or_number(page: Any, value: str | Number) -> Any:
    """A bare number is written faster than a cell."""
    if isinstance(value, str) or not fits(value):
        return new_cell(page, value)
    return value if isinstance(value, int) else float(value)
