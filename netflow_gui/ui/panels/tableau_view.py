"""A method's own table, such as the residual matrix, at the current step."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Slot

from netflow_gui.solvers.method import Tableau
from netflow_gui.ui.panels.item_model import ALIGNMENT, CENTRED, DISPLAY, FOREGROUND, ROOT, Index
from netflow_gui.ui.run.player import Player
from netflow_gui.ui.theme import current_theme
from netflow_gui.ui.widgets import CompactTable

_BACKGROUND = int(Qt.ItemDataRole.BackgroundRole)


class TableauView(CompactTable):
    def __init__(self, player: Player):
        super().__init__("The method's table")
        self._player, self._cells = player, _Cells(self)
        self.setModel(self._cells)
        self.setSelectionMode(CompactTable.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0") * 9)
        player.moved.connect(self._refresh)

    @Slot()
    def _refresh(self) -> None:
        now = self._player.moment
        if now is None or now.step is None or now.method is None or now.method.tableau is None:
            self._cells.show(None)
        else:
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
        if role == ALIGNMENT:
            return CENTRED
        if self._tableau is None or role not in (DISPLAY, FOREGROUND, _BACKGROUND):
            return None
        cell = self._tableau.cell(index.row(), index.column())
        if role == FOREGROUND:
            return current_theme().colour("idle" if cell.faint else "ink")
        if role == _BACKGROUND:
            return current_theme().tint("path", 0.3) if cell.emphasised else None
        return cell.text
