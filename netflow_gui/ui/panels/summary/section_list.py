"""The sections of a summary as one list: headings, sentences, and lines with bar charts."""

from collections.abc import Sequence
from functools import reduce
from itertools import groupby
from operator import or_
from typing import Any

from PySide6.QtCore import (
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QSize,
    Qt,
    Signal,
    Slot,
)
from PySide6.QtGui import QContextMenuEvent, QFont, QFontMetrics, QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from netflow_gui.base.numbers import Number
from netflow_gui.solvers.analysis.summary.section import Section
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_tooltip
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.summary.section_rows import MORE_LINES, Row, rows_of

_MARGIN, _GAP, _BAR_HEIGHT, _HEADING_GAP = 10, 3, 6, 8
_WIDE_IN_LINES = 30
"""In a list that is this many line heights wide, a bar stands beside its name."""
_LINES_IN_VIEW = 10
_WRAPPED = Qt.TextFlag.TextWordWrap


class SectionList(QListWidget):
    """Shows the first lines of each section, and more of them on request."""

    picked = Signal(object)
    """Emitted with the Selection of the lines that the user has chosen."""
    menu_requested = Signal(QPoint)

    def __init__(self, name: str, first_lines: int):
        super().__init__()
        self.rows: list[Row] = []
        self.charts: list[Any] = []
        """One `BarChart` for each section with bars. They are kept for the next summary."""
        self._sections: Sequence[Section] = ()
        self.setAccessibleName(name)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().setSingleStep(self.fontMetrics().height())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A scroll bar that came and went would change how the sentences wrap.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setMouseTracking(True)
        self._delegate = _RowDelegate(self)
        self.setItemDelegate(self._delegate)
        self._first_lines, self._line_counts = first_lines, dict[str, int]()
        self.clicked.connect(self._choose_current)

    @property
    def chosen(self) -> Row | None:
        return self.rows[self.currentRow()] if self.selectedItems() else None

    def show_sections(self, sections: Sequence[Section]) -> None:
        self._sections, scrolled = sections, self.verticalScrollBar().value()
        self.clear()
        self.rows = [
            row for section in sections for row in rows_of(section, self._lines_of(section.title))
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

    def discard_charts(self) -> None:
        for chart in self.charts:
            chart.close()
            chart.deleteLater()
        self.charts = []

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._show_charts()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_charts()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.EnabledChange):
            self._show_charts()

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

    def _lines_of(self, title: str) -> int:
        """A summary of few sections has room for more lines of each."""
        tables = sum(len(section.items) > 1 for section in self._sections)
        return self._line_counts.get(title, max(self._first_lines, _LINES_IN_VIEW // (tables or 1)))

    def _show_charts(self) -> None:
        """The charts are children of the viewport, so they scroll with their lines."""
        if not self.isVisible() or self.count() != len(self.rows):
            return
        longest, shown = {each.title: each.longest_bar for each in self._sections}, 0
        lines = [line for line, row in enumerate(self.rows) if row.items is not None]
        for title, own in groupby(lines, lambda line: self.rows[line].section):
            if longest[title]:
                self._show_chart(shown, list(own), longest[title])
                shown += 1
        for chart in self.charts[shown:]:
            chart.hide()

    def _show_chart(self, index: int, lines: Sequence[int], longest: Number) -> None:
        # pyqtgraph is slow to import, so it waits for the first summary.
        from netflow_gui.ui.panels.summary.bar_chart import Bar, BarChart

        if index == len(self.charts):
            self.charts.append(BarChart(self.viewport()))
        area, bars, chart = QRect(), [], self.charts[index]
        for line in lines:
            row, box = self.rows[line], self.visualItemRect(self.item(line))
            area = area.united(box)
            if row.bar is not None:
                bars.append(
                    Bar(self._delegate.boxes(row, box)[1], row.bar, row.limit or 0, row.is_full)
                )
        if bars:
            chart.show_bars(area, bars, longest, self._delegate.scale_height(row))
            chart.bars.setOpacity(1 if self.isEnabled() else 0.5)
        chart.setVisible(bool(bars))

    @Slot()
    def _choose_current(self) -> None:
        if (row := self.chosen) is None:
            return
        if row.items is not None:
            lines = (self.rows[index.row()].items for index in self.selectedIndexes())
            self.picked.emit(reduce(or_, (Selection(*each) for each in lines if each), Selection()))
            return
        place, shown = self.currentRow(), self._lines_of(row.section)
        self._line_counts[row.section] = shown + MORE_LINES
        self.show_sections(self._sections)
        self.setCurrentRow(place)


class _RowDelegate(QStyledItemDelegate):
    """Paints the rows as plain text, so that no name is ever read as markup."""

    def __init__(self, view: SectionList):
        super().__init__(view)
        self._view = view

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        width = self._view.viewport().width()
        row = self._view.rows[index.row()]
        *_, note = self.boxes(row, QRect(0, 0, width, 0))
        return QSize(width, note.bottom() + 1 + _GAP + self.scale_height(row))

    def paint(
        self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        row, theme = self._view.rows[index.row()], current_theme()
        line, bar, note = self.boxes(row, option.rect)
        area = option.rect.adjusted(0, 0, 0, -self.scale_height(row))
        painter.save()
        painter.setOpacity(1 if self._view.isEnabled() else 0.5)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme.tint("focus", 0.22))
        elif option.state & QStyle.StateFlag.State_MouseOver and not row.is_heading:
            painter.fillRect(area, theme.tint("idle", 0.14))
        metrics = self._view.fontMetrics()
        value = metrics.elidedText(row.value, Qt.TextElideMode.ElideRight, line.width() * 2 // 3)
        painter.setPen(
            theme.colour("muted" if row.is_heading and not row.is_total else "foreground")
        )
        painter.drawText(line, Qt.AlignmentFlag.AlignRight, value)
        painter.setPen(theme.colour("foreground" if row.is_heading else "muted"))
        painter.drawText(note, _WRAPPED, row.note)
        font = QFont(self._view.font())
        font.setBold(row.is_heading)
        room = line.width() - metrics.horizontalAdvance(value) - _MARGIN
        if line.intersects(bar):
            room = bar.left() - line.left() - _GAP
        name = QFontMetrics(font).elidedText(row.name, Qt.TextElideMode.ElideMiddle, room)
        painter.setFont(font)
        painter.setPen(theme.colour("flow" if row.shows_more else "foreground"))
        painter.drawText(line, Qt.TextFlag.TextSingleLine, name)
        painter.restore()

    def scale_height(self, row: Row) -> int:
        return self._view.fontMetrics().height() + 2 if row.has_scale else 0

    def boxes(self, row: Row, area: QRect) -> tuple[QRect, QRect, QRect]:
        """Where the first line, the bar and the note go."""
        metrics, left, width = self._view.fontMetrics(), _MARGIN, area.width() - 2 * _MARGIN
        top = area.top() + (_HEADING_GAP if row.is_heading else _GAP)
        line = QRect(left, top, width, metrics.height() + 1)
        bar = QRect(left, line.bottom() + 1, width, 0 if row.bar is None else _BAR_HEIGHT)
        if row.bar is not None and width >= _WIDE_IN_LINES * metrics.height():
            bar = line.adjusted(width * 2 // 5, _GAP, -width * 3 // 10, -_GAP)
        note = QRect(left, max(line.bottom(), bar.bottom() + 1) + 1, width, 0)
        if row.note:
            note.setHeight(metrics.boundingRect(note, _WRAPPED, row.note).height())
        return line, bar, note
