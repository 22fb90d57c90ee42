"""The current run and its answer. An edit that could change the answer discards both."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import InterimProgress
from netflow_gui.model.network import Network
from netflow_gui.model.user_data import with_notes_of
from netflow_gui.solvers.analysis.result_diff import Comparison
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.teaching.practice import Practice
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.document.commodity_fields import layer_fields
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.fields import Field, fields_for
from netflow_gui.ui.document.selection import Kind, Selection
from netflow_gui.ui.session.baseline import Baseline
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot
from netflow_gui.ui.session.player import Player
from netflow_gui.ui.session.practice_controller import PracticeController
from netflow_gui.ui.session.solve_settings import SolveSettings
from netflow_gui.ui.session.solver_controller import SolverController
from netflow_gui.ui.session.view_state import ViewState


class SolveSession(QObject):
    """Starts and stops runs, and holds the result or the step that is shown.

    `settings` holds what the next run uses, and `view_state` the part of an answer that is in view.
    """

    shown_changed = Signal()
    """Emitted when the shown result or step changes."""
    settings_changed = Signal()
    """Emitted when `settings`, live solving or the pinned answer changes."""
    pin_changed = Signal()
    activity_changed = Signal()
    refused = Signal(object)

    def __init__(self, document: Document):
        super().__init__(document)
        self._document = document
        self.is_live, self.baseline = False, Baseline()
        self._begins_paused = False
        self.wants_practice = False
        """Whether a practice is going on, or has just been refused."""
        self._solved: Result | None = None
        self._has_newer_notes = False
        """Whether the title or an own column has been edited since the last run could begin."""
        self._annotated: Result | None = None
        self._answer_snapshot: FlowSnapshot | None = None
        self.settings = SolveSettings(document, self)
        self.view_state = ViewState(document, lambda: self.result, self)
        self.controller, self.player = SolverController(self), Player(self)
        self.practice_controller = PracticeController(self.player)
        self.settings.choice_made.connect(self._on_choice)
        self.settings.changed.connect(self._on_settings_changed)
        self.view_state.changed.connect(self.shown_changed)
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
    def result(self) -> Result | None:
        """The answer, if it is what is shown."""
        found = self.player.step.result if self.player.step else self._solved
        if found is None or not self._has_newer_notes:
            return found
        if self._annotated is None or self._annotated.solution is not found.solution:
            network = with_notes_of(found.network, self._document.committed)
            self._annotated = replace(found, annotated=network)
        return self._annotated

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
        self.pin(None if self.baseline.pinned else self.result)

    @Slot(object)
    def pin(self, result: Result | None) -> None:
        self.baseline.pinned = result
        self.pin_changed.emit()
        self.settings_changed.emit()
        self.shown_changed.emit()

    def set_base_answer(self, result: Result | None) -> None:
        """Give the answer that a scenario's is compared with."""
        if result is not self.baseline.of_base:
            self.baseline.of_base = result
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
        """What is shown instead of a snapshot, if the problem's state is not one flow."""
        return self.view_state.view(self.player.snapshot)

    def fields(
        self, kind: Kind, starts: tuple[str, ...] | None = None, *, with_extension: bool = False
    ) -> list[Field]:
        """What can be typed now. By default that includes only the starting values in use."""
        network = self._document.network
        if starts is None:
            starts = self.settings.typed_columns
        return [
            *fields_for(kind, network, starts, with_extension=with_extension),
            *layer_fields(kind, network, self.view_state.layer),
        ]

    @property
    def is_active(self) -> bool:
        return bool(self.controller.is_busy or self.player.timeline or self._solved)

    @property
    def activity(self) -> str:
        """What the solver is doing, if the user is waiting for it."""
        user_waits = self.player.timeline is None or self.player.seeks_end
        if not self.controller.is_busy or not user_waits:
            return ""
        return self.controller.activity or "Solving"

    def animate(self, is_paused: bool = False) -> None:
        """Start an animated run, or play or pause the current one."""
        if self.settings.method is None:
            self.refused.emit(InputError(self.settings.why_no_steps))
        elif self.player.timeline is None:
            self.stop()
            self._begins_paused = is_paused
            self.controller.watch(*self._run_arguments())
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
        if not was_practising:
            self._begin_practice(from_step)

    def solve(self) -> None:
        self.stop()
        self.controller.solve(*self._run_arguments())
        self.activity_changed.emit()

    def halt(self) -> None:
        """Stop at the user's wish, and keep the feasible answer that the method may have."""
        step, activity = self.player.step, self.controller.activity
        interim = step.interim if step else None
        if step is None and isinstance(activity, InterimProgress):
            interim = activity.interim
        self.stop(keeps_history=True)
        if interim is not None:
            self.controller.conclude(interim)
            self.activity_changed.emit()

    @Slot()
    def stop(self, *, keeps_history: bool = False) -> None:
        self.wants_practice = False
        if not keeps_history:
            self.controller.forget_history()
        if self.is_active:
            self.controller.stop()
            self.practice_controller.end()
            self._solved = None
            self.player.load(None)

    def _begin_practice(self, from_step: int = 0) -> None:
        self.wants_practice = True
        # In practice a click is an answer, so a selection could not be cleared later.
        self._document.select(Selection())
        try:
            self.practice_controller.begin(Practice(*self._run_arguments(), from_step))
        except InputError as error:
            self.refused.emit(error)

    @Slot()
    def _on_choice(self) -> None:
        """Another method, rule or start ends a run, but a practice begins again with it."""
        wants_practice = self.wants_practice
        self.stop()
        self.wants_practice = wants_practice

    @Slot()
    def _on_settings_changed(self) -> None:
        self.settings_changed.emit()
        if self.wants_practice and self.practice_controller.practice is None:
            self._begin_practice()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        self.baseline.note(change, self.settings.last_answer)
        if not change.alters_data:
            return
        self._has_newer_notes, self._annotated = not change.alters_answer, None
        if self._has_newer_notes:
            self.shown_changed.emit()
            return
        self.wants_practice = False
        if change.is_new_document:
            self.settings.last_answer = None
        if self.is_live and self.player.timeline is None:
            # The next answer comes at once, so the views are not told that this one has gone.
            self._solved = None
        else:
            self.stop()
        if change.is_new_document:
            self.view_state.reset()
        self.settings.follow(change)
        if self.is_live:
            self._solve_live()

    def _run_arguments(self) -> tuple[Network, str, str | None]:
        return self.settings.starting_network(), self.settings.algorithm, self.settings.rule

    def _solve_live(self) -> None:
        self._on_solved(
            self.controller.solve_again(self._document.network, self.settings.last_answer)
        )
        self.activity_changed.emit()

    @Slot(object)
    def _on_began(self, timeline: Timeline) -> None:
        self.player.load(timeline)
        if not self._begins_paused:
            self.player.play()

    @Slot()
    def _on_moved(self) -> None:
        self._answer_snapshot = None
        self.shown_changed.emit()

    @Slot()
    def _on_grew(self) -> None:
        if self.player.timeline is not None and self.player.is_complete:
            self.settings.remember(self.player.timeline.steps[-1].result)

    @Slot(object)
    def _on_solved(self, result: Result | None) -> None:
        self._solved = result
        self._on_moved()
        self.settings.remember(result)

    @Slot(object)
    def _on_failed(self, error: InputError) -> None:
        self.stop()
        self.refused.emit(error)
