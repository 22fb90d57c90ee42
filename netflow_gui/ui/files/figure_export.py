"""Figures, animations, worked solutions and exercises, from the window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeAlias

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from netflow_gui.base.progress import Monitor
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.teaching.exercises import ExerciseSettings, exercises
from netflow_gui.solvers.teaching.timeline import Timeline, recorded
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.common.preferences import Preferences
from netflow_gui.ui.common.theme import LIGHT, PRINT, Theme, current_theme
from netflow_gui.ui.export.images import writers as pictures
from netflow_gui.ui.export.images.animation import save_animation
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.slides import save_slides
from netflow_gui.ui.export.reports import manager_report, writers
from netflow_gui.ui.export.reports.exercise_sheets import save_exercises
from netflow_gui.ui.export.reports.limits import record_for_report
from netflow_gui.ui.export.reports.worked_solution import worked_solution
from netflow_gui.ui.files.data_export import DataExporter
from netflow_gui.ui.files.exercise_dialog import ExerciseDialog
from netflow_gui.ui.session.solve_session import SolveSession

Recorder: TypeAlias = Callable[[runner.Run, Monitor], Timeline]


class FigureExporter:
    def __init__(
        self,
        window: QWidget,
        canvas: Canvas,
        session: SolveSession,
        data_exporter: DataExporter,
        preferences: Preferences,
    ):
        self._window, self._canvas, self._session = window, canvas, session
        self._data_exporter, self._preferences = data_exporter, preferences

    def figure(self) -> None:
        write = partial(_write_figure, self._plate())
        self._data_exporter.export("Export the figure", "figure", pictures.TITLES, write)

    def copy_figure(self) -> None:
        plate, data = self._plate(), QMimeData()
        data.setImageData(pictures.as_image(plate))
        if plate.scene.is_small:
            data.setData("image/svg+xml", pictures.as_svg(plate))
        QGuiApplication.clipboard().setMimeData(data)
        self._data_exporter.noticed.emit(Notice("good", "The figure is on the clipboard."))

    def animation(self) -> None:
        run, theme = self._run(recorded), self._theme(current_theme())

        def write(path: Path, monitor: Monitor) -> list[str]:
            save = save_animation if path.suffix.lower() == ".gif" else save_slides
            return save(*run(monitor), theme, path, monitor)

        formats = {".pdf": "Slides in a PDF", ".gif": "Animated GIF"}
        self._data_exporter.export("Export the run", "run", formats, write)

    def report(self) -> None:
        run, theme, name = (
            self._run(partial(record_for_report, self._canvas.document.committed)),
            self._theme(LIGHT),
            self._canvas.document.name.removesuffix(".netflow"),
        )

        def write(path: Path, monitor: Monitor) -> list[str]:
            writers.save_report(worked_solution(*run(monitor), name, theme, monitor), path, monitor)
            return []

        self._data_exporter.export("Export a worked solution", "solution", writers.TITLES, write)

    def summary(self) -> None:
        if (result := self._session.result) is None:
            return
        document, theme = self._canvas.document, self._theme(LIGHT)
        network, name = document.committed, Path(document.name).stem

        def write(path: Path, monitor: Monitor) -> list[str]:
            report = manager_report.manager_report(network, result, name, theme, monitor)
            writers.save_report(report, path, monitor)
            return []

        self._data_exporter.export("Export a short report", "report", manager_report.TITLES, write)

    def exercises(self) -> None:
        dialog = ExerciseDialog(self._window, self._canvas.document.network.problem)
        # Without the slash, Qt's dialog looks for the folder inside itself.
        title, known = "Where to make a folder of exercises", f"{self._data_exporter.folder}/"
        if dialog.exec() and (name := QFileDialog.getExistingDirectory(self._window, title, known)):
            folder = Path(
                name, unused_name("exercises", {each.name for each in Path(name).glob("*")})
            )
            write = partial(_write_exercises, dialog.order, dialog.suffix, self._theme(LIGHT))
            self._data_exporter.write(write, folder)
        dialog.deleteLater()

    def _theme(self, coloured: Theme) -> Theme:
        return PRINT if self._preferences.is_on("print") else coloured

    def _plate(self) -> ExportFigure:
        """All of a small drawing, and what is in view of a large one that has been zoomed into."""
        self._session.player.pause()
        scene, view = self._canvas.scene, self._canvas.view
        is_whole = scene.is_small or view.holds(scene.geometry.centres).all()
        plate = ExportFigure.of(scene, self._theme(current_theme()), None if is_whole else view)
        is_beside = self._preferences.is_on("board")
        return plate.with_tableau_of(self._session.player.snapshot if is_beside else None)

    def _run(self, recorder: Recorder) -> partial[tuple[Network, Timeline]]:
        session, player = self._session, self._session.player
        known = player.timeline if player.is_complete else None
        return partial(
            _whole_run,
            recorder,
            session.settings.starting_network(),
            session.settings.algorithm,
            session.settings.rule,
            known,
        )


def _whole_run(
    recorder: Recorder,
    network: Network,
    algorithm: str,
    rule: str | None,
    known: Timeline | None,
    monitor: Monitor,
) -> tuple[Network, Timeline]:
    """A run that has been watched or practised to its end keeps its choices."""
    return network, known or recorder(runner.begin(network, algorithm, rule=rule), monitor)


def _write_figure(plate: ExportFigure, path: Path, monitor: Monitor) -> list[str]:
    monitor(f"Drawing {path.name}")
    pictures.save_picture(plate, path)
    return []


def _write_exercises(
    order: ExerciseSettings, suffix: str, theme: Theme, folder: Path, monitor: Monitor
) -> list[str]:
    save_exercises(exercises(order, monitor), folder, suffix, theme, monitor)
    return []
