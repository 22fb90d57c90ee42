"""A view: what is to be seen of a problem whose state is not one flow with prices."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import Number
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry, Span, Stripe, Text
from netflow_gui.solvers.steps.tableau import Tableau


class ExtraEdge(NamedTuple):
    """A line between two nodes that is no arc: a requirement, or an edge of a tree."""

    tail: int
    head: int
    text: Text = ()
    style: ArcStyle = ArcStyle.EXTRA_EDGE
    load: float = 0.1
    dashed: bool = True
    arrow: int = 0
    requirement: int = -1
    """The row of the user's requirement, if it is one."""


class Trace(NamedTuple):
    points: Sequence[tuple[Number, Number]]
    level: Number | None = None
    """What the curve must not fall below."""


class Plot(NamedTuple):
    """Functions of ε from 0 to `end`. The last one is stressed."""

    title: str
    traces: Sequence[Trace]
    end: Number
    mark: Number


class ViewFocus(NamedTuple):
    """What the user has picked to look at."""

    nodes: Sequence[int] = ()
    requirements: Sequence[int] = ()
    epsilon: Number = 0
    commodity: int | None = None
    route: int | None = None


def no_text(_row: int) -> Text:
    return ()


@dataclass(frozen=True, eq=False)
class ProblemView:
    """Rows are the user's. Where arcs are listed, the ties count on after the last arc."""

    label: Callable[[int], Text]
    legend: tuple[LegendEntry, ...]
    load: Array
    """Each arc's width, from 0 to 1."""
    style: Array
    arrow: Array
    """1 for an arrowhead at the head, -1 for one at the tail, 0 for none."""
    caption: Callable[[int], Text] = no_text
    extra_edges: Sequence[ExtraEdge] = ()
    extra_edges_beside: bool = False
    """Whether the ties join a copy of the nodes, beside the network."""
    crossed: Sequence[int] = ()
    shaded: Sequence[int] = ()
    shade_colour: str = "cut"
    ringed: Sequence[int] = ()
    ring_colour: str = "path"
    highlights: tuple[Highlight, ...] = ()
    flowing: Sequence[Move] = ()
    stripes: Callable[[int], Sequence[Stripe]] | None = None
    is_dense: bool = False
    """Whether the labels should wait until the view is close."""
    layer: Callable[[int], "ProblemView"] | None = None
    """The same for one commodity alone."""
    users: Callable[[int], Mapping[str, Number]] | None = None
    """For an arc, the flow of each commodity on it, by name."""
    tableau: Tableau | None = None
    plot: Plot | None = None
    readings: Mapping[str, Callable[[int], Number]] = field(default_factory=dict)
    """For the tables, by the title of their column."""

    def replace(self, **parts: Any) -> "ProblemView":
        return dataclasses.replace(self, **parts)

    def with_cut(self, side: Array, arcs: Array, meaning: str) -> "ProblemView":
        style = self.style.copy()
        style[arcs] = ArcStyle.CUT
        legend = (*self.legend, LegendEntry("cut", meaning, "cut"))
        return self.replace(style=style, crossed=arcs.tolist(), shaded=side.tolist(), legend=legend)


def relative_widths(amounts: Array, full: float) -> Array:
    """Widths for amounts, of which `full` is the most to be expected. No limit is the widest."""
    amounts = abs(amounts)
    most = max(full, amounts[np.isfinite(amounts)].max(initial=0)) or 1
    return np.minimum(amounts / most, 1)


def value_label(main: str, rest: str = "", colour: str = "flow") -> Text:
    """The usual label: what has been found in bold, and then the data."""
    return ((Span(main, colour, bold=True), Span(rest)),)
