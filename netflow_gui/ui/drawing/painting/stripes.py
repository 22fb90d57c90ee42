"""Painting an arc as one coloured stripe for each commodity on it."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import Stripe
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene import curves

_THINNEST, _WIDEST, _GAP = 2.0, 10.0, 1.2


def band_width(stripes: Sequence[Stripe]) -> float:
    return sum(_width(stripe) + _GAP for stripe in stripes) - _GAP


def stripe_curves(
    shaft: Array, stripes: Sequence[Stripe], scale: float
) -> Iterator[tuple[Stripe, float, Array]]:
    """Each stripe with its width and its curve."""
    normals = 1j * curves.heading_at(shaft, np.linspace(0, 1, 4)) * scale
    edge = -band_width(stripes) / 2
    for stripe in stripes:
        yield stripe, _width(stripe), shaft + normals * (edge + _width(stripe) / 2)
        edge += _width(stripe) + _GAP


def paint_stripes(
    painter: QPainter,
    shaft: Array,
    stripes: Sequence[Stripe],
    is_two_way: bool,
    scale: float,
    theme: Theme,
) -> None:
    """Paint the stripes side by side. On a two-way arc each has its own arrowhead."""
    arrows = []
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for index, (stripe, width, curve) in enumerate(stripe_curves(shaft, stripes, scale)):
        colour = theme.colour(stripe.colour)
        pen = primitives.pen(colour, width * scale, stripe.dashed, scale)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        painter.setPen(pen)
        painter.drawPath(primitives.curve_path(curve.tolist()))
        if is_two_way and stripe.arrow:
            along = 0.5 + stripe.arrow * (0.42 - 0.07 * (index % 3))
            size = curves.heading_at(curve, along) * stripe.arrow * (5 + width / 2) * scale
            arrows.append(
                (colour, curves.point_at(curve, along) + size * np.array([1, -1 + 0.9j, -1 - 0.9j]))
            )
    painter.setPen(primitives.pen(theme.colour("background"), scale))
    for colour, corners in arrows:
        painter.setBrush(colour)
        painter.drawPolygon([primitives.point(corner) for corner in corners.tolist()])


def _width(stripe: Stripe) -> float:
    return _THINNEST + (_WIDEST - _THINNEST) * stripe.load
