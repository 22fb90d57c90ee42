"""The functions that scripts call."""

import dataclasses
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from netflow_gui import exports
from netflow_gui.base import scripting_hooks
from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored, without_stop_hint
from netflow_gui.formats import registry
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.model import scenarios
from netflow_gui.model.network import Network
from netflow_gui.scripting import notebook, tables
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.step import Step, StepOrigin

scripting_hooks.svg_of = notebook.svg_of
scripting_hooks.summary_text = tables.summary_text
scripting_hooks.table_named = tables.table_named
scripting_hooks.data_frame_named = tables.data_frame_named


def load(path: str | os.PathLike[str], **options: Any) -> Network:
    """Read any supported file. Raises InputError with the cause and place.

    `options` settle what a table or graph leaves open, as the command line's options do. For
    example, `ranges={"costs": "Plan!B2:E4"}` points at cells, and `nodes` is one path or several.
    """
    try:
        return registry.read(Source.of_file(Path(path), ImportOptions.from_dict(options)))
    except InputError as error:
        raise error.at(os.fspath(path)) from None


def save(network: Network | Result, path: str | os.PathLike[str]) -> list[str]:
    """Write a network in the format of the suffix, or a result as .xlsx, .csv or .tsv.

    The file is replaced in one step. Returns warnings about what it cannot hold.
    """
    if isinstance(network, Result):
        return exports.save_answer(network, Path(path))
    return exports.save_network(network, Path(path))


def save_plan(
    result: Result, workbook: str | os.PathLike[str], path: str | os.PathLike[str]
) -> list[str]:
    """Copy the Solver workbook that the network was read from to `path`, with the result's plan.

    Returns warnings. The workbook itself is never changed.
    """
    return exports.save_plan(result, Path(workbook), Path(path))


def draw(
    subject: Network | Result | Step,
    path: str | os.PathLike[str],
    *,
    style: str = "light",
    size: tuple[int, int] | None = None,
) -> None:
    """Write a picture as .svg, .png, .pdf or .tex. This loads Qt, and needs no display."""
    from netflow_gui.ui.export import headless

    headless.draw(subject, Path(path), style, size)


def report(
    network: Network,
    path: str | os.PathLike[str],
    algorithm: str = "auto",
    *,
    rule: str | None = None,
    summary: bool = False,
    style: str = "light",
) -> None:
    """Solve, and write a worked solution, or with `summary` a manager's short report."""
    from netflow_gui.ui.export import headless

    write = headless.summary_report if summary else headless.report
    write(network, Path(path), algorithm, rule, Path(path).stem, headless.checked_style(style))


def add_scenario(network: Network, name: str, changed: Network) -> Network:
    """The network with one more scenario, in which it has the numbers and closures of `changed`."""
    return scenarios.with_changes_as_scenario(network, name, changed)


def solve(
    network: Network,
    algorithm: str = "auto",
    *,
    rule: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[str], object] | None = None,
    start: Result | None = None,
    scenario: str | None = None,
) -> Result:
    """Solve the network's problem exactly, and prove the answer.

    After `time_limit` seconds the status is "stopped", with the best plan so far if there is one.
    `progress` is called with a few words whenever they change, and stops the work by raising.
    `auto` goes on from `start`, a result for the network before some changes.

    >>> from netflow_gui import Arc, Node
    >>> nodes = [Node("mill", supply=4), Node("shop", supply=-4)]
    >>> result = solve(Network(nodes, [Arc("mill", "shop", upper=6, cost=2.5)]))
    >>> result.status, result.cost, result.flows
    ('optimal', 10, [4])
    """
    if scenario is not None:
        network = scenarios.with_scenario(network, scenario)
    monitor = unmonitored if progress is None else _on_change(progress)
    return runner.solve(network, algorithm, monitor, rule, start, time_limit)


def _on_change(progress: Callable[[str], object]) -> Monitor:
    last = ""

    def monitor(activity: str) -> None:
        nonlocal last
        if activity != last:
            last = activity
            progress(without_stop_hint(activity))

    return monitor


class Steps(Iterator[Step]):
    """The steps of one run, made as they are asked for. A notebook shows the whole run."""

    def __init__(self, network: Network, algorithm: str, rule: str | None):
        self._run = network, algorithm, rule
        self._steps = enumerate(runner.begin(network, algorithm, rule=rule).steps)

    def __next__(self) -> Step:
        number, step = next(self._steps)
        return dataclasses.replace(step, origin=StepOrigin(*self._run, number))

    def _repr_html_(self) -> str | None:
        return notebook.page_of(*self._run)


def steps(network: Network, algorithm: str = "auto", *, rule: str | None = None) -> Steps:
    """The method's steps, made as they are asked for. The last one holds the `result`.

    >>> from netflow_gui import Arc, Node
    >>> nodes = [Node("s", role="source"), Node("t", role="sink")]
    >>> network = Network(nodes, [Arc("s", "t", upper=3)], problem="max-flow")
    >>> [step.text for step in steps(network) if step.kind == "augment"]
    ["Send 3 along s → t. The flow's value is now 3."]
    """
    return Steps(network, algorithm, rule)
