"""An answer as text for people."""

from collections.abc import Iterable, Iterator, Sequence

from netflow_gui.model.numbers import Number, format_number
from netflow_gui.model.words import listed
from netflow_gui.solvers.result import Result


def summary(result: Result) -> Iterator[str]:
    network = result.network
    yield result.message
    yield f"Problem: {result.problem}. Method: {result.algorithm}."
    yield from (f"Warning: {warning}" for warning in result.warnings)
    if result.flows is None:
        return
    if cut := result.boundary:
        yield f"Source side of the cut: {listed(cut.side, network.node_name, most=20)}."
        if len(cut.full_nodes):
            yield f"Nodes in the cut: {listed(cut.full_nodes, network.node_name, most=20)}."
    if result.flows:
        yield ""
        yield from _aligned(_arc_columns(result))
        if min(result.flows) < 0:
            yield "A negative flow goes along its undirected arc from right to left."
    if result.prices:
        columns = [["Node", *result.prices], ["Price", *map(format_number, result.prices.values())]]
        if tolls := result.tolls:
            columns.append(["Toll", *(format_number(tolls.get(name, 0)) for name in result.prices)])
        yield ""
        yield from _aligned(columns)


def _arc_columns(result: Result) -> list[list[str]]:
    network, arcs = result.network, result.network.arc_table
    numbers: dict[str, Iterable[Number]] = {"Flow": result.flows or []}
    numbers |= {"Lower": arcs.lower, "Upper": arcs.upper}
    if network.question.has_costs:
        numbers |= {"Profit": -arcs.cost} if network.extras.profits else {"Cost": arcs.cost}
    columns = [["Arc", *map(network.arc_name, range(len(arcs)))]]
    columns += [[title, *map(format_number, values)] for title, values in numbers.items()]
    if result.boundary:
        members = set(result.boundary.arcs.tolist())
        columns.append(["In cut", *("yes" * (arc in members) for arc in range(len(arcs)))])
    return columns


def _aligned(columns: Sequence[Sequence[str]]) -> Iterator[str]:
    """Names to the left and numbers to the right."""
    widths = [max(map(len, column)) for column in columns]
    for name, *cells in zip(*columns, strict=True):
        numbers = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        yield "  ".join([name.ljust(widths[0]), *numbers]).rstrip()
