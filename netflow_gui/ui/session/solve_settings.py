"""The method, its rule and its start, as the user has chosen them."""

from enum import Enum

from PySide6.QtCore import QObject, Signal

from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch.registry import AUTO, methods_for
from netflow_gui.solvers.results import start_values
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.method import Method
from netflow_gui.ui.document.document import Change, Document


class Start(Enum):
    """What a method starts from."""

    ZERO = "from no flow"
    TYPED = "from typed values"
    LAST_ANSWER = "from last answer"


class SolveSettings(QObject):
    """The choices that the next run uses. They are kept valid as the network changes."""

    changed = Signal()
    choice_made = Signal()
    """Emitted before `changed` when the user chooses, which ends any run."""

    def __init__(self, document: Document, parent: QObject):
        super().__init__(parent)
        self._document = document
        self.algorithm, self.start = AUTO, Start.ZERO
        self._rule: str | None = None
        self.last_answer: Result | None = None

    @property
    def method(self) -> Method | None:
        """The method that Animate shows. Some problems have no method with steps."""
        methods = methods_for(self._document.network.problem)
        chosen = [each for each in methods if each.name == self.algorithm]
        return next(iter(chosen or methods), None)

    @property
    def why_no_steps(self) -> str:
        """Why there is nothing to animate, or empty text if there is."""
        if self.method is not None:
            return ""
        title = self._document.network.problem_type.title
        return f"“{title}” is solved by HiGHS, which has no steps to animate or practise."

    @property
    def rule(self) -> str | None:
        """The chosen variant, if the method has it."""
        return self._rule if self.method and self._rule in self.method.rules else None

    @property
    def start_columns(self) -> tuple[str, ...]:
        """The starting values that the method uses."""
        return self.method.starts_from if self.method else ()

    @property
    def typed_columns(self) -> tuple[str, ...]:
        return self.start_columns if self.start == Start.TYPED else ()

    @property
    def can_resume(self) -> bool:
        return self.last_answer is not None and "start_flow" in self.start_columns

    def choose(self, algorithm: str, start: Start) -> None:
        if (algorithm, start) != (self.algorithm, self.start):
            self.choice_made.emit()
            self._set(algorithm, start)

    def choose_rule(self, rule: str) -> None:
        self._rule = rule
        self.choice_made.emit()
        self.changed.emit()

    def starting_network(self) -> Network:
        """The network, with the chosen start as its starting values."""
        network = self._document.committed
        if self.start == Start.LAST_ANSWER and self.last_answer is not None:
            return start_values.from_answer(network, self.last_answer.solution)
        return network if self.start == Start.TYPED else start_values.from_zero(network)

    def remember(self, result: Result | None) -> None:
        """Keep an optimal answer as a place to start from."""
        if result is not None and result.status == "optimal":
            is_first, self.last_answer = self.last_answer is None, result
            if is_first:
                self.changed.emit()

    def follow(self, change: Change) -> None:
        """Adapt the choices to a new document, another problem or typed starting values."""
        network, algorithm, start = self._document.network, self.algorithm, self.start
        typed = change.columns & {*self.start_columns} and "key" not in change.columns
        if change.is_new_document:
            algorithm, start = _method_for_start(network), Start.ZERO
        if (typed or change.is_new_document) and network.start_columns_in_use:
            start = Start.TYPED
        if algorithm not in [method.name for method in methods_for(network.problem)]:
            algorithm = AUTO
        if "problem" in change.columns or start != self.start:
            self._set(algorithm, start)

    def _set(self, algorithm: str, start: Start) -> None:
        self.algorithm, self.start = algorithm, start
        if not self.start_columns or (start == Start.LAST_ANSWER and not self.can_resume):
            self.start = Start.ZERO
        self.changed.emit()


def _method_for_start(network: Network) -> str:
    """The automatic choice, unless only another method heeds the network's starting values."""
    methods = methods_for(network.problem)
    heeding = [method for method in methods if network.start_columns_in_use & {*method.starts_from}]
    return heeding[0].name if heeding and heeding[0] is not methods[0] else AUTO
