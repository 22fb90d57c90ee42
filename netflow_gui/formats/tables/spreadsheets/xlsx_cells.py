"""Finding in a worksheet's XML what calamine does not tell: formulas, errors and what is hidden.

An XML parser would take several times as long as calamine takes for all the values. So the XML is
brought into one spelling, if it needs that, and then searched for the few cells that matter.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from defusedxml.ElementTree import fromstring

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.common.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    check_count,
    check_grid,
    is_too_sparse,
)
from netflow_gui.formats.tables.sheet import letter

CELL = re.compile(
    rb'<c r="([A-Z]{1,3})([0-9]{1,9})"([^<>]*?)(?:/>|>\s*'
    rb"(?:<f\b([^<>]*?)(?:/>|>([^<]*)</f>)\s*)?(?:<v(?: [^<>/]*)?>([^<]*)</v>)?"
    rb"(?:[^<]|<(?!/?c[ >]))*+</c>)"
)
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"[^<>]*+(?<!/)>(?!\s*</c>)')
_FAR_CELL = re.compile(rb'<c r="(?=[A-Z][A-Z]|[A-Z][0-9]{7})([A-Z]+)([0-9]+)"[^<>]*+(?<!/)>')
_ROW = re.compile(rb'<row r="([0-9]+)"')
_UNUSUAL = re.compile(rb'<c(?:>|\s(?!r="[A-Z]))')
_ATTRIBUTE = re.compile(rb'(\w+)="([^"]*)"')
_HIDDEN = re.compile(rb'hidden="(?:1|true)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')


class XmlCell(NamedTuple):
    """A cell as the XML spells it. Rows and columns count from 0."""

    row: int
    column: int
    attributes: dict[str, str]
    value: str
    formula: str | None
    formula_attributes: dict[str, str]

    @property
    def type(self) -> str:
        return self.attributes.get("t", "n")


class Formula(NamedTuple):
    text: str
    """Without the leading "="."""
    array_span: str | None = None
    """For an array formula, the cells that it fills."""


def cell_of(match: re.Match[bytes]) -> XmlCell:
    letters, number, attributes, formula_attributes, formula, value = match.groups()
    return XmlCell(
        int(number) - 1,
        column_index(letters),
        _attributes(attributes),
        (value or b"").decode().strip(),
        None if formula_attributes is None else html.unescape((formula or b"").decode()),
        _attributes(formula_attributes) if formula_attributes else {},
    )


def cells_with(xml: bytes, marker: bytes) -> Iterator[XmlCell]:
    """The cells in whose XML the regular expression `marker` matches."""
    searched = 0
    for found in re.finditer(marker, xml):
        start = xml.rfind(b'<c r="', searched, found.start())
        searched = found.start()
        if start >= 0 and (match := CELL.match(xml, start)) and match.end() > found.start():
            yield cell_of(match)


def formulas(xml: bytes) -> dict[tuple[int, int], Formula]:
    """Each formula by its row and column. One that was filled across is spelt for each cell."""
    from openpyxl.formula.translate import Translator  # It takes long to import.

    found, shared = {}, dict[str, Translator]()
    for cell in cells_with(xml, rb"<f[ >/]"):
        text, kind = cell.formula, cell.formula_attributes.get("t")
        if kind == "shared":
            address, key = f"{letter(cell.column)}{cell.row + 1}", cell.formula_attributes["si"]
            if text:
                shared[key] = Translator(f"={text}", address)
            else:
                text = shared[key].translate_formula(address)[1:]
        if text:
            span = cell.formula_attributes.get("ref") if kind == "array" else None
            found[cell.row, cell.column] = Formula(text, span)
    return found


def hidden_rows_and_columns(xml: bytes) -> tuple[list[int], set[int]]:
    rows, columns, searched = [], set[int](), 0
    for found in _HIDDEN.finditer(xml):
        start, searched = xml.rfind(b"<", searched, found.start()), found.start()
        tag = xml[start : xml.find(b">", start)] if start >= 0 else b""
        attributes = _attributes(tag)
        if tag.startswith(b"<row ") and "r" in attributes:
            rows.append(int(attributes["r"]) - 1)
        elif tag.startswith(b"<col "):
            last = int(attributes.get("max", attributes["min"]))
            columns.update(range(max(int(attributes["min"]) - 1, 0), min(last, MAX_COLUMNS)))
    return rows, columns


def merged_spans(xml: bytes) -> list[str]:
    return [span.decode() for span in _MERGED.findall(xml, max(xml.rfind(b"</sheetData>"), 0))]


def check_extent(xml: bytes, title: str) -> None:
    """Refuse a sheet whose values lie far apart, since calamine stores every cell between them."""
    far = _FAR_CELL.findall(xml)
    width = max([25, *map(column_index, {letters for letters, _ in far})]) + 1
    height = max(map(int, [b"0", *_ROW.findall(xml), *(number for _, number in far)]))
    filled = xml.count(b"</c>")
    is_small = width <= MAX_COLUMNS and height <= MAX_ROWS and width * height <= MAX_CELLS
    if is_small and not is_too_sparse(width * height, filled):
        return
    width = height = 0
    for match in _FILLED_CELL.finditer(xml):
        column, row = column_index(match[1]), int(match[2])
        if column < width and row <= height:
            continue
        width, height = max(width, column + 1), max(height, row)
        try:
            check_count(height, MAX_ROWS, "rows")
            check_count(width, MAX_COLUMNS, "columns")
            check_grid(width * height, filled)
        except InputError as error:
            raise error.at(f"Sheet {quoted(title)}, row {row}, column {letter(column)}") from None


def in_usual_form(xml: bytes) -> bytes:
    """The XML as Excel spells it: no prefixes, double quotes, and each cell's address first."""
    if b"<sheetData" in xml and not _UNUSUAL.search(xml):
        return xml
    root = fromstring(xml)
    namespace = root.tag[: root.tag.find("}") + 1]
    for element in root.iter():
        element.tag = element.tag.removeprefix(namespace)
    root.set("xmlns", namespace[1:-1])
    number = 0
    for row in root.iterfind("sheetData/row"):
        number, column = int(row.get("r", number + 1)), -1
        row.attrib = {"r": str(number)} | row.attrib
        for cell in row.iterfind("c"):
            address = cell.attrib.pop("r", f"{letter(column + 1)}{number}").upper()
            column = column_index(address.rstrip("0123456789").encode())
            cell.attrib = {"r": address} | cell.attrib
    return ElementTree.tostring(root, encoding="utf-8")


def _attributes(text: bytes) -> dict[str, str]:
    return {name.decode(): value.decode() for name, value in _ATTRIBUTE.findall(text)}


def column_index(letters: bytes) -> int:
    column = 0
    for each in letters:
        column = 26 * column + each - ord("A") + 1
    return column - 1
