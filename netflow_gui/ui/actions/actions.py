"""Qt's actions, built from the table of commands."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QToolButton, QWidget

from netflow_gui.ui.actions.command import Command, Condition
from netflow_gui.ui.common import icons
from netflow_gui.ui.common.shortcuts import key_sequences
from netflow_gui.ui.common.theme import Theme, current_theme


class _State(NamedTuple):
    is_visible: bool = True
    is_allowed: bool = True
    reason: str = ""


class Actions(QObject):
    """A QAction for each command.

    `ready` is called before each command, so that a half-typed value is applied first.
    """

    def __init__(self, window: QWidget, commands: Mapping[str, Command], ready: Callable[[], bool]):
        super().__init__(window)
        self._commands, self._ready = commands, ready
        self._actions: dict[str, QAction] = {}
        self._allowed: set[str] = set(commands)
        self._states = dict.fromkeys(commands, _State())
        self._theme: Theme | None = None
        self._icons = {name: command.icon for name, command in commands.items() if command.icon}
        for name, command in commands.items():
            action = self._actions[name] = QAction(command.text, window)
            action.setShortcuts(key_sequences(command.keys))
            action.setCheckable(command.checked is not None)
            # A second icon imitates a check box for a button, and a menu has its own.
            if len(command.icon.split()) > 1:
                action.setIconVisibleInMenu(False)
            action.setIconText(command.button_text)
            action.setStatusTip(command.description)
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

    def description(self, name: str) -> str:
        return self._commands[name].description

    def why_unavailable(self, name: str) -> str:
        """The reason why a command is hidden or greyed out, or empty text."""
        return self._states[name].reason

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
        if self._theme is current_theme():
            return
        self._theme = current_theme()
        for name, icon in self._icons.items():
            self[name].setIcon(icons.icon(icon, self._commands[name].icon_colour))

    def limit_to(self, names: str | None) -> None:
        """Disable all other commands, or with None allow all again."""
        self._allowed = set(self._commands if names is None else names.split())
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        @cache
        def reason_of(condition: Condition | None) -> str:
            return condition() if condition else ""

        for name, command in self._commands.items():
            action, why_hidden = self[name], reason_of(command.visible)
            reason = why_hidden or reason_of(command.enabled)
            if command.checked is not None:
                action.setChecked(bool(command.checked()))
            if (state := (not why_hidden, name in self._allowed, reason)) != self._states[name]:
                self._states[name] = _State(*state)
                action.setVisible(not why_hidden)
                action.setEnabled(not reason and name in self._allowed)
                action.setStatusTip(reason or command.description)
                action.setToolTip(_tooltip(action))

    def _trigger(self, command: Command, _checked: bool = False) -> None:
        # Applying a half-typed value can take away what the command needs, such as the selection.
        conditions = filter(None, (command.visible, command.enabled))
        if self._ready() and not any(why_not() for why_not in conditions):
            command.run()
        self.refresh()


def _tooltip(action: QAction) -> str:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    return f"{action.statusTip()} ({keys})" if keys else action.statusTip()
