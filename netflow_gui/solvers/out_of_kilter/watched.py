"""The out-of-kilter method, step by step."""

from collections.abc import Generator, Iterator

from netflow_gui.solvers.engine import Engine
from netflow_gui.solvers.labelling import (
    NO_MOVE,
    as_path,
    bring_forward,
    label,
    labelled_mask,
    moves_to,
    work_on,
)
from netflow_gui.solvers.method import Chooser, Outcome
from netflow_gui.solvers.out_of_kilter import moves
from netflow_gui.solvers.out_of_kilter.narration import Narrator
from netflow_gui.solvers.stage import Stage
from netflow_gui.solvers.step import Step


def watch(stage: Stage, choose: Chooser) -> Generator[Step, None, Outcome]:
    return _Run(stage, choose).steps()


class _Run:
    def __init__(self, stage: Stage, choose: Chooser):
        self._work, self._choose = work_on(stage, Engine()), choose
        self._tell = Narrator(stage, self._work)
        self._cycle: list[int] = []
        self._infeasible = False

    def steps(self) -> Generator[Step, None, Outcome]:
        work = self._work
        yield self._tell.start()
        while candidates := [arc for arc in self._tell.out_of_kilter if self._is_pending(arc, 0)]:
            arc, again = self._choose("arc", candidates), False
            while self._is_pending(arc, 0):
                yield from self._label_and_mend(arc, again)
                if self._infeasible:
                    return Outcome("infeasible", stuck=labelled_mask(work))
                again = True
        if self._cycle:
            return Outcome("unbounded", work.flow, route=as_path(self._cycle))
        return Outcome("optimal", work.flow, work.price)

    def _is_pending(self, arc: int, raised: int) -> bool:
        return moves.is_pending(self._work, arc, raised, bool(self._cycle))

    def _label_and_mend(self, arc: int, again: bool) -> Iterator[Step]:
        work, tell = self._work, self._tell
        move = moves.needed_move(work, arc, moves.reduced_cost(work, arc, 0))
        terminal, scanned, raised = work.target[move ^ 1], 0, 0
        count = label(work, work.target[move], work.infinity, NO_MOVE, 0)
        yield tell.begin_labelling(move, again)
        while True:
            while scanned < count and not work.reach[terminal]:
                node, before = self._choose("scan", work.labelled[scanned:count]), count
                bring_forward(work, scanned, node)
                count = moves.scan(work, node, terminal, raised, count)
                scanned += 1
                yield from tell.labels(before, count, raised)
            if work.reach[terminal]:
                yield self._break_through(move, raised)
                break
            delta = moves.price_change(work, raised)
            if delta == work.infinity:
                self._infeasible = True
                yield tell.no_price_change(count)
                return
            raised += delta
            yield tell.price_change(delta, work.waiting.items[0] >> 1, raised, count)
            if not self._is_pending(arc, raised):
                break
            before, count = count, moves.label_opened(work, terminal, raised, count)
            yield from tell.labels(before, count, raised)
        moves.end_labelling(work, raised, count)

    def _break_through(self, move: int, raised: int) -> Step:
        work = self._work
        cycle = [move, *moves_to(work, work.target[move ^ 1])]
        amount = moves.breakthrough_amount(work, move, raised)
        if amount == work.infinity:
            self._cycle = cycle
            return self._tell.unlimited_cycle(cycle)
        moves.send_round(work, move, amount)
        return self._tell.breakthrough(cycle, amount, raised)
