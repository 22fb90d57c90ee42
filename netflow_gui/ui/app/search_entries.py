"""All that the search for commands can find."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from netflow_gui.model.problems import PROBLEM_TYPES, ProblemType
from netflow_gui.solvers.dispatch.registry import METHOD_GROUPS
from netflow_gui.solvers.steps.method import Method
from netflow_gui.ui.actions.search import Entry
from netflow_gui.ui.app.commands.conditions import only_for_problems
from netflow_gui.ui.common.resources import examples_by_topic
from netflow_gui.ui.session.solve_settings import SolveSettings

if TYPE_CHECKING:
    from netflow_gui.ui.app.main_window import MainWindow


def search_entries(window: "MainWindow") -> list[Entry]:
    return [*_commands(window), *_problems(window), *_methods(window), *_examples(window)]


def _commands(window: "MainWindow") -> Iterator[Entry]:
    for name, place in window.menus.places.items():
        action = window.commands[name]
        if name != "search":
            # Undo's text names the last edit, so a search for that command would find Undo.
            title = name.title() if name in ("undo", "redo") else action.text().replace("&", "")
            yield Entry(
                title,
                place,
                window.commands.description(name),
                action.trigger,
                action.shortcut().toString(QKeySequence.SequenceFormat.NativeText),
                window.commands.why_unavailable(name),
                action.isChecked(),
            )


def _problems(window: "MainWindow") -> Iterator[Entry]:
    for problem in PROBLEM_TYPES.values():
        run = partial(window.problem_bar.choose_problem, problem.name)
        is_current = problem is window.document.network.problem_type
        yield Entry(problem.title, "Problem", problem.task, run, is_checked=is_current)


def _methods(window: "MainWindow") -> Iterator[Entry]:
    settings, problem = window.session.settings, window.document.network.problem_type
    for members in METHOD_GROUPS.values():
        for method, summary in members:
            fits = partial(_solves, method)
            entry = partial(Entry, why_unavailable="" if fits(problem) else only_for_problems(fits))
            run, is_chosen = partial(_choose, settings, method), method.name == settings.algorithm
            yield entry(method.title, "Method", summary, run, is_checked=is_chosen)
            for rule, title in method.rules.items():
                place, is_used = f"Method > {method.title}", is_chosen and rule == settings.rule
                yield entry(title, place, method.rule_title, partial(run, rule), is_checked=is_used)


def _choose(settings: SolveSettings, method: Method, rule: str | None = None) -> None:
    settings.choose(method.name, settings.start)
    if rule is not None:
        settings.choose_rule(rule)


def _solves(method: Method, problem: ProblemType) -> bool:
    return problem.name in method.problems


def _examples(window: "MainWindow") -> Iterator[Entry]:
    for topic, examples in examples_by_topic().items():
        for example in examples:
            run = partial(window.open_controller.open_example, example)
            yield Entry(example.title, f"Example > {topic}", example.teaches, run)
