"""Numbers for reading. The models keep the exact text, for editing and for copying."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem, QToolTip

from netflow_gui.base.numbers import readable_text
from netflow_gui.ui.common.widgets import as_tooltip


class NumberDelegate(QStyledItemDelegate):
    """Groups and rounds the numbers in right-aligned cells. A tooltip has the exact value."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if option.displayAlignment & Qt.AlignmentFlag.AlignRight:
            option.text = readable_text(option.text)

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
