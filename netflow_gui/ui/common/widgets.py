"""Small widgets that the panels share. Users' text stays text in all of them."""

import html
from typing import TypeVar

from PySide6.QtCore import QEvent, QPoint, Qt, Signal, SignalInstance, Slot
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.ui.common.cell_clipboard import copy_cells

Widget = TypeVar("Widget", bound=QWidget)

TEXT_ALIGNMENT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
NUMBER_ALIGNMENT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
DELETE_KEYS = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)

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


def fill_column(holder: QWidget, *widgets: QWidget) -> QVBoxLayout:
    """Put the widgets one below the other, without margins. The last takes the spare height."""
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, stretch=int(widget is widgets[-1]))
    return layout


def column_of(*widgets: QWidget) -> QWidget:
    fill_column(holder := QWidget(), *widgets)
    return holder


def as_tooltip(text: str) -> str:
    """Qt reads a tooltip as HTML if it looks like HTML, so it is made HTML on purpose."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def as_menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def fill_choices(box: QComboBox, titles: dict[str, str], current: str) -> None:
    if [box.itemData(index) for index in range(box.count())] != list(titles):
        box.clear()
        for name, title in titles.items():
            box.addItem(title, name)
    box.setCurrentIndex(box.findData(current))


def ok_or_cancel(dialog: QDialog) -> QDialogButtonBox:
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


class ValueBox(QLineEdit):
    """A line edit for one value of the network."""

    def event(self, event: QEvent) -> bool:
        """Until something is typed here, Undo and Redo are the document's."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(map(event.matches, keys)):
                return False
        return super().event(event)


class CompactTable(QTableView):
    """A table with low rows of one height, which stays quick at any length."""

    def __init__(self, name: str):
        super().__init__(wordWrap=False)
        self.setAccessibleName(name)
        self.setFrameShape(QTableView.Shape.NoFrame)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 7)
        rows.setHighlightSections(False)
        self.horizontalHeader().setHighlightSections(False)


class EditableTable(CompactTable):
    """A table that is typed in like a spreadsheet."""

    menu_requested = Signal(QPoint)
    picked = Signal(object)
    """Emitted with a Selection when the user selects cells here."""

    def __init__(self, name: str, refused: SignalInstance):
        super().__init__(name)
        self._was_refused = False
        refused.connect(self._note_refusal)

    def commitData(self, editor: QWidget) -> None:
        self._was_refused = False
        super().commitData(editor)

    def finish_typing(self) -> None:
        if (editor := self.indexWidget(self.currentIndex())) is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down a row, as in a spreadsheet. A refused value keeps the cursor in place."""
        if self._was_refused:
            self._was_refused, hint = False, QAbstractItemDelegate.EndEditHint.NoHint
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
            if below.isValid():
                self.setCurrentIndex(below)

    @Slot()
    def _note_refusal(self) -> None:
        self._was_refused = True

    def handles_key(self, event: QKeyEvent) -> bool:
        """Whether a subclass needs this key, which would otherwise be a shortcut of the window."""
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._copies(event):
            copy_cells(self)
        else:
            super().keyPressEvent(event)

    def _copies(self, event: QKeyEvent) -> bool:
        is_copy = event.matches(QKeySequence.StandardKey.Copy)
        return is_copy and self.selectionModel().hasSelection()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        """Keep the arrows, letters and Select all from triggering the window's shortcuts."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            is_plain = not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
            selects_all = event.matches(QKeySequence.StandardKey.SelectAll)
            if (
                event.key() in _OWN_KEYS
                or self.handles_key(event)
                or self._copies(event)
                or selects_all
                or (is_plain and event.text().isalnum())
            ):
                event.accept()
                return True
        return super().event(event)
