"""An answer as text for people."""

from collections.abc import Iterator

from netflow_gui.base.numbers import format_number
from netflow_gui.base.phrases import join_names
from netflow_gui.solvers.analysis.result_tables import answer_tables
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity
from netflow_gui.solvers.analysis.sensitivity.wording import uniqueness
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table


def summary(result: Result, sensitivity: Sensitivity | None) -> Iterator[str]:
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
    for table in answer_tables(result, sensitivity).values():
        yield ""
        yield from aligned(table)
    if not network.problem_type.has_commodities and min(result.flows or [0]) < 0:
        yield "\nA negative flow goes along its undirected arc from “To” to “From”."


def aligned(table: Table) -> Iterator[str]:
    """Text to the left and numbers to the right."""
    columns = []
    for title, values in table.items():
        texts = [
            title,
            *(each if isinstance(each, str) else format_number(each) for each in values),
        ]
        align = str.ljust if len(values) and isinstance(values[0], str) else str.rjust
        width = max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return ("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))
