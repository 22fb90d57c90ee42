"""Qt's painting calls for points that are complex numbers."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from netflow_gui.base.int_arrays import Array

CROSS = np.array([[-1 - 1j, 1 + 1j], [-1 + 1j, 1 - 1j]])
"""The two strokes of the mark for what is closed."""


def point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def rectangle(centre: complex, half: complex) -> QRectF:
    return QRectF(point(centre - half), point(centre + half))


def pen(colour: QColor, width: float, dashed: bool = False, dash_scale: float = 1) -> QPen:
    made = QPen(colour, width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        made.setCapStyle(Qt.PenCapStyle.FlatCap)
        made.setDashPattern([max(7 * dash_scale / width, 1.6), max(5 * dash_scale / width, 0.9)])
    return made


@contextmanager
def scaled(painter: QPainter, scale: float) -> Iterator[None]:
    """Paint at this scale. Fonts have whole pixel sizes, so a text is scaled in this way."""
    if scale == 1:
        yield
        return
    transform = painter.transform()
    painter.scale(scale, scale)
    yield
    painter.setTransform(transform)


def curve_path(curve: list[complex]) -> QPainterPath:
    path = QPainterPath(point(curve[0]))
    path.cubicTo(point(curve[1]), point(curve[2]), point(curve[3]))
    return path


def draw_pill(painter: QPainter, centre: complex, half: complex) -> None:
    painter.drawRoundedRect(rectangle(centre, half), half.imag, half.imag)


def draw_polylines(painter: QPainter, polylines: Array) -> None:
    """All in one call, without a Python object for each segment."""
    segments = np.ascontiguousarray(np.stack([polylines[:, :-1], polylines[:, 1:]], axis=-1))
    if segments.size:
        # Two complex numbers lie in memory as a QLineF does.
        first = shiboken6.wrapInstance(segments.ctypes.data, QLineF)
        painter.drawLines(first, segments.size // 2)  # type: ignore[call-overload]


def draw_dots(painter: QPainter, centres: Array) -> None:
    painter.drawPointsNp(centres.real.copy(), centres.imag.copy())  # type: ignore[arg-type]
