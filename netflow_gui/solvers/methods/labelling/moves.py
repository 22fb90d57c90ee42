"""The labelling moves that Ford and Fulkerson's methods share, over flat sequences.

A move is `2 * arc` with the arc's direction and `2 * arc + 1` against it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import exact_sum, max_abs
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.backends.heap import Heap, empty_heap
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.step import Label

NO_MOVE = -1
FLOWS, PRICES = range(2)


class LabellingState(NamedTuple):
    """A network with its flows and labels. `infinity` stands for a missing bound."""

    first: Any
    moves: Any
    """`moves[first[v]:first[v + 1]]` lead from node v: by target, those against an arc first."""
    target: Any
    """The node that each move leads to; `target[move ^ 1]` is where it starts."""
    lower: Any
    upper: Any
    cost: Any
    flow: Any
    price: Any
    label_amount: Any
    """How much flow can reach each node, or 0 if it is unlabelled. A spare last entry stays 0."""
    predecessor: Any
    """The move by which each node was labelled."""
    labelled: Any
    """The labelled nodes, in order. Functions pass their number along as `count`."""
    waiting: Heap
    """For methods with prices: the moves that a price change may open."""
    earliest_rise: Any
    """The total price rise at which each node is sure to be labelled, or 0 if none is known."""
    overflow_budget: Any
    """How much more the FLOWS and the PRICES may change before 64 bits could overflow."""
    infinity: Any


def labelling_state(reduction: ReducedNetwork, engine: Engine) -> LabellingState:
    arcs, count = reduction.arcs, len(reduction.nodes)
    start = np.column_stack([arcs.tail, arcs.head]).ravel()
    target = np.column_stack([arcs.head, arcs.tail]).ravel()
    engine.monitor("Preparing")
    moves = np.argsort(2 * (start * count + target) - np.arange(len(start)) % 2, kind="stable")
    engine.monitor("Preparing")
    kind = np.int64 if engine.is_compiled else object
    upper = np.where(arcs.unlimited, engine.infinity, arcs.upper.astype(kind))
    return LabellingState(
        engine.indices(group_starts(start, count)),
        engine.indices(moves),
        engine.indices(target),
        engine.numbers(np.where(arcs.two_way, -upper, arcs.lower.astype(kind))),
        engine.numbers(upper),
        engine.numbers(arcs.cost),
        engine.numbers(arcs.flow),
        engine.numbers(reduction.nodes.price),
        label_amount=engine.zeros(count + 1),
        predecessor=engine.zeros(count),
        labelled=engine.zeros(count, np.uint32),
        waiting=empty_heap(len(arcs) + 1, engine),
        earliest_rise=engine.zeros(count),
        overflow_budget=engine.numbers(np.full(2, engine.limit, kind)),
        infinity=engine.infinity,
    )


def magnitude_of(reduction: ReducedNetwork) -> int:
    """Return a bound on a reduced network's numbers, and on the total flow at any node."""
    arcs = reduction.arcs
    flows = (
        exact_sum(abs(arcs.flow)) + exact_sum(arcs.lower) + exact_sum(abs(reduction.nodes.supply))
    )
    return max(
        flows, 2 * exact_sum(arcs.upper), 2 * max_abs(arcs.cost), max_abs(reduction.nodes.price)
    )


@jitable
def risks_overflow(state: LabellingState, kind: int, amount: Any) -> bool:
    """Note a change of flows or prices, and say whether all such changes could exceed 64 bits."""
    if state.overflow_budget[kind] != INFINITY:
        state.overflow_budget[kind] -= amount
    return state.overflow_budget[kind] < 0


@jitable
def residual(state: LabellingState, move: int) -> Any:
    """How far the move can go before the arc is at its bound."""
    arc = move >> 1
    if move & 1:
        bound = state.lower[arc]
        return state.infinity if bound == -state.infinity else state.flow[arc] - bound
    bound = state.upper[arc]
    return state.infinity if bound == state.infinity else bound - state.flow[arc]


@jitable
def label(state: LabellingState, node: int, amount: Any, move: int, count: int) -> int:
    state.label_amount[node], state.predecessor[node], state.labelled[count] = amount, move, node
    return count + 1


@jitable
def erase_labels(state: LabellingState, count: int) -> None:
    for index in range(count):
        state.label_amount[state.labelled[index]] = 0


@jitable
def push(state: LabellingState, move: int, amount: Any) -> None:
    state.flow[move >> 1] += -amount if move & 1 else amount


def moves_to(state: LabellingState, node: int) -> list[int]:
    """The moves along the labels to `node`, in order."""
    moves = []
    while state.predecessor[node] != NO_MOVE:
        moves.append(int(state.predecessor[node]))
        node = state.target[state.predecessor[node] ^ 1]
    return moves[::-1]


def nodes_along(state: LabellingState, moves: Sequence[int]) -> list[int]:
    return [state.target[moves[0] ^ 1], *(state.target[move] for move in moves)]


def label_of(state: LabellingState, node: int) -> Label:
    move = state.predecessor[node]
    if move == NO_MOVE:
        return Label(node, state.label_amount[node])
    return Label(
        node, state.label_amount[node], state.target[move ^ 1], Move(move >> 1, not move & 1)
    )


def labelled_mask(state: LabellingState) -> Any:
    return np.array([amount != 0 for amount in state.label_amount[:-1]], bool)
