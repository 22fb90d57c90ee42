"""A figure says what is to be drawn. The scene and the theme decide its pixels and colours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.model.records import MapFrame
from netflow_gui.solvers.steps.problem_view import Plot
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry, Stripe, Text
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.drawing.figures.decorations import Decorations, colours_at

SMALL = 160
"""Up to this many nodes or arcs, a drawing is labelled and painted all at once."""
_CLASSROOM_NODES, _CLASSROOM_ARCS = 20, 40
_HUB_FACTOR = 3
ARC_COLOURS = (
    "idle",
    "line",
    "idle",
    "flow",
    "focus",
    "wrong",
    "foreground",
    "limit",
    "cut",
    "wrong",
)
"""The colour of each ArcStyle."""


class NodeStyle(IntEnum):
    PLAIN = 0
    SUPPLY = 1
    DEMAND = 2
    DASHED = 3
    CLOSED = 4
    HIDDEN = 5


@dataclass(frozen=True, eq=False)
class Topology:
    """The nodes' positions and the arcs' ends, which are all that the geometry depends on.

    Points are complex numbers. An origin is the row of the user's node or arc, or -1 for one that a
    method has added. `own` marks the arcs that are drawn as the user's arc is, so that their bends
    and labels can be dragged.
    """

    centres: Array
    names: Array
    node_origin: Array
    tail: Array
    head: Array
    arc_origin: Array
    own: Array
    outer: Array
    """How strongly an added arc is routed round the drawing, up to 1. It is 0 for other arcs."""
    bend: Array
    label_along: Array
    label_aside: Array
    extra_edge_origin: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    """Extra edges come after the arcs. Each has the row of the user's requirement, or -1."""

    map_frame: MapFrame | None = None
    decorations: Decorations = field(default_factory=Decorations)

    @cached_property
    def node_colours(self) -> Array:
        return colours_at(self.decorations.node_colours, self.node_origin)

    @cached_property
    def arc_colours(self) -> Array:
        return colours_at(self.decorations.arc_colours, self.arc_origin)

    @property
    def is_small(self) -> bool:
        """Whether the drawing is small enough to be painted whole for every frame."""
        return max(len(self.tail), len(self.centres)) <= SMALL

    @cached_property
    def is_classroom(self) -> bool:
        """Whether the user's network is small enough for every number in it to be read."""
        nodes, arcs = (rows.max(initial=-1) + 1 for rows in (self.node_origin, self.arc_origin))
        return bool(nodes <= _CLASSROOM_NODES and arcs <= _CLASSROOM_ARCS)

    @property
    def first_extra_edge(self) -> int:
        return len(self.tail) - len(self.extra_edge_origin)

    def arcs_of(self, selection: Selection) -> Array:
        """The rows of the arcs and extra edges that stand for the selected items."""
        if not len(selection.arcs) and not len(selection.requirements):
            return selection.arcs
        extra_edges = self.first_extra_edge + np.flatnonzero(
            np.isin(self.extra_edge_origin, selection.requirements)
        )
        return np.append(np.flatnonzero(np.isin(self.arc_origin, selection.arcs)), extra_edges)


@dataclass(frozen=True, eq=False)
class Figure:
    """A topology with the style and text of each node and arc, the highlights and the legend.

    An arc's text is its label, and the text beside a node is its caption. Both are made on demand,
    because a large drawing shows few of them.
    """

    topology: Topology
    node_style: Array
    caption: Callable[[int], Text]
    arc_style: Array
    load: Array
    """Each arc's flow as a share of the largest to be expected."""
    dashed: Array
    arrow: Array
    """1 for an arrowhead at the head, -1 for one at the tail, 0 for none."""
    label: Callable[[int], Text]
    legend: tuple[LegendEntry, ...]
    caption_room: Text = ()
    """Text that a caption may gain, for which room is kept so that nothing jumps."""
    label_room: Text = ()
    crossed: Sequence[int] = ()
    """The arcs of a cut."""
    shaded: Sequence[int] = ()
    shade_colour: str = "cut"
    ringed: Sequence[int] = ()
    ring_colour: str = "path"
    highlights: tuple[Highlight, ...] = ()
    flowing: Sequence[Move] = ()
    flowing_colour: str = "path"
    stripes: Callable[[int], Sequence[Stripe]] | None = None
    """The commodities on an arc, which are drawn side by side in its place."""
    numbers: tuple[str, ...] = ()
    """The columns whose values end the first line of a label."""
    plot: Plot | None = None
    """A plot that the window shows beside the canvas, and an export under the drawing."""

    @cached_property
    def shown_arcs(self) -> Array:
        return self.arc_style != int(ArcStyle.HIDDEN)

    @cached_property
    def shown_nodes(self) -> Array:
        return self.node_style != int(NodeStyle.HIDDEN)

    @cached_property
    def used_arcs(self) -> Array:
        """A mask of the arcs that stand out from the idle ones."""
        return self.shown_arcs & (self.arc_style > int(ArcStyle.IDLE))

    @cached_property
    def used_count(self) -> int:
        return int(np.count_nonzero(self.used_arcs))

    @cached_property
    def has_flow(self) -> bool:
        """Whether any arc of the network is drawn as being in use."""
        style = self.arc_style[: self.topology.first_extra_edge]
        return bool(((style >= int(ArcStyle.FLOW)) & (style <= int(ArcStyle.HEAVY))).any())

    @cached_property
    def has_arc_states(self) -> bool:
        """Whether a method or an answer says anything by the colours of the network's arcs."""
        is_marked = len(self.flowing) or any(len(each.arcs) for each in self.highlights)
        return bool(is_marked or self.used_arcs[: self.topology.first_extra_edge].any())

    @cached_property
    def arc_importance(self) -> Array:
        """Labels give way in this order: the path, the cut, then larger flows before smaller."""
        importance = self.load + np.where(self.used_arcs, 1.0, 0.0)
        importance[list(self.crossed)] += 2
        importance[[move.arc for move in self.flowing]] += 4
        return importance

    @cached_property
    def node_importance(self) -> Array:
        """The same for nodes: the path, sources and sinks, then the flow and the arcs there."""
        topology, count = self.topology, len(self.node_style)
        weights = self.load + 0.02
        ends = np.append(topology.tail, topology.head)
        traffic = np.bincount(ends, np.tile(weights, 2), count)
        # The busiest hubs rank with the sources and sinks.
        importance: Array = 1.5 * traffic / (traffic.max(initial=0) or 1)
        # So does a node with far more arcs than the others, such as a depot that is left idle.
        importance += 1.2 * (np.bincount(ends, minlength=count) * count > _HUB_FACTOR * len(ends))
        importance[np.isin(self.node_style, (NodeStyle.SUPPLY, NodeStyle.DEMAND))] += 1
        path = [move.arc for move in self.flowing]
        importance[np.append(topology.tail[path], topology.head[path])] += 3
        return importance
