"""Guides: a dragged node snaps to the rows and columns of the other nodes in view."""

import numpy as np
from PySide6.QtGui import QPainter

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives

_REACH_PIXELS, _OVERHANG_PIXELS = 6, 36
_MAX_NODES = 160
"""Among more nodes than this, every place is in some row, and a drag would only stutter."""


class Guides:
    """The rows and columns of the nodes that stay where they are."""

    def __init__(self, others: Array, zoom: float):
        self._others = others if len(others) <= _MAX_NODES else others[:0]
        self._zoom = zoom

    def snapped(self, point: complex) -> complex:
        return complex(
            self._nearest(self._others.real, point.real),
            self._nearest(self._others.imag, point.imag),
        )

    def lines_through(self, point: complex) -> Array:
        """The two ends of the row and of the column that the point shares with other nodes."""
        others, lines = self._others, []
        for way, is_in_line in ((1, others.imag == point.imag), (1j, others.real == point.real)):
            if is_in_line.any():
                members = np.sort(np.append(others[is_in_line], point))
                overhang = way * _OVERHANG_PIXELS / self._zoom
                lines.append([members[0] - overhang, members[-1] + overhang])
        return np.array(lines, complex).reshape(-1, 2)

    def paint(self, painter: QPainter, theme: Theme, point: complex) -> None:
        pixel = 1 / self._zoom
        painter.setPen(primitives.pen(theme.colour("cut"), pixel, True, pixel))
        primitives.draw_polylines(painter, self.lines_through(point))

    def _nearest(self, values: Array, wanted: float) -> float:
        gaps = abs(values - wanted)
        if gaps.min(initial=np.inf) * self._zoom > _REACH_PIXELS:
            return wanted
        return float(values[gaps.argmin()])
