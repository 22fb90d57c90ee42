"""A run that waits for the student at each question.

A run depends only on the answers given. So it is replayed from the start after each new answer, and
going back just discards the later answers.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import pluralise
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.questions import PracticeQuestion
from netflow_gui.solvers.teaching.timeline import Timeline

MAX_ARCS = 150


@dataclass
class Turn:
    """One question of a practice run, and how it was answered."""

    step: int
    """The last step before it."""
    topic: str = ""
    answer: Any = None
    mistakes: int = 0
    was_hinted: bool = False
    was_shown: bool = False


@dataclass
class _AnswerNeeded(Exception):
    """Raised by the chooser to stop a replay at the first question without an answer."""

    question: PracticeQuestion
    default_answer: Any = field(repr=False)


class Practice:
    """A method's run in which the student makes the choices."""

    def __init__(
        self, network: Network, algorithm: str, rule: str | None = None, from_step: int = 0
    ):
        """The method's rule decides until `from_step`."""
        if len(network.arc_table) > MAX_ARCS:
            raise InputError(f"Practice is for networks of up to {MAX_ARCS} arcs.")
        self._arguments = network, algorithm, rule
        self.turns: list[Turn] = []
        self.question: PracticeQuestion | None = None
        self.default_answer: Any = None
        """The method's own answer to the question."""
        self._replay(from_step)

    def answer(self, answer: Any) -> str | None:
        """Go on from a valid answer, or say what is wrong with it."""
        assert self.question is not None
        if objection := self.question.objection(answer):
            self.turn.mistakes += 1
            return objection
        self.turn.answer = answer
        self.turns.append(self.turn)
        self._replay()
        return None

    def show(self) -> None:
        """Answer the question with the method's own answer."""
        self.turn.was_shown = True
        self.answer(self.default_answer)

    def go_back(self, step: int) -> None:
        """Return to the questions that were last asked at or before a step."""
        asked = max((turn.step for turn in self.turns if turn.step <= step), default=0)
        self.turns = [turn for turn in self.turns if turn.step < asked]
        self._replay()

    @property
    def score(self) -> str:
        turns = [turn for turn in self.turns if turn.topic]
        own = [turn for turn in turns if not turn.was_shown]
        counts = {
            "wrong move": sum(turn.mistakes for turn in turns),
            "hint": sum(turn.was_hinted for turn in turns),
            "shown answer": len(turns) - len(own),
        }
        clean = sum(not (turn.mistakes or turn.was_hinted) for turn in own)
        rest = ", ".join(pluralise(count, noun) for noun, count in counts.items() if count)
        return f"{clean} of {len(turns)} right at once" + (f"; {rest}" if rest else "") + "."

    def _replay(self, from_step: int = 0) -> None:
        known = iter(self.turns.copy())

        def choose(default_answer: Any, question: Callable[[], PracticeQuestion]) -> Any:
            if (turn := next(known, None)) is not None:
                return turn.answer
            if len(self.timeline.steps) > from_step:
                raise _AnswerNeeded(question(), default_answer)
            self.turns.append(Turn(len(self.timeline.steps) - 1, answer=default_answer))
            return default_answer

        network, algorithm, rule = self._arguments
        run = runner.begin(network, algorithm, choose, rule)
        self.timeline = Timeline(run.method, run.reduction)
        self.question = None
        try:
            for step in run.steps:
                self.timeline.append(step)
        except _AnswerNeeded as waiting:
            self.question = waiting.question
            self.default_answer = waiting.default_answer
            self.turn = Turn(len(self.timeline.steps) - 1, waiting.question.topic)
