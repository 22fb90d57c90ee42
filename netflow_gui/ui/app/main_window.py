"""The main window. It only wires the parts together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, Slot
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QLabel, QMainWindow

from netflow_gui.ui.actions import definitions, menu_layout
from netflow_gui.ui.actions.actions import Actions
from netflow_gui.ui.actions.editing import EditCommands
from netflow_gui.ui.actions.menus import Menus
from netflow_gui.ui.actions.teaching import TeachingCommands
from netflow_gui.ui.app.banner_controller import Messages
from netflow_gui.ui.app.exception_handler import Mishaps
from netflow_gui.ui.app.focus_navigation import Keyboard
from netflow_gui.ui.app.help_pages import HelpDialog
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.preferences import Preferences
from netflow_gui.ui.common.resources import ICON
from netflow_gui.ui.common.theme import DARK, LIGHT, apply_theme
from netflow_gui.ui.common.widgets import as_menu_text
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.data_export import Exporting
from netflow_gui.ui.files.figure_export import Publishing
from netflow_gui.ui.files.open_controller import Opened, Opening
from netflow_gui.ui.files.recovery import Recovery
from netflow_gui.ui.files.save_controller import Saving
from netflow_gui.ui.panels.banner import Banner
from netflow_gui.ui.panels.playback.playback_bar import Transport
from netflow_gui.ui.panels.problem_bar import QuestionBar
from netflow_gui.ui.panels.workspace import Workspace
from netflow_gui.ui.session.analysis_controller import Insight
from netflow_gui.ui.session.arc_filter import Lens
from netflow_gui.ui.session.solve_session import Solving, Start
from netflow_gui.ui.tools.canvas_editor import CanvasEditor
from netflow_gui.ui.tools.tool import SELECT

_FIRST_SIZE = QSize(1400, 900)


class Window(QMainWindow):
    def __init__(self, settings: QSettings):
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(ICON)))
        self._settings, self.preferences = settings, Preferences(settings, self)
        apply_theme(DARK if self.preferences.is_on("dark") else LIGHT)
        self.document = Document(self)
        self.solving = Solving(self.document)
        self.insight = Insight(self.document, self.solving)
        self.canvas = Canvas(self.document, self.solving, Lens(self.document, self.solving))
        self.editor = CanvasEditor(self.canvas, self.solving)
        self.saving = Saving(self, self.document, settings)
        self.opening = Opening(self, self.document, self.saving)
        self.exporting = Exporting(self, self.document, self.solving, self.saving, self.insight)
        home = Path(settings.fileName()).parent
        self.recovery = Recovery(self, self.document, home / "recovery")
        self.mishaps = Mishaps(self, home / "faults.log")
        self.editing = EditCommands(self.editor, self.opening.paste_cells)
        self.publishing = Publishing(
            self, self.canvas, self.solving, self.exporting, self.preferences
        )
        self.teaching = TeachingCommands(self, self.document)
        self.banner = Banner(self.canvas)
        self.messages = Messages(
            self.banner, self.document, self.solving, self.opening, self.editing
        )
        self.workspace = Workspace(self.canvas, self.solving, self.insight)
        self.question = QuestionBar(self.document, self.solving)
        self.keyboard = Keyboard(self, self.canvas, [*self.workspace.panels, self.question])
        self.commands = Actions(self, definitions.commands(self), self._finish_typing)
        self.transport = Transport(
            self.solving.player,
            self.commands.buttons(menu_layout.TRANSPORT),
            self.commands.buttons(menu_layout.VIEW_BUTTONS),
        )
        self.workspace.add_under_canvas(self.transport)
        self._place_buttons()
        self.menus = Menus(
            self, self.commands, self.opening, self.saving, self.document, self._finish_typing
        )
        self._apply_preferences()
        self.menus.add_toolbar(self.question)
        self.setCentralWidget(self.workspace)
        self.hint = QLabel(indent=6, textFormat=Qt.TextFormat.PlainText)
        self.hint.setMinimumWidth(1)
        self.statusBar().addWidget(self.hint, stretch=1)
        self._connect()
        self._restore()
        self._refresh()
        self.editor.use_tool(SELECT)
        self.canvas.setFocus()

    def toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def find_node(self) -> None:
        self.preferences.turn_on("tables")
        self.workspace.finder.begin()

    def show_help(self) -> None:
        problem = self.document.network.problem
        HelpDialog(self, self.solving.method, problem, self.commands.shortcuts).show()

    def toggle_practice(self) -> None:
        self.preferences.turn_on("side_panel")
        self.solving.toggle_practice()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if (path := _dropped_file(event)) and self._finish_typing():
            event.acceptProposedAction()
            self.opening.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._finish_typing()
        if not (self.exporting.may_stop() and self.saving.may_discard()):
            event.ignore()
            return
        self._settings.setValue("geometry", self.saveGeometry())
        self._settings.setValue("speed", self.transport.speed.currentText())
        self.workspace.save_to(self._settings)
        self.solving.set_live(False)
        self.solving.stop()
        # A compilation cannot be interrupted, and should not keep a dead window on the screen.
        self.hide()
        self.recovery.shut_down()
        for background in self.findChildren(Background):
            background.shut_down()

    def _place_buttons(self) -> None:
        boards = self.workspace.boards
        for row, names in (
            (boards.transportation.buttons, menu_layout.TRANSPORTATION_BOARD),
            (boards.synthesis.buttons, menu_layout.SYNTHESIS_BOARD),
            (boards.commodities.buttons, menu_layout.COMMODITY_BOARD),
            (self.workspace.step_panel.option_row, "basis-tool"),
        ):
            for button in self.commands.buttons(names):
                row.addWidget(button)
            row.addStretch()

    def _connect(self) -> None:
        document, solving = self.document, self.solving
        for signal in (
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
            document.file_changed,
            document.selection_changed,
            document.refused,
            solving.shown_changed,
            solving.activity_changed,
            solving.settings_changed,
            solving.player.mode_changed,
            solving.player.grew,
        ):
            signal.connect(self._refresh)
        self.preferences.changed.connect(self._apply_preferences)
        self.opening.opened.connect(self._on_opened)
        self.messages.follow(self.exporting.background)
        self.messages.follow(self.teaching.background)
        for teller in (self.saving, self.opening, self.exporting, self.recovery, self.mishaps):
            teller.noticed.connect(self.messages.tell)
        solving.controller.began.connect(self._focus_canvas)
        self.editor.hint_changed.connect(self.hint.setText)
        self.workspace.boards.transportation.costs.rename_requested.connect(self.editor.rename_node)
        self.editor.menu_requested.connect(self.menus.show_context_menu)
        self.workspace.menu_requested.connect(self.menus.show_context_menu)

    def _restore(self) -> None:
        geometry = self._settings.value("geometry")
        if not isinstance(geometry, QByteArray) or not self.restoreGeometry(geometry):
            screen = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(screen * 0.9))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.transport.speed.setCurrentText(str(self._settings.value("speed")))
        self.workspace.restore_from(self._settings)

    def _finish_typing(self) -> bool:
        self.workspace.finish_typing()
        return self.editor.finish_typing()

    @Slot()
    def _apply_preferences(self) -> None:
        theme = DARK if self.preferences.is_on("dark") else LIGHT
        apply_theme(theme)
        self.commands.paint_icons()
        self.banner.restyle(theme)
        self.canvas.set_snapping(self.preferences.is_on("snap"))
        self.workspace.side.setVisible(self.preferences.is_on("side_panel"))
        self.workspace.tables.setVisible(self.preferences.is_on("tables"))
        self.workspace.boards.set_wanted(self.preferences.is_on("board"))

    @Slot(object)
    def _on_opened(self, opened: Opened) -> None:
        self._focus_canvas()
        if opened.attempt.is_pasted:
            self.canvas.fit()
        if opened.example is not None:
            start = Start.TYPED if opened.network.held_starts else Start.ZERO
            self.solving.choose(opened.example.method, start)

    @Slot()
    def _focus_canvas(self) -> None:
        """The arrow keys should step through the run, also if a table had them."""
        self.canvas.setFocus()

    @Slot()
    def _refresh(self) -> None:
        stack, is_playing = self.document.undo_stack, self.solving.player.is_playing
        self.setWindowTitle(f"{self.document.name.replace('[*]', '[*][*]')}[*] – netflow-gui")
        if self.isWindowModified() != self.document.is_modified:
            self.setWindowModified(self.document.is_modified)
        self.commands.restyle("undo", f"&Undo {as_menu_text(stack.undoText().lower())}")
        self.commands.restyle("redo", f"&Redo {as_menu_text(stack.redoText().lower())}")
        for name in ("animate", "play"):
            self.commands.restyle(
                name, *(("P&ause", "pause") if is_playing else ("&Animate", "play"))
            )
        self.commands.refresh()


def _dropped_file(event: QDropEvent) -> Path | None:
    files = (url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
    return next(map(Path, files), None)
