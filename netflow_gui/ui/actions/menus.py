"""The menu bar, the toolbar and the context menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, QSize, Qt, Slot
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton, QWidget

from netflow_gui.model.schema import Feature
from netflow_gui.ui.actions import menu_layout
from netflow_gui.ui.actions.actions import Actions
from netflow_gui.ui.common.resources import examples_by_topic
from netflow_gui.ui.common.widgets import as_menu_text
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.open_controller import OpenController
from netflow_gui.ui.files.save_controller import SaveController

_WITH_TEXT = (
    "select-tool",
    "node-tool",
    "arc-tool",
    "animate",
    "solve",
    "practise",
    "what-if-tool",
)


class Menus(QObject):
    """Builds the menus and the toolbar from `menu_layout`."""

    def __init__(
        self,
        window: QMainWindow,
        actions: Actions,
        open_controller: OpenController,
        save_controller: SaveController,
        document: Document,
        ready: Callable[[], bool],
    ):
        super().__init__(window)
        self._window = window
        self._actions = actions
        self._open_controller = open_controller
        self._save_controller = save_controller
        self._document, self._ready = document, ready
        self.recent = QMenu("Open &recent", window)
        self.recent.aboutToShow.connect(self._list_recent)
        self.context = QMenu(window)
        self.arrange = QMenu("Arrange", window)
        actions.fill(self.arrange, menu_layout.ARRANGE_MENU, {})
        self.bar: dict[str, QMenu] = {}
        for title, names in menu_layout.MENUS.items():
            menu = self.bar[title] = window.menuBar().addMenu(title)
            parts: dict[str, Callable[[], object]] = {
                "recent": partial(menu.addMenu, self.recent),
                "arrange": partial(menu.addMenu, self.arrange),
                "templates": partial(
                    self._add_submenu, menu, "New &workbook", menu_layout.TEMPLATE_MENU
                ),
                "export": partial(self._add_submenu, menu, "&Export", menu_layout.EXPORT_MENU),
                "labels": partial(self._add_submenu, menu, "Labels show", menu_layout.LABELS_MENU),
                "text-size": partial(
                    self._add_submenu, menu, "Te&xt size", menu_layout.TEXT_SIZE_MENU
                ),
                "examples": partial(self._list_examples, menu),
            }
            actions.fill(menu, names, parts)

    def add_toolbar(self, problem_bar: QWidget) -> QToolBar:
        bar = self._window.addToolBar("Tools")
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        self._actions.fill(
            bar, menu_layout.TOOLBAR, {"problem-bar": partial(bar.addWidget, problem_bar)}
        )
        for name in _WITH_TEXT:
            if isinstance(button := bar.widgetForAction(self._actions[name]), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                button.setAutoRaise(name in _WITH_TEXT[:3])
                # Animate turns into Pause, and Solve should not move when it does.
                button.setMinimumWidth(button.sizeHint().width())
        return bar

    @Slot(QPoint)
    def show_context_menu(self, at: QPoint) -> None:
        self.context.clear()
        parts = {"arrange": partial(self.context.addMenu, self.arrange)}
        self._actions.fill(self.context, self._context_commands(), parts)
        self.context.popup(at)

    def _context_commands(self) -> str:
        selection = self._document.selection
        if len(selection.nodes):
            return menu_layout.MIXED_MENU if len(selection.arcs) else menu_layout.NODE_MENU
        if len(selection.arcs):
            problem = self._document.network.problem_type
            if problem.has_commodities:
                return menu_layout.COMMODITY_ARC_MENU
            if problem.heeds(Feature.BUNDLES):
                return menu_layout.BUNDLE_ARC_MENU
            return menu_layout.ARC_MENU
        if self._actions["edit-text"].isEnabled():
            return menu_layout.ANNOTATION_MENU
        return menu_layout.REQUIREMENT_MENU if selection else menu_layout.BACKGROUND_MENU

    def _add_submenu(self, menu: QMenu, title: str, names: str) -> None:
        self._actions.fill(menu.addMenu(title), names, {})

    def _list_examples(self, menu: QMenu) -> None:
        for topic, examples in examples_by_topic().items():
            submenu = menu.addMenu(as_menu_text(topic))
            for example in examples:
                # What follows a tab is set in a column of its own.
                action = submenu.addAction(f"{example.title}\t{example.teaches}")
                action.triggered.connect(
                    partial(self._run, partial(self._open_controller.open_example, example))
                )

    @Slot()
    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._save_controller.recent:
            action = self.recent.addAction(
                f"{as_menu_text(path.name)}\t{as_menu_text(str(path.parent))}"
            )
            action.triggered.connect(partial(self._run, partial(self._open_controller.open, path)))
        if self.recent.isEmpty():
            self.recent.addAction("No files yet").setEnabled(False)

    def _run(self, command: Callable[[], None], _checked: bool = False) -> None:
        if self._ready():
            command()
