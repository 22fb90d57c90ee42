"""Keeping a flow at its maximum while capacities change, by short augmenting paths."""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.maximum_flow.residual import ResidualNetwork

_MAX_PASSES = 12
"""With more work than so many passes over all moves, the pseudoflow algorithm is quicker."""
_SEARCH_WORK = 20


class TooMuchWork(Exception):
    """Raised when the paths are too many or too long to pay."""


class Search(NamedTuple):
    """A breadth-first search from both ends of a path."""

    mark: Any
    """Twice the number of the search that last reached each node; one more if from the goal."""
    via: Any
    """The move by which the path would reach the node, or on the goal's side leave it."""
    queue: Any
    """The start's side fills it from the front, and the goal's from the back."""
    has_sent: Any


class Rerouter:
    """Changes the capacities of a residual network whose flow is a maximum."""

    def __init__(self, graph: ResidualNetwork, engine: Engine):
        self._graph, self._engine = graph, engine
        count = len(graph.excess)
        by_node = [engine.zeros(count, np.uint32) for _ in range(3)]
        self.search = Search._make([*by_node, engine.zeros(count, bool)])
        self._searches = 0
        self._work_left = _MAX_PASSES * (len(graph.target) + 10 * _SEARCH_WORK)
        self.has_same_cuts = True
        """Whether each node still reaches the same others. Flow round a cycle never alters that."""

    def add_capacity(self, move: int, change: int) -> None:
        graph = self._graph
        back = int(graph.reverse[move])
        start, end = int(graph.target[back]), int(graph.target[move])
        old_room = int(graph.residual[move])
        room = old_room + change
        is_new_way = old_room == 0 < room and not self._reaches(start, end)
        graph.residual[move] = max(room, 0)
        graph.residual[back] += min(room, 0)
        if is_new_way:
            self.has_same_cuts = False
            self._send(graph.source, graph.sink, room)
        elif room <= 0:
            lost = self._send(start, end, -room)
            self.has_same_cuts &= not lost and self._reaches(start, end)
            self._send(start, graph.source, lost)
            self._send(graph.sink, end, lost)

    def _send(self, start: int, goal: int, amount: int) -> int:
        """Send as much of the amount as can go, and return the rest."""
        while amount and (sent := self._augment(start, goal, amount)) >= 0:
            amount -= sent
        return amount

    def _reaches(self, start: int, goal: int) -> bool:
        return self._augment(start, goal, 0) == 0

    def _augment(self, start: int, goal: int, most: int) -> int:
        if start == goal:
            return most
        if self._work_left < 0:
            raise TooMuchWork
        self._engine.monitor("Rerouting flow")
        self._searches += 1
        sent, work = self._engine.call(
            augment, self._graph, self.search, 2 * self._searches, start, goal, most
        )
        self._work_left -= work + _SEARCH_WORK
        return sent


def augment(
    graph: ResidualNetwork, search: Search, mark: int, start: int, goal: int, most: Any
) -> tuple[Any, int]:
    """Send up to `most` along one path. Return the amount, or -1 without a path, and the work."""
    bridge, work = _find_bridge(graph, search, mark, start, goal)
    if bridge < 0:
        return -1, work
    # The queue is free now, and takes the path's moves.
    path, length = search.queue, 1
    path[0], node = bridge, graph.target[graph.reverse[bridge]]
    while node != start:
        path[length], length = search.via[node], length + 1
        node = graph.target[graph.reverse[search.via[node]]]
    node = graph.target[bridge]
    while node != goal:
        path[length], length = search.via[node], length + 1
        node = graph.target[search.via[node]]
    for index in range(length):
        most = min(most, graph.residual[path[index]])
    for index in range(length if most else 0):
        move = path[index]
        graph.residual[move] -= most
        graph.residual[graph.reverse[move]] += most
        search.has_sent[graph.target[graph.reverse[move]]] = True
    return most, work


@jitable
def _find_bridge(
    graph: ResidualNetwork, search: Search, mark: int, start: int, goal: int
) -> tuple[int, int]:
    """Return a move from the start's side to the goal's, or -1, and the work done.

    The sides get equal work, so a small side that is cut off is soon found.
    """
    queue, last = search.queue, len(search.queue) - 1
    queue[0], queue[last], search.mark[start], search.mark[goal] = start, goal, mark, mark + 1
    done_ahead, found_ahead, work_ahead = 0, 1, 0
    done_behind, found_behind, work_behind = last, last - 1, 0
    while done_ahead < found_ahead and done_behind > found_behind:
        if work_ahead <= work_behind:
            node, done_ahead = queue[done_ahead], done_ahead + 1
            for move in range(graph.first[node], graph.first[node + 1]):
                other, work_ahead = graph.target[move], work_ahead + 1
                if search.mark[other] != mark and graph.residual[move] > 0:
                    if search.mark[other] == mark + 1:
                        return move + 0, work_ahead + work_behind
                    search.mark[other], search.via[other] = mark, move
                    queue[found_ahead], found_ahead = other, found_ahead + 1
        else:
            node, done_behind = queue[done_behind], done_behind - 1
            for move in range(graph.first[node], graph.first[node + 1]):
                other, inward = graph.target[move], graph.reverse[move]
                work_behind += 1
                if search.mark[other] != mark + 1 and graph.residual[inward] > 0:
                    if search.mark[other] == mark:
                        return inward + 0, work_ahead + work_behind
                    search.mark[other], search.via[other] = mark + 1, inward
                    queue[found_behind], found_behind = other, found_behind - 1
    return -1, work_ahead + work_behind
