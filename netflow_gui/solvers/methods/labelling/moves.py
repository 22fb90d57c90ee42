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
    reach: Any
    """How much can reach each labelled node; 0 for the others, and for one beyond the last."""
    via: Any
    labelled: Any
    """The labelled nodes, in order. Their count is passed beside."""
    waiting: Heap
    """For methods with prices: the moves that a price change may open."""
    soonest: Any
    """The sum of price changes by which each node is sure to be labelled."""
    allowance: Any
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
        reach=engine.zeros(count + 1),
        via=engine.zeros(count),
        labelled=engine.zeros(count, np.uint32),
        waiting=empty_heap(len(arcs) + 1, engine),
        soonest=engine.zeros(count),
        allowance=engine.numbers(np.full(2, engine.limit, kind)),
        infinity=engine.infinity,
    )


def magnitude_of(reduction: ReducedNetwork) -> int:
    """A bound on the numbers of a reduced network, and on what can meet at a node."""
    arcs = reduction.arcs
    flows = (
        exact_sum(abs(arcs.flow)) + exact_sum(arcs.lower) + exact_sum(abs(reduction.nodes.supply))
    )
    return max(
        flows, 2 * exact_sum(arcs.upper), 2 * max_abs(arcs.cost), max_abs(reduction.nodes.price)
    )


@jitable
def overspends(work: LabellingState, account: int, amount: Any) -> bool:
    """Note a change of flows or prices, and say whether all such changes could exceed 64 bits."""
    if work.allowance[account] != INFINITY:
        work.allowance[account] -= amount
    return work.allowance[account] < 0


@jitable
def residual(work: LabellingState, move: int) -> Any:
    """How far the move can go before the arc is at its bound."""
    arc = move >> 1
    if move & 1:
        bound = work.lower[arc]
        return work.infinity if bound == -work.infinity else work.flow[arc] - bound
    bound = work.upper[arc]
    return work.infinity if bound == work.infinity else bound - work.flow[arc]


@jitable
def label(work: LabellingState, node: int, amount: Any, move: int, count: int) -> int:
    work.reach[node], work.via[node], work.labelled[count] = amount, move, node
    return count + 1


@jitable
def erase_labels(work: LabellingState, count: int) -> None:
    for index in range(count):
        work.reach[work.labelled[index]] = 0


@jitable
def push(work: LabellingState, move: int, amount: Any) -> None:
    work.flow[move >> 1] += -amount if move & 1 else amount


def moves_to(work: LabellingState, node: int) -> list[int]:
    """The moves along the labels to `node`, in order."""
    moves = []
    while work.via[node] != NO_MOVE:
        moves.append(int(work.via[node]))
        node = work.target[work.via[node] ^ 1]
    return moves[::-1]


def nodes_along(work: LabellingState, moves: Sequence[int]) -> list[int]:
    return [work.target[moves[0] ^ 1], *(work.target[move] for move in moves)]


def label_of(work: LabellingState, node: int) -> Label:
    move = work.via[node]
    if move == NO_MOVE:
        return Label(node, work.reach[node])
    return Label(node, work.reach[node], work.target[move ^ 1], Move(move >> 1, not move & 1))


def labelled_mask(work: LabellingState) -> Any:
    return np.array([amount != 0 for amount in work.reach[:-1]], bool)
