"""Tidying chosen nodes: lining them up, spacing them evenly, and putting them on the grid."""

from enum import IntEnum

import numpy as np

from netflow_gui.base.int_arrays import Array

_LEAST_GAP = 44
"""A little more than a node's height."""


class Axis(IntEnum):
    """A direction on the canvas, as the index of its coordinate."""

    ACROSS = 0
    DOWN = 1


def aligned(positions: Array, axis: Axis) -> Array:
    """The positions on a line along the axis, through the middle one of them.

    They keep their order, and those that would cover each other move apart.

    >>> aligned(np.array([[0, 5], [100, 30], [100, 90]]), Axis.ACROSS).tolist()
    [[0, 30], [100, 30], [144, 30]]
    """
    result, count = positions.copy(), len(positions)
    result[:, 1 - axis] = np.sort(positions[:, 1 - axis])[(count - 1) // 2]
    order = np.lexsort((positions[:, 1 - axis], positions[:, axis]))
    gaps = _LEAST_GAP * np.arange(count)
    result[order, axis] = np.maximum.accumulate(positions[order, axis] - gaps) + gaps
    return result


def aligned_by_edges(positions: Array, offsets: Array) -> Array:
    """The positions in a column, with the points that lie `offsets` to their right in line.

    >>> aligned_by_edges(np.array([[0, 0], [5, 90]]), np.array([-20, -50])).tolist()
    [[-25, 0], [5, 90]]
    """
    shifts = np.column_stack([offsets, np.zeros_like(offsets)])
    return aligned(positions + shifts, Axis.DOWN) - shifts


def distributed(positions: Array, axis: Axis) -> Array:
    """The positions at equal steps along the axis. The first and the last stay.

    Those that are lined up across the axis move together, so that rows and columns are kept.

    >>> distributed(np.array([[0, 0], [20, -50], [20, 50], [100, 0]]), Axis.ACROSS).tolist()
    [[0, 0], [50, -50], [50, 50], [100, 0]]
    """
    result = positions.copy()
    places, step = np.unique(positions[:, axis], return_inverse=True)
    result[:, axis] = np.linspace(places[0], places[-1], len(places)).round(2)[step]
    return result


def on_grid(positions: Array, gap: int) -> Array:
    return np.round(positions / gap) * gap


def carried(points: Array, old: Array, new: Array) -> Array:
    """Where points go when the nodes move from `old` to `new`.

    A point among the nodes keeps its share of their width and height, and one outside them keeps
    its distance.
    """
    low, high = old.min(axis=0), old.max(axis=0)
    inside = points.clip(low, high)
    share = np.divide(inside - low, high - low, np.full(points.shape, 0.5), where=high > low)
    return np.round(new.min(axis=0) + share * np.ptp(new, axis=0) + points - inside)
