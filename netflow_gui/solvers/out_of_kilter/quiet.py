"""The out-of-kilter method when nobody watches."""

from typing import Any

from netflow_gui.model.progress import Monitor
from netflow_gui.solvers.labelling import (
    NO_MOVE,
    Work,
    as_path,
    exact_work,
    label,
    labelled_mask,
    moves_to,
)
from netflow_gui.solvers.method import Outcome
from netflow_gui.solvers.out_of_kilter import moves
from netflow_gui.solvers.stage import Stage

WORKING, FINISHED, INFEASIBLE, UNLIMITED_CYCLE = range(4)

_EFFORT_BETWEEN_REPORTS = 2_000


def finish(stage: Stage, monitor: Monitor) -> Outcome:
    work, arc, cycle = exact_work(stage), 0, list[int]()
    while True:
        monitor(f"Bringing arc {arc + 1:,} of {len(stage.arcs):,} into kilter")
        state, arc = advance(work, arc, bool(cycle), _EFFORT_BETWEEN_REPORTS)
        if state == INFEASIBLE:
            return Outcome("infeasible", stuck=labelled_mask(work))
        if state == UNLIMITED_CYCLE:
            cycle = [2 * arc, *moves_to(work, work.target[2 * arc + 1])]
        elif state == FINISHED and cycle:
            return Outcome("unbounded", work.flow, route=as_path(cycle))
        elif state == FINISHED:
            return Outcome("optimal", work.flow, work.price)


def advance(work: Work, arc: int, bounds_only: bool, effort: int) -> tuple[int, int]:
    """Work on the arcs from `arc` on, for about `effort` labels. Return the state and the arc."""
    while arc < len(work.flow):
        if not moves.is_pending(work, arc, 0, bounds_only):
            arc += 1
            continue
        state, count = _label_and_mend(work, arc, bounds_only)
        effort -= count
        if state != WORKING or effort <= 0:
            return state, arc
    return FINISHED, arc


def _label_and_mend(work: Work, arc: int, bounds_only: bool) -> tuple[int, int]:
    """One labelling, through all its price changes."""
    move = moves.needed_move(work, arc, moves.reduced_cost(work, arc, 0))
    terminal, state, scanned = work.target[move ^ 1], WORKING, 0
    count = label(work, work.target[move], work.infinity, NO_MOVE, 0)
    raised: Any = 0
    waiting: moves.Waiting = []
    while True:
        while scanned < count and not work.reach[terminal]:
            count = moves.scan(work, waiting, work.labelled[scanned], terminal, raised, count)
            scanned += 1
        if work.reach[terminal]:
            amount = moves.breakthrough_amount(work, move, raised)
            if amount == work.infinity:
                state = UNLIMITED_CYCLE
            else:
                moves.send_round(work, move, amount)
            break
        delta = moves.price_change(work, waiting, raised)
        if delta == work.infinity:
            return INFEASIBLE, count
        raised += delta
        if not moves.is_pending(work, arc, raised, bounds_only):
            break
        count = moves.label_opened(work, waiting, terminal, raised, count)
    moves.end_labelling(work, raised, count)
    return state, count
