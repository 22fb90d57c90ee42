"""A residual network in which the moves from each node lie side by side."""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable

BACKWARD, FORWARD, TWO_WAY = range(3)
"""The kinds of move: against a directed arc, along one, and on an undirected one."""


class ResidualNetwork(NamedTuple):
    """Each arc as two opposite moves with their residual capacities, and each node's excess."""

    first: Any
    """The moves from node v are those from `first[v]` up to `first[v + 1]`."""
    target: Any
    reverse: Any
    """The opposite move."""
    kind: Any
    residual: Any
    excess: Any
    source: int
    sink: int


def count_moves(
    first: Any, merged: Any, tail: Any, head: Any, upper: Any, source: int, sink: int
) -> Any:
    """Make room for the moves, and return how much wider the source is than the sink.

    `merged` gives each node the one that stands for it.
    """
    surplus = 0
    for arc in range(len(tail)):
        start, end = merged[tail[arc]], merged[head[arc]]
        first[start + 2] += 1
        first[end + 2] += 1
        surplus += upper[arc] * (int(start == source) - int(end == sink))
    for node in range(len(merged)):
        first[node + 2] += first[node + 1]
    return surplus


def fill(graph: ResidualNetwork, places: Any, merged: Any, arcs: tuple[Any, ...]) -> None:
    """Lay out the arcs with their flows, and note the index of each forward move."""
    tail, head, upper, two_way, flow = arcs
    first = graph.first
    for arc in range(len(tail)):
        start, end = merged[tail[arc]], merged[head[arc]]
        forward = first[start + 1]
        first[start + 1] += 1
        backward = first[end + 1]
        first[end + 1] += 1
        graph.target[forward], graph.target[backward] = end, start
        graph.reverse[forward], graph.reverse[backward] = backward, forward
        graph.residual[forward], graph.kind[forward] = upper[arc] - flow[arc], FORWARD
        # Backward moves lie scattered, so it pays to leave their zeros unwritten.
        if flow[arc]:
            graph.residual[backward] = flow[arc]
        if two_way[arc]:
            graph.residual[backward] += upper[arc]
            graph.kind[forward] = graph.kind[backward] = TWO_WAY
        places[arc] = forward


def read_flows(residual: Any, places: Any, upper: Any, flows: Any) -> None:
    for arc in range(len(places)):
        flows[arc] = upper[arc] - residual[places[arc]]


def saturate_source(graph: ResidualNetwork) -> None:
    for move in range(graph.first[graph.source], graph.first[graph.source + 1]):
        if graph.target[move] != graph.source:
            push(graph, graph.source, move, graph.residual[move])


@jitable
def push(graph: ResidualNetwork, node: int, move: int, amount: Any) -> None:
    graph.residual[move] -= amount
    graph.residual[graph.reverse[move]] += amount
    graph.excess[node] -= amount
    graph.excess[graph.target[move]] += amount


@jitable
def flow_against(graph: ResidualNetwork, move: int) -> Any:
    """How much flow the move can take back, if that is positive."""
    if graph.kind[move] == TWO_WAY:
        return (graph.residual[move] - graph.residual[graph.reverse[move]]) // 2
    return graph.residual[move] * (graph.kind[move] == BACKWARD)


def mark_sides(graph: ResidualNetwork, near: Any, far: Any, queue: Any) -> None:
    """Mark the nodes that the source can reach, and those that can reach the sink."""
    near[graph.source], queue[0], count, done = True, graph.source, 1, 0
    while done < count:
        node, done = queue[done], done + 1
        for move in range(graph.first[node], graph.first[node + 1]):
            other = graph.target[move]
            if not near[other] and graph.residual[move] > 0:
                near[other], queue[count], count = True, other, count + 1
    far[graph.sink], queue[0], count, done = True, graph.sink, 1, 0
    while done < count:
        node, done = queue[done], done + 1
        for move in range(graph.first[node], graph.first[node + 1]):
            other = graph.target[move]
            if not far[other] and graph.residual[graph.reverse[move]] > 0:
                far[other], queue[count], count = True, other, count + 1
