"""The moves of the out-of-kilter method.

Labels outlive a price change, as section 4 allows. The arcs of the sets (3.3) and (3.4) wait in a
heap, so δ needs no search. `raised` is the sum of the δ of the current labelling: every unlabelled
node is owed that much, and gets it when it is labelled or when the labelling ends.
"""

import heapq
from typing import Any, TypeAlias

from netflow_gui.solvers.labelling import (
    NO_MOVE,
    Work,
    erase_labels,
    label,
    push,
    residual,
)

Waiting: TypeAlias = list[tuple[Any, int]]
"""A heap of moves, each under the value of `raised` at which its reduced cost is 0."""


def price_of(work: Work, node: int, raised: Any) -> Any:
    return work.price[node] if work.reach[node] else work.price[node] + raised


def reduced_cost(work: Work, arc: int, raised: Any) -> Any:
    tail, head = work.target[2 * arc + 1], work.target[2 * arc]
    return work.cost[arc] + price_of(work, tail, raised) - price_of(work, head, raised)


def needed_move(work: Work, arc: int, reduced: Any) -> int:
    """The move that brings the arc nearer to kilter, or NO_MOVE if it is in kilter."""
    flow = work.flow[arc]
    if flow < (work.upper[arc] if reduced < 0 else work.lower[arc]):
        return 2 * arc
    if flow > (work.lower[arc] if reduced > 0 else work.upper[arc]):
        return 2 * arc + 1
    return NO_MOVE


def is_pending(work: Work, arc: int, raised: Any, bounds_only: bool) -> bool:
    """Whether the arc still needs work. Once costs are known to be unbounded, only bounds count."""
    return needed_move(work, arc, 0 if bounds_only else reduced_cost(work, arc, raised)) != NO_MOVE


def room(work: Work, move: int, reduced: Any) -> Any:
    """How far rules (3.1) and (3.2) let the move go. It is allowed if this is positive."""
    arc = move >> 1
    if move & 1:
        if reduced < 0:
            return 0 if work.upper[arc] == work.infinity else work.flow[arc] - work.upper[arc]
    elif reduced > 0:
        return work.lower[arc] - work.flow[arc]
    return residual(work, move)


def extend(work: Work, move: int, amount: Any, raised: Any, count: int) -> int:
    node = work.target[move]
    work.price[node] += raised
    return label(work, node, min(work.reach[work.target[move ^ 1]], amount), move, count)


def scan(work: Work, waiting: Waiting, node: int, terminal: int, raised: Any, count: int) -> int:
    """Label what can be labelled from a node, and return the new count of labels."""
    for index in range(work.first[node], work.first[node + 1]):
        move = work.moves[index]
        other = work.target[move]
        if work.reach[other]:
            continue
        arc, rise = move >> 1, work.price[other] + raised - work.price[node]
        reduced = work.cost[arc] + rise if move & 1 else work.cost[arc] - rise
        amount = room(work, move, reduced)
        if amount > 0:
            count = extend(work, move, amount, raised, count)
            if other == terminal:
                break
        elif move & 1:
            if reduced < 0 and work.flow[arc] >= work.lower[arc]:
                heapq.heappush(waiting, (raised - reduced, move))
        elif reduced > 0 and work.flow[arc] <= work.upper[arc]:
            heapq.heappush(waiting, (raised + reduced, move))
    return count


def price_change(work: Work, waiting: Waiting, raised: Any) -> Any:
    """δ of (3.7)."""
    while len(waiting) and work.reach[work.target[waiting[0][1]]]:
        heapq.heappop(waiting)
    return waiting[0][0] - raised if len(waiting) else work.infinity


def label_opened(work: Work, waiting: Waiting, terminal: int, raised: Any, count: int) -> int:
    """Label across the arcs whose reduced cost the last price change brought to 0."""
    while len(waiting) and waiting[0][0] == raised and not work.reach[terminal]:
        move = heapq.heappop(waiting)[1]
        if not work.reach[work.target[move]] and residual(work, move) > 0:
            count = extend(work, move, residual(work, move), raised, count)
    return count


def breakthrough_amount(work: Work, move: int, raised: Any) -> Any:
    """ε of section 3. It is infinite only on a negative cycle without a limit.

    The paper has no infinite bounds. Where nothing limits an arc that is below its lower bound,
    it is raised to that bound.
    """
    arc = move >> 1
    allowed = room(work, move, reduced_cost(work, arc, raised))
    amount = min(work.reach[work.target[move ^ 1]], allowed)
    if amount == work.infinity and work.flow[arc] < work.lower[arc]:
        return work.lower[arc] - work.flow[arc]
    return amount


def send_round(work: Work, move: int, amount: Any) -> None:
    while move != NO_MOVE:
        push(work, move, amount)
        move = work.via[work.target[move ^ 1]]


def end_labelling(work: Work, raised: Any, count: int) -> None:
    if raised:
        for node in range(len(work.price)):
            if not work.reach[node]:
                work.price[node] += raised
    erase_labels(work, count)
