"""Dijkstra's method over flat sequences, for the cheapest routes at given prices."""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.backends import heap
from netflow_gui.solvers.backends.engine import Engine

UNREACHED, START = -1, -2


class Adjacency(NamedTuple):
    """The moves out of each node, with the heap that a search uses."""

    first: Any
    moves: Any
    """`moves[first[v]:first[v + 1]]` lead from node v."""
    end: Any
    """Where each of `moves` leads."""
    is_zone: Any
    waiting: heap.Heap


def adjacency_of(model: CommodityModel, engine: Engine) -> Adjacency:
    starts, nodes = model.start[model.moves], model.network.node_table
    moves = model.moves[np.argsort(starts, kind="stable")]
    return Adjacency(
        engine.indices(group_starts(starts, len(nodes))),
        engine.indices(moves),
        engine.indices(model.end[moves]),
        engine.flags(nodes.no_through),
        heap.empty_heap(len(starts) + len(nodes), engine),
    )


def grow_tree(graph: Adjacency, weight: Any, distance: Any, via: Any) -> None:
    """`via` marks the starts. No node gets a `distance` above the one that it is given."""
    waiting = graph.waiting
    for node in range(len(distance)):
        if via[node] == START:
            heap.add(waiting, distance[node], node)
    while waiting.size[0]:
        reached = waiting.keys[0]
        node = heap.remove_least(waiting)
        if reached != distance[node] or (graph.is_zone[node] and via[node] != START):
            continue
        for place in range(graph.first[node], graph.first[node + 1]):
            move = graph.moves[place] + 0
            other, further = graph.end[place] + 0, reached + weight[move]
            if further < distance[other] and not (via[other] == START and graph.is_zone[other]):
                distance[other], via[other] = further, move
                heap.add(waiting, further, other)


def unlimited_path(model: CommodityModel, commodity: int) -> Array:
    """The moves of a path without a limit from an infinite supply to an infinite demand, if any."""
    supply, count = model.given_supplies[commodity], len(model.network.node_table)
    # No path has as many moves as there are nodes, so that weight closes a move.
    weight = np.ones(len(model.start), np.int64)
    weight[model.members[0]] = count
    for arc, terms in model.own.get(commodity, {}).items():
        if terms.upper != INFINITY:
            weight[2 * arc : 2 * arc + 2] = count
    via = [START if supply.get(node) == INFINITY else UNREACHED for node in range(count)]
    distance = [0 if each == START else count for each in via]
    grow_tree(adjacency_of(model, Engine()), weight.tolist(), distance, via)
    reached = [node for node, b in supply.items() if b == -INFINITY and via[node] >= 0]
    ends = np.array(reached[:1], np.int64)
    return trace_paths(np.array([via]), model.start, np.zeros_like(ends), ends).items


def trace_paths(via: Array, start: Array, trees: Array, ends: Array) -> IndexLists:
    """The moves of the paths to some nodes in some trees."""
    levels, paths, base = list[tuple[Array, Array]](), np.arange(len(trees)), trees * via.shape[1]
    sizes, every = np.zeros(len(trees), np.int64), via.reshape(-1)
    while len(paths):
        last = every[base + ends]
        if not (goes_on := last >= 0).all():
            sizes[paths[~goes_on]] = len(levels)
            paths, base, last = paths[goes_on], base[goes_on], last[goes_on]
        levels.append((paths, last))
        ends = start[last]
    first = np.append(0, np.cumsum(sizes))
    moves = np.empty(first[-1], np.int32)
    for depth, (paths, last) in enumerate(levels, 1):
        moves[first[paths + 1] - depth] = last
    return IndexLists(first, moves)
