"""What a person decides in the out-of-kilter method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from netflow_gui.base.phrases import pluralise
from netflow_gui.solvers.methods.labelling.moves import LabellingState, residual
from netflow_gui.solvers.methods.labelling.questions import (
    amount_question,
    at_bound,
    price_question,
    residual_clause,
)
from netflow_gui.solvers.methods.out_of_kilter import moves
from netflow_gui.solvers.reduction.kilter import Kilter, kilter_of
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PathRules, PracticeQuestion

_SIGNS = ("a positive reduced cost", "a reduced cost of 0", "a negative reduced cost")
_IN_KILTER = (
    "To be in kilter, an arc is within its bounds: at the lower if its reduced cost is positive, "
    "and at the upper if negative."
)


@dataclass(frozen=True)
class Questioner:
    """Builds the practice questions from the method's current state."""

    reduction: ReducedNetwork
    state: LabellingState

    def arc(self, pending: Sequence[int]) -> PracticeQuestion:
        def objection(arc: int) -> str | None:
            if arc in pending:
                return None
            if self._kilter(arc).is_out:
                return (
                    f"{self._describe_arc(arc)}. Costs are unbounded, so only the bounds "
                    "matter now."
                )
            return f"{self._describe_arc(arc)}, so it is in kilter."

        hint = (
            f"{_IN_KILTER} Look for {pluralise(len(pending), 'arc')}; try those at "
            f"{self.reduction.node_name(self.state.target[2 * pending[0]])}."
        )
        return PracticeQuestion(
            "arc", "arc", "Click an arc that is out of kilter.", objection, hint
        )

    def kilter_state(self, arc: int) -> PracticeQuestion:
        states = [kilter for kilter in Kilter if kilter.is_out]
        right = self._kilter(arc)

        def objection(index: int) -> str | None:
            kilter = states[index]
            if kilter // 3 != right // 3:
                return (
                    f"{kilter.symbol} is for {_SIGNS[kilter // 3]}, but {self._describe_arc(arc)}."
                )
            amount = "too little" if kilter % 3 == 1 else "too much"
            return (
                None
                if kilter == right
                else f"{kilter.symbol} is for {amount} flow, but {self._describe_arc(arc)}."
            )

        hint = (
            "α, β and γ go by the reduced cost: positive, 0 or negative. Index 1 means too "
            "little flow, and 2 too much."
        )
        prompt = f"In which state is {self.reduction.arc_name(arc)}?"
        return PracticeQuestion(
            "state", "word", prompt, objection, hint, [each.symbol for each in states], arc=arc
        )

    def path(self, default_path: Sequence[int], price_rise: Any) -> PracticeQuestion:
        reduction, state = self.reduction, self.state
        start = state.target[default_path[0] ^ 1]
        goal = state.target[default_path[-1]]

        def blocked(move: int) -> str | None:
            if self.room(move, price_rise) > 0:
                return None
            worse = f"{'less' if move & 1 else 'more'} flow would raise its kilter number"
            return (
                at_bound(reduction, state, move)
                or f"{self._describe_arc(move >> 1, price_rise)}, so {worse}."
            )

        prompt = (
            f"Click a path from {reduction.node_name(start)} to {reduction.node_name(goal)} on "
            "which no arc gets worse."
        )
        rule = (
            "An arc with reduced cost 0 may move within its bounds, and any other only "
            "towards kilter."
        )
        return PathRules(reduction, [start], [goal], blocked).question(prompt, rule, default_path)

    def amount(self, cycle: Sequence[int], amount: Any, price_rise: Any) -> PracticeQuestion:
        rooms = [self.room(move, price_rise) for move in cycle]
        # Where nothing else limits it, the arc is raised to its lower bound.
        rooms[0] = amount if min(rooms) > amount else rooms[0]
        limits = []
        for move, room in zip(cycle, rooms, strict=True):
            limit, why = residual_clause(self.reduction, move, room)
            is_early = room < residual(self.state, move)
            limits.append((limit, why + (", which brings it into kilter" if is_early else "")))
        return amount_question("ε", cycle, limits)

    def price_change(self, price_rise: Any) -> PracticeQuestion:
        rule = (
            "δ is the least size of a reduced cost that is positive on an arc out of the "
            "labelled nodes, or negative on one into them."
        )
        return price_question(
            self.reduction,
            self.state,
            "By how much (δ) do the unlabelled prices rise?",
            "reduced cost",
            lambda arc: moves.reduced_cost(self.state, arc, price_rise),
            rule,
        )

    def room(self, move: int, price_rise: Any) -> Any:
        return moves.room(self.state, move, moves.reduced_cost(self.state, move >> 1, price_rise))

    def state_index(self, arc: int) -> int:
        return [kilter for kilter in Kilter if kilter.is_out].index(self._kilter(arc))

    def _kilter(self, arc: int) -> Kilter:
        state = self.state
        return kilter_of(
            state.flow[arc], state.lower[arc], state.upper[arc], moves.reduced_cost(state, arc, 0)
        )[0]

    def _describe_arc(self, arc: int, price_rise: Any = 0) -> str:
        reduction, state = self.reduction, self.state
        flow, lower, upper = (
            reduction.show_amount(each[arc]) for each in (state.flow, state.lower, state.upper)
        )
        reduced = reduction.show_price(moves.reduced_cost(state, arc, price_rise))
        return (
            f"{reduction.arc_name(arc)} has reduced cost {reduced} and carries {flow}, with "
            f"bounds {lower} and {upper}"
        )
