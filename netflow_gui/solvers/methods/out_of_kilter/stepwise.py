"""The out-of-kilter method, step by step."""

from collections.abc import Generator, Iterator
from functools import partial

from netflow_gui.base.moves import as_path
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.labelling.moves import (
    NO_MOVE,
    label,
    labelled_mask,
    labelling_state,
    moves_to,
)
from netflow_gui.solvers.methods.labelling.questions import labelled_along, relabel
from netflow_gui.solvers.methods.out_of_kilter import moves
from netflow_gui.solvers.methods.out_of_kilter.narration import Narrator
from netflow_gui.solvers.methods.out_of_kilter.questions import Questioner
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    return _Run(reduction, choose).steps()


class _Run:
    def __init__(self, reduction: ReducedNetwork, choose: Chooser):
        self._work, self._choose = labelling_state(reduction, Engine()), choose
        self._reduction, self._narrator, self._questioner = (
            reduction,
            Narrator(reduction, self._work),
            Questioner(reduction, self._work),
        )
        self._cycle: list[int] = []
        self._infeasible = False

    def steps(self) -> Generator[Step, None, Outcome]:
        work = self._work
        yield self._narrator.start()
        while candidates := [
            arc for arc in self._narrator.out_of_kilter if self._is_pending(arc, 0)
        ]:
            arc, again = (
                self._choose(candidates[0], partial(self._questioner.arc, candidates)),
                False,
            )
            self._choose(self._questioner.state_index(arc), partial(self._questioner.state, arc))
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
        work, narrator = self._work, self._narrator
        move = moves.needed_move(work, arc, moves.reduced_cost(work, arc, 0))
        terminal, scanned, raised = work.target[move ^ 1], 0, 0
        count = label(work, work.target[move], work.infinity, NO_MOVE, 0)
        yield narrator.begin_labelling(move, again)
        # Labels are told after the questions, whose answers they would give away.
        untold: list[Step] = []
        while True:
            while scanned < count and not work.reach[terminal]:
                before, count = (
                    count,
                    moves.scan(work, work.labelled[scanned], terminal, raised, count),
                )
                scanned += 1
                untold += narrator.labels(before, count, raised)
            if work.reach[terminal]:
                ruled = moves_to(work, terminal)
                questioner = partial(self._questioner.path, ruled, raised)
                if untold and (path := self._choose(ruled, questioner)) != ruled:
                    room = partial(self._questioner.room, raised=raised)
                    count = relabel(work, path, room, count, raised)
                    untold = [*labelled_along(self._reduction, work, path, untold[0])]
                yield from self._break_through(move, raised, untold)
                break
            yield from untold
            delta = moves.price_change(work, raised)
            self._choose(
                self._reduction.price(delta), partial(self._questioner.price_change, raised)
            )
            if delta == work.infinity:
                self._infeasible = True
                yield narrator.no_price_change(count)
                return
            raised += delta
            yield narrator.price_change(delta, work.waiting.items[0] >> 1, raised, count)
            if not self._is_pending(arc, raised):
                break
            before, count = count, moves.label_opened(work, terminal, raised, count)
            untold = [*narrator.labels(before, count, raised)]
        moves.end_labelling(work, raised, count)

    def _break_through(self, move: int, raised: int, labels: list[Step]) -> Iterator[Step]:
        work = self._work
        cycle = [move, *moves_to(work, work.target[move ^ 1])]
        amount = moves.breakthrough_amount(work, move, raised)
        self._choose(
            self._reduction.amount(amount), partial(self._questioner.amount, cycle, amount, raised)
        )
        yield from labels
        if amount == work.infinity:
            self._cycle = cycle
            yield self._narrator.unlimited_cycle(cycle)
        else:
            moves.send_round(work, move, amount)
            yield self._narrator.breakthrough(cycle, amount, raised)
