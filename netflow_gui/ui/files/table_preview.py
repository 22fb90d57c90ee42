"""The first rows of one table in a file, under a choice of role for each column."""

from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox

from netflow_gui.formats.tables.column_roles import COST_ROLES, DATA, IGNORE, ROLES, UNCLEAR
from netflow_gui.formats.tables.sheet import Region, letter
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import CompactTable, named

_MAX_ROWS, _MAX_COLUMNS, _WIDEST = 100, 60, 220
_TITLES = {
    DATA: "(own column)",
    IGNORE: "(left out)",
    "lower": "Lower bound",
    "upper": "Capacity",
    "undirected": "Both ways?",
    "directed": "One way?",
    "slope": "Slope in ε",
}


class RegionPreview(CompactTable):
    roles_chosen = Signal(object)
    """It carries roles by the keys of their columns."""

    def __init__(self, title: str):
        super().__init__(title)
        self.setEditTriggers(CompactTable.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self._cells = QStandardItemModel(self)
        self.setModel(self._cells)
        self.boxes: list[QComboBox] = []

    def show_region(self, region: Region) -> None:
        sheet, has_roles, scrolled = (
            region.sheet,
            bool(region.roles),
            self.horizontalScrollBar().value(),
        )
        focused = next((column for column, box in enumerate(self.boxes) if box.hasFocus()), None)
        filled = (row for row in range(max(region.header, 0), region.end) if any(sheet.rows[row]))
        rows = list(islice(filled, _MAX_ROWS))
        width = len(region.roles) or max((len(sheet.rows[row]) for row in rows), default=0)
        columns = range(min(width, _MAX_COLUMNS))
        self._cells.clear()
        self._cells.setHorizontalHeaderLabels([*map(letter, columns)])
        self._cells.setVerticalHeaderLabels(
            (["Use as"] if has_roles else []) + [str(row + 1) for row in rows]
        )
        for place, row in enumerate(rows, has_roles):
            for column in columns:
                self._cells.setItem(place, column, _cell(region, row, column))
        self.resizeColumnsToContents()
        self.boxes = [self._role_box(region, column) for column in columns if has_roles]
        for column in columns:
            least = self.boxes[column].sizeHint().width() if has_roles else 0
            self.setColumnWidth(column, max(min(self.columnWidth(column), _WIDEST), least))
        if self.boxes:
            self.setRowHeight(0, self.boxes[0].sizeHint().height())
        if focused is not None and focused < len(self.boxes):
            self.boxes[focused].setFocus()
        self.horizontalScrollBar().setValue(scrolled)

    def _role_box(self, region: Region, column: int) -> QComboBox:
        box = named(QComboBox(placeholderText="Choose…"), f"Use of column {letter(column)}")
        box.setMaxVisibleItems(len(ROLES[region.kind]) + 2)
        for role in (DATA, IGNORE, *ROLES[region.kind]):
            box.addItem(_TITLES.get(role, role.replace("_", " ").capitalize()), role)
        box.setCurrentIndex(box.findData(region.roles[column] or DATA))
        if region.roles[column] == UNCLEAR:
            box.setStyleSheet(f"background: {current_theme().tint('focus', 0.5).name()}")
        box.activated.connect(partial(self._choose, region, column))
        self.setIndexWidget(self._cells.index(0, column), box)
        return box

    def _choose(self, region: Region, column: int, _index: int) -> None:
        """A role leaves the column that had it."""
        role = self.boxes[column].currentData()
        rivals = COST_ROLES if role in COST_ROLES else {role} - {DATA, IGNORE}
        roles = {other: DATA for other, held in enumerate(region.roles) if held in rivals}
        roles[column] = role
        self.roles_chosen.emit({f"{region.kind}:{letter(at)}": each for at, each in roles.items()})


def _cell(region: Region, row: int, column: int) -> QStandardItem:
    item = QStandardItem(region.sheet.cell(row, column)[:200])
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    if row == region.header:
        font = item.font()
        font.setBold(True)
        item.setFont(font)
    if region.roles and region.roles[column] in ("", DATA, IGNORE):
        item.setForeground(current_theme().colour("muted"))
    return item
