"""The elements of a picture. They name the theme's colours and styles, and hold no pixels."""

from collections.abc import Sequence
from enum import Enum, IntEnum
from typing import NamedTuple, TypeAlias


class Detail(Enum):
    """A kind of number that the user can leave out of the labels."""

    BOUNDS = "bounds"
    COSTS = "costs"
    PRICES = "prices"


class Span(NamedTuple):
    """A piece of text. `colour` names a colour of the theme; a badge is filled with it."""

    text: str
    colour: str = "muted"
    bold: bool = False
    badge: bool = False
    column: str = ""
    """The column of the network whose value it shows, for the what-if tool."""
    details: tuple[Detail, ...] = ()
    """What it shows: one kind of number, or one for each entry of a list in brackets."""


Line: TypeAlias = tuple[Span, ...]
Text: TypeAlias = tuple[Line, ...]


class ArcStyle(IntEnum):
    """Later styles are painted over earlier ones."""

    CLOSED = 0
    FAINT = 1
    IDLE = 2
    FLOW = 3
    BUSY = 4
    """At 80% of its capacity or more."""
    FULL = 5
    HEAVY = 6
    EXTRA_EDGE = 7
    CUT = 8
    WRONG = 9
    HIDDEN = 10


class Stripe(NamedTuple):
    """One commodity's part of an arc. Its colour is a code such as "#0072b2"."""

    colour: str
    load: float
    dashed: bool
    arrow: int


class Highlight(NamedTuple):
    """A band of colour under some arcs."""

    arcs: Sequence[int]
    colour: str
    strength: float


class LegendEntry(NamedTuple):
    """An entry of the legend: a sample, as text or as a named mark, and its meaning."""

    sample: Line | str
    meaning: str
    colour: str = "foreground"
