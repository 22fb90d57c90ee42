"""Painting arcs in full detail, with their highlights and marks."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from netflow_gui.base.graph_search import group_rows
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, Stripe
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.drawing.figures.figure import ARC_COLOURS, Figure, NodeStyle
from netflow_gui.ui.drawing.painting import primitives, user_colours
from netflow_gui.ui.drawing.painting.stripes import band_width, paint_stripes
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.scene import Scene

THINNEST, WIDEST = 1.5, 7.0
RECEDED_STRENGTH = 0.4
_MAX_TOTAL_LOAD, _MAX_CUT_MARKS = 40, 30
_CHEVRON_GAP, _CHEVRON_SPEED, _MAX_CHEVRONS = 30.0, 60.0, 400


def arc_widths(figure: Figure) -> Array:
    """The width of each arc at natural size."""
    least = np.where(figure.arc_style >= int(ArcStyle.CUT), 2.6, 0)
    least = np.where(user_colours.line_colours(figure), user_colours.COLOURED_WIDTH, least)
    # Where many arcs are wide, they would merge into a blot.
    room = min(_MAX_TOTAL_LOAD / max(figure.load.sum(), 1), 1)
    return np.maximum(THINNEST + (WIDEST - THINNEST) * figure.load * room, least)


def receded_arcs(figure: Figure) -> Array:
    """A mask of the idle arcs that fade, and lose their arrowheads, beside those with flow."""
    if figure.topology.is_classroom or not figure.has_flow:
        return np.zeros(len(figure.arc_style), bool)
    return (figure.arc_style == int(ArcStyle.IDLE)) | (figure.arc_style == int(ArcStyle.FAINT))


def arcs_with_a_cross(scene: Scene) -> Array:
    """A mask of the closed arcs. From afar, a closed node's own cross stands for its arcs."""
    figure, topology = scene.figure, scene.figure.topology
    is_closed = figure.arc_style == int(ArcStyle.CLOSED)
    if not scene.sizes.has_dots or not is_closed.any():
        return is_closed
    is_open = figure.node_style != int(NodeStyle.CLOSED)
    return is_closed & is_open[topology.tail] & is_open[topology.head]


class ArcPainter:
    """Paints arcs one at a time. Its generators pause after each arc."""

    def __init__(self, painter: QPainter, scene: Scene, theme: Theme):
        self._painter, self._scene, self._theme = painter, scene, theme
        self._figure, self._geometry = scene.figure, scene.geometry
        self._scale = scene.sizes.line_scale
        self._stripes: dict[int, Sequence[Stripe]] = {}

    @cached_property
    def _widths(self) -> Array:
        return arc_widths(self._figure) * self._scale

    def take_stripes(self, arcs: Array) -> Iterator[None]:
        """Look up the arcs' stripes. Call this first, because highlights must be as wide."""
        if (stripes := self._figure.stripes) is not None:
            for arc in arcs.tolist():
                self._stripes[arc] = stripes(arc)
                width = band_width(self._stripes[arc]) * self._scale
                self._widths[arc] = max(self._widths[arc], width)
                yield

    def highlight(self, rows: Array, highlight: Highlight) -> Iterator[None]:
        boost = 1 if self._figure.topology.is_small else 1.6
        colour = self._theme.tint(highlight.colour, min(highlight.strength * boost, 1))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for arc in rows.tolist():
            self._painter.setPen(
                primitives.pen(
                    colour,
                    self._widths[arc] + (8 if self._scene.sizes.is_overview else 11) * self._scale,
                )
            )
            self._painter.drawPath(primitives.curve_path(self._geometry.curves[arc].tolist()))
            yield

    def arcs(self, rows: Array, highlighted: Collection[int]) -> Iterator[None]:
        if not len(rows):
            return
        painter, figure, shapes = self._painter, self._figure, self._scene.shapes
        widths, arc_curves = self._widths[rows], self._geometry.curves[rows]
        has_receded = receded_arcs(figure)[rows] & ~np.isin(rows, list(highlighted))
        arrow = np.where(has_receded, 0, figure.arrow[rows])
        head_scale = self._scale * (0.7 if self._scene.sizes.is_overview else 1)
        length = 9 * head_scale + 1.5 * np.minimum(widths, WIDEST * head_scale)
        begin, end = shapes.ends_of(rows, length * (arrow < 0), length * (arrow > 0))
        tips = curves.point_at(
            arc_curves, np.where(arrow < 0, *shapes.ends_of(rows, self._scale, self._scale))
        )
        shafts = curves.section(arc_curves, begin, end)
        bases = np.where(arrow < 0, shafts[:, 0], shafts[:, 3])
        spread = 3.6 * head_scale + np.minimum(0.75 * widths, widths / 2 + 2 * head_scale)
        barbs = 1j * curves.direction(tips - bases) * spread
        heads = np.column_stack([tips, bases + barbs, bases - barbs]).tolist()
        is_blot = self._scene.sizes.is_overview and len(figure.crossed) > _MAX_CUT_MARKS
        crossed = set(() if is_blot else figure.crossed)
        has_cross = arcs_with_a_cross(self._scene)[rows]
        own_colours = user_colours.line_colours(figure)[rows].tolist()
        diamonds = user_colours.diamond_colours(figure)[rows].tolist()
        yield
        for index, (arc, shaft) in enumerate(zip(rows.tolist(), shafts.tolist(), strict=True)):
            style = int(figure.arc_style[arc])
            is_on_highlight = style <= ArcStyle.IDLE and arc in highlighted
            colour = self._theme.colour("muted" if is_on_highlight else ARC_COLOURS[style])
            if has_receded[index]:
                colour = self._theme.tint("idle", RECEDED_STRENGTH)
            if own_colours[index]:
                colour = self._theme.colour(PALETTE[own_colours[index]])
            if stripes := self._stripes.get(arc):
                paint_stripes(
                    painter, shafts[index], stripes, not arrow[index], self._scale, self._theme
                )
                colour = self._theme.colour(stripes[0].colour if len(stripes) == 1 else "muted")
            else:
                painter.setPen(
                    primitives.pen(colour, widths[index], figure.dashed[arc], self._scale)
                )
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawPath(primitives.curve_path(shaft))
            if arc in crossed:
                self._paint_cut_mark(shafts[index], colour, widths[index])
            if has_cross[index]:
                self._paint_closed_mark(shafts[index], colour)
            if arrow[index]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawPolygon([primitives.point(corner) for corner in heads[index]])
            if diamonds[index]:
                self._paint_diamond(arc, PALETTE[diamonds[index]])
            yield

    def _paint_diamond(self, arc: int, colour: str) -> None:
        corners = user_colours.diamond(self._scene, arc, self._widths[arc])
        self._painter.setPen(primitives.pen(self._theme.colour("background"), self._scale))
        self._painter.setBrush(self._theme.colour(colour))
        self._painter.drawPolygon([primitives.point(corner) for corner in corners.tolist()])

    def _paint_cut_mark(self, shaft: Array, colour: QColor, width: float) -> None:
        """Two strokes across the arc, near its tail, where the label is not."""
        along = min(0.25, 26 * self._scale / max(abs(shaft[3] - shaft[0]), 1))
        heading, centre = curves.heading_at(shaft, along), curves.point_at(shaft, along)
        across = heading * (0.25 + 1j) * (7 * self._scale + width / 2)
        centres = centre + heading * 3 * self._scale * np.array([[-1], [1]])
        self._painter.setPen(primitives.pen(colour, 2.2 * self._scale))
        primitives.draw_polylines(self._painter, centres + across * np.array([-1, 1]))

    def _paint_closed_mark(self, shaft: Array, colour: QColor) -> None:
        """A cross on the arc, near its tail."""
        along = min(0.25, 26 * self._scale / max(abs(shaft[3] - shaft[0]), 1))
        arms = curves.heading_at(shaft, along) * self._scale * primitives.CROSS * 5
        self._painter.setPen(primitives.pen(colour, 2 * self._scale))
        primitives.draw_polylines(self._painter, curves.point_at(shaft, along) + arms)

    def chevrons(self, view: Box, seconds: float) -> None:
        """Flow on the move: marks that travel along the path, in its direction."""
        gap, travelled = _CHEVRON_GAP * self._scale, seconds * _CHEVRON_SPEED
        if not (moves := self._figure.flowing[:_MAX_CHEVRONS]):
            return
        arcs, is_forward = np.array(moves).T
        shapes = self._geometry.curves[arcs]
        shapes = np.where(is_forward[:, None], shapes, shapes[:, ::-1])
        lengths = abs(np.diff(curves.sampled(shapes, 9))).sum(axis=1)
        offset = travelled * self._scale % gap
        counts = np.ceil((lengths - offset) / gap).clip(0, _MAX_CHEVRONS // len(arcs)).astype(int)
        owner, place = group_rows(np.append(0, np.cumsum(counts)), np.arange(len(arcs)))
        stride = np.maximum(gap, lengths * len(arcs) / _MAX_CHEVRONS)[owner]
        along = (offset + (place - (np.cumsum(counts) - counts)[owner]) * stride) / lengths[owner]
        size = curves.heading_at(shapes[owner], along) * (
            3.2 * self._scale + self._widths[arcs[owner]] / 3
        )
        shape = np.array([-0.7 + 1.1j, 0.5, -0.7 - 1.1j])
        chevrons = curves.point_at(shapes[owner], along)[:, None] + size[:, None] * shape
        chevrons = chevrons[view.holds(chevrons[:, 1]) & (along <= 1)]
        for colour_name, width in (("background", 5.0), (self._figure.flowing_colour, 2.6)):
            self._painter.setPen(
                primitives.pen(self._theme.colour(colour_name), width * self._scale)
            )
            primitives.draw_polylines(self._painter, chevrons)
