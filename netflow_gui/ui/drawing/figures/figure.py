"""A figure: all that is to be drawn, with no word on pixels or colours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.solvers.steps.problem_view import Plot
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry, Strand, Text
from netflow_gui.ui.document.selection import Selection

SMALL = 160
"""Up to this many nodes or arcs, all texts are placed at once and none is ever left out."""
ARC_INKS = ("line", "idle", "flow", "foreground", "limit", "cut", "wrong")


class NodeStyle(IntEnum):
    PLAIN = 0
    SUPPLY = 1
    DEMAND = 2
    DASHED = 3
    HIDDEN = 4


@dataclass(frozen=True, eq=False)
class Topology:
    """What decides where things lie. Points are complex numbers.

    The origins are the rows of the user's items, or -1. `own` marks the arcs that are drawn as the
    user's arc is, so that their bends and labels can be dragged.
    """

    centres: Array
    names: Array
    node_origin: Array
    tail: Array
    head: Array
    arc_origin: Array
    own: Array
    outer: Array
    """For an added arc, how readily it goes round the others, up to 1; for the rest, 0."""
    bend: Array
    label_along: Array
    label_aside: Array
    extra_edge_origin: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    """The last arcs are ties. For each, the row of the user's requirement, or -1."""

    @property
    def is_small(self) -> bool:
        return max(len(self.tail), len(self.centres)) <= SMALL

    @property
    def first_extra_edge(self) -> int:
        return len(self.tail) - len(self.extra_edge_origin)

    def arcs_of(self, selection: Selection) -> Array:
        if not len(selection.arcs) and not len(selection.requirements):
            return selection.arcs
        extra_edges = self.first_extra_edge + np.flatnonzero(
            np.isin(self.extra_edge_origin, selection.requirements)
        )
        return np.append(np.flatnonzero(np.isin(self.arc_origin, selection.arcs)), extra_edges)


@dataclass(frozen=True, eq=False)
class Figure:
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
    shade_ink: str = "cut"
    ringed: Sequence[int] = ()
    ring_ink: str = "path"
    highlights: tuple[Highlight, ...] = ()
    flowing: Sequence[Move] = ()
    flowing_ink: str = "path"
    strands: Callable[[int], Sequence[Strand]] | None = None
    """An arc that has any is drawn as these, side by side."""
    is_dense: bool = False
    """Whether the labels wait until the view is close."""
    numbers: tuple[str, ...] = ()
    """The columns whose values end the first line of a label."""
    plot: Plot | None = None
    """The window shows it beside the canvas, and an export under the drawing."""

    @cached_property
    def shown_arcs(self) -> Array:
        return self.arc_style != int(ArcStyle.HIDDEN)

    @cached_property
    def shown_nodes(self) -> Array:
        return self.node_style != int(NodeStyle.HIDDEN)
