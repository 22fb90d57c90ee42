"""A gesture: all that follows from one press of a mouse button."""

from typing import NamedTuple, Protocol

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.selection import Kind, Selection
from netflow_gui.ui.drawing.scene.scene import Hit


class Pointer(NamedTuple):
    """The mouse pointer's position, in pixels and in the scene."""

    pixel: QPointF
    point: complex
    extends: bool
    """Whether Shift or Ctrl is held, to add to the selection."""


class Editor(Protocol):
    """What gestures may ask of the editor."""

    canvas: Canvas

    def add_node(self, point: complex, *, then_type: bool) -> None: ...

    def type_values(self, kind: Kind, row: int) -> None: ...


class Gesture:
    """A click selects what is under it. Subclasses say what a drag does."""

    def __init__(self, editor: Editor, press: Pointer, hit: Hit | None):
        self.editor, self.canvas, self.document = editor, editor.canvas, editor.canvas.document
        self.press, self.hit = press, hit

    def click(self) -> None:
        picked = self.hit.selection if self.hit else Selection()
        self.document.select(self.document.selection ^ picked if self.press.extends else picked)

    def drag(self, pointer: Pointer) -> None:
        """The pointer has moved, and has left the spot where it was pressed."""

    def drop(self, pointer: Pointer) -> None:
        """The button is released after a drag."""

    def cancel(self) -> None:
        self.document.cancel_preview()

    def paint(self, painter: QPainter, theme: Theme) -> None:
        """Show the drag in progress, in the scene's coordinates."""
