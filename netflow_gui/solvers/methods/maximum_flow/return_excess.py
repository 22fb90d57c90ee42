"""The second phase: cancel every cycle of flow, and send each excess back the way it came."""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.maximum_flow.residual import ResidualNetwork, flow_against, push

_NEW, _OPEN, _DONE = range(3)
_START, _DEPTH, _FINISHED = range(3)


class DepthFirstSearch(NamedTuple):
    """The state of a search against the flow, which can be paused and resumed."""

    starts: Any
    state: Any
    current: Any
    path: Any
    finished: Any
    """Each node after all that send flow to it."""
    counters: Any


def return_excess(graph: ResidualNetwork, starts: Array, engine: Engine) -> None:
    """`starts` must have each node with excess, and a node of each cycle."""
    by_node = [engine.zeros(len(graph.excess), np.uint32) for _ in range(4)]
    search = DepthFirstSearch._make([engine.indices(starts), *by_node, engine.zeros(3)])
    engine.monitor("Removing circulation")
    while engine.call(search_against_flow, graph, search, engine.effort):
        engine.monitor("Removing circulation")


def search_against_flow(graph: ResidualNetwork, search: DepthFirstSearch, effort: int) -> bool:
    """Search for about `effort`, and say whether there is more to do."""
    start, depth, done = (
        search.counters[_START],
        search.counters[_DEPTH],
        search.counters[_FINISHED],
    )
    while effort > 0:
        if depth == 0:
            while start < len(search.starts) and search.state[search.starts[start]] == _DONE:
                start += 1
            if start == len(search.starts):
                _send_back(graph, search, done)
                return False
            depth = _open(graph, search, search.starts[start], depth)
        node = search.path[depth - 1]
        move, end = search.current[node] + 0, graph.first[node + 1]
        effort -= 4 - move
        while move < end and (
            flow_against(graph, move) <= 0 or search.state[graph.target[move]] == _DONE
        ):
            move += 1
        search.current[node], effort = move, effort - move
        if move == end:
            search.state[node], search.finished[done], done, depth = (
                _DONE,
                node,
                done + 1,
                depth - 1,
            )
        elif search.state[graph.target[move]] == _NEW:
            depth = _open(graph, search, graph.target[move], depth)
        else:
            length, depth = _cancel_cycle(graph, search, graph.target[move], depth)
            effort -= 4 * length
    search.counters[_START], search.counters[_DEPTH], search.counters[_FINISHED] = (
        start,
        depth,
        done,
    )
    return True


@jitable
def _open(graph: ResidualNetwork, search: DepthFirstSearch, node: int, depth: int) -> int:
    search.state[node], search.path[depth] = _OPEN, node
    search.current[node] = max(search.current[node], graph.first[node])
    return depth + 1


@jitable
def _cancel_cycle(
    graph: ResidualNetwork, search: DepthFirstSearch, first: int, depth: int
) -> tuple[int, int]:
    """Return the cycle's length, and the depth of the path that is left of it."""
    begin = depth - 1
    while search.path[begin] != first:
        begin -= 1
    amount, kept = flow_against(graph, search.current[first]), begin
    for index in range(begin + 1, depth):
        move = search.current[search.path[index]]
        if flow_against(graph, move) < amount:
            amount, kept = flow_against(graph, move), index
    for index in range(begin, depth):
        node = search.path[index]
        push(graph, node, search.current[node], amount)
        if index > kept:
            search.state[node] = _NEW
    return depth - begin, kept + 1


@jitable
def _send_back(graph: ResidualNetwork, search: DepthFirstSearch, count: int) -> None:
    for index in range(count - 1, -1, -1):
        node = search.finished[index]
        if graph.excess[node] > 0 and node != graph.source and node != graph.sink:
            for move in range(graph.first[node], graph.first[node + 1]):
                if flow_against(graph, move) > 0:
                    push(
                        graph,
                        node,
                        move,
                        min(graph.excess[node], flow_against(graph, move)),
                    )
