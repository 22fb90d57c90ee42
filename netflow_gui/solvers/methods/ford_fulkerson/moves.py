"""The moves of the labelling method.

The paper starts from a feasible flow. Lower bounds and typed flows can deny that, so the same
labelling first carries away what piles up at nodes, and then brings what nodes lack.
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

SHED_SURPLUS, COVER_SHORTAGE, MAXIMISE = range(3)
NO_NODE = -1
SOURCE, SINK = int(Role.SOURCE), int(Role.SINK)


class Balance(NamedTuple):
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
def offer(work: LabellingState, balance: Balance, phase: int, node: int) -> Any:
    """How much a chain may take from the node in this phase."""
    role, excess = balance.role[node], balance.excess[node]
    if phase == SHED_SURPLUS:
        return max(excess, 0) if role != SINK else 0
    if role == SOURCE:
        return work.infinity
    return max(excess, 0) if phase == COVER_SHORTAGE else 0


@jitable
def want(work: LabellingState, balance: Balance, phase: int, node: int) -> Any:
    """How much a chain may bring to the node in this phase."""
    role, excess = balance.role[node], balance.excess[node]
    if phase == COVER_SHORTAGE:
        return max(-excess, 0) if role != SOURCE else 0
    if role == SINK:
        return work.infinity
    return max(-excess, 0) if phase == SHED_SURPLUS else 0


def phase_of(work: LabellingState, balance: Balance) -> int:
    phase = MAXIMISE
    for node in range(len(balance.role)):
        if offer(work, balance, SHED_SURPLUS, node):
            return SHED_SURPLUS
        if want(work, balance, COVER_SHORTAGE, node):
            phase = COVER_SHORTAGE
    return phase


@allocates
def starts_of(work: LabellingState, balance: Balance, phase: int) -> list[int]:
    return [node for node in range(len(balance.role)) if offer(work, balance, phase, node)]


@jitable
def label_starts(work: LabellingState, balance: Balance, phase: int, starts: Any) -> int:
    count = 0
    for node in starts:
        amount = offer(work, balance, phase, node)
        if amount > 0:
            count = label(work, node, amount, NO_MOVE, count)
    return count


@jitable
def capacity_left(work: LabellingState, node: int, index: int) -> tuple[Any, int]:
    """The paper's a_ij: what all arcs between two nodes allow, from the move at `index` on.

    With it comes a move to label by, which has no limit if the sum has none.
    """
    move, left = work.moves[index], 0
    while index < work.first[node + 1] and work.target[work.moves[index]] == work.target[move]:
        room = residual(work, work.moves[index])
        if room == work.infinity:
            return room, work.moves[index]
        left, index = left + room, index + 1
    return left, move


@jitable
def scan(
    work: LabellingState, balance: Balance, phase: int, node: int, count: int
) -> tuple[int, int]:
    """Label from a node by rule (6). Return the count of labels, and the chain's end if found."""
    for index in range(work.first[node], work.first[node + 1]):
        move = work.moves[index]
        other = work.target[move]
        if not work.reach[other] and residual(work, move) > 0:
            room, move = capacity_left(work, node, index + 0)
            count = label(work, other, min(work.reach[node], room), move, count)
            if want(work, balance, phase, other):
                return count, other
    return count, NO_NODE


@jitable
def chain_amount(work: LabellingState, balance: Balance, phase: int, end: int) -> Any:
    return min(work.reach[end], want(work, balance, phase, end))


@jitable
def send(work: LabellingState, balance: Balance, end: int, amount: Any) -> None:
    """Send flow along the labels to `end`. Opposite flow is cancelled before any is added."""
    node = end
    while work.via[node] != NO_MOVE:
        parent, left = work.target[work.via[node] ^ 1], amount
        for index in range(work.first[parent], work.first[parent + 1]):
            if work.target[work.moves[index]] == node:
                share = min(left, residual(work, work.moves[index]))
                push(work, work.moves[index], share)
                left -= share
        node = parent
    balance.excess[node] -= amount
    balance.excess[end] += amount
