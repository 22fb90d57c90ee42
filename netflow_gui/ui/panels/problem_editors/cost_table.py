"""The editable transportation table, which shares the canvas's selection."""

from functools import partial

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Signal, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence

from netflow_gui.ui.common.cell_clipboard import clipboard_numbers
from netflow_gui.ui.common.widgets import EditableTable
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.problem_editors.cost_model import CostModel
from netflow_gui.ui.panels.tables.cell_delegate import CellDelegate
from netflow_gui.ui.session.solve_session import SolveSession

_MAX_CELLS_SHOWN_SELECTED = 2_000


class CostTable(EditableTable):
    """A cell stands for its arc, and a whole row or column for its node too."""

    picked = Signal(object)
    rename_requested = Signal(int)

    def __init__(self, document: Document, session: SolveSession):
        super().__init__("Transportation table", document.refused)
        self._document, self._is_syncing = document, False
        self.cells = CostModel(document, session)
        self.setModel(self.cells)
        self.setItemDelegate(CellDelegate(self))
        self.selectionModel().selectionChanged.connect(self._tell_document)
        self.verticalHeader().sectionDoubleClicked.connect(self._rename_origin)
        self.horizontalHeader().sectionDoubleClicked.connect(self._rename_destination)
        document.selection_changed.connect(self._follow_document)

    def wants(self, event: QKeyEvent) -> bool:
        """Numbers alone fill the cells from the cursor on. A table with names replaces this one."""
        is_paste = event.matches(QKeySequence.StandardKey.Paste)
        return is_paste and self.currentIndex().isValid() and bool(clipboard_numbers())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.wants(event):
            filled = partial(self.cells.filled, self.currentIndex(), clipboard_numbers())
            self._document.apply("Paste", filled)
        else:
            super().keyPressEvent(event)

    @Slot()
    def _tell_document(self) -> None:
        if self._is_syncing:
            return
        cells, selection = self.cells, Selection()
        for block in self.selectionModel().selection():  # type: ignore[attr-defined]
            rows, columns = (
                range(block.top(), block.bottom() + 1),
                range(block.left(), block.right() + 1),
            )
            selection |= Selection(arcs=cells.arcs_within(rows, columns))
            if len(columns) == cells.columnCount():
                selection |= Selection(cells.origins[rows.start : rows.stop])
            if len(rows) == cells.rowCount():
                selection |= Selection(cells.destinations[columns.start : columns.stop])
        self._is_syncing = True
        self._document.select(selection)
        self._is_syncing = False
        self.picked.emit(selection)

    @Slot()
    def _follow_document(self) -> None:
        if self._is_syncing or self.hasFocus():
            return
        cells, chosen, selection = self.cells, self._document.selection, QItemSelection()
        places = cells.cells_of(chosen.arcs[:_MAX_CELLS_SHOWN_SELECTED])
        rows, columns = (
            np.flatnonzero(np.isin(nodes, chosen.nodes))
            for nodes in (cells.origins, cells.destinations)
        )
        places += [(row, len(cells.destinations)) for row in rows.tolist()]
        places += [(len(cells.origins), column) for column in columns.tolist()]
        for place in places:
            selection.select(cells.index(*place), cells.index(*place))
        self._is_syncing = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_syncing = False

    @Slot(int)
    def _rename_origin(self, row: int) -> None:
        for node in self.cells.origins[row : row + 1].tolist():
            self.rename_requested.emit(node)

    @Slot(int)
    def _rename_destination(self, column: int) -> None:
        for node in self.cells.destinations[column : column + 1].tolist():
            self.rename_requested.emit(node)
