"""The main window. It only wires the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, Slot
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QLabel, QMainWindow, QStackedWidget, QToolButton

from netflow_gui.ui.actions import menu_layout
from netflow_gui.ui.actions.actions import Actions
from netflow_gui.ui.actions.editing import EditCommands
from netflow_gui.ui.actions.menus import Menus
from netflow_gui.ui.actions.search_popup import SearchPopup
from netflow_gui.ui.actions.teaching import TeachingCommands
from netflow_gui.ui.app.banner_controller import BannerController
from netflow_gui.ui.app.commands import commands
from netflow_gui.ui.app.exception_handler import ExceptionHandler
from netflow_gui.ui.app.focus_navigation import FocusNavigation
from netflow_gui.ui.app.help_pages import HelpDialog
from netflow_gui.ui.app.presentation import Presentation
from netflow_gui.ui.app.search_entries import search_entries
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.preferences import Preferences
from netflow_gui.ui.common.resources import ICON
from netflow_gui.ui.common.theme import DARK, LIGHT, apply_theme
from netflow_gui.ui.common.widgets import as_menu_text
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.data_export import DataExporter
from netflow_gui.ui.files.figure_export import FigureExporter
from netflow_gui.ui.files.open_controller import OpenController, OpenedNetwork
from netflow_gui.ui.files.recovery import Recovery
from netflow_gui.ui.files.save_controller import SaveController
from netflow_gui.ui.panels.banner import Banner
from netflow_gui.ui.panels.gallery import Gallery
from netflow_gui.ui.panels.playback.playback_bar import PlaybackBar
from netflow_gui.ui.panels.playback.slide import Slide
from netflow_gui.ui.panels.problem_bar import ProblemBar
from netflow_gui.ui.panels.workspace import Workspace
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.arc_filter import ArcFilter
from netflow_gui.ui.session.solve_session import SolveSession
from netflow_gui.ui.session.solve_settings import Start
from netflow_gui.ui.tools.canvas_editor import CanvasEditor
from netflow_gui.ui.tools.tool import SELECT

_FIRST_SIZE = QSize(1400, 900)


class MainWindow(QMainWindow):
    """Creates the document, the controllers and the panels, and connects their signals."""

    def __init__(self, settings: QSettings):
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(ICON)))
        self._settings, self.preferences = settings, Preferences(settings, self)
        apply_theme(DARK if self.preferences.is_on("dark") else LIGHT)
        self.document = Document(self)
        self.session = SolveSession(self.document)
        self.analysis = AnalysisController(self.document, self.session)
        self.canvas = Canvas(self.document, self.session, ArcFilter(self.document, self.session))
        self.editor = CanvasEditor(self.canvas, self.session)
        self.save_controller = SaveController(self, self.document, settings)
        self.open_controller = OpenController(self, self.document, self.save_controller)
        self.data_exporter = DataExporter(
            self, self.document, self.session, self.save_controller, self.analysis
        )
        home = Path(settings.fileName()).parent
        self.recovery = Recovery(self, self.document, self.session, home / "recovery")
        self.exception_handler = ExceptionHandler(self, home / "faults.log")
        self.editing = EditCommands(self.editor, self.open_controller.paste_cells)
        self.figure_exporter = FigureExporter(
            self, self.canvas, self.session, self.data_exporter, self.preferences
        )
        self.teaching = TeachingCommands(self, self.document)
        self.banner = Banner(self.canvas)
        self.messages = BannerController(
            self.banner, self.document, self.session, self.open_controller, self.editing
        )
        self.workspace = Workspace(self.canvas, self.session, self.analysis)
        self.problem_bar = ProblemBar(self.document, self.session)
        self.keyboard = FocusNavigation(
            self, self.canvas, [*self.workspace.panels, self.problem_bar]
        )
        self.presentation = Presentation(self)
        self.commands = Actions(self, commands(self), self._prepare_for_command)
        self.playback_bar = PlaybackBar(
            self.session.player, self.commands.buttons(menu_layout.PLAYBACK)
        )
        self.workspace.add_under_canvas(self.playback_bar)
        self._place_buttons()
        self.menus = Menus(
            self,
            self.commands,
            self.open_controller,
            self.save_controller,
            self.document,
            self._prepare_for_command,
        )
        self.commands.paint_icons()
        self._toolbar = self.menus.add_toolbar(self.problem_bar)
        self.slide = Slide(self.workspace, self.document, self.session)
        self.gallery = Gallery(self.commands.buttons(menu_layout.GALLERY_BUTTONS))
        self._pages = QStackedWidget()
        self._pages.addWidget(self.slide)
        self._pages.addWidget(self.gallery)
        self.setCentralWidget(self._pages)
        self._apply_preferences()
        self.hint = QLabel(indent=6, textFormat=Qt.TextFormat.PlainText)
        self.hint.setMinimumWidth(1)
        self.statusBar().addWidget(self.hint, stretch=1)
        for button in self.commands.buttons(menu_layout.VIEW_BUTTONS):
            button.setAutoRaise(True)
            self.statusBar().addPermanentWidget(button)
            button.defaultAction().visibleChanged.connect(partial(_follow_action, button))
        self._connect()
        self._restore()
        self._refresh()
        self.editor.use_tool(SELECT)
        self.canvas.setFocus()

    def start(self, path: Path | None) -> None:
        """Offer unsaved work, or open the first file. The gallery welcomes a newcomer."""
        if self.recovery.offer():
            return
        self.open_controller.open_first(path)
        if path is None and not self._settings.contains("geometry"):
            self.show_gallery()

    def show_gallery(self) -> None:
        self.session.player.pause()
        self.gallery.fill()
        self._pages.setCurrentWidget(self.gallery)
        self._arrange()
        self.gallery.setFocus()

    def toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def search_commands(self) -> None:
        SearchPopup(self, search_entries(self)).pop_up()

    def show_help(self) -> None:
        problem = self.document.network.problem
        HelpDialog(self, self.session.settings.method, problem, self.commands.shortcuts).show()

    def toggle_practice(self) -> None:
        self.preferences.turn_on("side_panel")
        self.session.toggle_practice()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if (path := _dropped_file(event)) and self._prepare_for_command():
            event.acceptProposedAction()
            self.open_controller.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._prepare_for_command()
        if not (self.data_exporter.may_stop() and self.save_controller.may_discard()):
            event.ignore()
            return
        self.presentation.leave()
        self._settings.setValue("geometry", self.saveGeometry())
        self._settings.setValue("speed", self.playback_bar.speed.currentText())
        self.workspace.save_to(self._settings)
        if self.session.is_live:
            self.session.set_live(False)
        self.session.stop()
        # A compilation cannot be interrupted, and should not keep a dead window on the screen.
        self.hide()
        self.recovery.shut_down()
        for background in self.findChildren(Background):
            background.shut_down()

    def _place_buttons(self) -> None:
        self.workspace.search_bar.add_button(*self.commands.buttons("tables"))
        self.workspace.summary.add_exports(
            self.commands["export-answer"], self.commands["export-summary"]
        )
        rows = [(editor.buttons, editor.commands) for editor in self.workspace.editors.all]
        for row, names in (*rows, (self.workspace.step_panel.option_row, "basis-tool")):
            for button in self.commands.buttons(names):
                row.addWidget(button)
            row.addStretch()

    def _connect(self) -> None:
        document, session = self.document, self.session
        for signal in (
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
            document.file_changed,
            document.selection_changed,
            document.refused,
            self.editor.annotations.selection_changed,
            session.shown_changed,
            session.activity_changed,
            session.settings_changed,
            session.player.mode_changed,
            session.player.grew,
            self.workspace.tables.folded_changed,
        ):
            signal.connect(self._refresh)
        self.preferences.changed.connect(self._apply_preferences)
        self.gallery.dismissed.connect(self._leave_gallery)
        self.gallery.chosen.connect(self._leave_gallery)
        self.gallery.chosen.connect(self.open_controller.open_example)
        self.presentation.changed.connect(self._arrange)
        self.open_controller.opened.connect(self._on_opened)
        self.open_controller.reloader.nodes_changed.connect(self.canvas.fit)
        self.messages.follow(self.data_exporter.background)
        self.messages.follow(self.teaching.background)
        for sender in (
            self.save_controller,
            self.open_controller,
            self.data_exporter,
            self.recovery,
            self.exception_handler,
        ):
            sender.noticed.connect(self.messages.show_notice)
        session.controller.began.connect(self._focus_canvas)
        self.editor.hint_changed.connect(self.hint.setText)
        for editor in self.workspace.editors.all:
            editor.rename_requested.connect(self.editor.rename_node)
        self.editor.menu_requested.connect(self.menus.show_context_menu)
        self.workspace.menu_requested.connect(self.menus.show_context_menu)

    def _restore(self) -> None:
        geometry = self._settings.value("geometry")
        if not isinstance(geometry, QByteArray) or not self.restoreGeometry(geometry):
            screen = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(screen * 0.9))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.playback_bar.speed.setCurrentText(str(self._settings.value("speed")))
        self.workspace.restore_from(self._settings)

    @Slot()
    def _leave_gallery(self) -> None:
        if self._pages.currentWidget() is self.gallery:
            self._pages.setCurrentWidget(self.slide)
            self._arrange()
            self.canvas.setFocus()

    def _prepare_for_command(self) -> bool:
        """Return to the drawing and apply any half-typed value. Say whether that succeeded."""
        self._leave_gallery()
        self.workspace.finish_typing()
        return self.editor.finish_typing()

    @Slot()
    def _apply_preferences(self) -> None:
        theme = DARK if self.preferences.is_on("dark") else LIGHT
        apply_theme(theme)
        self.commands.paint_icons()
        self.banner.restyle(theme)
        self.canvas.set_snapping(self.preferences.is_on("snap"))
        self.canvas.hide_details(self.preferences.hidden_details)
        self.workspace.step_panel.set_text_size(self.preferences.text_size)
        self._arrange()

    @Slot()
    def _arrange(self) -> None:
        """Show the panels that the user wants, or none of them in a presentation."""
        is_on, has_controls = self.preferences.is_on, not self.presentation.is_active
        self.menuBar().setVisible(has_controls)
        for bar in (self._toolbar, self.statusBar()):
            bar.setVisible(has_controls and self._pages.currentWidget() is self.slide)
        self.workspace.above_canvas.setVisible(has_controls)
        self.workspace.show_panels(
            side_panel=has_controls and is_on("side_panel"),
            tables=has_controls,
            editor=has_controls and is_on("board"),
        )
        text_size = self.preferences.text_size * self.presentation.scale
        self.slide.present(
            None if has_controls else text_size, is_on("board"), self.presentation.has_steps
        )
        self.canvas.set_text_size(
            self.preferences.text_size * self.presentation.drawing_scale,
            self.preferences.text_size * self.presentation.legend_scale,
        )
        self.messages.set_shows_answer(has_controls)
        self._refresh()

    @Slot(object)
    def _on_opened(self, opened: OpenedNetwork) -> None:
        if opened.example is None:
            self._leave_gallery()
        self._focus_canvas()
        if opened.attempt.is_pasted:
            self.canvas.fit()
        if opened.example is not None:
            start = Start.TYPED if opened.network.start_columns_in_use else Start.ZERO
            self.session.settings.choose(opened.example.method, start)

    @Slot()
    def _focus_canvas(self) -> None:
        """The arrow keys should step through the run, also if a table had them."""
        if self.canvas.isVisible():
            self.canvas.setFocus()

    @Slot()
    def _refresh(self) -> None:
        stack, is_playing = self.document.undo_stack, self.session.player.is_playing
        self.setWindowTitle(f"{self.document.name.replace('[*]', '[*][*]')}[*] – netflow-gui")
        if self.isWindowModified() != self.document.is_modified:
            self.setWindowModified(self.document.is_modified)
        self.commands.restyle("undo", f"&Undo {as_menu_text(stack.undoText().lower())}")
        self.commands.restyle("redo", f"&Redo {as_menu_text(stack.redoText().lower())}")
        play = ("P&ause", "pause") if is_playing else ("&Animate", "play")
        self.commands.restyle("animate", *play)
        is_running = self.session.player.timeline is not None
        self.playback_bar.setVisible(is_running and not self.presentation.is_active)
        self.commands.refresh()


def _follow_action(button: QToolButton) -> None:
    button.setVisible(button.defaultAction().isVisible())


def _dropped_file(event: QDropEvent) -> Path | None:
    files = (url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
    return next(map(Path, files), None)
