"""The Hitchcock method, step by step."""

from collections.abc import Generator
from functools import partial

from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.hitchcock import moves
from netflow_gui.solvers.methods.hitchcock.moves import NO_NODE
from netflow_gui.solvers.methods.hitchcock.narration import Narrator
from netflow_gui.solvers.methods.hitchcock.questions import Questioner
from netflow_gui.solvers.methods.labelling.moves import (
    labelled_mask,
    labelling_state,
    moves_to,
    residual,
)
from netflow_gui.solvers.methods.labelling.questions import labelled_along, relabel
from netflow_gui.solvers.methods.out_of_kilter.moves import label_opened, price_change, scan
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    work, left = labelling_state(reduction, Engine()), moves.left_at_start(reduction).tolist()
    narrator, nobody = Narrator(reduction, work, left), len(left)
    questioner = Questioner(reduction, work, left)
    yield narrator.start()
    while count := moves.label_rows(work, left):
        yield narrator.rows(count)
        scanned, raised, column, untold = 0, 0, NO_NODE, list[Step]()
        while column == NO_NODE:
            before = count
            if scanned < count:
                count, scanned = (
                    scan(work, work.labelled[scanned], nobody, raised, count),
                    scanned + 1,
                )
            else:
                yield from untold
                change, untold = price_change(work, raised), []
                choose(reduction.price(change), partial(questioner.dual_change, raised))
                if change == work.infinity:
                    yield narrator.no_change(count)
                    return Outcome("infeasible", stuck=labelled_mask(work))
                raised += change
                yield narrator.dual_change(change, work.waiting.items[0] >> 1, count)
                count = label_opened(work, nobody, raised, count)
            column = moves.short_column(work, left, before, count)
            untold += narrator.labels(
                before, count if column == NO_NODE else work.labelled.index(column) + 1
            )
        ruled = moves_to(work, column)
        if (chain := choose(ruled, partial(questioner.chain, ruled, raised))) != ruled:
            count = relabel(work, chain, partial(residual, work), count, raised)
            column, untold = (
                work.target[chain[-1]],
                [*labelled_along(reduction, work, chain, untold[0])],
            )
        choose(
            reduction.amount(min(work.reach[column], -left[column])),
            partial(questioner.amount, chain),
        )
        yield from untold
        yield narrator.shipped(chain, moves.ship(work, left, column))
        moves.end_round(work, raised, count)
    yield narrator.all_shipped()
    return Outcome("optimal", work.flow, work.price)
