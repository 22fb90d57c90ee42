"""The search for commands: a box to type in, over the list of what it finds."""

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Slot
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.ui.actions.search import Entry, matches
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import (
    NUMBER_ALIGNMENT,
    TEXT_ALIGNMENT,
    as_tooltip,
    named,
    plain_label,
)
from netflow_gui.ui.panels.tables.item_model import Index

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_WIDTH_IN_DIGITS, _ROWS, _MARGIN = 84, 9, 8


class SearchPopup(QFrame):
    """A popup. The focus stays in its box, and the arrow keys move in its list."""

    def __init__(self, window: QWidget, entries: list[Entry]):
        super().__init__(window, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setStyleSheet(f"SearchPopup {{ border: 1px solid {current_theme().idle}; }}")
        self.setAccessibleName("Search for a command")
        self._window, self._entries = window, entries
        self.found: list[Entry] = []
        self.box = named(QLineEdit(), "Words to search for")
        self.box.setPlaceholderText("Type any word of a command, a problem, a method or an example")
        self.results = named(QListWidget(), "Commands found")
        self.results.setItemDelegate(_EntryDelegate(self))
        self.results.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.results.setFrameShape(QFrame.Shape.NoFrame)
        self.results.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.nothing = plain_label("Nothing has all these words. Try fewer.", muted=True)
        column = QVBoxLayout(self)
        for widget in (self.box, self.nothing, self.results):
            column.addWidget(widget)
        self.box.textChanged.connect(self._search)
        self.results.clicked.connect(self._run_current)
        self._search()

    def pop_up(self) -> None:
        metrics, window = self.fontMetrics(), self._window
        wanted = QSize(
            metrics.horizontalAdvance("0") * _WIDTH_IN_DIGITS,
            (_ROWS + 1) * (2 * metrics.height() + _MARGIN),
        )
        self.resize(wanted.boundedTo(window.size() * 0.9))
        self.move(
            window.mapToGlobal(QPoint((window.width() - self.width()) // 2, window.height() // 11))
        )
        self.show()
        self.box.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._run_current()
        elif event.key() in _LIST_KEYS:
            self.results.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    @Slot()
    def _search(self) -> None:
        self.found = matches(self._entries, self.box.text())
        self.results.clear()
        for entry in self.found:
            item = QListWidgetItem(entry.title, self.results)
            details = f"{entry.place}. {entry.why_unavailable or entry.description}"
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, f"{details} {entry.keys}")
            item.setToolTip(as_tooltip(details))
        self.results.setCurrentRow(0)
        self.nothing.setVisible(not self.found)

    @Slot()
    def _run_current(self) -> None:
        if self.found and not (entry := self.found[self.results.currentRow()]).why_unavailable:
            self.close()
            entry.run()


class _EntryDelegate(QStyledItemDelegate):
    """Paints the title and the shortcut, over the description and the place."""

    def __init__(self, search: SearchPopup):
        super().__init__(search)
        self._search = search

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, 2 * option.fontMetrics.height() + _MARGIN)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, metrics, entry = current_theme(), option.fontMetrics, self._search.found[index.row()]

        def write(box: QRect, left: str, colour: str, right: str) -> None:
            room = box.width() - metrics.horizontalAdvance(right) - 2 * _MARGIN
            painter.setPen(theme.colour(colour))
            painter.drawText(
                box, TEXT_ALIGNMENT, metrics.elidedText(left, Qt.TextElideMode.ElideRight, room)
            )
            painter.setPen(theme.colour("muted"))
            painter.drawText(box, NUMBER_ALIGNMENT, right)

        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, theme.tint("flow", 0.2))
        line = option.rect.adjusted(_MARGIN, _MARGIN // 2, -_MARGIN, 0)
        line.setHeight(metrics.height())
        title = f"{entry.title}  ✓" if entry.is_checked else entry.title
        place = f"{entry.place}   {entry.keys}" if entry.keys else entry.place
        write(line, title, "muted" if entry.why_unavailable else "foreground", place)
        line.translate(0, metrics.height())
        write(
            line,
            entry.why_unavailable or entry.description,
            "limit" if entry.why_unavailable else "muted",
            "",
        )
        painter.restore()
