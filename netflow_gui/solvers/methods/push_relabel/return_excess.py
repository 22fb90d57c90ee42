"""The second phase: cancel every cycle of flow, and send each excess back the way it came.

`base` holds the residual capacities without that flow. A move takes flow back for as long as its
residual capacity is above its base.
"""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.methods.push_relabel.residual import ResidualNetwork, push

_NEW, _OPEN, _DONE = range(3)
_START, _DEPTH, _FINISHED = range(3)


class DepthFirstSearch(NamedTuple):
    """The state of a search against the flow, which can be paused and resumed."""

    state: Any
    current: Any
    path: Any
    finished: Any
    """Each node after all that send flow to it."""
    counters: Any


def advance(graph: ResidualNetwork, base: Any, search: DepthFirstSearch, effort: int) -> bool:
    """Search for about `effort`, and say whether there is more to do."""
    start, depth, done = (
        search.counters[_START],
        search.counters[_DEPTH],
        search.counters[_FINISHED],
    )
    while effort > 0:
        if depth == 0:
            while start < len(graph.role) and search.state[start] == _DONE:
                start += 1
            if start == len(graph.role):
                _return_excess(graph, base, search)
                return False
            depth = _open(graph, search, start, depth)
        node = search.path[depth - 1]
        move, end = search.current[node] + 0, graph.first[node + 1]
        effort -= 4 - move
        while move < end and (
            graph.residual[move] <= base[move] or search.state[graph.target[move]] == _DONE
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
            length, depth = _cancel_cycle(graph, base, search, graph.target[move], depth)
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
    graph: ResidualNetwork, base: Any, search: DepthFirstSearch, first: int, depth: int
) -> tuple[int, int]:
    """Return the cycle's length, and the depth of the path that is left of it."""
    begin = depth - 1
    while search.path[begin] != first:
        begin -= 1
    amount, kept = graph.residual[search.current[first]] - base[search.current[first]], begin
    for index in range(begin + 1, depth):
        move = search.current[search.path[index]]
        if graph.residual[move] - base[move] < amount:
            amount, kept = graph.residual[move] - base[move], index
    for index in range(begin, depth):
        node = search.path[index]
        push(graph, node, search.current[node], amount)
        if index > kept:
            search.state[node] = _NEW
    return depth - begin, kept + 1


@jitable
def _return_excess(graph: ResidualNetwork, base: Any, search: DepthFirstSearch) -> None:
    for index in range(len(graph.role) - 1, -1, -1):
        node = search.finished[index]
        if graph.role[node] == 0 and graph.excess[node] > 0:
            for move in range(graph.first[node], graph.first[node + 1]):
                if graph.residual[move] > base[move]:
                    push(
                        graph,
                        node,
                        move,
                        min(graph.excess[node], graph.residual[move] - base[move]),
                    )
