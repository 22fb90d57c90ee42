"""Qt's actions and menus, built from the table of commands."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from netflow_gui.ui.common import icons
from netflow_gui.ui.common.shortcuts import key_sequences


@dataclass(frozen=True)
class Command:
    """One entry of a menu, from which a QAction is built."""

    text: str
    run: Callable[[], object]
    keys: str = ""
    """Shortcuts, separated by "; ". One of them must be on a Mac laptop's keyboard."""
    icon: str = ""
    """The icon's name, and perhaps a second one for when the command is checked."""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], object] | None = None
    why_disabled: Callable[[], str] | None = None
    """Used instead of `enabled` where the user needs a reason. Empty text enables the command."""
    icon_colour: str = "foreground"


class Actions(QObject):
    """A QAction for each command.

    `ready` is called before each command, so that a half-typed value is applied first.
    """

    def __init__(self, window: QWidget, commands: Mapping[str, Command], ready: Callable[[], bool]):
        super().__init__(window)
        self._commands, self._ready = commands, ready
        self._actions: dict[str, QAction] = {}
        self._allowed: set[str] = set(commands)
        self._icons = {name: command.icon for name, command in commands.items() if command.icon}
        for name, command in commands.items():
            action = self._actions[name] = QAction(command.text, window)
            action.setShortcuts(key_sequences(command.keys))
            action.setCheckable(command.checked is not None)
            action.setToolTip(_tooltip(action))
            action.triggered.connect(partial(self._trigger, command))
            window.addAction(action)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    @property
    def shortcuts(self) -> dict[str, str]:
        """What each key does."""
        native = QKeySequence.SequenceFormat.NativeText
        keyed = (action for action in self._actions.values() if action.shortcuts())
        return {
            ", ".join(key.toString(native) for key in a.shortcuts()): a.iconText() for a in keyed
        }

    def fill(
        self, holder: QMenu | QToolBar, names: str, parts: Mapping[str, Callable[[], object]]
    ) -> None:
        """In `names`, a dash is a separator, and "@name" calls that part to add itself."""
        for name in names.split():
            if name == "-":
                holder.addSeparator()
            elif name.startswith("@"):
                parts[name[1:]]()
            else:
                holder.addAction(self[name])

    def buttons(self, names: str) -> list[QToolButton]:
        """Buttons that leave the keyboard's focus where it is."""
        buttons = [QToolButton() for _ in names.split()]
        for button, name in zip(buttons, names.split(), strict=True):
            button.setDefaultAction(self[name])
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return buttons

    def restyle(self, name: str, text: str, icon: str | None = None) -> None:
        self[name].setText(text)
        if icon and icon != self._icons[name]:
            self._icons[name] = icon
            self[name].setIcon(icons.icon(icon, self._commands[name].icon_colour))

    def paint_icons(self) -> None:
        for name, icon in self._icons.items():
            self[name].setIcon(icons.icon(icon, self._commands[name].icon_colour))

    def limit_to(self, names: str | None) -> None:
        """Disable all other commands, or with None allow all again."""
        self._allowed = set(self._commands if names is None else names.split())
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        for name, command in self._commands.items():
            is_enabled = command.enabled is None or bool(command.enabled())
            if command.why_disabled is not None:
                reason = command.why_disabled()
                is_enabled = not reason
                self[name].setToolTip(reason or _tooltip(self[name]))
            self[name].setEnabled(is_enabled and name in self._allowed)
            if command.checked is not None:
                self[name].setChecked(bool(command.checked()))

    def _trigger(self, command: Command, _checked: bool = False) -> None:
        if self._ready():
            command.run()
        self.refresh()


def _tooltip(action: QAction) -> str:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    return f"{action.iconText()} ({keys})" if keys else action.iconText()
