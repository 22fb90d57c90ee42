"""The cheapest ways round an arc in the residual network, by Dijkstra's method from both ends."""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import Array, widened
from netflow_gui.solvers.backends import heap
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine

NOWHERE = -1
NO_BAN = -2
"""No move has this owner."""
_MIN_TO_CENTRE = 100


class Moves(NamedTuple):
    """No length is negative. A move's owner is the user's arc that it belongs to."""

    start: Array
    end: Array
    length: Array
    owner: Array

    @property
    def reversed(self) -> "Moves":
        return self._replace(start=self.end, end=self.start)


class _Search(NamedTuple):
    """The state of Dijkstra's method in one direction."""

    first: Any
    end: Any
    length: Any
    owner: Any
    from_hub: Any
    """The distance of each node from the hub in this direction, or NOWHERE."""
    distance: Any
    reached_in: Any
    """The search in which `distance` was last set, so that nothing needs clearing."""
    queue: heap.Heap


class _Queries(NamedTuple):
    """The ways that are asked for, with room for their lengths."""

    start: Any
    end: Any
    banned: Any
    search: Any
    """Neighbours with one start and no ban share the search ahead, each going on with it."""
    answer: Any


def detours(
    moves: Moves, count: int, start: Array, end: Array, banned: Array, engine: Engine
) -> Array:
    """For each start and end, the least length without the moves of one owner, or NOWHERE."""
    unknown = np.full(count, NOWHERE)
    if len(start) < _MIN_TO_CENTRE or not len(moves.start):
        return _run_queries(moves, (unknown, unknown), start, end, banned, engine)
    hub = np.full(count, np.bincount(moves.start, moves.length == 0).argmax())
    there, back = (
        _run_queries(
            each, (unknown, unknown), hub, np.arange(count), np.full(count, NO_BAN), engine
        )
        for each in (moves, moves.reversed)
    )
    shift = _centring_shift(there, back)
    moves = moves._replace(
        length=2 * widened(moves.length, 4) + shift[moves.start] - shift[moves.end]
    )
    from_hub, to_hub = (
        np.where(each == NOWHERE, NOWHERE, 2 * widened(each, 4) + change)
        for each, change in ((there, -shift), (back, shift))
    )
    found = _run_queries(moves, (from_hub, to_hub), start, end, banned, engine)
    return np.where(found == NOWHERE, NOWHERE, (widened(found, 2) - shift[start] + shift[end]) // 2)


def _centring_shift(there: Array, back: Array) -> Array:
    """Twice a change of prices that leaves few moves of length 0, which every search would flood.

    The distances from a hub and to it give the two extremes of the prices. This is their mean.
    """
    there, back = (np.where(each == NOWHERE, each.max(), each) for each in (there, back))
    return widened(there - back, 4)


def _run_queries(
    moves: Moves, hub: tuple[Array, Array], start: Array, end: Array, banned: Array, engine: Engine
) -> Array:
    """`hub` has the distances from one node and to it, as far as they are known."""
    ahead = _empty_search(moves, hub[0], engine)
    behind = _empty_search(moves.reversed, hub[1], engine)
    order = np.lexsort((banned, start))
    is_new = (np.diff(start[order], prepend=-1) != 0) | (np.diff(banned[order], prepend=0) != 0)
    is_new |= banned[order] != NO_BAN
    columns = start[order], end[order], banned[order], np.cumsum(is_new), np.zeros_like(order)
    queries, done = _Queries(*map(engine.numbers, columns)), 0
    while done < len(order):
        engine.monitor(f"Sensitivity: {100 * done // len(order)}%")
        done = engine.call(_answer_queries, ahead, behind, queries, done, engine.effort)
    return engine.array(queries.answer)[np.argsort(order)]


def _empty_search(moves: Moves, from_hub: Array, engine: Engine) -> _Search:
    by_start, count = np.argsort(moves.start), len(from_hub)
    return _Search(
        engine.indices(group_starts(moves.start, count)),
        engine.indices(moves.end[by_start]),
        engine.numbers(moves.length[by_start]),
        engine.numbers(moves.owner[by_start]),
        engine.numbers(from_hub),
        engine.zeros(count),
        engine.zeros(count),
        heap.empty_heap(len(moves.start) + 1, engine),
    )


def _answer_queries(
    ahead: _Search, behind: _Search, queries: _Queries, done: int, effort: int
) -> int:
    """The two searches get equal work, so a dead end on either side is soon found.

    Most shortest ways pass the hub, or tie with one that does. Without a ban their lengths are
    known, so the searches leave out each node that is as near by way of the hub.
    """
    while done < len(queries.start) and effort > 0:
        shared, own, goal = queries.search[done], done + 1, queries.end[done]
        if ahead.reached_in[queries.start[done]] != shared:
            _begin(ahead, queries.start[done], shared)
        _begin(behind, goal, own)
        best = ahead.distance[goal] if ahead.reached_in[goal] == shared else NOWHERE
        lead, banned = 0, queries.banned[done]
        to_hub = behind.from_hub[queries.start[done]] if banned == NO_BAN else NOWHERE
        from_hub = ahead.from_hub[goal] if banned == NO_BAN else NOWHERE
        if min(to_hub, from_hub) >= 0 and not 0 <= best <= to_hub + from_hub:
            best = to_hub + from_hub
        while ahead.queue.size[0] and behind.queue.size[0]:
            if 0 <= best <= ahead.queue.keys[0] + behind.queue.keys[0]:
                break
            if lead <= 0:
                best, work = _scan(
                    ahead, shared, behind, own, banned, to_hub, best, banned == NO_BAN
                )
                lead += work
            else:
                best, work = _scan(behind, own, ahead, shared, banned, from_hub, best, False)
                lead -= work
            effort -= work
        queries.answer[done], done, effort = best, done + 1, effort - 1
    return done


@jitable
def _begin(search: _Search, node: int, now: int) -> None:
    search.queue.size[0], search.distance[node], search.reached_in[node] = 0, 0, now
    heap.add(search.queue, search.distance[node], node)


@jitable
def _scan(
    search: _Search,
    now: int,
    opposite: _Search,
    its_now: int,
    banned: int,
    to_hub: Any,
    best: Any,
    is_shared: bool,
) -> tuple[Any, int]:
    """Go on from the nearest node. Return the shortest way that is known, and the work done."""
    distance, length = search.distance, search.queue.keys[0]
    node, work = heap.remove_least(search.queue), 20
    for move in range(search.first[node], search.first[node + 1]):
        if length > distance[node]:
            break
        other, longer, work = search.end[move] + 0, length + search.length[move], work + 1
        if not is_shared and 0 <= best <= longer:
            continue
        is_better = search.reached_in[other] != now or longer < distance[other]
        is_dominated = (to_hub >= 0) & (0 <= search.from_hub[other] <= longer - to_hub)
        if is_better and not is_dominated and search.owner[move] != banned:
            distance[other], search.reached_in[other] = longer, now
            heap.add(search.queue, longer, other)
            if opposite.reached_in[other] == its_now:
                whole = longer + opposite.distance[other]
                best = whole if best == NOWHERE else min(best, whole)
    return best, work
