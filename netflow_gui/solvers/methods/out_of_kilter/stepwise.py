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
from netflow_gui.solvers.methods.labelling.questions import path_label_step, relabel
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
    """One stepwise run. `_cycle` is a negative cycle without a limit, once one has been found."""

    def __init__(self, reduction: ReducedNetwork, choose: Chooser):
        self._state = labelling_state(reduction, Engine())
        self._choose = choose
        self._reduction = reduction
        self._narrator = Narrator(reduction, self._state)
        self._questioner = Questioner(reduction, self._state)
        self._cycle: list[int] = []
        self._infeasible = False

    def steps(self) -> Generator[Step, None, Outcome]:
        state = self._state
        yield self._narrator.start()
        while candidates := [
            arc for arc in self._narrator.out_of_kilter if self._is_pending(arc, 0)
        ]:
            arc = self._choose(candidates[0], partial(self._questioner.arc, candidates))
            again = False
            self._choose(
                self._questioner.state_index(arc), partial(self._questioner.kilter_state, arc)
            )
            while self._is_pending(arc, 0):
                yield from self._label_and_augment(arc, again)
                if self._infeasible:
                    return Outcome("infeasible", stuck=labelled_mask(state))
                again = True
        if self._cycle:
            return Outcome("unbounded", state.flow, route=as_path(self._cycle))
        return Outcome("optimal", state.flow, state.price)

    def _is_pending(self, arc: int, price_rise: int) -> bool:
        return moves.is_pending(self._state, arc, price_rise, bool(self._cycle))

    def _label_and_augment(self, arc: int, again: bool) -> Iterator[Step]:
        state, narrator = self._state, self._narrator
        move = moves.needed_move(state, arc, moves.reduced_cost(state, arc, 0))
        terminal = state.target[move ^ 1]
        scanned = 0
        price_rise = 0
        count = label(state, state.target[move], state.infinity, NO_MOVE, 0)
        yield narrator.begin_labelling(move, again)
        # Labels are told after the questions, whose answers they would give away.
        pending_steps: list[Step] = []
        while True:
            while scanned < count and not state.label_amount[terminal]:
                before = count
                count = moves.scan(state, state.labelled[scanned], terminal, price_rise, count)
                scanned += 1
                pending_steps += narrator.labels(before, count, price_rise)
            if state.label_amount[terminal]:
                default = moves_to(state, terminal)
                questioner = partial(self._questioner.path, default, price_rise)
                if pending_steps and (path := self._choose(default, questioner)) != default:
                    room = partial(self._questioner.room, price_rise=price_rise)
                    count = relabel(state, path, room, count, price_rise)
                    pending_steps = [
                        path_label_step(self._reduction, state, path, pending_steps[0])
                    ]
                yield from self._break_through(move, price_rise, pending_steps)
                break
            yield from pending_steps
            delta = moves.price_change(state, price_rise)
            self._choose(
                self._reduction.price(delta), partial(self._questioner.price_change, price_rise)
            )
            if delta == state.infinity:
                self._infeasible = True
                yield narrator.no_price_change(count)
                return
            price_rise += delta
            yield narrator.price_change(delta, state.waiting.items[0] >> 1, price_rise, count)
            if not self._is_pending(arc, price_rise):
                break
            before = count
            count = moves.label_opened(state, terminal, price_rise, count)
            pending_steps = [*narrator.labels(before, count, price_rise)]
        moves.end_labelling(state, price_rise, count)

    def _break_through(self, move: int, price_rise: int, labels: list[Step]) -> Iterator[Step]:
        state = self._state
        cycle = [move, *moves_to(state, state.target[move ^ 1])]
        amount = moves.breakthrough_amount(state, move, price_rise)
        self._choose(
            self._reduction.amount(amount),
            partial(self._questioner.amount, cycle, amount, price_rise),
        )
        yield from labels
        if amount == state.infinity:
            self._cycle = cycle
            yield self._narrator.unlimited_cycle(cycle)
        else:
            moves.augment_cycle(state, move, amount)
            yield self._narrator.breakthrough(cycle, amount, price_rise)
