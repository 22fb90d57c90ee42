"""A move: an arc crossed with or against its direction.

Kernels hold a move as one integer: `2 * arc` with the arc's direction, `2 * arc + 1` against it.
"""

from collections.abc import Iterable
from typing import NamedTuple


class Move(NamedTuple):
    """An arc, and whether it is crossed from its tail to its head."""

    arc: int
    forward: bool


def as_path(moves: Iterable[int]) -> tuple[Move, ...]:
    """Unpack moves that are held as integers."""
    return tuple(Move(move >> 1, not move & 1) for move in moves)
