"""The arcs, nodes or requirements as rows of a table."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import NUMBER_ALIGNMENT, TEXT_ALIGNMENT, as_tooltip
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.fields import Field, apply_texts, edit_title, is_rare
from netflow_gui.ui.document.selection import Kind, closed_mask, table_of
from netflow_gui.ui.document.user_columns import UserField, user_fields
from netflow_gui.ui.session.analysis_controller import CHANGE, AnalysisController
from netflow_gui.ui.session.arc_filter import ArcFilter
from netflow_gui.ui.session.plan_columns import ACTUAL, HINTS
from netflow_gui.ui.session.result_columns import (
    PlanColumn,
    ResultColumn,
    SnapshotColumn,
    result_columns_for,
)
from netflow_gui.ui.session.solve_session import SolveSession

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Column: TypeAlias = Field | SnapshotColumn | ResultColumn

ROOT = QModelIndex()
DISPLAY, EDIT = int(Qt.ItemDataRole.DisplayRole), int(Qt.ItemDataRole.EditRole)
ALIGNMENT, FOREGROUND = int(Qt.ItemDataRole.TextAlignmentRole), int(Qt.ItemDataRole.ForegroundRole)
_TOOLTIP, _LONGEST_SHOWN_WHOLE = int(Qt.ItemDataRole.ToolTipRole), 10
CENTRED = Qt.AlignmentFlag.AlignCenter

FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = FIXED | Qt.ItemFlag.ItemIsEditable


class TableContext(NamedTuple):
    """The objects that the tables read from."""

    document: Document
    session: SolveSession
    analysis: AnalysisController
    arc_filter: ArcFilter


class ItemModel(QAbstractTableModel):
    """The fields and result columns of one kind of item.

    Sorting orders the rows once, so they do not move while their values are edited.
    """

    def __init__(self, kind: Kind, context: TableContext):
        document, session, self._analysis, self._arc_filter = context
        super().__init__(document)
        self.document, self._passing = document, self._arc_filter.arcs
        self.kind, self._session = kind, session
        # Qt may ask for cells before the change signal arrives, so keep the rows' own network.
        self._network = document.network
        self._closed = closed_mask(self._network, kind)
        self.columns: list[Column] = []
        self._revealed: set[Field] = set()
        self.order: Array = np.arange(0)
        """The item in each row of the table."""
        self._sorted_by: Column | None = None
        self._descends = False
        self._shows_results = False
        """From the document's first solve on. An edit must not move the columns."""
        document.changed.connect(self._on_change)
        session.settings_changed.connect(self._on_settings)
        session.view_state.layer_changed.connect(self._on_settings)
        session.player.mode_changed.connect(self._on_settings)
        session.shown_changed.connect(self._on_shown)
        self._arc_filter.changed.connect(self._on_arc_filter)
        self._reset()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        is_column = orientation == Qt.Orientation.Horizontal and section < len(self.columns)
        if role == _TOOLTIP and is_column:
            column = self.columns[section]
            hint = column.hint if isinstance(column, Field) else HINTS.get(column.title)
            return as_tooltip(f"{column.title}: {hint}" if hint else column.title)
        if role == ALIGNMENT and is_column:
            return _alignment(self.columns[section])
        if role != DISPLAY:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.columns[section].title if section < len(self.columns) else None
        return str(self.order[section] + 1) if section < len(self.order) else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if isinstance(self.columns[index.column()], Field) else FIXED

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == ALIGNMENT:
            return _alignment(self.columns[index.column()])
        if role not in (DISPLAY, EDIT, FOREGROUND, _TOOLTIP):
            return None
        column, item = self.columns[index.column()], int(self.order[index.row()])
        if role == _TOOLTIP:
            if isinstance(column, Field) and (words := column.explain(self._network, item)):
                return as_tooltip(words)
            text = self.data(index) or ""
            return as_tooltip(text) if len(text) > _LONGEST_SHOWN_WHOLE else None
        if role == FOREGROUND and self._closed[item]:
            return current_theme().colour("idle")
        if isinstance(column, Field):
            text_of = column.text if role == EDIT else column.shown_text
            return None if role == FOREGROUND else text_of(self._network, item)
        if isinstance(column, ResultColumn):
            is_text = role != FOREGROUND
            return column.text(self._analysis, item) if is_text else current_theme().colour("flow")
        snapshot = self._session.snapshot
        if snapshot is None or (column.is_priced and not snapshot.has_prices):
            return None
        if role == FOREGROUND:
            is_wrong = self.kind == "arc" and snapshot.out_of_kilter[item]
            return current_theme().colour("wrong" if is_wrong else "flow")
        return "" if column.is_priced and self._closed[item] else column.text(snapshot, item)

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        field, rows = self.columns[index.column()], [int(self.order[index.row()])]
        if not isinstance(field, Field) or value == self.data(index):
            return False
        texts = {field: str(value)}
        return self.document.apply(
            edit_title(texts), lambda network: apply_texts(network, rows, texts)
        )

    def with_cells(self, corner: Index, block: list[list[str]], network: Network) -> Network:
        items = self.order[corner.row() :].tolist()
        if len(block) > len(items):
            raise InputError(f"{len(block):,} rows are pasted, and {len(items):,} are left here.")
        for item, texts in zip(items, block, strict=False):
            columns = self.columns[corner.column() :][: len(texts)]
            fields = [each for each in columns if isinstance(each, Field) and not each.choices]
            if len(fields) < len(texts):
                raise InputError("The pasted cells reach beyond the columns of numbers and text.")
            try:
                network = apply_texts(network, [item], dict(zip(fields, texts, strict=True)))
            except InputError as error:
                raise error.at(f"Row {item + 1}") from None
        return network

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = self.columns[column] if 0 <= column < len(self.columns) else None
        self._descends = order == Qt.SortOrder.DescendingOrder
        self._reset()

    @property
    def sorted_column(self) -> int:
        return self.columns.index(self._sorted_by) if self._sorted_by else -1

    @property
    def rare_fields(self) -> list[Field]:
        """The empty columns that are shown only on request."""
        fields = self._session.fields(self.kind, with_extension=True)
        return [field for field in fields if is_rare(field, self._network)]

    def toggle_rare_field(self, field: Field) -> None:
        self._revealed ^= {field}
        self._reset()

    def _wanted_columns(self) -> list[Column]:
        network, snapshot = self.document.network, self._session.player.snapshot
        is_compared = self._session.is_live or self._session.baseline.pinned is not None
        fields = [
            field
            for field in self._session.fields(self.kind, with_extension=True)
            if field in self._revealed or not is_rare(field, network)
        ]
        columns: list[Column] = [*fields]
        if self._shows_results:
            layer = self._session.view_state.layer
            columns += result_columns_for(self.kind, network, snapshot, layer)
        if (actual := PlanColumn(ACTUAL)) in columns:
            columns.remove(actual)
            columns.insert([field.column for field in fields].index("supply") + 1, actual)
        if self.kind == "arc" and is_compared and network.problem_type.is_single_flow:
            columns.append(ResultColumn(CHANGE))
        return [*columns, *user_fields(self.kind, network)]

    def _unsorted(self, count: int) -> Array:
        return np.arange(count)

    def _reset(self) -> None:
        self.beginResetModel()
        network, snapshot = self.document.network, self._session.snapshot
        self.columns = self._wanted_columns()
        count = len(table_of(network, self.kind)) if self.columns else 0
        by = self._sorted_by = self._sorted_by if self._sorted_by in self.columns else None
        self._network, self.order = network, self._unsorted(count)
        self._closed = closed_mask(network, self.kind)
        if isinstance(by, Field):
            self.order = by.order(network)
        elif isinstance(by, ResultColumn):
            self.order = by.order(self._analysis, count)
        elif by is not None and snapshot is not None:
            self.order = np.argsort(by.sort_key(snapshot)[:count], kind="stable")
        if by is not None and self._descends:
            self.order = self.order[::-1]
        self._passing = self._arc_filter.arcs
        passing = {"arc": self._passing, "node": self._arc_filter.nodes}.get(self.kind)
        if passing is not None:
            self.order = self.order[passing[self.order]]
        self.endResetModel()

    @Slot()
    def _on_arc_filter(self) -> None:
        if self._arc_filter.arcs is not self._passing:
            self._reset()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if not change.alters_data:
            return
        if change.is_new_document:
            self._sorted_by, self._revealed, self._shows_results = None, set(), False
        if change.columns & {"key", "problem"} or self._wanted_columns() != self.columns:
            self._reset()
        else:
            self._network = self.document.network
            self._closed = closed_mask(self._network, self.kind)
            self._on_values()

    @Slot()
    def _on_settings(self) -> None:
        if self._wanted_columns() != self.columns:
            self._reset()

    @Slot()
    def _on_shown(self) -> None:
        if not self._shows_results and self._session.is_active:
            self._shows_results = True
            self._on_settings()
        self._on_values()

    def _on_values(self) -> None:
        if len(self.order):
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.order) - 1, len(self.columns) - 1)
            )


def _alignment(column: Column) -> Qt.AlignmentFlag:
    if not isinstance(column, Field):
        return NUMBER_ALIGNMENT
    if column.is_name:
        return TEXT_ALIGNMENT
    return CENTRED if column.choices or isinstance(column, UserField) else NUMBER_ALIGNMENT
