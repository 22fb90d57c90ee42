"""A skeleton's nodes and arcs as shapes in the plane."""

from functools import cached_property

import numpy as np

from netflow_gui.layout.sizes import LONGEST_DRAWN_NAME
from netflow_gui.model.integers import Array
from netflow_gui.ui.canvas import curves, lettering
from netflow_gui.ui.canvas.curves import RADIUS
from netflow_gui.ui.canvas.figure import Skeleton
from netflow_gui.ui.canvas.routing import route

_MOST_NAMES_TO_MEASURE = 2_000
_NAME_MARGIN = 9


class Box:
    """An upright rectangle."""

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

    def encloses(self, other: "Box") -> bool:
        return bool(self.holds(other.centre + np.array([-0.5, 0.5]) * other.size).all())


class Geometry:
    def __init__(self, skeleton: Skeleton):
        self.skeleton, self.centres = skeleton, skeleton.centres
        self.flats = np.maximum(_name_widths(skeleton.names) / 2 + _NAME_MARGIN - RADIUS, 0)
        """How far each node's straight sides reach from its centre."""
        self.curves, self.bends = route(skeleton, self.flats)

    @property
    def node_halves(self) -> Array:
        return self.flats + RADIUS * (1 + 1j)

    @cached_property
    def middles(self) -> Array:
        return curves.point_at(self.curves, 0.5)

    @cached_property
    def is_straight(self) -> Array:
        return abs(self.middles - (self.curves[:, 0] + self.curves[:, 3]) / 2) < 0.01

    @cached_property
    def _extents(self) -> tuple[Array, ...]:
        x, y = self.curves.real.T.copy(), self.curves.imag.T.copy()
        return x.min(axis=0), x.max(axis=0), y.min(axis=0), y.max(axis=0)

    def arcs_near(self, box: Box) -> Array:
        """The arcs that may pass through the box."""
        left, right, top, bottom = self._extents
        rows = np.flatnonzero(
            (left <= box.right) & (right >= box.left) & (top <= box.bottom) & (bottom >= box.top)
        )
        start = self.curves[rows, 0]
        heading = curves.direction(self.curves[rows, 3] - start)
        aside = abs(((box.centre - start) / heading).imag)
        return rows[~self.is_straight[rows] | (aside <= abs(box.size) / 2)]

    def ends_of(
        self, rows: Array, tail_gap: Array | float = 0.0, head_gap: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Where along their curves the arcs are so far outside their two nodes."""
        tail, head = self.skeleton.tail[rows], self.skeleton.head[rows]
        return (
            curves.leaving(self.curves[rows], 0, self.centres[tail], self.flats[tail], tail_gap),
            curves.leaving(self.curves[rows], 1, self.centres[head], self.flats[head], head_gap),
        )

    def nearest_node(self, point: complex) -> tuple[int, float]:
        """The node, and how far outside it the point is. The upper of two overlapping ones wins."""
        if not len(self.centres):
            return -1, np.inf
        gaps = curves.outside_node(point, self.centres, self.flats)
        inside = np.flatnonzero(gaps <= 0)
        node = int(inside[-1] if len(inside) else gaps.argmin())
        return node, float(gaps[node])

    def arc_at(self, point: complex, tolerance: float) -> int | None:
        rows = self.arcs_near(Box(point, point).grown(tolerance))
        if not len(rows):
            return None
        gaps = curves.distance_to(curves.sampled(self.curves[rows], 24), point)
        return int(rows[gaps.argmin()]) if gaps.min() <= tolerance else None


def _name_widths(names: Array) -> Array:
    if len(names) > _MOST_NAMES_TO_MEASURE:
        lengths = np.fromiter(map(len, names), int, len(names))
        return np.minimum(lengths, LONGEST_DRAWN_NAME) * 0.64 * lettering.NAME_SIZE
    widths = (lettering.width_of(lettering.shortened(name), lettering.NAME_SIZE) for name in names)
    return np.fromiter(widths, float, len(names))
