"""Writing a network in any format that can hold it, and an answer as tables."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats import lp, registry
from netflow_gui.formats.common.atomic_write import write_atomically
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.excel_solver.plan_writer import write_plan
from netflow_gui.formats.project.source_field import with_relative_source
from netflow_gui.formats.tables.writer import write_answer
from netflow_gui.model.closures import without_closed
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.plan_tables import plan_tables
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.analysis.scenario_results import (
    introduce_scenario,
    scenario_table,
    solve_scenarios,
)
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import uniqueness
from netflow_gui.solvers.analysis.summary.summarise import has_plan, summarise
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import AUTO
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table

Value = TypeVar("Value")

LP = ".lp"
NETWORK_TITLES = {each.suffix: each.title for each in registry.FORMATS if each.write} | {
    LP: "Linear program"
}
ANSWER_DELIMITERS = {".xlsx": None, ".csv": ",", ".tsv": "\t"}


def by_suffix(path: Path, known: Mapping[str, Value]) -> Value:
    if path.suffix.lower() not in known:
        suffixes = join_names(list(known), most=len(known))
        raise InputError(f"The name's ending tells no format that can be written: {suffixes}.")
    return known[path.suffix.lower()]


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Whatever keeps the file from being written is raised as an InputError that names it."""
    try:
        yield
    except (InputError, OSError) as error:
        reason = f"{error.strerror}." if isinstance(error, OSError) else error
        raise InputError(f"{path} was not written. {reason}") from None


def save_network(network: Network, path: Path, monitor: Monitor = unmonitored) -> list[str]:
    """Write atomically, and return warnings about what the format does not hold."""
    writers = {each.suffix: each.write for each in registry.FORMATS if each.write}
    monitor(f"Writing {path.name}")
    data, warnings = by_suffix(path, writers | {LP: partial(_linear_program, monitor=monitor)})(
        with_relative_source(network, path)
    )
    monitor(f"Writing {path.name}")
    write_atomically(path, data)
    return warnings


def save_answer(
    result: Result,
    path: Path,
    sensitivity: Sensitivity | None = None,
    monitor: Monitor = unmonitored,
) -> list[str]:
    """A workbook also gets the summary, and the project's scenarios side by side."""
    delimiter = by_suffix(path, ANSWER_DELIMITERS)
    if delimiter:
        # A script that reads the text wants the main table first.
        tables = answer_tables(result, sensitivity) | {"Summary": _overview(result, sensitivity)}
    else:
        tables = _workbook_tables(result, sensitivity, monitor)
    monitor(f"Writing {path.name}")
    data, warnings = write_answer(delimiter, tables)
    write_atomically(path, data)
    return warnings


def _workbook_tables(
    result: Result, sensitivity: Sensitivity | None, monitor: Monitor
) -> dict[str, Table]:
    """The sheets in the order in which their reader needs them."""
    network, sections = result.network, summarise(result, monitor, is_thorough=True)
    findings = {each.title: each.sentence for each in sections if each.total is None}
    compared = {}
    if network.extras.scenarios:
        compared["Scenarios"] = table = scenario_table(solve_scenarios(network, monitor))
        findings = {"Against the base": introduce_scenario(network, table)} | findings
    overview = _overview(result, sensitivity, findings)
    return {"Summary": overview} | compared | plan_tables(result, sensitivity, sections)


def _overview(
    result: Result, sensitivity: Sensitivity | None, sentences: Mapping[str, str] | None = None
) -> Table:
    totals = {
        "Cost": result.cost,
        "Profit": result.profit,
        "Flow value": result.value,
        "Carried": result.carried,
    }
    rows: list[tuple[str, str | Number]] = [
        ("Status", result.status),
        ("Message", result.message),
        ("Problem", result.problem),
        ("Method", result.algorithm),
    ]
    findings: list[tuple[str, str | Number]] = [
        *((title, total) for title, total in totals.items() if total is not None),
        *([("Scenario", result.network.scenario)] if result.network.scenario else []),
        *((title, sentence) for title, sentence in (sentences or {}).items() if sentence),
    ]
    # A reader wants the findings first, and a script finds the status where it always was.
    rows = findings + rows if sentences else rows + findings
    rows += [
        *([("Uniqueness", uniqueness(sensitivity))] if sensitivity else []),
        *(("Warning", warning) for warning in result.warnings),
    ]
    return {"Answer": [title for title, _ in rows], "Value": [value for _, value in rows]}


def save_plan(
    result: Result, workbook: Path, path: Path, monitor: Monitor = unmonitored
) -> list[str]:
    """Write a copy of a Solver workbook, with the result's flows in its changing cells."""
    if not has_plan(result) or result.flows is None:
        raise InputError(f"The answer is {result.status}, so there is no plan to write.")
    try:
        source = Source.of_file(workbook)
    except InputError as error:
        raise error.at(workbook.name) from None
    if path.exists() and path.samefile(workbook):
        raise InputError("The original workbook is never written over. Choose another name.")
    data, warnings = write_plan(source.data, result.network, result.flows, monitor)
    if path.suffix.lower() != source.suffix:
        raise InputError(f"The copy's name must end in {source.suffix}, as the workbook's does.")
    write_atomically(path, data)
    return warnings


def _linear_program(network: Network, monitor: Monitor) -> tuple[bytes, list[str]]:
    problem = definition_of(network)
    if problem.linear_program is None:
        raise InputError(f"The problem “{problem.title}” is no single linear program.")
    return lp.write(
        problem.linear_program(
            without_closed(network), lambda each: runner.solve(each, AUTO, monitor).solution
        )
    )
