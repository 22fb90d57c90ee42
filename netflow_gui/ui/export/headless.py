"""What the command line draws and writes, without a display."""

import itertools
import sys
from functools import cache
from pathlib import Path

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QGuiApplication

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import unmonitored
from netflow_gui.exports import by_suffix
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model.network import Network
from netflow_gui.scripting.notebook import Drawable, network_of
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.teaching.exercises import ExerciseSettings, exercises
from netflow_gui.solvers.teaching.timeline import Timeline, recorded
from netflow_gui.ui.common.theme import STYLES
from netflow_gui.ui.export.images import writers as pictures
from netflow_gui.ui.export.images.animation import save_animation
from netflow_gui.ui.export.images.export_figure import ExportFigure, ExportFigureFactory
from netflow_gui.ui.export.images.slides import save_slides
from netflow_gui.ui.export.reports import manager_report, writers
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
    """Draw what `show` names: "network", "answer", "run", or the number of a step."""
    _start_qt()
    by_suffix(path, {**pictures.TITLES, ".gif": ""})
    network, is_gif = with_positions(network), path.suffix.lower() == ".gif"
    factory = ExportFigureFactory(network, STYLES[style])
    if show == "run" and not is_gif and (path.suffix.lower() != ".pdf" or size):
        raise InputError(
            "A run is written as a .gif, or as slides in a .pdf, which takes no --size."
        )
    if is_gif or show == "run" or show.isdecimal():
        timeline = recorded(runner.begin(network, algorithm, rule=rule), unmonitored)
        if is_gif:
            return save_animation(network, timeline, STYLES[style], path, unmonitored, size)
        if show == "run":
            return save_slides(network, timeline, STYLES[style], path, unmonitored)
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


def draw(subject: Drawable, path: Path, style: str, size: tuple[int, int] | None) -> None:
    """Write the picture of a network, a result or a step that a script holds."""
    by_suffix(path, pictures.TITLES)
    figure = _figure_of(subject, style)
    pictures.save_picture(figure.fitted_to(QSizeF(*size)) if size else figure, path)


def svg_text(subject: Drawable, most: tuple[int, int]) -> str:
    return _svg_within(_figure_of(subject, "light"), most)


def svg_frames(
    network: Network, algorithm: str, rule: str | None, count: int, most: tuple[int, int]
) -> list[tuple[str, str]]:
    """The sentence and the picture of up to `count` steps of a run, the last among them."""
    _start_qt()
    network = with_positions(network)
    factory = ExportFigureFactory(network, STYLES["light"])
    timeline = recorded(runner.begin(network, algorithm, rule=rule), unmonitored)
    steps, frames = timeline.steps, []
    shown = (
        range(len(steps)) if len(steps) <= count else [0, *timeline.iteration_ends, len(steps) - 1]
    )
    for index in dict.fromkeys(
        shown[(len(shown) - 1) * each // (count - 1)] for each in range(count)
    ):
        snapshot = FlowSnapshot.at(timeline, index)
        figure = factory.of_snapshot(timeline, snapshot).with_tableau_of(snapshot)
        frames.append(
            (f"Step {index} of {len(steps) - 1}. {steps[index].text}", _svg_within(figure, most))
        )
    return frames


def checked_style(style: str) -> str:
    if style not in STYLES:
        raise InputError(f"{quoted(style)} is no style. The styles are {join_names(list(STYLES))}.")
    return style


def _figure_of(subject: Drawable, style: str) -> ExportFigure:
    checked_style(style)
    _start_qt()
    network = with_positions(network_of(subject))
    factory = ExportFigureFactory(network, STYLES[style])
    if not isinstance(subject, Step):
        return factory.of_answer(subject if isinstance(subject, Result) else None)
    assert subject.origin is not None
    _, algorithm, rule, number = subject.origin
    run = runner.begin(network, algorithm, rule=rule)
    timeline = Timeline(run.method, run.reduction)
    for step in itertools.islice(run.steps, number + 1):
        timeline.append(step)
    snapshot = FlowSnapshot.at(timeline, number)
    return factory.of_snapshot(timeline, snapshot).with_tableau_of(snapshot)


def _svg_within(figure: ExportFigure, most: tuple[int, int]) -> str:
    """A small figure keeps its own size, and a large one is drawn as the canvas would fit it."""
    is_large = figure.size.width() > 1.3 * most[0] or figure.size.height() > 1.3 * most[1]
    return pictures.as_svg(figure.fitted_to(QSizeF(*most)) if is_large else figure).decode()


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


def summary_report(
    network: Network, path: Path, algorithm: str, rule: str | None, name: str, style: str
) -> None:
    _start_qt()
    by_suffix(path, manager_report.TITLES)
    network = with_positions(network)
    result = runner.solve(network, algorithm, rule=rule)
    document = manager_report.manager_report(network, result, name, STYLES[style], unmonitored)
    writers.save_report(document, path, unmonitored)


def write_exercises(order: ExerciseSettings, folder: Path, suffix: str, style: str) -> None:
    _start_qt()
    save_exercises(exercises(order, unmonitored), folder, suffix, STYLES[style], unmonitored)


@cache
def _start_qt() -> object:
    """Fonts need an application. Only Linux needs to be told that it has no screen."""
    platform = ["-platform", "offscreen"] if sys.platform.startswith("linux") else []
    return QGuiApplication.instance() or QGuiApplication(["netflow", *platform])
