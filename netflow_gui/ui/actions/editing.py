"""Commands on the selection, the clipboard and the layout."""

import cmath
import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QGuiApplication

from netflow_gui.base.errors import InputError
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.project import reader as project_reader
from netflow_gui.formats.project import writer as project_writer
from netflow_gui.layout.arrange import Layout, arrange, with_positions
from netflow_gui.model import edits, transportation
from netflow_gui.model.edits import commodity_edits, pair_edits
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.ui.actions.pair_dialog import ask_for_ends
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.fields import fields_for
from netflow_gui.ui.document.selection import KINDS, Selection, table_of
from netflow_gui.ui.tools.canvas_editor import CanvasEditor
from netflow_gui.ui.tools.draw_arc import DrawArc, DrawRequirement
from netflow_gui.ui.tools.tool import REQUIREMENT

_COPY_SHIFT, _FREE_GAP = 60 + 60j, 170


class EditCommands(QObject):
    """Carries out the commands of the Edit menu, and the layouts."""

    def __init__(self, editor: CanvasEditor, paste_cells: Callable[[str], None]):
        super().__init__(editor)
        self._paste_cells = paste_cells
        self._editor, self._canvas, self._document = editor, editor.canvas, editor.canvas.document
        self.background = Background(self)
        self.background.succeeded.connect(self._on_arranged)
        self.background.failed.connect(self._document.refused)
        self._document.changed.connect(self._on_change)

    def add_node(self) -> None:
        """Add a node at the pointer or in the middle, or at the nearest free place."""
        point, taken = self._editor.last_point, self._document.network.node_table.points
        point = self._canvas.middle if point is None else point
        spots = (point + _FREE_GAP * math.sqrt(n) * cmath.exp(2.4j * n) for n in itertools.count())
        self._editor.add_node(
            next(z for z in spots if (abs(taken - z) > _FREE_GAP / 2).all()), then_type=True
        )

    def add_arc(self) -> None:
        """Ask for two nodes and join them by an arc, or by a requirement if that tool is on."""
        network, chosen = self._document.committed, self._document.selection.nodes[:2].tolist()
        draw = DrawRequirement if self._editor.tool is REQUIREMENT else DrawArc
        if ends := ask_for_ends(self._canvas, f"Add {draw.kind}", network, chosen):
            tail, head = ends
            if self._document.apply(f"Add {draw.kind}", partial(draw.joined, tail=tail, head=head)):
                self._editor.type_values(draw.kind, draw.row_of(self._document.network, tail, head))

    def add_line(self, is_origin: bool) -> None:
        title = "Add origin" if is_origin else "Add destination"
        if self._document.apply(
            title, partial(transportation.add_row_or_column, is_origin=is_origin)
        ):
            self.fit_view()

    def select_all(self) -> None:
        network = self._document.network
        kinds = [kind for kind in KINDS if fields_for(kind, network)]
        rows = (np.arange(len(table_of(network, kind))) for kind in kinds)
        self._document.select(Selection(*rows))

    def delete(self, title: str = "Delete") -> None:
        self._editor.annotations.delete_selected()
        chosen = self._document.selection
        self._document.apply(title, lambda network: edits.delete(network, *map(chosen.rows, KINDS)))

    def make_bundle(self) -> bool:
        return self._document.apply(
            "Make bundle", partial(commodity_edits.add_bundle, arcs=self._document.selection.arcs)
        )

    def leave_bundles(self) -> None:
        self._document.apply(
            "Leave bundles",
            partial(commodity_edits.leave_bundles, arcs=self._document.selection.arcs),
        )

    def is_banned(self, layer: int | None) -> bool:
        network, arcs = self._document.network, self._document.selection.arcs.tolist()
        if layer is None or not arcs:
            return False
        return all(commodity_edits.own_term(network, layer, arc, "upper") == 0 for arc in arcs)

    def toggle_ban(self, layer: int | None) -> None:
        if layer is not None:
            arcs, limit = self._document.selection.arcs, None if self.is_banned(layer) else 0
            edit = partial(
                commodity_edits.set_own_term, index=layer, arcs=arcs, term="upper", value=limit
            )
            self._document.apply("Set ban", edit)

    def link_all_pairs(self) -> None:
        self._document.apply("Link all pairs", pair_edits.link_all_pairs)

    def copy(self) -> None:
        """The clipboard holds a project's text, so it also goes to another window or an editor."""
        QGuiApplication.clipboard().setText(project_writer.write(self._selected_part())[0])

    def cut(self) -> None:
        self.copy()
        self.delete("Cut")

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if len(text.strip().splitlines()) > 1 and not project_reader.recognises(text):
            self._paste_cells(text)
            return
        try:
            if not project_reader.recognises(text):
                raise InputError("it holds no nodes, arcs or cells.")
            part = with_positions(project_reader.read(text, unmonitored))
        except InputError as error:
            self._document.refused.emit(error.at("The clipboard cannot be pasted"))
            return
        self._add("Paste", part, self._editor.last_point)

    def duplicate(self) -> None:
        """Nodes are copied with the arcs among them. Arcs alone get parallel twins."""
        chosen, count = self._document.selection, len(self._document.network.arc_table)
        if len(chosen.nodes):
            self._add("Duplicate", self._selected_part(), None)
        elif self._document.apply("Duplicate", partial(edits.double_arcs, rows=chosen.arcs)):
            self._document.select(Selection(arcs=count + np.arange(len(chosen.arcs))))

    def has_role(self, role: Role) -> bool:
        roles = self._document.network.node_table.role[self._document.selection.nodes]
        return bool(len(roles) and (roles == int(role)).all())

    def toggle_role(self, role: Role) -> None:
        new = Role.NONE if self.has_role(role) else role
        edit = partial(edits.set_nodes, rows=self._document.selection.nodes, role=new)
        self._document.apply("Set role", edit)

    def is_undirected(self) -> bool:
        marks = self._document.network.arc_table.undirected[self._document.selection.arcs]
        return bool(len(marks) and marks.all())

    def toggle_undirected(self) -> None:
        self._on_arcs("Set direction", edits.set_arcs, undirected=not self.is_undirected())

    def is_closed(self) -> bool:
        network, (nodes, arcs) = self._document.network, self._items_to_close()
        marks = np.append(network.node_table.closed[nodes], network.arc_table.closed[arcs])
        return bool(len(marks) and marks.all())

    def toggle_closed(self) -> None:
        """Close the selected nodes and arcs, or reopen them if all are closed."""
        (nodes, arcs), closed = self._items_to_close(), not self.is_closed()
        edit = partial(edits.set_closed, nodes=nodes, arcs=arcs, closed=closed)
        self._document.apply("Close" if closed else "Reopen", edit)

    def toggle_whole_units(self) -> None:
        edit = partial(edits.set_extras, whole_units=not self._document.network.whole_units)
        self._document.apply("Set whole units", edit)

    def reverse(self) -> None:
        self._on_arcs("Reverse", edits.reverse_arcs)

    def straighten(self) -> None:
        self._on_arcs("Reset curve", edits.straighten_arcs)

    def lay_out(self, layout: Layout) -> None:
        network = self._document.committed
        self.background.start(lambda task: arrange(network, layout, task.monitor))

    def fit_view(self) -> None:
        self._canvas.fit()

    def _items_to_close(self) -> tuple[Array, Array]:
        """Arcs at selected nodes close with those, so their own marks are left as they are."""
        chosen, table = self._document.selection, self._document.network.arc_table
        is_chosen = mask(chosen.nodes, len(self._document.network.node_table))
        is_covered = is_chosen[table.tail[chosen.arcs]] | is_chosen[table.head[chosen.arcs]]
        return chosen.nodes, chosen.arcs[~is_covered]

    def _on_arcs(self, title: str, edit: Any, **values: Any) -> None:
        self._document.apply(title, partial(edit, rows=self._document.selection.arcs, **values))

    def _selected_part(self) -> Network:
        chosen = self._document.selection
        return edits.extract(self._document.committed, chosen.nodes, chosen.arcs)

    def _add(self, title: str, part: Network, at: complex | None) -> None:
        before, centres = self._document.committed, part.node_table.points
        if not len(centres):
            return
        shift = 0j if at is None else self._canvas.snapped(at - centres.mean())
        taken = before.node_table.points
        while (abs(taken - centres[0] - shift) < 30).any():
            shift += _COPY_SHIFT
        if self._document.apply(
            title, partial(edits.paste, part=part, shift=(shift.real, shift.imag))
        ):
            after = self._document.network
            nodes = np.arange(len(before.node_table), len(after.node_table))
            self._document.select(
                Selection(nodes, np.arange(len(before.arc_table), len(after.arc_table)))
            )

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        """Cancel a running layout, since its result would undo the edit."""
        self.background.cancel()

    @Slot(object)
    def _on_arranged(self, arranged: Network) -> None:
        self._document.apply("Lay out", lambda _: arranged)
        self.fit_view()
