"""A plain list of things that are not nodes or arcs, with some columns that can be typed in."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent

from netflow_gui.model.network import Network
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import ERASERS, EditableTable, as_tooltip
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.panels.tables.item_model import DISPLAY, EDIT, EDITABLE, FIXED, ROOT, Index
from netflow_gui.ui.session.solve_session import SolveSession

_DECORATION, _TOOLTIP = int(Qt.ItemDataRole.DecorationRole), int(Qt.ItemDataRole.ToolTipRole)
_CELL_MARGIN = 24


class Column(NamedTuple):
    title: str
    text: Callable[[int], str]
    typed: Callable[[int, str, Network], Network] | None = None
    ink: Callable[[int], str] | None = None
    letters: int = 8
    """About how many it should have room for."""


class Listing(NamedTuple):
    """The table's content for one network and answer."""

    rows: int
    columns: Sequence[Column]
    delete: Callable[[list[int], Network], Network] | None = None
    row_title: Callable[[int], str] | None = None


class RecordTable(EditableTable):
    """A subclass says what is listed, and what picking rows does."""

    picked = Signal(object)

    def __init__(self, name: str, document: Document, session: SolveSession):
        super().__init__(name, document.refused)
        self.document, self.session, self._records = document, session, _Records(name, document)
        self._listed: object = None
        self.setModel(self._records)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(EditableTable.SelectionBehavior.SelectRows)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.selectionModel().selectionChanged.connect(self._on_picked)
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._refresh)

    def listing(self, network: Network) -> Listing:
        raise NotImplementedError

    def is_used(self, network: Network) -> bool:
        return network.problem_type.has_commodities

    @Slot()
    def relist(self) -> None:
        self._listed = None
        self._refresh()

    def pick(self, rows: list[int]) -> None:
        """The user has selected these."""

    @property
    def picked_rows(self) -> list[int]:
        blocks: Any = self.selectionModel().selection()
        return [row for block in blocks for row in range(block.top(), block.bottom() + 1)]

    def type_in(self, row: int, title: str) -> None:
        index = self._records.index(
            row, [each.title for each in self._records.listing.columns].index(title)
        )
        self.setFocus()
        self.setCurrentIndex(index)
        self.edit(index)

    def wants(self, event: QKeyEvent) -> bool:
        return event.key() in ERASERS

    def keyPressEvent(self, event: QKeyEvent) -> None:
        delete = self._records.listing.delete
        if event.key() not in ERASERS:
            super().keyPressEvent(event)
        elif delete is not None:
            self.document.apply("Delete", partial(delete, self.picked_rows))
        elif self.currentIndex().isValid():
            self._records.setData(self.currentIndex(), "")

    @Slot()
    def _on_picked(self) -> None:
        if self.hasFocus():
            self.pick(self.picked_rows)

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.alters_answer:
            self._refresh()

    @Slot()
    def _refresh(self) -> None:
        network, session = self.document.committed, self.session
        if (listed := (network, session.result, session.view_state.layer)) == self._listed:
            return
        self._listed, before = listed, self._records.columnCount()
        self._records.show(self.listing(network) if self.is_used(network) else Listing(0, ()))
        letter, columns = self.fontMetrics().horizontalAdvance("0"), self._records.listing.columns
        self.verticalHeader().setVisible(self._records.listing.row_title is not None)
        for place, column in enumerate(columns[:50] if len(columns) != before else ()):
            self.setColumnWidth(place, column.letters * letter + _CELL_MARGIN)


class _Records(QAbstractTableModel):
    def __init__(self, name: str, document: Document):
        super().__init__(document)
        self._name, self._document, self.listing = name, document, Listing(0, ())

    def show(self, listing: Listing) -> None:
        rows, columns = listing.rows, len(listing.columns)
        if (rows, columns) != (self.rowCount(), self.columnCount()):
            self.beginResetModel()
            self.listing = listing
            self.endResetModel()
        elif columns:
            self.listing = listing
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            if rows:
                self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
                self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return self.listing.rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.listing.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.listing.columns[section].title if section < self.columnCount() else None
        title = self.listing.row_title
        return title(section) if title and section < self.rowCount() else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if index.isValid() and self.listing.columns[index.column()].typed else FIXED

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        column = self.listing.columns[index.column()]
        if role == _DECORATION and column.ink:
            return current_theme().colour(column.ink(index.row()))
        if role == _TOOLTIP:
            return as_tooltip(column.text(index.row()))
        return column.text(index.row()) if role in (DISPLAY, EDIT) else None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        typed, text = self.listing.columns[index.column()].typed, str(value).strip()
        if typed is None or text == self.data(index):
            return False
        return self._document.apply(f"Edit {self._name.lower()}", partial(typed, index.row(), text))
