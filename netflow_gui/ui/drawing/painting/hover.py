"""What lights up under the pointer. It is painted over the finished drawing."""

from collections import deque

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.painting.texts import paint_texts
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.label_placement import TextKey
from netflow_gui.ui.drawing.scene.scene import Hit, Scene
from netflow_gui.ui.drawing.scene.text_layout import PlacedText

_MAX_LIT_ARCS = 120


def paint_hover(painter: QPainter, scene: Scene, theme: Theme, hit: Hit) -> None:
    """Light the item's arcs and the nodes at their ends, and show all of its own numbers."""
    arcs, nodes = neighbourhood(scene, hit)
    shapes, scale, colour = scene.shapes, scene.sizes.line_scale, theme.colour("flow")
    colour.setAlphaF(0.18 if scene.figure.topology.is_classroom else 0.4)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    pen = primitives.pen(colour, 7 * scale)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    painter.setPen(pen)
    ends = shapes.ends_of(arcs, 5 * scale, 5 * scale)
    for shaft in curves.section(scene.geometry.curves[arcs], *ends).tolist():
        painter.drawPath(primitives.curve_path(shaft))
    painter.setPen(primitives.pen(colour, 4 * scale))
    for node in nodes.tolist():
        primitives.draw_pill(painter, shapes.centres[node], shapes.halves[node] + (3 + 3j) * scale)
    deque(paint_texts(painter, scene, theme, hover_texts(scene, hit), {}), maxlen=0)


def neighbourhood(scene: Scene, hit: Hit) -> tuple[Array, Array]:
    """The rows of the arc, or of the node's arcs, and those of the nodes at their ends."""
    topology, arcs = scene.figure.topology, np.array([hit.row])
    if hit.is_node:
        touches = (topology.tail == hit.row) | (topology.head == hit.row)
        arcs = np.flatnonzero(touches & scene.figure.shown_arcs)[:_MAX_LIT_ARCS]
    nodes = np.union1d(topology.tail[arcs], topology.head[arcs])
    return arcs, np.union1d(nodes, [hit.row]) if hit.is_node else nodes


def hover_texts(scene: Scene, hit: Hit) -> list[PlacedText]:
    """The texts to paint on top: the lit arcs' labels, the neighbours' names, then the callout."""
    figure, layout = scene.figure, scene.texts
    key = TextKey("caption" if hit.is_node else "label", hit.row)
    (arcs, nodes), drawn = neighbourhood(scene, hit), {each.key: each for each in layout.drawn}
    texts: list[PlacedText] = []
    if scene.sizes.is_overview or key not in drawn:
        texts += filter(None, [layout.callout(figure, key)])
    if scene.sizes.has_dots:
        others = (node for node in nodes.tolist() if TextKey("caption", node) != key)
        texts += [drawn.get(TextKey("name", node)) or layout.name(figure, node) for node in others]
    texts += filter(None, (drawn.get(TextKey("label", arc)) for arc in arcs.tolist()))
    return layout.without_overlaps(texts)[::-1]
