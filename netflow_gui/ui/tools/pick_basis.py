"""Picking a starting basis, arc by arc."""

from functools import partial

from netflow_gui.model import edits
from netflow_gui.model.tables import Basis
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.tools.gesture import Gesture


class PickBasis(Gesture):
    """A click cycles an arc through its lower bound, the tree and its upper bound."""

    def click(self) -> None:
        self.document.select(Selection())
        if self.hit is None:
            return
        arc, arcs = self.hit.origin, self.document.network.arc_table
        parts = [Basis.LOWER, Basis.TREE] if arcs.upper.infinite[arc] else list(Basis)
        part = parts[(arcs.start_basis[arc] + 1) % len(parts)]
        self.document.apply("Pick basis", partial(edits.set_arcs, rows=[arc], start_basis=part))
