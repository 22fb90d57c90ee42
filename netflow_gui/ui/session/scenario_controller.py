"""Switching between a project's scenarios, and solving them for comparison."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits, scenarios
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.scenario_results import scenario_table, solve_scenarios
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Table
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.session.analysis_controller import AnalysisTask
from netflow_gui.ui.session.solve_session import SolveSession


class ScenarioController(QObject):
    """Adds, switches, renames and deletes scenarios.

    While the answer to a scenario is shown, it solves the base too, for the canvas to compare with.
    """

    changed = Signal()
    """Emitted after each edit or switch, but not during a gesture."""
    names_changed = Signal()

    def __init__(self, document: Document, session: SolveSession):
        super().__init__(session)
        self.document, self._session = document, session
        self._edited = self._seen = document.committed
        self._is_switching = False
        self.comparison = AnalysisTask[Table](self, self._project, _compare)
        self._base = AnalysisTask[Result](self, self._project, _solve_base)
        self._base.changed.connect(self._share_base_answer)
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._share_base_answer)

    @property
    def names(self) -> tuple[str, ...]:
        return self.document.committed.extras.scenarios

    @property
    def current(self) -> str | None:
        return self.document.committed.scenario

    def switch_to(self, name: str | None, *, solves: bool = False) -> None:
        """An answer that is shown is followed by the answer to that scenario."""
        solves = solves or self._session.result is not None
        if name != self.current:
            self._is_switching = True
            self.document.show_scenario(name)
            self._is_switching = False
        if solves:
            self._solve_unless_solved()

    def add(self, name: str, closed: Selection, keeps_changes: bool = True) -> None:
        """What was closed in the base already is reopened there, so that the two differ."""

        def edit(network: Network) -> Network:
            if network.scenario is None:
                network = edits.set_closed(network, closed.nodes, closed.arcs, False)
            elif not keeps_changes:
                network = scenarios.base_of(network)
            added = scenarios.add_scenario(network, name)
            return edits.set_closed(added, closed.nodes, closed.arcs, True)

        self._apply("Add scenario", edit)

    @Slot(object)
    def add_closing(self, closed: Selection) -> None:
        self.add(self.suggested_name(closed), closed)

    def rename(self, name: str) -> None:
        if (old := self.current) is not None:
            self._apply("Rename scenario", partial(scenarios.rename_scenario, old=old, new=name))

    @Slot()
    def delete(self) -> None:
        if (name := self.current) is not None:
            self._apply("Delete scenario", partial(scenarios.delete_scenario, name=name))

    def suggested_name(self, closed: Selection, keeps_changes: bool = True) -> str:
        network, name = self.document.committed, f"Scenario {len(self.names) + 1}"
        if len(closed.nodes) == len(closed) == 1:
            name = f"{network.node_name(closed.nodes[0])} closed"
        elif len(closed.arcs) == len(closed) == 1:
            name = f"{network.arc_name(closed.arcs[0])} closed"
        if self.current is not None and keeps_changes and name.endswith(" closed"):
            name = f"{self.current}, {name}"
        return edits.unused_name(name, set(self.names))

    def _apply(self, title: str, edit: Callable[[Network], Network]) -> None:
        was_solved = self._session.result is not None
        if self.document.apply(title, edit) and was_solved:
            self._solve_unless_solved()

    def _solve_unless_solved(self) -> None:
        if self._session.result is None and not self._session.is_live:
            self._session.solve()

    def _project(self) -> tuple[Network] | None:
        return (self._edited,) if self.names else None

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        """Neither a switch nor a moved node changes any scenario's answer."""
        seen, self._seen = self._seen, self.document.committed
        if seen is self._seen:
            return
        if not self._is_switching and Change.between(seen, self._seen).alters_answer:
            self._edited = self._seen
        self.comparison.refresh()
        self._share_base_answer()
        self.changed.emit()
        if seen.extras.scenarios != self.names:
            self.names_changed.emit()

    @Slot()
    def _share_base_answer(self) -> None:
        self._base.set_wanted(self.current is not None and self._session.result is not None)
        answer = self._base.value if self.current is not None else None
        self._session.set_base_answer(answer if answer and answer.status == "optimal" else None)


def _compare(network: Network, monitor: Monitor) -> Table:
    return scenario_table(solve_scenarios(network, monitor))


def _solve_base(network: Network, monitor: Monitor) -> Result:
    return runner.solve_again(scenarios.base_of(network), None, monitor)
