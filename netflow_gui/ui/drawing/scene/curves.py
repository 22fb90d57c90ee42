"""Cubic curves and pill-shaped nodes, many at a time. Points are complex numbers.

A curve is its four control points, so an array of curves has the shape (..., 4).
"""

from functools import cache
from itertools import pairwise

import numpy as np

from netflow_gui.base.int_arrays import Array

RADIUS = 20.0
"""Half a node's height at natural size."""

_LOOP_SPREAD = 0.62


def bent(start: Array, end: Array, bend: Array, shoulder: Array | float = 1 / 3) -> Array:
    """Curves whose middles lie `bend` to the right of their chords, as seen on the screen.

    A smaller `shoulder` makes a squarer curve, which goes round more.
    """
    span = end - start
    lift = 1j * direction(span) * bend * 4 / 3
    points = (start, start + span * shoulder + lift, end - span * shoulder + lift, end)
    return np.stack(np.broadcast_arrays(*points), axis=-1)


def loops(centre: Array, flat: Array, degrees: Array, reach: Array) -> Array:
    way = np.exp(1j * np.radians(degrees))
    base = centre + flat * np.round(way.real)
    turn = np.exp(1j * _LOOP_SPREAD)
    return np.stack([base, base + reach * way / turn, base + reach * way * turn, base], axis=-1)


def direction(span: Array) -> Array:
    length = abs(span)
    return np.where(length > 1e-9, span / np.maximum(length, 1e-9), 1)


def point_at(curves: Array, t: Array | float) -> Array:
    """The points at the parameters `t`, which broadcast against the curves."""
    return _blossom(curves, t, t, t)


def sampled(curves: Array, count: int) -> Array:
    return np.einsum("...i,ij->...j", curves, _weights(count))


@cache
def _weights(count: int) -> Array:
    """The weight of each control point at evenly spaced parameters."""
    return point_at(np.eye(4)[:, None], np.linspace(0, 1, count))


def heading_at(curves: Array, t: Array | float) -> Array:
    """The unit tangents at the parameters `t`."""
    return direction(_blossom(curves, t, t, 1.0) - _blossom(curves, t, t, 0.0))


def section(curves: Array, begin: Array, end: Array) -> Array:
    """The parts of the curves between two parameters."""
    corners = ((begin, begin, begin), (begin, begin, end), (begin, end, end), (end, end, end))
    return np.stack([_blossom(curves, *corner) for corner in corners], axis=-1)


def outside_node(
    point: Array | complex, centre: Array, flat: Array, radius: Array | float = RADIUS
) -> Array:
    """How far a point lies outside a node whose straight sides reach `flat` each way."""
    offset = point - centre
    return np.hypot(np.maximum(abs(offset.real) - flat, 0), offset.imag) - radius


def leaving(curves: Array, end: int, centre: Array, flat: Array, radius: Array | float) -> Array:
    """The parameter at which each curve leaves a pill of this radius at its end 0 or 1."""
    inside, outside = np.full(len(curves), float(end)), np.full(len(curves), 0.5)
    for _ in range(12):
        middle = (inside + outside) / 2
        clear = outside_node(point_at(curves, middle), centre, flat, radius) > 0
        inside, outside = np.where(clear, inside, middle), np.where(clear, middle, outside)
    return outside


def distance_to(polylines: Array, point: Array | complex) -> Array:
    start, span = polylines[..., :-1], np.diff(polylines)
    along = ((point - start) * span.conjugate()).real / np.maximum(abs(span) ** 2, 1e-9)
    return abs(start + span * along.clip(0, 1) - point).min(axis=-1)


def _blossom(curves: Array, u: Array | float, v: Array | float, w: Array | float) -> Array:
    """De Casteljau's algorithm, with a parameter of its own for each of the three rounds."""
    points = [curves[..., index] for index in range(4)]
    for t in (u, v, w):
        points = [a + (b - a) * t for a, b in pairwise(points)]
    return points[0]
