"""Typing a node's or an arc's values in place."""

from PySide6.QtCore import QEvent, QObject, Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QGridLayout, QLineEdit, QWidget

from netflow_gui.base.errors import InputError
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import ValueBox, named, plain_label
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.fields import Field, apply_texts, edit_title
from netflow_gui.ui.document.selection import Kind, Selection, table_of

_FIELD_WIDTH, _NAME_WIDTH = 68, 120


class ValueEditor(QFrame):
    """Tab goes through the fields, Enter or a click elsewhere keeps them, and Esc drops them.

    All fields are applied as one edit, so a lower bound may pass the old upper bound on the way.
    """

    def __init__(self, canvas: Canvas, kind: Kind, row: int, fields: list[Field]):
        super().__init__(canvas)
        self.setObjectName("values")
        self._canvas, self._document, self._kind, self._row = canvas, canvas.document, kind, row
        self.is_open, self._keys = True, table_of(canvas.document.network, kind).key
        theme, network = current_theme(), self._document.network
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setStyleSheet(
            f"#values {{ background: {theme.window}; border: 1px solid {theme.flow};"
            f" border-radius: 6px; }} #fault {{ color: {theme.wrong}; }}"
        )
        grid = QGridLayout(self)
        grid.setContentsMargins(7, 4, 7, 6)
        grid.setSpacing(3)
        grid.setSizeConstraint(QGridLayout.SizeConstraint.SetFixedSize)
        self._inputs: dict[Field, QLineEdit] = {}
        # A commodity's supply is typed where any supply is: after the name.
        for field in sorted(fields, key=lambda each: (not each.is_name, each.column != "supply")):
            if not field.choices and field.column not in ("tail", "head"):
                box = named(ValueBox(field.text(network, row)), field.title, field.hint)
                box.setFixedWidth(_NAME_WIDTH if field.is_name or field.is_wide else _FIELD_WIDTH)
                box.installEventFilter(self)
                title = plain_label(field.title, muted=True)
                title.setWordWrap(False)
                grid.addWidget(title, 0, len(self._inputs))
                grid.addWidget(box, 1, len(self._inputs))
                self._inputs[field] = box
        self._error_label = plain_label()
        self._error_label.setObjectName("fault")
        grid.addWidget(self._error_label, 2, 0, 1, len(self._inputs))
        self._error_label.hide()
        self._document.changed.connect(self._on_change)
        canvas.view_changed.connect(self._follow)

    def begin(self, first_text: str = "") -> None:
        """Show the fields. `first_text` is what the user has already begun to type."""
        self.show()
        self._follow()
        boxes = {field.column: box for field, box in reversed(self._inputs.items())}
        skips_lower = not self._document.network.problem_type.has_costs
        preferred = (
            "supply" if first_text and self._kind == "node" else ("upper" if skips_lower else "")
        )
        box = boxes.get(preferred) or next(iter(self._inputs.values()))
        self._focus(box)
        if first_text:
            box.setText(first_text)

    def commit(self) -> bool:
        """Apply what was typed and close, or stay open and say what is wrong."""
        network, rows = self._document.committed, [self._row]
        texts = {
            field: box.text()
            for field, box in self._inputs.items()
            if box.text() != field.text(network, self._row)
        }
        try:
            edited = apply_texts(network, rows, texts) if texts else network
        except InputError as error:
            self._show_error(str(error))
            return False
        self.dismiss()
        if texts:
            self._document.apply(edit_title(texts), lambda _: edited)
        return True

    def dismiss(self) -> None:
        if self.is_open:
            self.is_open = False
            if any(box.hasFocus() for box in self._inputs.values()):
                self._canvas.setFocus()
            self.hide()
            self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            return self._on_key(watched, event.key())
        if event.type() == QEvent.Type.FocusOut and self.is_open:
            focused = QApplication.focusWidget()
            if (
                focused is not None
                and focused is not self._canvas
                and not self.isAncestorOf(focused)
            ):
                self.commit()
        return False

    def _on_key(self, box: QObject, key: int) -> bool:
        boxes: list[QObject] = list(self._inputs.values())
        if key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            step = 1 if key == Qt.Key.Key_Tab else -1
            self._focus(list(self._inputs.values())[(boxes.index(box) + step) % len(boxes)])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commit()
        elif key == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            return False
        return True

    def _show_error(self, message: str) -> None:
        self._error_label.setText(message)
        self._error_label.setFixedWidth(max(self.width() - 16, 200))
        self._error_label.setFixedHeight(
            self._error_label.heightForWidth(self._error_label.width())
        )
        self._error_label.show()
        self._follow()
        blamed = (box for field, box in self._inputs.items() if message.startswith(field.title))
        current: QWidget | None = self.focusWidget()
        self._focus(next(blamed, current if isinstance(current, QLineEdit) else None))

    def _focus(self, box: QLineEdit | None) -> None:
        if box is not None:
            box.setFocus()
            box.selectAll()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.columns & {"key", "problem", "extras"}:
            self.dismiss()

    @Slot()
    def _follow(self) -> None:
        """Move to just below the item, and stay within the canvas."""
        # The canvas may move for a new network before this has heard of it.
        if not self.is_open or table_of(self._document.network, self._kind).key is not self._keys:
            return
        self.adjustSize()
        canvas, scene = self._canvas, self._canvas.scene
        topology = scene.figure.topology
        if self._kind == "node":
            anchor = scene.geometry.centres[self._row] + 1j * (
                scene.sizes.radius + 12 * scene.sizes.text_scale
            )
        elif len(drawn := topology.arcs_of(Selection.of(self._kind, [self._row]))):
            anchor = scene.label_centre(int(drawn[0])) + 16j * scene.sizes.text_scale
        else:
            tails = table_of(self._document.network, self._kind).column("tail")
            anchor = scene.geometry.centres[int(tails[self._row])]
        pixel = canvas.viewport.to_screen(anchor)
        left = min(max(pixel.x() - self.width() / 2, 2), canvas.width() - self.width() - 2)
        self.move(int(left), int(min(max(pixel.y(), 2), canvas.height() - self.height() - 2)))
        self.raise_()
