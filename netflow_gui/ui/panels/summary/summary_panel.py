"""The side panel of an answer that is shown without steps."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt, Signal, Slot
from PySide6.QtGui import QAction, QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.failures import why_no_failures
from netflow_gui.solvers.analysis.summary.sankey import Sankey, has_sankey, sankey_of
from netflow_gui.solvers.analysis.summary.section import Section
from netflow_gui.solvers.analysis.summary.sites import DEPOTS
from netflow_gui.solvers.analysis.summary.summarise import has_summary, is_large, summarise
from netflow_gui.solvers.results.result import Result
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.summary.failure_page import FailurePage
from netflow_gui.ui.panels.summary.sankey_view import SankeyView
from netflow_gui.ui.panels.summary.section_list import SectionList
from netflow_gui.ui.session.analysis_controller import AnalysisTask
from netflow_gui.ui.session.solve_session import SolveSession

_FIRST_LINES, _MARGIN = 5, 4
_LIVE_PAUSE_MILLISECONDS = 300
"""The summary solves again, so it waits until live solving has come to rest."""


class SummaryPanel(QWidget):
    """Three pages about the answer. Each is worked out in the background, and only if in view."""

    wanted_changed = Signal()
    """Emitted when `is_wanted` changes."""
    menu_requested = Signal(QPoint)
    closing_requested = Signal(object)
    """Emitted with the Selection that the user wants closed in a scenario of its own."""

    def __init__(self, canvas: Canvas, session: SolveSession):
        super().__init__(accessibleName="Summary")
        self._canvas, self._session = canvas, session
        self.is_wanted = False
        """Whether there is an answer to summarise, or live solving is about to bring the next."""
        self.is_picking = False
        """Whether the selection is being changed from here."""
        self.overview = SectionList("Summary of the answer", _FIRST_LINES)
        self.sankey, self.failures = SankeyView(), FailurePage()
        self._sankey_page = QScrollArea(widgetResizable=True)
        self._sankey_page.setFrameShape(QScrollArea.Shape.NoFrame)
        self._sankey_page.setWidget(self.sankey)
        self.status = plain_label(muted=True)
        self.status.setContentsMargins(10, 4, 10, 4)
        self._pages, self._buttons = QStackedWidget(), QButtonGroup(self)
        self._exports, self._top_row, self._column = QWidget(), QHBoxLayout(), QVBoxLayout(self)
        self._export_row = QHBoxLayout(self._exports)
        self._export_row.setContentsMargins(6, 2, 6, 2)
        self._export_row.setSpacing(6)
        self._close = QPushButton("Close it and compare")
        self._close.hide()
        self._close.setToolTip("Solve a new scenario in which the chosen node or arc is closed")
        self._close.clicked.connect(self._request_closing)
        self._lay_out()
        self._summary = AnalysisTask[list[Section]](self, self._answer, _with_proof)
        self._thorough = AnalysisTask[list[Section]](
            self, self._large_answer, partial(_with_proof, is_thorough=True)
        )
        self._diagram = AnalysisTask[Sankey](self, self._answer_with_flow, sankey_of)
        self._summary.changed.connect(self._show_summary)
        self._summary.changed.connect(self._follow_up)
        self._thorough.changed.connect(self._show_summary)
        self._diagram.changed.connect(self._show_diagram)
        for task in (self._summary, self._thorough, self._diagram):
            task.background.activity_changed.connect(self._show_status)
        for view in (self.overview, self.sankey, self.failures.lines):
            view.picked.connect(self._show_on_canvas)
        for lines in (self.overview, self.failures.lines):
            lines.menu_requested.connect(self.menu_requested)
        canvas.document.selection_changed.connect(self._close.hide)
        canvas.document.changed.connect(self._on_change)
        self._buttons.idClicked.connect(self._turn_to)
        session.shown_changed.connect(self._on_shown)
        session.activity_changed.connect(self._on_shown)

    def add_exports(self, workbook: QAction, report: QAction) -> None:
        for text, action in (("Export workbook…", workbook), ("Export report…", report)):
            button = QPushButton(text)
            button.clicked.connect(action.trigger)
            self._export_row.addWidget(button)

    def showEvent(self, event: QShowEvent) -> None:
        self._update_tasks()

    def hideEvent(self, event: QHideEvent) -> None:
        self._update_tasks()

    def minimumSizeHint(self) -> QSize:
        """The export buttons give way, so they must not hold the panel wide."""
        return QSize(self._exports.minimumSizeHint().width(), super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A wide panel is a low one, under an editor. There the export buttons go to the top."""
        widths = [each.sizeHint().width() for each in (*self._buttons.buttons(), self._exports)]
        layout = self._top_row if sum(widths) + _MARGIN <= self.width() else self._column
        if layout.indexOf(self._exports) < 0:
            layout.addWidget(self._exports)

    def _lay_out(self) -> None:
        row, column = self._top_row, self._column
        row.setContentsMargins(_MARGIN, 2, 0, 2)
        for title, page in (
            ("Overview", self.overview),
            ("Sankey", self._sankey_page),
            ("What if this fails?", self.failures),
        ):
            button = QToolButton(autoRaise=True)
            button.setText(title)
            button.setCheckable(True)
            button.setChecked(page is self.overview)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._buttons.addButton(button, self._pages.addWidget(page))
            row.addWidget(button)
        row.addStretch()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(row)
        column.addWidget(self._pages, stretch=1)
        column.addWidget(self.status)
        column.addLayout(closing := QHBoxLayout())
        closing.setContentsMargins(6, 0, 6, 0)
        closing.addWidget(self._close)
        column.addWidget(self._exports)

    def _answer(self) -> tuple[Result] | None:
        result = self._session.result if self._session.player.timeline is None else None
        return (result,) if result and has_summary(result) else None

    def _large_answer(self) -> tuple[Result] | None:
        """A large network gets a quick summary first, and then one that solves it again."""
        answer = self._answer()
        return answer if answer and self._summary.value and is_large(*answer) else None

    def _answer_with_flow(self) -> tuple[Result] | None:
        answer = self._answer()
        return answer if answer and has_sankey(*answer) else None

    @Slot()
    def _on_shown(self) -> None:
        session, answer = self._session, self._answer()
        if not answer:
            self._close.hide()
        self.failures.set_result(answer[0] if answer else None)
        if answer:
            self._offer(self._sankey_page, has_sankey(*answer))
            self._offer(self.failures, not why_no_failures(*answer))
            overview, *others = self._buttons.buttons()
            overview.setHidden(all(button.isHidden() for button in others))
        self._update_tasks()
        is_between_answers = self.is_wanted and session.is_live and not session.player.timeline
        if (is_wanted := bool(answer or is_between_answers)) != self.is_wanted:
            self.is_wanted = is_wanted
            self.wanted_changed.emit()

    @Slot()
    def _request_closing(self) -> None:
        self._close.hide()
        self._turn_to_overview()
        self.closing_requested.emit(self._canvas.document.selection)

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        for lines in (self.overview, self.failures.lines) if change.is_new_document else ():
            lines.discard_charts()

    def _offer(self, page: QWidget, is_offered: bool) -> None:
        self._buttons.button(self._pages.indexOf(page)).setVisible(is_offered)
        if not is_offered and self._pages.currentWidget() is page:
            self._turn_to_overview()

    @Slot()
    def _turn_to_overview(self) -> None:
        self._buttons.button(self._pages.indexOf(self.overview)).click()

    @Slot(int)
    def _turn_to(self, index: int) -> None:
        self._pages.setCurrentIndex(index)
        self._update_tasks()

    def _update_tasks(self) -> None:
        for task, page in ((self._summary, self.overview), (self._diagram, self._sankey_page)):
            task.debounce.setInterval(_LIVE_PAUSE_MILLISECONDS if self._session.is_live else 0)
            task.set_wanted(self.isVisible() and self._pages.currentWidget() is page)
        self._follow_up()
        self._show_status()

    @Slot()
    def _follow_up(self) -> None:
        self._thorough.set_wanted(self.overview.isVisible())

    @Slot()
    def _show_summary(self) -> None:
        """During live solving the last summary stays, faded, so that the panel does not flicker."""
        sections = self._summary.value and (self._thorough.value or self._summary.value)
        self.overview.setEnabled(sections is not None)
        if sections is not None or not (self._session.is_live and self._answer()):
            self.overview.show_sections(sections or [])
        self._show_status()

    @Slot()
    def _show_diagram(self) -> None:
        self.sankey.show_columns(self._diagram.value.columns if self._diagram.value else [])
        self._show_status()

    @Slot()
    def _show_status(self) -> None:
        page, diagram, text = self._pages.currentWidget(), self._diagram.value, ""
        task = self._summary if page is self.overview else self._diagram
        if page is self.failures:
            text = ""
        elif not task.has_arguments:
            text = "There is no plan to summarise."
        elif task.value is None and task.background.activity:
            text = f"{task.background.activity}…"
        elif page is self.overview and self._thorough.background.is_busy:
            text = "Working out what one more unit would save or cost…"
        elif page is self._sankey_page and diagram and not diagram.columns:
            text = "All the flow goes round in cycles, so it has no sources or sinks to draw."
        elif page is self._sankey_page and diagram and diagram.shows_only_ends:
            text = "The routes are long, so each band goes straight from a source to a sink."
        else:
            text = task.failure
        self.status.setText(text)
        self.status.setVisible(bool(text))

    @Slot(object)
    def _show_on_canvas(self, selection: Selection) -> None:
        self.is_picking = True
        self._canvas.document.select(selection)
        self.is_picking = False
        self._close.setVisible(len(selection) == 1)
        self._canvas.reveal(selection)


def _with_proof(result: Result, monitor: Monitor, is_thorough: bool = False) -> list[Section]:
    sections = summarise(result, monitor, is_thorough=is_thorough)
    sections = [_with_advice(each, result.network) for each in sections]
    if result.status == "optimal":
        sections.append(Section("Why it is optimal", result.solution.explain_proof(), {}, []))
    return sections


def _with_advice(section: Section, network: Network) -> Section:
    """Tell a planner, whose network came from a spreadsheet, how to ask the next questions."""
    is_plan = network.extras.source is not None and network.problem_type.has_supplies
    if section.title != DEPOTS or not is_plan:
        return section
    advice = "Click one to try closing it."
    if not len(network.node_table.filled_rows("fixed_cost")):
        advice += " To ask which to open, type their fixed costs in the Inspector."
    return replace(section, sentence=f"{section.sentence} {advice}".strip())
