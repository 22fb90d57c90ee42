"""How large nodes, lines and texts are at a zoom. As on a map, they stay readable at any zoom."""

import math
from dataclasses import dataclass, replace

import numpy as np

from netflow_gui.ui.drawing.scene.curves import RADIUS
from netflow_gui.ui.drawing.scene.geometry import NAME_MARGIN, Geometry

SMALLEST_SCALE, LARGEST_SCALE = 0.85, 1.6
"""Between these zooms everything scales together. Beyond them, texts keep their screen size."""

_OVERVIEW_TEXT_SCALE = 0.9
_CLASSROOM_TEXT_GROWTH = 1.15
_FULL_TEXT_ZOOM, _CLASSROOM_FULL_TEXT_ZOOM = 0.7, 0.52
_SMALLEST_LINE_SCALE, _LARGE_DRAWING_LINE_SCALE = 0.7, 0.55
_PILL_PIXELS, _PILL_GAP_PIXELS, _VISIBLE_ARC_PIXELS = 11.0, 3.0, 24.0
_SMALLEST_DOT_PIXELS, _LARGEST_DOT_PIXELS = 0.75, 4.5
_MAX_NODES_TO_COMPARE = 400
_MAX_COVERED_SHARE = 0.12


@dataclass(frozen=True)
class Sizes:
    """The sizes of a scene's marks, in the scene's units. The scales are 1 at natural size."""

    radius: float = RADIUS
    """Half a node's height."""
    name_scale: float = 1.0
    text_scale: float = 1.0
    line_scale: float = 1.0
    has_dots: bool = False
    """Whether nodes are dots with their names beside them, and not pills with names inside."""
    is_overview: bool = False
    """Whether labels and captions are cut down to their main numbers."""

    @property
    def shade_radius(self) -> float:
        """How far the shade round a set of nodes reaches from their centres."""
        return self.radius + (10 if self.is_overview else 16) * self.line_scale

    def enlarged(self, factor: float) -> "Sizes":
        return replace(
            self,
            radius=self.radius * factor,
            name_scale=self.name_scale * factor,
            text_scale=self.text_scale * factor,
            line_scale=self.line_scale * factor,
        )


def sizes_at(zoom: float, geometry: Geometry, pill_zoom: float) -> Sizes:
    """The sizes for this zoom. `pill_zoom` is the result of `least_zoom_for_pills`."""
    topology = geometry.topology
    has_dots = zoom < pill_zoom
    if zoom >= SMALLEST_SCALE and not has_dots:
        scale = min(LARGEST_SCALE / zoom, 1.0)
        return Sizes(RADIUS * scale, scale, scale, scale)
    full_text_zoom = _CLASSROOM_FULL_TEXT_ZOOM if topology.is_classroom else _FULL_TEXT_ZOOM
    is_overview = has_dots or zoom < full_text_zoom
    if is_overview:
        text_scale = _OVERVIEW_TEXT_SCALE / zoom
    elif topology.is_classroom:
        # A student needs every number, so these labels shrink a little before any gives way.
        text_scale = min(SMALLEST_SCALE / zoom, _CLASSROOM_TEXT_GROWTH)
    else:
        text_scale = SMALLEST_SCALE / zoom
    least_line = _SMALLEST_LINE_SCALE if topology.is_small else _LARGE_DRAWING_LINE_SCALE
    if has_dots:
        radius = _dot_pixels(zoom, len(topology.centres)) / zoom
    else:
        radius = max(RADIUS, _PILL_PIXELS / zoom)
    line_scale = max(least_line / zoom, 1.0)
    return Sizes(radius, SMALLEST_SCALE / zoom, text_scale, line_scale, has_dots, is_overview)


def least_zoom_for_pills(geometry: Geometry) -> float:
    """The zoom from which readable pills stay apart and leave most arcs visible."""
    topology, centres = geometry.topology, geometry.centres
    if len(centres) > _MAX_NODES_TO_COMPARE:
        return _FULL_TEXT_ZOOM
    half_widths = np.maximum(
        (geometry.name_widths / 2 + NAME_MARGIN * _PILL_PIXELS / RADIUS) * SMALLEST_SCALE,
        _PILL_PIXELS,
    )
    one, other = np.triu_indices(len(centres), 1)
    apart = centres[one] - centres[other]
    beside = (half_widths[one] + half_widths[other] + _PILL_GAP_PIXELS) / (abs(apart.real) + 1e-9)
    above = (2 * _PILL_PIXELS + _PILL_GAP_PIXELS) / (abs(apart.imag) + 1e-9)
    zoom = float(np.minimum(beside, above).max(initial=0))
    rows = np.flatnonzero(geometry.lengths > 0)
    if len(rows):
        tail, head = topology.tail[rows], topology.head[rows]
        level = abs((centres[head] - centres[tail]).real) / geometry.lengths[rows]
        flats = half_widths[tail] + half_widths[head] - 2 * _PILL_PIXELS
        needed = 2 * _PILL_PIXELS + flats * level + _VISIBLE_ARC_PIXELS
        zoom = max(zoom, float(np.quantile(needed / geometry.lengths[rows], 0.75)))
    if not topology.is_classroom:
        covered = 4 * half_widths.sum() * _PILL_PIXELS
        area = (np.ptp(centres.real) + 2 * RADIUS) * (np.ptp(centres.imag) + 2 * RADIUS)
        zoom = max(zoom, math.sqrt(covered / _MAX_COVERED_SHARE / area))
    # Nodes that the user has put on top of each other still become pills at natural size.
    return min(zoom, SMALLEST_SCALE if topology.is_classroom else 1.0)


def _dot_pixels(zoom: float, count: int) -> float:
    """The radius of a dot, which is smaller where there are more of them."""
    least = max(55 / math.sqrt(count), _SMALLEST_DOT_PIXELS)
    return min(max(RADIUS * zoom / 2, least), _LARGEST_DOT_PIXELS)
