"""A figure: all that is to be drawn, with no word on pixels or colours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from netflow_gui.model.integers import Array
from netflow_gui.solvers.step import Move


class Span(NamedTuple):
    """A piece of text. `ink` names a colour of the theme; a badge is filled with it."""

    text: str
    ink: str = "muted"
    bold: bool = False
    badge: bool = False


Line: TypeAlias = tuple[Span, ...]
Text: TypeAlias = tuple[Line, ...]


class ArcStyle(IntEnum):
    IDLE = 0
    FLOW = 1
    HEAVY = 2
    CUT = 3
    WRONG = 4
    HIDDEN = 5


ARC_INKS = ("idle", "flow", "ink", "cut", "wrong")


class NodeStyle(IntEnum):
    PLAIN = 0
    GIVER = 1
    TAKER = 2
    DASHED = 3


@dataclass(frozen=True, eq=False)
class Skeleton:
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


class Glow(NamedTuple):
    """A band of colour under some arcs."""

    arcs: Sequence[int]
    ink: str
    strength: float


class Key(NamedTuple):
    """An entry of the legend: a sample, as text or as a named mark, and its meaning."""

    sample: Line | str
    meaning: str
    ink: str = "ink"


@dataclass(frozen=True, eq=False)
class Figure:
    skeleton: Skeleton
    node_style: Array
    caption: Callable[[int], Text]
    arc_style: Array
    load: Array
    """Each arc's flow as a share of the largest to be expected."""
    dashed: Array
    arrow: Array
    """1 for an arrowhead at the head, -1 for one at the tail, 0 for none."""
    label: Callable[[int], Text]
    legend: tuple[Key, ...]
    caption_room: Text = ()
    """Text that a caption may gain, for which room is kept so that nothing jumps."""
    label_room: Text = ()
    crossed: Sequence[int] = ()
    """The arcs of a cut."""
    shaded: Sequence[int] = ()
    shade_ink: str = "cut"
    ringed: Sequence[int] = ()
    ring_ink: str = "path"
    glows: tuple[Glow, ...] = ()
    flowing: Sequence[Move] = ()
    flowing_ink: str = "path"
