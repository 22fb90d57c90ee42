"""Reading the sheets of an OpenDocument spreadsheet.

Calamine gives an error cell as a blank, and does not tell what is hidden or merged in such a file.
"""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import MAX_COLUMNS, MAX_ROWS, GridSize, check_count
from netflow_gui.formats.tables.sheet import Sheet, UnstoredFormula, letter
from netflow_gui.formats.tables.spreadsheets.archive import Archive
from netflow_gui.formats.tables.spreadsheets.sheet_builder import build_sheet, number_cell

CONTENT = "content.xml"

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}


def read_sheets(archive: Archive, monitor: Monitor) -> list[Sheet]:
    size, hidden_styles = GridSize(), set[str | None]()
    visible, hidden = list[Sheet](), list[Sheet]()
    reader = _SheetReader("", size)
    for event, element in iterparse(io.BytesIO(archive.part(CONTENT)), ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                reader = _SheetReader(element.get(f"{_TABLE}name", ""), size)
        elif element.tag == f"{_TABLE}table-row":
            monitor(f"Reading {reader.title}")
            reader.add_row(element)
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            reader.add_column(element)
        elif element.tag == f"{_STYLE}style":
            if any(each.get(f"{_TABLE}display") == "false" for each in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            (visible if is_visible else hidden).append(reader.sheet(is_visible))
    return visible + hidden


class _SheetReader:
    """Equal rows and cells are stored once with a count, and blank ones often fill the sheet."""

    def __init__(self, title: str, size: GridSize):
        self.title, self._size = title, size
        self._rows: list[tuple[str, ...]] = []
        self._row_count = self._column_count = 0
        self._hidden_rows: list[int] = []
        self._hidden_columns: set[int] = set()
        self._merged_spans: list[str] = []

    def add_column(self, column: Element) -> None:
        start = self._column_count
        self._column_count += _count(column, "columns-repeated")
        if _is_hidden(column):
            self._hidden_columns.update(range(start, min(self._column_count, MAX_COLUMNS)))

    def add_row(self, row: Element) -> None:
        start, count = self._row_count, _count(row, "rows-repeated")
        self._row_count += count
        try:
            if not (cells := self._cells(row, start)):
                return
            check_count(self._row_count, MAX_ROWS, "rows")
            # Repeats cost the file nothing, so they do not count as values that earn more room.
            self._size.add(start - len(self._rows) + count * len(cells), len(row))
        except InputError as error:
            raise error.at(f"Sheet {quoted(self.title)}, row {start + 1}") from None
        self._rows += [()] * (start - len(self._rows)) + [cells] * count
        if _is_hidden(row):
            self._hidden_rows += range(start, self._row_count)

    def sheet(self, is_visible: bool) -> Sheet:
        return build_sheet(
            self.title,
            self._rows,
            self._size,
            is_visible=is_visible,
            hidden_rows=self._hidden_rows,
            hidden_columns=self._hidden_columns,
            merged_spans=self._merged_spans,
        )

    def _cells(self, row: Element, index: int) -> tuple[str, ...]:
        cells, column = list[str](), 0
        for cell in row:
            count = _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (text := _text(cell)):
                check_count(column + count, MAX_COLUMNS, "columns")
                cells += [""] * (column - len(cells)) + [text] * count
                across, down = _count(cell, "columns-spanned"), _count(cell, "rows-spanned")
                if across * down > 1:
                    last = f"{letter(column + across - 1)}{index + down}"
                    self._merged_spans.append(f"{letter(column)}{index + 1}:{last}")
            column += count
        return tuple(cells)


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _text(cell: Element) -> str:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    shown = "\n".join("".join(_pieces(each)) for each in cell.iterfind(f"{_TEXT}p")).strip()
    is_error = formula is not None and shown.startswith(("#", "Err:")) and shown.strip("#")
    if is_error:
        return shown if shown.startswith("#") else "#VALUE!"
    if kind in ("float", "percentage", "currency"):
        is_padded = shown.startswith("0") and shown.isdigit()
        return number_cell(
            float(cell.attrib[f"{_OFFICE}value"]), "0" * len(shown) if is_padded else ""
        )
    if kind == "boolean":
        return str(cell.get(f"{_OFFICE}boolean-value") == "true")
    if kind == "date":
        day, _, time = cell.attrib[f"{_OFFICE}date-value"].partition("T")
        return f"{day} {time or '00:00:00'}"
    if formula is not None and kind is None and not len(cell):
        return UnstoredFormula(formula[formula.find("=") :])
    return shown or cell.get(f"{_OFFICE}string-value", "").strip()


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _SPACES:
            yield _SPACES[child.tag] * min(int(child.get(f"{_TEXT}c", 1)), 100)
        else:
            yield from _pieces(child)
        yield child.tail or ""
