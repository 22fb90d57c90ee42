"""Beside the drawing of a transportation problem: its table, or the running method's tableau."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout

from netflow_gui.base.phrases import pluralise
from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.problem_editors.cost_table import CostTable
from netflow_gui.ui.panels.problem_editors.problem_editor import ProblemEditor
from netflow_gui.ui.panels.tables.cell_delegate import CellFitter
from netflow_gui.ui.panels.tables.tableau_view import TableauView
from netflow_gui.ui.session.solve_session import SolveSession

_TYPING = "Type a {word}; 8<20 limits the route to 20, and a blank forbids it."
_ASSIGNING = "Each row gets at most one column. Type a {word}; a blank forbids the pair."
_LINE_SELECTED = "Del removes the selected row or column. Double-click its name to rename it."
_STRAY = "⚠ The table leaves out {arcs}: a route leads from an origin to a destination."
_FLOWS = "Each cell has its {word} in the corner and its flow in the middle."


class TransportationEditor(ProblemEditor):
    """Shows the table of costs, or the method's tableau during a run."""

    title = "Table"
    width_share = 0.42
    commands = "add-origin add-destination profits"

    def __init__(self, document: Document, session: SolveSession):
        super().__init__(document, session)
        self.costs, self.tableau = CostTable(document, session), TableauView(session)
        self.tables = [self.costs]
        self.costs.rename_requested.connect(self.rename_requested)
        self._pages, self._advice = QStackedWidget(), plain_label(muted=True)
        for table in (self.costs, self.tableau):
            self._pages.addWidget(table)
            CellFitter(table)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 2)
        column.setSpacing(4)
        column.addLayout(self.buttons)
        column.addWidget(self._pages, stretch=1)
        column.addWidget(self._advice)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        session.shown_changed.connect(self._refresh)

    def focus_first_cell(self) -> None:
        self.costs.setFocus()
        self.costs.setCurrentIndex(self.costs.model().index(0, 0))

    @Slot()
    def _refresh(self) -> None:
        network, session = self._document.network, self._session
        # A practice ends on its last tableau, where the student can see why it is optimal.
        now = session.player.snapshot if session.practice_controller.practice else session.snapshot
        is_animated = now is not None and now.method is not None and now.method.tableau is not None
        self._pages.setCurrentWidget(self.tableau if is_animated else self.costs)
        typing = _TYPING if self.costs.cells.has_amounts else _ASSIGNING
        advice = typing if now is None else _FLOWS
        if len(self._document.selection.nodes):
            advice = _LINE_SELECTED
        if is_animated:
            advice = self.tableau.advice
        if stray := self.costs.cells.stray_count:
            advice = _STRAY.replace("{arcs}", pluralise(stray, "arc"))
        self._advice.setText(advice.format(word=network.extras.money.word))
