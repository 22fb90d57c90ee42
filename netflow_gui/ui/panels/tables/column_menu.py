"""The menu of a table's header, which shows rare columns and manages the user's own."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, Slot
from PySide6.QtWidgets import QInputDialog, QMenu

from netflow_gui.ui.common.widgets import as_menu_text
from netflow_gui.ui.document import user_columns
from netflow_gui.ui.document.user_columns import UserField
from netflow_gui.ui.panels.tables.item_table import ItemTable


class ColumnMenu(QMenu):
    """Opens by a right-click on the header of the Nodes or Arcs table."""

    def __init__(self, table: ItemTable):
        super().__init__(table)
        self._table, self._items, self._document = table, table.items, table.items.document
        header = table.horizontalHeader()
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._open)

    def fill(self, section: int) -> None:
        """List the entries for a click on this column, or on none if it is -1."""
        self.clear()
        self.addAction("&Add a column of your own…", self._add)
        column = self._items.columns[section] if section >= 0 else None
        if isinstance(column, UserField):
            title = as_menu_text(column.title)
            self.addAction(f"&Rename “{title}”…", partial(self._rename, column))
            self.addAction(f"Re&move “{title}”", partial(self._remove, column))
        self.addSeparator()
        for field in self._items.rare_fields:
            action = self.addAction(field.title, partial(self._items.toggle_rare_field, field))
            action.setCheckable(True)
            action.setChecked(field in self._items.columns)

    def open_at_cursor(self) -> None:
        """Open the menu for the table's current column, for those who work by keyboard."""
        header, section = self._table.horizontalHeader(), self._table.currentIndex().column()
        self.fill(section)
        left = max(header.sectionViewportPosition(section), 0)
        self.popup(header.mapToGlobal(QPoint(left, header.height())))

    @Slot(QPoint)
    def _open(self, at: QPoint) -> None:
        header = self._table.horizontalHeader()
        self._table.finish_typing()
        self.fill(header.logicalIndexAt(at))
        self.popup(header.mapToGlobal(at))

    def _add(self) -> None:
        if (title := self._ask_for_title("Add a column", "")) is None:
            return
        edit = partial(user_columns.add_column, kind=self._items.kind, title=title)
        if self._document.apply("Add column", edit):
            self._table.setFocus()
            self._table.setCurrentIndex(self._items.index(0, len(self._items.columns) - 1))

    def _rename(self, field: UserField) -> None:
        if (title := self._ask_for_title("Rename the column", field.title)) is not None:
            edit = partial(user_columns.rename_column, kind=field.kind, old=field.title, new=title)
            self._document.apply("Rename column", edit)

    def _remove(self, field: UserField) -> None:
        edit = partial(user_columns.remove_column, kind=field.kind, title=field.title)
        self._document.apply("Remove column", edit)

    def _ask_for_title(self, action: str, old: str) -> str | None:
        title, is_accepted = QInputDialog.getText(self._table, action, "Title", text=old)
        return " ".join(title.split()) if is_accepted else None
