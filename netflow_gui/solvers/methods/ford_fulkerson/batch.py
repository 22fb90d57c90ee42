"""The labelling method without steps."""

from functools import partial
from typing import Any

import numpy as np

from netflow_gui.base.moves import as_path
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.engine import Engine, OverflowRisk, on_best_engine
from netflow_gui.solvers.methods.ford_fulkerson import moves
from netflow_gui.solvers.methods.ford_fulkerson.moves import MAXIMISE, NO_NODE, Balance
from netflow_gui.solvers.methods.labelling.moves import (
    FLOWS,
    LabellingState,
    erase_labels,
    labelled_mask,
    labelling_state,
    magnitude_of,
    moves_to,
    risks_overflow,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome

WORKING, NO_PATH, UNBOUNDED_PATH, TOO_LARGE = range(4)


def run_batch(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    reduction = reduction.with_arcs(flow=moves.within_bounds(reduction))
    return on_best_engine(
        partial(_solve, reduction), len(reduction.arcs), magnitude_of(reduction), monitor
    )


def _solve(reduction: ReducedNetwork, engine: Engine) -> Outcome:
    state = labelling_state(reduction, engine)
    balance = moves.balance_of(reduction, reduction.arcs.flow, engine)
    phase = -1
    while phase != MAXIMISE:
        phase = engine.call(moves.phase_of, state, balance)
        status = WORKING
        starts = engine.indices(np.array(engine.call(moves.starts_of, state, balance, phase)))
        while status == WORKING:
            engine.monitor(
                "Sending flow along chains" if phase == MAXIMISE else "Balancing the nodes"
            )
            status, end = engine.call(advance, state, balance, phase, starts, engine.effort)
        if status == TOO_LARGE:
            raise OverflowRisk
        if status == UNBOUNDED_PATH:
            return Outcome("unbounded", state.flow, route=as_path(moves_to(state, end)))
        if phase != MAXIMISE and engine.call(moves.phase_of, state, balance) == phase:
            return Outcome("infeasible", stuck=labelled_mask(state))
        state.label_amount[:] = engine.zeros(len(state.label_amount))
    return Outcome("optimal", state.flow)


def advance(
    state: LabellingState, balance: Balance, phase: int, starts: Any, effort: int
) -> tuple[int, int]:
    """Send flow along chains for about `effort`. Return the state and the chain's end."""
    per_label = 2 + len(state.moves) // len(state.price)
    while effort > 0:
        count, scanned, end = moves.label_starts(state, balance, phase, starts), 0, NO_NODE
        while scanned < count and end == NO_NODE:
            count, end = moves.scan(state, balance, phase, state.labelled[scanned], count)
            scanned += 1
        if end == NO_NODE:
            return NO_PATH, end
        amount = moves.chain_amount(state, balance, phase, end)
        if amount == state.infinity:
            return UNBOUNDED_PATH, end
        if risks_overflow(state, FLOWS, amount):
            return TOO_LARGE, end
        moves.send(state, balance, end, amount)
        erase_labels(state, count)
        effort -= count * per_label + len(starts)
    return WORKING, NO_NODE
