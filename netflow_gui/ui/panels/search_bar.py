"""Beside the tables' tabs: the search box and the filter of arcs."""

from PySide6.QtCore import QStringListModel, Qt, Slot
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QHBoxLayout,
    QLineEdit,
    QListView,
    QToolButton,
    QWidget,
)

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.shortcuts import with_native_keys
from netflow_gui.ui.common.widgets import named
from netflow_gui.ui.document.search import Match, Search
from netflow_gui.ui.session.arc_filter import NEAR, OUT_OF_KILTER

_MAX_SUGGESTIONS = 30


class SearchBar(QWidget):
    """The search box and the list of arc filters."""

    def __init__(self, canvas: Canvas):
        super().__init__()
        self._canvas, self._document, self._arc_filter = canvas, canvas.document, canvas.arc_filter
        self.name = named(
            QLineEdit(placeholderText="Find"), "Find a node or a value", with_native_keys("Ctrl+F")
        )
        self.name.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 16)
        self._search = Search()
        self._suggestions = QStringListModel(self)
        completer = QCompleter(self._suggestions, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.name.setCompleter(completer)
        if (popup := completer.popup()) is not None:
            popup.setMinimumWidth(2 * self.name.width())
        self.filter = named(QComboBox(), "Arcs to show", "The arcs in the drawing and the tables")
        self.filter.addItems(list(self._arc_filter.filters))
        self.filter.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 4, 1)
        self._row.addWidget(self.name)
        self._row.addWidget(self.filter)
        self.name.textEdited.connect(self._suggest)
        self.name.returnPressed.connect(self._find)
        completer.activated.connect(self._find)
        self.filter.textActivated.connect(self._choose)
        self._arc_filter.changed.connect(self._follow)
        self._document.file_changed.connect(self.name.clear)

    def add_button(self, button: QToolButton) -> None:
        button.setAutoRaise(True)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self._row.addWidget(button)

    def offer_kilter_filter(self, is_offered: bool) -> None:
        if isinstance(choices := self.filter.view(), QListView):
            choices.setRowHidden(self.filter.findText(OUT_OF_KILTER), not is_offered)

    def begin(self) -> None:
        self.name.setFocus()
        self.name.selectAll()

    def _matches(self) -> list[Match]:
        return self._search.find(self._document.network, self.name.text(), _MAX_SUGGESTIONS)

    @Slot()
    def _suggest(self) -> None:
        self._suggestions.setStringList([match.label for match in self._matches()])

    @Slot()
    def _find(self) -> None:
        if matches := self._matches():
            self._document.select(matches[0].selection)
            if len(self._document.selection) == 1:
                self._canvas.zoom_to(self._document.selection)
            else:
                self._canvas.reveal(self._document.selection)
            self._canvas.setFocus()
        elif text := self.name.text().strip():
            message = f"No node's name has {quoted(text)}, and no value in your own columns."
            self._document.refused.emit(InputError(message))

    @Slot(str)
    def _choose(self, name: str) -> None:
        self._arc_filter.choose(name)
        if name == NEAR and (nodes := self._arc_filter.nodes) is not None:
            self._canvas.show_nodes(nodes)

    @Slot()
    def _follow(self) -> None:
        self.filter.setCurrentText(self._arc_filter.filter)
