"""The Hitchcock method without steps."""

from functools import partial
from typing import Any

import numpy as np

from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.engine import Engine, OverflowRisk, on_best_engine
from netflow_gui.solvers.methods.hitchcock import moves
from netflow_gui.solvers.methods.hitchcock.moves import NO_NODE
from netflow_gui.solvers.methods.labelling.moves import (
    PRICES,
    LabellingState,
    labelled_mask,
    labelling_state,
    magnitude_of,
    risks_overflow,
)
from netflow_gui.solvers.methods.out_of_kilter.moves import label_opened, price_change, scan
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome

WORKING, FINISHED, INFEASIBLE, TOO_LARGE = range(4)


def run_batch(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    return on_best_engine(
        partial(_solve, reduction), len(reduction.arcs), magnitude_of(reduction), monitor
    )


def _solve(reduction: ReducedNetwork, engine: Engine) -> Outcome:
    state = labelling_state(reduction, engine)
    imbalance = engine.numbers(moves.initial_imbalance(reduction))
    status = WORKING
    while status == WORKING:
        engine.monitor(
            f"Shipping from {np.count_nonzero(engine.array(imbalance) > 0):,} more origins"
        )
        status = engine.call(advance, state, imbalance, engine.effort)
    if status == TOO_LARGE:
        raise OverflowRisk
    if status == INFEASIBLE:
        return Outcome("infeasible", stuck=labelled_mask(state))
    return Outcome("optimal", state.flow, state.price)


def advance(state: LabellingState, imbalance: Any, effort: int) -> int:
    no_terminal = len(imbalance)
    while effort > 0:
        count, scanned, column = moves.label_rows(state, imbalance), 0, NO_NODE
        if count == 0:
            return FINISHED
        price_rise: Any = 0
        while column == NO_NODE:
            before = count
            if scanned < count:
                count = scan(state, state.labelled[scanned], no_terminal, price_rise, count)
                scanned += 1
            else:
                change = price_change(state, price_rise)
                if change == state.infinity:
                    return INFEASIBLE
                if risks_overflow(state, PRICES, change):
                    return TOO_LARGE
                price_rise += change
                count = label_opened(state, no_terminal, price_rise, count)
            column = moves.short_column(state, imbalance, before, count)
        moves.ship(state, imbalance, column)
        moves.end_round(state, price_rise, count)
        effort -= scanned * (2 + len(state.moves) // no_terminal) + no_terminal
    return WORKING
