"""Painting a scene, with as much detail as the zoom and the number of items in view allow."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from netflow_gui.model.graph import mask
from netflow_gui.model.integers import Array
from netflow_gui.solvers.signs import ArcStyle, Glow
from netflow_gui.ui.canvas import curves, lettering, shading, strokes
from netflow_gui.ui.canvas.figure import ARC_INKS, NodeStyle
from netflow_gui.ui.canvas.geometry import Box
from netflow_gui.ui.canvas.scene import Scene
from netflow_gui.ui.canvas.strands import band_width, paint_strands
from netflow_gui.ui.selection import Selection
from netflow_gui.ui.theme import Theme

THINNEST, WIDEST = 1.5, 7.0

_NODE_FILLS = ("paper", "giver", "taker", "paper")
_MOST_DETAILED = 400
_TEXT_ZOOM, _NAME_ZOOM, _SMALL_TEXT_ZOOM = 0.55, 0.3, 0.25
_MOST_SMOOTH_PIXELS = 250_000
_CHEVRON_GAP, _CHEVRON_SPEED = 30.0, 60.0


@dataclass(frozen=True)
class Marks:
    """What the editor shows on top of a figure."""

    selection: Selection = field(default_factory=Selection)
    seconds: float = 0.0
    """The clock that flow moves by."""


def paint_scene(
    painter: QPainter, scene: Scene, view: Box, zoom: float, theme: Theme, marks: Marks
) -> None:
    """The painter is already in the scene's coordinates, and `view` is what can be seen of them."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _Painting(painter, scene, view, zoom, theme, marks).paint()
    painter.restore()


class _Painting:
    def __init__(
        self, painter: QPainter, scene: Scene, view: Box, zoom: float, theme: Theme, marks: Marks
    ):
        self._painter, self._scene, self._theme, self._marks = painter, scene, theme, marks
        self._figure, self._geometry = scene.figure, scene.geometry
        self._view, self._zoom = view.grown(120), zoom
        # Highlights keep a visible width however far out the view is.
        self._boost = max(1.0, 0.45 / zoom)
        self._widths = (THINNEST + (WIDEST - THINNEST) * self._figure.load) * self._boost
        emphasised = self._figure.arc_style >= ArcStyle.CUT
        self._widths[emphasised] = np.maximum(self._widths[emphasised], 2.6 * self._boost)
        skeleton, selection = self._figure.skeleton, marks.selection
        self._selected_nodes = np.flatnonzero(np.isin(skeleton.node_origin, selection.nodes))
        self._selected_arcs = skeleton.arcs_of(selection)

    def paint(self) -> None:
        figure, is_small = self._figure, self._scene.is_small
        arcs = self._geometry.arcs_near(self._view)
        arcs = arcs[figure.arc_style[arcs] != ArcStyle.HIDDEN]
        is_detailed = is_small or (len(arcs) <= _MOST_DETAILED and self._zoom >= _NAME_ZOOM)
        path = [move.arc for move in figure.flowing]
        glows = [
            Glow(path, figure.flowing_ink, 0.3),
            *figure.glows,
            Glow(self._selected_arcs.tolist(), "flow", 0.3),
        ]
        if len(figure.shaded):
            shading.paint_shade(self._painter, self._scene, self._view, self._zoom, self._theme)
        if not is_detailed:
            self._paint_in_batches(arcs)
            arcs = self._worth_detail(arcs, [*path, *self._selected_arcs[:_MOST_DETAILED]])
        self._strands = (
            {arc: figure.strands(arc) for arc in arcs.tolist()} if figure.strands else {}
        )
        for arc, each in self._strands.items():
            self._widths[arc] = max(self._widths[arc], band_width(each) * self._boost)
        for glow in glows:
            self._paint_glow(glow)
        outlines = {arc: glow.ink for glow in glows if glow.strength >= 0.3 for arc in glow.arcs}
        self._paint_arcs(arcs[np.argsort(figure.arc_style[arcs], kind="stable")], outlines)
        self._paint_chevrons()
        self._paint_nodes()
        self._paint_texts(outlines)

    def _worth_detail(self, arcs: Array, stressed: Sequence[int]) -> Array:
        """In a crowd: the stressed arcs, and as many of the telling ones as can be afforded."""
        style = self._figure.arc_style[arcs]
        in_use = [arcs[style > ArcStyle.IDLE]] if self._zoom >= _NAME_ZOOM else []
        groups = (*in_use, arcs[style >= ArcStyle.TIE], arcs[:0])
        marked = next(group for group in groups if len(group) <= _MOST_DETAILED)
        return np.union1d(marked, np.array(stressed[:_MOST_DETAILED], np.int64))

    def _paint_in_batches(self, arcs: Array) -> None:
        painter, ends = self._painter, self._geometry.curves[arcs]
        pixels = np.minimum(abs(ends[:, 3] - ends[:, 0]) * self._zoom, 1500).sum()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(pixels < _MOST_SMOOTH_PIXELS))
        for style, ink in enumerate(ARC_INKS):
            rows = arcs[self._figure.arc_style[arcs] == style]
            is_crowd = style == ArcStyle.IDLE and pixels > _MOST_SMOOTH_PIXELS / 3
            self._draw_batch(rows, self._theme.tint(ink, 0.35 if is_crowd else 1.0), 0)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _draw_batch(self, rows: Array, colour: QColor, width: float) -> None:
        """A width of 0 is one pixel at any zoom, and by far the quickest."""
        shapes, straight = self._geometry.curves[rows], self._geometry.is_straight[rows]
        self._painter.setPen(strokes.pen(colour, width))
        strokes.draw_polylines(self._painter, shapes[straight][:, ::3])
        strokes.draw_polylines(self._painter, curves.sampled(shapes[~straight], 7))

    def _paint_glow(self, glow: Glow) -> None:
        rows = np.array(glow.arcs, np.int64)
        if len(rows) > 60 and not self._scene.is_small:
            self._draw_batch(rows, self._theme.tint(glow.ink, min(3 * glow.strength, 1)), 0)
            return
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        colour = self._theme.tint(glow.ink, min(glow.strength * min(self._boost, 2.2), 1))
        for curve, width in zip(
            self._geometry.curves[rows].tolist(), self._widths[rows], strict=True
        ):
            self._painter.setPen(strokes.pen(colour, width + 11 * self._boost**0.6))
            self._painter.drawPath(strokes.curve_path(curve))

    def _paint_arcs(self, rows: Array, glowing: Container[int]) -> None:
        painter, figure, geometry = self._painter, self._figure, self._geometry
        widths, arrow, shapes = self._widths[rows], figure.arrow[rows], geometry.curves[rows]
        length = 9 * self._boost + 1.5 * np.minimum(widths, WIDEST * self._boost)
        begin, end = geometry.ends_of(rows, length * (arrow < 0), length * (arrow > 0))
        tips = curves.point_at(shapes, np.where(arrow < 0, *geometry.ends_of(rows, 1.0, 1.0)))
        shafts = curves.section(shapes, begin, end)
        bases = np.where(arrow < 0, shafts[:, 0], shafts[:, 3])
        barbs = (
            1j
            * curves.direction(tips - bases)
            * (3.6 * self._boost + np.minimum(0.75 * widths, widths / 2 + 2 * self._boost))
        )
        heads = np.column_stack([tips, bases + barbs, bases - barbs]).tolist()
        crossed = set(figure.crossed)
        for index, (arc, shaft) in enumerate(zip(rows.tolist(), shafts.tolist(), strict=True)):
            style = figure.arc_style[arc]
            is_drowned = style <= ArcStyle.IDLE and arc in glowing
            colour = self._theme.colour("muted" if is_drowned else ARC_INKS[style])
            if strands := self._strands.get(arc):
                paint_strands(
                    painter, shafts[index], strands, not arrow[index], self._boost, self._theme
                )
                colour = self._theme.colour(strands[0].ink if len(strands) == 1 else "muted")
            else:
                painter.setPen(strokes.pen(colour, widths[index], figure.dashed[arc]))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawPath(strokes.curve_path(shaft))
            if arc in crossed:
                self._paint_cut_mark(shafts[index], colour, widths[index])
            if arrow[index]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawPolygon([strokes.point(corner) for corner in heads[index]])

    def _paint_cut_mark(self, shaft: Array, colour: QColor, width: float) -> None:
        """Two strokes across the arc, near its tail, where the label is not."""
        along = min(0.25, 26 * self._boost / max(abs(shaft[3] - shaft[0]), 1))
        heading, centre = curves.heading_at(shaft, along), curves.point_at(shaft, along)
        across = heading * (0.25 + 1j) * (7 * self._boost + width / 2)
        centres = centre + heading * 3 * self._boost * np.array([[-1], [1]])
        self._painter.setPen(strokes.pen(colour, 2.2 * self._boost))
        strokes.draw_polylines(self._painter, centres + across * np.array([-1, 1]))

    def _paint_chevrons(self) -> None:
        """Flow on the move: marks that travel along the path, in its direction."""
        gap, travelled = _CHEVRON_GAP * self._boost, self._marks.seconds * _CHEVRON_SPEED
        chevrons = []
        for arc, forward in self._figure.flowing[:_MOST_DETAILED]:
            curve = self._geometry.curves[arc, :: 1 if forward else -1]
            lengths = np.cumsum(abs(np.diff(curves.sampled(curve, 17), prepend=curve[0])))
            stops = np.arange(travelled * self._boost % gap, min(lengths[-1], 500 * gap), gap)
            along = np.interp(stops, lengths, np.linspace(0, 1, 17))
            size = curves.heading_at(curve, along) * (3.2 * self._boost + self._widths[arc] / 3)
            shape = np.array([-0.7 + 1.1j, 0.5, -0.7 - 1.1j])
            chevrons.append(curves.point_at(curve, along)[:, None] + size[:, None] * shape)
        for ink, width in (("paper", 5.0), (self._figure.flowing_ink, 2.6)) if chevrons else ():
            self._painter.setPen(strokes.pen(self._theme.colour(ink), width * self._boost))
            strokes.draw_polylines(self._painter, np.concatenate(chevrons))

    def _paint_nodes(self) -> None:
        painter, figure, geometry, theme = self._painter, self._figure, self._geometry, self._theme
        nodes = np.flatnonzero(self._view.holds(geometry.centres))
        ringed, selected = (
            mask(rows, len(geometry.centres))
            for rows in (list(figure.ringed), self._selected_nodes)
        )
        if not self._scene.is_small and (self._zoom < _NAME_ZOOM or len(nodes) > _MOST_DETAILED):
            self._paint_dots(nodes, ringed, selected)
            return
        halves = geometry.node_halves
        painter.setFont(lettering.font(lettering.NAME_SIZE, False))
        for node in nodes.tolist():
            centre, half, style = geometry.centres[node], halves[node], figure.node_style[node]
            if selected[node]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.tint("flow", 0.4))
                strokes.draw_pill(painter, centre, half + (6 + 6j))
            ink, width = (figure.ring_ink, 3.6) if ringed[node] else ("ink", 1.5)
            is_dashed = style == NodeStyle.DASHED
            painter.setPen(strokes.pen(theme.colour(ink), width, is_dashed))
            painter.setBrush(theme.colour(_NODE_FILLS[style]))
            strokes.draw_pill(painter, centre, half)
            painter.setPen(theme.colour("ink"))
            name = lettering.shortened(figure.skeleton.names[node])
            painter.drawText(strokes.rectangle(centre, half), Qt.AlignmentFlag.AlignCenter, name)

    def _paint_dots(self, nodes: Array, ringed: Array, selected: Array) -> None:
        style, size = self._figure.node_style, max(2 * curves.RADIUS, 2.5 / self._zoom)
        marked = max(size, 7 / self._zoom)
        for chosen, ink, width in (
            (selected, "flow", 1.8 * marked),
            (style >= 0, "muted", size),
            (ringed, self._figure.ring_ink, 1.25 * size),
            (style != NodeStyle.PLAIN, "ink", marked),
            (style == NodeStyle.GIVER, "flow", 0.7 * marked),
            (style == NodeStyle.TAKER, "focus", 0.7 * marked),
        ):
            pen = strokes.pen(self._theme.colour(ink), width)
            if width * self._zoom < 4:
                pen.setCapStyle(Qt.PenCapStyle.SquareCap)
            self._painter.setPen(pen)
            strokes.draw_dots(self._painter, self._geometry.centres[nodes[chosen[nodes]]])

    def _paint_leader(self, arc: int, centre: complex, half: complex) -> None:
        """A label that does not lie on its arc is tied to it."""
        points = curves.sampled(self._geometry.curves[arc], 41)[6:-6]
        anchor = complex(points[abs(points - centre).argmin()])
        if abs((anchor - centre).real) > half.real or abs((anchor - centre).imag) > half.imag:
            colour = self._theme.colour(ARC_INKS[self._figure.arc_style[arc]])
            self._painter.setPen(strokes.pen(colour, 1.1))
            self._painter.drawLine(strokes.point(anchor), strokes.point(centre))
            self._painter.setBrush(colour)
            self._painter.drawEllipse(strokes.point(anchor), 2.6, 2.6)

    def _paint_texts(self, outlines: Mapping[int, str]) -> None:
        painter, theme = self._painter, self._theme
        is_sparse = self._scene.is_small and not self._figure.is_dense
        is_legible = self._zoom >= (_SMALL_TEXT_ZOOM if is_sparse else _TEXT_ZOOM)
        wanted = self._selected_arcs[:20].tolist() if self._zoom >= _SMALL_TEXT_ZOOM else []
        for text, centre, half, arc in self._scene.texts_in(
            self._view if is_legible else None, wanted
        ):
            is_tied = arc is not None and self._scene.lies_aside(arc)
            if arc is not None and is_tied:
                self._paint_leader(arc, centre, half)
            backing = theme.colour("paper")
            if arc is None:
                backing.setAlphaF(0.0 if len(self._figure.shaded) else 0.75)
            if arc is not None and arc in outlines:
                painter.setPen(strokes.pen(theme.tint(outlines[arc], 0.75), 1.5))
            elif arc is not None and is_tied:
                painter.setPen(
                    strokes.pen(theme.tint(ARC_INKS[self._figure.arc_style[arc]], 0.6), 1)
                )
            else:
                painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(backing)
            painter.drawRoundedRect(strokes.rectangle(centre, half), 6, 6)
            lettering.paint_text(painter, text, centre, theme)
