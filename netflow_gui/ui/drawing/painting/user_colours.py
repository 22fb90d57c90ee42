"""Where the user's colours show. They give way to whatever a method or an answer says."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.scene import Scene

PILL_STRENGTH = 0.38
"""A pill's fill is pale, so that its name can be read."""
COLOURED_WIDTH = 2.4
_DIAMOND = np.array([1.3, 1j, -1.3, -1j])


def node_fills(figure: Figure) -> Array:
    """The colour of each node. A closed one stays grey."""
    is_open = figure.node_style < int(NodeStyle.CLOSED)
    return np.where(is_open, figure.topology.node_colours, 0)


def line_colours(figure: Figure) -> Array:
    """The colour of each arc's line, for as long as no line's colour has a meaning."""
    colours = figure.topology.arc_colours
    if not colours.any() or figure.has_arc_states:
        return np.zeros_like(colours)
    return np.where(figure.arc_style == int(ArcStyle.IDLE), colours, 0)


def diamond_colours(figure: Figure) -> Array:
    """The colour of the diamond that marks an arc whose line shows its state."""
    colours = figure.topology.arc_colours
    return colours if figure.has_arc_states else np.zeros_like(colours)


def diamond(scene: Scene, arc: int, width: float) -> Array:
    """The corners of the diamond on an arc of this width. It lies clear of the label's middle."""
    curve, rows = scene.geometry.curves[arc], np.array([arc])
    begin, end = (float(each[0]) for each in scene.shapes.ends_of(rows, 0, 0))
    along = begin + 0.75 * (end - begin)
    size = 4.5 * scene.sizes.line_scale + width / 2
    return curves.point_at(curve, along) + curves.heading_at(curve, along) * size * _DIAMOND
