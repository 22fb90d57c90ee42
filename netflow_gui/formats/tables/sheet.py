"""A grid of cells as they stand in a file, and the tables that are found in it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, count, zip_longest
from typing import Literal, TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.common.limits import check_grid
from netflow_gui.formats.tables.ranges import CellRange, RoleRange
from netflow_gui.formats.tables.ranges import letter as letter

TableKind: TypeAlias = Literal["arc", "node", "commodity", "requirement", "transportation"]

LIST_ROLES: Mapping[TableKind, str] = {
    "arc": "arcs",
    "node": "nodes",
    "commodity": "commodities",
    "requirement": "requirements",
}
"""For each kind of list, the role of the range that holds it."""

SPREADSHEET_DIGITS = 15


class NumberCell(str):
    """A number that a program wrote, with a decimal point and nothing else."""


class PaddedNumber(NumberCell):
    """A number that the sheet shows with more zeros, as in 007 or 1.10."""

    shown: str


class UnstoredFormula(str):
    """A formula whose value the workbook does not hold."""


@dataclass(frozen=True)
class Sheet:
    """The cells of a worksheet or a text file. Empty rows stay, and a row may end early."""

    rows: Sequence[Sequence[str]]
    name: str = ""
    """What messages call it, if it is not the only sheet."""
    delimiter: str = ""
    is_ragged: bool = False
    """Whether a short row may lack any of its cells, as in text that is only roughly aligned."""
    title: str = ""
    """The title of its tab in a workbook."""
    places: Sequence[str] = ()
    """What messages call the rows, if not by their numbers."""
    notes: Sequence[str] = ()
    """Warnings that apply if the sheet is read."""
    is_hidden: bool = False
    file: str = ""
    """The name of its file, if that is a node file and not the one that is opened."""
    is_transposed: bool = False
    """Whether its rows are the file's columns. Places and ranges still refer to the file."""
    sources: Sequence[Mapping[int, tuple["Sheet", int, int]]] = ()
    """For a sheet that is assembled from others: each cell's sheet, row and column there."""

    @property
    def key(self) -> str:
        """What a cell range calls it."""
        return "/".join(filter(None, (self.file, self.title)))

    def cell(self, row: int, column: int) -> str:
        """Return the text of a cell, which is empty outside the sheet."""
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def filled_columns(self, rows: Iterable[int]) -> set[int]:
        """Return the columns in which any of these rows has a value."""
        columns = set[int]()
        for row in rows:
            columns.update(compress(count(), self.rows[row]))
        return columns

    def filled_count(self) -> int:
        return sum(len(row) - row.count("") for row in self.rows)

    def place(self, row: int, column: int | None = None, title: str = "") -> str:
        """Say where a row or a cell is, for the beginning of a message."""
        if self.sources and (source := self._source(row, column)):
            return source[0].place(source[1], None if column is None else source[2], title)
        if self.places:
            return self.places[row] + (f", {quoted(title)}" if title else "")
        if self.is_transposed:
            words = [] if column is None else [f"row {column + 1}"]
            words.append(f"column {letter(row)}")
        else:
            words = [f"row {row + 1}"]
            words += [] if column is None else [f"column {letter(column)}"]
        where = ", ".join([self.name, *words] if self.name else words)
        where = where if self.name else where[0].upper() + where[1:]
        return f"{where} ({title[:30]})" if title and column is not None else where

    def range_of(self, rows: Iterable[int], columns: Iterable[int]) -> CellRange:
        """Return the smallest range of the file that holds these rows and columns."""
        cells = CellRange.around(self.key, rows, columns)
        return cells.transposed() if self.is_transposed else cells

    def address(self, row: int, column: int) -> CellRange:
        """Return where one cell is in the file."""
        if self.sources and (source := self._source(row, column)):
            return source[0].address(*source[1:])
        return self.range_of([row], [column])

    def transposed(self) -> "Sheet":
        check_grid(len(self.rows) * max(map(len, self.rows), default=0), self.filled_count())
        rows = list(zip_longest(*self.rows, fillvalue=""))
        return replace(self, rows=rows, is_transposed=not self.is_transposed)

    def cropped(self, rows: range, columns: range) -> "Sheet":
        """Return the sheet with all other cells emptied, so that every cell keeps its place."""
        margin, kept = ("",) * columns.start, self.rows[rows.start : rows.stop]
        inside = [(*margin, *row[columns.start : columns.stop]) for row in kept]
        return replace(self, rows=[*[()] * min(rows.start, len(self.rows)), *inside])

    def without(self, ranges: Iterable[CellRange]) -> "Sheet":
        """Return the sheet with the cells of these ranges emptied."""
        if not (own := [cells for cells in ranges if cells.sheet == self.key]):
            return self
        rows = list(self.rows)
        for cells in own:
            for row in range(cells.rows.start, min(cells.rows.stop, len(rows))):
                before, after = rows[row][: cells.columns.start], rows[row][cells.columns.stop :]
                rows[row] = (*before, *[""] * len(cells.columns), *after) if after else before
        return replace(self, rows=rows)

    def _source(self, row: int, column: int | None) -> tuple["Sheet", int, int] | None:
        sources = self.sources[row]
        return sources.get(-1 if column is None else column) or next(iter(sources.values()), None)


@dataclass(frozen=True)
class Region:
    """The rows of a sheet that make one table, with the role of each column if it is a list."""

    kind: TableKind
    sheet: Sheet
    header: int
    """The row of its titles. Without titles, it is the row before the first."""
    end: int
    titles: Sequence[str] = ()
    roles: Sequence[str] = ()
    """A column without a role has "", and is kept as one of the user's own."""
    joined_from: Sequence["Region"] = ()
    """The separate lists, if this one joins several."""

    @property
    def body(self) -> range:
        return range(self.header + 1, self.end)

    def cells(self, column: int, most: int | None = None) -> list[str]:
        """Return the cells under a title, or only the first `most` of them."""
        rows = self.sheet.rows[self.header + 1 : self.end][:most]
        return [row[column] if column < len(row) else "" for row in rows]

    def ranges(self) -> list[RoleRange]:
        """Return where the list lies in the file, with its titles."""
        if self.joined_from:
            return [each for region in self.joined_from for each in region.ranges()]
        top = max(self.header, 0)
        last = next((row for row in reversed(self.body) if any(self.sheet.rows[row])), top)
        columns = self.sheet.filled_columns(range(top, last + 1)[:200]) or {0}
        return [RoleRange(LIST_ROLES[self.kind], self.sheet.range_of([top, last], columns))]


@dataclass(frozen=True)
class TableLayout:
    """Where the tables of a file are, and what they hold."""

    regions: Sequence[Region]
    sheets: Sequence[Sheet] = ()
    """All the sheets of the file and of its node files, also those that are not read."""
    settings: dict[str, str] = field(default_factory=dict)
    """The problem, the range of ε and whole units, if the file states them."""
    notes: Sequence[str] = ()
    is_graph: bool = False
    ranges: Sequence[RoleRange] = ()
    """The cells that are read. Given as `ImportOptions.ranges`, they make the same network."""
    question: InputError | None = None
    """What keeps the file from being read. `ranges` are then the likeliest reading."""

    @property
    def sheet_names(self) -> list[str]:
        return [sheet.title for sheet in self.sheets if sheet.title and not sheet.file]

    def region(self, kind: TableKind) -> Region | None:
        return next((region for region in self.regions if region.kind == kind), None)
