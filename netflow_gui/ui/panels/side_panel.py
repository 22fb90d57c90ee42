"""The column beside the drawing: the step, the problem's editor, and the tabs of details."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from netflow_gui.ui.common.widgets import fill_column
from netflow_gui.ui.panels.playback.step_panel import StepPanel
from netflow_gui.ui.panels.problem_editors.editor_stack import EditorStack

_EDITOR_HEIGHTS, _SUMMARY_HEIGHTS = [6000, 4000], [4400, 5600]
"""How an editor and the details share the height, before and after the first answer."""


class SidePanel(QWidget):
    """The editor stands above the details, or is one of their tabs."""

    def __init__(self, step_panel: StepPanel, editors: EditorStack, details: QTabWidget):
        super().__init__()
        self._editors, self._details = editors, details
        self._editor_page = QWidget()
        self._page_layout = fill_column(self._editor_page)
        details.setTabVisible(details.addTab(self._editor_page, ""), False)
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._rows.addWidget(editors)
        self._rows.addWidget(details)
        self._heights: list[int] = []
        fill_column(self, step_panel, self._rows)

    def show_editor(self) -> None:
        if self._editor_page.isAncestorOf(self._editors):
            self._details.setCurrentWidget(self._editor_page)

    def place_editor(self, *, has_answer: bool, as_tab: bool) -> None:
        editor, page = self._editors.shown, self._editor_page
        as_tab = as_tab and editor is not None
        tab = self._details.indexOf(page)
        self._details.setTabVisible(tab, as_tab)
        self._details.setTabText(tab, editor.title if editor else "")
        if as_tab != page.isAncestorOf(self._editors):
            if as_tab:
                self._page_layout.addWidget(self._editors)
            else:
                self._rows.insertWidget(0, self._editors)
            self._heights = []
        heights = _SUMMARY_HEIGHTS if has_answer else _EDITOR_HEIGHTS
        if not as_tab and heights != self._heights:
            self._heights = heights
            self._rows.setSizes(heights)
