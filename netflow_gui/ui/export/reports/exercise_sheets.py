"""Exercises as a folder: a problem sheet, a solution sheet and the projects."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.exports import save_network
from netflow_gui.solvers.teaching.exercises import Exercise
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.export.reports.problem_statement import problem_section
from netflow_gui.ui.export.reports.report import Report, Section
from netflow_gui.ui.export.reports.worked_solution import run_sections
from netflow_gui.ui.export.reports.writers import save_report


def save_exercises(
    exercises: Sequence[Exercise], folder: Path, suffix: str, theme: Theme, monitor: Monitor
) -> None:
    """Nothing that is in the folder already is replaced."""
    projects = [folder / f"exercise-{number}.netflow" for number in range(1, len(exercises) + 1)]
    sheets = [folder / f"{name}{suffix}" for name in ("problems", "solutions")]
    if taken := next((path for path in (*sheets, *projects) if path.exists()), None):
        raise InputError(f"{taken.name} is there already. Choose an empty or a new folder.")
    problems, solutions = list[Section](), list[Section]()
    for network, timeline in exercises:
        problems.append(replace(problem_section(network, theme), title=network.extras.title))
        solutions += [
            replace(problems[-1], begins_page=True),
            *run_sections(network, timeline, theme, monitor, len(exercises)),
        ]
    folder.mkdir(parents=True, exist_ok=True)
    for path, title, sections in zip(
        sheets, ("Exercises", "Solutions"), (problems, solutions), strict=True
    ):
        save_report(Report(title, sections), path, monitor)
    for path, (network, _) in zip(projects, exercises, strict=True):
        save_network(network, path)
