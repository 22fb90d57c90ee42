"""All steps so far as a list. Picking one goes to it."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Slot

from netflow_gui.solvers.steps.step import Step
from netflow_gui.ui.common.widgets import CompactTable, as_tooltip
from netflow_gui.ui.panels.tables.item_model import DISPLAY, ROOT, Index
from netflow_gui.ui.session.player import Player

_TITLES = ("Iteration", "Step", "What happens")
_TOOLTIP = int(Qt.ItemDataRole.ToolTipRole)


class StepList(CompactTable):
    """The Steps tab."""

    def __init__(self, player: Player):
        super().__init__("Steps")
        self._player, self._steps = player, _Steps(player)
        self.setModel(self._steps)
        self.setSelectionBehavior(CompactTable.SelectionBehavior.SelectRows)
        self.setSelectionMode(CompactTable.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for column, widest in enumerate(("Iteration", "label the sources")):
            header.resizeSection(column, self.fontMetrics().horizontalAdvance(widest) + 20)
        self.selectionModel().currentRowChanged.connect(self._go_to)
        # In practice the list is made anew after each answer, and can scroll only once laid out.
        self.verticalScrollBar().rangeChanged.connect(self._show_current_in_practice)
        player.moved.connect(self._follow)
        player.grew.connect(self._follow)

    @Slot(QModelIndex)
    def _go_to(self, index: QModelIndex) -> None:
        if index.isValid() and index.row() != self._player.index:
            self._player.seek(index.row())

    @Slot()
    def _follow(self) -> None:
        self._steps.catch_up()
        if self.currentIndex().row() != self._player.index:
            self.setCurrentIndex(self._steps.index(self._player.index, 0))

    @Slot()
    def _show_current_in_practice(self) -> None:
        if self._player.awaits_user:
            self.scrollTo(self.currentIndex())


class _Steps(QAbstractTableModel):
    """The Qt model of the recorded steps, which grows with the run."""

    def __init__(self, player: Player):
        super().__init__(player)
        self._player, self._count = player, 0
        self._steps: list[Step] | None = None

    def catch_up(self) -> None:
        timeline = self._player.timeline
        steps, count = (timeline.steps, self._player.last + 1) if timeline else (None, 0)
        if steps is not self._steps:
            self.beginResetModel()
            self._steps, self._count = steps, count
            self.endResetModel()
        elif count > self._count:
            self.beginInsertRows(ROOT, self._count, count - 1)
            self._count = count
            self.endInsertRows()

    def rowCount(self, parent: Index = ROOT) -> int:
        return self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        is_title = role == DISPLAY and orientation == Qt.Orientation.Horizontal
        return _TITLES[section] if is_title else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if self._steps is None or role not in (DISPLAY, _TOOLTIP):
            return None
        step = self._steps[index.row()]
        if role == _TOOLTIP:
            return as_tooltip(step.text)
        return (str(step.iteration), step.kind, step.text)[index.column()]
