"""The labelling method when nobody watches."""

from typing import Any

from netflow_gui.model.progress import Monitor
from netflow_gui.solvers.ford_fulkerson import moves
from netflow_gui.solvers.ford_fulkerson.moves import MAXIMISE, NO_NODE, Balance
from netflow_gui.solvers.labelling import (
    Work,
    as_path,
    erase_labels,
    exact_work,
    labelled_mask,
    moves_to,
)
from netflow_gui.solvers.method import Outcome
from netflow_gui.solvers.stage import Stage

WORKING, STUCK, UNLIMITED_CHAIN = range(3)

_EFFORT_BETWEEN_REPORTS = 5_000


def finish(stage: Stage, monitor: Monitor) -> Outcome:
    work = exact_work(stage)
    moves.clamp_flows(work)
    balance, phase = moves.balance_of(stage, work), -1
    while phase != MAXIMISE:
        phase, state = moves.phase_of(work, balance), WORKING
        starts = moves.starts_of(work, balance, phase)
        while state == WORKING:
            monitor("Sending flow along chains" if phase == MAXIMISE else "Balancing the nodes")
            state, end = advance(work, balance, phase, starts, _EFFORT_BETWEEN_REPORTS)
        if state == UNLIMITED_CHAIN:
            return Outcome("unbounded", work.flow, route=as_path(moves_to(work, end)))
        if phase != MAXIMISE and moves.phase_of(work, balance) == phase:
            return Outcome("infeasible", stuck=labelled_mask(work))
        work.reach[:] = [0] * len(work.reach)
    return Outcome("optimal", work.flow)


def advance(work: Work, balance: Balance, phase: int, starts: Any, effort: int) -> tuple[int, int]:
    """Send flow along chains for about `effort` labels. Return the state and the chain's end."""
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
        moves.send(work, balance, end, amount)
        erase_labels(work, count)
        effort -= count
    return WORKING, NO_NODE
