"""The parts of an .xlsx or .xlsm file: its sheets, defined names, tables and number formats."""

import io
import posixpath
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineWorkbook

from netflow_gui.base.errors import InputError
from netflow_gui.formats.tables.spreadsheets.archive import Archive
from netflow_gui.formats.tables.spreadsheets.xlsx_cells import check_extent, in_usual_form

TRUE = ("1", "true")


class SheetEntry(NamedTuple):
    title: str
    part: str
    is_visible: bool


class DefinedName(NamedTuple):
    name: str
    sheet: str | None
    """The sheet that it belongs to, or None if it holds in the whole workbook."""
    formula: str


class TableEntry(NamedTuple):
    """A range that was formatted as a table, so that formulas can name its columns."""

    name: str
    sheet: str
    span: str
    columns: list[str]
    header_rows: int
    total_rows: int


class XlsxPackage:
    def __init__(self, archive: Archive):
        self.archive = archive
        self.workbook_part = next(self._related("", "officeDocument"), "xl/workbook.xml")
        if self.workbook_part.endswith(".bin"):
            raise InputError("This is a binary .xlsb workbook. Save it as .xlsx.")
        self._workbook = self._xml(self.workbook_part)
        self._sheet_xml: dict[str, bytes] = {}

    @cached_property
    def sheets(self) -> dict[str, SheetEntry]:
        """The worksheets by their titles. Sheets that hold only a chart are left out."""
        parts = self._relations(self.workbook_part, "worksheet")
        sheets = {}
        for element in self._workbook.iterfind("{*}sheets/{*}sheet"):
            key = next(value for name, value in element.items() if name.endswith("}id"))
            if key in parts:
                title, state = element.attrib["name"], element.get("state", "visible")
                sheets[title] = SheetEntry(title, parts[key], state == "visible")
        return sheets

    def defined_names(self) -> Iterator[DefinedName]:
        titles = [each.get("name") for each in self._workbook.iterfind("{*}sheets/{*}sheet")]
        owners = {str(index): title for index, title in enumerate(titles)}
        for element in self._workbook.iterfind("{*}definedNames/{*}definedName"):
            sheet = owners.get(element.get("localSheetId", ""))
            yield DefinedName(element.get("name", ""), sheet, element.text or "")

    def tables(self) -> Iterator[TableEntry]:
        for sheet in self.sheets.values():
            for table in map(self._xml, self._related(sheet.part, "table")):
                columns = table.iterfind("{*}tableColumns/{*}tableColumn")
                yield TableEntry(
                    table.get("displayName", ""),
                    sheet.title,
                    table.attrib["ref"],
                    [column.get("name", "") for column in columns],
                    int(table.get("headerRowCount", 1)),
                    int(table.get("totalsRowCount", 0)),
                )

    @cached_property
    def is_uncalculated(self) -> bool:
        """Whether its writer calculates no formulas, and so may have stored 0 for each."""
        settings = self._workbook.find("{*}calcPr")
        return settings is not None and settings.get("fullCalcOnLoad") in TRUE

    @cached_property
    def number_formats(self) -> list[str]:
        """The number format of each style, or "" for one that cannot pad a number with zeros."""
        formats = []
        for styles in map(self._xml, self._related(self.workbook_part, "styles")):
            codes = {"1": "0", "2": "0.00"}
            for each in styles.iterfind("{*}numFmts/{*}numFmt"):
                codes[each.get("numFmtId", "")] = each.get("formatCode", "")
            for each in styles.iterfind("{*}cellXfs/{*}xf"):
                formats.append(codes.get(each.get("numFmtId", ""), ""))
        return formats

    def sheet_xml(self, title: str) -> bytes:
        if title not in self._sheet_xml:
            self._sheet_xml[title] = in_usual_form(self.archive.part(self.sheets[title].part))
        return self._sheet_xml[title]

    def values(self, title: str) -> list[list[Any]]:
        """The sheet's values from A1 on, as calamine gives them. A blank or an error is ""."""
        check_extent(self.sheet_xml(title), title)
        return self._calamine.get_sheet_by_name(title).to_python(skip_empty_area=False)

    @cached_property
    def _calamine(self) -> CalamineWorkbook:
        # Calamine believes no size that the archive states, so each part is checked here first.
        for name in self.archive.names:
            if name.endswith((".xml", ".rels")):
                self.archive.part(name)
        return CalamineWorkbook.from_filelike(io.BytesIO(self.archive.data))

    def _xml(self, part: str) -> Element:
        return fromstring(self.archive.part(part))

    def _related(self, part: str, kind: str) -> Iterator[str]:
        return iter(self._relations(part, kind).values())

    def _relations(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that a part refers to, by their ids."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self.archive.names:
            return {}
        return {
            each.attrib["Id"]: posixpath.normpath(
                posixpath.join(folder, each.attrib["Target"])
            ).lstrip("/")
            for each in self._xml(listing)
            if each.get("Type", "").endswith(f"/{kind}")
        }
