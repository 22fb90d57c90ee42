"""A figure with its shapes and texts in place: what the painter draws and the mouse finds."""

import copy
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import ArcStyle, Text
from netflow_gui.ui.document.selection import Kind, Selection
from netflow_gui.ui.drawing.figures.figure import Figure
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.geometry import Box, Geometry
from netflow_gui.ui.drawing.scene.label_placement import Placement, TextPosition
from netflow_gui.ui.drawing.scene.text import (
    LINE_HEIGHT,
    column_at,
    column_in_list,
    half_size,
    line_width,
)

_MAX_TEXTS_IN_VIEW = 300
_MAX_TEXTS_KEPT = 900
_MAX_TO_PLACE_WHILE_DRAGGING = 30
_RIM_PIXELS, _ARC_PIXELS = 9, 7


class Hit(NamedTuple):
    """The item at a point. `row` is its row in the figure, and `origin` the user's row or -1."""

    part: Literal["node", "rim", "arc", "label"]
    row: int
    origin: int
    kind: Kind = "node"
    ends: tuple[int, ...] = ()
    """The two nodes of an extra edge that is not a requirement."""

    @property
    def is_node(self) -> bool:
        return self.kind == "node"

    @property
    def selection(self) -> Selection:
        return Selection(self.ends) if self.ends else Selection.of(self.kind, [self.origin])


class PlacedText(NamedTuple):
    """An arc's label or a node's caption, with the centre and the half size of its box."""

    text: Text
    centre: complex
    half: complex
    arc: int | None
    node: int = -1


class Scene:
    """A figure with its geometry and the positions of its texts."""

    def __init__(self, figure: Figure, geometry: Geometry | None = None):
        self.figure, self.geometry = figure, geometry or Geometry(figure.topology)
        self.is_small = figure.topology.is_small
        self._placement = Placement(self.geometry)
        self._like: Placement | None = None
        self._drawn: list[PlacedText] = []

    def showing(self, figure: Figure, is_dragging: bool = False) -> "Scene":
        """This scene with another figure, or a new scene if anything has moved."""
        is_settled = self._like is None and self.geometry.settled is self.geometry
        if figure.topology is self.figure.topology and (is_settled or is_dragging):
            self.figure = figure
            return self
        is_quick = is_dragging and not self.is_small
        scene = Scene(figure, self.geometry.dragged(figure.topology) if is_quick else None)
        if is_dragging and len(self._placement.labels) > _MAX_TO_PLACE_WHILE_DRAGGING:
            scene._like = self._placement
        return scene

    def frozen(self) -> "Scene":
        """A copy that keeps this figure and these places, whatever is shown next."""
        scene = copy.copy(self)
        placed = scene._placement = copy.copy(self._placement)
        placed.labels, placed.captions = dict(placed.labels), dict(placed.captions)
        return scene

    def texts_in(self, view: Box | None, wanted: Iterable[int] = ()) -> list[PlacedText]:
        """The labels and captions to draw: those in view, and the labels of the `wanted` arcs."""
        deque(self.placing(view, wanted), maxlen=0)
        return self._drawn

    def placing(
        self, view: Box | None, wanted: Iterable[int]
    ) -> Generator[None, None, list[PlacedText]]:
        """The same, with a pause after each text."""
        figure, geometry, wanted = self.figure, self.geometry, set(wanted)
        arcs = self._within(
            view, geometry.middles, figure.shown_arcs, figure.arc_style > ArcStyle.IDLE
        )
        labels, captions = dict[int, Text](), dict[int, Text]()
        for arc in sorted({*arcs, *wanted}):
            labels[arc] = figure.label(arc)
            yield
        for node in self._within(view, geometry.centres, figure.shown_nodes, figure.node_style > 0):
            captions[node] = figure.caption(node)
            yield
        yield from self._make_room(labels, captions)
        self._drawn = []
        for node, text in captions.items():
            spot, half = self._placement.captions.get(node), half_size(text)
            if text and spot and (spot.is_clear or self.is_small):
                # A caption hugs its node within the room that is kept for it.
                slack = spot.half - half
                hug = complex(slack.real * spot.way.real, slack.imag * spot.way.imag)
                text = text[::-1] if spot.way.imag < 0 else text
                self._drawn.append(PlacedText(text, spot.centre - hug, half, None, node))
        for arc, text in labels.items():
            spot = self._placement.labels.get(arc)
            if text and spot and (spot.is_clear or self.is_small or arc in wanted):
                self._drawn.append(PlacedText(text, spot.centre, half_size(text), arc))
        return self._drawn

    def bounds(self) -> Box | None:
        geometry = self.geometry
        if not len(geometry.centres):
            return None
        bent = curves.sampled(geometry.curves[np.flatnonzero(geometry.bulges)[:2000]], 9).ravel()
        centres, halves = [geometry.centres, bent], [geometry.node_halves, np.zeros(len(bent))]
        if self.is_small:
            self.texts_in(Box(0j, 0j))
            spots = [*self._placement.labels.values(), *self._placement.captions.values()]
            centres.append(np.array([spot.centre for spot in spots]))
            halves.append(np.array([spot.half for spot in spots]))
        return Box.around(np.concatenate(centres), np.concatenate(halves))

    def hit(self, point: complex, zoom: float) -> Hit | None:
        topology = self.figure.topology
        node, gap = self.geometry.nearest_node(point, _RIM_PIXELS / zoom, self.figure.shown_nodes)
        is_tiny = curves.RADIUS * zoom < _RIM_PIXELS
        if gap <= (_ARC_PIXELS / 2 / zoom if is_tiny else -min(4 / zoom, 5)):
            return Hit("node", node, int(topology.node_origin[node]))
        if gap <= _RIM_PIXELS / zoom and not is_tiny:
            return Hit("rim", node, int(topology.node_origin[node]))
        text = self._text_at(point)
        if text and text.arc is not None:
            return self._arc_hit("label", text.arc)
        arc = self.geometry.arc_at(point, _ARC_PIXELS / zoom, self.figure.shown_arcs)
        if arc is None and text:
            return Hit("node", text.node, int(topology.node_origin[text.node]))
        return None if arc is None else self._arc_hit("arc", arc)

    def inside(self, box: Box) -> Selection:
        """The nodes whose centres are in the box, and the arcs whose middles are."""
        topology, geometry = self.figure.topology, self.geometry
        return Selection(
            topology.node_origin[box.holds(geometry.centres) & self.figure.shown_nodes],
            topology.arc_origin[box.holds(geometry.middles) & self.figure.shown_arcs],
            topology.extra_edge_origin[box.holds(geometry.middles[topology.first_extra_edge :])],
        )

    def number_at(self, point: complex) -> str:
        """The column whose value is written at the point, or nothing."""
        if (placed := self._text_at(point)) is None:
            return ""
        top = placed.centre.imag - LINE_HEIGHT * len(placed.text) / 2
        index = min(max(int((point.imag - top) // LINE_HEIGHT), 0), len(placed.text) - 1)
        line = placed.text[index]
        offset = point.real - placed.centre.real + line_width(line) / 2
        if placed.arc is not None and index == 0 and self.figure.numbers:
            return column_in_list(line, offset, self.figure.numbers)
        return column_at(line, offset)

    def _text_at(self, point: complex) -> PlacedText | None:
        for text in reversed(self._drawn):
            offset = point - text.centre
            if abs(offset.real) <= text.half.real and abs(offset.imag) <= text.half.imag:
                return text
        return None

    def lies_aside(self, arc: int) -> bool:
        """Whether the arc's label is off the arc."""
        topology = self.figure.topology
        if np.isnan(topology.label_along[arc]):
            return self._placement.labels[arc].is_aside
        return bool(abs(topology.label_aside[arc]) > LINE_HEIGHT)

    def label_centre(self, arc: int) -> complex:
        spot = self._placement.labels.get(arc)
        return spot.centre if spot else self.geometry.middles[arc]

    def _arc_hit(self, part: Literal["arc", "label"], arc: int) -> Hit:
        topology = self.figure.topology
        if arc < topology.first_extra_edge:
            return Hit(part, arc, int(topology.arc_origin[arc]), "arc")
        origin = int(topology.extra_edge_origin[arc - topology.first_extra_edge])
        ends = topology.node_origin[[topology.tail[arc], topology.head[arc]]].tolist()
        return Hit(part, arc, origin, "requirement", tuple(ends) if origin < 0 else ())

    def _within(self, view: Box | None, points: Array, shown: Array, important: Array) -> list[int]:
        """If too many are in view, only the important ones, and else none."""
        if view is None:
            return []
        if self.is_small:
            return np.flatnonzero(shown).tolist()
        rows = np.flatnonzero(view.holds(points) & shown)
        groups = (rows, rows[important[rows]], rows[:0])
        return next(group for group in groups if len(group) <= _MAX_TEXTS_IN_VIEW).tolist()

    def _make_room(self, labels: dict[int, Text], captions: dict[int, Text]) -> Iterator[None]:
        """Place the new texts. If one has outgrown its room, all are placed again."""
        figure, placed = self.figure, self._placement
        label_room, caption_room = half_size(figure.label_room), half_size(figure.caption_room)

        def room_for_label(half: complex) -> complex:
            least = label_room.real if half.imag > label_room.imag else 0
            return complex(max(half.real, least) + (4 if label_room else 0), half.imag)

        def room_for_caption(half: complex) -> complex:
            if not caption_room:
                return half
            return complex(
                max(half.real + 5, caption_room.real), max(half.imag, 2 * caption_room.imag)
            )

        def needs(
            texts: dict[int, Text],
            spots: dict[int, TextPosition],
            room: Callable[[complex], complex],
        ) -> tuple[dict[int, complex], bool]:
            halves, outgrown = {}, False
            for row, text in texts.items():
                half, spot = half_size(text), spots.get(row)
                fits = spot and half.real <= spot.half.real and half.imag <= spot.half.imag
                outgrown |= bool(spot and not fits)
                if kept := spot.half if spot and fits else room(half):
                    halves[row] = kept
            return halves, outgrown

        label_halves, label_grew = needs(labels, placed.labels, room_for_label)
        caption_halves, caption_grew = needs(captions, placed.captions, room_for_caption)
        if label_grew or caption_grew or len(placed.labels) > _MAX_TEXTS_KEPT:
            placed = self._placement = Placement(self.geometry)
        new_labels = {row: half for row, half in label_halves.items() if row not in placed.labels}
        new_captions = {r: half for r, half in caption_halves.items() if r not in placed.captions}
        if new_labels or new_captions:
            yield from placed.place(new_labels, new_captions, self._like)
