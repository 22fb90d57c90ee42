"""Which arcs the canvas and the tables show, and which route is highlighted."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, Signal, Slot

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.results.solution import Route
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.session.solve_session import SolveSession

ALL, NEAR = "All arcs", "Near the selected nodes"
OUT_OF_KILTER = "Out of kilter"


class ArcFilter(QObject):
    """Hides arcs. A filter that needs an answer or a step hides nothing while there is none."""

    changed = Signal()

    def __init__(self, document: Document, session: SolveSession):
        super().__init__(document)
        self._document, self._session = document, session
        self.filters: dict[str, Callable[[], Array | None]] = {
            ALL: lambda: None,
            "Carrying flow": self._carrying,
            "Full": self._full,
            OUT_OF_KILTER: self._out_of_kilter,
            "In the cut": self._in_cut,
            "Changed in flow": self._changed,
            NEAR: self._near,
        }
        self.filter = ALL
        self._arcs: Array | None = None
        self._emitted: Array | None = None
        self._network = document.network
        self.route: Route | None = None
        self._centres = np.zeros(0, np.int64)
        document.changed.connect(self._on_change)
        document.selection_changed.connect(self._on_selection)
        session.shown_changed.connect(self._on_shown)

    @property
    def arcs(self) -> Array | None:
        """A mask of the arcs that pass the filter, or None if all do."""
        # A view may ask about a new network before the change signal has arrived here.
        if self._network.arc_table.key is not self._document.network.arc_table.key:
            self._filter()
        return self._arcs

    @property
    def nodes(self) -> Array | None:
        """The ends of the arcs that pass."""
        if self.arcs is None:
            return None
        network = self._document.network
        ends = network.arc_table.tail[self.arcs], network.arc_table.head[self.arcs]
        return mask(
            np.concatenate([*ends, self._document.selection.nodes]), len(network.node_table)
        )

    def choose(self, name: str) -> None:
        self.filter = name
        self._on_selection()
        self._refresh(force_signal=True)

    def highlight_route(self, route: Route | None) -> None:
        self.route = route
        self.changed.emit()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.is_new_document:
            self.choose(ALL)
        elif change.alters_answer:
            self._refresh()

    @Slot()
    def _on_shown(self) -> None:
        self.route = None
        self._refresh()

    @Slot()
    def _on_selection(self) -> None:
        if self.filter == NEAR and len(nodes := self._document.selection.nodes):
            self._centres = self._document.network.node_table.key[nodes]
            self._refresh()

    def _filter(self) -> None:
        self._network, self._arcs = self._document.network, self.filters[self.filter]()

    def _refresh(self, force_signal: bool = False) -> None:
        self._filter()
        emitted, self._emitted = self._emitted, self._arcs
        if force_signal or not np.array_equal(emitted, self._arcs):  # type: ignore[arg-type]
            self.changed.emit()

    def _amounts(self) -> ExactArray | None:
        snapshot, result = self._session.snapshot, self._session.result
        if result is not None:
            return result.solution.arc_loads(self._session.view_state.epsilon)
        return snapshot.user_flows if snapshot else None

    def _carrying(self) -> Array | None:
        return None if (amounts := self._amounts()) is None else amounts.numerators != 0

    def _full(self) -> Array | None:
        if (amounts := self._amounts()) is None:
            return None
        carried = abs(amounts)
        return ~exceeds(self._document.network.arc_table.upper, carried) & (carried.numerators != 0)

    def _out_of_kilter(self) -> Array | None:
        snapshot, count = self._session.snapshot, len(self._document.network.arc_table)
        return snapshot.out_of_kilter[:count] if snapshot else None

    def _in_cut(self) -> Array | None:
        result, view = self._session.result, self._session.view
        count = len(self._document.network.arc_table)
        if view is not None:
            return mask([arc for arc in view.crossed if arc < count], count)
        return (
            mask(result.solution.cut.arcs if result.solution.cut else [], count) if result else None
        )

    def _changed(self) -> Array | None:
        comparison = self._session.comparison
        changes = comparison.changes if comparison else None
        return None if changes is None else changes.numerators != 0

    def _near(self) -> Array | None:
        """The arcs at the nodes, and those among their neighbours."""
        nodes, arcs = self._document.network.node_table, self._document.network.arc_table
        rows = nodes.rows_of(self._centres)
        near = mask(rows[rows >= 0], len(nodes))
        touches = near[arcs.tail] | near[arcs.head]
        near[arcs.tail[touches]] = near[arcs.head[touches]] = True
        return near[arcs.tail] & near[arcs.head] if near.any() else None
