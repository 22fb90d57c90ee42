"""The sheets of a file, with the menu that gives a role to the selected cells."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QPoint, Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QTabBar, QVBoxLayout, QWidget

from netflow_gui.formats.tables.column_roles import DATA, IGNORE, ROLES
from netflow_gui.formats.tables.ranges import RANGE_ROLES, CellRange
from netflow_gui.formats.tables.sheet import Sheet
from netflow_gui.ui.common.widgets import as_menu_text, named, plain_label
from netflow_gui.ui.files.importing.blocks import (
    Block,
    column_title,
    with_column_role,
    with_range_role,
)
from netflow_gui.ui.files.importing.preview import Preview
from netflow_gui.ui.files.importing.sheet_view import SheetView

_USUAL_RANGES = ("costs", "profits", "capacities", "supplies", "demands", "origins", "destinations")
_USUAL_LISTS = ("arcs", "nodes")
_USUAL_COLUMNS = frozenset(
    {"from", "to", "name", "lower", "upper", "capacity", "cost", "profit", "supply", "demand"}
)
_HINT = "Select cells to say what they are."


class SheetPanel(QWidget):
    """Shows one sheet at a time, and turns what the user says of its cells into options."""

    options_chosen = Signal(object)

    def __init__(self, preview: Preview):
        super().__init__()
        self._preview = preview
        self.view, self.menu = SheetView(), QMenu(self)
        self.role_button = QPushButton("&These cells are", autoDefault=False)
        self.role_button.setMenu(self.menu)
        self.read_button = QPushButton("&Read this sheet", autoDefault=False)
        self.hint = plain_label(muted=True)
        self.tabs = named(QTabBar(shape=QTabBar.Shape.RoundedSouth, expanding=False), "Sheets")
        self.tabs.setDrawBase(False)
        top = QHBoxLayout()
        top.addWidget(self.role_button)
        top.addWidget(self.hint, stretch=1)
        top.addWidget(self.read_button)
        column = QVBoxLayout(self)
        column.setSpacing(0)
        column.setContentsMargins(0, 0, 0, 0)
        top.setSpacing(8)
        column.addLayout(top)
        column.addSpacing(6)
        column.addWidget(self.view, stretch=1)
        column.addWidget(self.tabs)
        self.menu.aboutToShow.connect(self._fill_menu)
        self.view.selection_changed.connect(self._describe_selection)
        self.view.roles_requested.connect(self._pop_up_at_cursor)
        self.view.customContextMenuRequested.connect(self._pop_up)
        self.tabs.currentChanged.connect(self._show_sheet)
        self.read_button.clicked.connect(self._read_sheet)

    def show_preview(self, preview: Preview) -> None:
        """Stay on the sheet in view, unless it is the first reading or other sheets are read."""
        keys, used = [sheet.key for sheet in preview.sheets], _used_sheets(preview)
        shown = self.view.cells.sheet.key if self.tabs.count() else None
        if shown not in keys or (shown not in used and used != _used_sheets(self._preview)):
            shown = next((key for key in used if key in keys), None)
        self._preview = preview
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for key in keys:
            self.tabs.addTab(as_menu_text(key or preview.attempt.title))
        self.tabs.setCurrentIndex(keys.index(shown) if shown in keys else 0)
        self.tabs.blockSignals(False)
        self.tabs.setVisible(len(keys) > 1)
        self._show_sheet()

    @Slot(object)
    def go_to(self, cells: CellRange) -> None:
        keys = [sheet.key for sheet in self._preview.sheets]
        if cells.sheet in keys:
            self.tabs.setCurrentIndex(keys.index(cells.sheet))
            self.view.select(cells)

    @Slot()
    def _show_sheet(self) -> None:
        preview = self._preview
        sheet = preview.sheets[self.tabs.currentIndex()] if preview.sheets else Sheet([])
        self.view.show_sheet(sheet, preview.blocks, preview.bad_cells)
        is_unread = sheet.key not in _used_sheets(preview) and not sheet.file
        self.read_button.setVisible(is_unread and len(preview.sheets) > 1 and bool(sheet.title))

    @Slot()
    def _read_sheet(self) -> None:
        options, title = self._preview.attempt.source.options, self.view.cells.sheet.title
        fresh = options.replace(ranges=(), columns={}, header_row=None, table=None, sheet=title)
        self.options_chosen.emit(fresh)

    @Slot()
    def _describe_selection(self) -> None:
        selected = self.view.selected
        is_open = bool(selected) and not (self._preview.is_graph and self._column() is None)
        self.role_button.setEnabled(is_open)
        if not selected:
            self.hint.setText(_HINT)
            return
        first = selected[0]
        block = self.view.cells.block_at(first.rows[0], first.columns[0])
        is_inside = block and block is self.view.cells.block_at(first.rows[-1], first.columns[-1])
        places = ", ".join(str(CellRange("", each.rows, each.columns)) for each in selected[:4])
        self.hint.setText(f"{places}: {block.title}" if block and is_inside else places)

    def _column(self) -> Block | None:
        """Return the column of a list, if it is the only one that the selection touches."""
        touched = [
            block
            for block in self._preview.blocks
            if block.region and any(map(block.cells.overlaps, self.view.selected))
        ]
        return touched[0] if len(touched) == 1 else None

    @Slot()
    def _pop_up_at_cursor(self) -> None:
        self._pop_up(self.view.visualRect(self.view.currentIndex()).bottomRight())

    @Slot(QPoint)
    def _pop_up(self, point: QPoint) -> None:
        if self.role_button.isEnabled():
            self.menu.popup(self.view.viewport().mapToGlobal(point))

    @Slot()
    def _fill_menu(self) -> None:
        self.menu.clear()
        for submenu in self.menu.findChildren(QMenu):
            submenu.deleteLater()
        if (block := self._column()) is None or block.region is None:
            self._add_range_roles(self.menu)
            return
        roles = ROLES[block.region.kind]
        usual = [role for role in roles if role in _USUAL_COLUMNS]
        self._add_column_roles(self.menu, block, usual)
        self._add_column_roles(
            self.menu.addMenu("More"), block, [r for r in roles if r not in usual]
        )
        self.menu.addSeparator()
        self._add_column_roles(self.menu, block, (DATA, IGNORE))
        if not self._preview.is_graph:
            self.menu.addSeparator()
            self._add_range_roles(self.menu.addMenu("Only the selected cells"))

    def _add_column_roles(self, menu: QMenu, block: Block, roles: Iterable[str]) -> None:
        for role in roles:
            action = menu.addAction(column_title(role), partial(self._choose_column, block, role))
            action.setCheckable(role == block.role)
            action.setChecked(role == block.role)

    def _add_range_roles(self, menu: QMenu) -> None:
        def add(holder: QMenu, roles: Iterable[str]) -> None:
            for role in roles:
                holder.addAction(RANGE_ROLES[role], partial(self._choose_range, role))

        add(menu, _USUAL_RANGES)
        menu.addSeparator()
        add(menu, _USUAL_LISTS)
        shown = (*_USUAL_RANGES, *_USUAL_LISTS, IGNORE)
        add(menu.addMenu("More"), [role for role in RANGE_ROLES if role not in shown])
        menu.addSeparator()
        add(menu, [IGNORE])

    def _choose_column(self, block: Block, role: str) -> None:
        options = self._preview.attempt.source.options
        self.options_chosen.emit(with_column_role(options, block, role))

    def _choose_range(self, role: str) -> None:
        options, view = self._preview.attempt.source.options, self.view
        self.options_chosen.emit(with_range_role(options, role, view.selected, view.cells.sheet))


def _used_sheets(preview: Preview) -> list[str]:
    used = (block.cells.sheet for block in preview.blocks if block.role != IGNORE)
    chosen = preview.attempt.source.options.sheet
    return list(dict.fromkeys(used)) or ([chosen] if chosen else [])
