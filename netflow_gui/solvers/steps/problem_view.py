"""What to draw for a problem whose state is not a single flow with node prices."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import Number
from netflow_gui.solvers.steps.styles import (
    ArcStyle,
    Detail,
    Highlight,
    LegendEntry,
    Span,
    Stripe,
    Text,
)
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


class Feeder(NamedTuple):
    """A branch from the common source to a supply, or from a demand to the common sink."""

    node: int
    is_supply: bool
    text: Text
    stripes: Sequence[Stripe]


class Trace(NamedTuple):
    """A piecewise linear curve in a plot."""

    points: Sequence[tuple[Number, Number]]
    level: Number | None = None
    """What the curve must not fall below."""


class Plot(NamedTuple):
    """Functions of ε from 0 to `end`, with a vertical line at `mark`. The last is emphasised."""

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
    """The labels, widths, styles and highlights with which to draw the user's network.

    Indices are rows of the user's tables. In a list of arcs, extra edges are numbered on from the
    last arc.
    """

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
    """Whether the extra edges are drawn on a copy of the nodes, beside the network."""
    crossed: Sequence[int] = ()
    shaded: Sequence[int] = ()
    shade_colour: str = "cut"
    ringed: Sequence[int] = ()
    ring_colour: str = "path"
    highlights: tuple[Highlight, ...] = ()
    flowing: Sequence[Move] = ()
    stripes: Callable[[int], Sequence[Stripe]] | None = None
    layer: Callable[[int | None], "ProblemView"] | None = None
    """Returns the same view for one commodity alone, or with None for all."""
    feeders: Callable[[], Sequence[Feeder]] = tuple
    """Of one commodity's view. They are drawn only if it is among another view's `layers`."""
    flowing_feeders: Sequence[tuple[int, bool]] = ()
    """The node of each, and whether flow moves with it or against it."""
    layers: Sequence["ProblemView"] = ()
    """If there are any, they are drawn in this view's place, one below the other."""
    users: Callable[[int], Mapping[str, Number]] | None = None
    """For an arc, the flow of each commodity on it, by name."""
    tableau: Tableau | None = None
    plot: Plot | None = None
    readings: Mapping[str, Callable[[int], Number]] = field(default_factory=dict)
    """Values for the window's tables: for each column's title, a function of the row."""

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


def value_label(
    main: str, rest: str = "", colour: str = "flow", detail: Detail = Detail.BOUNDS
) -> Text:
    """The usual label: what has been found in bold, and then the data."""
    return ((Span(main, colour, bold=True), Span(rest, details=(detail,))),)


def fullness_styles(is_used: Array, share: Array) -> Array:
    """The style of each arc, by the share of its capacity that is in use."""
    levels = [~is_used, share >= 1 - 1e-9, share >= 0.8]
    return np.select(levels, [ArcStyle.IDLE, ArcStyle.FULL, ArcStyle.BUSY], ArcStyle.FLOW)


def fullness_legend(styles: Array) -> list[LegendEntry]:
    """The entries for those styles, if any arc is near its capacity."""
    if not (styles > int(ArcStyle.FLOW)).any():
        return []
    colours = {"under 80%": "flow", "80% or more": "focus", "full": "wrong"}
    return [LegendEntry("heavy", meaning, colour) for meaning, colour in colours.items()]
