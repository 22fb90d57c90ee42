"""The canvas's mouse and keys, turned into gestures and edits."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal, Slot
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from netflow_gui.model import edits
from netflow_gui.ui.canvas.canvas import GRID, Canvas
from netflow_gui.ui.canvas.value_editor import ValueEditor
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.common.widgets import as_tooltip
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.selection import KINDS, Kind, Selection
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.session.solve_session import SolveSession
from netflow_gui.ui.tools.annotating import AnnotationEditor, MoveAnnotation
from netflow_gui.ui.tools.background_gestures import Pan
from netflow_gui.ui.tools.draw_arc import DrawArc, DrawRequirement
from netflow_gui.ui.tools.gesture import Gesture, Pointer
from netflow_gui.ui.tools.practice_pick import PickAnswer
from netflow_gui.ui.tools.tool import (
    ANNOTATION,
    ANSWERING,
    BASIS,
    REQUIREMENT,
    SELECT,
    WHAT_IF,
    Binding,
    Tool,
)
from netflow_gui.ui.tools.tooltip import tooltip_text

_DRAG_PIXELS = 4
_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_NUDGES: dict[int, tuple[int, int]] = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, -1),
    _Key.Key_Down: (0, 1),
}


class CanvasEditor(QObject):
    """Filters the canvas's events, and hands each press to a gesture of the current tool."""

    hint_changed = Signal(str)
    menu_requested = Signal(QPoint)

    def __init__(self, canvas: Canvas, session: SolveSession):
        super().__init__(canvas)
        self.canvas, self._document, self._session = canvas, canvas.document, session
        self.tool = SELECT
        self.last_point: complex | None = None
        """Where the pointer is over the canvas, or was when a menu opened."""
        self._gesture: Gesture | None = None
        self._is_dragging = self._space_is_down = self._space_was_used = False
        self._rim: Hit | None = None
        self._values: ValueEditor | None = None
        self.annotations = AnnotationEditor(canvas)
        canvas.installEventFilter(self)
        canvas.overlay = self._paint
        self._document.changed.connect(self._on_change)
        session.shown_changed.connect(self._forget_rim)
        session.practice_controller.changed.connect(self._emit_hint)
        session.settings_changed.connect(self._on_settings)

    def use_tool(self, tool: Tool) -> None:
        self._cancel_gesture()
        self.tool = tool
        self._emit_hint()

    def rename_node(self, row: int) -> None:
        self.canvas.reveal(Selection(nodes=[row]))
        self.type_values("node", row)

    def add_node(self, point: complex, *, then_type: bool) -> None:
        point, row = self.canvas.snapped(point), len(self._document.network.node_table)
        if self._document.apply(
            "Add node", lambda net: edits.add_node(net, point.real, point.imag)
        ):
            self._document.select(Selection(nodes=[row]))
            if then_type:
                self.type_values("node", row)

    def type_values(self, kind: Kind, row: int, first_text: str = "") -> None:
        if self.finish_typing():
            self._session.player.pause()
            self._document.select(Selection.of(kind, [row]))
            self._values = ValueEditor(self.canvas, kind, row, self._session.fields(kind))
            self._values.begin(first_text)

    def type_selected(self, first_text: str = "") -> None:
        selection = self._document.selection
        if self.annotations.selected is not None and not first_text:
            self.annotations.type_selected()
        elif len(selection) == 1:
            kind = next(kind for kind in KINDS if len(selection.rows(kind)))
            self.canvas.reveal(selection)
            self.type_values(kind, int(selection.rows(kind)[0]), first_text)

    def finish_typing(self) -> bool:
        """Apply what is being typed. Return False if it is refused and the editor stays open."""
        if not self.annotations.finish_typing():
            return False
        return self._values is None or not self._values.is_open or self._values.commit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            self._on_mouse(event)
        elif isinstance(event, QWheelEvent):
            self._on_wheel(event)
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.canvas.zoom_by(1 + event.value(), event.position())
        elif isinstance(event, QKeyEvent) and kind != QEvent.Type.ShortcutOverride:
            return self._on_key(event)
        elif isinstance(event, QContextMenuEvent):
            self._on_menu(event)
        elif isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self._tooltip(QPointF(event.pos())), self.canvas)
        else:
            if kind in (QEvent.Type.FocusOut, QEvent.Type.Leave):
                self._space_is_down &= kind == QEvent.Type.Leave
                if kind == QEvent.Type.Leave and not QApplication.activePopupWidget():
                    self.last_point = None
                    self._emit_hint()
                self._forget_rim()
            return False
        return True

    def _on_mouse(self, event: QMouseEvent) -> None:
        extends = bool(event.modifiers() & (_Modifier.ShiftModifier | _Modifier.ControlModifier))
        pointer = Pointer(
            event.position(), self.canvas.viewport.to_plane(event.position()), extends
        )
        self.last_point, gesture = pointer.point, self._gesture
        if event.type() == QEvent.Type.MouseMove:
            if gesture is None:
                self._hover(pointer)
            elif (
                self._is_dragging
                or (pointer.pixel - gesture.press.pixel).manhattanLength() > _DRAG_PIXELS
            ):
                self._is_dragging = True
                gesture.drag(pointer)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._gesture = None
            if gesture is not None and self._is_dragging:
                gesture.drop(pointer)
            elif gesture is not None:
                gesture.click()
            self.canvas.update()
        else:
            self._on_press(pointer, event.button(), event.type() == QEvent.Type.MouseButtonDblClick)

    def _on_press(self, pointer: Pointer, button: Qt.MouseButton, is_double: bool) -> None:
        self._cancel_gesture()
        self._is_dragging, self._rim = False, None
        self.canvas.set_hovered(None)
        if button == Qt.MouseButton.MiddleButton or self._space_is_down:
            self._gesture, self._space_was_used = Pan(self, pointer, None), True
        elif button == Qt.MouseButton.LeftButton and self.finish_typing():
            hit = self.canvas.hit(pointer.pixel)
            self.annotations.select(text := self.annotations.at(pointer.point, hit))
            if self._session.practice_controller.question is not None and hit is not None:
                self._gesture = PickAnswer(self._session.practice_controller, self, pointer, hit)
            elif text is not None and is_double:
                self.annotations.type_selected()
            elif text is not None:
                self._gesture = MoveAnnotation(self, pointer, text)
            elif not is_double or pointer.extends or self.tool is BASIS:
                self._gesture = self._binding_at(hit).gesture(self, pointer, hit)
            elif hit is None and self._session.practice_controller.practice is None:
                self.add_node(pointer.point, then_type=True)
            elif hit is not None and hit.origin >= 0:
                self.type_values(hit.kind, hit.origin)

    @Slot()
    def _emit_hint(self) -> None:
        is_asked = self._session.practice_controller.question is not None
        self.hint_changed.emit(ANSWERING.hint if is_asked else self.tool.hint)

    def _binding_at(self, hit: Hit | None) -> Binding:
        if self._session.practice_controller.question is not None:
            return (
                ANSWERING if hit else self.tool.bindings["background"]._replace(hint=ANSWERING.hint)
            )
        if hit is None:
            return self.tool.bindings["background"]
        if hit.kind == "requirement":
            return self.tool.bindings["pair" if hit.ends else "requirement"]
        if self.tool is BASIS and not hit.is_node and hit.origin >= 0:
            return self.tool.bindings[hit.part]
        is_own = hit.origin >= 0 if hit.is_node else self.canvas.scene.figure.topology.own[hit.row]
        return self.tool.bindings[hit.part if is_own else "fixed"]

    def _hover(self, pointer: Pointer) -> None:
        hit = self.canvas.hit(pointer.pixel)
        binding = self._binding_at(hit)
        if self.annotations.at(pointer.point, hit) is not None:
            binding, hit = ANNOTATION, None
        self.canvas.setCursor(
            Qt.CursorShape.OpenHandCursor if self._space_is_down else binding.cursor
        )
        self.hint_changed.emit(binding.hint)
        self.canvas.set_hovered(hit)
        rim = hit if binding.gesture in (DrawArc, DrawRequirement) else None
        if rim != self._rim:
            self._rim = rim
            self.canvas.update()

    def _on_wheel(self, event: QWheelEvent) -> None:
        if event.modifiers() & _Modifier.ControlModifier:
            self.canvas.zoom_by(1.2 ** (event.angleDelta().y() / 120), event.position())
            return
        shift = (
            QPointF(event.angleDelta()) / 2
            if event.pixelDelta().isNull()
            else QPointF(event.pixelDelta())
        )
        sideways = event.modifiers() & _Modifier.ShiftModifier and not shift.x()
        self.canvas.pan_by(shift.transposed() if sideways else shift)

    def _on_key(self, event: QKeyEvent) -> bool:
        key, is_press = event.key(), event.type() == QEvent.Type.KeyPress
        if key == _Key.Key_Space:
            if not event.isAutoRepeat():
                self._on_space(is_press)
        elif not is_press or event.modifiers() & _Modifier.ControlModifier:
            return False
        elif key == _Key.Key_Escape:
            self._escape()
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.type_selected()
        elif event.text() and event.text() in "0123456789+-.<>≤≥":
            self.type_selected(event.text())
        elif key in _NUDGES:
            self._nudge(_NUDGES[key], bool(event.modifiers() & _Modifier.ShiftModifier))
        else:
            return False
        return True

    def _on_space(self, is_down: bool) -> None:
        """Holding the space bar pans, and tapping it plays or pauses a run."""
        was_tapped = self._space_is_down and not is_down and not self._space_was_used
        self._space_is_down, self._space_was_used = is_down, False
        self.canvas.setCursor(
            Qt.CursorShape.OpenHandCursor if is_down else Qt.CursorShape.ArrowCursor
        )
        if (
            was_tapped
            and self._session.player.timeline
            and not self._session.practice_controller.question
        ):
            self._session.animate()

    def _escape(self) -> None:
        if self._gesture is not None:
            self._cancel_gesture()
        elif self._values is not None and self._values.is_open:
            self._values.dismiss()
        else:
            self.annotations.select(None)
            self._document.select(Selection())

    def _nudge(self, way: tuple[int, int], is_far: bool) -> None:
        rows, length = self._document.selection.nodes, GRID if is_far or self.canvas.snaps else 2
        self.annotations.nudge_selected(length * complex(*way))
        places = self._document.committed.node_table.positions[rows] + [
            length * part for part in way
        ]
        self._document.apply("Nudge", lambda net: edits.move_nodes(net, rows, places), merges=True)

    def _on_menu(self, event: QContextMenuEvent) -> None:
        self._cancel_gesture()
        if not self.finish_typing():
            return
        self.last_point = self.canvas.viewport.to_plane(QPointF(event.pos()))
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            hit, selected = self.canvas.hit(QPointF(event.pos())), self._document.selection
            if hit is None or selected | hit.selection != selected:
                self._document.select(hit.selection if hit else Selection())
            self.annotations.select(self.annotations.at(self.last_point, hit))
        self.menu_requested.emit(event.globalPos())

    def _tooltip(self, pixel: QPointF) -> str:
        hit = self.canvas.hit(pixel)
        if hit is None or hit.origin < 0:
            return ""
        return as_tooltip(tooltip_text(self._document.network, self._session, hit))

    def _cancel_gesture(self) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture is not None:
            gesture.cancel()
            self.canvas.update()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        """An edit from elsewhere, such as Undo, ends the gesture in progress."""
        if not change.is_preview:
            self._gesture = self._rim = None
        if change.is_new_document:
            self._emit_hint()

    @Slot()
    def _on_settings(self) -> None:
        if self.tool is BASIS and "start_basis" not in self._session.settings.typed_columns:
            self.use_tool(SELECT)
        if self.tool is WHAT_IF and not self._session.is_live:
            self.use_tool(SELECT)
        if self.tool is REQUIREMENT and not self._document.network.problem_type.has_requirements:
            self.use_tool(SELECT)

    @Slot()
    def _forget_rim(self) -> None:
        self._rim = None
        self.canvas.set_hovered(None)
        self.canvas.update()

    def _paint(self, painter: QPainter, theme: Theme) -> None:
        self.annotations.paint(painter, theme)
        if self._gesture is not None and self._is_dragging:
            self._gesture.paint(painter, theme)
        elif self._rim is not None:
            shapes, node = self.canvas.scene.shapes, self._rim.row
            scale = shapes.sizes.line_scale
            painter.setPen(primitives.pen(theme.tint("flow", 0.7), 4 * scale))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            primitives.draw_pill(
                painter, shapes.centres[node], shapes.halves[node] + (3 + 3j) * scale
            )
