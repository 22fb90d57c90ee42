"""A flow split into routes and cycles."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Route
from netflow_gui.solvers.results.totals import route_cost


class RouteFlow(NamedTuple):
    """An amount that goes along one path or cycle."""

    amount: Number
    route: Route


def split_into_routes(
    flows: Iterable[tuple[int, int, int, Number]], monitor: Monitor = unmonitored
) -> Iterator[RouteFlow]:
    """Each flow is its arc, start, end and positive amount. The widest way on is taken first."""
    left: dict[int, dict[int, Number]] = {}
    ends: dict[int, int] = {}
    excess: dict[int, Number] = {}
    for arc, start, end, amount in flows:
        left.setdefault(start, {})[arc], ends[arc] = amount, end
        excess[start] = excess.get(start, 0) + amount
        excess[end] = excess.get(end, 0) - amount
    for only_excess in (True, False):
        for first in sorted(left):
            while excess[first] > 0 if only_excess else left[first]:
                monitor("Splitting the flow into routes")
                route = _follow_widest_arcs(first, left, ends, excess)
                start, end = route.nodes[0], route.nodes[-1]
                ways = list(zip(route.nodes, route.arcs, strict=False))
                limits = [] if route.closed else [excess[start], -excess[end]]
                amount = min([*limits, *(left[node][arc] for node, arc in ways)])
                for node, arc in ways:
                    left[node][arc] -= amount
                    if not left[node][arc]:
                        del left[node][arc]
                excess[start] -= amount
                excess[end] += amount
                yield RouteFlow(ratio(amount, 1), route)


def decompose(result: Result, monitor: Monitor = unmonitored) -> list[RouteFlow]:
    """The routes by falling amount, and then the cycles."""
    arcs, flows = result.network.arc_table, result.solution.flows
    if flows is None:
        return []
    rows = flows.nonzero()
    columns = rows.tolist(), arcs.tail[rows].tolist(), arcs.head[rows].tolist(), flows.take(rows)
    used = (
        (arc, tail, head, flow) if flow > 0 else (arc, head, tail, -flow)
        for arc, tail, head, flow in zip(*columns, strict=True)
    )
    return sorted(
        split_into_routes(used, monitor), key=lambda share: (share.route.closed, -share.amount)
    )


def _follow_widest_arcs(
    node: int,
    left: Mapping[int, Mapping[int, Number]],
    ends: Mapping[int, int],
    excess: Mapping[int, Number],
) -> Route:
    """To a node that lacks flow, or round a cycle."""
    arcs, place = list[int](), {node: 0}
    while excess[node] >= 0:
        arcs.append(max(left[node], key=left[node].__getitem__))
        if (node := ends[arcs[-1]]) in place:
            return Route((*list(place)[place[node] :], node), tuple(arcs[place[node] :]))
        place[node] = len(arcs)
    return Route(tuple(place), tuple(arcs))


def unit_price(network: Network, share: RouteFlow) -> Number:
    """The cost, or the profit where the user reads profits, of one unit along the share."""
    return network.extras.money.sign * route_cost(network, share.route)
