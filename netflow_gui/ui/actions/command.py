"""What the menus, the toolbar and the search know of a command."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

Condition = Callable[[], str]
"""Gives the reason why a command cannot be used now, or empty text if it can."""


def only_if(holds: Callable[[], object], otherwise: str) -> Condition:
    return lambda: "" if holds() else otherwise


@dataclass(frozen=True)
class Command:
    """One entry of a menu, from which a QAction is built."""

    text: str
    description: str
    """What it does, in other words than its text, since the search reads both."""
    run: Callable[[], object]
    keys: str = ""
    """Shortcuts, separated by "; ". One of them must be on a Mac laptop's keyboard."""
    icon: str = ""
    """The icon's name, and perhaps a second one for when the command is checked."""
    _: KW_ONLY
    visible: Condition | None = None
    """Hides the command from a problem or a document that has no use for it."""
    enabled: Condition | None = None
    """Greys the command out until the user has done something, such as selecting an arc."""
    checked: Callable[[], object] | None = None
    button_text: str = ""
    """For a text that makes sense only under its menu's title."""
    icon_colour: str = "foreground"
