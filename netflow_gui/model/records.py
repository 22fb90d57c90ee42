"""One node, arc, commodity, bundle or requirement as a plain value."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from netflow_gui.model.numbers import INFINITY, Number

NumberLike: TypeAlias = Number | Decimal | str


@dataclass(frozen=True)
class Node:
    """A node. `supply` is its net outflow; `role` is "source", "sink", "slack" or None."""

    name: str
    _: KW_ONLY
    supply: NumberLike = 0
    role: str | None = None
    capacity: NumberLike = INFINITY
    start_price: NumberLike = 0
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Arc:
    """An arc from the node named `tail` to the node named `head`.

    `start_basis` is "lower", "tree" or "upper". The capacity at ε is `upper + slope * ε`.
    """

    tail: str
    head: str
    _: KW_ONLY
    lower: NumberLike = 0
    upper: NumberLike = INFINITY
    cost: NumberLike = 0
    undirected: bool = False
    start_flow: NumberLike = 0
    start_basis: str = "lower"
    slope: NumberLike = 0


@dataclass(frozen=True)
class Commodity:
    name: str
    supply: Mapping[str, Number]
    unknown: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Bundle:
    name: str
    upper: Number
    unknown: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Requirement:
    """The flow that must be possible between two named nodes."""

    between: tuple[str, str]
    flow: NumberLike


@dataclass(frozen=True)
class Extras:
    """What a network holds beside its nodes and arcs. `unknown` keeps fields as they were read."""

    commodities: tuple[Commodity, ...] = ()
    bundles: tuple[Bundle, ...] = ()
    epsilon: Number | None = None
    profits: bool = False
    """Whether costs are shown and typed as profits, which are their negatives."""
    unknown: Mapping[str, Any] = field(default_factory=dict)
