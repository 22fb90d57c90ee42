"""Finding room for arcs' labels and nodes' names and captions, so that they cover nothing.

Each text has a few candidate positions, and takes the one of least cost. Distances here are in the
units of a text at natural size.
"""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.annotations import placed_annotations
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.node_shapes import NodeShapes

MAX_ARCS_TO_AVOID = 400

_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82])
_SIDES = np.array([0, -1, 1])
_LABEL_COSTS = (abs(_ALONG - 0.5) * 12 + np.where(_SIDES, 7, 0)[:, None]).ravel()
_CORNERS = np.array([-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j])
_WAYS = np.concatenate([[-1j, 1j, -1, 1], _CORNERS - _CORNERS.real / 2, _CORNERS])
"""The sides of a box on which another can lie."""
_CAPTION_COSTS = np.array([0, 0.5, 1, 1, *[1.5] * 4, *[2] * 4])
_NAME_DISTANCES = np.array([0, 11, 24, 40])
_NAME_WAYS = np.tile(np.concatenate([_WAYS, _CORNERS - 0.5j * _CORNERS.imag]), 4)
_NAME_SIDES = len(_NAME_WAYS) // len(_NAME_DISTANCES)
_NAME_SHIFTS = _NAME_WAYS / abs(_NAME_WAYS) * np.repeat(_NAME_DISTANCES, _NAME_SIDES)
_NAME_COSTS = (
    np.array([1, 1.5, 0.5, 0, *[2] * 4, *[2.5] * 4, *[1] * 4]) + np.array([[0], [22], [30], [38]])
).ravel()
_ARROW_ROOM = 9.0
_OVERLAP_COST, _CROSSING_COST = 0.2, 2.5
_MISLEADING_COST = 14
_POINTS_AN_ARC = 38
_MAX_COVERED_LENGTH = 3.0
"""In an overview, a label that would hide more of other arcs than this is left out."""
_SMALLEST_OBSTACLE = 3.3
_MAX_OBSTACLES_TO_SCAN = 1_000
_NAME_GAP, _OUTER_ROOM = 7, 15
_LONG_CAPTION = 0.8


class TextKey(NamedTuple):
    """Names a text: an arc's label, a node's name or caption, or one of the user's own."""

    kind: Literal["label", "name", "caption", "annotation"]
    row: int


@dataclass(frozen=True)
class TextPosition:
    """Where a text lies, and the half size of the room that is kept for it."""

    centre: complex
    half: complex
    choice: int
    is_clear: bool
    way: complex
    """The side of its node that a name or a caption is on."""
    has_leader: bool
    """Whether it lies away from its arc or node, and so needs a line that leads there."""


class _Candidates(NamedTuple):
    centres: Array
    costs: Array
    ways: Array
    first_with_leader: int


class Placement:
    """The positions of a scene's texts. Each new text avoids those that are placed already."""

    def __init__(self, shapes: NodeShapes, figure: Figure):
        self._shapes, self._geometry = shapes, shapes.geometry
        self._unit, self._is_overview = shapes.sizes.text_scale, shapes.sizes.is_overview
        self.positions: dict[TextKey, TextPosition] = {}
        fixed = placed_annotations(figure.topology.decorations.annotations, self._unit)
        self._slots = {TextKey("annotation", index): index for index in range(len(fixed))}
        self._boxes = np.array(
            [[each.centre for each in fixed], [each.half for each in fixed]], complex
        )
        """The centre and the half size of the text in each slot."""
        self._is_obstacle, self._ringed = figure.shown_nodes, set(figure.ringed)
        if shapes.radius < _SMALLEST_OBSTACLE * self._unit:
            self._is_obstacle = self._is_obstacle & (figure.node_style != int(NodeStyle.PLAIN))
        self._obstacles = np.flatnonzero(self._is_obstacle)
        heights = shapes.centres.imag
        self._top, self._bottom = heights.min(initial=np.inf), heights.max(initial=-np.inf)
        self._sample_arcs(figure)

    def copy(self) -> "Placement":
        other = copy.copy(self)
        other.positions, other._slots = dict(self.positions), dict(self._slots)
        other._boxes = self._boxes.copy()
        return other

    def place(
        self, halves: Mapping[TextKey, complex], rounds: int, like: "Placement | None"
    ) -> Iterator[None]:
        """Place texts of these half sizes, in order, and pause after each.

        A later round lets each text move away from those that came after it. With `like`, each
        keeps the candidate that it had there.
        """
        for key in halves:
            self._slots.setdefault(key, len(self._slots))
        added = np.zeros((2, len(self._slots) - self._boxes.shape[1]))
        self._boxes = np.hstack([self._boxes, added])
        arcs = {key.row: half for key, half in halves.items() if key.kind == "label"}
        label_centres = self._label_centres(arcs)
        for _ in range(rounds):
            for key, half in halves.items():
                self._boxes[:, self._slots[key]] = 0
                if key.kind == "label":
                    centres = label_centres[key.row]
                    ways = np.zeros(len(centres))
                    options = _Candidates(centres, _LABEL_COSTS[: len(centres)], ways, len(_ALONG))
                else:
                    options = self._node_candidates(key, half)
                kept = like.positions.get(key) if like else None
                name = self.positions.get(TextKey("name", key.row))
                if key.kind == "caption" and name and not name.is_clear:
                    choice, is_clear = 0, False
                elif kept is None or kept.choice >= len(options.centres):
                    choice, is_clear = self._best(key, half, options)
                else:
                    choice, is_clear = kept.choice, kept.is_clear
                centre, way = options.centres[choice], options.ways[choice]
                has_leader = choice >= options.first_with_leader
                self.positions[key] = TextPosition(centre, half, choice, is_clear, way, has_leader)
                if is_clear or not self._is_overview:
                    self._boxes[:, self._slots[key]] = centre, half
                yield

    def _sample_arcs(self, figure: Figure) -> None:
        """Points along the arcs that texts avoid, each with a weight."""
        geometry, is_shown, is_used = self._geometry, figure.shown_arcs, figure.used_arcs
        groups = (np.arange(len(is_shown)), np.flatnonzero(is_used), np.zeros(0, np.int64))
        rows = next(group for group in groups if len(group) <= MAX_ARCS_TO_AVOID)
        shapes = geometry.curves[rows]
        self._points = curves.sampled(shapes, _POINTS_AN_ARC + 2)[:, 1:-1].ravel()
        self._point_arcs = np.repeat(rows, _POINTS_AN_ARC)
        weights = np.ones(len(rows))
        if self._is_overview:
            # Each point stands for a length of its arc, and an arc that has receded hardly counts.
            weights = geometry.lengths[rows] / self._unit / _POINTS_AN_ARC * is_shown[rows]
            weights *= np.where(is_used[rows] | (not figure.has_flow), 1, 0.05)
        else:
            self._arrowheads = curves.point_at(
                shapes, self._shapes.ends_of(rows, 0, 8 * self._unit)[1]
            )
        self._weights = np.repeat(weights, _POINTS_AN_ARC)

    def _label_centres(self, halves_by_arc: Mapping[int, complex]) -> dict[int, Array]:
        """For each arc, points along it: on the arc and, unless in an overview, to either side."""
        if not halves_by_arc:
            return {}
        topology, rows = self._geometry.topology, np.array(list(halves_by_arc))
        shapes, halves = self._geometry.curves[rows, None], np.array(list(halves_by_arc.values()))
        begin, end = self._shapes.ends_of(rows, 0, _ARROW_ROOM * self._unit)
        along = begin[:, None] + (end - begin)[:, None] * _ALONG
        normal = 1j * curves.heading_at(shapes, along)
        clear = abs(normal.real) * halves.real[:, None] + abs(normal.imag) * halves.imag[:, None]
        sides = _SIDES[:1] if self._is_overview else _SIDES
        aside = (normal * (clear + 9 * self._unit))[:, None] * sides[:, None]
        centres = (curves.point_at(shapes, along)[:, None] + aside).reshape(len(rows), -1)
        at = np.nan_to_num(topology.label_along[rows]).clip(0, 1)
        normal = 1j * curves.heading_at(shapes[:, 0], at)
        fixed = curves.point_at(shapes[:, 0], at) + normal * np.nan_to_num(
            topology.label_aside[rows]
        )
        centres = np.where(np.isnan(topology.label_along[rows, None]), centres, fixed[:, None])
        return dict(zip(halves_by_arc, centres, strict=True))

    def _node_candidates(self, key: TextKey, half: complex) -> _Candidates:
        centre, node_half = self._shapes.centres[key.row], self._shapes.halves[key.row]
        if key.kind == "name":
            node_half = max(self._shapes.radius, _SMALLEST_OBSTACLE * self._unit) * (1 + 1j)
            if key.row in self._ringed:
                node_half += (4 + 4j) * self._unit
            offsets = beside(node_half + half + self._unit * (1 + 0.2j), _NAME_WAYS)
            offsets += _NAME_SHIFTS * self._unit
            return _Candidates(centre + offsets, _NAME_COSTS, _NAME_WAYS, _NAME_SIDES)
        if name := self.positions.get(TextKey("name", key.row)):
            return _next_to_name(name, half)
        offsets = beside(node_half + half + (3 + 3j) * self._unit, _WAYS)
        offsets -= np.where(abs(_WAYS) > 1.4, self._shapes.radius / 5 * _WAYS, 0)
        return _Candidates(centre + offsets, _CAPTION_COSTS, _WAYS, len(_WAYS))

    def _best(self, key: TextKey, half: complex, options: _Candidates) -> tuple[int, bool]:
        """The candidate of least cost, and whether it covers nothing."""
        shapes, unit, centres = self._shapes, self._unit, options.centres
        around = Box.around(centres, half).grown(10 * unit)
        nodes = self._obstacles_near(around)
        node_halves = shapes.halves[nodes] * (1 if shapes.sizes.has_dots else 0.9)
        texts, text_halves = self._texts_near(key, around)
        others, other_halves = (
            np.append(texts, shapes.centres[nodes]),
            np.append(text_halves, node_halves),
        )
        overlap = _overlap(centres, half, others, other_halves) / unit**2
        crossing, is_blocked = self._crossing(key, half, centres, around), overlap > 1e-6
        if not self._is_overview:
            arrowheads = self._arrowheads[around.holds(self._arrowheads)]
            covered = overlap + _overlap(centres, half, arrowheads, (7 + 7j) * unit) / unit**2
            total = 40 * is_blocked + _OVERLAP_COST * covered + _CROSSING_COST * crossing
        else:
            if key.kind == "label":
                is_blocked |= crossing > _MAX_COVERED_LENGTH
            else:
                # A fitted view has room for one line above and below the nodes.
                reach = shapes.radius + _OUTER_ROOM * unit
                is_blocked |= centres.imag < self._top - reach
                is_blocked |= centres.imag > self._bottom + reach
            total = 1000 * is_blocked + _OVERLAP_COST * overlap + np.minimum(crossing / 5, 18)
            if key.kind == "name":
                # A name right beside another dot would be read as that dot's.
                strangers = nodes[nodes != key.row]
                near = half + (5 + 3j) * unit
                is_misleading = (
                    _overlap(centres, near, shapes.centres[strangers], shapes.halves[strangers]) > 0
                )
                total += _MISLEADING_COST * is_misleading
                # A line that leads to the name should not run through another text.
                first = options.first_with_leader
                halfway = (
                    centres[first:] - beside(half, options.ways[first:]) + shapes.centres[key.row]
                ) / 2
                is_cut = _overlap(halfway, (3 + 3j) * unit, texts, text_halves) > 0
                total[first:] += _MISLEADING_COST * is_cut
        choice = int((options.costs + total).argmin())
        return choice, not is_blocked[choice]

    def _texts_near(self, key: TextKey, box: Box) -> tuple[Array, Array]:
        """Their centres and half sizes, with a gap so that two names are not read as one."""
        is_near = box.meets(*self._boxes)
        centres, halves = self._boxes[:, is_near]
        if self._is_overview and key.kind != "label":
            own_name = self._slots.get(TextKey("name", key.row), -1)
            is_apart = (np.flatnonzero(is_near) != own_name) & (halves != 0)
            halves = halves + is_apart * _NAME_GAP * self._unit
        return centres, halves

    def _obstacles_near(self, box: Box) -> Array:
        shapes, nodes = self._shapes, self._obstacles
        if len(nodes) <= _MAX_OBSTACLES_TO_SCAN:
            return nodes[box.meets(shapes.centres[nodes], shapes.halves[nodes])]
        nodes = shapes.near(box)
        return nodes[self._is_obstacle[nodes]]

    def _crossing(self, key: TextKey, half: complex, centres: Array, around: Box) -> Array:
        """For each candidate, how much of other arcs the text would hide."""
        if not len(self._points):
            return np.zeros(len(centres))
        points = np.flatnonzero(around.holds(self._points))
        if key.kind == "label":
            points = points[self._point_arcs[points] != key.row]
        reach = half + ((1 + 1j) if self._is_overview else (10 + 10j)) * self._unit
        near = self._points[points]
        is_crossing = abs(centres.real[:, None] - near.real) < reach.real
        is_crossing &= abs(centres.imag[:, None] - near.imag) < reach.imag
        return is_crossing @ self._weights[points]


def beside(reach: complex, ways: Array) -> Array:
    """The offsets that are `reach` away, across and down, on each of these sides."""
    return ways.real * reach.real + 1j * ways.imag * reach.imag


def _next_to_name(name: TextPosition, half: complex) -> _Candidates:
    """A dot's caption goes after or before its name. A long one may also go under it.

    A short number on a line of its own could be taken for a neighbour's.
    """
    reach = name.half + half
    flush = name.way.real * (half.real - name.half.real)
    offsets = np.array([reach.real, -reach.real, flush + 1j * reach.imag])
    count = 3 if half.real > _LONG_CAPTION * name.half.real else 2
    costs = np.array([0.0, 2.0, 3.0 if name.way.real > 0 else 1.0])
    return _Candidates(name.centre + offsets[:count], costs[:count], np.zeros(count), count)


def _overlap(options: Array, half: complex, centres: Array, halves: Array | complex) -> Array:
    """For each option, the area that it shares with the boxes."""
    if not len(centres):
        return np.zeros(len(options))
    apart, reach = options[:, None] - centres, np.asarray(halves) + half
    wide = np.minimum(reach.real - abs(apart.real), 2 * np.minimum(halves.real, half.real))
    high = np.minimum(reach.imag - abs(apart.imag), 2 * np.minimum(halves.imag, half.imag))
    return (np.maximum(wide, 0) * np.maximum(high, 0)).sum(axis=1)
