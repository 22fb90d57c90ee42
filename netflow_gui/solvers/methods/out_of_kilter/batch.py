"""The out-of-kilter method when nobody watches."""

from functools import partial
from typing import Any

from netflow_gui.base.moves import as_path
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine, OverflowRisk, on_best_engine
from netflow_gui.solvers.methods.labelling.moves import (
    FLOWS,
    NO_MOVE,
    PRICES,
    LabellingState,
    label,
    labelled_mask,
    labelling_state,
    magnitude_of,
    moves_to,
    overspends,
)
from netflow_gui.solvers.methods.out_of_kilter import moves
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome

WORKING, FINISHED, INFEASIBLE, UNLIMITED_CYCLE, TOO_LARGE = range(5)


def run_batch(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    return on_best_engine(
        partial(_solve, reduction), len(reduction.arcs), magnitude_of(reduction), monitor
    )


def _solve(reduction: ReducedNetwork, engine: Engine) -> Outcome:
    work, arc, cycle = labelling_state(reduction, engine), 0, list[int]()
    while True:
        engine.monitor(f"Bringing arc {arc + 1:,} of {len(reduction.arcs):,} into kilter")
        state, arc = engine.call(advance, work, arc, bool(cycle), engine.effort)
        if state == TOO_LARGE:
            raise OverflowRisk
        if state == INFEASIBLE:
            return Outcome("infeasible", stuck=labelled_mask(work))
        if state == UNLIMITED_CYCLE:
            cycle = [2 * arc, *moves_to(work, work.target[2 * arc + 1])]
        elif state == FINISHED and cycle:
            return Outcome("unbounded", work.flow, route=as_path(cycle))
        elif state == FINISHED:
            return Outcome("optimal", work.flow, work.price)


def advance(work: LabellingState, arc: int, bounds_only: bool, effort: int) -> tuple[int, int]:
    """Work on the arcs from `arc` on, for about `effort`. Return the state and the arc."""
    per_label = 2 + len(work.moves) // max(len(work.price), 1)
    while arc < len(work.flow):
        if not moves.is_pending(work, arc, 0, bounds_only):
            arc += 1
            continue
        state, count = _label_and_mend(work, arc, bounds_only)
        effort -= count * per_label + len(work.price) // 8
        if state != WORKING or effort <= 0:
            return state, arc
    return FINISHED, arc


@jitable
def _label_and_mend(work: LabellingState, arc: int, bounds_only: bool) -> tuple[int, int]:
    """One labelling, through all its price changes."""
    move = moves.needed_move(work, arc, moves.reduced_cost(work, arc, 0))
    terminal, state, scanned = work.target[move ^ 1], WORKING, 0
    count = label(work, work.target[move], work.infinity, NO_MOVE, 0)
    raised: Any = 0
    while True:
        while scanned < count and not work.reach[terminal]:
            count = moves.scan(work, work.labelled[scanned], terminal, raised, count)
            scanned += 1
        if work.reach[terminal]:
            amount = moves.breakthrough_amount(work, move, raised)
            if amount == work.infinity:
                state = UNLIMITED_CYCLE
            elif overspends(work, FLOWS, amount):
                return TOO_LARGE, count
            else:
                moves.send_round(work, move, amount)
            break
        delta = moves.price_change(work, raised)
        if delta == work.infinity:
            return INFEASIBLE, count
        if overspends(work, PRICES, delta):
            return TOO_LARGE, count
        raised += delta
        if not moves.is_pending(work, arc, raised, bounds_only):
            break
        count = moves.label_opened(work, terminal, raised, count)
    moves.end_labelling(work, raised, count)
    return state, count
