"""The labelling method when nobody watches."""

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
    overspends,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome

WORKING, STUCK, UNLIMITED_CHAIN, TOO_LARGE = range(4)


def run_batch(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    reduction = reduction.with_arcs(flow=moves.within_bounds(reduction))
    return on_best_engine(
        partial(_solve, reduction), len(reduction.arcs), magnitude_of(reduction), monitor
    )


def _solve(reduction: ReducedNetwork, engine: Engine) -> Outcome:
    work, balance = (
        labelling_state(reduction, engine),
        moves.balance_of(reduction, reduction.arcs.flow, engine),
    )
    phase = -1
    while phase != MAXIMISE:
        phase, state = engine.call(moves.phase_of, work, balance), WORKING
        starts = engine.indices(np.array(engine.call(moves.starts_of, work, balance, phase)))
        while state == WORKING:
            engine.monitor(
                "Sending flow along chains" if phase == MAXIMISE else "Balancing the nodes"
            )
            state, end = engine.call(advance, work, balance, phase, starts, engine.effort)
        if state == TOO_LARGE:
            raise OverflowRisk
        if state == UNLIMITED_CHAIN:
            return Outcome("unbounded", work.flow, route=as_path(moves_to(work, end)))
        if phase != MAXIMISE and engine.call(moves.phase_of, work, balance) == phase:
            return Outcome("infeasible", stuck=labelled_mask(work))
        work.reach[:] = engine.zeros(len(work.reach))
    return Outcome("optimal", work.flow)


def advance(
    work: LabellingState, balance: Balance, phase: int, starts: Any, effort: int
) -> tuple[int, int]:
    """Send flow along chains for about `effort`. Return the state and the chain's end."""
    per_label = 2 + len(work.moves) // len(work.price)
    while effort > 0:
        count, scanned, end = moves.label_starts(work, balance, phase, starts), 0, NO_NODE
        while scanned < count and end == NO_NODE:
            count, end = moves.scan(work, balance, phase, work.labelled[scanned], count)
            scanned += 1
        if end == NO_NODE:
            return STUCK, end
        amount = moves.chain_amount(work, balance, phase, end)
        if amount == work.infinity:
            return UNLIMITED_CHAIN, end
        if overspends(work, FLOWS, amount):
            return TOO_LARGE, end
        moves.send(work, balance, end, amount)
        erase_labels(work, count)
        effort -= count * per_label + len(starts)
    return WORKING, NO_NODE
