"""Many arcs or nodes at once: thin lines and dots, in batches of about a millisecond."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.geometry import Geometry

_LONGEST, _PIXELS_A_LINE, _PIXELS_A_BATCH = 1500, 40, 100_000
_WIDE_COST, _SMOOTH_COST, _BENT_COST = 8, 3, 5
_MAX_SMOOTH_PIXELS = 400_000
_DOTS_A_BATCH = 3000
_UNSEEN_PIXELS = 0.6


def pixels_of(geometry: Geometry, rows: Array, zoom: float) -> Array:
    """The arcs' lengths on the screen, up to about the width of a screen."""
    return np.minimum(geometry.lengths[rows] * zoom, _LONGEST)


def distinct(geometry: Geometry, rows: Array, zoom: float) -> Array:
    """The rows without the parallel arcs that would be drawn on top of another."""
    is_flat = _look_straight(geometry, rows, zoom)
    parallel_groups, standing = (
        geometry.parallel_groups[rows],
        np.empty_like(geometry.parallel_groups),
    )
    standing[parallel_groups[is_flat]] = rows[is_flat]
    return rows[~is_flat | (standing[parallel_groups] == rows)]


def paint_lines(
    painter: QPainter, geometry: Geometry, rows: Array, colour: QColor, width: float, zoom: float
) -> Iterator[None]:
    """Paint arcs as lines `width` pixels wide. A width of up to 1 is by far the quickest."""
    pixels, straight = pixels_of(geometry, rows, zoom), _look_straight(geometry, rows, zoom)
    is_smooth = bool(pixels.sum() < _MAX_SMOOTH_PIXELS)
    cost = np.cumsum(pixels + _PIXELS_A_LINE * np.where(straight, 1, _BENT_COST))
    cost *= (_SMOOTH_COST if is_smooth else 1) * (_WIDE_COST if width > 1 else 1)
    pen = primitives.pen(colour, width / zoom if width > 1 else 0)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    for batch in np.split(rows, np.flatnonzero(np.diff(cost // _PIXELS_A_BATCH)) + 1):
        straight = _look_straight(geometry, batch, zoom)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, is_smooth)
        painter.setPen(pen)
        primitives.draw_polylines(painter, geometry.curves.take(batch[straight], axis=0)[:, ::3])
        if not straight.all():
            primitives.draw_polylines(painter, curves.sampled(geometry.curves[batch[~straight]], 5))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield


def paint_dots(
    painter: QPainter, centres: Array, colour: QColor, width: float, zoom: float
) -> Iterator[None]:
    """`width` is in the scene's units."""
    pen, is_tiny = primitives.pen(colour, width), width * zoom < 4
    pen.setCapStyle(Qt.PenCapStyle.SquareCap if is_tiny else Qt.PenCapStyle.RoundCap)
    size = _DOTS_A_BATCH // (3 if is_tiny else 20)
    for begin in range(0, len(centres), size):
        painter.setPen(pen)
        primitives.draw_dots(painter, centres[begin : begin + size])
        yield


def _look_straight(geometry: Geometry, rows: Array, zoom: float) -> Array:
    return geometry.bulges[rows] < _UNSEEN_PIXELS / zoom
