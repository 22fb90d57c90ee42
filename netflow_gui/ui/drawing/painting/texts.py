"""Painting names, captions and labels, with their backings and leader lines."""

from collections.abc import Iterable, Iterator, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen

from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.drawing.figures.figure import ARC_COLOURS, NodeStyle
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.painting.nodes import DOT_FILLS
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.scene import Scene
from netflow_gui.ui.drawing.scene.text import paint_text
from netflow_gui.ui.drawing.scene.text_layout import PlacedText

_SMALL_DOT, _NAMED_DOT = 4.3, 3.0


def paint_texts(
    painter: QPainter,
    scene: Scene,
    theme: Theme,
    texts: Iterable[PlacedText],
    outlines: Mapping[int, str],
) -> Iterator[None]:
    """Pause after each text. `outlines` has the colour of the frame for some arcs' labels."""
    scale, tied_names = scene.sizes.text_scale, []
    for placed in texts:
        if placed.has_leader and placed.arc is None:
            tied_names.append(placed)
        elif placed.has_leader:
            _paint_leader(painter, scene, theme, placed)
        if placed.key.kind == "name" and scene.sizes.radius < _SMALL_DOT * scale:
            _enlarge_dot(painter, scene, theme, placed.node)
        backing = theme.colour("background")
        if placed.arc is None and not placed.is_callout:
            is_plain = not len(scene.figure.shaded) and scene.figure.topology.map_frame is None
            backing.setAlphaF(0.88 if is_plain else 0.7 if scene.sizes.has_dots else 0)
        painter.setPen(_frame(scene, theme, placed, outlines))
        painter.setBrush(backing)
        with primitives.scaled(painter, scale):
            box = primitives.rectangle(placed.centre / scale, placed.half / scale)
            painter.drawRoundedRect(box, 6, 6)
            paint_text(painter, placed.text, placed.centre / scale, theme)
        yield
    # These come last, or a neighbour's backing would hide which dot a name belongs to.
    for placed in tied_names:
        _paint_leader(painter, scene, theme, placed)


def leader_of(scene: Scene, placed: PlacedText) -> tuple[complex, complex]:
    """The ends of the line from a text's node or arc to the edge of its box."""
    if placed.arc is None:
        anchor = complex(scene.shapes.centres[placed.node])
    else:
        points = curves.sampled(scene.geometry.curves[placed.arc], 41)[6:-6]
        anchor = complex(points[abs(points - placed.centre).argmin()])
    offset, half = anchor - placed.centre, placed.half
    end = placed.centre + complex(
        min(max(offset.real, -half.real), half.real), min(max(offset.imag, -half.imag), half.imag)
    )
    if placed.arc is None and end != anchor:
        anchor += (end - anchor) / abs(end - anchor) * scene.sizes.radius
    return anchor, end


def _frame(scene: Scene, theme: Theme, placed: PlacedText, outlines: Mapping[int, str]) -> QPen:
    if placed.arc in outlines and placed.arc is not None:
        return primitives.pen(theme.tint(outlines[placed.arc], 0.75), 1.5)
    if placed.is_callout:
        return primitives.pen(theme.tint("flow", 0.75), 1.5)
    if placed.arc is not None and placed.has_leader:
        return primitives.pen(theme.tint(ARC_COLOURS[scene.figure.arc_style[placed.arc]], 0.6), 1)
    return QPen(Qt.PenStyle.NoPen)


def _enlarge_dot(painter: QPainter, scene: Scene, theme: Theme, node: int) -> None:
    """Among many tiny dots, show which one a name belongs to."""
    radius, style = (
        max(_NAMED_DOT * scene.sizes.text_scale, scene.sizes.radius),
        scene.figure.node_style[node],
    )
    painter.setPen(primitives.pen(theme.colour("foreground"), radius / 3))
    own = 0 if style == NodeStyle.CLOSED else scene.figure.topology.node_colours[node]
    painter.setBrush(theme.colour(PALETTE.get(own) or DOT_FILLS.get(style, "background")))
    painter.drawEllipse(primitives.point(scene.shapes.centres[node]), radius, radius)


def _paint_leader(painter: QPainter, scene: Scene, theme: Theme, placed: PlacedText) -> None:
    (anchor, end), scale = leader_of(scene, placed), scene.sizes.line_scale
    if anchor == end:
        return
    if placed.arc is None:
        painter.setPen(primitives.pen(theme.colour("muted"), 1.2 * scale))
        painter.drawLine(primitives.point(anchor), primitives.point(end))
        return
    colour = theme.colour(ARC_COLOURS[scene.figure.arc_style[placed.arc]])
    painter.setPen(primitives.pen(colour, 1.1 * scale))
    painter.drawLine(primitives.point(anchor), primitives.point(placed.centre))
    painter.setBrush(colour)
    painter.drawEllipse(primitives.point(anchor), 2.6 * scale, 2.6 * scale)
