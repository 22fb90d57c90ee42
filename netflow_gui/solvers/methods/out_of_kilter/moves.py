"""The moves of the out-of-kilter method.

Labels outlive a price change, as section 4 allows. The arcs of the sets (3.3) and (3.4) wait in a
heap, each under the value of `raised` at which its reduced cost is 0, so δ needs no search.
`raised` is the sum of the δ of the current labelling: every unlabelled
node is owed that much, and gets it when it is labelled or when the labelling ends.
"""

from typing import Any

from netflow_gui.solvers.backends import heap
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.methods.labelling.moves import (
    NO_MOVE,
    LabellingState,
    erase_labels,
    label,
    push,
    residual,
)


@jitable
def price_of(work: LabellingState, node: int, raised: Any) -> Any:
    return work.price[node] if work.reach[node] else work.price[node] + raised


@jitable
def reduced_cost(work: LabellingState, arc: int, raised: Any) -> Any:
    tail, head = work.target[2 * arc + 1], work.target[2 * arc]
    return work.cost[arc] + price_of(work, tail, raised) - price_of(work, head, raised)


@jitable
def needed_move(work: LabellingState, arc: int, reduced: Any) -> int:
    """The move that brings the arc nearer to kilter, or NO_MOVE if it is in kilter."""
    flow = work.flow[arc]
    if flow < (work.upper[arc] if reduced < 0 else work.lower[arc]):
        return 2 * arc
    if flow > (work.lower[arc] if reduced > 0 else work.upper[arc]):
        return 2 * arc + 1
    return NO_MOVE


@jitable
def is_pending(work: LabellingState, arc: int, raised: Any, bounds_only: bool) -> bool:
    """Whether the arc still needs work. Once costs are known to be unbounded, only bounds count."""
    return needed_move(work, arc, 0 if bounds_only else reduced_cost(work, arc, raised)) != NO_MOVE


@jitable
def room(work: LabellingState, move: int, reduced: Any) -> Any:
    """How far rules (3.1) and (3.2) let the move go. It is allowed if this is positive."""
    arc = move >> 1
    if move & 1:
        if reduced < 0:
            return 0 if work.upper[arc] == work.infinity else work.flow[arc] - work.upper[arc]
    elif reduced > 0:
        return work.lower[arc] - work.flow[arc]
    return residual(work, move)


@jitable
def extend(work: LabellingState, move: int, amount: Any, raised: Any, count: int) -> int:
    node = work.target[move]
    work.price[node] += raised
    return label(work, node, min(work.reach[work.target[move ^ 1]], amount), move, count)


@jitable
def scan(work: LabellingState, node: int, terminal: int, raised: Any, count: int) -> int:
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
                _wait(work, move, raised - reduced)
        elif reduced > 0 and work.flow[arc] <= work.upper[arc]:
            _wait(work, move, raised + reduced)
    return count


@jitable
def _wait(work: LabellingState, move: int, due: Any) -> None:
    """A move is of no more interest if another will label its node first."""
    node = work.target[move]
    if not work.soonest[node] or due < work.soonest[node]:
        heap.add(work.waiting, due, move + 0)
        if residual(work, move) > 0:
            work.soonest[node] = due


@jitable
def price_change(work: LabellingState, raised: Any) -> Any:
    """δ of (3.7). The move that sets it is left first in the heap."""
    while work.waiting.size[0] and work.reach[work.target[work.waiting.items[0]]]:
        heap.remove_least(work.waiting)
    return work.waiting.keys[0] - raised if work.waiting.size[0] else work.infinity


@jitable
def label_opened(work: LabellingState, terminal: int, raised: Any, count: int) -> int:
    """Label across the arcs whose reduced cost the last price change brought to 0."""
    while work.waiting.size[0] and work.waiting.keys[0] == raised and not work.reach[terminal]:
        move = heap.remove_least(work.waiting)
        if not work.reach[work.target[move]] and residual(work, move) > 0:
            count = extend(work, move, residual(work, move), raised, count)
    return count


@jitable
def breakthrough_amount(work: LabellingState, move: int, raised: Any) -> Any:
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


@jitable
def send_round(work: LabellingState, move: int, amount: Any) -> None:
    while move != NO_MOVE:
        push(work, move, amount)
        move = work.via[work.target[move ^ 1]]


@jitable
def end_labelling(work: LabellingState, raised: Any, count: int) -> None:
    for index in range(work.waiting.size[0]):
        work.soonest[work.target[work.waiting.items[index]]] = 0
    work.waiting.size[0] = 0
    for index in range(count):
        work.soonest[work.labelled[index]] = 0
    if raised:
        for node in range(len(work.price)):
            if not work.reach[node]:
                work.price[node] += raised
    erase_labels(work, count)
