"""Finding room for arcs' labels and nodes' captions, so that they cover nothing."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.geometry import Box, Geometry

_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82])
_SIDES = np.array([0, -1, 1])
_LABEL_COSTS = (abs(_ALONG - 0.5) * 12 + np.where(_SIDES, 7, 0)[:, None]).ravel()
_CORNERS = np.array([-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j])
_CAPTION_WAYS = np.concatenate([[-1j, 1j, -1, 1], _CORNERS - _CORNERS.real / 2, _CORNERS])
_CAPTION_COSTS = np.array([0, 0.5, 1, 1, *[1.5] * 4, *[2] * 4])
_ARROW_ROOM = 9.0
_OVERLAP_COST, _CROSSING_COST = 0.2, 2.5
_MAX_ARCS_TO_AVOID = 400


@dataclass
class TextPosition:
    """Where a text lies, and the half size of the room that is kept for it."""

    centre: complex
    half: complex
    choice: int
    is_clear: bool = True
    way: complex = 0j
    """For a caption: the side of its node that it is on."""

    @property
    def is_aside(self) -> bool:
        """For a label: whether it lies beside its arc, and not on it."""
        return self.choice >= len(_ALONG)


class Placement:
    """The positions of a scene's texts. Each new text avoids those that are placed already."""

    def __init__(self, geometry: Geometry):
        self._geometry = geometry
        self.labels: dict[int, TextPosition] = {}
        self.captions: dict[int, TextPosition] = {}
        count = len(geometry.curves)
        rows = np.arange(count if count <= _MAX_ARCS_TO_AVOID else 0)
        self._arc_points = curves.sampled(geometry.curves[rows], 40)[:, 1:-1].ravel()
        self._point_arcs = np.repeat(rows, 38)
        self._arrowheads = curves.point_at(geometry.curves[rows], geometry.ends_of(rows, 0, 8)[1])

    def place(
        self, labels: dict[int, complex], captions: dict[int, complex], like: "Placement | None"
    ) -> Iterator[None]:
        """Place texts of these half sizes. With `like`, each keeps the choice that it had there."""
        geometry, rows = self._geometry, np.array(list(labels), np.int64)
        options = self._label_options(rows, np.array(list(labels.values()), complex))
        is_fixed = ~np.isnan(geometry.topology.label_along[rows])
        lengths = abs(geometry.curves[rows, 3] - geometry.curves[rows, 0])
        order = np.lexsort((lengths, ~is_fixed)).tolist()
        caption_options = {
            node: self._caption_options(node, half) for node, half in captions.items()
        }
        is_small = len(labels) + len(self.labels) <= 60
        for _ in range(2 if is_small and like is None else 1):
            for index in order:
                arc = int(rows[index])
                kept = like.labels.get(arc) if like else None
                self.labels.pop(arc, None)
                self.labels[arc] = self._best(options[index], labels[arc], _LABEL_COSTS, arc, kept)
                yield
            for node, half in captions.items():
                kept = like.captions.get(node) if like else None
                self.captions.pop(node, None)
                spot = self._best(caption_options[node], half, _CAPTION_COSTS, -1, kept)
                spot.way = _CAPTION_WAYS[spot.choice]
                self.captions[node] = spot
                yield

    def _label_options(self, rows: Array, halves: Array) -> Array:
        """For each arc, points along it: on the arc, and to either side."""
        geometry, topology = self._geometry, self._geometry.topology
        shapes = geometry.curves[rows, None]
        begin, end = geometry.ends_of(rows, 0, _ARROW_ROOM)
        along = begin[:, None] + (end - begin)[:, None] * _ALONG
        normal = 1j * curves.heading_at(shapes, along)
        clear = abs(normal.real) * halves.real[:, None] + abs(normal.imag) * halves.imag[:, None]
        aside = (normal * (clear + 9))[:, None] * _SIDES[:, None]
        options = (curves.point_at(shapes, along)[:, None] + aside).reshape(
            len(rows), len(_LABEL_COSTS)
        )
        at = np.nan_to_num(topology.label_along[rows]).clip(0, 1)
        offset = (
            1j * curves.heading_at(shapes[:, 0], at) * np.nan_to_num(topology.label_aside[rows])
        )
        fixed = curves.point_at(shapes[:, 0], at) + offset
        return np.where(np.isnan(topology.label_along[rows, None]), options, fixed[:, None])

    def _caption_options(self, node: int, half: complex) -> Array:
        geometry, ways = self._geometry, _CAPTION_WAYS
        reach = geometry.node_halves[node] + half + (3 + 3j)
        offsets = ways.real * reach.real + 1j * ways.imag * reach.imag
        return geometry.centres[node] + offsets - np.where(abs(ways) > 1.4, 4 * ways, 0)

    def _best(
        self, options: Array, half: complex, costs: Array, arc: int, kept: TextPosition | None
    ) -> TextPosition:
        if kept is not None:
            return TextPosition(options[kept.choice], half, kept.choice, kept.is_clear)
        geometry, spots = self._geometry, [*self.labels.values(), *self.captions.values()]
        around = Box.around(options, half)
        nodes = geometry.nodes_near(around)
        centres = np.array([*geometry.centres[nodes], *(spot.centre for spot in spots)])
        halves = np.array([*geometry.node_halves[nodes] - (2 + 2j), *(spot.half for spot in spots)])
        overlap = _overlap(options, half, centres, halves)
        heads = _overlap(
            options, half, self._arrowheads[around.grown(9).holds(self._arrowheads)], 7 + 7j
        )
        points = self._arc_points[
            around.grown(10).holds(self._arc_points) & (self._point_arcs != arc)
        ]
        crossing = _overlap(options, half + (10 + 10j), points, 0.5 + 0.5j)
        total = (
            costs
            + 40 * (overlap > 0)
            + _OVERLAP_COST * (overlap + heads)
            + _CROSSING_COST * crossing
        )
        choice = int(total.argmin())
        return TextPosition(options[choice], half, choice, is_clear=overlap[choice] == 0)


def _overlap(options: Array, half: complex, centres: Array, halves: Array | complex) -> Array:
    """For each option, the area that it shares with the boxes."""
    apart, reach = options[:, None] - centres, np.asarray(halves) + half
    wide = np.clip(reach.real - abs(apart.real), 0, 2 * np.minimum(halves.real, half.real))
    high = np.clip(reach.imag - abs(apart.imag), 0, 2 * np.minimum(halves.imag, half.imag))
    return (wide * high).sum(axis=1)
