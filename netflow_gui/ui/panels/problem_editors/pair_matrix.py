"""A square table with a row and a column for each node, and a cell for each pair."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.common.cell_clipboard import clipboard_cells
from netflow_gui.ui.common.widgets import ERASERS, EditableTable
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.tables.cell_delegate import CELL, CellDelegate, CellFitter, CellValue
from netflow_gui.ui.panels.tables.item_model import DISPLAY, EDIT, EDITABLE, FIXED, ROOT, Index
from netflow_gui.ui.session.solve_session import SolveSession

Typing: TypeAlias = Callable[[str, int, int, Network], Network]


@dataclass(frozen=True)
class Pairs:
    """What the cells of a matrix stand for. Each function takes the two nodes last."""

    title: str
    advice: str
    text: Callable[[Network, int, int], str]
    """As it is typed."""
    selection: Callable[[Network, int, int], Selection]
    found: Callable[[Result, int, int], str]
    """What an answer adds."""
    typed: Typing | None = None
    answer_advice: str = ""
    caveat: Callable[[Network], str] = lambda _network: ""


class PairMatrix(EditableTable):
    picked = Signal(object)

    def __init__(self, pairs: Pairs, document: Document, session: SolveSession):
        super().__init__(pairs.title, document.refused)
        self.pairs, self._document, self._session = pairs, document, session
        self.setModel(_Cells(pairs, document, session))
        self.setItemDelegate(CellDelegate(self))
        self.setSelectionMode(EditableTable.SelectionMode.SingleSelection)
        self.selectionModel().currentChanged.connect(self._tell_document)
        self.clicked.connect(self._tell_document)
        document.selection_changed.connect(self._follow_document)
        CellFitter(self)

    @property
    def advice(self) -> str:
        result = self._session.result
        has_answer = result is not None and result.status in ("optimal", "stopped")
        advice = (has_answer and self.pairs.answer_advice) or self.pairs.advice
        return f"{advice} {self.pairs.caveat(self._document.network)}".strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ERASERS and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.model().setData(self.currentIndex(), "")
        elif event.matches(QKeySequence.StandardKey.Paste) and self.pairs.typed is not None:
            block = clipboard_cells()
            self._document.apply("Paste", partial(self._pasted, self.pairs.typed, block))
        else:
            super().keyPressEvent(event)

    def wants(self, event: QKeyEvent) -> bool:
        return event.key() in ERASERS or event.matches(QKeySequence.StandardKey.Paste)

    def _pasted(self, typed: Typing, block: list[list[str]], network: Network) -> Network:
        """Cells from a spreadsheet, with the first at the cursor. The diagonal is passed over."""
        top, left = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        for row, line in enumerate(block, top):
            for column, text in enumerate(line, left):
                if max(row, column) >= len(network.node_table):
                    raise InputError("The pasted cells reach beyond the last node.")
                try:
                    is_given = row != column and text
                    network = typed(text, row, column, network) if is_given else network
                except InputError as error:
                    raise error.at(network.pair_name(row, column)) from None
        return network

    @Slot(QModelIndex)
    def _tell_document(self, index: QModelIndex) -> None:
        if index.isValid() and self.hasFocus():
            selection = self.pairs.selection(self._document.network, index.row(), index.column())
            self._document.select(selection)
            self.picked.emit(selection)

    @Slot()
    def _follow_document(self) -> None:
        if not self.hasFocus():
            self.clearSelection()


class _Cells(QAbstractTableModel):
    def __init__(self, pairs: Pairs, document: Document, session: SolveSession):
        super().__init__(document)
        self._pairs, self._document, self._session = pairs, document, session
        # Qt may ask for cells before a change has been heard of, so rows and network go together.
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
        return EDITABLE if self._pairs.typed and index.row() != index.column() else FIXED

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, EDIT, CELL):
            return None
        ends, result = (index.row(), index.column()), self._session.result
        if ends[0] == ends[1]:
            return CellValue(Cell("", is_margin=True)) if role == CELL else ""
        text = self._pairs.text(self._network, *ends)
        found = self._pairs.found(result, *ends) if result else ""
        cell = Cell(found, corner=text) if found else Cell(text or "–", faint=not text)
        return CellValue(cell) if role == CELL else text if role == EDIT else cell.text

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        text, typed = str(value).strip(), self._pairs.typed
        if typed is None or text == self.data(index, EDIT):
            return False
        edit = partial(typed, text, index.row(), index.column())
        return self._document.apply(f"Edit {self._pairs.title.lower()}", edit)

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
