"""An answer as text for people."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from netflow_gui.model.exact import Exact
from netflow_gui.model.numbers import Number, format_number
from netflow_gui.model.words import listed
from netflow_gui.solvers.result import Result
from netflow_gui.solvers.routing import Routes


def summary(result: Result) -> Iterator[str]:
    network = result.network
    yield result.message
    yield f"Problem: {result.problem}. Method: {result.algorithm}."
    yield from (f"Warning: {warning}" for warning in result.warnings)
    for columns in _other_tables(result):
        yield ""
        yield from _aligned(columns)
    if result.flows is None or result.routing is not None:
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


def _other_tables(result: Result) -> Iterator[list[list[str]]]:
    network, needs = result.network, result.network.requirement_table
    if result.capacities is not None and result.achieved is not None:
        links = map(network.arc_name, range(len(network.arc_table)))
        yield _table("Link", links, {"Capacity": result.capacities, "Cost": network.arc_table.cost})
        pairs = map(network.requirement_name, range(len(needs)))
        yield _table("Pair", pairs, {"Required": needs.flow, "Achieved": result.achieved})
    if result.routing is not None and result.mutual_prices is not None:
        yield from _routing_tables(result.routing, result.mutual_prices.of_limits)
    if (tree := result.cut_tree) is not None:
        edges = (network.pair_name(tree.parent[edge], edge) for edge in range(1, len(tree.parent)))
        yield _table("Tree edge", edges, {"Maximal flow": list(tree.flow)[1:]})
    if result.curve is not None:
        places, values = zip(*result.curve, strict=True)
        yield _table("ε", map(format_number, places), {"Maximal flow": values})


def _routing_tables(routes: Routes, prices: Exact) -> Iterator[list[list[str]]]:
    sharing, network = routes.sharing, routes.sharing.network

    def route_name(route: int) -> str:
        nodes = " → ".join(map(network.node_name, routes.nodes_of(route)))
        return f"{network.extras.commodities[routes.commodity[route]].name}: {nodes}"

    yield _table("Route", map(route_name, range(len(routes))), {"Flow": routes.amount})
    is_arc = np.arange(len(sharing.upper)) < sharing.first_bundle
    limits = np.flatnonzero(is_arc | ~sharing.upper.infinite)
    columns = {"Load": routes.traffic.loads, "Upper": sharing.upper, "Price U": prices}
    names = map(sharing.limit_name, limits.tolist())
    yield _table("Limit", names, {title: each.take(limits) for title, each in columns.items()})


def _table(
    title: str, names: Iterable[str], numbers: Mapping[str, Iterable[Number]]
) -> list[list[str]]:
    columns = ([name, *map(format_number, values)] for name, values in numbers.items())
    return [[title, *names], *columns]


def _arc_columns(result: Result) -> list[list[str]]:
    network, arcs = result.network, result.network.arc_table
    numbers: dict[str, Iterable[Number]] = {"Flow": result.flows or []}
    numbers |= {"Lower": arcs.lower, "Upper": arcs.upper}
    if network.question.has_costs:
        numbers |= {"Profit": -arcs.cost} if network.extras.profits else {"Cost": arcs.cost}
    columns = _table("Arc", map(network.arc_name, range(len(arcs))), numbers)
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
