"""The banner shows running work first, then a temporary notice, and otherwise the answer."""

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QTimer, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.layout.arrange import is_crowded, spread_out
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.problems import PROBLEM_TYPES, ProblemType
from netflow_gui.model.tables import Role
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Remedy
from netflow_gui.ui.actions.editing import EditCommands
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.notice import Notice, Offer, Severity
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.extension import data_for_extension, extension_of
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.scene.text import shortened
from netflow_gui.ui.files.open_controller import OpenController, OpenedNetwork
from netflow_gui.ui.panels.banner import Banner
from netflow_gui.ui.session.narration import exact_totals, for_reading
from netflow_gui.ui.session.solve_session import SolveSession

_SEVERITIES: dict[str, Severity] = {"optimal": "good", "stopped": "warning"}
_NOTICE_MILLISECONDS = 6000
"""How long good news covers an answer."""


class BannerController(QObject):
    """Chooses the notice that the banner shows."""

    def __init__(
        self,
        banner: Banner,
        document: Document,
        session: SolveSession,
        files: OpenController,
        editing: EditCommands,
    ):
        super().__init__(banner)
        self._banner = banner
        self._document = document
        self._session = session
        self._editing = editing
        self._files = files
        self._shows_answer = True
        self._temporary: Notice | None = None
        self._ignored_data: Notice | None = None
        self._unread_warnings: tuple[str, ...] = ()
        """Those of a file that live solving answered as soon as it was opened."""
        self._expiry = QTimer(self, singleShot=True, interval=_NOTICE_MILLISECONDS)
        self._expiry.timeout.connect(self._clear)
        self._backgrounds: list[Background] = []
        self.follow(files.background)
        self.follow(files.reloader.background)
        self.follow(editing.background)
        files.opened.connect(self._on_opened)
        document.changed.connect(self._on_change)
        document.file_changed.connect(self._clear)
        document.refused.connect(self._on_edit_refused)
        session.refused.connect(self._on_refusal)
        session.shown_changed.connect(self._on_shown)
        session.activity_changed.connect(self._refresh)
        banner.closer.clicked.connect(self._on_closed)

    def follow(self, background: Background) -> None:
        """Show the progress of its tasks, with a button to cancel them."""
        self._backgrounds.append(background)
        background.activity_changed.connect(self._refresh)

    def set_shows_answer(self, shows_answer: bool) -> None:
        """A presentation words the answer itself."""
        self._shows_answer = shows_answer
        self._refresh()

    @Slot(object)
    def show_notice(self, notice: Notice | None) -> None:
        self._temporary = notice
        self._banner.show_notice(self._current())
        self._expiry.stop()
        if notice and notice.severity == "good" and self._session.result:
            self._expiry.start()

    def _current(self) -> Notice | None:
        session = self._session
        for background in self._backgrounds:
            if background.activity:
                cancel = Offer("Cancel", background.cancel)
                return Notice("busy", f"{background.activity}…", offers=(cancel,))
        if session.activity:
            return Notice("busy", f"{session.activity}…", offers=(Offer("Stop", session.halt),))
        if self._temporary is not None:
            return self._temporary
        if session.result is not None and self._shows_answer:
            return self._answer(session.result)
        return None if session.is_active else self._ignored_data

    def _answer(self, result: Result) -> Notice:
        remedies = result.solution.remedies() or _other_problem(result)
        offers = [Offer(remedy.title, partial(self._remedy, remedy)) for remedy in remedies]
        severity: Severity = _SEVERITIES.get(result.status, "bad")
        if self._ignored_data is not None:
            offers = [*self._ignored_data.offers, *offers]
            severity = "warning" if severity == "good" else severity
        session, comparison = self._session, self._session.comparison
        if not offers and (session.baseline.pinned or (session.is_live and severity == "good")):
            title = "Unpin" if session.baseline.pinned else "Pin this answer"
            offers = [Offer(title, session.toggle_pin)]
        text = f"{result.message}\n{comparison.sentence}" if comparison else result.message
        text = for_reading(text, result.network)
        exact = exact_totals(result) if "≈" in text else ""
        warnings = tuple(dict.fromkeys((*self._unread_warnings, *result.warnings)))
        return Notice(severity, text, warnings, tuple(offers), is_lasting=True, exact_text=exact)

    def _extension_notice(self) -> Notice | None:
        """Offer the extended problem if the network holds data that only it would use."""
        network = self._document.committed
        extension, ignored = extension_of(network.problem_type), data_for_extension(network)
        if extension is None or not ignored:
            return None
        text = f"“{network.problem_type.title}” does not use {'; '.join(ignored)}."
        offer = Offer(f"Switch to “{extension.title}”", partial(self._switch_to, extension))
        return Notice("warning", text, offers=(offer,))

    def _switch_to(self, problem: ProblemType) -> None:
        was_solved = self._session.result is not None
        self._document.apply(
            "Change problem", lambda network: network.replace(problem=problem.name)
        )
        if was_solved and not self._session.is_live:
            self._session.solve()

    def _remedy(self, remedy: Remedy) -> None:
        # A student who asked to practise must not be shown the answer.
        go_on = (
            self._session.toggle_practice if self._session.wants_practice else self._session.solve
        )
        if remedy.is_new_document:
            if self._files.new(remedy.apply(self._document.committed), "Design"):
                self._session.solve()
        elif self._document.apply(remedy.title, remedy.apply):
            self._editing.fit_view()
            go_on()

    @Slot()
    def _refresh(self) -> None:
        notice, shown = self._current(), self._banner.notice
        if (notice and notice.words) != (shown and shown.words):
            self._banner.show_notice(notice)

    @Slot()
    def _on_closed(self) -> None:
        """Closing a temporary notice brings back the answer that it covered."""
        if self._banner.notice is self._temporary:
            self.show_notice(None)

    def _forget(self) -> None:
        self._temporary = None

    @Slot()
    def _clear(self) -> None:
        self._forget()
        self._refresh()

    @Slot()
    def _on_shown(self) -> None:
        if self._session.is_active:
            self._forget()
        self._refresh()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.is_preview:
            return
        self._ignored_data = self._extension_notice()
        if change.columns:
            self._unread_warnings = ()
            self._forget()
        self._refresh()

    @Slot(object)
    def _on_edit_refused(self, error: InputError) -> None:
        """Select nothing, because the error's rows belong to a network that was never adopted."""
        self.show_notice(Notice("bad", str(error)))

    @Slot(object)
    def _on_refusal(self, error: InputError) -> None:
        if error.nodes or error.arcs:
            culprits, selected = Selection(error.nodes, error.arcs), self._document.selection
            self._document.select(selected if selected | culprits == selected else culprits)
        remedies = _likely_terminals(self._document.committed)
        offers = tuple(Offer(each.title, partial(self._remedy, each)) for each in remedies)
        self.show_notice(Notice("bad", str(error), offers=offers))

    @Slot(object)
    def _on_opened(self, opened: OpenedNetwork) -> None:
        attempt, warnings = opened.attempt, opened.warnings
        self._unread_warnings = warnings if self._session.is_live else ()
        offers = self._ignored_data.offers if self._ignored_data else ()
        if is_crowded(opened.network) and not attempt.is_pasted:
            offers += (Offer("Spread them out", partial(self._editing.lay_out, spread_out)),)
            text = "The file's nodes lie very close together."
            self.show_notice(Notice("warning", text, warnings, offers))
        elif opened.news:
            self.show_notice(
                Notice("warning" if warnings else "good", opened.news, warnings, offers)
            )
        elif warnings or opened.is_solver_model:
            if attempt.has_columns and not attempt.is_pasted:
                offers += (Offer("Show the cells…", self._files.reloader.remap),)
            what = (
                f"the Solver model of {attempt.title}" if opened.is_solver_model else attempt.title
            )
            text = f"Opened {what}, with warnings." if warnings else f"Opened {what}."
            severity: Severity = "warning" if warnings else "good"
            self.show_notice(Notice(severity, text, warnings, offers, is_lasting=True))


def _likely_terminals(network: Network) -> list[Remedy]:
    """Offer the only node that no arc enters as the source, and its opposite as the sink."""
    nodes, arcs = network.node_table, network.arc_table
    if not network.problem_type.has_terminals or nodes.role.any():
        return []
    first, last = np.setdiff1d(arcs.tail, arcs.head), np.setdiff1d(arcs.head, arcs.tail)
    if len(first) != 1 or len(last) != 1:
        return []

    def with_roles(network: Network) -> Network:
        network = edits.set_nodes(network, first, role=Role.SOURCE)
        return edits.set_nodes(network, last, role=Role.SINK)

    source, sink = (shortened(network.node_name(int(rows[0]))) for rows in (first, last))
    return [Remedy(f"Make {source} the source and {sink} the sink", with_roles)]


def _other_problem(result: Result) -> list[Remedy]:
    """A network with sources and sinks but no supplies is meant for a maximum flow."""
    network, nodes = result.network, result.network.node_table
    has_terminals = len(nodes.having(Role.SOURCE)) and len(nodes.having(Role.SINK))
    has_amounts = len(nodes.supply.nonzero()) or len(nodes.ranged_rows)
    if not network.problem_type.has_supplies or not has_terminals or has_amounts:
        return []
    has_costs = len(network.arc_table.cost.nonzero()) > 0
    problem = next(
        each.name
        for each in PROBLEM_TYPES.values()
        if each.is_single_flow and each.maximises_flow and each.has_costs == has_costs
    )
    return [Remedy("Solve for maximum flow", lambda network: network.replace(problem=problem))]
