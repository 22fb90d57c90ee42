"""The Hitchcock method when nobody watches."""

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
    overspends,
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
    work, left, state = (
        labelling_state(reduction, engine),
        engine.numbers(moves.left_at_start(reduction)),
        WORKING,
    )
    while state == WORKING:
        engine.monitor(f"Shipping from {np.count_nonzero(engine.array(left) > 0):,} more origins")
        state = engine.call(advance, work, left, engine.effort)
    if state == TOO_LARGE:
        raise OverflowRisk
    if state == INFEASIBLE:
        return Outcome("infeasible", stuck=labelled_mask(work))
    return Outcome("optimal", work.flow, work.price)


def advance(work: LabellingState, left: Any, effort: int) -> int:
    nobody = len(left)
    while effort > 0:
        count, scanned, column = moves.label_rows(work, left), 0, NO_NODE
        if count == 0:
            return FINISHED
        raised: Any = 0
        while column == NO_NODE:
            before = count
            if scanned < count:
                count = scan(work, work.labelled[scanned], nobody, raised, count)
                scanned += 1
            else:
                change = price_change(work, raised)
                if change == work.infinity:
                    return INFEASIBLE
                if overspends(work, PRICES, change):
                    return TOO_LARGE
                raised += change
                count = label_opened(work, nobody, raised, count)
            column = moves.short_column(work, left, before, count)
        moves.ship(work, left, column)
        moves.end_round(work, raised, count)
        effort -= scanned * (2 + len(work.moves) // nobody) + nobody
    return WORKING
