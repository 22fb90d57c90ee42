"""What a person decides in the Hitchcock method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from netflow_gui.solvers.methods.labelling.moves import LabellingState, residual
from netflow_gui.solvers.methods.labelling.questions import (
    amount_question,
    at_bound,
    price_question,
    residual_clause,
)
from netflow_gui.solvers.methods.out_of_kilter.moves import reduced_cost
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PathRules, PracticeQuestion


@dataclass(frozen=True)
class Questioner:
    """Builds the practice questions from the method's current state."""

    reduction: ReducedNetwork
    state: LabellingState
    imbalance: Sequence[int]

    def chain(self, default_path: Sequence[int], price_rise: Any) -> PracticeQuestion:
        reduction = self.reduction

        def blocked(move: int) -> str | None:
            if difference := reduced_cost(self.state, move >> 1, price_rise):
                return (
                    f"{reduction.arc_name(move >> 1)} has the difference "
                    f"{reduction.show_price(difference)}, so it is not admissible."
                )
            return at_bound(reduction, self.state, move)

        starts, goals = (
            [n for n, b in enumerate(self.imbalance) if b * sign > 0] for sign in (1, -1)
        )
        prompt = "Click a chain of cells, from a row with something left to a column that is short."
        rule = "Go from a row to a column by a circled cell, and back to a row by a cell with flow."
        return PathRules(reduction, starts, goals, blocked).question(prompt, rule, default_path)

    def amount(self, chain: Sequence[int]) -> PracticeQuestion:
        reduction, state = self.reduction, self.state
        limits = [residual_clause(reduction, move, residual(state, move)) for move in chain]
        for node, verb in (
            (state.target[chain[0] ^ 1], "has only {} left"),
            (state.target[chain[-1]], "is only {} short"),
        ):
            amount = abs(self.imbalance[node])
            limits.append(
                (
                    reduction.amount(amount),
                    f"{reduction.node_name(node)} {verb.format(reduction.show_amount(amount))}",
                )
            )
        return amount_question("v", chain, limits)

    def dual_change(self, price_rise: Any) -> PracticeQuestion:
        rule = "k is the least difference in a labelled row and an unlabelled column."
        return price_question(
            self.reduction,
            self.state,
            "By how much (k) does each labelled α rise?",
            "difference",
            lambda arc: reduced_cost(self.state, arc, price_rise),
            rule,
        )
