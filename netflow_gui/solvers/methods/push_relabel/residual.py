"""A residual network in which the moves from each node lie side by side."""

from typing import Any, NamedTuple

from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends.compiler import jitable

SOURCE, SINK = int(Role.SOURCE), int(Role.SINK)


class ResidualNetwork(NamedTuple):
    """Each arc as two opposite moves with their residual capacities, and each node's excess."""

    first: Any
    """The moves from node v are those from `first[v]` up to `first[v + 1]`."""
    target: Any
    reverse: Any
    """The opposite move."""
    residual: Any
    role: Any
    excess: Any


def fill(
    graph: ResidualNetwork, places: Any, tail: Any, head: Any, lower: Any, upper: Any, flow: Any
) -> None:
    """Lay out the arcs with their residual capacities, and note the index of each forward move."""
    first = graph.first
    for arc in range(len(tail)):
        first[tail[arc] + 2] += 1
        first[head[arc] + 2] += 1
    for node in range(len(graph.role)):
        first[node + 2] += first[node + 1]
    for arc in range(len(tail)):
        forward = first[tail[arc] + 1]
        first[tail[arc] + 1] += 1
        backward = first[head[arc] + 1]
        first[head[arc] + 1] += 1
        graph.target[forward], graph.target[backward] = head[arc], tail[arc]
        graph.reverse[forward], graph.reverse[backward] = backward, forward
        graph.residual[forward], graph.residual[backward] = (
            upper[arc] - flow[arc],
            flow[arc] - lower[arc],
        )
        places[arc] = forward


@jitable
def push(graph: ResidualNetwork, node: int, move: int, amount: Any) -> None:
    graph.residual[move] -= amount
    graph.residual[graph.reverse[move]] += amount
    graph.excess[node] -= amount
    graph.excess[graph.target[move]] += amount


def mark_reachable(graph: ResidualNetwork, role: int, reached: Any, queue: Any) -> None:
    """The nodes that the sources can reach, or those that can reach the sinks."""
    count = done = 0
    for node in range(len(graph.role)):
        if graph.role[node] == role:
            reached[node], queue[count], count = True, node, count + 1
    while done < count:
        node, done = queue[done], done + 1
        for move in range(graph.first[node], graph.first[node + 1]):
            other = graph.target[move]
            if (
                not reached[other]
                and graph.residual[move if role == SOURCE else graph.reverse[move]] > 0
            ):
                reached[other], queue[count], count = True, other, count + 1
