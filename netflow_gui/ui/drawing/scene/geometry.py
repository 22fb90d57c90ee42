"""A topology's nodes and arcs as shapes in the scene."""

import copy
from functools import cached_property

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.layout.sizes import LONGEST_DRAWN_NAME
from netflow_gui.ui.drawing.figures.figure import Topology
from netflow_gui.ui.drawing.scene import curves, text
from netflow_gui.ui.drawing.scene.arc_routing import route
from netflow_gui.ui.drawing.scene.curves import RADIUS
from netflow_gui.ui.drawing.scene.spatial_index import BoxIndex

_MAX_NAMES_TO_MEASURE = 2_000
NAME_MARGIN = 9
LEAST_ZOOM = 1e-7
_MAX_DRAGGED_ARCS = 400


class Box:
    """An axis-aligned rectangle."""

    def __init__(self, corner: complex, opposite: complex):
        self.left, self.right = sorted((corner.real, opposite.real))
        self.top, self.bottom = sorted((corner.imag, opposite.imag))

    @classmethod
    def around(cls, centres: Array, halves: Array | complex = 0j) -> "Box":
        low, high = centres - halves, centres + halves
        return cls(
            complex(low.real.min(), low.imag.min()), complex(high.real.max(), high.imag.max())
        )

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.bottom - self.top)

    def grown(self, margin: float) -> "Box":
        half = self.size / 2 + complex(margin, margin)
        return Box(self.centre - half, self.centre + half)

    def holds(self, points: Array) -> Array:
        x, y = points.real, points.imag
        return (x >= self.left) & (x <= self.right) & (y >= self.top) & (y <= self.bottom)

    def meets(self, centres: Array, halves: Array) -> Array:
        """Which of the boxes with these centres and half sizes reach into this one."""
        apart, reach = centres - self.centre, halves + self.size / 2
        return (abs(apart.real) <= reach.real) & (abs(apart.imag) <= reach.imag)

    def zoom_to_fit(self, size: complex, max_zoom: float) -> float:
        """The largest zoom, up to `max_zoom`, at which the box fits into this many pixels."""
        own = self.size + (1 + 1j)
        return min(max(min(size.real / own.real, size.imag / own.imag), LEAST_ZOOM), max_zoom)

    def encloses(self, other: "Box") -> bool:
        return bool(self.holds(other.centre + np.array([-0.5, 0.5]) * other.size).all())


class Geometry:
    """The nodes' centres and the arcs' curves, which are the same at every zoom."""

    def __init__(self, topology: Topology):
        self.topology, self.centres = topology, topology.centres
        self.name_widths = _name_widths(topology.names)
        self.flats = np.maximum(self.name_widths / 2 + NAME_MARGIN - RADIUS, 0)
        """How far each node's straight sides reach from its centre, at natural size."""
        self.curves, self.bends, self.parallel_groups = route(topology, self.flats)
        goes_round = (topology.tail == topology.head) | (topology.outer > 0)
        self.bulges = np.where(goes_round, np.inf, abs(self.bends))
        """At most how far each arc strays from its chord."""
        self._settled: Geometry | None = None
        self.dragged_nodes = self.dragged_arcs = np.zeros(0, np.int64)
        """The nodes and arcs that the present drag has moved."""

    @property
    def settled(self) -> "Geometry":
        """The geometry from before the present drag, or this one if there is none."""
        return self._settled or self

    def dragged(self, topology: Topology) -> "Geometry | None":
        """The geometry of the same drawing with a few things moved, without routing it again."""
        settled, new = self.settled, copy.copy(self.settled)
        old = settled.topology
        if not (np.array_equal(old.tail, topology.tail) and len(old.names) == len(topology.names)):
            return None
        is_moved = old.centres != topology.centres
        is_bent = (old.bend != topology.bend) & ~np.isnan(topology.bend)
        rows = np.flatnonzero(is_moved[old.tail] | is_moved[old.head] | is_bent)
        if len(rows) > _MAX_DRAGGED_ARCS:
            return None
        new.topology, new.centres, new._settled = topology, topology.centres, settled
        new.dragged_nodes = np.union1d(self.dragged_nodes, np.flatnonzero(is_moved))
        rows = new.dragged_arcs = np.union1d(self.dragged_arcs, rows)
        start, end = new.centres[old.tail[rows]], new.centres[old.head[rows]]
        bends = np.where(is_bent[rows], topology.bend[rows], settled.bends[rows])
        carried = settled.curves[rows] + (start - old.centres[old.tail[rows]])[:, None]
        is_loop = (old.tail[rows] == old.head[rows])[:, None]
        new.curves, new.bulges = settled.curves.copy(), np.where(is_bent, np.inf, settled.bulges)
        new.curves[rows] = np.where(is_loop, carried, curves.bent(start, end, bends))
        return new

    @cached_property
    def middles(self) -> Array:
        return self.curves @ np.array([1, 3, 3, 1]) / 8

    @cached_property
    def lengths(self) -> Array:
        return abs(self.curves[:, 3] - self.curves[:, 0])

    @cached_property
    def _arc_index(self) -> BoxIndex:
        x, y = self.curves.real.T.copy(), self.curves.imag.T.copy()
        return BoxIndex(x.min(axis=0), x.max(axis=0), y.min(axis=0), y.max(axis=0))

    @cached_property
    def _node_index(self) -> BoxIndex:
        x, y = self.centres.real, self.centres.imag
        return BoxIndex(x - self.flats - RADIUS, x + self.flats + RADIUS, y - RADIUS, y + RADIUS)

    def nodes_near(self, box: Box) -> Array:
        return self.settled._node_index.near(box.left, box.right, box.top, box.bottom)

    def arcs_near(self, box: Box) -> Array:
        """The arcs that may pass through the box."""
        rows = self.settled._arc_index.near(box.left, box.right, box.top, box.bottom)
        radius = abs(box.size) / 2
        long = rows[self.lengths[rows] > radius]
        start = self.curves[long, 0]
        aside = abs(((box.centre - start) * (self.curves[long, 3] - start).conjugate()).imag)
        missing = long[aside > (radius + self.bulges[long]) * self.lengths[long]]
        return rows[~mask(missing, len(self.curves))[rows]] if len(missing) else rows

    def arc_at(self, point: complex, tolerance: float, among: Array) -> int | None:
        rows = self.arcs_near(Box(point, point).grown(tolerance))
        rows = rows[among[rows]]
        if not len(rows):
            return None
        gaps = curves.distance_to(curves.sampled(self.curves[rows], 24), point)
        return int(rows[gaps.argmin()]) if gaps.min() <= tolerance else None


def _name_widths(names: Array) -> Array:
    if len(names) > _MAX_NAMES_TO_MEASURE:
        lengths = np.fromiter(map(len, names), int, len(names))
        return np.minimum(lengths, LONGEST_DRAWN_NAME) * 0.64 * text.NAME_SIZE
    widths = (text.width_of(text.shortened(name), text.NAME_SIZE) for name in names)
    return np.fromiter(widths, float, len(names))
