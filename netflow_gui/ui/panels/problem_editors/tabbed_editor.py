"""An editor with a tab for each of a problem's tables, and one for a running method."""

from collections.abc import Sequence
from typing import Protocol, cast

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from netflow_gui.ui.common.widgets import EditableTable, plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.problem_editors.problem_editor import ProblemEditor
from netflow_gui.ui.panels.tables.cell_delegate import CellFitter
from netflow_gui.ui.panels.tables.tableau_view import TableauView
from netflow_gui.ui.session.solve_session import SolveSession


class _Page(Protocol):
    """A page with a line of advice to show under it."""

    @property
    def advice(self) -> str: ...


class TabbedEditor(ProblemEditor):
    """Each tab is titled with its page's accessible name.

    The page `answer` comes to the front when the problem is solved.
    """

    def __init__(
        self,
        document: Document,
        session: SolveSession,
        pages: Sequence[EditableTable],
        run_title: str,
        answer: QWidget | None = None,
    ):
        super().__init__(document, session)
        self.tables = pages
        self._answer, self._state = answer, (False, False)
        self.tabs = QTabWidget(documentMode=True)
        self.tableau, self._advice = TableauView(session), plain_label(muted=True)
        CellFitter(self.tableau, is_compact=True)
        for page in pages:
            self.tabs.addTab(page, page.accessibleName())
        self.tabs.setTabVisible(self.tabs.addTab(self.tableau, run_title), False)
        self._page_before_run: QWidget = pages[0]
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 2)
        column.setSpacing(4)
        column.addLayout(self.buttons)
        column.addWidget(self.tabs, stretch=1)
        column.addWidget(self._advice)
        self.tabs.currentChanged.connect(self._show_advice)
        session.shown_changed.connect(self._refresh)
        self._show_advice()

    @Slot()
    def _refresh(self) -> None:
        tabs, step = self.tabs, self._session.player.step
        is_animated, is_answered = bool(step and step.view), self._session.result is not None
        (was_animated, was_answered), self._state = self._state, (is_animated, is_answered)
        if was_animated and not is_animated and tabs.currentWidget() is self.tableau:
            tabs.setCurrentWidget(self._page_before_run)
        tabs.setTabVisible(tabs.indexOf(self.tableau), is_animated)
        if is_animated and not was_animated:
            self._page_before_run = tabs.currentWidget()
        if self._answer is not None and is_answered and not was_answered:
            tabs.setCurrentWidget(self._answer)
        elif is_animated and (not was_animated or (was_answered and not is_answered)):
            tabs.setCurrentWidget(self.tableau)
        elif was_answered and not is_answered and tabs.currentWidget() is self._answer:
            tabs.setCurrentIndex(0)
        self._show_advice()

    @Slot()
    def _show_advice(self) -> None:
        self._advice.setText(cast(_Page, self.tabs.currentWidget()).advice)
