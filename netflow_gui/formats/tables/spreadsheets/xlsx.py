"""Reading the sheets of an .xlsx or .xlsm workbook."""

import datetime
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import GridSize
from netflow_gui.formats.tables.sheet import NumberCell, Sheet, UnstoredFormula
from netflow_gui.formats.tables.spreadsheets import xlsx_cells
from netflow_gui.formats.tables.spreadsheets.sheet_builder import (
    PADDED_FORMAT,
    build_sheet,
    number_cell,
    trimmed,
)
from netflow_gui.formats.tables.spreadsheets.xlsx_cells import XmlCell, cells_with
from netflow_gui.formats.tables.spreadsheets.xlsx_package import XlsxPackage

_ROWS_PER_REPORT = 20_000
_BEYOND_FLOATS = rb"<v>-?(?:[0-9]{16,}|[0-9.]++[eE][-+]?[0-9]{3,})</v>"
_FORMULA_WITHOUT_VALUE = rb"<f\b[^<>]*+(?:(?<=/)>|>[^<]*+</f>)(?!<v>(?!%s</v>))"


class _Texts(dict[Any, str]):
    """The text of each of calamine's values, worked out once."""

    def __missing__(self, value: Any) -> str:
        if type(value) is str:
            text = value.strip()
        elif isinstance(value, int | float):
            text = number_cell(value)
        elif type(value) is datetime.date:
            text = f"{value} 00:00:00"
        else:
            text = str(value)
        self[value] = text
        return text


def read_sheets(package: XlsxPackage, monitor: Monitor) -> list[Sheet]:
    size = GridSize()
    # The first sheet that fits is read, and that should be one that the user sees.
    entries = sorted(package.sheets.values(), key=lambda entry: not entry.is_visible)
    return [_read_sheet(package, entry.title, size, monitor) for entry in entries]


def _read_sheet(package: XlsxPackage, title: str, size: GridSize, monitor: Monitor) -> Sheet:
    monitor(f"Reading {title}")
    xml, values = package.sheet_xml(title), package.values(title)
    try:
        size.add(sum(map(len, values)), xml.count(b"</c>"))
    except InputError as error:
        raise error.at(f"Sheet {quoted(title)}") from None
    text_of, rows = _Texts().__getitem__, list[tuple[str, ...]]()
    for start in range(0, len(values), _ROWS_PER_REPORT):
        monitor(f"Reading row {start + 1:,} of {title}")
        # All rows have one length, so they are converted as one stream and then cut apart again.
        texts = map(text_of, chain.from_iterable(values[start : start + _ROWS_PER_REPORT]))
        rows += zip(*[texts] * len(values[0]), strict=True)
    _overwrite(rows, _special_cells(package, xml))
    hidden_rows, hidden_columns = xlsx_cells.hidden_rows_and_columns(xml)
    return build_sheet(
        title,
        [row if row and row[-1] else trimmed(row) for row in rows],
        size,
        is_visible=package.sheets[title].is_visible,
        hidden_rows=hidden_rows,
        hidden_columns=hidden_columns,
        merged_spans=xlsx_cells.merged_spans(xml),
    )


def _special_cells(package: XlsxPackage, xml: bytes) -> Iterator[tuple[XmlCell, str]]:
    """The cells whose text does not follow from calamine's value. Later ones take precedence."""
    formats = {str(style): code for style, code in enumerate(package.number_formats)}
    if padded := [style for style, code in formats.items() if PADDED_FORMAT.fullmatch(code)]:
        for cell in cells_with(xml, f' s="(?:{"|".join(padded)})"'.encode()):
            if cell.type == "n" and cell.value:
                yield cell, number_cell(float(cell.value), formats[cell.attributes["s"]])
    for cell in cells_with(xml, rb' t="[eb]"'):
        if cell.value:
            yield cell, cell.value if cell.type == "e" else str(cell.value != "0")
    for cell in cells_with(xml, _BEYOND_FLOATS):
        if cell.type == "n":
            yield cell, NumberCell(cell.value)
    doubtful_value = r"(?:0|0\.0)?" if package.is_uncalculated else ""
    for cell in cells_with(xml, _FORMULA_WITHOUT_VALUE % doubtful_value.encode()):
        is_text = cell.type in ("s", "str", "inlineStr")
        if not is_text and re.fullmatch(doubtful_value, cell.value):
            yield cell, UnstoredFormula(f"={cell.formula or '…'}")


def _overwrite(rows: list[tuple[str, ...]], cells: Iterator[tuple[XmlCell, str]]) -> None:
    changed: dict[int, list[str]] = {}
    for cell, text in cells:
        rows += [()] * (cell.row + 1 - len(rows))
        if cell.row not in changed:
            changed[cell.row] = list(rows[cell.row])
        row = changed[cell.row]
        row += [""] * (cell.column + 1 - len(row))
        row[cell.column] = text
    for index, row in changed.items():
        rows[index] = tuple(row)
