"""The one table of commands, from which the menus, the toolbar and the search are built.

Each module has the commands of one menu.
"""

from typing import TYPE_CHECKING

from netflow_gui.ui.actions.command import Command
from netflow_gui.ui.app.commands import arrange, edit, file, network, solve, view
from netflow_gui.ui.app.commands.conditions import Conditions

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def commands(window: "MainWindow") -> dict[str, Command]:
    when = Conditions(window.document, window.session)
    menus = (file, edit, view, network, arrange, solve)
    return {name: each for menu in menus for name, each in menu.commands(window, when).items()}
