"""A figure with its shapes and texts in place: what the painter draws and the mouse finds."""

import copy
from collections import deque
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from netflow_gui.solvers.steps.styles import LegendEntry
from netflow_gui.ui.document.selection import Kind, Selection
from netflow_gui.ui.drawing.figures.figure import Figure
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.annotations import PlacedAnnotation, placed_annotations
from netflow_gui.ui.drawing.scene.geometry import Box, Geometry
from netflow_gui.ui.drawing.scene.label_placement import TextKey
from netflow_gui.ui.drawing.scene.node_shapes import NodeShapes
from netflow_gui.ui.drawing.scene.sizes import Sizes, least_zoom_for_pills, sizes_at
from netflow_gui.ui.drawing.scene.text import (
    LINE_HEIGHT,
    column_at,
    column_in_list,
    half_size,
    line_width,
)
from netflow_gui.ui.drawing.scene.text_choice import (
    name_text,
    overview_legend,
    short_caption,
    with_lone_word_explained,
)
from netflow_gui.ui.drawing.scene.text_layout import PlacedText, TextLayout

_MAX_TO_PLACE_WHILE_DRAGGING = 45
_RIM_PIXELS, _ARC_PIXELS = 9, 7
_SMALLEST_RIMMED_PIXELS = 4
_OUTERMOST_NODES = 12
_FITTING_ROUNDS = 5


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


class Scene:
    """A figure with its geometry, and with the sizes and the texts that it has at one zoom."""

    def __init__(self, figure: Figure, zoom: float = 1.0, text_size: float = 1.0):
        self.text_size = text_size
        self.figure, self.geometry, self.zoom = figure, Geometry(figure.topology), zoom
        self.is_small = figure.topology.is_small
        self._pill_zoom = least_zoom_for_pills(self.geometry) * text_size
        self._is_dragged = False
        self._use_sizes(self._sizes_at(zoom))

    @property
    def legend(self) -> tuple[LegendEntry, ...]:
        keys = overview_legend(self.figure) if self.sizes.is_overview else self.figure.legend
        return tuple(map(with_lone_word_explained, keys))

    @property
    def annotations(self) -> list[PlacedAnnotation]:
        annotations = self.figure.topology.decorations.annotations
        return placed_annotations(annotations, self.sizes.text_scale)

    @property
    def _text_count(self) -> int:
        """How many texts have been given a position."""
        return len(self.texts.placement.positions) if self.texts.placement else 0

    def at_zoom(self, zoom: float) -> "Scene":
        """The scene for another zoom. It shares the texts' positions if no size changes."""
        if zoom == self.zoom:
            return self
        scene = copy.copy(self)
        scene.zoom, sizes = zoom, self._sizes_at(zoom)
        if sizes != self.sizes:
            scene._use_sizes(sizes)
        return scene

    def showing(self, figure: Figure, is_dragging: bool = False) -> "Scene":
        """This scene with another figure, or a new scene if anything has moved."""
        if figure.topology is self.figure.topology and (is_dragging or not self._is_dragged):
            if figure.has_flow != self.figure.has_flow and self.sizes.is_overview:
                # Names avoid the arcs that carry flow, and those have changed.
                self._use_sizes(self.sizes)
            self.figure = figure
            return self
        if not is_dragging:
            return Scene(figure, self.zoom, self.text_size)
        # In a drag the sizes stay, and a large drawing is not routed or labelled again.
        scene = copy.copy(self)
        dragged = None if self.is_small else self.geometry.dragged(figure.topology)
        scene.figure, scene.geometry = figure, dragged or Geometry(figure.topology)
        scene.is_small, scene._is_dragged = figure.topology.is_small, True
        scene.shapes = NodeShapes(scene.geometry, self.sizes)
        has_many = self.sizes.is_overview or self._text_count > _MAX_TO_PLACE_WHILE_DRAGGING
        scene.texts = TextLayout(scene.shapes, self.texts.placement if has_many else None)
        return scene

    def frozen(self) -> "Scene":
        """A copy that keeps this figure and these positions, whatever is shown next."""
        scene = copy.copy(self)
        scene.texts = copy.copy(self.texts)
        scene.texts.placement = self.texts.placement and self.texts.placement.copy()
        return scene

    def texts_in(self, view: Box, selected: Sequence[TextKey] = ()) -> list[PlacedText]:
        """The names, captions and labels to draw in this view."""
        deque(self.texts.lay_out(self.figure, view, selected), maxlen=0)
        return self.texts.drawn

    def bounds(self) -> Box | None:
        """The box round the nodes, the arcs and the room that their texts need."""
        geometry = self.geometry
        if not len(geometry.centres):
            return None
        bent = curves.sampled(geometry.curves[np.flatnonzero(geometry.bulges)[:2000]], 9).ravel()
        rooms = []
        if self.sizes.is_overview:
            rooms = self._outermost_rooms()
        elif self.is_small:
            self.texts_in(Box(0j, 0j))
            assert self.texts.placement is not None
            rooms = [(each.centre, each.half) for each in self.texts.placement.positions.values()]
        if self.is_small:
            shade = self.shapes.flats + self.sizes.shade_radius * (1 + 1j)
            rooms += [(geometry.centres[node], shade[node]) for node in self.figure.shaded]
        rooms += [(each.centre, each.half) for each in self.annotations]
        centres = np.concatenate([geometry.centres, bent, [centre for centre, _ in rooms]])
        halves = [self.shapes.halves, np.zeros(len(bent)), np.array([half for _, half in rooms])]
        return Box.around(centres, np.concatenate(halves))

    def hit(self, point: complex, zoom: float) -> Hit | None:
        origin, is_dot = self.figure.topology.node_origin, self.sizes.has_dots
        node, gap = self.shapes.nearest(point, _RIM_PIXELS / zoom, self.figure.shown_nodes)
        if gap <= (_ARC_PIXELS / 2 / zoom if is_dot else -min(4 / zoom, self.sizes.radius / 4)):
            return Hit("node", node, int(origin[node]))
        if gap <= _RIM_PIXELS / zoom and self.sizes.radius * zoom >= _SMALLEST_RIMMED_PIXELS:
            return Hit("rim", node, int(origin[node]))
        text = self._text_at(point)
        if text and text.arc is not None:
            return self._arc_hit("label", text.arc)
        arc = self.geometry.arc_at(point, _ARC_PIXELS / zoom, self.figure.shown_arcs)
        if text and (arc is None or is_dot):
            return Hit("node", text.node, int(origin[text.node]))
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
        offset, count = (point - placed.centre) / self.sizes.text_scale, len(placed.text)
        index = min(max(int(offset.imag / LINE_HEIGHT + count / 2), 0), count - 1)
        line = placed.text[index]
        from_left = offset.real + line_width(line) / 2
        has_numbers = placed.arc is not None and index == 0 and not line[-1].bold
        if has_numbers and self.figure.numbers:
            return column_in_list(line, from_left, self.figure.numbers)
        return column_at(line, from_left)

    def label_centre(self, arc: int) -> complex:
        placement = self.texts.placement
        position = placement.positions.get(TextKey("label", arc)) if placement else None
        return position.centre if position else self.geometry.middles[arc]

    def _sizes_at(self, zoom: float) -> Sizes:
        return sizes_at(zoom, self.geometry, self._pill_zoom).enlarged(self.text_size)

    def _use_sizes(self, sizes: Sizes) -> None:
        self.sizes, self.shapes = sizes, NodeShapes(self.geometry, sizes)
        self.texts = TextLayout(self.shapes)

    def _outermost_rooms(self) -> list[tuple[complex, complex]]:
        """The room that the texts of an overview may need at its edges, without placing them."""
        centres, rooms = self.geometry.centres, []
        count = min(_OUTERMOST_NODES, len(centres))
        sides = (centres.real, -centres.real, centres.imag, -centres.imag)
        for node in np.unique(
            [np.argpartition(side, count - 1)[:count] for side in sides]
        ).tolist():
            name = half_size(name_text(self.figure, node)) if self.sizes.has_dots else 0j
            caption = half_size(short_caption(self.figure, node))
            reach = 2 * complex(name.real + caption.real, max(name.imag, caption.imag))
            rooms.append((centres[node], self.shapes.halves[node] + reach * self.sizes.text_scale))
        return rooms

    def _text_at(self, point: complex) -> PlacedText | None:
        for text in self.texts.drawn:
            offset = point - text.centre
            if abs(offset.real) <= text.half.real and abs(offset.imag) <= text.half.imag:
                return text
        return None

    def _arc_hit(self, part: Literal["arc", "label"], arc: int) -> Hit:
        topology = self.figure.topology
        if arc < topology.first_extra_edge:
            return Hit(part, arc, int(topology.arc_origin[arc]), "arc")
        origin = int(topology.extra_edge_origin[arc - topology.first_extra_edge])
        ends = topology.node_origin[[topology.tail[arc], topology.head[arc]]].tolist()
        return Hit(part, arc, origin, "requirement", tuple(ends) if origin < 0 else ())


def fitted(scene: Scene, size: complex, max_zoom: float) -> Scene:
    """The scene at the largest zoom at which it fits into this width and height in pixels.

    Texts do not shrink with the zoom, so it takes a few tries to find it.
    """
    if not len(scene.geometry.centres):
        return scene
    scene = scene.at_zoom(Box.around(scene.geometry.centres).zoom_to_fit(size, max_zoom))
    for _ in range(_FITTING_ROUNDS):
        bounds = scene.bounds()
        assert bounds is not None
        zoom = bounds.zoom_to_fit(size, max_zoom)
        if zoom > scene.zoom * 0.995:
            break
        scene = scene.at_zoom(zoom)
    return scene
