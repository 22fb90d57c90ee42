"""Practice in the window: the user's unfinished answer, and the feedback on it."""

from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QObject, Signal

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import parse_number, show
from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PathRules, PracticeQuestion
from netflow_gui.solvers.teaching.practice import Practice
from netflow_gui.ui.session.player import Player


class Verdict(NamedTuple):
    """The question that was last answered, and what became of it."""

    prompt: str
    text: str
    was_shown: bool


class PracticeController(QObject):
    """Turns clicks and typed numbers into answers to practice questions."""

    changed = Signal()

    def __init__(self, player: Player):
        super().__init__(player)
        self._player = player
        self.practice: Practice | None = None
        self.draft: list[int] = []
        """The moves of a path, or the nodes of a cut."""
        self.start: int | None = None
        """The node that a path is to start from, before its first move."""
        self.remark = ""
        """The reply to an attempt at the open question."""
        self.tone: Literal["wrong", "hint"] = "hint"
        self.verdict: Verdict | None = None
        player.moved.connect(self.changed)

    @property
    def question(self) -> PracticeQuestion | None:
        """The question that is open at the shown step."""
        is_last = self._player.index == self._player.last
        return self.practice.question if self.practice and is_last else None

    @property
    def is_at_end(self) -> bool:
        return self._player.is_at_end

    def begin(self, practice: Practice) -> None:
        self.practice, self._player.awaits_user = practice, True
        self._follow(None)

    def end(self) -> None:
        self.practice, self._player.awaits_user = None, False
        self.changed.emit()

    def go_back(self) -> None:
        if self.practice is not None:
            self.practice.go_back(self._player.index)
            self._follow(None)

    def hint(self) -> None:
        if self.practice is not None and self.question is not None:
            self.practice.turn.was_hinted = True
            self._set_feedback("hint", self.question.hint)

    def show(self) -> None:
        if self.practice is not None and (question := self.question) is not None:
            known, ruled = len(self.practice.timeline.steps), self.practice.default_answer
            self.practice.show()
            said = _as_text(question, ruled, self.practice.timeline.reduction)
            if question.reason:
                said += f": {question.reason}"
            text = f"The answer is {said}.\n{self._outcome_text(known)}"
            self._follow(Verdict(question.prompt, text.strip(), was_shown=True))

    def answer(self, answer: Any) -> None:
        if self.practice is not None and (question := self.question) is not None:
            known = len(self.practice.timeline.steps)
            if objection := self.practice.answer(answer):
                self._set_feedback("wrong", objection)
            else:
                said = _as_text(question, answer, self.practice.timeline.reduction)
                text = f"✓ Right: {said}.\n{self._outcome_text(known)}"
                self._follow(Verdict(question.prompt, text.strip(), was_shown=False))

    def type_number(self, text: str) -> None:
        try:
            self.answer(parse_number(text))
        except InputError as error:
            self._set_feedback("hint", str(error))

    def pick_node(self, node: int) -> None:
        if (question := self.question) is None:
            return
        if question.form == "node":
            self.answer(node)
        elif question.form == "nodes":
            self.draft = sorted({*self.draft} ^ {node})
            self._set_feedback("hint", "")
        elif question.path_rules is not None:
            self._go_to(question.path_rules, node)
        else:
            self._set_feedback("hint", question.prompt)

    def pick_arc(self, arc: int) -> None:
        if (question := self.question) is None:
            return
        if question.form == "arc":
            self.answer(arc)
        elif question.path_rules is not None:
            self._go_by(question.path_rules, [2 * arc, 2 * arc + 1])
        else:
            self._set_feedback("hint", question.prompt)

    def pick_cell(self, row: int, column: int, arc: int) -> None:
        """Answer with a cell of the tableau. For a header, the other coordinate is -1."""
        form = self.question.form if self.question else ""
        if (place := {"row": row, "column": column}.get(form, -1)) >= 0:
            self.answer(place)
        elif arc >= 0:
            self.pick_arc(arc)
        elif self.question is not None and min(row, column) < 0:
            nodes, place = self.question.header_nodes[row < 0], max(row, column)
            if place < len(nodes):
                self.pick_node(nodes[place])

    def take_back(self) -> None:
        self.draft, self.start = self.draft[:-1], None
        self._set_feedback("hint", "")

    def _at(self, ways: PathRules) -> list[int]:
        return ways.nodes(self.draft)[-1:] or [
            *(ways.starts if self.start is None else [self.start])
        ]

    def _go_to(self, ways: PathRules, node: int) -> None:
        behind, name = ways.nodes(self.draft), ways.reduction.node_name
        if node in behind or (node in ways.starts and not behind):
            self.draft = self.draft[: behind.index(node)] if behind else []
            self.start = (behind or [node])[0]
            self._set_feedback("hint", "")
        elif moves := [m for m in ways.moves_from(self._at(ways)) if ways.ends(m)[1] == node]:
            self._go_by(ways, moves)
        else:
            self._set_feedback("hint", f"No arc joins {name(self._at(ways)[0])} and {name(node)}.")

    def _go_by(self, ways: PathRules, moves: list[int]) -> None:
        """Take the first of the moves that is valid, or refuse the likeliest."""
        assert self.practice is not None
        moves.sort(key=lambda move: (ways.ends(move)[0] not in self._at(ways), move & 1))
        valid = [move for move in moves if not ways.objection_to(self.draft, move)]
        path = [*self.draft, (valid or moves)[0]]
        if not valid or ways.is_complete(path):
            self.answer(path)
        else:
            self.draft = path
            self._set_feedback("hint", "")

    def _outcome_text(self, known: int) -> str:
        """Describe what the answer led to, unless the shown step does so."""
        steps = self.practice.timeline.steps[known:-1] if self.practice else []
        return next((step.text for step in steps if step.measures is not None), "")

    def _follow(self, verdict: Verdict | None) -> None:
        assert self.practice is not None
        timeline, self.draft, self.start = self.practice.timeline, [], None
        self.remark, self.verdict = "", verdict
        self._player.load(timeline, len(timeline.steps) - 1)

    def _set_feedback(self, tone: Literal["wrong", "hint"], remark: str) -> None:
        self.tone, self.remark = tone, remark
        self.changed.emit()


def _as_text(question: PracticeQuestion, answer: Any, reduction: ReducedNetwork) -> str:
    if question.path_rules is not None and reduction.network.problem_type.is_transportation:
        return join_names([move >> 1 for move in answer], reduction.arc_name, most=8)
    if question.path_rules is not None:
        return format_route([*map(reduction.node_name, question.path_rules.nodes(answer))])
    if question.form == "nodes":
        return join_names(answer, reduction.node_name)
    spell = {"arc": reduction.arc_name, "node": reduction.node_name, "number": show}
    return spell.get(question.form, question.words.__getitem__)(answer)
