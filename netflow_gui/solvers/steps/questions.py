"""What a method asks wherever a person working by hand would have to choose or to calculate."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import join_names
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork

Form: TypeAlias = Literal["arc", "node", "nodes", "path", "number", "word", "row", "column"]


@dataclass(frozen=True)
class PracticeQuestion:
    """A question for the student. Its form says what kind of thing the answer is."""

    topic: str
    form: Form
    prompt: str
    objection: Callable[[Any], str | None]
    """Returns why an answer is wrong, in the network's own numbers, or None if it is valid."""
    hint: str
    words: Sequence[str] = ()
    """The names of the words, rows or columns that can be picked; blank for those that cannot."""
    path_rules: "PathRules | None" = None
    path: Sequence[int] = ()
    """The moves that it is about, for the drawing to show."""
    arc: int | None = None
    row: int = -1
    reason: str = ""
    """Why the only valid answer is right."""
    header_nodes: tuple[Sequence[int], Sequence[int]] = ((), ())
    """The nodes that a click on the title of a tableau's row or column picks."""
    entries: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """Texts for the tableau, by row and column: the answers since the last step, and "?"."""


Chooser: TypeAlias = Callable[[Any, Callable[[], PracticeQuestion]], Any]
"""Given the rule's own answer and a way to put the question, it gives a valid answer."""


def by_rule(answer: Any, _question: Callable[[], PracticeQuestion]) -> Any:
    """The chooser that always takes the method's own answer."""
    return answer


@dataclass(frozen=True)
class PathRules:
    """The rules for a path that a student enters.

    A move is `2 * arc` in the arc's direction and `2 * arc + 1` against it.
    """

    reduction: ReducedNetwork
    starts: Sequence[int]
    goals: Sequence[int]
    blocked: Callable[[int], str | None]
    """Returns why a move cannot be used, or None if it can."""

    def ends(self, move: int) -> tuple[int, int]:
        return self.reduction.ends_of(move >> 1, not move & 1)

    def nodes(self, path: Sequence[int]) -> list[int]:
        return [self.ends(path[0])[0], *(self.ends(move)[1] for move in path)] if path else []

    def moves_from(self, nodes: Iterable[int]) -> list[int]:
        nodes = set(nodes)
        return [move for move in range(2 * len(self.reduction.arcs)) if self.ends(move)[0] in nodes]

    def objection_to(self, path: Sequence[int], move: int) -> str | None:
        """Why the path cannot go on by that move."""
        name = self.reduction.node_name
        (start, end) = self.ends(move)
        behind = self.nodes(path)
        if start not in (behind[-1:] or self.starts):
            at = f"is at {name(behind[-1])}" if path else f"starts at {self._either(self.starts)}"
            return (
                f"The path {at}, and {self.reduction.arc_name(move >> 1)} does not lead on "
                "from there."
            )
        if end in (*behind, start):
            return f"The path has been at {name(end)} already."
        return self.blocked(move)

    def is_complete(self, path: Sequence[int]) -> bool:
        return bool(path) and self.ends(path[-1])[1] in self.goals

    def question(self, prompt: str, rule: str, known: Sequence[int]) -> PracticeQuestion:
        def objection(path: Sequence[int]) -> str | None:
            for place, move in enumerate(path):
                if fault := self.objection_to(path[:place], move):
                    return fault
            if not self.is_complete(path):
                return f"The path must reach {self._either(self.goals)}."
            return None

        hint = f"{rule} One path begins with {self.reduction.arc_name(known[0] >> 1)}."
        return PracticeQuestion("path", "path", prompt, objection, hint, path_rules=self)

    def _either(self, nodes: Sequence[int]) -> str:
        return join_names(nodes, self.reduction.node_name, most=4).replace(" and ", " or ")


def minimum_question(
    topic: str,
    prompt: str,
    limits: Sequence[tuple[Number, str]],
    rule: str,
    free: str = "nothing stops it there",
) -> PracticeQuestion:
    """Ask for the least of some limits. Each limit comes with a clause that explains it."""

    least, reason = min(limits, default=(INFINITY, "nothing limits it"))

    def objection(answer: Number) -> str | None:
        if passed := [(limit, why) for limit, why in limits if limit < answer]:
            return f"{show(answer)} is too much: {max(passed)[1]}."
        return f"{show(answer)} is too little: {free}. {rule}" if answer < least else None

    terms = join_names([limit for limit, _ in limits], show, most=8)
    few = {0: "Here nothing limits it, so type inf.", 1: "Here there is only one such limit."}
    hint = f"{rule} {few.get(len(limits), f'The limits to compare are {terms}.')}"
    return PracticeQuestion(topic, "number", prompt, objection, hint, reason=reason)


def value_question(
    topic: str, prompt: str, value: Number, reason: str, hint: str
) -> PracticeQuestion:
    """Ask for a number. `reason` is a clause with the numbers from which it follows."""

    def objection(answer: Number) -> str | None:
        if answer == value:
            return None
        return f"{show(answer)} is too {'much' if answer > value else 'little'}: {reason}."

    return PracticeQuestion(topic, "number", prompt, objection, hint, reason=reason)
