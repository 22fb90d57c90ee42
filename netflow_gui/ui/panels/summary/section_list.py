"""The sections of a summary as one list: headings, sentences, and lines with bars."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QSize,
    Qt,
    Signal,
    Slot,
)
from PySide6.QtGui import QContextMenuEvent, QFont, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from netflow_gui.base.numbers import show_readable
from netflow_gui.solvers.analysis.summary.section import Items, Section, readable
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_tooltip
from netflow_gui.ui.document.selection import Selection

_MORE_LINES = 100
_MARGIN, _GAP, _BAR_HEIGHT, _HEADING_GAP = 10, 3, 5, 10
_WRAPPED = Qt.TextFlag.TextWordWrap


@dataclass(frozen=True)
class Row:
    """A name and a value on one line, and under them perhaps a bar and a note."""

    section: str
    name: str
    value: str = ""
    note: str = ""
    items: Items | None = None
    """What a line is about. A heading has none, nor has the row that shows more lines."""
    bar: float | None = None
    limit: float | None = None
    """The bar and its limit are shares of the list's width."""
    is_full: bool = False
    is_heading: bool = False

    @property
    def shows_more(self) -> bool:
        return self.items is None and not self.is_heading


class SectionList(QListWidget):
    """Shows the first lines of each section, and more of them on request."""

    picked = Signal(object)
    """Emitted with the Selection of the line that the user has chosen."""
    menu_requested = Signal(QPoint)

    def __init__(self, name: str, first_lines: int):
        super().__init__()
        self.setAccessibleName(name)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().setSingleStep(self.fontMetrics().height())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A scroll bar that came and went would change how the sentences wrap.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setMouseTracking(True)
        self.setItemDelegate(_RowDelegate(self))
        self.rows: list[Row] = []
        self._sections: Sequence[Section] = ()
        self._first_lines, self._line_counts = first_lines, dict[str, int]()
        self.clicked.connect(self._choose_current)

    @property
    def chosen(self) -> Row | None:
        return self.rows[self.currentRow()] if self.selectedItems() else None

    def show_sections(self, sections: Sequence[Section]) -> None:
        self._sections, scrolled = sections, self.verticalScrollBar().value()
        self.clear()
        self.rows = [
            row
            for section in sections
            for row in _rows(section, self._line_counts.get(section.title, self._first_lines))
        ]
        for row in self.rows:
            text = "\n".join(filter(None, [row.name, row.value, row.note]))
            item = QListWidgetItem(text, self)
            if row.is_heading:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
            else:
                item.setToolTip(as_tooltip(text))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (row := self.chosen) and row.items and any(map(len, row.items)):
            self._choose_current()
            self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentRow()
        super().keyPressEvent(event)
        has_moved = self.currentRow() != before and self.chosen and not self.chosen.shows_more
        if has_moved or event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose_current()

    @Slot()
    def _choose_current(self) -> None:
        if (row := self.chosen) is None:
            return
        if row.items is not None:
            self.picked.emit(Selection(*row.items))
            return
        place, shown = self.currentRow(), self._line_counts.get(row.section, self._first_lines)
        self._line_counts[row.section] = shown + _MORE_LINES
        self.show_sections(self._sections)
        self.setCurrentRow(place)


def _rows(section: Section, line_count: int) -> Iterator[Row]:
    table, title, count = section.table, section.title, len(section.items)
    # The row that offers more lines would take the room of a single one.
    line_count = count if count <= line_count + 1 else line_count
    bars, limits = (table.get(column, [""] * count) for column in (section.bar, section.bar_limit))
    caption = section.bar if section.bar in table else ""
    yield Row(title, title, caption, section.sentence, is_heading=True)
    for line, (bar, limit) in enumerate(section.bar_shares[:line_count]):
        (_, name), *cells = ((column, values[line]) for column, values in table.items())
        value, notes = readable(bars[line]), []
        if limits[line] != "":
            value += f" of {readable(limits[line])}"
        for column, cell in cells:
            if cell == "" or column in (section.bar, section.bar_limit):
                continue
            if column.endswith(" %"):
                value += f" ({readable(cell)}%)"
            else:
                notes.append(f"{column}: {readable(cell)}")
        items, is_full = section.items[line], section.has_ceiling and bars[line] == limits[line]
        yield Row(title, readable(name), value, " · ".join(notes), items, bar, limit, is_full)
    if (left := count - line_count) > _MORE_LINES:
        yield Row(title, f"Show {_MORE_LINES} more of {show_readable(left)}")
    elif left:
        yield Row(title, f"Show {left} more")


class _RowDelegate(QStyledItemDelegate):
    """Paints the rows as plain text, so that no name is ever read as markup."""

    def __init__(self, view: SectionList):
        super().__init__(view)
        self._view = view

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        width = self._view.viewport().width()
        *_, note = self._boxes(self._view.rows[index.row()], QRect(0, 0, width, 0))
        return QSize(width, note.bottom() + 1 + _GAP)

    def paint(
        self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        row, theme = self._view.rows[index.row()], current_theme()
        line, bar, note = self._boxes(row, option.rect)
        painter.save()
        painter.setOpacity(1 if self._view.isEnabled() else 0.5)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, theme.tint("focus", 0.22))
        elif option.state & QStyle.StateFlag.State_MouseOver and not row.is_heading:
            painter.fillRect(option.rect, theme.tint("idle", 0.14))
        metrics = self._view.fontMetrics()
        value = metrics.elidedText(row.value, Qt.TextElideMode.ElideRight, line.width() * 2 // 3)
        painter.setPen(theme.colour("muted" if row.is_heading else "foreground"))
        painter.drawText(line, Qt.AlignmentFlag.AlignRight, value)
        painter.setPen(theme.colour("foreground" if row.is_heading else "muted"))
        painter.drawText(note, _WRAPPED, row.note)
        font = QFont(self._view.font())
        font.setBold(row.is_heading)
        room = line.width() - metrics.horizontalAdvance(value) - _MARGIN
        name = QFontMetrics(font).elidedText(row.name, Qt.TextElideMode.ElideMiddle, room)
        painter.setFont(font)
        painter.setPen(theme.colour("flow" if row.shows_more else "foreground"))
        painter.drawText(line, Qt.TextFlag.TextSingleLine, name)
        filled = theme.colour("wrong" if row.is_full else "flow")
        for share, colour in ((row.limit, theme.colour("line")), (row.bar, filled)):
            if share:
                length = max(round(share * bar.width()), 1)
                painter.fillRect(QRect(bar.topLeft(), QSize(length, bar.height())), colour)
        painter.restore()

    def _boxes(self, row: Row, area: QRect) -> tuple[QRect, QRect, QRect]:
        """Where the first line, the bar and the note go."""
        metrics, left, width = self._view.fontMetrics(), _MARGIN, area.width() - 2 * _MARGIN
        top = area.top() + (_HEADING_GAP if row.is_heading else _GAP)
        line = QRect(left, top, width, metrics.height() + 1)
        bar = QRect(left, line.bottom() + 1, width, 0 if row.bar is None else _BAR_HEIGHT)
        note = QRect(left, bar.bottom() + 2, width, 0)
        if row.note:
            note.setHeight(metrics.boundingRect(note, _WRAPPED, row.note).height())
        return line, bar, note
