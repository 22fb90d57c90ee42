"""How much a file may hold. All of these lie far above real use."""

from netflow_gui.base.errors import InputError

MAX_NODES = MAX_ARCS = 5_000_000
MAX_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_COLUMNS = 5_000
MAX_ROWS = 1_048_576
MAX_CELLS = 60_000_000
MAX_UNUSED_NODES = 100_000
"""How many nodes a file may declare by their count alone, without a line that names them."""
MAX_DEPTH = 100

_FREE_CELLS, _CELLS_PER_VALUE = 5_000_000, 20


def check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"{count:,} {what} are over the limit of {most:,}.")


def is_too_sparse(cells: int, filled: int) -> bool:
    """Whether a grid is so large and so empty that a small file would take long to read."""
    return cells > _FREE_CELLS + _CELLS_PER_VALUE * filled


def check_grid(cells: int, filled: int) -> None:
    check_count(cells, MAX_CELLS, "cells")
    if is_too_sparse(cells, filled):
        raise InputError(
            f"{filled:,} values are spread over {cells:,} cells, which is over the limit for so "
            "few values. Remove what lies far from the rest."
        )


class GridSize:
    """Counts the cells of a file as they are read, and refuses too many."""

    def __init__(self) -> None:
        self._cells = self._filled = 0

    def add(self, cells: int, filled: int) -> None:
        self._cells += cells
        self._filled += filled
        check_grid(self._cells, self._filled)
