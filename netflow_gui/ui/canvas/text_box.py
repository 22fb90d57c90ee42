"""The box in which a free text or a title is typed in place."""

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QFocusEvent, QFont, QFontMetrics, QKeyEvent, QTextOption
from PySide6.QtWidgets import QTextEdit

from netflow_gui.model.records import Annotation
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.drawing.scene.annotations import font_size
from netflow_gui.ui.drawing.scene.text import font

_NARROWEST, _PADDING = 120, 14


class TextBox(QTextEdit):
    """Enter or a click elsewhere keeps the text, Shift+Enter begins a line, and Esc drops it."""

    accepted = Signal()
    rejected = Signal()

    def __init__(self, canvas: Canvas, annotation: Annotation):
        super().__init__(canvas)
        self._canvas, self._centre = canvas, complex(annotation.x, annotation.y)
        name, theme = "Title" if annotation.is_title else "Text", current_theme()
        self.setAccessibleName(name)
        self.setPlaceholderText(name)
        self.setAcceptRichText(False)
        self.setTabChangesFocus(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setStyleSheet(
            f"TextBox {{ background: {theme.background}; border: 1px solid {theme.flow}; }}"
        )
        scale = canvas.scene.sizes.text_scale * canvas.viewport.zoom
        self._font = QFont(font(round(font_size(annotation.is_title) * scale), annotation.is_title))
        self.setFont(self._font)
        self.document().setDefaultTextOption(QTextOption(Qt.AlignmentFlag.AlignHCenter))
        self.setPlainText(annotation.text)
        self.selectAll()
        self.textChanged.connect(self._follow)
        canvas.view_changed.connect(self._follow)
        self._follow()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.rejected.emit()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.accepted.emit()
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() in (
            Qt.FocusReason.MouseFocusReason,
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        ):
            self.accepted.emit()

    @Slot()
    def _follow(self) -> None:
        """Grow with the text about its centre, and stay within the canvas."""
        canvas, size = self._canvas, QFontMetrics(self._font).size(0, self.toPlainText() + " ")
        width = min(max(size.width() + 2 * _PADDING, _NARROWEST), canvas.width())
        height = min(size.height() + _PADDING, canvas.height())
        centre = canvas.viewport.to_screen(self._centre).toPoint()
        left = min(max(centre.x() - width // 2, 0), canvas.width() - width)
        top = min(max(centre.y() - height // 2, 0), canvas.height() - height)
        self.setGeometry(left, top, width, height)
