"""The operations of the labelling method.

The paper starts from a feasible flow, but lower bounds and typed flows can make the start
infeasible. The same labelling then first removes the nodes' excesses, and next their deficits.
"""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array, net_outflow
from netflow_gui.model.tables import Role
from netflow_gui.solvers.backends.compiler import allocates, jitable
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.labelling.moves import (
    NO_MOVE,
    LabellingState,
    label,
    push,
    residual,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork

REMOVE_EXCESS, REMOVE_DEFICIT, MAXIMISE = range(3)
NO_NODE = -1
SOURCE, SINK = int(Role.SOURCE), int(Role.SINK)


class Balance(NamedTuple):
    """Each node's role and excess."""

    role: Any
    excess: Any
    """Inflow less outflow."""


def within_bounds(reduction: ReducedNetwork) -> Array:
    """The starting flows, each brought within its bounds."""
    arcs = reduction.arcs
    least = np.where(arcs.two_way, np.where(arcs.unlimited, arcs.flow, -arcs.upper), arcs.lower)
    flows = np.maximum(arcs.flow, least)
    return np.where(arcs.unlimited, flows, np.minimum(flows, arcs.upper))


def balance_of(reduction: ReducedNetwork, flows: Array, engine: Engine) -> Balance:
    excess = -net_outflow(reduction.arcs.tail, reduction.arcs.head, flows, len(reduction.nodes))
    return Balance(engine.numbers(reduction.nodes.role), engine.numbers(excess))


@jitable
def available(state: LabellingState, balance: Balance, phase: int, node: int) -> Any:
    """How much a chain may take from the node in this phase."""
    role, excess = balance.role[node], balance.excess[node]
    if phase == REMOVE_EXCESS:
        return max(excess, 0) if role != SINK else 0
    if role == SOURCE:
        return state.infinity
    return max(excess, 0) if phase == REMOVE_DEFICIT else 0


@jitable
def wanted(state: LabellingState, balance: Balance, phase: int, node: int) -> Any:
    """How much a chain may bring to the node in this phase."""
    role, excess = balance.role[node], balance.excess[node]
    if phase == REMOVE_DEFICIT:
        return max(-excess, 0) if role != SOURCE else 0
    if role == SINK:
        return state.infinity
    return max(-excess, 0) if phase == REMOVE_EXCESS else 0


def phase_of(state: LabellingState, balance: Balance) -> int:
    phase = MAXIMISE
    for node in range(len(balance.role)):
        if available(state, balance, REMOVE_EXCESS, node):
            return REMOVE_EXCESS
        if wanted(state, balance, REMOVE_DEFICIT, node):
            phase = REMOVE_DEFICIT
    return phase


@allocates
def starts_of(state: LabellingState, balance: Balance, phase: int) -> list[int]:
    return [node for node in range(len(balance.role)) if available(state, balance, phase, node)]


@jitable
def label_starts(state: LabellingState, balance: Balance, phase: int, starts: Any) -> int:
    count = 0
    for node in starts:
        amount = available(state, balance, phase, node)
        if amount > 0:
            count = label(state, node, amount, NO_MOVE, count)
    return count


@jitable
def capacity_left(state: LabellingState, node: int, index: int) -> tuple[Any, int]:
    """The paper's a_ij: what all arcs between two nodes allow, from the move at `index` on.

    With it comes a move to label by, which has no limit if the sum has none.
    """
    move, left = state.moves[index], 0
    while index < state.first[node + 1] and state.target[state.moves[index]] == state.target[move]:
        room = residual(state, state.moves[index])
        if room == state.infinity:
            return room, state.moves[index]
        left, index = left + room, index + 1
    return left, move


@jitable
def scan(
    state: LabellingState, balance: Balance, phase: int, node: int, count: int
) -> tuple[int, int]:
    """Label from a node by rule (6). Return the count of labels, and the chain's end if found."""
    for index in range(state.first[node], state.first[node + 1]):
        move = state.moves[index]
        other = state.target[move]
        if not state.label_amount[other] and residual(state, move) > 0:
            room, move = capacity_left(state, node, index + 0)
            count = label(state, other, min(state.label_amount[node], room), move, count)
            if wanted(state, balance, phase, other):
                return count, other
    return count, NO_NODE


@jitable
def chain_amount(state: LabellingState, balance: Balance, phase: int, end: int) -> Any:
    return min(state.label_amount[end], wanted(state, balance, phase, end))


@jitable
def send(state: LabellingState, balance: Balance, end: int, amount: Any) -> None:
    """Send flow along the labels to `end`. Opposite flow is cancelled before any is added."""
    node = end
    while state.predecessor[node] != NO_MOVE:
        parent, left = state.target[state.predecessor[node] ^ 1], amount
        for index in range(state.first[parent], state.first[parent + 1]):
            if state.target[state.moves[index]] == node:
                share = min(left, residual(state, state.moves[index]))
                push(state, state.moves[index], share)
                left -= share
        node = parent
    balance.excess[node] -= amount
    balance.excess[end] += amount
