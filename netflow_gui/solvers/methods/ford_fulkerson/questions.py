"""What a person decides in the labelling method."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.ford_fulkerson import moves
from netflow_gui.solvers.methods.ford_fulkerson.narration import parallel_moves
from netflow_gui.solvers.methods.labelling.moves import LabellingState, residual
from netflow_gui.solvers.methods.labelling.questions import (
    amount_question,
    at_bound,
    residual_clause,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PathRules, PracticeQuestion


@dataclass(frozen=True)
class Questioner:
    """Builds the practice questions from the method's current state."""

    reduction: ReducedNetwork
    state: LabellingState
    balance: moves.Balance

    def path(self, phase: int, default_path: Sequence[int]) -> PracticeQuestion:
        reduction, state = self.reduction, self.state
        goals = [
            node
            for node in range(len(reduction.nodes))
            if moves.wanted(state, self.balance, phase, node)
        ]
        rules = PathRules(
            reduction,
            moves.starts_of(state, self.balance, phase),
            goals,
            partial(at_bound, reduction, state),
        )
        purpose = (
            "an augmenting path, from a source to a sink"
            if phase == moves.MAXIMISE
            else "a path that helps to balance the nodes"
        )
        rule = "Go forward along arcs that are not full, or backward along arcs with flow."
        return rules.question(f"Click {purpose}.", rule, default_path)

    def amount(self, phase: int, path: Sequence[int]) -> PracticeQuestion:
        reduction, state = self.reduction, self.state
        limits = [residual_clause(reduction, move, self.room(move)) for move in path]
        for node, need in (
            (state.target[path[0] ^ 1], moves.available),
            (state.target[path[-1]], moves.wanted),
        ):
            amount = need(state, self.balance, phase, node)
            limits.append(
                (
                    reduction.amount(amount),
                    f"{reduction.node_name(node)} is out of balance by only "
                    f"{reduction.show_amount(amount)}",
                )
            )
        return amount_question("v", path, limits)

    def cut(self) -> PracticeQuestion:
        reduction, state = self.reduction, self.state

        def objection(side: Collection[int]) -> str | None:
            for role, belongs in ((Role.SOURCE, True), (Role.SINK, False)):
                for node in reduction.having(role).tolist():
                    if (node in side) != belongs:
                        return (
                            f"The {role.word} {reduction.node_name(node)} must be "
                            f"{'in' if belongs else 'out'}side."
                        )
            for move in range(2 * len(reduction.arcs)):
                if (
                    state.target[move ^ 1] in side
                    and state.target[move] not in side
                    and residual(state, move) > 0
                ):
                    why = residual_clause(reduction, move, residual(state, move))[1].replace(
                        " only", ""
                    )
                    return (
                        f"{why}, so {reduction.node_name(state.target[move])} can be reached too."
                    )
            return None

        prompt = "No augmenting path is left. Click the nodes on the source side of a minimum cut."
        hint = (
            "Take all nodes that the sources can still reach, forward where there is room and "
            "backward where there is flow."
        )
        return PracticeQuestion("cut", "nodes", prompt, objection, hint)

    def room(self, move: int) -> Any:
        """As in the paper, all arcs between two nodes count as one."""
        return sum(residual(self.state, each) for each in parallel_moves(self.state, move))
