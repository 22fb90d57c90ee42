"""The outlines of countries beneath a network whose positions are longitudes and latitudes."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from PySide6.QtGui import QColor, QPainter

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.records import MapFrame
from netflow_gui.ui.common.resources import RESOURCES
from netflow_gui.ui.common.theme import PRINT, Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.geometry import Box

_MAX_PIXELS_A_DEGREE = 1_000
"""Closer than this the outlines are too coarse, and would put coastal towns in the sea."""
_SMALLEST_ISLAND_PIXELS, _DETAIL_PIXELS = 4, 1.5


def paint_map(
    painter: QPainter, frame: MapFrame | None, view: Box, zoom: float, theme: Theme
) -> Iterator[None]:
    """Paint the sea and the land in view, and pause after each country or island."""
    if frame is None or not (outlines := outlines_in(frame, view.grown(3 / zoom), zoom)):
        return
    sea, border = map_colours(theme)
    painter.fillRect(primitives.rectangle(view.centre, view.size / 2), sea)
    for outline in outlines:
        painter.setPen(primitives.pen(border, 1 / zoom))
        painter.setBrush(theme.colour("background"))
        painter.drawPolygon([primitives.point(corner) for corner in outline.tolist()])
        yield


def map_colours(theme: Theme) -> tuple[QColor, QColor]:
    """The colours of the sea and of the borders. Land has the background's."""
    return theme.tint("flow", 0.04 if theme is PRINT else 0.075), theme.tint("idle", 0.3)


def outlines_in(frame: MapFrame, view: Box, zoom: float) -> list[Array]:
    """The polygons in view, in the scene's coordinates, with no more detail than can be seen."""
    if frame.y_per_degree * zoom > _MAX_PIXELS_A_DEGREE:
        return []
    rings, centres, halves = _countries()
    halves = halves.real * frame.x_per_degree + 1j * halves.imag * frame.y_per_degree
    is_seen = view.meets(frame.positions(centres), halves)
    is_seen &= 2 * abs(halves) * zoom >= _SMALLEST_ISLAND_PIXELS
    outlines = []
    for index in np.flatnonzero(is_seen).tolist():
        points = frame.positions(rings[index])
        # Moving the points outside to the nearest edge leaves the part inside as it is.
        x, y = points.real.clip(view.left, view.right), points.imag.clip(view.top, view.bottom)
        cells = np.round((x + 1j * y) * zoom / _DETAIL_PIXELS)
        points = (x + 1j * y)[cells != np.roll(cells, 1)]
        before, after = np.roll(points, 1), np.roll(points, -1)
        is_upright = (before.real == points.real) & (points.real == after.real)
        is_level = (before.imag == points.imag) & (points.imag == after.imag)
        if len(points := points[~(is_upright | is_level)]) > 2:
            outlines.append(points)
    return outlines


@cache
def _countries() -> tuple[list[Array], Array, Array]:
    """Each outline as longitude + latitude·i, the largest first, with its centre and half size."""
    atlas = json.loads((RESOURCES / "maps" / "countries-50m.json").read_bytes())
    scale, origin = (atlas["transform"][part] for part in ("scale", "translate"))
    # TopoJSON stores each border once, as steps on a grid.
    borders = [(np.cumsum(steps, axis=0) * scale + origin) @ [1, 1j] for steps in atlas["arcs"]]
    rings = []
    for polygon in _polygons(atlas["objects"]["countries"]["geometries"]):
        ring = np.concatenate([borders[at] if at >= 0 else borders[~at][::-1] for at in polygon[0]])
        ring = np.unwrap(ring.real, period=360) + 1j * ring.imag
        rings.append(ring + 360 if ring.real.mean() < -180 else ring)
    boxes = [Box.around(ring) for ring in rings]
    centres, sizes = np.array([(box.centre, box.size) for box in boxes]).T
    order = np.argsort(-abs(sizes))
    return [rings[index] for index in order], centres[order], sizes[order] / 2


def _polygons(geometries: list[dict[str, Any]]) -> Iterator[list[list[int]]]:
    for geometry in geometries:
        yield from geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
