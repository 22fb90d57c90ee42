"""Every arc's sensitivity, with the bottlenecks first, under a line on uniqueness."""

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import pluralise
from netflow_gui.solvers.analysis.sensitivity import wording
from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.panels.tables.item_model import Column, ItemModel, Sources
from netflow_gui.ui.panels.tables.item_table import ItemTable
from netflow_gui.ui.session.result_columns import Reading


class SensitivityPage(QWidget):
    def __init__(self, sources: Sources):
        super().__init__()
        self._study = sources.analysis.whole
        self.table, self.verdict = ItemTable(_Model(sources), "Sensitivity"), plain_label()
        self.table.items.modelReset.connect(self._fit_titles)
        self.verdict.setContentsMargins(6, 2, 6, 2)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.verdict)
        column.addWidget(self.table)
        self._study.changed.connect(self._refresh)
        self._study.background.activity_changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._study.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._study.set_wanted(False)

    @Slot()
    def _fit_titles(self) -> None:
        """Not to the contents, which would read every row."""
        header = self.table.horizontalHeader()
        for place, column in enumerate(self.table.items.columns):
            is_long = isinstance(column, Reading)
            modes = QHeaderView.ResizeMode
            header.setSectionResizeMode(place, modes.Interactive if is_long else modes.Stretch)
            if is_long:
                header.resizeSection(place, self.fontMetrics().horizontalAdvance(column.title) + 24)

    @Slot()
    def _refresh(self) -> None:
        if (found := self._study.found) is not None:
            count = len(found.bottlenecks)
            ranked = f"One more unit of capacity pays on {pluralise(count, 'arc')}, listed first."
            rest = ranked if count else "One more unit of capacity pays on no arc alone."
            self.verdict.setText(f"{wording.uniqueness(found)} {rest}")
        elif self._study.failure:
            self.verdict.setText(self._study.failure)
        elif self._study.has_subject:
            self.verdict.setText(f"{self._study.background.activity or 'Working'}…")
        else:
            self.verdict.setText("Solve to see how the optimum depends on each arc.")


class _Model(ItemModel):
    def __init__(self, sources: Sources):
        self._study = sources.analysis.whole
        super().__init__("arc", sources)
        self._study.changed.connect(self._on_study)

    @Slot()
    def _on_study(self) -> None:
        if self._study.found is not None:
            self._reset()

    def _wanted_columns(self) -> list[Column]:
        network = self.document.network
        if not network.problem_type.is_single_flow:
            return []
        kept = ("From", "To", "Upper", "Cost", "Profit", "Flow")
        usual = [column for column in super()._wanted_columns() if column.title in kept]
        return [*usual, *map(Reading, wording.columns(network))]

    def _unsorted(self, count: int) -> Array:
        first = np.array(
            found.bottlenecks if (found := self._analysis.sensitivity) else [], np.int64
        )
        return np.append(first, np.delete(np.arange(count), first)) if count else first[:0]
