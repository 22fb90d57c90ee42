"""Painting nodes: one at a time as pills or dots, or many dots in batches."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.drawing.figures.figure import NodeStyle
from netflow_gui.ui.drawing.painting import batched, primitives
from netflow_gui.ui.drawing.painting.user_colours import PILL_STRENGTH, node_fills
from netflow_gui.ui.drawing.scene.scene import Scene
from netflow_gui.ui.drawing.scene.text import NAME_SIZE, font, shortened

PILL_FILLS = {NodeStyle.SUPPLY: "supply", NodeStyle.DEMAND: "demand"}
DOT_FILLS = {NodeStyle.SUPPLY: "flow", NodeStyle.DEMAND: "focus"}
"""A dot is too small for a pale colour to show. A supply's dot is also square."""

_MAX_LARGE_DOTS = 400


def paint_nodes(
    painter: QPainter, scene: Scene, theme: Theme, nodes: Array, selected: Array
) -> Iterator[None]:
    """Paint the nodes in detail, and pause after each. `selected` is a mask of all nodes."""
    figure, sizes, scale = scene.figure, scene.sizes, scene.sizes.line_scale
    ringed = mask(list(figure.ringed), len(selected))
    fills = DOT_FILLS if sizes.has_dots else PILL_FILLS
    own_fills = node_fills(figure)
    for node in nodes.tolist():
        centre, half = scene.shapes.centres[node], scene.shapes.halves[node]
        style = NodeStyle(figure.node_style[node])
        if selected[node]:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.tint("flow", 0.4))
            primitives.draw_pill(painter, centre, half + (6 + 6j) * scale)
        colour = theme.colour("idle" if style == NodeStyle.CLOSED else "foreground")
        is_dashed = style in (NodeStyle.DASHED, NodeStyle.CLOSED)
        painter.setBrush(theme.colour(fills.get(style, "background")))
        if own := own_fills[node]:
            painter.setBrush(theme.tint(PALETTE[own], 1 if sizes.has_dots else PILL_STRENGTH))
        if sizes.has_dots:
            if ringed[node]:
                _paint_ring(painter, scene, theme, node)
            painter.setPen(primitives.pen(colour, 1.5 * scale))
            _paint_dot(painter, centre, half, style)
        else:
            outline, width = (
                (theme.colour(figure.ring_colour), 3.6) if ringed[node] else (colour, 1.5)
            )
            painter.setPen(primitives.pen(outline, width * scale, is_dashed, scale))
            primitives.draw_pill(painter, centre, half)
            painter.setPen(colour)
            _paint_name(painter, scene, node)
        yield


def paint_marked_dots(
    painter: QPainter, scene: Scene, theme: Theme, nodes: Array, selected: Array, zoom: float
) -> Iterator[None]:
    """Paint the dots that stand out, in batches. The plain ones are part of the base layer."""
    figure, size = scene.figure, 2 * scene.sizes.radius
    is_supply, is_demand = (figure.node_style == int(style) for style in DOT_FILLS)
    is_rare = np.count_nonzero(figure.node_style[nodes]) <= _MAX_LARGE_DOTS
    marked = max(size, (7 if is_rare else 3.5) / zoom)
    own_fills = node_fills(figure)
    own_colours = np.unique(own_fills[own_fills > 0]).tolist()
    for chosen, colour, width in (
        (mask(list(figure.ringed), len(selected)), figure.ring_colour, 1.25 * size),
        (
            is_supply | is_demand | (figure.node_style == int(NodeStyle.DASHED)),
            "foreground",
            marked,
        ),
        (is_supply, DOT_FILLS[NodeStyle.SUPPLY], 0.7 * marked),
        (is_demand, DOT_FILLS[NodeStyle.DEMAND], 0.7 * marked),
        *((own_fills == each, PALETTE[each], 0.9 * marked) for each in own_colours),
        (selected, "foreground", max(1.5 * size, 13 / zoom)),
        (selected, "flow", max(1.2 * size, 9 / zoom)),
    ):
        centres = scene.shapes.centres[nodes[chosen[nodes]]]
        yield from batched.paint_dots(painter, centres, theme.colour(colour), width, zoom)
    closed = nodes[figure.node_style[nodes] == int(NodeStyle.CLOSED)]
    crosses = scene.shapes.centres[closed, None, None] + primitives.CROSS * marked / 2
    painter.setPen(primitives.pen(theme.colour("muted"), 0))
    primitives.draw_polylines(painter, crosses.reshape(-1, 2))


def _paint_dot(painter: QPainter, centre: complex, half: complex, style: int) -> None:
    if style == NodeStyle.SUPPLY:
        painter.drawRect(primitives.rectangle(centre, half))
    else:
        painter.drawEllipse(
            primitives.rectangle(centre, half * (0.8 if style == NodeStyle.PLAIN else 1))
        )
    if style == NodeStyle.CLOSED:
        primitives.draw_polylines(painter, centre + primitives.CROSS * half.real * 1.1)


def _paint_ring(painter: QPainter, scene: Scene, theme: Theme, node: int) -> None:
    scale = scene.sizes.line_scale
    painter.save()
    painter.setPen(primitives.pen(theme.colour(scene.figure.ring_colour), 2.8 * scale))
    painter.setBrush(theme.colour("background"))
    half = scene.shapes.halves[node] + (4 + 4j) * scale
    primitives.draw_pill(painter, scene.shapes.centres[node], half)
    painter.restore()


def _paint_name(painter: QPainter, scene: Scene, node: int) -> None:
    scale, name = scene.sizes.name_scale, shortened(scene.figure.topology.names[node])
    box = primitives.rectangle(
        scene.shapes.centres[node] / scale, scene.shapes.halves[node] / scale
    )
    painter.setFont(font(NAME_SIZE, False))
    with primitives.scaled(painter, scale):
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
