"""A method's own table, such as the residual matrix, at the current step."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Slot
from PySide6.QtGui import QShowEvent

from netflow_gui.solvers.steps.questions import PracticeQuestion
from netflow_gui.solvers.steps.tableau import Tableau
from netflow_gui.ui.common.widgets import CompactTable
from netflow_gui.ui.panels.tables.cell_delegate import CELL, CellDelegate, CellValue
from netflow_gui.ui.panels.tables.item_model import DISPLAY, ROOT, Index
from netflow_gui.ui.session.solve_session import SolveSession


class TableauView(CompactTable):
    """Shows the current step's tableau. In practice, its cells can be picked as answers."""

    def __init__(self, session: SolveSession):
        super().__init__("The method's table")
        player, self._practice_controller = session.player, session.practice_controller
        self._player, self._cells = player, _Cells(self)
        self.setModel(self._cells)
        self.setItemDelegate(CellDelegate(self))
        self.setSelectionMode(CompactTable.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0") * 9)
        self._practice_controller.changed.connect(self._refresh)
        self.clicked.connect(self._pick)
        self.verticalHeader().sectionClicked.connect(
            lambda row: self._practice_controller.pick_cell(row, -1, -1)
        )
        self.horizontalHeader().sectionClicked.connect(
            lambda at: self._practice_controller.pick_cell(-1, at, -1)
        )

    @Slot(QModelIndex)
    def _pick(self, index: QModelIndex) -> None:
        self._practice_controller.pick_cell(index.row(), index.column(), index.data(CELL).cell.arc)

    @property
    def advice(self) -> str:
        tableau = self._player.snapshot.tableau if self._player.snapshot else None
        return tableau.caption if tableau else ""

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        now = self._player.snapshot
        tableau = now.tableau if now and self.isVisible() else None
        if tableau is not None and (question := self._practice_controller.question):
            tableau = self._with_draft(tableau.with_entries(question.entries), question)
        self._cells.show(tableau)
        if tableau is not None and max(tableau.focus) >= 0:
            row, column = tableau.focus
            self.scrollTo(
                self._cells.index(row if row >= 0 else max(self.rowAt(0), 0), max(column, 0))
            )
        self.viewport().update()

    def _with_draft(self, tableau: Tableau, question: PracticeQuestion) -> Tableau:
        """Mark what the question is about, and what the student has picked so far."""
        step, draft = self._player.step, self._practice_controller.draft
        if question.form in ("row", "column"):
            return tableau.emphasising(question.row)
        if question.form == "path" and draft:
            current = [] if step is None or step.arc is None else [step.arc]
            return tableau.emphasising(-1, {*current, *(move >> 1 for move in draft)})
        if question.form == "nodes" and draft:
            rows, columns = (
                {place for place, node in enumerate(nodes) if node in draft}
                for nodes in question.header_nodes
            )
            return tableau.crossing(rows, columns)
        if question.arc is not None and not question.entries:
            return tableau.emphasising(-1, {question.arc})
        return tableau


class _Cells(QAbstractTableModel):
    """The Qt model of a Tableau."""

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self._tableau: Tableau | None = None

    def show(self, tableau: Tableau | None) -> None:
        size = (tableau.rows, tableau.columns) if tableau else (0, 0)
        if size == (self.rowCount(), self.columnCount()):
            self._tableau = tableau
            for way, count in zip(
                (Qt.Orientation.Vertical, Qt.Orientation.Horizontal), size, strict=True
            ):
                if count:
                    self.headerDataChanged.emit(way, 0, count - 1)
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
