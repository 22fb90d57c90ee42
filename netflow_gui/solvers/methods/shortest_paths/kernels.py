"""Bellman and Ford's method with a queue, over flat sequences, and finding its negative cycle."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine

NO_MOVE = NO_NODE = -1
WORKING = -2
_FRONT, _WAITING, _UNCHECKED = range(3)


class Labels(NamedTuple):
    """Each node's distance and last move, and the queue of the nodes that are still to scan."""

    distance: Any
    via: Any
    queue: Any
    is_queued: Any
    visits: Any
    counters: Any


def starting_labels(distance: Any, via: Any, starts: Sequence[int], engine: Engine) -> Labels:
    labels = Labels._make(
        [distance, via, *(engine.zeros(len(via)) for _ in "123"), engine.zeros(3)]
    )
    for place, node in enumerate(starts):
        labels.queue[place], labels.is_queued[node] = node, 1
    labels.counters[_WAITING] = len(starts)
    return labels


def correct_labels(
    first: Any, moves: Any, end: Any, length: Any, labels: Labels, effort: int
) -> int:
    """Scan nodes for about `effort`. Return WORKING, a node on a negative cycle, or NO_NODE.

    `moves[first[v]:first[v + 1]]` lead from node v. Move m leads to `end[m]` from `end[m ^ 1]`.
    """
    distance, counters, count = labels.distance, labels.counters, len(labels.distance)
    while counters[_WAITING]:
        if effort <= 0:
            return WORKING
        node = labels.queue[counters[_FRONT]]
        counters[_FRONT] = (counters[_FRONT] + 1) % count
        counters[_WAITING] -= 1
        labels.is_queued[node] = 0
        effort -= 1 + first[node + 1] - first[node]
        for place in range(first[node], first[node + 1]):
            move = moves[place] + 0
            other, offered = end[move] + 0, distance[node] + length[move]
            if offered >= distance[other]:
                continue
            distance[other], labels.via[other] = offered, move
            if not labels.is_queued[other]:
                labels.queue[(counters[_FRONT] + counters[_WAITING]) % count] = other
                labels.is_queued[other] = 1
                counters[_WAITING] += 1
            # Looking for a cycle after every n changes costs no more than the changes do.
            counters[_UNCHECKED] += 1
            if counters[_UNCHECKED] >= count:
                counters[_UNCHECKED] = 0
                found = node_on_cycle(labels.via, end, labels.visits)
                if found != NO_NODE:
                    return found
    return NO_NODE


@jitable
def node_on_cycle(via: Any, end: Any, visits: Any) -> int:
    """A node to which the labels' moves lead back, or NO_NODE. Such a cycle is always negative."""
    for node in range(len(via)):
        visits[node] = NO_NODE
    for origin in range(len(via)):
        node = origin
        while visits[node] == NO_NODE and via[node] >= 0:
            visits[node] = origin
            node = end[via[node] ^ 1] + 0
        if visits[node] == origin:
            return node
    return NO_NODE


def cycle_through(node: int, via: Any, end: Any) -> list[int]:
    """The moves of the labels' cycle through a node, starting from its lowest-numbered node."""
    moves = [int(via[node])]
    while end[moves[-1] ^ 1] != node:
        moves.append(int(via[end[moves[-1] ^ 1]]))
    moves.reverse()
    begin = min(range(len(moves)), key=lambda place: end[moves[place] ^ 1])
    return moves[begin:] + moves[:begin]
