"""What the command line draws and writes, without a display."""

import sys
from functools import cache
from pathlib import Path

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QGuiApplication

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import unmonitored
from netflow_gui.exports import by_suffix
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.teaching.exercises import ExerciseSettings, exercises
from netflow_gui.solvers.teaching.timeline import recorded
from netflow_gui.ui.common.theme import STYLES
from netflow_gui.ui.export.images import writers as pictures
from netflow_gui.ui.export.images.animation import save_animation
from netflow_gui.ui.export.images.export_figure import ExportFigureFactory
from netflow_gui.ui.export.reports import writers
from netflow_gui.ui.export.reports.exercise_sheets import save_exercises
from netflow_gui.ui.export.reports.limits import record_for_report
from netflow_gui.ui.export.reports.worked_solution import worked_solution
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot


def render(
    network: Network,
    path: Path,
    algorithm: str,
    rule: str | None,
    show: str,
    style: str,
    size: tuple[int, int] | None = None,
) -> list[str]:
    """Draw what `show` names: "network", "answer", or the number of a step."""
    _start_qt()
    by_suffix(path, {**pictures.TITLES, ".gif": ""})
    network, is_gif = with_positions(network), path.suffix.lower() == ".gif"
    factory = ExportFigureFactory(network, STYLES[style])
    if is_gif or show.isdecimal():
        timeline = recorded(runner.begin(network, algorithm, rule=rule), unmonitored)
        if is_gif:
            return save_animation(network, timeline, STYLES[style], path, unmonitored, size)
        if int(show) >= len(timeline.steps):
            raise InputError(f"There is no step {show}. The last is {len(timeline.steps) - 1}.")
        snapshot = FlowSnapshot.at(timeline, int(show))
        figure = factory.of_snapshot(timeline, snapshot).with_tableau_of(snapshot)
    else:
        figure = factory.of_answer(
            runner.solve(network, algorithm, rule=rule) if show == "answer" else None
        )
    pictures.save_picture(figure.fitted_to(QSizeF(*size)) if size else figure, path)
    return []


def report(
    network: Network, path: Path, algorithm: str, rule: str | None, name: str, style: str
) -> None:
    _start_qt()
    by_suffix(path, writers.TITLES)
    network = with_positions(network)
    timeline = record_for_report(network, runner.begin(network, algorithm, rule=rule), unmonitored)
    writers.save_report(
        worked_solution(network, timeline, name, STYLES[style], unmonitored), path, unmonitored
    )


def write_exercises(order: ExerciseSettings, folder: Path, suffix: str, style: str) -> None:
    _start_qt()
    save_exercises(exercises(order, unmonitored), folder, suffix, STYLES[style], unmonitored)


@cache
def _start_qt() -> object:
    """Fonts need an application. Only Linux needs important that it has no screen."""
    platform = ["-platform", "offscreen"] if sys.platform.startswith("linux") else []
    return QGuiApplication.instance() or QGuiApplication(["netflow", *platform])
