"""The out-of-kilter method without steps."""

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
    risks_overflow,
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
    state = labelling_state(reduction, engine)
    arc = 0
    cycle = list[int]()
    while True:
        engine.monitor(f"Bringing arc {arc + 1:,} of {len(reduction.arcs):,} into kilter")
        status, arc = engine.call(advance, state, arc, bool(cycle), engine.effort)
        if status == TOO_LARGE:
            raise OverflowRisk
        if status == INFEASIBLE:
            return Outcome("infeasible", stuck=labelled_mask(state))
        if status == UNLIMITED_CYCLE:
            cycle = [2 * arc, *moves_to(state, state.target[2 * arc + 1])]
        elif status == FINISHED and cycle:
            return Outcome("unbounded", state.flow, route=as_path(cycle))
        elif status == FINISHED:
            return Outcome("optimal", state.flow, state.price)


def advance(state: LabellingState, arc: int, bounds_only: bool, effort: int) -> tuple[int, int]:
    """Work on the arcs from `arc` on, for about `effort`. Return the state and the arc."""
    per_label = 2 + len(state.moves) // max(len(state.price), 1)
    while arc < len(state.flow):
        if not moves.is_pending(state, arc, 0, bounds_only):
            arc += 1
            continue
        status, count = _label_and_augment(state, arc, bounds_only)
        effort -= count * per_label + len(state.price) // 8
        if status != WORKING or effort <= 0:
            return status, arc
    return FINISHED, arc


@jitable
def _label_and_augment(state: LabellingState, arc: int, bounds_only: bool) -> tuple[int, int]:
    """One labelling, through all its price changes."""
    move = moves.needed_move(state, arc, moves.reduced_cost(state, arc, 0))
    terminal, status, scanned = state.target[move ^ 1], WORKING, 0
    count = label(state, state.target[move], state.infinity, NO_MOVE, 0)
    price_rise: Any = 0
    while True:
        while scanned < count and not state.label_amount[terminal]:
            count = moves.scan(state, state.labelled[scanned], terminal, price_rise, count)
            scanned += 1
        if state.label_amount[terminal]:
            amount = moves.breakthrough_amount(state, move, price_rise)
            if amount == state.infinity:
                status = UNLIMITED_CYCLE
            elif risks_overflow(state, FLOWS, amount):
                return TOO_LARGE, count
            else:
                moves.augment_cycle(state, move, amount)
            break
        delta = moves.price_change(state, price_rise)
        if delta == state.infinity:
            return INFEASIBLE, count
        if risks_overflow(state, PRICES, delta):
            return TOO_LARGE, count
        price_rise += delta
        if not moves.is_pending(state, arc, price_rise, bounds_only):
            break
        count = moves.label_opened(state, terminal, price_rise, count)
    moves.end_labelling(state, price_rise, count)
    return status, count
