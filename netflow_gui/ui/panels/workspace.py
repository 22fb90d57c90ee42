"""The canvas and the panels, side by side. Only the panels that the method uses appear."""

import numpy as np
from PySide6.QtCore import QByteArray, QPoint, QSettings, Qt, Signal, Slot
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from netflow_gui.solvers.steps.method import Notation
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.widgets import column_of
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.selection import KINDS
from netflow_gui.ui.panels.folding_tabs import FoldingTabs
from netflow_gui.ui.panels.inspector import Inspector
from netflow_gui.ui.panels.playback.practice_panel import PracticePanel
from netflow_gui.ui.panels.playback.step_list import StepList
from netflow_gui.ui.panels.playback.step_panel import StepPanel
from netflow_gui.ui.panels.plots.epsilon_plot import EpsilonPlot
from netflow_gui.ui.panels.plots.gap_plots import GapPlots
from netflow_gui.ui.panels.plots.kilter_diagram import KilterDiagram
from netflow_gui.ui.panels.plots.optimum_plot import OptimumPage
from netflow_gui.ui.panels.plots.progress_plots import ProgressPlots
from netflow_gui.ui.panels.plots.state_diagram import StateDiagram
from netflow_gui.ui.panels.problem_editors.commodity_tables import BundleList
from netflow_gui.ui.panels.problem_editors.editor_stack import EditorStack
from netflow_gui.ui.panels.scenarios.scenario_bar import ScenarioBar
from netflow_gui.ui.panels.scenarios.scenario_table import ScenarioTable
from netflow_gui.ui.panels.search_bar import SearchBar
from netflow_gui.ui.panels.side_panel import SidePanel
from netflow_gui.ui.panels.summary.summary_panel import SummaryPanel
from netflow_gui.ui.panels.tables.column_menu import ColumnMenu
from netflow_gui.ui.panels.tables.item_model import ItemModel, TableContext
from netflow_gui.ui.panels.tables.item_table import ItemTable
from netflow_gui.ui.panels.tables.route_list import RouteList
from netflow_gui.ui.panels.tables.sensitivity_page import SensitivityPage
from netflow_gui.ui.panels.tables.tableau_view import TableauView
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.scenario_controller import ScenarioController
from netflow_gui.ui.session.solve_session import SolveSession

_SIDE_WIDTH, _TABLES_HEIGHT = 330, 165
_AMPLE_CANVAS_HEIGHT = 560
_LARGE_NETWORK = 20
"""Beyond this many nodes, an editor above the summary would show too little to be of use."""


class Workspace(QSplitter):
    """The window's central widget, which arranges the canvas and all panels."""

    menu_requested = Signal(QPoint)

    def __init__(self, canvas: Canvas, session: SolveSession, analysis: AnalysisController):
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        document, player = canvas.document, session.player
        self._document, self._session, self._was_running = document, session, False
        self._canvas, self._wants_tables = canvas, True
        context = TableContext(document, session, analysis, canvas.arc_filter)
        self.step_panel = StepPanel(document, session)
        self.scenarios = ScenarioController(document, session)
        self.scenario_bar = ScenarioBar(self.scenarios)
        self.scenario_table = ScenarioTable(self.scenarios)
        self.summary = SummaryPanel(canvas, session)
        self.inspector = Inspector(document, session, analysis)
        self.kilter_diagram = KilterDiagram(document, session)
        self.state_diagram = StateDiagram(player)
        self.nodes, self.arcs, self.requirements = (
            ItemTable(ItemModel(kind, context), f"{kind.title()}s") for kind in KINDS
        )
        self.column_menus = {table: ColumnMenu(table) for table in (self.nodes, self.arcs)}
        self.bundles, self.routes = BundleList(document, session), RouteList(context)
        self.sensitivity = SensitivityPage(context)
        self.optimum = OptimumPage(document, analysis)
        self.search_bar, self.practice_panel = (
            SearchBar(canvas),
            PracticePanel(session.practice_controller),
        )
        self.epsilon_plot = EpsilonPlot(
            session, "Each f(ε) is plotted here once the ratio test has found it."
        )
        self.steps, self.progress = StepList(player), ProgressPlots(player)
        self.gap_plots = GapPlots(document, session.controller)
        self._lists = (
            self.arcs,
            self.nodes,
            self.requirements,
            self.bundles,
            self.routes,
            self.sensitivity.table,
        )
        self.tableau = TableauView(session)
        self._page_before_run: QWidget = self.arcs
        self.details, self.tables = QTabWidget(documentMode=True), FoldingTabs(_TABLES_HEIGHT)
        _add_pages(
            self.details,
            {
                "Your turn": self.practice_panel,
                "Summary": self.summary,
                "Inspector": self.inspector,
                "Kilter diagram": self.kilter_diagram,
                "Optimum plot": self.optimum,
                "f(ε)": self.epsilon_plot,
            },
        )
        lists = {
            "Arcs": self.arcs,
            "Nodes": self.nodes,
            "Requirements": self.requirements,
            "Bundles": self.bundles,
            "Routes": self.routes,
            "Sensitivity": self.sensitivity,
            "Scenarios": self.scenario_table,
            "Gap": self.gap_plots,
            "Steps": self.steps,
        }
        of_run = {"Progress": self.progress, "States": self.state_diagram, "Table": self.tableau}
        _add_pages(self.tables, {**lists, **of_run})
        self.tables.setCornerWidget(self.search_bar)
        self.editors, self._editor_share = EditorStack(document, session), 0.0
        self._wants_side_panel, self._plain_columns = True, QByteArray()
        self.panels = canvas, self.editors, self.tables, self.details, self.scenario_bar
        self.side = SidePanel(self.step_panel, self.editors, self.details)
        self.above_canvas = column_of(self.scenario_bar)
        self._canvas_column = column_of(self.above_canvas, canvas)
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
        for editor in self.editors.all:
            editor.refilled.connect(canvas.fit)
        editor_tables = [table for editor in self.editors.all for table in editor.tables]
        for table in (*self._lists, *editor_tables):
            table.picked.connect(canvas.reveal)
            table.menu_requested.connect(self.menu_requested)
        session.settings_changed.connect(self._show_what_is_used)
        session.controller.history_changed.connect(self._show_gap)
        player.mode_changed.connect(self._show_what_is_used)
        document.changed.connect(self._on_change)
        document.selection_changed.connect(self._follow_selection)
        self.summary.closing_requested.connect(self.scenarios.add_closing)
        self.scenarios.names_changed.connect(self._show_what_is_used)
        self.scenario_bar.compare_requested.connect(self.compare_scenarios)
        self.summary.menu_requested.connect(self.menu_requested)
        self.summary.wanted_changed.connect(self._show_summary)
        self.details.setCurrentWidget(self.inspector)
        self._show_what_is_used()

    def show_panels(self, *, side_panel: bool, tables: bool, editor: bool) -> None:
        self._wants_side_panel = side_panel
        self.tables.setVisible(tables)
        self.editors.set_wanted(editor)
        self._show_what_is_used()

    def toggle_tables(self) -> None:
        """Unlike a click on a tab, this is remembered for the next document."""
        self._wants_tables = self.tables.is_folded
        self.tables.set_folded(not self._wants_tables)

    def add_under_canvas(self, widget: QWidget) -> None:
        if layout := self._canvas_column.layout():
            layout.addWidget(widget)

    @Slot()
    def compare_scenarios(self) -> None:
        self.tables.show_page(self.scenario_table)

    def type_last_bundle(self) -> None:
        self.tables.show_page(self.bundles)
        self.bundles.type_in(len(self._document.network.extras.bundles) - 1, "Limit")

    def open_column_menu(self) -> None:
        """Open it for the Nodes table if that is in front, and otherwise for the Arcs table."""
        table = self.nodes if self.tables.currentWidget() is self.nodes else self.arcs
        self.tables.show_page(table)
        self.column_menus[table].open_at_cursor()

    def finish_typing(self) -> None:
        for panel in (self.inspector, *self._lists, self.editors):
            panel.finish_typing()

    def save_to(self, settings: QSettings) -> None:
        settings.setValue(
            "columns", self._plain_columns if self._editor_share else self.saveState()
        )
        if not self.tables.is_folded:
            settings.setValue("rows", self._left.saveState())
        settings.setValue("tables", self._wants_tables)

    def restore_from(self, settings: QSettings) -> None:
        for splitter, key in ((self, "columns"), (self._left, "rows")):
            if isinstance(state := settings.value(key), QByteArray):
                splitter.restoreState(state)
        self._wants_tables = bool(settings.value("tables", True, bool))
        self.tables.set_folded(not self._wants_tables)

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if "extras" in change.columns:
            self._show_what_is_used()
        if change.is_new_document:
            self.tables.set_folded(not self._wants_tables or self._drawing_needs_height())

    def _drawing_needs_height(self) -> bool:
        """Whether a network beyond classroom size would be drawn too small above the tables."""
        scene, height = self._canvas.scene, self.height() - _TABLES_HEIGHT
        if scene.figure.topology.is_classroom or height >= _AMPLE_CANVAS_HEIGHT:
            return False
        points = scene.geometry.centres
        return np.ptp(points.imag) * self._canvas.width() > np.ptp(points.real) * height

    @Slot()
    def _show_summary(self) -> None:
        """An answer without steps gives the whole side panel to its summary."""
        is_wanted, was_in_front = self.summary.is_wanted, self.details.currentWidget()
        self._show_what_is_used()
        if is_wanted:
            self.details.setCurrentWidget(self.summary)
        elif was_in_front is self.summary:
            self.details.setCurrentWidget(self.inspector)

    @Slot()
    def _show_gap(self) -> None:
        if len(history := self._session.controller.history) <= 1:
            self._show_what_is_used()
        if len(history) == 1:
            self._bring_forward(self.gap_plots)

    def _bring_forward(self, page: QWidget) -> None:
        """Show a page that the user has not asked for, unless the user has folded the tables."""
        self.tables.setCurrentWidget(page)
        if self._wants_tables:
            self.tables.unfold()

    @Slot()
    def _follow_selection(self) -> None:
        """Selecting something turns from the summary to the inspector, and deselecting back."""
        is_either = self.details.currentWidget() in (self.summary, self.inspector)
        if is_either and self.summary.is_wanted and not self.summary.is_picking:
            page = self.inspector if self._document.selection else self.summary
            self.details.setCurrentWidget(page)

    @Slot()
    def _show_what_is_used(self) -> None:
        is_running = self._session.player.timeline is not None
        is_practice = self._session.practice_controller.practice is not None
        if self._was_running and not is_running:
            self.details.setCurrentWidget(self.inspector)
            if self.tables.currentWidget() not in (*self._lists, self.sensitivity):
                self.tables.setCurrentWidget(self._page_before_run)
        visible = self._visible_pages(is_running, is_practice)
        for page, is_visible in visible.items():
            tabs = self.tables if self.tables.indexOf(page) >= 0 else self.details
            if not is_visible and tabs.currentWidget() is page:
                tabs.setCurrentWidget(self.arcs if tabs is self.tables else self.inspector)
            tabs.setTabVisible(tabs.indexOf(page), is_visible)
        if is_running and not self._was_running:
            self._page_before_run = self.tables.currentWidget()
            plots = [page for page in (self.kilter_diagram, self.epsilon_plot) if visible[page]]
            self.details.setCurrentWidget(plots[0] if plots else self.inspector)
            # A practice run has nothing to plot at first, and its steps are the student's record.
            log = self.steps if is_practice else self.progress
            self.tables.setCurrentWidget(log)
            if visible[self.tableau]:
                self._bring_forward(self.tableau)
        if is_practice:
            self.details.setCurrentWidget(self.practice_panel)
        self._was_running = is_running
        self.search_bar.offer_kilter_filter(visible[self.kilter_diagram])
        self._arrange_side(is_running, is_practice)

    def _visible_pages(self, is_running: bool, is_practice: bool) -> dict[QWidget, bool]:
        """For each tab that comes and goes, whether it is needed now."""
        network, method = self._document.network, self._session.settings.method
        problem, notation = network.problem_type, method.notation if method else Notation()
        tableau_title = method.tableau_title if method else ""
        self.tables.setTabText(self.tables.indexOf(self.tableau), tableau_title)
        # An edit discards the answer, but these tabs stay, so that they do not come and go.
        was_solved = self._session.settings.last_answer is not None
        return {
            self.kilter_diagram: is_running and notation.has_kilter_states and not is_practice,
            self.state_diagram: is_running and notation.has_kilter_states,
            self.epsilon_plot: is_running and notation.plots_epsilon,
            self.optimum: was_solved and problem.is_single_flow and not is_practice,
            self.practice_panel: is_practice,
            self.summary: self.summary.is_wanted,
            self.scenario_table: bool(network.extras.scenarios),
            self.requirements: problem.has_requirements,
            self.bundles: self.bundles.is_used(network),
            self.routes: (was_solved or self.summary.is_wanted) and self.routes.is_used(network),
            self.sensitivity: was_solved and problem.is_single_flow,
            self.tableau: is_running and bool(tableau_title),
            self.gap_plots: bool(self._session.controller.history),
            self.steps: is_running,
            self.progress: is_running,
        }

    def _arrange_side(self, is_running: bool, is_practice: bool) -> None:
        """A problem's editor shares the side panel. In a run, its tableau comes first."""
        editor = self.editors.shown
        has_plot = self.details.isTabVisible(self.details.indexOf(self.epsilon_plot))
        needs_details = editor is None or not is_running or is_practice or has_plot
        is_crowded = editor is not None and needs_details
        has_step_panel = self._wants_side_panel and not self.summary.is_wanted
        self.step_panel.set_wanted(has_step_panel, with_pseudocode=not is_crowded)
        self.details.setVisible(self._wants_side_panel and needs_details)
        self.side.setVisible(self._wants_side_panel or editor is not None)
        # These outlast an edit, so that the editor does not jump while one types in it.
        has_answer = self._session.settings.last_answer is not None and not is_running
        is_large = len(self._document.network.node_table) > _LARGE_NETWORK
        as_tab = has_answer and is_large and self._wants_side_panel
        self.side.place_editor(has_answer=has_answer, as_tab=as_tab)
        share = editor.width_share if editor else 0.0
        if share == self._editor_share:
            return
        if not self._editor_share:
            self._plain_columns = self.saveState()
        self._editor_share = share
        if share:
            width = round(share * self.width())
            self.setSizes([self.width() - width, width])
        else:
            self.restoreState(self._plain_columns)


def _add_pages(tabs: QTabWidget, pages: dict[str, QWidget]) -> None:
    for title, page in pages.items():
        tabs.addTab(page, title)
