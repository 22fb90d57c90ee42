"""Dragging a cost, a bound, a supply or a requirement up and down."""

import math
from fractions import Fraction

import numpy as np
from PySide6.QtGui import QPainter

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import INFINITY, Number, ratio, show
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.solvers.steps.styles import Span
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.fields import field_of
from netflow_gui.ui.document.selection import Selection, table_of
from netflow_gui.ui.drawing.scene import text
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.tools.gesture import Editor, Pointer
from netflow_gui.ui.tools.reshaping import PreviewGesture

_PIXELS_A_STEP, _MIN_STEPS = 10, 8
_USUAL = {"arc": ("cost", "upper"), "node": ("supply", "capacity"), "requirement": ("flow",)}


class DragValue(PreviewGesture):
    """Dragging up or to the right raises a value. On a label, it is the one under the pointer."""

    def __init__(self, editor: Editor, press: Pointer, hit: Hit):
        super().__init__(editor, press, hit)
        network, self._kind = self.document.committed, hit.kind
        pointed = self.canvas.scene.number_at(hit.row, press.point) if hit.part == "label" else ""
        fields = (field_of(network, hit.kind, column) for column in (pointed, *_USUAL[hit.kind]))
        self._field, self._readout, self._at = next(filter(None, fields), None), "", press.point
        self._partner = self._partner_in(network) if hit.is_node else None
        self.title = f"Drag {self._field.title.lower()}" if self._field else ""

    def drag(self, pointer: Pointer) -> None:
        if self._partner is not None and self._field and self._field.column == "supply":
            self.document.select(Selection([self.origin, self._partner]))
        super().drag(pointer)

    def edited(self, network: Network, pointer: Pointer) -> Network:
        if (field := self._field) is None:
            return network
        column = table_of(network, self._kind).column(field.column)
        assert isinstance(column, ExactArray)
        shift, old = pointer.pixel - self.press.pixel, column[self.origin]
        start = column.take(np.flatnonzero(~column.infinite)) if old == INFINITY else [old]
        base = max(start, default=0)
        if old == INFINITY and not base:
            base = network.supplies().positive_sum()
        steps = round((shift.x() - shift.y()) / _PIXELS_A_STEP)
        value: Number = ratio(base + field.sign * steps * _step_of(column, base), 1)
        network = self._with(network, field.column, value)
        value = table_of(network, self._kind).column(field.column)[self.origin]
        self._readout, self._at = f"{field.title} {show(field.sign * value)}", pointer.point
        if field.column == "supply" and self._partner is not None:
            balance = column[self._partner] + old - value
            network = edits.set_nodes(network, [self._partner], supply=balance)
            self._readout += f", and {show(balance)} at {network.node_name(self._partner)}"
        return network

    def paint(self, painter: QPainter, theme: Theme) -> None:
        if self._readout:
            painter.translate(self._at.real, self._at.imag)
            painter.scale(*[1.15 / self.canvas.viewport.zoom] * 2)
            text.paint_line(
                painter, (Span(self._readout, "foreground", True, True),), 14, -26, theme
            )

    def _with(self, network: Network, column: str, value: Number) -> Network:
        """The network with the new value, clamped to the range that is valid."""
        rows, arcs = [self.origin], network.arc_table
        if self._kind == "node":
            return edits.set_nodes(
                network, rows, **{column: value if column == "supply" else max(value, 0)}
            )
        if self._kind == "requirement":
            return edits.set_requirements(network, rows, flow=max(value, 0))
        if column == "upper":
            value = max(value, arcs.lower[self.origin])
        elif column == "lower":
            value = min(max(value, 0), arcs.upper[self.origin])
        elif arcs.undirected[self.origin] or not network.problem_type.is_single_flow:
            value = max(value, 0)
        return edits.set_arcs(network, rows, **{column: value})

    def _partner_in(self, network: Network) -> int | None:
        """The node that keeps the totals equal: another selected one, or the largest opposite."""
        nodes = network.node_table
        if (
            Feature.SLACK not in network.problem_type.uses
            or len(nodes.having(Role.SLACK))
            or nodes.supply.sum()
        ):
            return None
        chosen = self.document.selection.nodes.tolist()
        if len(chosen) == 2 and self.origin in chosen:
            return sum(chosen) - self.origin
        order = nodes.supply.order()[:: -1 if nodes.supply[self.origin] < 0 else 1]
        return next((row for row in order[:2].tolist() if row != self.origin), None)


def _step_of(column: ExactArray, value: Number) -> Number:
    """The change for one step of a drag: a power of ten that is no finer than the data."""
    used = column.nonzero()
    size = value or (column[used[0]] if len(used) else 1)
    power = math.floor(math.log10(max(size, -size) / _MIN_STEPS))
    return ratio(Fraction(10) ** max(power, -math.ceil(math.log10(column.scale))), 1)
