"""Numbers for reading. The models keep the exact text, for editing and for copying."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt, Slot
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem, QToolTip

from netflow_gui.base.numbers import places_shown, readable_text, with_places
from netflow_gui.ui.common.widgets import as_tooltip


class NumberDelegate(QStyledItemDelegate):
    """Groups and rounds the numbers in right-aligned cells. A tooltip has the exact value.

    A column has as many decimal places as the longest of its numbers that has been in view.
    """

    def __init__(self, table: QAbstractItemView):
        super().__init__(table)
        self._table, self._places = table, dict[int, int]()
        table.model().modelReset.connect(self.forget_places)

    @Slot()
    def forget_places(self) -> None:
        self._places.clear()

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if option.displayAlignment & Qt.AlignmentFlag.AlignRight:
            text, column = readable_text(option.text), index.column()
            if (places := places_shown(text)) > self._places.get(column, 0):
                self._places[column] = places
                self._table.viewport().update()
            option.text = with_places(text, self._places.get(column, 0))

    def helpEvent(
        self,
        event: QHelpEvent,
        view: QAbstractItemView,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> bool:
        if index.isValid():
            shown = QStyleOptionViewItem(option)
            self.initStyleOption(shown, index)
            if "≈" in shown.text and shown.text != index.data():
                QToolTip.showText(event.globalPos(), as_tooltip(f"Exactly {index.data()}"), view)
                return True
        return super().helpEvent(event, view, option, index)
