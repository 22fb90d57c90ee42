"""The canvas's legend as an image, because it seldom changes and is part of every frame."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter

from netflow_gui.solvers.steps.styles import LegendEntry
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting.legend import LEGEND_SCALE, legend_height, paint_legend


class CachedLegend:
    """Paints a legend along the foot of a widget. `size` is 1 for its natural size."""

    def __init__(self) -> None:
        self.size = 1.0
        self._image = QImage()
        self._content: object = None

    def height(self, keys: Sequence[LegendEntry], width: int) -> int:
        return math.ceil(legend_height(keys, width, LEGEND_SCALE * self.size))

    def paint(
        self, painter: QPainter, keys: Sequence[LegendEntry], area: QSize, theme: Theme
    ) -> None:
        width, density = area.width(), painter.device().devicePixelRatioF()
        if (content := (keys, width, density, theme, self.size)) != self._content:
            size = QSize(width, self.height(keys, width))
            self._image = QImage(size * density, QImage.Format.Format_ARGB32_Premultiplied)
            self._image.setDevicePixelRatio(density)
            self._image.fill(Qt.GlobalColor.transparent)
            with QPainter(self._image) as own:
                box = QRectF(0, 0, width, size.height())
                paint_legend(own, keys, box, theme, LEGEND_SCALE * self.size)
            self._content = content
        top = area.height() - round(self._image.height() / density)
        painter.drawImage(QPoint(0, top), self._image)
