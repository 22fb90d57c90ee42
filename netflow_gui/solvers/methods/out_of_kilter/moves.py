"""The operations of the out-of-kilter method.

Labels are kept through a price change, as section 4 allows. `price_rise` is the sum of the δ of the
current labelling. It is added to an unlabelled node's price only when the node is labelled or the
labelling ends. The arcs of the sets (3.3) and (3.4) wait in a heap, keyed by the `price_rise` at
which their reduced cost is 0, so δ needs no search.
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
def price_of(state: LabellingState, node: int, price_rise: Any) -> Any:
    return state.price[node] if state.label_amount[node] else state.price[node] + price_rise


@jitable
def reduced_cost(state: LabellingState, arc: int, price_rise: Any) -> Any:
    tail, head = state.target[2 * arc + 1], state.target[2 * arc]
    return state.cost[arc] + price_of(state, tail, price_rise) - price_of(state, head, price_rise)


@jitable
def needed_move(state: LabellingState, arc: int, reduced: Any) -> int:
    """The move that brings the arc nearer to kilter, or NO_MOVE if it is in kilter."""
    flow = state.flow[arc]
    if flow < (state.upper[arc] if reduced < 0 else state.lower[arc]):
        return 2 * arc
    if flow > (state.lower[arc] if reduced > 0 else state.upper[arc]):
        return 2 * arc + 1
    return NO_MOVE


@jitable
def is_pending(state: LabellingState, arc: int, price_rise: Any, bounds_only: bool) -> bool:
    """Whether the arc still needs work. Once costs are known to be unbounded, only bounds count."""
    return (
        needed_move(state, arc, 0 if bounds_only else reduced_cost(state, arc, price_rise))
        != NO_MOVE
    )


@jitable
def room(state: LabellingState, move: int, reduced: Any) -> Any:
    """How far rules (3.1) and (3.2) let the move go. It is allowed if this is positive."""
    arc = move >> 1
    if move & 1:
        if reduced < 0:
            return 0 if state.upper[arc] == state.infinity else state.flow[arc] - state.upper[arc]
    elif reduced > 0:
        return state.lower[arc] - state.flow[arc]
    return residual(state, move)


@jitable
def extend(state: LabellingState, move: int, amount: Any, price_rise: Any, count: int) -> int:
    node = state.target[move]
    state.price[node] += price_rise
    return label(state, node, min(state.label_amount[state.target[move ^ 1]], amount), move, count)


@jitable
def scan(state: LabellingState, node: int, terminal: int, price_rise: Any, count: int) -> int:
    """Label what can be labelled from a node, and return the new count of labels."""
    for index in range(state.first[node], state.first[node + 1]):
        move = state.moves[index]
        other = state.target[move]
        if state.label_amount[other]:
            continue
        arc, rise = move >> 1, state.price[other] + price_rise - state.price[node]
        reduced = state.cost[arc] + rise if move & 1 else state.cost[arc] - rise
        amount = room(state, move, reduced)
        if amount > 0:
            count = extend(state, move, amount, price_rise, count)
            if other == terminal:
                break
        elif move & 1:
            if reduced < 0 and state.flow[arc] >= state.lower[arc]:
                _enqueue(state, move, price_rise - reduced)
        elif reduced > 0 and state.flow[arc] <= state.upper[arc]:
            _enqueue(state, move, price_rise + reduced)
    return count


@jitable
def _enqueue(state: LabellingState, move: int, due: Any) -> None:
    """Put a move in the heap, unless another move will label its node sooner."""
    node = state.target[move]
    if not state.earliest_rise[node] or due < state.earliest_rise[node]:
        heap.add(state.waiting, due, move + 0)
        if residual(state, move) > 0:
            state.earliest_rise[node] = due


@jitable
def price_change(state: LabellingState, price_rise: Any) -> Any:
    """δ of (3.7). The move that sets it is left first in the heap."""
    while state.waiting.size[0] and state.label_amount[state.target[state.waiting.items[0]]]:
        heap.remove_least(state.waiting)
    return state.waiting.keys[0] - price_rise if state.waiting.size[0] else state.infinity


@jitable
def label_opened(state: LabellingState, terminal: int, price_rise: Any, count: int) -> int:
    """Label across the arcs whose reduced cost the last price change brought to 0."""
    while (
        state.waiting.size[0]
        and state.waiting.keys[0] == price_rise
        and not state.label_amount[terminal]
    ):
        move = heap.remove_least(state.waiting)
        if not state.label_amount[state.target[move]] and residual(state, move) > 0:
            count = extend(state, move, residual(state, move), price_rise, count)
    return count


@jitable
def breakthrough_amount(state: LabellingState, move: int, price_rise: Any) -> Any:
    """ε of section 3. It is infinite only on a negative cycle without a limit.

    The paper has no infinite bounds. Where nothing limits an arc that is below its lower bound,
    it is raised to that bound.
    """
    arc = move >> 1
    allowed = room(state, move, reduced_cost(state, arc, price_rise))
    amount = min(state.label_amount[state.target[move ^ 1]], allowed)
    if amount == state.infinity and state.flow[arc] < state.lower[arc]:
        return state.lower[arc] - state.flow[arc]
    return amount


@jitable
def augment_cycle(state: LabellingState, move: int, amount: Any) -> None:
    while move != NO_MOVE:
        push(state, move, amount)
        move = state.predecessor[state.target[move ^ 1]]


@jitable
def end_labelling(state: LabellingState, price_rise: Any, count: int) -> None:
    for index in range(state.waiting.size[0]):
        state.earliest_rise[state.target[state.waiting.items[index]]] = 0
    state.waiting.size[0] = 0
    for index in range(count):
        state.earliest_rise[state.labelled[index]] = 0
    if price_rise:
        for node in range(len(state.price)):
            if not state.label_amount[node]:
                state.price[node] += price_rise
    erase_labels(state, count)
