"""Reading and writing xlsx workbooks. Text stays text, also if it looks like a formula."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import repeat, zip_longest
from typing import Any

from netflow_gui.formats.limits import MOST_CELLS, MOST_COLUMNS, MOST_UNPACKED_BYTES, check_count
from netflow_gui.formats.tables.merged import unmerged
from netflow_gui.formats.tables.sheet import Plain, Sheet, Unstored
from netflow_gui.model.errors import InputError
from netflow_gui.model.numbers import Number, format_number, is_decimal
from netflow_gui.model.progress import Cancelled, Monitor
from netflow_gui.model.words import quoted

MOST_ROWS = 1_048_576
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_DIGITS = 15
_TIGHTEST_PACKING, _HARMLESS_BYTES = 100, 20_000_000
_PADDED = re.compile(r"(0+)(?:\.(0+))?")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGE = re.compile(rb"mergeCell ref=\"([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})\"")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=\"(1|true)\"")


class Shown(Plain):
    """A number that the sheet shows with more zeros, as in 007 or 1.10."""

    shown: str


def recognises(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(data: bytes, monitor: Monitor) -> list[Sheet]:
    import openpyxl  # It takes long to import.

    if not data.startswith(b"PK"):
        raise InputError(
            "This is an old .xls workbook, or one with a password. Save it as plain .xlsx."
        )
    try:
        has_formulas, distrusts_zeros, merges = _inspected(data, monitor)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=only, keep_links=False
                )
                if only or has_formulas
                else None
                for only in (True, False)
            )
            assert values is not None
            sheets = []
            # The first sheet that fits is read, and that should be one that the user sees.
            for page in sorted(values.worksheets, key=lambda page: page.sheet_state != "visible"):
                twin = formulas[page.title] if formulas else None
                sheet = _sheet(page, twin, distrusts_zeros, monitor)
                # A read-only page does not tell of its merged cells.
                sheets.append(unmerged(sheet, merges.get(getattr(page, "_worksheet_path", ""), [])))
            return sheets
    except (InputError, Cancelled):
        raise
    except Exception as error:
        # A damaged workbook surfaces as whatever the zip, XML or style code happens to raise.
        raise InputError(
            f"This is no xlsx workbook, or it is damaged ({str(error)[:80]})."
        ) from None


def _inspected(data: bytes, monitor: Monitor) -> tuple[bool, bool, dict[str, list[str]]]:
    """Whether it has formulas, whether its writer calculates none, and each part's merged cells."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(each.file_size for each in archive.infolist())
        most = min(MOST_UNPACKED_BYTES, max(_TIGHTEST_PACKING * len(data), _HARMLESS_BYTES))
        if size > most:
            raise InputError(
                f"The workbook unpacks to {size:,} bytes, over the limit of {most:,} for its size."
            )
        has_formulas, is_fresh, merges = False, False, {}
        for each in archive.infolist():
            monitor("Unpacking")
            with archive.open(each) as file:
                content = (
                    file.read(each.file_size) if each.filename.endswith((".xml", ".rels")) else b""
                )
            if b"<!ENTITY" in content:
                raise InputError("The workbook declares XML entities, which are refused.")
            has_formulas |= "worksheets" in each.filename and bool(_FORMULA.search(content))
            is_fresh |= bool(_NEVER_CALCULATED.search(content[:100_000]))
            merges[each.filename] = [span.decode() for span in _MERGE.findall(content)]
    return has_formulas, is_fresh, merges


def _sheet(page: Any, twin: Any, distrusts_zeros: bool, monitor: Monitor) -> Sheet:
    for each in filter(None, (page, twin)):
        each.reset_dimensions()
    rows, count = list[tuple[str, ...]](), 0
    formulas = twin.iter_rows() if twin else repeat(())
    for cells, typed in zip(page.iter_rows(), formulas, strict=False):
        if len(rows) % 2_000 == 0:
            monitor(f"Reading row {len(rows) + 1:,} of {page.title}")
        count += len(cells)
        check_count(len(rows) + 1, MOST_ROWS, "rows")
        check_count(len(cells), MOST_COLUMNS, "columns")
        check_count(count, MOST_CELLS, "cells")
        rows.append(
            tuple(_text(cell, own, distrusts_zeros) for cell, own in zip_longest(cells, typed))
        )
    name = f"Sheet {quoted(page.title)}"
    notes = [f"{name} is hidden in the workbook."] * (page.sheet_state != "visible")
    return Sheet(rows, name, title=page.title, notes=notes)


def _text(cell: Any, typed: Any, distrusts_zeros: bool) -> str:
    value = cell.value
    if typed is not None and typed.data_type == "f":
        is_missing = value is None and cell.data_type not in ("s", "str")
        if is_missing or (distrusts_zeros and value == 0):
            return Unstored(typed.value if isinstance(typed.value, str) else "=…")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    text = str(value) if isinstance(value, int) else f"{value:.{_DIGITS}g}"
    if padded := _PADDED.fullmatch(cell.number_format or ""):
        number = Shown(text)
        number.shown = f"{value:0{len(padded[0])}.{len(padded[2] or '')}f}"
        return number
    return Plain(text)


def fits(number: Number) -> bool:
    """Whether a spreadsheet's number can hold it exactly."""
    return is_decimal(number) and Fraction(f"{float(number):.{_DIGITS}g}") == number


def write_sheets(sheets: Mapping[str, Iterable[Sequence[str | Number]]]) -> bytes:
    """A number that a cell cannot hold exactly is written as text."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    tables = {title: list(rows) for title, rows in sheets.items()}
    for rows in tables.values():
        check_count(len(rows), MOST_ROWS, "rows")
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
