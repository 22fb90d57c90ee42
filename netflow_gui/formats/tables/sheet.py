"""A grid of cells as they stand in a file, and the part of it that is one table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress, count
from typing import Literal, TypeAlias

from netflow_gui.base.phrases import quoted

TableKind: TypeAlias = Literal["arc", "node", "transportation"]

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
    """Rows keep their places, so empty ones stay. They may lack their last cells."""

    rows: Sequence[Sequence[str]]
    name: str = ""
    """For messages, if it is not the only one."""
    delimiter: str = ""
    is_ragged: bool = False
    """Whether a short row may lack any of its cells, as in text that is only roughly aligned."""
    title: str = ""
    """Its tab's, in a workbook."""
    places: Sequence[str] = ()
    """What messages call the rows, if not by their numbers."""
    notes: Sequence[str] = ()
    """For the user to hear of, if it is read."""

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def filled_columns(self, rows: Iterable[int]) -> set[int]:
        """Return the columns in which any of these rows has a value."""
        columns = set[int]()
        for row in rows:
            columns.update(compress(count(), self.rows[row]))
        return columns

    def filled_count(self) -> int:
        return sum(len(row) - row.count("") for row in self.rows)

    def place(self, row: int, column: int | None = None, title: str = "") -> str:
        if self.places:
            return self.places[row] + (f", {quoted(title)}" if title else "")
        where = f"{self.name}, row {row + 1}" if self.name else f"Row {row + 1}"
        if column is None:
            return where
        return f"{where}, column {letter(column)}" + (f" ({title[:30]})" if title else "")


@dataclass(frozen=True)
class Region:
    kind: TableKind
    sheet: Sheet
    header: int
    """The row of its titles, or the one before its first."""
    end: int
    titles: Sequence[str] = ()
    roles: Sequence[str] = ()
    """For each column; "" if it is not used."""
    joined_from: Sequence["Region"] = ()
    """The lists of the separate sheets, if this one joins several."""


@dataclass(frozen=True)
class TableLayout:
    """How a file is going to be read."""

    regions: Sequence[Region]
    sheet_names: Sequence[str] = ()
    settings: dict[str, str] = field(default_factory=dict)
    """The problem and ε's range, if the file states them."""
    notes: Sequence[str] = ()
    is_graph: bool = False

    def region(self, kind: TableKind) -> Region | None:
        return next((region for region in self.regions if region.kind == kind), None)


def letter(column: int) -> str:
    """
    >>> letter(0), letter(26)
    ('A', 'AA')
    """
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
