"""Tabs that can be folded down to their bar, which leaves the room to the drawing."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

_ANY_HEIGHT = 2**24 - 1


class FoldingTabs(QTabWidget):
    """The lower widget of a splitter. A click on any tab unfolds it."""

    folded_changed = Signal()

    def __init__(self, open_height: int):
        super().__init__(documentMode=True)
        self.is_folded = False
        self._open_height = open_height
        """The height to return to."""
        self.tabBarClicked.connect(self.unfold)

    def set_folded(self, is_folded: bool) -> None:
        if is_folded == self.is_folded:
            return
        self.is_folded, splitter = is_folded, self.parent()
        assert isinstance(splitter, QSplitter)
        if is_folded and self.isVisible():
            self._open_height = self.height()
        # A hidden page takes no focus, and works nothing out.
        if pages := self.findChild(QStackedWidget):
            pages.setVisible(not is_folded)
        bar_height = self.tabBar().sizeHint().height()
        self.setMinimumHeight(bar_height if is_folded else 0)
        self.setMaximumHeight(bar_height if is_folded else _ANY_HEIGHT)
        height = bar_height if is_folded else self._open_height
        splitter.setSizes([splitter.height() - splitter.handleWidth() - height, height])
        self.folded_changed.emit()

    @Slot()
    def unfold(self) -> None:
        self.set_folded(False)

    def show_page(self, page: QWidget) -> None:
        self.setCurrentWidget(page)
        self.unfold()
