"""Draws the manual's pictures: python -m tests.screenshots"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from pytestqt.qt_compat import qt_api
from pytestqt.qtbot import QtBot

from netflow_gui.cli.main import main as netflow
from netflow_gui.model import edits
from netflow_gui.ui.app.main_window import MainWindow
from netflow_gui.ui.common.resources import examples
from tests.ui.user import User

DOCS = Path(__file__).parent.parent / "docs"
PLANTS = Path(__file__).parent / "samples" / "tables" / "plants_depots_customers.xlsx"


def window(user):
    user.watch()
    user.go_to("breakthrough", skip=1)


def transportation(user):
    user.watch()
    steps = user.player.timeline.steps
    user.player.seek(next(index for index, step in enumerate(steps) if len(step.path) > 1))


def what_if(user):
    user.press("W")
    user.document.apply("Drag cost", lambda network: edits.set_arcs(network, [1], cost=1))
    user.tab(user.window.workspace.tables, "Sensitivity")
    user.click(user.label(1))
    user.tab(user.window.workspace.details, "Optimum plot")


def practice(user):
    user.press("F4")
    practice_controller = user.session.practice_controller
    practice_controller.show()
    practice_controller.show()
    ways = practice_controller.question.path_rules
    practice_controller.pick_arc(
        next(m for m in ways.moves_from(ways.starts) if ways.blocked(m)) >> 1
    )


def plan(user):
    user.window.open_controller.open(PLANTS)
    user.wait()
    user.solve()


PICTURES = {
    "plan": (plan, "From mill to shop"),
    "window": (window, "From mill to shop"),
    "transportation": (transportation, "Quarries and sites"),
    "what-if": (what_if, "From mill to shop"),
    "practice": (practice, "Taking flow back"),
}


def main(folder):
    example = next(each for each in examples() if each.title == "Taking flow back")
    run = DOCS / "run.gif"
    netflow(["render", str(example.path), "--algorithm", example.method, "-o", str(run)])
    for name, (arrange, title) in PICTURES.items():
        shown = MainWindow(QSettings(f"{folder}/{name}.ini", QSettings.Format.IniFormat))
        shown.showNormal()
        shown.resize(1280, 760)
        user = User(shown, QtBot(None))
        user.refocus()
        user.open_example(next(each.file for each in examples() if each.title == title))
        arrange(user)
        user.wait()
        user.qtbot.wait(1200)
        shown.grab().save(str(DOCS / f"{name}.png"))
        shown.document.undo_stack.setClean()
        shown.close()


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    qt_api.set_qt_api("pyside6")
    application = QApplication([])
    with tempfile.TemporaryDirectory() as name:
        main(name)
