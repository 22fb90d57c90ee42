"""What the command line draws and writes, without a display."""

import sys
from functools import cache
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from netflow_gui.exports import by_suffix
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.progress import unmonitored
from netflow_gui.solvers import running
from netflow_gui.solvers.exercises import Order, exercises
from netflow_gui.solvers.timeline import recorded
from netflow_gui.ui.export import documents, pictures
from netflow_gui.ui.export.animation import save_animation
from netflow_gui.ui.export.limits import record_for_report
from netflow_gui.ui.export.plates import Plates
from netflow_gui.ui.export.sheets import save_exercises
from netflow_gui.ui.export.worked import worked_solution
from netflow_gui.ui.run.moment import Moment
from netflow_gui.ui.theme import STYLES


def render(
    network: Network, path: Path, algorithm: str, rule: str | None, show: str, style: str
) -> list[str]:
    """`show` is "network", "answer", or the number of a step."""
    _start_qt()
    by_suffix(path, {**pictures.TITLES, ".gif": ""})
    network, is_gif = with_positions(network), path.suffix.lower() == ".gif"
    plates = Plates(network, STYLES[style])
    if is_gif or show.isdecimal():
        timeline = recorded(running.begin(network, algorithm, rule=rule), unmonitored)
        if is_gif:
            return save_animation(network, timeline, STYLES[style], path, unmonitored)
        if int(show) >= len(timeline.steps):
            raise InputError(f"There is no step {show}. The last is {len(timeline.steps) - 1}.")
        moment = Moment.at(timeline, int(show))
        plate = plates.of_moment(timeline, moment).with_tableau_of(moment)
    else:
        plate = plates.of_answer(
            running.solve(network, algorithm, rule=rule) if show == "answer" else None
        )
    pictures.save_picture(plate, path)
    return []


def report(
    network: Network, path: Path, algorithm: str, rule: str | None, name: str, style: str
) -> None:
    _start_qt()
    by_suffix(path, documents.TITLES)
    network = with_positions(network)
    timeline = record_for_report(network, running.begin(network, algorithm, rule=rule), unmonitored)
    documents.save_paper(
        worked_solution(network, timeline, name, STYLES[style], unmonitored), path, unmonitored
    )


def write_exercises(order: Order, folder: Path, suffix: str, style: str) -> None:
    _start_qt()
    save_exercises(exercises(order, unmonitored), folder, suffix, STYLES[style], unmonitored)


@cache
def _start_qt() -> object:
    """Fonts need an application. Only Linux needs telling that it has no screen."""
    platform = ["-platform", "offscreen"] * sys.platform.startswith("linux")
    return QGuiApplication.instance() or QGuiApplication(["netflow", *platform])
