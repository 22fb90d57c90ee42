"""An answer as text for people."""

from collections.abc import Iterator, Mapping

from netflow_gui.base.numbers import format_number
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import uniqueness
from netflow_gui.solvers.analysis.summary.summarise import summarise
from netflow_gui.solvers.analysis.summary.text import first_lines, summary_lines
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table

_MAX_LINES, _MAX_SUMMARY_LINES = 40, 10


def summary(
    result: Result, sensitivity: Sensitivity | None, shows_all: bool, monitor: Monitor
) -> Iterator[str]:
    """Unless it shows all, idle arcs are left out and long tables are cut short."""
    network = result.network
    yield result.message
    yield f"Problem: {result.problem}. Method: {result.algorithm}."
    yield from (f"Warning: {warning}" for warning in result.warnings)
    if result.status != "optimal" and result.cost is None:
        return
    if sensitivity is not None:
        yield uniqueness(sensitivity)
    if cut := result.solution.cut:
        yield f"Source side of the cut: {join_names(cut.side, network.node_name, most=20)}."
        if len(cut.full_nodes):
            yield f"Nodes in the cut: {join_names(cut.full_nodes, network.node_name, most=20)}."
    tables = answer_tables(result, sensitivity)
    most = None if shows_all else _MAX_SUMMARY_LINES
    yield from summary_lines(summarise(result, monitor), most, tables)
    yield from _table_lines(result, tables, shows_all)
    if not network.problem_type.has_commodities and min(result.flows or [0]) < 0:
        yield "\nA negative flow goes along its undirected arc from “To” to “From”."


def _table_lines(result: Result, tables: Mapping[str, Table], shows_all: bool) -> Iterator[str]:
    loads, is_cut_short = result.solution.arc_loads(0), False
    for title, table in tables.items():
        if title in ("Arcs", "Links") and loads is not None and not shows_all:
            rows = loads.nonzero().tolist()
            title += f" in use: {len(rows):,} of {len(loads):,}" if len(rows) < len(loads) else ""
            table = {name: [cells[row] for row in rows] for name, cells in table.items()}
        yield from ("", title)
        yield from first_lines(table, None if shows_all else _MAX_LINES, format_number)
        is_cut_short |= not shows_all and max(map(len, table.values())) > _MAX_LINES
    if is_cut_short:
        yield "\n--all lists every line, and -o writes a workbook."
