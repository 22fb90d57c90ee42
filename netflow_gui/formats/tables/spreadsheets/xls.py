"""Reading the sheets of an .xls workbook, the format of Excel until 2003.

It takes xlrd, because calamine gives an error cell as a blank and does not tell what is hidden.
"""

import io
from typing import Any

import xlrd

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import GridSize
from netflow_gui.formats.tables.sheet import Sheet, letter
from netflow_gui.formats.tables.spreadsheets.sheet_builder import build_sheet, number_cell, trimmed

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def read_sheets(data: bytes, monitor: Monitor) -> list[Sheet]:
    if _ENCRYPTED_XLSX in data:
        raise InputError("The workbook has a password. Save a copy without one.")
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    size, sheets = GridSize(), []
    for index, title in enumerate(book.sheet_names()):
        monitor(f"Reading {title}")
        page = book.sheet_by_index(index)
        rows = [trimmed([_text(book, cell) for cell in row]) for row in page.get_rows()]
        size.add(sum(map(len, rows)), sum(len(row) - row.count("") for row in rows))
        sheet = build_sheet(
            title,
            rows,
            size,
            is_visible=not page.visibility,
            hidden_rows=sorted(row for row, info in page.rowinfo_map.items() if info.hidden),
            hidden_columns={column for column, info in page.colinfo_map.items() if info.hidden},
            merged_spans=[
                f"{letter(left)}{top + 1}:{letter(right - 1)}{bottom}"
                for top, bottom, left, right in page.merged_cells
            ],
        )
        sheets.append((bool(page.visibility), sheet))
        book.unload_sheet(index)
    return [sheet for _, sheet in sorted(sheets, key=lambda pair: pair[0])]


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key]
        return number_cell(cell.value, number_format.format_str or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    return cell.value.strip()
