"""A method's own table, such as the residual matrix, at the current step."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Slot
from PySide6.QtGui import QShowEvent

from netflow_gui.solvers.method import Tableau
from netflow_gui.ui.panels.cell_painter import CELL, CellPainter, CellValue
from netflow_gui.ui.panels.item_model import DISPLAY, ROOT, Index
from netflow_gui.ui.run.player import Player
from netflow_gui.ui.widgets import CompactTable


class TableauView(CompactTable):
    def __init__(self, player: Player):
        super().__init__("The method's table")
        self._player, self._cells = player, _Cells(self)
        self.setModel(self._cells)
        self.setItemDelegate(CellPainter(self))
        self.setSelectionMode(CompactTable.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0") * 9)
        player.moved.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        now = self._player.moment
        if not (self.isVisible() and now and now.step and now.method and now.method.tableau):
            self._cells.show(None)
            return
        self._cells.show(now.method.tableau(now.stage, now.state, now.step))
        self.viewport().update()


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QObject):
        super().__init__(parent)
        self._tableau: Tableau | None = None

    def show(self, tableau: Tableau | None) -> None:
        size = (tableau.rows, tableau.columns) if tableau else (0, 0)
        if size == (self.rowCount(), self.columnCount()):
            self._tableau = tableau
        else:
            self.beginResetModel()
            self._tableau = tableau
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return self._tableau.rows if self._tableau else 0

    def columnCount(self, parent: Index = ROOT) -> int:
        return self._tableau.columns if self._tableau else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if self._tableau is None or role != DISPLAY:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self._tableau.column_title(section)
        return self._tableau.row_title(section)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if self._tableau is None or role not in (DISPLAY, CELL):
            return None
        cell = self._tableau.cell(index.row(), index.column())
        return CellValue(cell) if role == CELL else cell.text
