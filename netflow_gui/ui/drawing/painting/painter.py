"""Painting a scene, with as much detail as the zoom and the number of items in view allow."""

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.drawing.figures.figure import ARC_COLOURS
from netflow_gui.ui.drawing.painting import batched, primitives, shading
from netflow_gui.ui.drawing.painting.annotations import paint_annotations
from netflow_gui.ui.drawing.painting.arcs import RECEDED_STRENGTH, ArcPainter
from netflow_gui.ui.drawing.painting.nodes import paint_marked_dots, paint_nodes
from netflow_gui.ui.drawing.painting.texts import paint_texts
from netflow_gui.ui.drawing.painting.user_colours import line_colours
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.label_placement import TextKey
from netflow_gui.ui.drawing.scene.scene import Scene

_MAX_DETAILED, _MAX_DETAILED_DOTS = 400, 200
_SMALLEST_DOT_PIXELS = 1.6
_DETAIL_ZOOM = 0.3
_MAX_SELECTED_TEXTS = 20
_MAX_DRAGGED_IN_DETAIL = 60
_CLEAR_PIXELS, _FAINTEST = 200_000, 0.12
_MAX_BASE_PIXELS, _MAX_WIDE_PIXELS = 1_500_000, 40_000
_GRADES = (1, 0.3), (2, 0.6), (3.2, 1)
"""For light, middling and heavy loads: the width in pixels, and the strength."""


@dataclass(frozen=True)
class EditorState:
    """What the editor adds to a figure: the selection, the animation's clock and the grid."""

    selection: Selection = field(default_factory=Selection)
    seconds: float = 0.0
    """The clock that flow moves by."""
    grid: int = 0
    """The gap of the grid, if it is shown."""


def paint_scene(
    painter: QPainter, scene: Scene, view: Box, zoom: float, theme: Theme, editor_state: EditorState
) -> None:
    """All at once. The painter is in the scene's coordinates, and `view` is what can be seen."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painting = ScenePainter(painter, scene, view, zoom, theme, editor_state)
    deque(chain(painting.base(), painting.foreground(is_layer=False)), maxlen=0)
    painter.restore()


class ScenePainter:
    """Paints one view of a scene. Its slow parts are generators that pause every millisecond."""

    def __init__(
        self,
        painter: QPainter,
        scene: Scene,
        view: Box,
        zoom: float,
        theme: Theme,
        editor_state: EditorState,
    ):
        self._painter, self._scene, self._theme = painter, scene, theme
        self._editor_state = editor_state
        self._figure, self._geometry = scene.figure, scene.geometry
        self._view, self._zoom = view.grown(120 * scene.sizes.text_scale), zoom
        self._exact_view = view
        self._details = ArcPainter(painter, scene, theme)

    def base(self) -> Iterator[None]:
        """Paint the grid and, in a large drawing, each arc as a line that is fainter if dense."""
        if self._editor_state.grid:
            self._paint_grid(self._editor_state.grid)
        if not self._is_detailed:
            yield
            arcs = self._arcs
            is_closed = self._figure.arc_style[arcs] == int(ArcStyle.CLOSED)
            if np.count_nonzero(is_closed) <= _MAX_DETAILED:
                arcs = arcs[~is_closed]
            yield
            arcs = batched.distinct(self._geometry, arcs, self._zoom)
            yield
            pixels = batched.pixels_of(self._geometry, arcs, self._zoom).sum()
            # Beyond some density more lines only blacken it, so a sample stands for them.
            stride = int(pixels // _MAX_BASE_PIXELS) + 1
            colour = self._theme.colour("idle")
            strength = max(min(_CLEAR_PIXELS / max(pixels, 1), 1) ** 0.75, _FAINTEST)
            colour.setAlphaF(strength * RECEDED_STRENGTH if self._figure.has_flow else strength)
            yield from self._lines(arcs[::stride], colour)
        if self._has_batched_dots:
            centres, colour = self._geometry.centres[self._dotted], self._theme.colour("idle")
            size = 2 * self._scene.sizes.radius
            yield from batched.paint_dots(self._painter, centres, colour, size, self._zoom)

    def foreground(self, is_layer: bool) -> Iterator[None]:
        """A layer is an image of its own, and leaves what moves to `moving`."""
        figure, arcs = self._figure, self._arcs
        selected = figure.topology.arcs_of(self._editor_state.selection)
        path = [move.arc for move in figure.flowing]
        highlights = [
            Highlight(path, figure.flowing_colour, 0.3),
            *figure.highlights,
            Highlight(selected.tolist(), "flow", 0.3),
        ]
        yield
        yield from self._paint_shade(is_layer)
        if not self._is_detailed:
            detailed = self._worth_detail(arcs, [*path, *selected[:_MAX_DETAILED]])
            yield from self._paint_in_batches(arcs[~mask(detailed, len(figure.load))[arcs]])
            arcs = detailed
        yield from self._details.take_stripes(arcs)
        for highlight in highlights:
            yield from self._paint_highlight(highlight)
        outlines = {
            arc: highlight.colour
            for highlight in highlights
            if highlight.strength >= 0.3
            for arc in highlight.arcs
        }
        yield from self._details.arcs(
            arcs[np.argsort(figure.arc_style[arcs], kind="stable")], outlines
        )
        if not is_layer:
            self._details.chevrons(self._view, self._editor_state.seconds)
        yield from self._paint_nodes(self._nodes, self._has_batched_dots)
        yield from self._paint_texts(outlines, selected)
        if not is_layer:
            paint_annotations(self._painter, self._scene, self._theme)

    def moving(self) -> None:
        """What is painted afresh for every frame: flow on the move, and what is being dragged."""
        self._details.chevrons(self._view, self._editor_state.seconds)
        arcs, nodes = self._geometry.dragged_arcs, self._geometry.dragged_nodes
        if len(arcs := arcs[self._figure.shown_arcs[arcs]]) or len(nodes):
            is_near = self._zoom >= _DETAIL_ZOOM and len(arcs) <= _MAX_DRAGGED_IN_DETAIL
            lines = (
                self._details.arcs(arcs, ())
                if is_near
                else self._lines(arcs, self._theme.colour("foreground"))
            )
            deque(
                chain(lines, self._paint_nodes(nodes, len(nodes) > _MAX_DRAGGED_IN_DETAIL)),
                maxlen=0,
            )
        paint_annotations(self._painter, self._scene, self._theme)

    @cached_property
    def _is_drawn(self) -> Array:
        return self._figure.shown_arcs & ~mask(
            self._geometry.dragged_arcs, len(self._geometry.curves)
        )

    @cached_property
    def _arcs(self) -> Array:
        arcs = self._geometry.arcs_near(self._view)
        return arcs[self._is_drawn[arcs]]

    @cached_property
    def _nodes(self) -> Array:
        geometry, nodes = self._geometry, self._geometry.nodes_near(self._view)
        return nodes[
            (self._figure.shown_nodes & ~mask(geometry.dragged_nodes, len(geometry.centres)))[nodes]
        ]

    @property
    def _has_batched_dots(self) -> bool:
        sizes = self._scene.sizes
        most = _MAX_DETAILED_DOTS if sizes.has_dots else _MAX_DETAILED
        return not self._scene.is_small and len(self._nodes) > most

    @property
    def _dotted(self) -> Array:
        """A node that is no wider than a line needs a dot only if no arc shows where it is."""
        if 2 * self._scene.sizes.radius * self._zoom > _SMALLEST_DOT_PIXELS:
            return self._nodes
        topology = self._figure.topology
        ends = np.append(topology.tail[self._arcs], topology.head[self._arcs])
        return self._nodes[~mask(ends, len(topology.centres))[self._nodes]]

    @property
    def _is_detailed(self) -> bool:
        is_few = len(self._arcs) <= _MAX_DETAILED and not self._has_batched_dots
        return self._scene.is_small or is_few

    def _lines(self, rows: Array, colour: QColor, width: float = 1) -> Iterator[None]:
        return batched.paint_lines(self._painter, self._geometry, rows, colour, width, self._zoom)

    def _paint_grid(self, gap: int) -> None:
        gap *= 2 ** max(0, math.ceil(math.log2(14 / (gap * self._zoom))))
        across = np.arange(self._view.left // gap * gap, self._view.right, gap)
        down = np.arange(self._view.top // gap * gap, self._view.bottom, gap)
        pen = primitives.pen(self._theme.colour("line"), 2 / self._zoom)
        pen.setCapStyle(Qt.PenCapStyle.SquareCap)
        self._painter.setPen(pen)
        primitives.draw_dots(self._painter, (across + 1j * down[:, None]).ravel())

    def _paint_shade(self, is_layer: bool) -> Iterator[None]:
        painter, figure = self._painter, self._figure
        if self._scene.is_small:
            if len(figure.shaded):
                shading.paint_shade(painter, self._scene, self._theme)
            return
        nodes, colour = np.array(figure.shaded, np.int64), self._theme.colour(figure.shade_colour)
        centres = self._geometry.centres[nodes[figure.shown_nodes[nodes]]]
        colour.setAlphaF(0.25)
        if is_layer:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
        width = max(5.4 * self._scene.sizes.radius, 7 / self._zoom)
        yield from batched.paint_dots(
            painter, centres[self._view.holds(centres)], colour, width, self._zoom
        )
        if is_layer:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)

    def _worth_detail(self, arcs: Array, stressed: Sequence[int]) -> Array:
        """The stressed arcs, and as many of the important ones as can be afforded."""
        style = self._figure.arc_style[arcs]
        is_used = style > int(ArcStyle.IDLE)
        is_marked = (style >= int(ArcStyle.CUT)) | (style == int(ArcStyle.CLOSED))
        is_legible = self._zoom >= _DETAIL_ZOOM or len(self._nodes) <= _MAX_DETAILED
        groups = (arcs[is_marked | (is_used & is_legible)], arcs[is_marked], arcs[:0])
        marked = next(group for group in groups if len(group) <= _MAX_DETAILED)
        coloured = arcs[self._figure.topology.arc_colours[arcs] > 0]
        if len(marked) + len(coloured) <= _MAX_DETAILED:
            marked = np.append(marked, coloured)
        rows = np.union1d(marked, np.array(stressed[:_MAX_DETAILED], np.int64))
        return rows[self._is_drawn[rows]]

    def _paint_in_batches(self, arcs: Array) -> Iterator[None]:
        """Width shows the load while there is room for that, and else strength does."""
        own = line_colours(self._figure)[arcs]
        for each in np.unique(own[own > 0]).tolist():
            yield from self._lines(arcs[own == each], self._theme.colour(PALETTE[each]))
        arcs = arcs[self._figure.arc_style[arcs] > int(ArcStyle.IDLE)]
        style, load = self._figure.arc_style[arcs], self._figure.load[arcs]
        has_room = batched.pixels_of(self._geometry, arcs, self._zoom).sum() < _MAX_WIDE_PIXELS
        grade = np.digitize(load, np.quantile(load, [0.5, 0.85]), right=True) if len(arcs) else load
        for each in np.unique(style).tolist():
            for step, (width, strength) in enumerate(_GRADES):
                colour = self._theme.colour(ARC_COLOURS[each])
                colour.setAlphaF(1 if has_room else strength)
                rows = arcs[(style == each) & (grade == step)]
                yield from self._lines(rows, colour, width if has_room else 1)

    def _paint_highlight(self, highlight: Highlight) -> Iterator[None]:
        rows = np.array(highlight.arcs, np.int64)
        rows = rows[self._is_drawn[rows]]
        if len(rows) > 60 and not self._scene.is_small:
            width = 3 if len(rows) <= _MAX_DETAILED else 1
            yield from self._lines(
                rows, self._theme.tint(highlight.colour, min(3 * highlight.strength, 1)), width
            )
            return
        yield from self._details.highlight(rows, highlight)

    def _paint_nodes(self, nodes: Array, in_batches: bool) -> Iterator[None]:
        painter, scene, theme = self._painter, self._scene, self._theme
        if in_batches:
            return paint_marked_dots(painter, scene, theme, nodes, self._is_selected, self._zoom)
        return paint_nodes(painter, scene, theme, nodes, self._is_selected)

    @cached_property
    def _is_selected(self) -> Array:
        return np.isin(self._figure.topology.node_origin, self._editor_state.selection.nodes)

    def _paint_texts(self, outlines: Mapping[int, str], selected_arcs: Array) -> Iterator[None]:
        selected_nodes = np.flatnonzero(self._is_selected & self._figure.shown_nodes)
        selected = [
            *(TextKey("label", arc) for arc in selected_arcs[:_MAX_SELECTED_TEXTS].tolist()),
            *(TextKey("caption", node) for node in selected_nodes[:_MAX_SELECTED_TEXTS].tolist()),
        ]
        texts = yield from self._scene.texts.lay_out(self._figure, self._exact_view, selected)
        drawn = (text for text in texts if text.arc is None or self._is_drawn[text.arc])
        yield from paint_texts(self._painter, self._scene, self._theme, drawn, outlines)
