"""Positions for layers that are too tall for one gap between all nodes."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.layout.sizes import CANVAS_SHAPE

_ROW_GAP = 120
_MAX_ROWS = 34
"""A canvas has room for about this many names, one below another."""
_ARC_SHARE = 0.8
"""The rest of the width is left for the names on either side."""
_COLUMN_SHARE = 0.45
"""The gap between the columns of one layer, as a share of the gap between two layers."""


def tiers(layer: Array, rank: Array, least_gap: float) -> Array:
    """Spread every layer over the same height, and the layers over a canvas's width.

    `rank` is each node's place in its layer. A very tall layer becomes staggered columns.
    """
    sizes = np.bincount(layer)
    rows = min(int(sizes.max()), max(_MAX_ROWS, int(np.sqrt(len(layer)))))
    columns = -(-sizes // rows)
    widths = (columns - 1) * _COLUMN_SHARE
    left = np.cumsum(widths + 1) - widths - 1
    x = left[layer] + rank % columns[layer] * _COLUMN_SHARE
    height = rows * _ROW_GAP
    gap = max(_ARC_SHARE * CANVAS_SHAPE * height / (x.max() or 1), least_gap)
    return np.column_stack([x * gap, (rank + 0.5) / sizes[layer] * height])
