"""Arcs, nodes and texts in full detail. The generators pause after each item."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from netflow_gui.base.graph_search import group_rows, mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, Stripe
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.figures.figure import ARC_COLOURS, NodeStyle
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.painting.stripes import band_width, paint_stripes
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import PlacedText, Scene
from netflow_gui.ui.drawing.scene.text import NAME_SIZE, font, paint_text, shortened

THINNEST, WIDEST = 1.5, 7.0
_NODE_FILLS = ("background", "supply", "demand", "background", "background")
_CHEVRON_GAP, _CHEVRON_SPEED, _MAX_CHEVRONS = 30.0, 60.0, 400


class DetailPainter:
    """Paints arcs, nodes and texts one at a time."""

    def __init__(self, painter: QPainter, scene: Scene, zoom: float, theme: Theme):
        self._painter, self._scene, self._theme = painter, scene, theme
        self._figure, self._geometry = scene.figure, scene.geometry
        # Highlights keep a visible width however far out the view is.
        self._boost = max(1.0, 0.45 / zoom)
        self._stripes: dict[int, Sequence[Stripe]] = {}

    def take_stripes(self, arcs: Array) -> Iterator[None]:
        """Before the highlights, which must be as wide."""
        if (stripes := self._figure.stripes) is not None:
            for arc in arcs.tolist():
                self._stripes[arc] = stripes(arc)
                width = band_width(self._stripes[arc]) * self._boost
                self._widths[arc] = max(self._widths[arc], width)
                yield

    def highlight(self, rows: Array, highlight: Highlight) -> Iterator[None]:
        colour = self._theme.tint(
            highlight.colour, min(highlight.strength * min(self._boost, 2.2), 1)
        )
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for arc in rows.tolist():
            self._painter.setPen(primitives.pen(colour, self._widths[arc] + 11 * self._boost**0.6))
            self._painter.drawPath(primitives.curve_path(self._geometry.curves[arc].tolist()))
            yield

    def nodes(self, nodes: Array, selected: Array) -> Iterator[None]:
        painter, figure, geometry, theme = self._painter, self._figure, self._geometry, self._theme
        ringed = mask(list(figure.ringed), len(geometry.centres))
        halves = geometry.node_halves
        painter.setFont(font(NAME_SIZE, False))
        for node in nodes.tolist():
            centre, half, style = geometry.centres[node], halves[node], figure.node_style[node]
            if selected[node]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.tint("flow", 0.4))
                primitives.draw_pill(painter, centre, half + (6 + 6j))
            colour_name, width = (figure.ring_colour, 3.6) if ringed[node] else ("foreground", 1.5)
            is_dashed, is_closed = style >= NodeStyle.DASHED, style == NodeStyle.CLOSED
            colour_name = "idle" if is_closed else colour_name
            painter.setPen(primitives.pen(theme.colour(colour_name), width, is_dashed))
            painter.setBrush(theme.colour(_NODE_FILLS[style]))
            primitives.draw_pill(painter, centre, half)
            painter.setPen(theme.colour("idle" if is_closed else "foreground"))
            name = shortened(figure.topology.names[node])
            painter.drawText(primitives.rectangle(centre, half), Qt.AlignmentFlag.AlignCenter, name)
            yield

    def texts(self, texts: Iterable[PlacedText], outlines: Mapping[int, str]) -> Iterator[None]:
        painter, theme = self._painter, self._theme
        for text, centre, half, arc, _ in texts:
            has_leader = arc is not None and self._scene.lies_aside(arc)
            if arc is not None and has_leader:
                self._paint_leader(arc, centre, half)
            backing = theme.colour("background")
            if arc is None:
                backing.setAlphaF(0.0 if len(self._figure.shaded) else 0.75)
            if arc is not None and arc in outlines:
                painter.setPen(primitives.pen(theme.tint(outlines[arc], 0.75), 1.5))
            elif arc is not None and has_leader:
                painter.setPen(
                    primitives.pen(theme.tint(ARC_COLOURS[self._figure.arc_style[arc]], 0.6), 1)
                )
            else:
                painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(backing)
            painter.drawRoundedRect(primitives.rectangle(centre, half), 6, 6)
            paint_text(painter, text, centre, theme)
            yield

    @cached_property
    def _widths(self) -> Array:
        least = np.where(self._figure.arc_style >= int(ArcStyle.CUT), 2.6, 0)
        return np.maximum(THINNEST + (WIDEST - THINNEST) * self._figure.load, least) * self._boost

    def arcs(self, rows: Array, highlighted: Container[int]) -> Iterator[None]:
        if not len(rows):
            return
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
        yield
        for index, (arc, shaft) in enumerate(zip(rows.tolist(), shafts.tolist(), strict=True)):
            style = figure.arc_style[arc]
            is_on_highlight = style <= ArcStyle.IDLE and arc in highlighted
            colour = self._theme.colour("muted" if is_on_highlight else ARC_COLOURS[style])
            if stripes := self._stripes.get(arc):
                paint_stripes(
                    painter, shafts[index], stripes, not arrow[index], self._boost, self._theme
                )
                colour = self._theme.colour(stripes[0].colour if len(stripes) == 1 else "muted")
            else:
                painter.setPen(primitives.pen(colour, widths[index], figure.dashed[arc]))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawPath(primitives.curve_path(shaft))
            if arc in crossed:
                self._paint_cut_mark(shafts[index], colour, widths[index])
            if style == ArcStyle.CLOSED:
                self._paint_closed_mark(shafts[index], colour)
            if arrow[index]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawPolygon([primitives.point(corner) for corner in heads[index]])
            yield

    def _paint_cut_mark(self, shaft: Array, colour: QColor, width: float) -> None:
        """Two strokes across the arc, near its tail, where the label is not."""
        along = min(0.25, 26 * self._boost / max(abs(shaft[3] - shaft[0]), 1))
        heading, centre = curves.heading_at(shaft, along), curves.point_at(shaft, along)
        across = heading * (0.25 + 1j) * (7 * self._boost + width / 2)
        centres = centre + heading * 3 * self._boost * np.array([[-1], [1]])
        self._painter.setPen(primitives.pen(colour, 2.2 * self._boost))
        primitives.draw_polylines(self._painter, centres + across * np.array([-1, 1]))

    def _paint_closed_mark(self, shaft: Array, colour: QColor) -> None:
        """A cross on the arc, near its tail."""
        along = min(0.25, 26 * self._boost / max(abs(shaft[3] - shaft[0]), 1))
        arms = curves.heading_at(shaft, along) * self._boost * primitives.CROSS * 5
        self._painter.setPen(primitives.pen(colour, 2 * self._boost))
        primitives.draw_polylines(self._painter, curves.point_at(shaft, along) + arms)

    def chevrons(self, view: Box, seconds: float) -> None:
        """Flow on the move: marks that travel along the path, in its direction."""
        gap, travelled = _CHEVRON_GAP * self._boost, seconds * _CHEVRON_SPEED
        if not (moves := self._figure.flowing[:_MAX_CHEVRONS]):
            return
        arcs, is_forward = np.array(moves).T
        shapes = self._geometry.curves[arcs]
        shapes = np.where(is_forward[:, None], shapes, shapes[:, ::-1])
        lengths = abs(np.diff(curves.sampled(shapes, 9))).sum(axis=1)
        offset = travelled * self._boost % gap
        counts = np.ceil((lengths - offset) / gap).clip(0, _MAX_CHEVRONS // len(arcs)).astype(int)
        owner, place = group_rows(np.append(0, np.cumsum(counts)), np.arange(len(arcs)))
        stride = np.maximum(gap, lengths * len(arcs) / _MAX_CHEVRONS)[owner]
        along = (offset + (place - (np.cumsum(counts) - counts)[owner]) * stride) / lengths[owner]
        size = curves.heading_at(shapes[owner], along) * (
            3.2 * self._boost + self._widths[arcs[owner]] / 3
        )
        shape = np.array([-0.7 + 1.1j, 0.5, -0.7 - 1.1j])
        chevrons = curves.point_at(shapes[owner], along)[:, None] + size[:, None] * shape
        chevrons = chevrons[view.holds(chevrons[:, 1]) & (along <= 1)]
        for colour_name, width in (("background", 5.0), (self._figure.flowing_colour, 2.6)):
            self._painter.setPen(
                primitives.pen(self._theme.colour(colour_name), width * self._boost)
            )
            primitives.draw_polylines(self._painter, chevrons)

    def _paint_leader(self, arc: int, centre: complex, half: complex) -> None:
        """A label that does not lie on its arc gets a leader line to it."""
        points = curves.sampled(self._geometry.curves[arc], 41)[6:-6]
        anchor = complex(points[abs(points - centre).argmin()])
        if abs((anchor - centre).real) > half.real or abs((anchor - centre).imag) > half.imag:
            colour = self._theme.colour(ARC_COLOURS[self._figure.arc_style[arc]])
            self._painter.setPen(primitives.pen(colour, 1.1))
            self._painter.drawLine(primitives.point(anchor), primitives.point(centre))
            self._painter.setBrush(colour)
            self._painter.drawEllipse(primitives.point(anchor), 2.6, 2.6)
