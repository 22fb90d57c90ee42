"""Dinic's algorithm. `max_flow` takes the links as undirected, and `run_phase` as they are left.

A move is `2 * link` from the link's tail and `2 * link + 1` from its head.
"""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable


class Graph(NamedTuple):
    """The residual network, with the working arrays of the searches."""

    first: Any
    moves: Any
    """`moves[first[v]:first[v + 1]]` lead from node v."""
    target: Any
    capacity: Any
    residual: Any
    depth: Any
    cursor: Any
    stack: Any


@jitable
def breadth_first_search(graph: Graph, start: int, stop: int, is_backward: int) -> bool:
    """Set `depth` to the residual distance from `start`, or to it. Return True at `stop`."""
    depth, queue = graph.depth, graph.stack
    for node in range(len(depth)):
        depth[node] = -1
    depth[start], queue[0], scanned, count = 0, start, 0, 1
    while scanned < count:
        node = queue[scanned]
        scanned += 1
        for place in range(graph.first[node], graph.first[node + 1]):
            move = graph.moves[place] + 0
            other = graph.target[move] + 0
            if depth[other] < 0 and graph.residual[move ^ is_backward] > 0:
                depth[other], queue[count] = depth[node] + 1, other
                count += 1
                if other == stop:
                    return True
    return False


def max_flow(graph: Graph, source: int, sink: int, limit: int) -> int:
    for move in range(len(graph.residual)):
        graph.residual[move] = graph.capacity[move >> 1]
    value = 0
    while (
        value < limit
        and _has_residual_capacity(graph, source)
        and breadth_first_search(graph, sink, source, 1)
    ):
        value += _blocking_flow(graph, source, sink, limit - value)
    return value


@jitable
def _has_residual_capacity(graph: Graph, node: int) -> bool:
    """Most minimum cuts surround one node, and this test saves their last search."""
    total = 0
    for place in range(graph.first[node], graph.first[node + 1]):
        total += graph.residual[graph.moves[place]]
    return total > 0


@jitable
def _blocking_flow(graph: Graph, source: int, sink: int, limit: int) -> int:
    residual, depth, cursor, path = graph.residual, graph.depth, graph.cursor, graph.stack
    for node in range(len(depth)):
        cursor[node] = graph.first[node]
    sent, length, node = 0, 0, source
    while sent < limit:
        if node == sink:
            amount = limit - sent
            for index in range(length):
                amount = min(amount, residual[path[index]])
            for index in range(length):
                residual[path[index]] -= amount
                residual[path[index] ^ 1] += amount
            sent, length, node = sent + amount, 0, source
        elif cursor[node] < graph.first[node + 1]:
            move = graph.moves[cursor[node]] + 0
            if residual[move] > 0 and depth[graph.target[move]] == depth[node] - 1:
                path[length], length, node = move, length + 1, graph.target[move] + 0
            else:
                cursor[node] += 1
        elif length:
            length -= 1
            node = graph.target[path[length] ^ 1] + 0
            cursor[node] += 1
        else:
            break
    return sent


def run_phase(graph: Graph, source: int, sink: int, limit: int) -> int:
    """Add one blocking flow to what `residual` holds. Return its value, which is 0 at the end."""
    if not breadth_first_search(graph, sink, source, 1):
        return 0
    return _blocking_flow(graph, source, sink, limit)
