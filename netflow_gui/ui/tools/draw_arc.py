"""Dragging out a new arc or requirement."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.errors import InputError
from netflow_gui.model import edits
from netflow_gui.model.edits.pair_edits import rows_between, with_requirement
from netflow_gui.model.network import Network
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.selection import Kind
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer

_AWAY = 25.0
"""How far the pointer must leave the first node to make a loop, or a new node."""


class DrawArc(Gesture):
    """Draws an arc to another node, back to its own node as a loop, or to a new node."""

    kind: Kind = "arc"
    colour = "flow"

    def __init__(self, editor: Editor, press: Pointer, hit: Hit):
        super().__init__(editor, press, hit)
        self._tail, self._shapes = hit, self.canvas.scene.shapes
        self._pointer, self._has_left = press.point, False
        self._head: Hit | None = None
        # A run that plays on can change the scene between the press and a later move.
        self._head_shapes = self._shapes

    def drag(self, pointer: Pointer) -> None:
        hit = self.canvas.hit(pointer.pixel)
        self._pointer = pointer.point
        self._has_left |= self._is_away()
        is_target = hit and hit.is_node and hit.origin >= 0
        self._head = (
            hit if hit and is_target and (hit.row != self._tail.row or self._has_left) else None
        )
        self._head_shapes = self.canvas.scene.shapes
        self.canvas.update()

    def drop(self, pointer: Pointer) -> None:
        self.drag(pointer)
        head, point = self._head, self.canvas.snapped(pointer.point)
        if head is None and not (
            self._is_away() and self.canvas.rect().contains(pointer.pixel.toPoint())
        ):
            return

        def add(network: Network) -> Network:
            if head is None:
                network = edits.add_node(network, point.real, point.imag)
            end = head.origin if head else len(network.node_table) - 1
            return self.joined(network, self._tail.origin, end)

        if self.document.apply(f"Add {self.kind}", add):
            end = head.origin if head else len(self.document.network.node_table) - 1
            self.editor.type_values(
                self.kind, self.row_of(self.document.network, self._tail.origin, end)
            )

    @staticmethod
    def joined(network: Network, tail: int, head: int) -> Network:
        return edits.add_arcs(network, [tail], [head], undirected=[network.problem_type.has_links])

    @staticmethod
    def row_of(network: Network, tail: int, head: int) -> int:
        return len(network.arc_table) - 1

    def paint(self, painter: QPainter, theme: Theme) -> None:
        shapes, tail, head = self._shapes, self._tail.row, self._head
        start, colour, scale = (
            shapes.centres[tail],
            theme.colour(self.colour),
            shapes.sizes.line_scale,
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(primitives.pen(colour, 2.5 * scale))
        if head is not None:
            centres, halves = self._head_shapes.centres, self._head_shapes.halves
            primitives.draw_pill(painter, centres[head.row], halves[head.row] + (4 + 4j) * scale)
        if head is not None and head.row == tail:
            loop = curves.loops(start, shapes.flats[tail], np.array([-90]), np.array(125))
            ends = (shapes.leaving(loop, end, tail, 4 * scale) for end in (0, 1))
            painter.drawPath(primitives.curve_path(curves.section(loop, *ends)[0].tolist()))
            return
        heading = curves.direction(self._pointer - start) * scale
        barbs = self._pointer + heading * np.array([[-11 + 6j, 0, -11 - 6j]])
        if not self.document.network.problem_type.has_links:
            primitives.draw_polylines(painter, barbs)
        line = curves.bent(start, np.array([self._pointer]), np.zeros(1))
        rim = curves.point_at(line, shapes.leaving(line, 0, tail, 0.0))
        painter.setPen(primitives.pen(colour, 2.5 * scale, head is None, scale))
        painter.drawLine(primitives.point(rim[0]), primitives.point(self._pointer))

    def _is_away(self) -> bool:
        gap = self._shapes.distance_outside(self._pointer, self._tail.row)
        return bool(gap > _AWAY * self._shapes.sizes.line_scale)


class DrawRequirement(DrawArc):
    """Draws a requirement. If the two nodes have one already, it is opened for typing."""

    kind, colour = "requirement", "limit"

    @staticmethod
    def joined(network: Network, tail: int, head: int) -> Network:
        if tail == head:
            raise InputError("A requirement lies between two different nodes.")
        is_known = len(rows_between(network.requirement_table, tail, head))
        return network if is_known else with_requirement(network, tail, head, 1)

    @staticmethod
    def row_of(network: Network, tail: int, head: int) -> int:
        return int(rows_between(network.requirement_table, tail, head)[0])
