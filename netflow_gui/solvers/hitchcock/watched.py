"""The Hitchcock method, step by step."""

from collections.abc import Generator

from netflow_gui.solvers.engine import Engine
from netflow_gui.solvers.hitchcock import moves
from netflow_gui.solvers.hitchcock.moves import NO_NODE
from netflow_gui.solvers.hitchcock.narration import Narrator
from netflow_gui.solvers.labelling import bring_forward, labelled_mask, moves_to, work_on
from netflow_gui.solvers.method import Chooser, Outcome
from netflow_gui.solvers.out_of_kilter.moves import label_opened, price_change, scan
from netflow_gui.solvers.stage import Stage
from netflow_gui.solvers.step import Step


def watch(stage: Stage, choose: Chooser) -> Generator[Step, None, Outcome]:
    work, left = work_on(stage, Engine()), moves.left_at_start(stage).tolist()
    tell, nobody = Narrator(stage, work, left), len(left)
    yield tell.start()
    while count := moves.label_rows(work, left):
        yield tell.rows(count)
        scanned, raised, column = 0, 0, NO_NODE
        while column == NO_NODE:
            before = count
            if scanned < count:
                node = choose("scan", work.labelled[scanned:count])
                bring_forward(work, scanned, node)
                count, scanned = scan(work, node, nobody, raised, count), scanned + 1
            else:
                change = price_change(work, raised)
                if change == work.infinity:
                    yield tell.no_change(count)
                    return Outcome("infeasible", stuck=labelled_mask(work))
                raised += change
                yield tell.dual_change(change, work.waiting.items[0] >> 1, count)
                count = label_opened(work, nobody, raised, count)
            column = moves.short_column(work, left, before, count)
            yield from tell.labels(
                before, count if column == NO_NODE else work.labelled.index(column) + 1
            )
        chain = moves_to(work, column)
        yield tell.shipped(chain, moves.ship(work, left, column))
        moves.end_round(work, raised, count)
    yield tell.all_shipped()
    return Outcome("optimal", work.flow, work.price)
