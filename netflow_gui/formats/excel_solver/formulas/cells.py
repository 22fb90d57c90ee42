"""The stored values, formulas and names of a workbook. A sheet is read when it is first needed."""

import re
from functools import cached_property
from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import parse_finite
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import GridSize
from netflow_gui.formats.excel_solver.formulas.values import Area, Cell, FormulaError, Scalar
from netflow_gui.formats.tables.spreadsheets import xlsx_cells
from netflow_gui.formats.tables.spreadsheets.archive import reporting_damage
from netflow_gui.formats.tables.spreadsheets.sheet_builder import number_cell
from netflow_gui.formats.tables.spreadsheets.xlsx_package import TableEntry, XlsxPackage

_MAX_WORK = 30_000_000
_WORK_PER_REPORT = 100_000
_SPAN = re.compile(r"[A-Z]{1,3}\d{1,7}(:[A-Z]{1,3}\d{1,7})?|[A-Z]{1,3}:[A-Z]{1,3}|\d{1,7}:\d{1,7}")
_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


class CellFormula(NamedTuple):
    text: str
    array: Area | None
    """For an array formula, the cells that it fills."""


class _Contents(NamedTuple):
    values: dict[Cell, Scalar]
    formulas: dict[Cell, CellFormula]
    height: int
    width: int


class WorkbookCells:
    def __init__(self, package: XlsxPackage, monitor: Monitor):
        self.package, self._monitor = package, monitor
        self._sheets: dict[str, _Contents] = {}
        self._size, self._work = GridSize(), 0
        with reporting_damage():
            self._titles = {title.casefold(): title for title in package.sheets}
            self.names = {
                (each.sheet, each.name.casefold()): each.formula for each in package.defined_names()
            }

    def charge(self, work: int) -> None:
        """Count work that is about to be done, and refuse a workbook that asks for too much."""
        before, self._work = self._work, self._work + work
        if self._work > _MAX_WORK:
            raise InputError(f"Its formulas take over the limit of {_MAX_WORK:,} operations.")
        if before // _WORK_PER_REPORT != self._work // _WORK_PER_REPORT:
            self._monitor("Evaluating formulas")

    def stored(self, cell: Cell) -> Scalar:
        return self._contents(cell.sheet).values.get(cell)

    def formulas(self, sheet: str) -> dict[Cell, CellFormula]:
        return self._contents(sheet).formulas

    def definition(self, name: str, sheet: str | None) -> str | None:
        """The formula of a defined name, as the sheet sees it."""
        key = name.casefold()
        return self.names.get((sheet, key), self.names.get((None, key)))

    def split_sheet(self, reference: str, sheet: str) -> tuple[str | None, str]:
        """The sheet that a reference names, or else the given one, and the rest of its text.

        The sheet is None if the workbook has no such sheet.
        """
        prefix, _, rest = reference.partition("!" if reference[0] != "'" else "'!")
        if not rest or ("[" in prefix and prefix[0] not in "'["):
            return sheet, reference
        title = prefix.removeprefix("'").replace("''", "'")
        if title == "[0]":
            return sheet, rest
        # Both corners may name the sheet, as in Plan!B2:Plan!D4.
        rest = rest.replace(":" + reference.removesuffix(rest), ":")
        return self._titles.get(title.casefold()), rest

    def area(self, sheet: str, span: str) -> Area | None:
        """The cells of a span such as $B$2:D4. Whole rows and columns end where the sheet does."""
        from openpyxl.utils import range_boundaries  # It takes long to import.

        span = span.replace("$", "").upper()
        if not _SPAN.fullmatch(span):
            return None
        left, top, right, bottom = range_boundaries(span)
        if left is None or top is None:
            contents = self._contents(sheet)
            bottom, right = bottom or contents.height, right or contents.width
        top, bottom = sorted((top or 1, bottom or 1))
        left, right = sorted((left or 1, right or 1))
        return Area(sheet, range(top - 1, bottom), range(left - 1, right))

    def table_area(self, reference: str, row: int) -> Area | None:
        """The cells of a reference such as Arcs[Flow], in a formula that stands in `row`."""
        name, bracket, rest = reference.partition("[")
        table = self._tables.get(name.casefold())
        if table is None or (whole := self.area(table.sheet, table.span)) is None:
            return None
        items = [re.sub("'(.)", r"\1", each) for each in _TABLE_ITEM.findall(bracket + rest)]
        end = len(whole.rows) - table.total_rows
        parts = {
            "#all": whole.rows,
            "#headers": whole.rows[: table.header_rows],
            "#data": whole.rows[table.header_rows : end],
            "#totals": whole.rows[end:],
            "#this row": range(row, row + 1),
        }
        titles = dict(zip(map(str.casefold, table.columns), whole.columns, strict=False))
        rows, columns = list[int](), list[int]()
        for item in filter(None, map(str.casefold, items)):
            if item in parts:
                rows += parts[item]
            elif item in titles:
                columns.append(titles[item])
            else:
                return None
        if not (rows := rows or list(parts["#data"])):
            return None
        columns = columns or list(whole.columns)
        return Area(
            table.sheet, range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1)
        )

    @cached_property
    def _tables(self) -> dict[str, TableEntry]:
        with reporting_damage():
            return {table.name.casefold(): table for table in self.package.tables()}

    def _contents(self, sheet: str) -> _Contents:
        if sheet not in self._sheets:
            self._monitor(f"Reading {sheet}")
            with reporting_damage():
                self._sheets[sheet] = self._read(sheet)
        return self._sheets[sheet]

    def _read(self, sheet: str) -> _Contents:
        """Numbers come from the XML, since calamine makes dates and times of some."""
        xml, grid = self.package.sheet_xml(sheet), self.package.values(sheet)
        self._size.add(sum(map(len, grid)), xml.count(b"</c>"))
        values: dict[Cell, Scalar] = {}
        height = width = 1
        for match in xlsx_cells.CELL.finditer(xml):
            if match[0].endswith(b"/>"):
                continue
            found = xlsx_cells.cell_of(match)
            cell = Cell(sheet, found.row, found.column)
            height, width = max(height, cell.row + 1), max(width, cell.column + 1)
            if found.type == "n":
                values[cell] = (
                    parse_finite(number_cell(float(found.value))) if found.value else None
                )
            elif found.type == "b":
                values[cell] = found.value == "1"
            elif found.type == "e":
                values[cell] = error = FormulaError(f"holds the error {found.value}")
                error.cell = cell
            elif cell.row < len(grid) and cell.column < len(grid[cell.row]):
                values[cell] = str(grid[cell.row][cell.column])
        formulas = {}
        for (row, column), (text, span) in xlsx_cells.formulas(xml).items():
            array = self.area(sheet, span) if span else None
            self.charge(10 * array.size if array else 1)
            for cell in array.cells() if array else [Cell(sheet, row, column)]:
                formulas[cell] = CellFormula(text, array)
        return _Contents(values, formulas, height, width)
