"""Collecting every cell that cannot be read, so that the user can mend them all at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.import_options import AmbiguousInput
from netflow_gui.formats.tables.ranges import CellRange
from netflow_gui.formats.tables.sheet import Sheet

MAX_BAD_CELLS = 1_000


class BadCell(NamedTuple):
    cell: CellRange
    message: str
    """What is wrong, with the cell's place in front."""


class BadCellsError(InputError):
    """Cells that cannot be read. The message explains the first and names the others."""

    def __init__(self, message: str, cells: Sequence[BadCell]):
        super().__init__(message)
        self.cells = cells

    def at(self, place: str) -> "BadCellsError":
        return BadCellsError(f"{place}: {self}", self.cells)


class BadCells:
    """Collects the bad cells of a file while reading goes on."""

    def __init__(self) -> None:
        self._cells: dict[CellRange, BadCell] = {}
        self._have_addresses = True

    def add(self, sheet: Sheet, row: int, column: int, fault: object, title: str = "") -> None:
        """Record a cell. A question about it is raised at once, since it may concern them all."""
        place = sheet.place(row, column, title)
        if isinstance(fault, AmbiguousInput):
            self.raise_any()
            raise fault.at(place) from None
        # The attributes of a graph file are read as a sheet, but have no cell addresses.
        self._have_addresses &= not sheet.places
        cell = sheet.address(row, column)
        self._cells.setdefault(cell, BadCell(cell, f"{place}: {fault}"))
        if len(self._cells) >= MAX_BAD_CELLS:
            self.raise_any()

    @contextmanager
    def at(self, sheet: Sheet, row: int, column: int) -> Iterator[None]:
        """Record an InputError that is raised within as the fault of this cell."""
        try:
            yield
        except InputError as error:
            self.add(sheet, row, column, error)

    def raise_any(self) -> None:
        if not self._cells:
            return
        first, *others = cells = list(self._cells.values())
        message = first.message
        if others and self._have_addresses:
            addresses = join_names([str(each.cell) for each in others], most=8)
            message += f" There is also a fault in {addresses}."
        raise BadCellsError(message, cells) from None
