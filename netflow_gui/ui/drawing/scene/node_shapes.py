"""The outlines of a scene's nodes at one zoom, and where the arcs meet them."""

from functools import cached_property

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.geometry import NAME_MARGIN, Box, Geometry
from netflow_gui.ui.drawing.scene.sizes import Sizes


class NodeShapes:
    """Each node is a pill: a circle, with straight sides where its name needs more room."""

    def __init__(self, geometry: Geometry, sizes: Sizes):
        self.geometry, self.sizes = geometry, sizes
        self.centres, self.radius = geometry.centres, sizes.radius

    @cached_property
    def flats(self) -> Array:
        """How far each node's straight sides reach from its centre."""
        if self.sizes.has_dots:
            return np.zeros(len(self.centres))
        half_names = self.geometry.name_widths / 2 * self.sizes.name_scale
        margin = NAME_MARGIN * self.radius / curves.RADIUS
        return np.maximum(half_names + margin - self.radius, 0)

    @cached_property
    def halves(self) -> Array:
        """Half the width and height of each node."""
        return self.flats + self.radius * (1 + 1j)

    def near(self, box: Box) -> Array:
        """The nodes that may reach into the box."""
        return self.geometry.nodes_near(box.grown(self._growth))

    def distance_outside(self, point: complex, nodes: Array | int) -> Array:
        return curves.outside_node(point, self.centres[nodes], self.flats[nodes], self.radius)

    def leaving(self, shapes: Array, end: int, nodes: Array | int, gap: Array | float) -> Array:
        """The parameter at which each curve is `gap` outside the node at its end 0 or 1."""
        return curves.leaving(
            shapes, end, self.centres[nodes], self.flats[nodes], self.radius + gap
        )

    def ends_of(
        self, rows: Array, tail_gap: Array | float = 0.0, head_gap: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """The parameters at which the arcs are these gaps outside their tails and their heads."""
        topology, shapes = self.geometry.topology, self.geometry.curves[rows]
        return (
            self.leaving(shapes, 0, topology.tail[rows], tail_gap),
            self.leaving(shapes, 1, topology.head[rows], head_gap),
        )

    def nearest(self, point: complex, reach: float, among: Array) -> tuple[int, float]:
        """The nearest node, or -1, and the point's distance outside it. The topmost node wins."""
        rows = self.near(Box(point, point).grown(reach))
        if not len(rows := rows[among[rows]]):
            return -1, np.inf
        gaps = self.distance_outside(point, rows)
        inside = np.flatnonzero(gaps <= 0)
        place = int(inside[-1] if len(inside) and not self.sizes.has_dots else gaps.argmin())
        return int(rows[place]), float(gaps[place])

    @cached_property
    def _growth(self) -> float:
        """How much larger than in the geometry's index a node can be."""
        wider = (self.flats - self.geometry.flats).max(initial=0)
        return max(self.radius - curves.RADIUS, 0) + max(wider, 0)
