"""Gestures that begin on the background: the rubber band, panning, and placing a node."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer


class RubberBand(Gesture):
    """Selects what lies in a dragged rectangle."""

    def __init__(self, editor: Editor, press: Pointer, hit: Hit | None):
        super().__init__(editor, press, hit)
        self._before, self._corner = self.document.selection, press.point

    def drag(self, pointer: Pointer) -> None:
        self._corner = pointer.point
        caught = self.canvas.scene.inside(Box(self.press.point, pointer.point))
        self.document.select(self._before | caught if self.press.extends else caught)
        self.canvas.update()

    def cancel(self) -> None:
        self.document.select(self._before)

    def paint(self, painter: QPainter, theme: Theme) -> None:
        fill = theme.colour("flow")
        painter.setPen(primitives.pen(fill, 1 / self.canvas.viewport.zoom))
        fill.setAlphaF(0.1)
        painter.setBrush(fill)
        painter.drawRect(QRectF(primitives.point(self.press.point), primitives.point(self._corner)))


class Pan(Gesture):
    def click(self) -> None:
        """A pan that goes nowhere leaves the selection alone."""

    def drag(self, pointer: Pointer) -> None:
        self.canvas.pan_by(pointer.pixel - self.canvas.viewport.to_screen(self.press.point))


class PlaceNode(Gesture):
    def click(self) -> None:
        self.drop(self.press)

    def drop(self, pointer: Pointer) -> None:
        self.editor.add_node(pointer.point, then_type=False)
