"""Dragging a cost, a bound, a supply or a requirement up and down."""

import math
from fractions import Fraction

import numpy as np
from PySide6.QtGui import QPainter

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio, show
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.supply_ranges import show_supply, supply_columns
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
_GAIN_STEP = Fraction(1, 100)
_USUAL = {"arc": ("cost", "upper"), "node": ("supply", "capacity"), "requirement": ("flow",)}
_SETTERS = {"arc": edits.set_arcs, "node": edits.set_nodes, "requirement": edits.set_requirements}


class DragValue(PreviewGesture):
    """Dragging up or to the right raises a value. On a label, it is the one under the pointer."""

    def __init__(self, editor: Editor, press: Pointer, hit: Hit):
        super().__init__(editor, press, hit)
        network, self._kind = self.document.committed, hit.kind
        pointed = self.canvas.scene.number_at(press.point) if hit.part != "arc" else ""
        self._column = _column_to_drag(network, hit, pointed)
        self._readout, self._at = "", press.point
        self._refusal = _refusal(network, hit, self._column)
        is_supply = self._column == "supply" and not self._refusal
        self._partner = self._partner_in(network) if is_supply else None
        field = field_of(network, hit.kind, self._column)
        self._name, self._sign = (field.title, field.sign) if field else ("", 1)
        self.title = f"Drag {self._name.lower()}"

    def drag(self, pointer: Pointer) -> None:
        self._at = pointer.point
        if self._partner is not None:
            self.document.select(Selection([self.origin, self._partner]))
        super().drag(pointer)
        self.canvas.update()

    def edited(self, network: Network, pointer: Pointer) -> Network:
        if self._refusal:
            self._readout = self._refusal
            return network
        shift = pointer.pixel - self.press.pixel
        steps = round((shift.x() - shift.y()) / _PIXELS_A_STEP)
        if self._column == "supply" and _has_range(network, self.origin):
            return self._with_limit(network, steps)
        column = table_of(network, self._kind).column(self._column)
        assert isinstance(column, ExactArray)
        old = column[self.origin]
        start = column.take(np.flatnonzero(~column.infinite)) if old == INFINITY else [old]
        base = max(start, default=0)
        if old == INFINITY and not base:
            base = network.supplies().positive_sum()
        step = _GAIN_STEP if self._column == "gain" else _step_of(column, base)
        value = self._clamped(network, ratio(base + self._sign * steps * step, 1))
        network = _SETTERS[self._kind](network, [self.origin], **{self._column: value})
        self._readout = f"{self._name} {show(self._sign * value)}"
        if self._partner is not None:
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

    def _with_limit(self, network: Network, steps: int) -> Network:
        """Move the finite end of the node's range that is farthest from 0, up to the other end."""
        least, most = network.node_table.supply_range(self.origin)
        ends = [end for end in (most, least) if end not in (INFINITY, -INFINITY)]
        old = max(ends, key=magnitude)
        limit = ratio(old + steps * _step_of(ExactArray.of(ends), old), 1)
        # A supply does not turn into a demand, nor a demand into a supply.
        if least >= 0:
            limit = max(limit, 0)
        elif most <= 0:
            limit = min(limit, 0)
        if old == most:
            most = max(limit, least)
        else:
            least = min(limit, most)
        self._readout = f"{self._name} {show_supply(least, most)}"
        return edits.set_nodes(network, [self.origin], **supply_columns(least, most))

    def _clamped(self, network: Network, value: Number) -> Number:
        """The nearest value that is valid."""
        arcs, row, column = network.arc_table, self.origin, self._column
        if column == "upper":
            return max(value, arcs.lower[row])
        if column == "lower":
            return min(max(value, 0), arcs.upper[row])
        if column == "gain":
            return max(value, min(_GAIN_STEP, arcs.gain[row]))
        if column == "cost":
            problem_type = network.problem_type
            is_two_way = problem_type.has_links or (self._kind == "arc" and arcs.undirected[row])
            return max(value, 0) if is_two_way or problem_type.has_commodities else value
        return value if column == "supply" else max(value, 0)

    def _partner_in(self, network: Network) -> int | None:
        """The node that keeps the totals equal: another selected one, or the largest opposite."""
        nodes = network.node_table
        if (
            Feature.SLACK not in network.problem_type.uses
            or len(nodes.having(Role.SLACK))
            or len(nodes.ranged_rows)
            or Feature.GAIN in network.problem_type.uses
            or nodes.supply.take(np.flatnonzero(~nodes.closed)).sum()
        ):
            return None
        chosen = self.document.selection.nodes.tolist()
        if len(chosen) == 2 and self.origin in chosen:
            return sum(chosen) - self.origin
        order = nodes.supply.order()[:: -1 if nodes.supply[self.origin] < 0 else 1]
        order = order[~nodes.closed[order]]
        return next((row for row in order[:2].tolist() if row != self.origin), None)


def _column_to_drag(network: Network, hit: Hit, pointed: str) -> str:
    """The number under the pointer, or else the item's main one. It is empty if there is none."""
    nodes, columns = network.node_table, [pointed, *_USUAL[hit.kind]]
    if hit.is_node and not any(nodes.supply_range(hit.origin)) and nodes.cost[hit.origin]:
        columns.insert(1, "cost")
    return next((column for column in columns if field_of(network, hit.kind, column)), "")


def _refusal(network: Network, hit: Hit, column: str) -> str:
    """Why the item's value cannot be dragged, or nothing if it can."""
    closed = network.node_table.closed if hit.is_node else network.closed_arcs
    if hit.kind != "requirement" and closed[hit.origin]:
        return f"This {hit.kind} is closed. Reopen it first."
    if not column:
        return f"This {hit.kind} has no number to drag."
    if column == "supply" and network.node_table.supply_range(hit.origin) == (-INFINITY, INFINITY):
        return "This supply has no limit to drag."
    return ""


def _has_range(network: Network, node: int) -> bool:
    least, most = network.node_table.supply_range(node)
    return least != most and Feature.SUPPLY_RANGE in network.problem_type.uses


def _step_of(column: ExactArray, value: Number) -> Number:
    """The change for one step of a drag: a power of ten that is no finer than the data."""
    used = column.nonzero()
    size = value or (column[used[0]] if len(used) else 1)
    power = math.floor(math.log10(magnitude(size) / _MIN_STEPS))
    return ratio(Fraction(10) ** max(power, -math.ceil(math.log10(column.scale))), 1)
