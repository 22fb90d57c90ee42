"""Gestures that change the drawing and not the problem: moving, bending, placing a label."""

import cmath
import math
from functools import cached_property

import numpy as np
from PySide6.QtGui import QPainter

from netflow_gui.base.errors import InputError
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.scene import Hit
from netflow_gui.ui.tools.gesture import Editor, Gesture, Pointer
from netflow_gui.ui.tools.guides import Guides

_STRAIGHT_PIXELS = 6


class PreviewGesture(Gesture):
    """A gesture that previews its edit during the drag, and is one undo step when it ends."""

    title = ""

    def __init__(self, editor: Editor, press: Pointer, hit: Hit):
        super().__init__(editor, press, hit)
        self.row, self.origin, self._picked = hit.row, hit.origin, hit.selection
        self.geometry = self.canvas.scene.geometry

    def edited(self, network: Network, pointer: Pointer) -> Network:
        raise NotImplementedError

    def drag(self, pointer: Pointer) -> None:
        selected = self.document.selection
        if selected | self._picked != selected:
            self.document.select(selected | self._picked if self.press.extends else self._picked)
        try:
            self.document.preview(self.edited(self.document.committed, pointer))
        except InputError:
            self.document.cancel_preview()

    def drop(self, pointer: Pointer) -> None:
        self.document.apply(self.title, lambda network: self.edited(network, pointer))


class MoveNodes(PreviewGesture):
    title = "Move"

    def edited(self, network: Network, pointer: Pointer) -> Network:
        positions, rows = network.node_table.positions, self.document.selection.nodes
        held = complex(*positions[self.origin])
        target = self.canvas.snapped(held + pointer.point - self.press.point)
        if not self.canvas.snaps:
            target = self._guides.snapped(target)
        offsets = positions[rows] - positions[self.origin]
        return edits.move_nodes(network, rows, offsets + np.array([target.real, target.imag]))

    def paint(self, painter: QPainter, theme: Theme) -> None:
        # Where a method has split nodes, they are not drawn at their own positions.
        point = self.document.network.node_table.points[self.origin]
        if point in self.canvas.scene.geometry.centres:
            self._guides.paint(painter, theme, point)

    @cached_property
    def _guides(self) -> Guides:
        """They are made once the drag has settled the selection."""
        others = np.delete(self.document.committed.node_table.points, self.document.selection.nodes)
        return Guides(others[self.canvas.view.holds(others)], self.canvas.viewport.zoom)


class BendArc(PreviewGesture):
    title = "Bend arc"

    def edited(self, network: Network, pointer: Pointer) -> Network:
        start, _, _, end = self.geometry.curves[self.row]
        arcs = network.arc_table
        if arcs.tail[self.origin] == arcs.head[self.origin]:
            centre = self.geometry.centres[self.geometry.topology.tail[self.row]]
            bend = math.degrees(cmath.phase(pointer.point - centre))
        else:
            # The curve is a parabola over its chord, and is made to pass through the pointer.
            seen = (pointer.point - start) / curves.direction(end - start)
            along = min(max(seen.real / max(abs(end - start), 1), 0.15), 0.85)
            bend = seen.imag / (4 * along * (1 - along))
            if abs(bend) * self.canvas.viewport.zoom <= _STRAIGHT_PIXELS:
                bend = 0
        return edits.set_arcs(network, [self.origin], bend=round(bend))


class MoveLabel(PreviewGesture):
    title = "Move label"

    def __init__(self, editor: Editor, press: Pointer, hit: Hit):
        super().__init__(editor, press, hit)
        self._grip = self.canvas.scene.label_centre(hit.row) - press.point

    def edited(self, network: Network, pointer: Pointer) -> Network:
        curve, wanted = self.geometry.curves[self.row], pointer.point + self._grip
        along = float(np.argmin(abs(curves.sampled(curve, 201) - wanted))) / 200
        aside = ((wanted - curves.point_at(curve, along)) / curves.heading_at(curve, along)).imag
        return edits.set_arcs(
            network, [self.origin], label_along=along, label_aside=round(float(aside))
        )
