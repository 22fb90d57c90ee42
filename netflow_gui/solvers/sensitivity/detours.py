"""The cheapest ways round an arc in the residual network, by Dijkstra's method."""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.model.graph import group_starts
from netflow_gui.model.integers import Array
from netflow_gui.solvers import heap
from netflow_gui.solvers.engine import Engine

NOWHERE = -1


class Moves(NamedTuple):
    """No length is negative. A move's owner is the user's arc that it belongs to."""

    start: Array
    end: Array
    length: Array
    owner: Array


class _Search(NamedTuple):
    first: Any
    end: Any
    length: Any
    owner: Any
    distance: Any
    reached_in: Any
    """The search in which `distance` was last set, so that nothing needs clearing."""


class _Queries(NamedTuple):
    start: Any
    end: Any
    banned: Any
    search: Any
    """Neighbours with one start and one ban share a search, and go on where the last stopped."""
    answer: Any


def detours(
    moves: Moves, count: int, start: Array, end: Array, banned: Array, engine: Engine
) -> Array:
    """For each start and end, the least length without the moves of one owner, or NOWHERE."""
    by_start, order = np.argsort(moves.start), np.lexsort((banned, start))
    search = _Search(
        engine.indices(group_starts(moves.start, count)),
        engine.indices(moves.end[by_start]),
        engine.numbers(moves.length[by_start]),
        engine.numbers(moves.owner[by_start]),
        engine.zeros(count),
        engine.zeros(count),
    )
    is_new = (np.diff(start[order], prepend=-1) != 0) | (np.diff(banned[order], prepend=0) != 0)
    columns = start[order], end[order], banned[order], np.cumsum(is_new), np.zeros_like(order)
    queries, done = _Queries(*map(engine.numbers, columns)), 0
    queue = heap.empty_heap(len(moves.start) + 1, engine)
    while done < len(order):
        engine.monitor(f"Sensitivity: {100 * done // len(order)}%")
        done = engine.call(_answer, search, queries, queue, done, engine.effort)
    return engine.array(queries.answer)[np.argsort(order)]


def _answer(search: _Search, queries: _Queries, queue: heap.Heap, done: int, effort: int) -> int:
    distance, reached_in = search.distance, search.reached_in
    while done < len(queries.start) and effort > 0:
        now, goal = queries.search[done], queries.end[done]
        if reached_in[queries.start[done]] != now:
            queue.size[0], distance[queries.start[done]] = 0, 0
            reached_in[queries.start[done]] = now
            heap.add(queue, distance[queries.start[done]], queries.start[done])
        while queue.size[0] and (reached_in[goal] != now or queue.keys[0] < distance[goal]):
            length = queue.keys[0]
            node = heap.remove_least(queue)
            effort -= 20
            for move in range(search.first[node], search.first[node + 1]):
                if length > distance[node]:
                    break
                other, longer = search.end[move] + 0, length + search.length[move]
                is_better = reached_in[other] != now or longer < distance[other]
                if is_better and search.owner[move] != queries.banned[done]:
                    distance[other], reached_in[other] = longer, now
                    heap.add(queue, longer, other)
                effort -= 1
        queries.answer[done] = distance[goal] if reached_in[goal] == now else NOWHERE
        done += 1
    return done
