"""The legend, along the foot of the canvas."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from netflow_gui.solvers.steps.styles import LegendEntry, Line, Span
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives, shading
from netflow_gui.ui.drawing.scene import text

LEGEND_SCALE = 0.9
_MARK_WIDTH, _GAP, _MARGIN = 28.0, 18.0, 10.0
_ROW = text.LINE_HEIGHT + 3


def legend_height(keys: Sequence[LegendEntry], width: float, scale: float = LEGEND_SCALE) -> float:
    rows = max((row + 1 for _, _, row in _laid_out(keys, width / scale)), default=0)
    return (rows * _ROW + 6) * scale


def paint_legend(
    painter: QPainter,
    keys: Sequence[LegendEntry],
    area: QRectF,
    theme: Theme,
    scale: float = LEGEND_SCALE,
) -> None:
    height, backing = legend_height(keys, area.width(), scale), theme.colour("background")
    backing.setAlphaF(0.9)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(area.left(), area.bottom() - height)
    painter.fillRect(QRectF(0, 0, area.width(), height), backing)
    painter.scale(scale, scale)
    for key, left, row in _laid_out(keys, area.width() / scale):
        top = 4 + row * _ROW
        if isinstance(key.sample, str):
            _paint_mark(painter, key, complex(left, top + text.LINE_HEIGHT / 2), theme)
            left += _MARK_WIDTH
        text.paint_line(painter, _words(key), left, top, theme)
    painter.restore()


def _words(key: LegendEntry) -> Line:
    sample = () if isinstance(key.sample, str) else key.sample
    return (*sample, Span(f" {key.meaning}"))


def _laid_out(
    keys: Sequence[LegendEntry], width: float
) -> Iterator[tuple[LegendEntry, float, int]]:
    left, row = _MARGIN, 0
    for key in keys:
        needed = text.line_width(_words(key)) + (_MARK_WIDTH if isinstance(key.sample, str) else 0)
        if left > _MARGIN and left + needed > width - _MARGIN:
            left, row = _MARGIN, row + 1
        yield key, left, row
        left += needed + _GAP


def _paint_mark(painter: QPainter, key: LegendEntry, left: complex, theme: Theme) -> None:
    def draw(*polylines: list[complex]) -> None:
        primitives.draw_polylines(painter, left + np.array(polylines))

    colour, line = theme.colour(key.colour), [3 + 0j, 24 + 0j]
    if key.sample in ("shade", "ring"):
        is_ring = key.sample == "ring"
        painter.setPen(
            primitives.pen(theme.tint(key.colour, 1 if is_ring else shading.STRENGTH), 2.5)
        )
        painter.setBrush(theme.tint(key.colour, 0 if is_ring else shading.STRENGTH))
        primitives.draw_pill(painter, left + 14, 11 + 7j)
        return
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if key.sample in ("highlight", "flowing"):
        painter.setPen(primitives.pen(theme.tint(key.colour, 0.45), 10))
        draw(line)
    if key.sample != "highlight":
        painter.setPen(
            primitives.pen(
                colour,
                4.5 if key.sample == "heavy" else 2,
                dashed=key.sample in ("dashed", "closed"),
            )
        )
        draw(line)
    if key.sample == "cut":
        draw([12 - 6j, 10 + 6j], [18 - 6j, 16 + 6j])
    if key.sample == "closed":
        painter.setPen(primitives.pen(colour, 2))
        draw(*(13 + 5 * primitives.CROSS))
    if key.sample == "flowing":
        draw([11 - 4j, 16, 11 + 4j])
