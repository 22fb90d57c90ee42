"""The Hitchcock method, step by step."""

from collections.abc import Generator
from functools import partial

from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.hitchcock import moves
from netflow_gui.solvers.methods.hitchcock.moves import NO_NODE
from netflow_gui.solvers.methods.hitchcock.narration import Narrator
from netflow_gui.solvers.methods.hitchcock.questions import Asker
from netflow_gui.solvers.methods.labelling.moves import labelled_mask, moves_to, residual, work_on
from netflow_gui.solvers.methods.labelling.questions import labelled_along, relabel
from netflow_gui.solvers.methods.out_of_kilter.moves import label_opened, price_change, scan
from netflow_gui.solvers.reduction.reduced_network import Stage
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def watch(stage: Stage, choose: Chooser) -> Generator[Step, None, Outcome]:
    work, left = work_on(stage, Engine()), moves.left_at_start(stage).tolist()
    tell, nobody = Narrator(stage, work, left), len(left)
    ask = Asker(stage, work, left)
    yield tell.start()
    while count := moves.label_rows(work, left):
        yield tell.rows(count)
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
                choose(stage.price(change), partial(ask.dual_change, raised))
                if change == work.infinity:
                    yield tell.no_change(count)
                    return Outcome("infeasible", stuck=labelled_mask(work))
                raised += change
                yield tell.dual_change(change, work.waiting.items[0] >> 1, count)
                count = label_opened(work, nobody, raised, count)
            column = moves.short_column(work, left, before, count)
            untold += tell.labels(
                before, count if column == NO_NODE else work.labelled.index(column) + 1
            )
        ruled = moves_to(work, column)
        if (chain := choose(ruled, partial(ask.chain, ruled, raised))) != ruled:
            count = relabel(work, chain, partial(residual, work), count, raised)
            column, untold = (
                work.target[chain[-1]],
                [*labelled_along(stage, work, chain, untold[0])],
            )
        choose(stage.amount(min(work.reach[column], -left[column])), partial(ask.amount, chain))
        yield from untold
        yield tell.shipped(chain, moves.ship(work, left, column))
        moves.end_round(work, raised, count)
    yield tell.all_shipped()
    return Outcome("optimal", work.flow, work.price)
