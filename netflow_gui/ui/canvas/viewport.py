"""Which part of the scene the canvas shows."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from netflow_gui.ui.drawing.scene.geometry import LEAST_ZOOM, Box
from netflow_gui.ui.drawing.scene.sizes import LARGEST_SCALE

_MAX_ZOOM = 6.0


@dataclass
class Viewport:
    """A point of the scene is at `point * zoom + offset` on the screen."""

    zoom: float = 1.0
    offset: complex = 0j

    @property
    def transform(self) -> QTransform:
        return QTransform(self.zoom, 0, 0, self.zoom, self.offset.real, self.offset.imag)

    def to_plane(self, pixel: QPointF) -> complex:
        return (complex(pixel.x(), pixel.y()) - self.offset) / self.zoom

    def to_screen(self, point: complex) -> QPointF:
        pixel = point * self.zoom + self.offset
        return QPointF(pixel.real, pixel.imag)

    def box(self, area: QRectF) -> Box:
        return Box(self.to_plane(area.topLeft()), self.to_plane(area.bottomRight()))

    def zoom_by(self, factor: float, about: QPointF) -> None:
        fixed = self.to_plane(about)
        self.zoom = min(max(self.zoom * factor, LEAST_ZOOM), _MAX_ZOOM)
        self.put(fixed, about)

    def put(self, point: complex, pixel: QPointF) -> None:
        """Pan so that the point is at the pixel."""
        self.offset = complex(pixel.x(), pixel.y()) - point * self.zoom

    def fit(self, content: Box, area: QRectF) -> None:
        self.zoom = content.zoom_to_fit(complex(area.width(), area.height()), LARGEST_SCALE)
        self.put(content.centre, area.center())
