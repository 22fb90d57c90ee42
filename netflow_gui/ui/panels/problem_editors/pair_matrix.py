"""A square table with a row and a column for each node, and a cell for each pair."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.common.cell_clipboard import clipboard_cells
from netflow_gui.ui.common.widgets import DELETE_KEYS, EditableTable
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.tables.cell_delegate import CELL, CellDelegate, CellFitter, CellValue
from netflow_gui.ui.panels.tables.item_model import DISPLAY, EDIT, EDITABLE, FIXED, ROOT, Index
from netflow_gui.ui.panels.tables.paste_table import PasteTable
from netflow_gui.ui.session.solve_session import SolveSession

CellEdit: TypeAlias = Callable[[str, int, int, Network], Network]


@dataclass(frozen=True)
class MatrixSpec:
    """What the cells of a matrix stand for. Each function takes the two nodes last."""

    title: str
    advice: str
    text: Callable[[Network, int, int], str]
    """The cell's value as it is typed."""
    selection: Callable[[Network, int, int], Selection]
    answer_text: Callable[[Result, int, int], str]
    """The value that an answer adds to the cell."""
    edit: CellEdit | None = None
    answer_advice: str = ""
    caveat: Callable[[Network], str] = lambda _network: ""


class PairMatrix(PasteTable):
    """Shows and edits the values that its MatrixSpec describes."""

    def __init__(self, spec: MatrixSpec, document: Document, session: SolveSession):
        super().__init__(spec.title, document)
        self.spec, self._session = spec, session
        self.setModel(_Cells(spec, document, session))
        self.setItemDelegate(CellDelegate(self))
        self.setSelectionMode(EditableTable.SelectionMode.SingleSelection)
        self.selectionModel().currentChanged.connect(self._select_in_document)
        self.clicked.connect(self._select_in_document)
        document.selection_changed.connect(self._follow_document)
        CellFitter(self)

    @property
    def advice(self) -> str:
        result = self._session.result
        has_answer = result is not None and result.status in ("optimal", "stopped")
        advice = (has_answer and self.spec.answer_advice) or self.spec.advice
        return f"{advice} {self.spec.caveat(self._document.network)}".strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in DELETE_KEYS and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.model().setData(self.currentIndex(), "")
        else:
            super().keyPressEvent(event)

    def handles_key(self, event: QKeyEvent) -> bool:
        return event.key() in DELETE_KEYS or event.matches(QKeySequence.StandardKey.Paste)

    def cells_to_paste(self) -> list[list[str]]:
        return clipboard_cells() if self.spec.edit else []

    def paste_cells(self, cells: list[list[str]], network: Network) -> Network:
        """Blank cells and the diagonal are skipped."""
        assert self.spec.edit is not None
        top, left = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        for row, line in enumerate(cells, top):
            for column, text in enumerate(line, left):
                if max(row, column) >= len(network.node_table):
                    raise InputError("The pasted cells reach beyond the last node.")
                try:
                    if text and row != column:
                        network = self.spec.edit(text, row, column, network)
                except InputError as error:
                    raise error.at(network.pair_name(row, column)) from None
        return network

    @Slot(QModelIndex)
    def _select_in_document(self, index: QModelIndex) -> None:
        if index.isValid() and self.hasFocus():
            selection = self.spec.selection(self._document.network, index.row(), index.column())
            self._document.select(selection)
            self.picked.emit(selection)

    @Slot()
    def _follow_document(self) -> None:
        if not self.hasFocus():
            self.clearSelection()


class _Cells(QAbstractTableModel):
    """The Qt model of a PairMatrix."""

    def __init__(self, spec: MatrixSpec, document: Document, session: SolveSession):
        super().__init__(document)
        self._spec, self._document, self._session = spec, document, session
        # Qt may ask for cells before the change signal arrives, so keep the rows' own network.
        self._network, self._size = document.network, 0
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._on_values)

    def rowCount(self, parent: Index = ROOT) -> int:
        return self._size

    def columnCount(self, parent: Index = ROOT) -> int:
        return self._size

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        is_name = role == DISPLAY and section < self._size
        return self._network.node_name(section) if is_name else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if self._spec.edit and index.row() != index.column() else FIXED

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, EDIT, CELL):
            return None
        ends, result = (index.row(), index.column()), self._session.result
        if ends[0] == ends[1]:
            return CellValue(Cell("", is_margin=True)) if role == CELL else ""
        text = self._spec.text(self._network, *ends)
        answer_text = self._spec.answer_text(result, *ends) if result else ""
        cell = Cell(answer_text, corner=text) if answer_text else Cell(text or "–", faint=not text)
        if role == CELL:
            return CellValue(cell, self._is_closed(*ends))
        return text if role == EDIT else cell.text

    def _is_closed(self, one: int, other: int) -> bool:
        """Whether one of the two nodes, or each of the cell's links, is closed."""
        network = self._network
        if network.node_table.closed[[one, other]].any():
            return True
        if not network.arc_table.closed.any():
            return False
        links = self._spec.selection(network, one, other).arcs
        return len(links) > 0 and bool(network.arc_table.closed[links].all())

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        text, edit = str(value).strip(), self._spec.edit
        if edit is None or text == self.data(index, EDIT):
            return False
        edit = partial(edit, text, index.row(), index.column())
        return self._document.apply(f"Edit {self._spec.title.lower()}", edit)

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if not change.alters_answer:
            return
        network = self._document.network
        size = 0 if network.problem_type.is_single_flow else len(network.node_table)
        if size == self._size:
            self._network = network
        else:
            self.beginResetModel()
            self._network, self._size = network, size
            self.endResetModel()
        for way in (Qt.Orientation.Horizontal, Qt.Orientation.Vertical) if size else ():
            self.headerDataChanged.emit(way, 0, size - 1)
        self._on_values()

    @Slot()
    def _on_values(self) -> None:
        if self._size:
            self.dataChanged.emit(self.index(0, 0), self.index(self._size - 1, self._size - 1))
