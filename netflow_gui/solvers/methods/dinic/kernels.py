"""Labelling on undirected links, with all shortest chains of one labelling used at once.

A move is `2 * link` from the link's tail and `2 * link + 1` from its head.
"""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable


class Graph(NamedTuple):
    first: Any
    moves: Any
    """`moves[first[v]:first[v + 1]]` lead from node v."""
    target: Any
    capacity: Any
    room: Any
    depth: Any
    cursor: Any
    stack: Any


@jitable
def measure(graph: Graph, start: int, stop: int, is_backward: int) -> bool:
    """Count the open moves from `start` to each node, or the other way. True once `stop` is met."""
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
            if depth[other] < 0 and graph.room[move ^ is_backward] > 0:
                depth[other], queue[count] = depth[node] + 1, other
                count += 1
                if other == stop:
                    return True
    return False


def most_flow(graph: Graph, source: int, sink: int, limit: int) -> int:
    for move in range(len(graph.room)):
        graph.room[move] = graph.capacity[move >> 1]
    value = 0
    while value < limit and _is_open(graph, source) and measure(graph, sink, source, 1):
        value += _fill_shortest_chains(graph, source, sink, limit - value)
    return value


@jitable
def _is_open(graph: Graph, node: int) -> bool:
    """Most minimal cuts lie round one node, and this spares them the last search."""
    rooms = 0
    for place in range(graph.first[node], graph.first[node + 1]):
        rooms += graph.room[graph.moves[place]]
    return rooms > 0


@jitable
def _fill_shortest_chains(graph: Graph, source: int, sink: int, limit: int) -> int:
    room, depth, cursor, chain = graph.room, graph.depth, graph.cursor, graph.stack
    for node in range(len(depth)):
        cursor[node] = graph.first[node]
    sent, length, node = 0, 0, source
    while sent < limit:
        if node == sink:
            amount = limit - sent
            for index in range(length):
                amount = min(amount, room[chain[index]])
            for index in range(length):
                room[chain[index]] -= amount
                room[chain[index] ^ 1] += amount
            sent, length, node = sent + amount, 0, source
        elif cursor[node] < graph.first[node + 1]:
            move = graph.moves[cursor[node]] + 0
            if room[move] > 0 and depth[graph.target[move]] == depth[node] - 1:
                chain[length], length, node = move, length + 1, graph.target[move] + 0
            else:
                cursor[node] += 1
        elif length:
            length -= 1
            node = graph.target[chain[length] ^ 1] + 0
            cursor[node] += 1
        else:
            break
    return sent
