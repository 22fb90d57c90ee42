"""The banner shows running work first, then a temporary notice, and otherwise the answer."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.layout.arrange import is_crowded, spread_out
from netflow_gui.model.tables import Role
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Remedy
from netflow_gui.ui.actions.editing import EditCommands
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.notice import Notice, Offer, Severity
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.files.open_controller import OpenController, OpenedNetwork
from netflow_gui.ui.panels.banner import Banner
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
        self._temporary: Notice | None = None
        self._expiry = QTimer(self, singleShot=True, interval=_NOTICE_MILLISECONDS)
        self._expiry.timeout.connect(self._clear)
        self._backgrounds: list[Background] = []
        self.follow(files.background)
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
                return Notice(
                    "busy", f"{background.activity}…", offer=Offer("Cancel", background.cancel)
                )
        if session.activity:
            return Notice("busy", f"{session.activity}…", offer=Offer("Stop", session.halt))
        if self._temporary is not None:
            return self._temporary
        return self._answer(session.result) if session.result else None

    def _answer(self, result: Result) -> Notice:
        remedy = result.remedy or _other_problem(result)
        offer = Offer(remedy.title, partial(self._remedy, remedy)) if remedy else None
        severity: Severity = _SEVERITIES.get(result.status, "bad")
        session, comparison = self._session, self._session.comparison
        if offer is None and (session.baseline.pinned or (session.is_live and severity == "good")):
            offer = Offer(
                "Unpin" if session.baseline.pinned else "Pin this answer", session.toggle_pin
            )
        text = "\n".join([result.message, *([comparison.sentence] if comparison else [])])
        return Notice(severity, text, tuple(result.warnings), offer, is_lasting=True)

    def _remedy(self, remedy: Remedy) -> None:
        if remedy.is_new_document:
            if self._files.new(remedy.apply(self._document.committed), "Design"):
                self._session.solve()
        elif self._document.apply(remedy.title, remedy.apply):
            self._editing.fit_view()
            self._session.solve()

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
        if change.columns and not change.is_preview:
            self._clear()

    @Slot(object)
    def _on_edit_refused(self, error: InputError) -> None:
        """Select nothing, because the error's rows belong to a network that was never adopted."""
        self.show_notice(Notice("bad", str(error)))

    @Slot(object)
    def _on_refusal(self, error: InputError) -> None:
        if error.nodes or error.arcs:
            culprits, selected = Selection(error.nodes, error.arcs), self._document.selection
            self._document.select(selected if selected | culprits == selected else culprits)
        self.show_notice(Notice("bad", str(error)))

    @Slot(object)
    def _on_opened(self, opened: OpenedNetwork) -> None:
        attempt = opened.attempt
        if is_crowded(opened.network) and not attempt.is_pasted:
            offer = Offer("Spread them out", partial(self._editing.lay_out, spread_out))
            text = "The file's nodes lie very close together."
            self.show_notice(Notice("warning", text, opened.warnings, offer))
        elif opened.news:
            self.show_notice(
                Notice("warning" if opened.warnings else "good", opened.news, opened.warnings)
            )
        elif opened.warnings:
            can_remap = attempt.has_columns and not attempt.is_pasted
            remap = Offer("Map columns…", self._files.remap) if can_remap else None
            text = f"Opened {attempt.title}, with warnings."
            self.show_notice(Notice("warning", text, opened.warnings, remap, is_lasting=True))


def _other_problem(result: Result) -> Remedy | None:
    """Sources and sinks, and no supplies, ask for a maximum flow."""
    network, nodes = result.network, result.network.node_table
    has_terminals = len(nodes.having(Role.SOURCE)) and len(nodes.having(Role.SINK))
    if not network.problem_type.has_supplies or not has_terminals or len(nodes.supply.nonzero()):
        return None
    problem = "min-cost-max-flow" if len(network.arc_table.cost.nonzero()) else "max-flow"
    return Remedy("Solve for maximum flow", lambda network: network.replace(problem=problem))
