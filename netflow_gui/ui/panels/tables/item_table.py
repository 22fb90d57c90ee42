"""The table of arcs or of nodes, which shares the canvas's selection."""

import numpy as np
from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    Qt,
    Slot,
)
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QStyleOptionViewItem,
    QWidget,
)

from netflow_gui.model.network import Network
from netflow_gui.ui.common.cell_clipboard import clipboard_cells, clipboard_numbers
from netflow_gui.ui.common.widgets import EditableTable, as_tooltip
from netflow_gui.ui.document.fields import Field
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.document.user_columns import UserField
from netflow_gui.ui.panels.tables.item_model import Index, ItemModel
from netflow_gui.ui.panels.tables.number_delegate import NumberDelegate
from netflow_gui.ui.panels.tables.paste_table import PasteTable

_NAMES_MEASURED, _MAX_CHARACTERS = 1000, 28
_LONG_NUMBER = "−1,000,000.00"


class ItemTable(PasteTable):
    """A sortable table of nodes, arcs or requirements."""

    def __init__(self, items: ItemModel, name: str):
        document = items.document
        super().__init__(name, document)
        self.items, self._kind, self._is_syncing = items, items.kind, False
        self.setModel(self.items)
        self.setItemDelegate(_Delegate(self))
        self.setSelectionBehavior(EditableTable.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance(_LONG_NUMBER))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._select_in_document)
        self.items.modelReset.connect(self._on_reset)
        document.selection_changed.connect(self._follow_document)

    def cells_to_paste(self) -> list[list[str]]:
        """Numbers fill the cells, and so does text in the user's own columns.

        Anything else is a network, which the window pastes.
        """
        at = self.currentIndex()
        field = self.items.columns[at.column()] if at.isValid() else None
        if isinstance(field, UserField):
            return clipboard_cells()
        return clipboard_numbers() if isinstance(field, Field) and not field.is_name else []

    def paste_cells(self, cells: list[list[str]], network: Network) -> Network:
        return self.items.with_cells(self.currentIndex(), cells, network)

    @Slot()
    def _select_in_document(self) -> None:
        if not self._is_syncing:
            ranges = self.selectionModel().selection()
            parts = [self.items.order[each.top() : each.bottom() + 1] for each in ranges]  # type: ignore[attr-defined]
            selection = Selection.of(self._kind, np.concatenate(parts) if parts else [])
            self._is_syncing = True
            self._document.select(selection)
            self._is_syncing = False
            self.picked.emit(selection)

    @Slot()
    def _on_reset(self) -> None:
        header = self.horizontalHeader()
        if header.sortIndicatorSection() != self.items.sorted_column:
            header.blockSignals(True)
            header.setSortIndicator(self.items.sorted_column, header.sortIndicatorOrder())
            header.blockSignals(False)
        self._fit_columns()
        self._select_rows()

    def _fit_columns(self) -> None:
        """The columns share the width equally, unless that could cut names or titles short."""
        header, metrics = self.horizontalHeader(), self.fontMetrics()
        names = self._document.network.node_table.name[:_NAMES_MEASURED]
        longest = max(names, key=len, default="")[:_MAX_CHARACTERS]
        for place, column in enumerate(self.items.columns):
            is_name = isinstance(column, Field) and column.is_name
            text = longest if is_name else column.title[:_MAX_CHARACTERS]
            width = metrics.horizontalAdvance(f"{text}00")
            is_fixed, modes = width > header.minimumSectionSize(), QHeaderView.ResizeMode
            header.setSectionResizeMode(place, modes.Interactive if is_fixed else modes.Stretch)
            if is_fixed:
                header.resizeSection(place, width)

    @Slot()
    def _follow_document(self) -> None:
        if not self._is_syncing and (first := self._select_rows()) is not None:
            self.scrollTo(self.items.index(first, max(self.columnAt(0), 0)))

    def _select_rows(self) -> int | None:
        """Select the document's rows, as few ranges as can be, and return the first."""
        items, selection = self.items, QItemSelection()
        chosen = np.isin(items.order, self._document.selection.rows(self._kind))
        edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).tolist()
        for top, end in zip(edges[::2], edges[1::2], strict=True):
            corners = items.index(top, 0), items.index(end - 1, items.columnCount() - 1)
            selection.append(QItemSelectionRange(*corners))
        self._is_syncing = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_syncing = False
        return edges[0] if edges else None


class _Delegate(NumberDelegate):
    """A list for a field that has choices, and Qt's line of text for the others."""

    def __init__(self, table: ItemTable):
        super().__init__(table)
        self._items = table.items

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._items.columns[index.column()]
        if not isinstance(field, Field) or not field.choices:
            editor = super().createEditor(parent, option, index)
            editor.setToolTip(as_tooltip(field.hint) if isinstance(field, Field) else "")
            return editor
        box = QComboBox(parent)
        box.addItems(field.choices)
        box.activated.connect(self._on_chosen)
        return box

    @Slot()
    def _on_chosen(self) -> None:
        box = self.sender()
        self.commitData.emit(box)
        self.closeEditor.emit(box)
