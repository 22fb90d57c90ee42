"""Painting the user's free texts and titles."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.annotations import LINE_SPACING, font_size
from netflow_gui.ui.drawing.scene.scene import Scene
from netflow_gui.ui.drawing.scene.text import font, width_of

_BASELINE = 0.76
"""How far down its line a text's baseline lies."""


def paint_annotations(painter: QPainter, scene: Scene, theme: Theme) -> None:
    scale = scene.sizes.text_scale
    for each in scene.annotations:
        size, centre = font_size(each.is_title), each.centre / scale
        painter.setPen(theme.colour("foreground"))
        painter.setFont(font(size, each.is_title))
        with primitives.scaled(painter, scale):
            for index, line in enumerate(each.lines):
                left = centre.real - width_of(line, size, each.is_title) / 2
                down = (index - len(each.lines) / 2 + _BASELINE) * LINE_SPACING * size
                painter.drawText(QPointF(left, centre.imag + down), line)
