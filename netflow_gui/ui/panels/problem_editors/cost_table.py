"""The editable transportation table, which shares the canvas's selection."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Signal, Slot

from netflow_gui.model.network import Network
from netflow_gui.ui.common.cell_clipboard import clipboard_numbers
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.problem_editors.cost_model import CostModel
from netflow_gui.ui.panels.tables.cell_delegate import CellDelegate
from netflow_gui.ui.panels.tables.paste_table import PasteTable
from netflow_gui.ui.session.solve_session import SolveSession

_MAX_CELLS_SHOWN_SELECTED = 2_000


class CostTable(PasteTable):
    """A cell stands for its arc, and a whole row or column for its node too."""

    rename_requested = Signal(int)

    def __init__(self, document: Document, session: SolveSession):
        super().__init__("Transportation table", document)
        self._is_syncing = False
        self.cells = CostModel(document, session)
        self.setModel(self.cells)
        self.setItemDelegate(CellDelegate(self))
        self.selectionModel().selectionChanged.connect(self._select_in_document)
        self.verticalHeader().sectionDoubleClicked.connect(self._rename_origin)
        self.horizontalHeader().sectionDoubleClicked.connect(self._rename_destination)
        document.selection_changed.connect(self._follow_document)

    def cells_to_paste(self) -> list[list[str]]:
        """Only numbers fill cells. A table with names replaces the whole network."""
        return clipboard_numbers() if self.currentIndex().isValid() else []

    def paste_cells(self, cells: list[list[str]], network: Network) -> Network:
        return self.cells.with_cells(self.currentIndex(), cells, network)

    @Slot()
    def _select_in_document(self) -> None:
        if self._is_syncing:
            return
        cells, selection = self.cells, Selection()
        for block in self.selectionModel().selection():  # type: ignore[attr-defined]
            rows = range(block.top(), block.bottom() + 1)
            columns = range(block.left(), block.right() + 1)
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
        if cells.has_amounts:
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
