"""The first phase: as much flow as can reach the sink does, and the rest is left as excess.

A node's height is at most its distance to the sink, and is the number of nodes if there is no way.
Nodes with excess take turns, and each pushes along a short path at a time. That moves flow with
far fewer relabellings than pushing over single arcs.
"""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.maximum_flow.residual import ResidualNetwork, push

MAX_PATH_LENGTH = 6

_FRONT, _WAITING, _WORK_LEFT = range(3)
_RELABEL_WORK, _WORK_PER_NODE = 30, 12


class Heights(NamedTuple):
    """The distance labels, the queue of active nodes, and the working arrays of the searches."""

    height: Any
    current: Any
    """The current arc of each node, where its search for an admissible move resumes."""
    queue: Any
    """A ring of the nodes with excess."""
    by_height: Any
    path: Any
    counters: Any


def push_to_sink(graph: ResidualNetwork, engine: Engine) -> None:
    by_node = [engine.zeros(len(graph.excess), np.uint32) for _ in range(4)]
    heights = Heights._make([*by_node, engine.zeros(MAX_PATH_LENGTH, np.uint32), engine.zeros(3)])
    engine.monitor("Pushing flow")
    while engine.call(advance, graph, heights, engine.effort):
        engine.monitor("Pushing flow")


def advance(graph: ResidualNetwork, heights: Heights, effort: int) -> bool:
    """Discharge nodes for about `effort`, and say whether there is more to do."""
    count, counters = len(graph.excess), heights.counters
    while effort > 0:
        if counters[_WORK_LEFT] <= 0:
            _global_relabel(graph, heights)
            effort -= len(graph.residual) + count
        if counters[_WAITING] == 0:
            return False
        node = heights.queue[counters[_FRONT]] + 0
        counters[_FRONT] = counters[_FRONT] + 1 if counters[_FRONT] + 1 < count else 0
        counters[_WAITING] -= 1
        while graph.excess[node] > 0 and heights.height[node] < count:
            length, spent = _find_path(graph, heights, node)
            _push_along(graph, heights, node, length)
            counters[_WORK_LEFT] -= spent
            effort -= spent + 8 * length
    return True


@jitable
def _find_path(graph: ResidualNetwork, heights: Heights, node: int) -> tuple[int, int]:
    """Follow admissible moves and relabel dead ends. Return the length and the relabelling work."""
    length = spent = 0
    while True:
        height, move = heights.height[node] + 0, heights.current[node] + 0
        end = graph.first[node + 1] + 0
        while move < end and not (
            graph.residual[move] > 0 and heights.height[graph.target[move]] + 1 == height
        ):
            move += 1
        if move < end:
            heights.current[node] = heights.path[length] = move
            node, length = graph.target[move] + 0, length + 1
            if length == MAX_PATH_LENGTH or height == 1 or graph.excess[node] > 0:
                return length, spent
        else:
            spent += _relabel(graph, heights, node)
            if length == 0:
                return length, spent
            length -= 1
            node = graph.target[graph.reverse[heights.path[length]]] + 0


@jitable
def _relabel(graph: ResidualNetwork, heights: Heights, node: int) -> int:
    lowest, begin, end = len(graph.excess) - 1, graph.first[node] + 0, graph.first[node + 1] + 0
    for move in range(begin, end):
        if graph.residual[move] > 0 and heights.height[graph.target[move]] < lowest:
            lowest, heights.current[node] = heights.height[graph.target[move]] + 0, move
    heights.height[node] = lowest + 1
    return _RELABEL_WORK + 2 * (end - begin)


@jitable
def _push_along(graph: ResidualNetwork, heights: Heights, node: int, length: int) -> None:
    """Each arc takes what it can. A node that is left with some of it joins the queue."""
    for index in range(length):
        move = heights.path[index]
        other = graph.target[move] + 0
        was_idle = graph.excess[other] == 0 and other != graph.sink
        push(graph, node, move, min(graph.excess[node], graph.residual[move]))
        if was_idle and (
            index == length - 1 or graph.excess[other] > graph.residual[heights.path[index + 1]]
        ):
            _enqueue(heights, other)
        node = other


@jitable
def _enqueue(heights: Heights, node: int) -> None:
    place = heights.counters[_FRONT] + heights.counters[_WAITING]
    heights.queue[place if place < len(heights.queue) else place - len(heights.queue)] = node
    heights.counters[_WAITING] += 1


@jitable
def _global_relabel(graph: ResidualNetwork, heights: Heights) -> None:
    """Set each height to the true distance, and queue the nodes with excess, the highest first."""
    count, found, done = len(graph.excess), 1, 0
    for node in range(count):
        heights.height[node], heights.current[node] = count, graph.first[node]
    heights.height[graph.sink], heights.by_height[0] = 0, graph.sink
    while done < found:
        at, done = heights.by_height[done], done + 1
        for move in range(graph.first[at], graph.first[at + 1]):
            other = graph.target[move]
            if (
                heights.height[other] == count
                and graph.residual[graph.reverse[move]] > 0
                and other != graph.source
            ):
                heights.height[other] = heights.height[at] + 1
                heights.by_height[found], found = other, found + 1
    heights.counters[_FRONT] = heights.counters[_WAITING] = 0
    heights.counters[_WORK_LEFT] = _WORK_PER_NODE * count + len(graph.residual)
    for index in range(found - 1, 0, -1):
        if graph.excess[heights.by_height[index]] > 0:
            _enqueue(heights, heights.by_height[index])
