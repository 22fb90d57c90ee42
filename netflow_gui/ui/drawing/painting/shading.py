"""The shaded region around a set of nodes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.scene import Scene

STRENGTH = 0.17
_MAX_TRIANGLES = 120


def paint_shade(painter: QPainter, scene: Scene, theme: Theme) -> None:
    """One smooth region if that takes in no other node, and otherwise one that follows the arcs."""
    figure, geometry = scene.figure, scene.geometry
    inside = mask(list(figure.shaded), len(geometry.centres))
    margin, flats = scene.sizes.shade_radius, scene.shapes.flats
    spines = geometry.centres[:, None] + flats[:, None] * np.array([-1.01, 1.01]) + [0, 0.01]
    hull, others = _hull(spines[inside].ravel()), spines[~inside].ravel()
    is_smooth = not _is_near(hull, others, margin + scene.sizes.radius)
    links = geometry.curves[inside[figure.topology.tail] & inside[figure.topology.head]]
    colour = theme.tint(figure.shade_colour, STRENGTH)
    painter.setPen(primitives.pen(colour, 2 * margin))
    if is_smooth:
        painter.setBrush(colour)
        painter.drawPolygon([primitives.point(corner) for corner in hull.tolist()])
        return
    primitives.draw_polylines(painter, spines[inside])
    painter.setPen(primitives.pen(colour, 1.3 * margin))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for link in links.tolist():
        painter.drawPath(primitives.curve_path(link))
    painter.setBrush(colour)
    for corners in islice(_corners(links), _MAX_TRIANGLES):
        triangle = _hull(np.array(corners))
        if not _is_near(triangle, others, margin + scene.sizes.radius):
            painter.drawPolygon([primitives.point(corner) for corner in triangle.tolist()])


def _corners(links: Array) -> Iterator[tuple[complex, complex, complex]]:
    """The three nodes of each two arcs that meet."""
    neighbours = defaultdict[complex, set[complex]](set)
    for start, end in links[:, ::3].tolist():
        neighbours[start].add(end)
        neighbours[end].add(start)
    for node, others in neighbours.items():
        yield from ((node, *pair) for pair in combinations(others - {node}, 2))


def _hull(points: Array) -> Array:
    def half(ordered: list[complex]) -> list[complex]:
        chain: list[complex] = []
        for z in ordered:
            while (
                len(chain) > 1 and ((z - chain[-2]) * (chain[-1] - chain[-2]).conjugate()).imag <= 0
            ):
                chain.pop()
            chain.append(z)
        return chain[:-1]

    ordered = np.unique(points).tolist()
    return np.array(half(ordered) + half(ordered[::-1]))


def _is_near(hull: Array, points: Array, gap: float) -> bool:
    outline, each = np.append(hull, hull[0]), points[:, None]
    is_within = (((each - hull) * np.diff(outline).conjugate()).imag > 0).all(axis=1)
    return bool((is_within | (curves.distance_to(outline, each) < gap)).any())
