"""A spatial index of boxes: a packed R-tree with one level of leaves."""

import math

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array

_LEAF = 64


class BoxIndex:
    """Finds the boxes that meet a rectangle."""

    def __init__(self, left: Array, right: Array, top: Array, bottom: Array):
        count = len(left)
        strip = _LEAF * math.ceil(math.sqrt(count / _LEAF)) or 1
        rows = np.argsort(left + right)
        for begin in range(0, count, strip):
            part = rows[begin : begin + strip]
            part[:] = part[np.argsort(top[part] + bottom[part])]
        # Every side is stored so that a box is near if all of its four are small enough.
        sides = np.full((4, -(-count // _LEAF) * _LEAF), np.inf)
        sides[:, :count] = left[rows], -right[rows], top[rows], -bottom[rows]
        self._sides = sides.reshape(4, -1, _LEAF)
        self._leaves = self._sides.min(axis=2, initial=np.inf)
        self._rows, self._count = np.resize(rows, self._sides.shape[1:]), count
        self._innermost = sides[:, :count].max(axis=1, initial=-np.inf, keepdims=True)

    def near(self, left: float, right: float, top: float, bottom: float) -> Array:
        """The rows of the boxes that meet this one, in order."""
        limits = np.array([[right], [-left], [bottom], [-top]])
        if (self._innermost <= limits).all():
            return np.arange(self._count)
        leaves = np.flatnonzero((self._leaves <= limits).all(axis=0))
        if 3 * len(leaves) > len(self._rows):
            rows = self._rows[(self._sides <= limits[..., None]).all(axis=0)]
            return np.flatnonzero(mask(rows, self._count))
        return np.sort(
            self._rows[leaves][(self._sides[:, leaves] <= limits[..., None]).all(axis=0)]
        )
