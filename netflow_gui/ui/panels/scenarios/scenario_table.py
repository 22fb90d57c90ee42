"""All scenarios solved, one in each row, with how each differs from the base."""

from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, Qt, Slot
from PySide6.QtGui import (
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QPalette,
    QShowEvent,
    QStandardItem,
    QStandardItemModel,
)
from PySide6.QtWidgets import QStyledItemDelegate, QVBoxLayout, QWidget

from netflow_gui.base.numbers import Number, magnitude, ratio, show_readable
from netflow_gui.model.scenarios import BASE_TITLE
from netflow_gui.solvers.analysis.scenario_results import AGAINST_BASE, SITE_MEASURES, by_scenario
from netflow_gui.solvers.analysis.summary.section import readable
from netflow_gui.solvers.analysis.summary.totals import COST_PARTS
from netflow_gui.solvers.results.solution import Table
from netflow_gui.ui.common.cell_clipboard import copy_cells
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import CompactTable, as_tooltip, plain_label
from netflow_gui.ui.session.scenario_controller import ScenarioController

_MAX_COLUMN_WIDTH = 260


class _ColourKeepingDelegate(QStyledItemDelegate):
    """Gains and losses keep their colours in the selected row, on a paler highlight."""

    def initStyleOption(self, option: Any, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        option.palette.setBrush(QPalette.ColorRole.HighlightedText, option.palette.text())
        option.palette.setColor(QPalette.ColorRole.Highlight, current_theme().tint("cut", 0.14))


class _ComparisonView(CompactTable):
    """A table whose rows can be copied, but not edited."""

    def __init__(self) -> None:
        super().__init__("Scenarios compared")
        self.setEditTriggers(CompactTable.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(CompactTable.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(CompactTable.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setMaximumSectionSize(_MAX_COLUMN_WIDTH)
        self.verticalHeader().hide()
        self.setItemDelegate(_ColourKeepingDelegate(self))

    def event(self, event: QEvent) -> bool:
        is_copy = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)
        if is_copy and event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            copy_cells(self)
            event.accept()
            return True
        return super().event(event)


class ScenarioTable(QWidget):
    """Solves every scenario while it is in view. A click on a row shows that scenario."""

    def __init__(self, controller: ScenarioController):
        super().__init__()
        self._controller, self._task = controller, controller.comparison
        self.model, self.view = QStandardItemModel(self), _ComparisonView()
        self.view.setModel(self.model)
        self.setFocusProxy(self.view)
        self.status = plain_label(muted=True)
        self.status.setMargin(6)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.view, stretch=1)
        column.addWidget(self.status)
        self.view.clicked.connect(self._switch)
        self.view.activated.connect(self._switch)
        self._task.changed.connect(self._fill)
        self._task.background.activity_changed.connect(self._show_status)
        controller.changed.connect(self._mark_current)

    def showEvent(self, event: QShowEvent) -> None:
        self._task.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._task.set_wanted(False)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._fill()

    @Slot(QModelIndex)
    def _switch(self, index: QModelIndex) -> None:
        self._controller.switch_to((None, *self._controller.names)[index.row()], solves=True)

    @Slot()
    def _fill(self) -> None:
        self.model.clear()
        if (table := self._task.value) is not None:
            word, sign = self._controller.document.committed.extras.money
            columns = _shown_columns(table)
            for title, cells in columns.items():
                # More is a gain, except in a cost.
                is_cost = sign > 0 and title in (f"Total {word}", *COST_PARTS)
                self.model.appendColumn([_item(cell, cells[0], is_cost) for cell in cells])
            self.model.setHorizontalHeaderLabels(list(columns))
            self.view.resizeColumnsToContents()
        self._mark_current()
        self._show_status()

    @Slot()
    def _mark_current(self) -> None:
        self.view.selectRow((None, *self._controller.names).index(self._controller.current))

    @Slot()
    def _show_status(self) -> None:
        activity = self._task.background.activity
        self.status.setText(f"{activity}…" if activity else self._task.failure)
        self.status.setVisible(bool(self.status.text()))


def _shown_columns(table: Table) -> Table:
    """Each cell shows its own difference. What is the same in all goes last, as do long texts."""
    columns: Table = {}
    for title, cells in by_scenario(table).items():
        repeats_total = title in COST_PARTS and cells in columns.values()
        if not (title.endswith(AGAINST_BASE) or repeats_total):
            columns[title] = cells

    def rank(title: str) -> tuple[bool, bool]:
        is_site = title.endswith(SITE_MEASURES)
        return title == "Changes", is_site and len(set(columns[title])) == 1

    return {title: columns[title] for title in sorted(columns, key=rank)}


def _item(cell: str | Number, in_base: str | Number, is_cost: bool) -> QStandardItem:
    item = QStandardItem(readable(cell))
    if isinstance(cell, str):
        item.setToolTip(as_tooltip(cell))
        return item
    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    if not isinstance(in_base, str) and (change := ratio(cell - in_base, 1)):
        sign = "+" if change > 0 else "−"
        item.setText(f"{item.text()} ({sign}{show_readable(magnitude(change))})")
        item.setForeground(current_theme().colour("path" if (change > 0) != is_cost else "wrong"))
        item.setToolTip(f"{BASE_TITLE}: {show_readable(in_base)}")
    return item
