"""A method's own table."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple


class Cell(NamedTuple):
    """The text and the styling of one cell of a tableau."""

    text: str
    emphasised: bool = False
    faint: bool = False
    corner: str = ""
    """Small text at the top left, such as a cost."""
    note: str = ""
    """Small text at the right."""
    circled: bool = False
    is_margin: bool = False
    is_ruled: bool = False
    """Whether a double line runs under it."""
    is_row_crossed: bool = False
    is_column_crossed: bool = False
    """Whether a line is drawn through its row, or through its column."""
    arc: int = -1
    """The arc that it stands for."""


@dataclass(frozen=True)
class Tableau:
    """A method's own table at one step. Cells are made when they are looked at."""

    rows: int
    columns: int
    row_title: Callable[[int], str]
    column_title: Callable[[int], str]
    cell: Callable[[int, int], Cell]
    caption: str = ""
    focus: tuple[int, int] = (-1, -1)
    """The row and the column to keep in view, or -1."""

    def with_entries(self, entries: Mapping[tuple[int, int], str]) -> "Tableau":
        """Return a copy with other texts in some cells. Those that hold "?" are emphasised."""

        def cell(row: int, column: int) -> Cell:
            plain, text = self.cell(row, column), entries.get((row, column))
            return plain if text is None else plain._replace(text=text, emphasised=text == "?")

        return replace(self, cell=cell)

    def crossing(self, rows: Container[int], columns: Container[int]) -> "Tableau":
        """Return a copy with lines through those rows and columns."""

        def cell(row: int, column: int) -> Cell:
            plain = self.cell(row, column)
            return plain._replace(is_row_crossed=row in rows, is_column_crossed=column in columns)

        return replace(self, cell=cell)

    def emphasising(self, row: int, arcs: Container[int] = ()) -> "Tableau":
        """Return a copy that emphasises only `row` (-1 for none) and the cells of `arcs`."""

        def cell(at: int, column: int) -> Cell:
            plain = self.cell(at, column)
            return plain._replace(emphasised=at == row or plain.arc in arcs)

        return replace(self, cell=cell, focus=(row, -1) if row >= 0 else self.focus)
