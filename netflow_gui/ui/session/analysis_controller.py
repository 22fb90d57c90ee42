"""Analyses of an answer, computed only while they are shown: sensitivity, curves and routes."""

from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.analysis.sensitivity import curves, wording
from netflow_gui.solvers.analysis.sensitivity.nodes import of_nodes
from netflow_gui.solvers.analysis.sensitivity.ranging import (
    Sensitivity,
    analyse,
    can_analyse,
    of_arcs,
)
from netflow_gui.solvers.results.decomposition import RouteFlow, decompose
from netflow_gui.solvers.results.result import Result
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.selection import Kind
from netflow_gui.ui.session.plan_columns import Reader, plan_reader
from netflow_gui.ui.session.solve_session import SolveSession

Value = TypeVar("Value")

CHANGE = "Change"
_DEBOUNCE_MILLISECONDS = 60


class AnalysisTask(QObject, Generic[Value]):
    """Keeps one analysis up to date in the background.

    `arguments` returns the arguments for `function`, or None if there is nothing to analyse.
    """

    changed = Signal()

    def __init__(
        self,
        parent: QObject,
        arguments: Callable[[], tuple[Any, ...] | None],
        function: Callable[..., Value],
    ):
        super().__init__(parent)
        self._arguments, self._function, self._is_wanted = arguments, function, False
        self._analysed: tuple[Any, ...] | None = None
        self.value: Value | None = None
        self.failure = ""
        self.background = Background(self)
        self.background.succeeded.connect(self._on_found)
        self.background.failed.connect(self._on_failure)
        # A drag makes many answers, and only the last is worth analysing.
        self.debounce = QTimer(self, singleShot=True, interval=_DEBOUNCE_MILLISECONDS)
        self.debounce.timeout.connect(self._begin)

    @property
    def has_arguments(self) -> bool:
        return self._analysed is not None

    def set_wanted(self, is_wanted: bool) -> None:
        self._is_wanted = is_wanted
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        if (arguments := self._arguments()) != self._analysed:
            self._analysed, self.value, self.failure = arguments, None, ""
            self.background.cancel()
            self.changed.emit()
        if not self._is_wanted or arguments is None:
            self.debounce.stop()
            self.background.cancel()
        elif self.value is None and not (self.background.is_busy or self.failure):
            self.debounce.start()

    @Slot()
    def _begin(self) -> None:
        function = partial(self._function, *self._analysed or ())
        self.background.start(lambda task: function(task.monitor))

    @Slot(object)
    def _on_found(self, found: Value) -> None:
        self.value = found
        self.changed.emit()

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        self.failure = str(error)
        self.changed.emit()


class AnalysisController(QObject):
    """Owns the analyses of the shown answer."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__(session)
        self._document, self._session, self._column = document, session, "cost"
        self.all_arcs = AnalysisTask[Sensitivity](self, self._answer, analyse)
        self.routes = AnalysisTask[list[RouteFlow]](self, self._answer, decompose)
        self.selected = AnalysisTask[list[str]](self, self._answer_and_item, _describe_item)
        self.curve = AnalysisTask[curves.Polyline](self, self._curve_wanted, _curve)
        for task in (self.all_arcs, self.routes, self.selected, self.curve):
            session.shown_changed.connect(task.refresh)
            document.selection_changed.connect(task.refresh)
        self.selected.set_wanted(True)
        self._plan: Result | None = None
        self._plan_readers: dict[str, Reader | None] = {}

    @property
    def column(self) -> str:
        """The arc column that the optimum is plotted against."""
        return self._column if self._document.network.problem_type.has_costs else "upper"

    @property
    def sensitivity(self) -> Sensitivity | None:
        found = self.all_arcs.value
        return found if found and found.result is self._session.result else None

    def plot_against(self, column: str) -> None:
        self._column = column
        self.curve.refresh()

    def column_reader(self, title: str) -> Reader | None:
        """A function from a row to its value in the result column with this title."""
        view, comparison, sensitivity = (
            self._session.view,
            self._session.comparison,
            self.sensitivity,
        )
        if title == CHANGE:
            return comparison.changes.__getitem__ if comparison and comparison.changes else None
        if view is not None:
            return view.readings.get(title)
        read = wording.columns(self._document.network).get(title)
        return (lambda row: read(sensitivity.arcs[row])) if sensitivity and read else None

    def plan_reader(self, title: str) -> Reader | None:
        """Like `column_reader`, for the columns of `plan_columns`."""
        if (result := self._session.result) is not self._plan:
            self._plan, self._plan_readers = result, {}
        if result is not None and title not in self._plan_readers:
            self._plan_readers[title] = plan_reader(result.solution, title)
        return self._plan_readers.get(title)

    def _answer(self) -> tuple[Result] | None:
        result = self._session.result
        return (result,) if result and can_analyse(result) else None

    def _answer_and_arc(self) -> tuple[Result, int] | None:
        answer, chosen = self._answer(), self._document.selection
        return (
            (*answer, int(chosen.arcs[0]))
            if answer and len(chosen.arcs) == len(chosen) == 1
            else None
        )

    def _answer_and_item(self) -> tuple[Result, Kind, int] | None:
        """The one selected arc, or the one selected node if it has a range or a cost."""
        if answer_and_arc := self._answer_and_arc():
            return answer_and_arc[0], "arc", answer_and_arc[1]
        answer, chosen, network = self._answer(), self._document.selection, self._document.network
        if answer is None or not len(chosen.nodes) == len(chosen) == 1:
            return None
        node = int(chosen.nodes[0])
        has_terms = node in network.node_table.ranged_rows or network.node_costs()[node]
        return (*answer, "node", node) if has_terms else None

    def _curve_wanted(self) -> tuple[Result, int, str] | None:
        return (*both, self.column) if (both := self._answer_and_arc()) else None


def _describe_item(result: Result, kind: Kind, row: int, monitor: Monitor) -> list[str]:
    if kind == "arc":
        return wording.sentences(result.network, of_arcs(result, np.array([row]), monitor)[0])
    node = of_nodes(result, monitor, only=row).get(row)
    return wording.node_sentences(result.network, node) if node else []


def _curve(result: Result, arc: int, column: str, monitor: Monitor) -> curves.Polyline:
    against = curves.against_cost if column == "cost" else curves.against_capacity
    return against(result, arc, monitor)
