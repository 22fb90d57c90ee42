"""A plain list of things that are not nodes or arcs, with some columns that can be typed in."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import is_
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt, Slot
from PySide6.QtGui import QKeyEvent

from netflow_gui.model.network import Network
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import (
    DELETE_KEYS,
    NUMBER_ALIGNMENT,
    TEXT_ALIGNMENT,
    EditableTable,
    as_tooltip,
)
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.panels.tables.item_model import (
    ALIGNMENT,
    DISPLAY,
    EDIT,
    EDITABLE,
    FIXED,
    FOREGROUND,
    ROOT,
    Index,
)
from netflow_gui.ui.panels.tables.number_delegate import NumberDelegate
from netflow_gui.ui.session.solve_session import SolveSession

_DECORATION, _TOOLTIP = int(Qt.ItemDataRole.DecorationRole), int(Qt.ItemDataRole.ToolTipRole)
_CELL_MARGIN = 24


class Column(NamedTuple):
    """A column of a RecordTable. Its functions take the row first."""

    title: str
    text: Callable[[int], str]
    edit: Callable[[int, str, Network], Network] | None = None
    colour: Callable[[int], str] | None = None
    width_in_characters: int = 8
    """Roughly how many characters it should have room for."""
    is_number: bool = False

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        return NUMBER_ALIGNMENT if self.is_number else TEXT_ALIGNMENT


class TableContent(NamedTuple):
    """The table's content for one network and answer."""

    rows: int
    columns: Sequence[Column]
    delete: Callable[[list[int], Network], Network] | None = None
    row_title: Callable[[int], str] | None = None
    is_closed: Callable[[int], object] = lambda _row: False


class RecordTable(EditableTable):
    """A table whose subclass supplies the content and handles the selection of rows."""

    shows_answer = True

    def __init__(self, name: str, document: Document, session: SolveSession):
        super().__init__(name, document.refused)
        self.document, self.session, self._records = document, session, _Records(name, document)
        self._loaded_for: tuple[object, ...] | None = None
        self.setModel(self._records)
        self._delegate = NumberDelegate(self)
        self.setItemDelegate(self._delegate)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(EditableTable.SelectionBehavior.SelectRows)
        self.horizontalHeader().setStretchLastSection(True)
        self.selectionModel().selectionChanged.connect(self._on_picked)
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._refresh)

    def content(self, network: Network) -> TableContent:
        raise NotImplementedError

    def is_used(self, network: Network) -> bool:
        return network.problem_type.has_commodities

    @Slot()
    def reload(self) -> None:
        self._loaded_for = None
        self._refresh()

    def pick(self, rows: list[int]) -> None:
        """Called when the user selects rows."""

    @property
    def picked_rows(self) -> list[int]:
        blocks: Any = self.selectionModel().selection()
        return [row for block in blocks for row in range(block.top(), block.bottom() + 1)]

    def type_in(self, row: int, title: str) -> None:
        index = self._records.index(
            row, [each.title for each in self._records.content.columns].index(title)
        )
        self.setFocus()
        self.setCurrentIndex(index)
        self.edit(index)

    def handles_key(self, event: QKeyEvent) -> bool:
        return event.key() in DELETE_KEYS

    def keyPressEvent(self, event: QKeyEvent) -> None:
        delete = self._records.content.delete
        if event.key() not in DELETE_KEYS:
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
        if change.alters_data:
            self._refresh()

    @Slot()
    def _refresh(self) -> None:
        network, session = self.document.committed, self.session
        result = session.result if self.shows_answer else None
        # Comparing two large networks by value would stall the window.
        loaded_for = network, result, session.view_state.layer
        if self._loaded_for and all(map(is_, loaded_for, self._loaded_for)):
            return
        self._loaded_for, before = loaded_for, self._records.columnCount()
        self._delegate.forget_places()
        self._records.show(self.content(network) if self.is_used(network) else TableContent(0, ()))
        letter, columns = self.fontMetrics().horizontalAdvance("0"), self._records.content.columns
        self.verticalHeader().setVisible(self._records.content.row_title is not None)
        for place, column in enumerate(columns[:50] if len(columns) != before else ()):
            self.setColumnWidth(place, column.width_in_characters * letter + _CELL_MARGIN)


class _Records(QAbstractTableModel):
    """The Qt model of a RecordTable."""

    def __init__(self, name: str, document: Document):
        super().__init__(document)
        self._name, self._document, self.content = name, document, TableContent(0, ())

    def show(self, content: TableContent) -> None:
        rows, columns = content.rows, len(content.columns)
        if (rows, columns) != (self.rowCount(), self.columnCount()):
            self.beginResetModel()
            self.content = content
            self.endResetModel()
        elif columns:
            self.content = content
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            if rows:
                self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
                self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return self.content.rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.content.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < self.columnCount():
            column = self.content.columns[section]
            return {DISPLAY: column.title, ALIGNMENT: column.alignment}.get(role)
        if role != DISPLAY or orientation == Qt.Orientation.Horizontal:
            return None
        title = self.content.row_title
        return title(section) if title and section < self.rowCount() else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if index.isValid() and self.content.columns[index.column()].edit else FIXED

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        column = self.content.columns[index.column()]
        if role == ALIGNMENT:
            return column.alignment
        if role == _DECORATION and column.colour:
            return current_theme().colour(column.colour(index.row()))
        if role == FOREGROUND and self.content.is_closed(index.row()):
            return current_theme().colour("idle")
        if role == _TOOLTIP:
            return as_tooltip(column.text(index.row()))
        return column.text(index.row()) if role in (DISPLAY, EDIT) else None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        edit, text = self.content.columns[index.column()].edit, str(value).strip()
        if edit is None or text == self.data(index):
            return False
        return self._document.apply(f"Edit {self._name.lower()}", partial(edit, index.row(), text))
