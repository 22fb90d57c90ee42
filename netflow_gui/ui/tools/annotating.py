"""Adding, selecting, typing, moving and deleting the free texts on the canvas."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtGui import QPainter

from netflow_gui.model.edits.annotation_edits import delete_annotation, put_annotation
from netflow_gui.model.network import Network
from netflow_gui.model.records import Annotation
from netflow_gui.model.validation import FARTHEST
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.canvas.text_box import TextBox
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer

_TITLE_GAP = 60
"""It leaves room for the labels that a run puts above the nodes."""


class AnnotationEditor(QObject):
    """One text can be selected, and only while no node or arc is."""

    selection_changed = Signal()

    def __init__(self, canvas: Canvas):
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.selected: int | None = None
        self._typing: tuple[TextBox, int, Annotation] | None = None
        self._count = 0
        self._document.changed.connect(self._on_change)
        self._document.selection_changed.connect(self._on_selection)

    def at(self, point: complex, hit: Hit | None) -> int | None:
        """The index of the text at the point, unless a node is there too."""
        if hit is not None and hit.is_node:
            return None
        placed = self._canvas.scene.annotations
        return max((index for index, each in enumerate(placed) if each.holds(point)), default=None)

    def select(self, index: int | None) -> None:
        if index is not None:
            self._document.select(Selection())
        if index != self.selected:
            self.selected = index
            self._canvas.update()
            self.selection_changed.emit()

    def add_text(self, point: complex) -> None:
        point = self._canvas.snapped(point)
        self._begin(self._count, Annotation("", point.real, point.imag))

    def add_title(self) -> None:
        """Type the title that is there, or a new one above the drawing."""
        extras, scene = self._document.committed.extras, self._canvas.scene
        for index, each in enumerate(extras.annotations):
            if each.is_title:
                self._begin(index, each)
                return
        point = self._canvas.middle
        if (bounds := scene.bounds()) is not None:
            point = complex(bounds.centre.real, bounds.top - _TITLE_GAP * scene.sizes.text_scale)
        self._begin(
            self._count, Annotation(extras.title, round(point.real), round(point.imag), True)
        )

    def type_selected(self) -> None:
        if self.selected is not None:
            self._begin(self.selected, self._document.committed.extras.annotations[self.selected])

    def delete_selected(self) -> None:
        if self.selected is not None:
            self._document.apply("Delete text", partial(delete_annotation, index=self.selected))

    def nudge_selected(self, shift: complex) -> None:
        if (index := self.selected) is not None:
            old = self._document.committed.extras.annotations[index]
            new = replace(old, x=old.x + shift.real, y=old.y + shift.imag)
            edit = partial(put_annotation, index=index, annotation=new)
            self._document.apply("Nudge text", edit, merges=True)

    @Slot()
    def finish_typing(self) -> bool:
        """Keep what is being typed. Return False if it is refused and the box stays open."""
        if self._typing is None:
            return True
        box, index, annotation = self._typing
        text, is_new = box.toPlainText().strip(), index == self._count
        if text:
            edit = partial(put_annotation, index=index, annotation=replace(annotation, text=text))
            if not self._document.apply("Add text" if is_new else "Edit text", edit):
                return False
            self.select(index)
            if is_new and annotation.is_title:
                self._canvas.fit()
        else:
            self._document.apply("Delete text", partial(delete_annotation, index=index))
        self._close_box()
        return True

    def paint(self, painter: QPainter, theme: Theme) -> None:
        """Frame the selected text."""
        if self.selected is not None and self._typing is None:
            placed, pixel = (
                self._canvas.scene.annotations[self.selected],
                1 / self._canvas.viewport.zoom,
            )
            painter.setPen(primitives.pen(theme.colour("flow"), pixel, True, pixel))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(primitives.rectangle(placed.centre, placed.half))

    def _begin(self, index: int, annotation: Annotation) -> None:
        box = TextBox(self._canvas, annotation)
        box.accepted.connect(self.finish_typing)
        box.rejected.connect(self._close_box)
        self._typing = box, index, annotation
        box.show()
        box.setFocus()
        self._canvas.update()

    @Slot()
    def _close_box(self) -> None:
        if self._typing is not None:
            box, self._typing = self._typing[0], None
            if box.hasFocus():
                self._canvas.setFocus()
            box.hide()
            box.deleteLater()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        """An index means another text once texts have come or gone."""
        count = len(self._document.network.extras.annotations)
        if change.is_new_document or count != self._count:
            self._count = count
            self._close_box()
            self.select(None)

    @Slot()
    def _on_selection(self) -> None:
        if self._document.selection:
            self.select(None)


class MoveAnnotation(Gesture):
    """Drags a text, which the press has selected."""

    def __init__(self, editor: Editor, press: Pointer, index: int):
        super().__init__(editor, press, None)
        self._index = index

    def drag(self, pointer: Pointer) -> None:
        self.document.preview(self._moved(self.document.committed, pointer))

    def drop(self, pointer: Pointer) -> None:
        self.document.apply("Move text", lambda network: self._moved(network, pointer))

    def _moved(self, network: Network, pointer: Pointer) -> Network:
        old = network.extras.annotations[self._index]
        point = self.canvas.snapped(complex(old.x, old.y) + pointer.point - self.press.point)
        x, y = (min(max(each, -FARTHEST), FARTHEST) for each in (point.real, point.imag))
        return put_annotation(network, self._index, replace(old, x=x, y=y))
