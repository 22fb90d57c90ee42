"""An answer's tables by the names that scripts ask for, and its summary as text."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Literal

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.data_frames import to_data_frame
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.scenarios import BASE_TITLE
from netflow_gui.model.user_data import data_titles
from netflow_gui.solvers.analysis.failures import try_failures, worst_first
from netflow_gui.solvers.analysis.plan_tables import plan_tables
from netflow_gui.solvers.analysis.result_tables import answer_tables, route_table
from netflow_gui.solvers.analysis.scenario_results import scenario_table, solve_scenarios
from netflow_gui.solvers.analysis.sensitivity.ranging import analyse, can_analyse, why_no_analysis
from netflow_gui.solvers.analysis.summary.summarise import summarise
from netflow_gui.solvers.analysis.summary.text import summary_lines
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table, end_columns

_MARKS = frozenset({"in_cut", "closed", "tied", "used", "source_side", "at_fault"})
"""The columns that hold "yes" or nothing."""
_SHARED_TITLES = frozenset({"From", "To", "Flow", "Cost", "Node", "Price", "Lower", "Upper"})
_MAX_SUMMARY_LINES = 10


def table_named(result: Result, name: str) -> dict[str, list[Any]]:
    """Our own titles become identifiers, such as `reduced_cost`. The user's stay as they are."""
    found: dict[str, Table] = {}
    for group in _table_groups(result, name):
        found |= {
            _identifier(title): table
            for title, table in group().items()
            if _identifier(title) not in found
        }
        if name in found:
            return _for_scripts(found[name], result.network)
    names = join_names([*found, *_ON_REQUEST], repr, most=40)
    raise KeyError(f"This answer has no table {name!r}. There are {names}.")


def data_frame_named(result: Result, name: str, is_exact: bool) -> Any:
    return to_data_frame(table_named(result, name), is_exact)


def summary_text(result: Result) -> str:
    return "\n".join([result.message, *summary_lines(summarise(result), _MAX_SUMMARY_LINES)])


def _table_groups(result: Result, name: str) -> Iterator[Callable[[], dict[str, Table]]]:
    """The cheapest first, so that asking for the arcs does no analysis."""
    if name in _ON_REQUEST:
        yield lambda: {name: _ON_REQUEST[name](result)}
    yield lambda: plan_tables(result, None, [])
    if result.network.problem_type.is_single_flow and result.flows is not None:
        yield lambda: {"Routes": route_table(result)}
    yield lambda: {section.title: section.table for section in summarise(result)}


def _sensitivity(title: str, result: Result) -> Table:
    if not can_analyse(result):
        raise InputError(why_no_analysis(result.network, result))
    return answer_tables(result, analyse(result, unmonitored)).get(title, {"Node": []})


def _failures(kind: Literal["node", "arc"], result: Result) -> Table:
    network, failures = result.network, worst_first(try_failures(result, kind, unmonitored))
    rows = np.array([each.row for each in failures], np.int64)
    names: Table = (
        {"Node": network.node_table.name[rows].tolist()}
        if kind == "node"
        else end_columns(network, network.arc_table.take(rows))
    )
    return names | {
        "Shortfall": ["" if each.shortfall is None else each.shortfall for each in failures],
        "Extra cost": ["" if each.extra_cost is None else each.extra_cost for each in failures],
    }


_ON_REQUEST: dict[str, Callable[[Result], Table]] = {
    "sensitivity": partial(_sensitivity, "Sensitivity"),
    "node_sensitivity": partial(_sensitivity, "Node sensitivity"),
    "node_failures": partial(_failures, "node"),
    "arc_failures": partial(_failures, "arc"),
    "scenarios": lambda result: scenario_table(solve_scenarios(result.network)),
}


def _for_scripts(table: Table, network: Network) -> dict[str, list[Any]]:
    own = {*data_titles(network.arc_table), *data_titles(network.node_table), *network.scenarios}
    own |= {BASE_TITLE} if "Measure" in table else set()
    columns: dict[str, list[Any]] = {}
    for title, cells in table.items():
        # Our columns come first, so a title that is still free is ours even if the user has it too.
        is_ours = title not in own or (
            title in _SHARED_TITLES and _identifier(title) not in columns
        )
        name = unused_name(_identifier(title) if is_ours else title, set(columns))
        is_mark = is_ours and name in _MARKS
        columns[name] = [bool(cell) if is_mark else None if cell == "" else cell for cell in cells]
    return columns


def _identifier(title: str) -> str:
    """
    >>> [_identifier(each) for each in ("Used %", "Flow × cost", "Δ cost, upper −1")]
    ['used_percent', 'flow_cost', 'delta_cost_upper_less']
    """
    for sign, word in {
        "%": "percent",
        "Δ": "delta",
        "+1": "more",
        "−1": "less",
        "ε": "epsilon",
        "σ": "sigma",
    }.items():
        title = title.replace(sign, word)
    return "_".join(re.findall(r"\w+", title.lower()))
