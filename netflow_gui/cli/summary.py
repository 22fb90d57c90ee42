"""An answer as text for people."""

from collections.abc import Callable, Iterator

from netflow_gui.base.numbers import Number, format_number, show_readable
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import uniqueness
from netflow_gui.solvers.analysis.summary.summarise import summarise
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
    for section in summarise(result, monitor):
        yield from ("", f"{section.title}: {section.sentence}".removesuffix(": "))
        if section.title not in tables and (len(section.items) > 1 or not section.sentence):
            yield from _limited(
                section.table, None if shows_all else _MAX_SUMMARY_LINES, show_readable
            )
    loads = result.solution.arc_loads(0)
    for title, table in tables.items():
        if title in ("Arcs", "Links") and loads is not None and not shows_all:
            rows = loads.nonzero().tolist()
            title += f" in use: {len(rows):,} of {len(loads):,}" if len(rows) < len(loads) else ""
            table = {name: [cells[row] for row in rows] for name, cells in table.items()}
        yield from ("", title)
        yield from _limited(table, None if shows_all else _MAX_LINES, format_number)
    if not network.problem_type.has_commodities and min(result.flows or [0]) < 0:
        yield "\nA negative flow goes along its undirected arc from “To” to “From”."


def _limited(table: Table, most: int | None, spell: Callable[[Number], str]) -> Iterator[str]:
    count = len(next(iter(table.values())))
    yield from aligned({title: cells[:most] for title, cells in table.items()}, spell)
    if most is not None and count > most:
        yield f"… and {count - most:,} more. --all lists them, and -o writes a workbook."


def aligned(table: Table, spell: Callable[[Number], str] = format_number) -> Iterator[str]:
    """Text to the left and numbers to the right."""
    columns = []
    for title, values in table.items():
        texts = [
            title,
            *(each if isinstance(each, str) else spell(each) for each in values),
        ]
        align = str.ljust if all(isinstance(each, str) for each in values) else str.rjust
        width = max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return ("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))
