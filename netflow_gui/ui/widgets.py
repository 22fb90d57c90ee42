"""Small widgets that the panels share. Users' text stays text in all of them."""

import html
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QHeaderView, QLabel, QLineEdit, QTableView, QWidget

Widget = TypeVar("Widget", bound=QWidget)

_OWN_KEYS = {
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Home,
    Qt.Key.Key_End,
    Qt.Key.Key_PageUp,
    Qt.Key.Key_PageDown,
    Qt.Key.Key_F2,
}


def named(widget: Widget, name: str, hint: str = "") -> Widget:
    """The widget, with its name for screen readers and its tooltip."""
    widget.setAccessibleName(name)
    widget.setToolTip(hint)
    return widget


def plain_label(text: str = "", *, bold: bool = False, muted: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def as_tooltip(text: str) -> str:
    """Qt reads a tooltip as HTML if it looks like HTML, so it is made HTML on purpose."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def as_menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


class ValueBox(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Until something is typed here, Undo and Redo are the document's."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(map(event.matches, keys)):
                return False
        return super().event(event)


class CompactTable(QTableView):
    """A table with low rows of one height, which stays quick at any length."""

    def __init__(self, name: str, *, keeps_keys: bool = False):
        super().__init__(wordWrap=False)
        self.setAccessibleName(name)
        self._keeps_keys = keeps_keys
        self.setFrameShape(QTableView.Shape.NoFrame)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 7)
        rows.setHighlightSections(False)
        self.horizontalHeader().setHighlightSections(False)

    def event(self, event: QEvent) -> bool:
        """An editable table needs its arrows and letters more than the window's shortcuts do."""
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and self._keeps_keys:
            plain = not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
            if event.key() in _OWN_KEYS or (plain and event.text().isalnum()):
                event.accept()
                return True
        return super().event(event)
