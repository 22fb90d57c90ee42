"""Every arc's sensitivity, with the bottlenecks first, under a line on uniqueness."""

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import pluralise
from netflow_gui.solvers.analysis.sensitivity import wording
from netflow_gui.solvers.analysis.sensitivity.ranging import why_no_analysis
from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.document.user_columns import UserField
from netflow_gui.ui.panels.tables.item_model import Column, ItemModel, TableContext
from netflow_gui.ui.panels.tables.item_table import ItemTable
from netflow_gui.ui.session.result_columns import ResultColumn


class SensitivityPage(QWidget):
    """The Sensitivity tab."""

    def __init__(self, context: TableContext):
        super().__init__()
        self._context, self._task = context, context.analysis.all_arcs
        self.table, self.verdict = ItemTable(_Model(context), "Sensitivity"), plain_label()
        self.verdict.setContentsMargins(6, 2, 6, 2)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.verdict)
        column.addWidget(self.table)
        self._task.changed.connect(self._refresh)
        context.session.shown_changed.connect(self._refresh)
        context.session.settings_changed.connect(self._refresh)
        self._task.background.activity_changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._task.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._task.set_wanted(False)

    @Slot()
    def _refresh(self) -> None:
        if (found := self._task.value) is not None:
            count = len(found.bottlenecks)
            ranked = f"One more unit of capacity pays on {pluralise(count, 'arc')}, listed first."
            rest = ranked if count else "One more unit of capacity pays on no arc alone."
            self.verdict.setText(f"{wording.uniqueness(found)} {rest}")
        elif self._task.failure:
            self.verdict.setText(self._task.failure)
        elif self._task.has_arguments:
            self.verdict.setText(f"{self._task.background.activity or 'Working'}…")
        else:
            reason = why_no_analysis(self._context.document.network, self._context.session.result)
            self.verdict.setText(reason or "Solve to see how the optimum depends on each arc.")


class _Model(ItemModel):
    """The arcs with their sensitivity, bottlenecks first."""

    def __init__(self, context: TableContext):
        self._task = context.analysis.all_arcs
        super().__init__("arc", context)
        self._task.changed.connect(self._on_analysed)

    @Slot()
    def _on_analysed(self) -> None:
        if self._task.value is not None:
            self._reset()

    def _wanted_columns(self) -> list[Column]:
        network = self.document.network
        if not network.problem_type.is_single_flow:
            return []
        kept = ("From", "To", "Upper", "Cost", "Profit", "Flow")
        usual = [
            column
            for column in super()._wanted_columns()
            if column.title in kept and not isinstance(column, UserField)
        ]
        return [*usual, *map(ResultColumn, wording.columns(network))]

    def _unsorted(self, count: int) -> Array:
        first = np.array(
            found.bottlenecks if (found := self._analysis.sensitivity) else [], np.int64
        )
        return np.append(first, np.delete(np.arange(count), first)) if count else first[:0]
