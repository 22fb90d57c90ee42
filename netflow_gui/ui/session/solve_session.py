"""What is being solved and what has come of it. No answer outlives the network that it is for."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import InterimProgress
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.result_diff import Comparison
from netflow_gui.solvers.dispatch.registry import AUTO, methods_for
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.problems.parametric.solution import curve_of
from netflow_gui.solvers.results import start_values
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.method import Method
from netflow_gui.solvers.steps.problem_view import ProblemView, ViewFocus
from netflow_gui.solvers.teaching.practice import Practice
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.document.commodity_fields import layer_fields
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.fields import Field, fields_for
from netflow_gui.ui.document.selection import Kind
from netflow_gui.ui.session.baseline import Baseline
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.player import Player
from netflow_gui.ui.session.practice_controller import PracticeController
from netflow_gui.ui.session.solver_controller import SolverController


class Start(Enum):
    ZERO = "Zero"
    TYPED = "Typed values"
    LAST_ANSWER = "Last answer"


class SolveSession(QObject):
    shown_changed = Signal()
    """`result` or `snapshot` is another."""
    settings_changed = Signal()
    activity_changed = Signal()
    layer_changed = Signal()
    refused = Signal(object)

    def __init__(self, document: Document):
        super().__init__(document)
        self._document = document
        self.algorithm, self.start = AUTO, Start.ZERO
        self._rule: str | None = None
        self.last_answer: Result | None = None
        self.is_live, self.baseline = False, Baseline()
        self._solved: Result | None = None
        self._answer_snapshot: FlowSnapshot | None = None
        self._epsilon: Number = 0
        self._layer: int | None = None
        self._route: tuple[Result | None, int | None] = None, None
        self._with_view: tuple[object, ProblemView | None] = None, None
        self.controller, self.player = SolverController(self), Player(self)
        self.practice_controller = PracticeController(self.player)
        self.controller.began.connect(self._on_began)
        self.controller.iterated.connect(self.player.extend_to)
        self.controller.activity_changed.connect(self.activity_changed)
        self.controller.solved.connect(self._on_solved)
        self.controller.failed.connect(self._on_failed)
        self.player.moved.connect(self._on_moved)
        self.player.grew.connect(self._on_grew)
        self.player.mode_changed.connect(self.activity_changed)
        document.changed.connect(self._on_change)

    @property
    def method(self) -> Method:
        """The method that Animate shows."""
        methods = methods_for(self._document.network.problem)
        return next((each for each in methods if self.algorithm in (AUTO, each.name)), methods[0])

    @property
    def rule(self) -> str | None:
        """The chosen variant, if the method has it."""
        return self._rule if self._rule in self.method.rules else None

    @property
    def start_columns(self) -> tuple[str, ...]:
        """The starting values that the method heeds."""
        return self.method.starts_from

    @property
    def typed_columns(self) -> tuple[str, ...]:
        return self.start_columns if self.start == Start.TYPED else ()

    @property
    def can_resume(self) -> bool:
        return self.last_answer is not None and "start_flow" in self.start_columns

    @property
    def result(self) -> Result | None:
        """The answer, if it is what is shown."""
        return self.player.step.result if self.player.step else self._solved

    @property
    def comparison(self) -> Comparison | None:
        return self.baseline.against(self.result, self.is_live)

    def set_live(self, is_live: bool) -> None:
        self.is_live, self.baseline.before_edit = is_live, None
        if is_live and self._solved is None:
            self.stop()
            self._solve_live()
        self.settings_changed.emit()
        self.shown_changed.emit()

    def toggle_pin(self) -> None:
        self.baseline.pinned = None if self.baseline.pinned else self.result
        self.settings_changed.emit()
        self.shown_changed.emit()

    @property
    def snapshot(self) -> FlowSnapshot | None:
        """The flows and prices that are shown."""
        result = self.result
        if not self._document.network.problem_type.is_single_flow:
            return None
        if result is None:
            return self.player.snapshot
        if self._answer_snapshot is None and result.solution.flows is not None:
            self._answer_snapshot = FlowSnapshot.of_answer(result)
        return self._answer_snapshot

    @property
    def view(self) -> ProblemView | None:
        """What is shown instead of a moment, if the problem's state is not one flow."""
        network, result, chosen = self._document.network, self.result, self._document.selection
        if (draw := definition_of(network).draw) is None:
            return None
        if result is None and self.player.snapshot is not None:
            whole, layer = self.player.snapshot.view, self.layer
            if whole is None or whole.layer is None or layer is None:
                return whole
            return self._kept((whole, layer), partial(whole.layer, layer))
        picked = chosen.nodes[:3].tolist(), chosen.requirements[:100].tolist()
        route = self._route[1] if self._route[0] is result else None
        focus = ViewFocus(*picked, self.epsilon, self.layer, route)
        solution = result.solution if result else None
        return self._kept((network, result, focus), partial(draw, network, solution, focus))

    @property
    def layer(self) -> int | None:
        """The commodity that is shown alone."""
        network = self._document.network
        count = len(network.extras.commodities) if network.problem_type.has_commodities else 0
        return self._layer if self._layer is not None and self._layer < count else None

    def show_layer(self, layer: int | None) -> None:
        if layer != self._layer:
            self._layer = layer
            self.layer_changed.emit()
            self.shown_changed.emit()

    def light_route(self, route: int | None) -> None:
        self._route = self.result, route
        self.shown_changed.emit()

    def fields(self, kind: Kind, starts: tuple[str, ...] | None = None) -> list[Field]:
        """What can be typed now. By default that includes only the starting values in use."""
        network, starts = self._document.network, self.typed_columns if starts is None else starts
        return [*fields_for(kind, network, starts), *layer_fields(kind, network, self.layer)]

    @property
    def epsilon(self) -> Number:
        """The point of a curve that is shown."""
        curve = curve_of(self.result)
        return min(self._epsilon, curve.knots[-1]) if curve else 0

    def set_epsilon(self, epsilon: Number) -> None:
        self._epsilon = max(epsilon, 0)
        self.shown_changed.emit()

    @property
    def is_active(self) -> bool:
        return bool(self.controller.is_busy or self.player.timeline or self._solved)

    @property
    def activity(self) -> str:
        """What the solver is doing, if the user is waiting for it."""
        is_awaited = self.player.timeline is None or self.player.seeks_end
        if not self.controller.is_busy or not is_awaited:
            return ""
        return self.controller.activity or "Solving"

    def choose(self, algorithm: str, beginning: Start) -> None:
        if (algorithm, beginning) != (self.algorithm, self.start):
            self.stop()
            self._settle(algorithm, beginning)

    def choose_rule(self, rule: str) -> None:
        self._rule = rule
        self.stop()
        self.settings_changed.emit()

    def animate(self) -> None:
        """Begin a watched run, or play or pause the one there is."""
        if self.player.timeline is None:
            self.stop()
            self.controller.watch(self.starting_network(), self.algorithm, self.rule)
            self.activity_changed.emit()
        elif self.practice_controller.question is not None:
            self.stop()
            self.animate()
        elif self.player.is_playing:
            self.player.pause()
        else:
            self.player.play()

    def toggle_practice(self) -> None:
        """Take over from the step that is shown, or from the start."""
        was_practising = self.practice_controller.practice is not None
        from_step = 0 if self.player.is_at_end else self.player.index
        self.stop()
        try:
            if not was_practising:
                self.practice_controller.begin(
                    Practice(self.starting_network(), self.algorithm, self.rule, from_step)
                )
        except InputError as error:
            self.refused.emit(error)

    def solve(self) -> None:
        self.stop()
        self.controller.solve(self.starting_network(), self.algorithm, self.rule)
        self.activity_changed.emit()

    def halt(self) -> None:
        """Stop at the user's wish, and keep the feasible answer that the method may have."""
        step, activity = self.player.step, self.controller.activity
        interim = (
            step.interim
            if step
            else activity.interim
            if isinstance(activity, InterimProgress)
            else None
        )
        self.stop()
        if interim is not None:
            self.controller.conclude(interim)
            self.activity_changed.emit()

    def stop(self) -> None:
        if self.is_active:
            self.controller.stop()
            self.practice_controller.end()
            self._solved = None
            self.player.load(None)

    def starting_network(self) -> Network:
        """The network, with the chosen start as its starting values."""
        network = self._document.committed
        if self.start == Start.LAST_ANSWER and self.last_answer is not None:
            return start_values.from_answer(network, self.last_answer.solution)
        return network if self.start == Start.TYPED else start_values.from_zero(network)

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        self.baseline.note(change, self.last_answer)
        if not change.alters_answer:
            return
        if change.is_new_document:
            self.last_answer = None
        if self.is_live and self.player.timeline is None:
            # Nobody need hear that the answer has gone, since the next comes at once.
            self._solved = None
        else:
            self.stop()
        network, algorithm, beginning = self._document.network, self.algorithm, self.start
        typed = change.columns & {*self.start_columns} and "key" not in change.columns
        if change.is_new_document:
            self._epsilon = 0
            self.show_layer(None)
            algorithm, beginning = _method_for_start(network), Start.ZERO
        if (typed or change.is_new_document) and network.start_columns_in_use:
            beginning = Start.TYPED
        if algorithm not in [method.name for method in methods_for(network.problem)]:
            algorithm = AUTO
        if "problem" in change.columns or beginning != self.start:
            self._settle(algorithm, beginning)
        if self.is_live:
            self._solve_live()

    def _solve_live(self) -> None:
        self._on_solved(self.controller.solve_again(self._document.network, self.last_answer))
        self.activity_changed.emit()

    def _kept(self, identity: object, draw: Callable[[], ProblemView]) -> ProblemView | None:
        if self._with_view[0] != identity:
            self._with_view = identity, draw()
        return self._with_view[1]

    def _settle(self, algorithm: str, beginning: Start) -> None:
        self.algorithm, self.start = algorithm, beginning
        if not self.start_columns or (beginning == Start.LAST_ANSWER and not self.can_resume):
            self.start = Start.ZERO
        self.settings_changed.emit()

    @Slot(object)
    def _on_began(self, timeline: Timeline) -> None:
        self.player.load(timeline)
        self.player.play()

    @Slot()
    def _on_moved(self) -> None:
        self._answer_snapshot = None
        self.shown_changed.emit()

    @Slot()
    def _on_grew(self) -> None:
        if self.player.timeline is not None and self.player.is_complete:
            self._remember(self.player.timeline.steps[-1].result)

    @Slot(object)
    def _on_solved(self, result: Result | None) -> None:
        self._solved = result
        self._on_moved()
        self._remember(result)

    @Slot(object)
    def _on_failed(self, error: InputError) -> None:
        self.stop()
        self.refused.emit(error)

    def _remember(self, result: Result | None) -> None:
        if result is not None and result.status == "optimal":
            is_first, self.last_answer = self.last_answer is None, result
            if is_first:
                self.settings_changed.emit()


def _method_for_start(network: Network) -> str:
    """The automatic choice, unless only another method heeds the network's starting values."""
    methods = methods_for(network.problem)
    heeding = [method for method in methods if network.start_columns_in_use & {*method.starts_from}]
    return heeding[0].name if heeding and heeding[0] is not methods[0] else AUTO
