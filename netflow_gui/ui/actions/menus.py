"""The menu bar, the toolbar and the context menus."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, QSize, Qt, Slot
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton, QWidget

from netflow_gui.ui.actions import menu_layout
from netflow_gui.ui.actions.actions import Actions
from netflow_gui.ui.common.widgets import as_menu_text
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.open_controller import OpenController
from netflow_gui.ui.files.save_controller import SaveController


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
        self.places: dict[str, str] = {}
        """The path of the menu that holds each command, such as "File > Export"."""
        self.by_name: dict[str, QMenu] = {}
        for name in menu_layout.MENUS:
            window.menuBar().addMenu(self._build(name, []))
        self.by_name["recent"].aboutToShow.connect(self._list_recent)
        self.by_name["solve"].aboutToShow.connect(self._hide_unused_steps)
        self.context = QMenu(window)

    def add_toolbar(self, problem_bar: QWidget) -> QToolBar:
        bar = self._window.addToolBar("Tools")
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        is_flat = True
        for name in menu_layout.TOOLBAR.split():
            if name == "-":
                bar.addSeparator()
            elif name == "@problem-bar":
                bar.addWidget(problem_bar)
                is_flat = False
            else:
                self._add_button(bar, name, is_flat=is_flat)
        return bar

    @Slot(QPoint)
    def show_context_menu(self, at: QPoint) -> None:
        has_selection = self._document.selection or self._actions["edit-text"].isEnabled()
        names = menu_layout.SELECTION_MENU if has_selection else menu_layout.BACKGROUND_MENU
        self.context.clear()
        for name in names.split():
            if name == "-":
                self.context.addSeparator()
            elif name.startswith("@"):
                submenu = self.by_name[name[1:]]
                if any(each.isEnabled() and not each.isSeparator() for each in submenu.actions()):
                    self.context.addMenu(submenu)
            elif self._actions[name].isEnabled():
                self.context.addAction(self._actions[name])
        self.context.popup(at)

    def _build(self, name: str, above: list[str]) -> QMenu:
        title, entries = (menu_layout.MENUS | menu_layout.SUBMENUS)[name]
        menu = self.by_name[name] = QMenu(title, self._window)
        path = [*above, title.replace("&", "")]
        for entry in entries.split():
            if entry == "-":
                menu.addSeparator()
            elif entry.startswith("@"):
                menu.addMenu(self._build(entry[1:], path))
            else:
                menu.addAction(self._actions[entry])
                self.places[entry] = " > ".join(path)
        return menu

    def _add_button(self, bar: QToolBar, name: str, *, is_flat: bool) -> None:
        bar.addAction(self._actions[name])
        button = bar.widgetForAction(self._actions[name])
        if isinstance(button, QToolButton) and name not in menu_layout.ICONS_ONLY.split():
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setAutoRaise(is_flat)
            # Animate turns into Pause, and its neighbours should not move when it does.
            button.setMinimumWidth(button.sizeHint().width())

    @Slot()
    def _hide_unused_steps(self) -> None:
        self.by_name["steps"].menuAction().setVisible(self._actions["animate"].isVisible())

    @Slot()
    def _list_recent(self) -> None:
        menu = self.by_name["recent"]
        menu.clear()
        for path in self._save_controller.recent:
            # What follows a tab is set in a column of its own.
            action = menu.addAction(f"{as_menu_text(path.name)}\t{as_menu_text(str(path.parent))}")
            action.triggered.connect(partial(self._open, path))
        if menu.isEmpty():
            menu.addAction("No files yet").setEnabled(False)

    def _open(self, path: Path, _checked: bool = False) -> None:
        if self._ready():
            self._open_controller.open(path)
