"""Reading and writing xlsx workbooks. Text stays text, also if it looks like a formula."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, format_number, is_decimal
from netflow_gui.base.progress import Cancelled, Monitor
from netflow_gui.formats.common.limits import MAX_ROWS, MAX_UNPACKED_BYTES, GridSize, check_count
from netflow_gui.formats.tables.escaping import NOT_XML
from netflow_gui.formats.tables.spreadsheets.merged_cells import unmerged
from netflow_gui.formats.tables.sheet import SPREADSHEET_DIGITS, Sheet

_TIGHTEST_PACKING, _HARMLESS_BYTES = 100, 20_000_000
_MERGE = re.compile(rb"mergeCell ref=\"([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})\"")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=\"(1|true)\"")


def recognises(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(data: bytes, monitor: Monitor) -> list[Sheet]:
    import openpyxl  # It takes long to import.

    from netflow_gui.formats.tables.spreadsheets.xlsx import read_worksheet

    if not data.startswith(b"PK"):
        raise InputError(
            "This is an old .xls workbook, or one with a password. Save it as plain .xlsx."
        )
    try:
        distrusts_zeros, merges = _inspected(data, monitor)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            sheets, size = [], GridSize()
            # The first sheet that fits is read, and that should be one that the user sees.
            for page in sorted(book.worksheets, key=lambda page: page.sheet_state != "visible"):
                sheet = read_worksheet(page, distrusts_zeros, size, monitor)
                # A read-only page does not tell of its merged cells.
                spans = merges.get(getattr(page, "_worksheet_path", ""), [])
                sheets.append(unmerged(sheet, spans, size))
            return sheets
    except (InputError, Cancelled):
        raise
    except Exception as error:
        # A damaged workbook surfaces as whatever the zip, XML or style code happens to raise.
        raise InputError(
            f"This is no xlsx workbook, or it is damaged ({str(error)[:80]})."
        ) from None


def _inspected(data: bytes, monitor: Monitor) -> tuple[bool, dict[str, list[str]]]:
    """Return whether its writer calculates no formulas, and each part's merged cells."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(each.file_size for each in archive.infolist())
        most = min(MAX_UNPACKED_BYTES, max(_TIGHTEST_PACKING * len(data), _HARMLESS_BYTES))
        if size > most:
            raise InputError(
                f"The workbook unpacks to {size:,} bytes, over the limit of {most:,} for its size."
            )
        is_fresh, merges = False, {}
        for each in archive.infolist():
            monitor("Unpacking")
            with archive.open(each) as file:
                content = (
                    file.read(each.file_size) if each.filename.endswith((".xml", ".rels")) else b""
                )
            if b"<!ENTITY" in content:
                raise InputError("The workbook declares XML entities, which are refused.")
            is_fresh |= bool(_NEVER_CALCULATED.search(content[:100_000]))
            merges[each.filename] = [span.decode() for span in _MERGE.findall(content)]
    return is_fresh, merges


def fits(number: Number) -> bool:
    """Whether a spreadsheet's number can hold it exactly."""
    return is_decimal(number) and Fraction(f"{float(number):.{SPREADSHEET_DIGITS}g}") == number


def write_sheets(sheets: Mapping[str, Iterable[Sequence[str | Number]]]) -> bytes:
    """A number that a cell cannot hold exactly is written as text."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    tables = {title: list(rows) for title, rows in sheets.items()}
    for rows in tables.values():
        check_count(len(rows), MAX_ROWS, "rows")
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()

    def cell(page: Any, value: str | Number) -> Any:
        if not isinstance(value, str) and fits(value):
            return value if isinstance(value, int) else float(value)
        text = value if isinstance(value, str) else format_number(value)
        made = WriteOnlyCell(page, NOT_XML.sub("\ufffd", text) or None)
        if text:
            made.data_type, made.number_format = "s", "@"
        return made

    try:
        for title, rows in tables.items():
            page = book.create_sheet(title)
            for column in "ABCDEFGHIJ":
                page.column_dimensions[column].width = 18
            for row in rows:
                page.append([cell(page, value) for value in row])
        book.save(file)
    except OSError:
        # Pages go through temporary files, and one that is left open complains when it is dropped.
        for page in book.worksheets:
            with suppress(Exception):
                page.close()
        raise
    return file.getvalue()
