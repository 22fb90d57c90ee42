"""The conditions that several commands share."""

from collections.abc import Callable

from netflow_gui.model.problems import PROBLEM_TYPES, ProblemType
from netflow_gui.ui.actions.command import Condition, only_if
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.session.solve_session import SolveSession


class Conditions:
    """Each is named after what a command needs."""

    def __init__(self, document: Document, session: SolveSession):
        self._document = document
        self.selection = only_if(lambda: len(document.selection), "Select something first.")
        self.nodes = only_if(lambda: len(document.selection.nodes), "Select a node first.")
        self.arcs = only_if(lambda: len(document.selection.arcs), "Select an arc first.")
        self.nodes_or_arcs = only_if(
            lambda: len(document.selection.nodes) or len(document.selection.arcs),
            "Select nodes or arcs first.",
        )
        self.answer = only_if(lambda: session.result, "Solve first.")
        self.steps: Condition = lambda: session.settings.why_no_steps

    def problem(self, fits: Callable[[ProblemType], object]) -> Condition:
        reason = only_for_problems(fits)
        return only_if(lambda: fits(self._document.network.problem_type), reason)


def only_for_problems(fits: Callable[[ProblemType], object]) -> str:
    titles = [f"“{each.title}”" for each in PROBLEM_TYPES.values() if fits(each)]
    others = f"{', '.join(titles[:-1])} or " if titles[1:] else ""
    return f"It needs the problem {others}{titles[-1]}."
