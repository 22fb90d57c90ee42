"""The canvas and the panels, side by side. Only the panels that the method uses appear."""

from PySide6.QtCore import QByteArray, QPoint, QSettings, Qt, Signal, Slot
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.document.selection import KINDS
from netflow_gui.ui.panels.inspector import Inspector
from netflow_gui.ui.panels.playback.practice_panel import PracticePanel
from netflow_gui.ui.panels.playback.step_list import StepList
from netflow_gui.ui.panels.playback.step_panel import StepPanel
from netflow_gui.ui.panels.plots.epsilon_plot import EpsilonPlot
from netflow_gui.ui.panels.plots.kilter_diagram import KilterDiagram
from netflow_gui.ui.panels.plots.optimum_plot import OptimumPage
from netflow_gui.ui.panels.plots.progress_plots import ProgressPlots
from netflow_gui.ui.panels.problem_editors.commodity_tables import BundleList
from netflow_gui.ui.panels.problem_editors.editor_stack import EditorStack
from netflow_gui.ui.panels.search_bar import SearchBar
from netflow_gui.ui.panels.tables.item_model import ItemModel, Sources
from netflow_gui.ui.panels.tables.item_table import ItemTable
from netflow_gui.ui.panels.tables.route_list import RouteList
from netflow_gui.ui.panels.tables.sensitivity_page import SensitivityPage
from netflow_gui.ui.panels.tables.tableau_view import TableauView
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.solve_session import SolveSession

_SIDE_WIDTH, _TABLES_HEIGHT = 330, 165


class Workspace(QSplitter):
    menu_requested = Signal(QPoint)

    def __init__(self, canvas: Canvas, session: SolveSession, analysis: AnalysisController):
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        document, player = canvas.document, session.player
        self._document, self._session, self._was_running = document, session, False
        sources = Sources(document, session, analysis, canvas.arc_filter)
        self.step_panel = StepPanel(document, session)
        self.inspector = Inspector(document, session, analysis)
        self.kilter_diagram = KilterDiagram(document, session)
        self.nodes, self.arcs, self.requirements = (
            ItemTable(ItemModel(kind, sources), f"{kind.title()}s") for kind in KINDS
        )
        self.bundles, self.routes = BundleList(document, session), RouteList(sources)
        self.sensitivity, self.optimum = (
            SensitivityPage(sources),
            OptimumPage(document, analysis),
        )
        self.search_bar, self.turn = SearchBar(canvas), PracticePanel(session.practice_controller)
        self.courses = EpsilonPlot(
            session, "Each f(ε) is plotted here once the ratio test has found it."
        )
        self.steps, self.progress = StepList(player), ProgressPlots(player)
        self._lists, self.tableau = (
            (
                self.arcs,
                self.nodes,
                self.requirements,
                self.bundles,
                self.routes,
                self.sensitivity.table,
            ),
            TableauView(session),
        )
        self._page_before_run: QWidget = self.arcs
        self.details = _tabs(
            {
                "Your turn": self.turn,
                "Inspector": self.inspector,
                "Kilter diagram": self.kilter_diagram,
                "Optimum": self.optimum,
                "f(ε)": self.courses,
            }
        )
        lists = {
            "Arcs": self.arcs,
            "Nodes": self.nodes,
            "Requirements": self.requirements,
            "Bundles": self.bundles,
            "Routes": self.routes,
            "Sensitivity": self.sensitivity,
            "Steps": self.steps,
        }
        self.tables = _tabs({**lists, "Progress": self.progress, "Table": self.tableau})
        self.tables.setCornerWidget(self.search_bar)
        self.editors, self._board_share = EditorStack(document, session), 0.0
        self._drawing = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._drawing.addWidget(canvas)
        self._drawing.addWidget(self.editors)
        self.panels = canvas, self.editors, self.tables, self.details
        self.side, self._canvas_column = (
            _column(self.step_panel, self.details),
            _column(self._drawing),
        )
        self._left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for splitter, main, other, size in (
            (self._left, self._canvas_column, self.tables, _TABLES_HEIGHT),
            (self, self._left, self.side, _SIDE_WIDTH),
        ):
            splitter.addWidget(main)
            splitter.addWidget(other)
            splitter.setStretchFactor(0, 1)
            splitter.setStretchFactor(1, 0)
            splitter.setSizes([4 * size, size])
        for table in (*self._lists, *self.editors.tables):
            table.picked.connect(canvas.reveal)
            table.menu_requested.connect(self.menu_requested)
        session.settings_changed.connect(self._show_what_is_used)
        player.mode_changed.connect(self._show_what_is_used)
        self.details.setCurrentWidget(self.inspector)
        self._show_what_is_used()

    def add_under_canvas(self, widget: QWidget) -> None:
        if layout := self._canvas_column.layout():
            layout.addWidget(widget)

    def type_last_bundle(self) -> None:
        self.tables.setCurrentWidget(self.bundles)
        self.bundles.type_in(len(self._document.network.extras.bundles) - 1, "Limit")

    def finish_typing(self) -> None:
        for panel in (self.inspector, *self._lists, self.editors):
            panel.finish_typing()

    def save_to(self, settings: QSettings) -> None:
        settings.setValue("columns", self.saveState())
        settings.setValue("rows", self._left.saveState())

    def restore_from(self, settings: QSettings) -> None:
        for splitter, key in ((self, "columns"), (self._left, "rows")):
            if isinstance(state := settings.value(key), QByteArray):
                splitter.restoreState(state)

    @Slot()
    def _show_what_is_used(self) -> None:
        method, is_running = (
            self._session.settings.method,
            self._session.player.timeline is not None,
        )
        is_practice = self._session.practice_controller.practice is not None
        has_diagram = method.notation.has_kilter_states and not is_practice
        has_tableau = bool(method.tableau_title)
        tables, details = self.tables, self.details
        if self._was_running and not is_running:
            details.setCurrentWidget(self.inspector)
            if tables.currentWidget() not in (*self._lists, self.sensitivity):
                tables.setCurrentWidget(self._page_before_run)
        details.setTabVisible(details.indexOf(self.kilter_diagram), has_diagram)
        plots_epsilon = method.notation.plots_epsilon
        details.setTabVisible(details.indexOf(self.courses), is_running and plots_epsilon)
        has_requirements = self._document.network.problem_type.has_requirements
        tables.setTabVisible(tables.indexOf(self.requirements), has_requirements)
        problem_type = self._document.network.problem_type
        tables.setTabVisible(tables.indexOf(self.bundles), problem_type.has_commodities)
        tables.setTabVisible(
            tables.indexOf(self.routes), self.routes.is_used(self._document.network)
        )
        tables.setTabVisible(tables.indexOf(self.sensitivity), problem_type.is_single_flow)
        details.setTabVisible(
            details.indexOf(self.optimum), problem_type.is_single_flow and not is_practice
        )
        details.setTabVisible(details.indexOf(self.turn), is_practice)
        if (share := self.editors.share) not in (0, self._board_share):
            self._board_share = share
            self._drawing.setSizes([round(10_000 * part) for part in (1 - share, share)])
        tables.setTabText(tables.indexOf(self.tableau), method.tableau_title)
        tables.setTabVisible(tables.indexOf(self.tableau), is_running and has_tableau)
        for page in (self.steps, self.progress):
            tables.setTabVisible(tables.indexOf(page), is_running)
        if is_running and not self._was_running:
            self._page_before_run = tables.currentWidget()
            details.setCurrentWidget(
                self.kilter_diagram
                if has_diagram
                else self.courses
                if plots_epsilon
                else self.inspector
            )
            tables.setCurrentWidget(self.tableau if has_tableau else self.progress)
        if is_practice:
            details.setCurrentWidget(self.turn)
        self._was_running = is_running


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _column(*widgets: QWidget) -> QWidget:
    """The last widget takes the spare height."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, stretch=int(widget is widgets[-1]))
    return holder
