"""Painting an arc as one coloured stripe for each commodity on it."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import Strand
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene import curves

_THINNEST, _WIDEST, _GAP = 2.0, 10.0, 1.2


def band_width(strands: Sequence[Strand]) -> float:
    return sum(_width(strand) + _GAP for strand in strands) - _GAP


def strand_curves(
    shaft: Array, strands: Sequence[Strand], boost: float
) -> Iterator[tuple[Strand, float, Array]]:
    """Each strand with its width and its curve."""
    normals = 1j * curves.heading_at(shaft, np.linspace(0, 1, 4)) * boost
    edge = -band_width(strands) / 2
    for strand in strands:
        yield strand, _width(strand), shaft + normals * (edge + _width(strand) / 2)
        edge += _width(strand) + _GAP


def paint_strands(
    painter: QPainter,
    shaft: Array,
    strands: Sequence[Strand],
    is_two_way: bool,
    boost: float,
    theme: Theme,
) -> None:
    """Paint the stripes side by side. On a two-way arc each has its own arrowhead."""
    arrows = []
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for index, (strand, width, curve) in enumerate(strand_curves(shaft, strands, boost)):
        colour = theme.colour(strand.ink)
        pen = primitives.pen(colour, width * boost, strand.dashed)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        painter.setPen(pen)
        painter.drawPath(primitives.curve_path(curve.tolist()))
        if is_two_way and strand.arrow:
            along = 0.5 + strand.arrow * (0.42 - 0.07 * (index % 3))
            size = curves.heading_at(curve, along) * strand.arrow * (5 + width / 2) * boost
            arrows.append(
                (colour, curves.point_at(curve, along) + size * np.array([1, -1 + 0.9j, -1 - 0.9j]))
            )
    painter.setPen(primitives.pen(theme.colour("background"), boost))
    for colour, corners in arrows:
        painter.setBrush(colour)
        painter.drawPolygon([primitives.point(corner) for corner in corners.tolist()])


def _width(strand: Strand) -> float:
    return _THINNEST + (_WIDEST - _THINNEST) * strand.load
