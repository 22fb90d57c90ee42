"""A whole sheet, with each block tinted by its role and each bad cell marked."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter, QPaintEvent, QPen

from netflow_gui.formats.tables.bad_cells import BadCell
from netflow_gui.formats.tables.cells import is_value
from netflow_gui.formats.tables.column_roles import DATA, IGNORE
from netflow_gui.formats.tables.ranges import CellRange, letter
from netflow_gui.formats.tables.sheet import NumberCell, Sheet
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import CompactTable, as_tooltip
from netflow_gui.ui.files.importing.blocks import Block

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_TINT, _LONGEST_TEXT = 0.24, 200
_MEASURED_ROWS, _MEASURED_COLUMNS, _NARROWEST, _WIDEST = 60, 80, 44, 190
_LONG_DECIMAL = re.compile(r"-?[0-9]{1,9}\.[0-9]{10,}")
"""Such digits are noise from a spreadsheet's arithmetic. The tooltip has them all."""
_NO_PARENT = QModelIndex()


def tint_of(block: Block) -> QColor:
    return current_theme().tint(block.colour, _TINT)


class SheetModel(QAbstractTableModel):
    """Looks each cell up when it is painted, so that the length of the sheet does not matter."""

    def __init__(self, parent: "SheetView"):
        super().__init__(parent)
        self.sheet, self._width = Sheet([]), 0
        self._blocks: Sequence[Block] = ()
        self._faults: dict[tuple[int, int], str] = {}

    def set_sheet(self, sheet: Sheet, blocks: Sequence[Block], faults: Sequence[BadCell]) -> None:
        self.beginResetModel()
        self.sheet, self._width = sheet, max(map(len, sheet.rows), default=0)
        self._blocks = [block for block in blocks if block.cells.sheet == sheet.key]
        self._faults = {
            (cell.rows.start, cell.columns.start): message
            for cell, message in faults
            if cell.sheet == sheet.key
        }
        self.endResetModel()

    def block_at(self, row: int, column: int) -> Block | None:
        own = (b for b in self._blocks if row in b.cells.rows and column in b.cells.columns)
        return next(own, None)

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return self._width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        return letter(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)

    def text(self, row: int, column: int) -> str:
        """The title of a list's column is followed by its role, unless it says the same."""
        text, block = self.sheet.cell(row, column)[:_LONGEST_TEXT], self.block_at(row, column)
        if (row, column) in self._faults:
            return f"⚠ {text}"
        if isinstance(self.sheet.cell(row, column), NumberCell) and _LONG_DECIMAL.fullmatch(text):
            return f"{float(text):.10g}"
        if block and _is_title(block, row, column) and block.role != DATA:
            is_plain = text.strip("()").casefold() in (block.title.casefold(), block.role)
            return text if is_plain else f"{text} → {block.title}"
        return text

    def data(self, index: Index, role: int = 0) -> Any:
        place = index.row(), index.column()
        if role == Role.DisplayRole:
            return self.text(*place)
        if role == Role.TextAlignmentRole:
            is_number = is_value(str(self.sheet.cell(*place)))
            side = Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        block, fault = self.block_at(*place), self._faults.get(place)
        if role == Role.BackgroundRole:
            return current_theme().tint("wrong", 0.5) if fault else block and tint_of(block)
        if role == Role.ForegroundRole and not fault and (not block or block.role == IGNORE):
            return current_theme().colour("muted")
        if role == Role.FontRole and block:
            font = QFont()
            font.setBold(_is_title(block, *place))
            font.setStrikeOut(block.role == IGNORE)
            return font
        if role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            about = fault or (block.title if block else "Not used")
            if role == Role.AccessibleDescriptionRole:
                return about
            return as_tooltip(f"{self.sheet.cell(*place)[:_LONGEST_TEXT]}\n{about}".strip())
        return None


def _is_title(block: Block, row: int, column: int) -> bool:
    if (region := block.region) is None:
        return False
    return region.header == (column if region.sheet.is_transposed else row) and any(region.titles)


class SheetView(CompactTable):
    """The cells to select from. Enter, like a right click, asks for the menu of roles."""

    selection_changed = Signal()
    roles_requested = Signal()

    def __init__(self) -> None:
        super().__init__("The cells of the file")
        self.cells = SheetModel(self)
        self.setModel(self.cells)
        self.setTabKeyNavigation(False)
        self.setFrameShape(CompactTable.Shape.StyledPanel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.selectionModel().selectionChanged.connect(self.selection_changed)
        self.selection_changed.connect(self.viewport().update)
        # A header asks about every cell of a selected column, unless it has a selection of its own.
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(self.cells, header))

    @property
    def selected(self) -> list[CellRange]:
        return [
            CellRange.around(self.cells.sheet.key, [at.top(), at.bottom()], [at.left(), at.right()])
            for at in self.selectionModel().selection().toList()
        ]

    def show_sheet(self, sheet: Sheet, blocks: Sequence[Block], faults: Sequence[BadCell]) -> None:
        """A new reading of the same sheet keeps the cursor and the part that is in view."""
        is_same = sheet.key == self.cells.sheet.key
        row, column = self.currentIndex().row(), self.currentIndex().column()
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        scrolled = [bar.value() if is_same else 0 for bar in bars]
        self.cells.set_sheet(sheet, blocks, faults)
        self._fit_columns()
        if is_same:
            unselected = QItemSelectionModel.SelectionFlag.NoUpdate
            self.selectionModel().setCurrentIndex(self.cells.index(row, column), unselected)
        self.updateGeometries()
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)
        self.selection_changed.emit()

    def select(self, cells: CellRange) -> None:
        first = self.cells.index(cells.rows[0], cells.columns[0])
        last = self.cells.index(cells.rows[-1], cells.columns[-1])
        self.setCurrentIndex(first)
        replacing = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().select(QItemSelection(first, last), replacing)
        self.scrollTo(first)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.selected:
            self.roles_requested.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """The selection gets an outline, since its fill alone looks like one more tint."""
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            self._paint_headings(painter)
            painter.setPen(QPen(current_theme().colour("foreground"), 2))
            for at in self.selectionModel().selection().toList():
                corners = self.visualRect(at.topLeft()), self.visualRect(at.bottomRight())
                painter.drawRect(corners[0].united(corners[1]).adjusted(1, 1, -1, -1))

    def _paint_headings(self, painter: QPainter) -> None:
        """Text that is alone in its row runs on over the empty cells, as in a spreadsheet."""
        rows, theme = self.cells.sheet.rows, current_theme()
        last = self.rowAt(self.viewport().height())
        for row in range(max(self.rowAt(0), 0), last + 1 if last >= 0 else len(rows)):
            filled = [column for column, text in enumerate(rows[row]) if text]
            if len(filled) != 1 or self.cells.block_at(row, filled[0]):
                continue
            text = self.cells.text(row, filled[0])
            area = self.visualRect(self.cells.index(row, filled[0]))
            if (width := self.fontMetrics().horizontalAdvance(text) + 8) > area.width():
                area.setWidth(width)
                painter.fillRect(area, theme.colour("background"))
                painter.setPen(theme.colour("muted"))
                painter.drawText(area.adjusted(3, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)

    def _fit_columns(self) -> None:
        """Text that has empty cells beside it is a heading, and does not widen its column."""
        sheet, metrics = self.cells.sheet, self.fontMetrics()
        rows = range(min(len(sheet.rows), _MEASURED_ROWS))
        headings = {row for row in rows if sum(map(bool, sheet.rows[row])) == 1}
        for column in range(min(self.cells.columnCount(), _MEASURED_COLUMNS)):
            texts = [self.cells.text(row, column) for row in rows if row not in headings]
            widest = max(map(metrics.horizontalAdvance, texts), default=0)
            self.setColumnWidth(column, min(max(round(widest * 1.15) + 16, _NARROWEST), _WIDEST))
