"""Shortest-path trees that are grown again and again, at weights that change only a little.

One pass over the nodes, in the order of the tree's last growth, gets nearly all distances right.
Dijkstra's method then mends the rest, so a tree never takes much longer than by that method alone.
"""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends import heap
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.problems.multicommodity.shortest_paths import START, Adjacency

_WAITING, _SCANNED, _STALE, _MENDED = range(4)


class Forest(NamedTuple):
    """Each sequence has the nodes of the first tree, then those of the second, and so on."""

    distance: Any
    """No node gets a distance above the one that it is given."""
    via: Any
    """The move into each node. It marks the starts beforehand."""
    order: Any
    """The tree's nodes, each after its parent."""


class Scratch(NamedTuple):
    """Room for one tree's work, with a place for each node."""

    state: Any
    mended: Any


def regrow_trees(
    graph: Adjacency, weight: Any, forest: Forest, scratch: Scratch, begin: int, end: int
) -> None:
    """Grow the trees from `begin` up to `end`. `weight` is in the order of `graph.moves`."""
    (distance, _, order), (state, mended), waiting = forest, scratch, graph.waiting
    count = len(state)
    for tree in range(begin, end):
        base = tree * count
        for node in range(count):
            state[node] = _WAITING
        for place in range(base, base + count):
            node = order[place] + 0
            state[node] = _SCANNED
            _scan(graph, weight, forest, state, base, node, False)
        for node in range(count):
            if state[node] == _STALE:
                heap.add(waiting, distance[base + node], node)
        mended_count = 0
        while waiting.size[0]:
            node = heap.remove_least(waiting)
            if state[node] != _MENDED:
                state[node], mended[mended_count] = _MENDED, node
                mended_count += 1
                _scan(graph, weight, forest, state, base, node, True)
        kept = base
        for place in range(base, base + count):
            order[kept] = order[place]
            kept += state[order[place]] != _MENDED
        for place in range(mended_count):
            order[kept + place] = mended[place]


@jitable
def _scan(
    graph: Adjacency, weight: Any, forest: Forest, state: Any, base: int, node: int, mends: bool
) -> None:
    distance, via = forest.distance, forest.via
    if graph.is_zone[node] and via[base + node] != START:
        return
    reached = distance[base + node]
    for place in range(graph.first[node], graph.first[node + 1]):
        other, further = graph.end[place] + 0, reached + weight[place]
        if further < distance[base + other]:
            if graph.is_zone[other] and via[base + other] == START:
                continue
            distance[base + other], via[base + other] = further, graph.moves[place]
            if mends:
                heap.add(graph.waiting, further, other)
            elif state[other] == _SCANNED:
                state[other] = _STALE
