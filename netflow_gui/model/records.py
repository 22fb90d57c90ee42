"""One node, arc, commodity, bundle or requirement as a plain value."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number

NumberLike: TypeAlias = Number | Decimal | str
Changes: TypeAlias = Mapping[str, Any]
"""What one scenario changes in one item: for each field a value of its own, or a `Factor`."""
ByScenario: TypeAlias = Mapping[str, Changes]

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b38600", "#56a0d9", "#7a5195", "#6b6b6b")
"""For commodities that have none of their own, in turn."""
COLOUR = re.compile("#([0-9a-fA-F]{3}){1,2}")


@dataclass(frozen=True)
class Node:
    """A node. `supply` is its net outflow; `role` is "source", "sink", "slack" or None.

    With `supply_min` or `supply_max` the net outflow may lie anywhere between them, and the one
    that is not given equals `supply`. `cost` is paid for each unit that leaves on an arc, and
    `fixed_cost` once if any flow enters or leaves. `data` holds the user's own columns.
    """

    name: str
    _: KW_ONLY
    supply: NumberLike = 0
    role: str | None = None
    capacity: NumberLike = INFINITY
    start_price: NumberLike = 0
    x: float | None = None
    y: float | None = None
    no_through: bool = False
    supply_min: NumberLike | None = None
    supply_max: NumberLike | None = None
    cost: NumberLike = 0
    fixed_cost: NumberLike = 0
    closed: bool = False
    data: Mapping[str, NumberLike] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Arc:
    """An arc from the node named `tail` to the node named `head`.

    `start_basis` is "lower", "tree" or "upper". The capacity at ε is `upper + slope * ε`. The
    head receives `gain` times the flow, and `fixed_cost` is paid once if there is any flow.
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
    commodities: Mapping[str, Mapping[str, NumberLike]] = field(default_factory=dict, hash=False)
    bundles: tuple[str, ...] = ()
    gain: NumberLike = 1
    fixed_cost: NumberLike = 0
    closed: bool = False
    data: Mapping[str, NumberLike] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Commodity:
    """One of several kinds of flow that share the arcs, with its own supplies and demands."""

    name: str
    supply: Mapping[str, Any]
    """By node name. A demand is negative. An infinite amount stands for as much as fits."""
    _: KW_ONLY
    colour: str | None = None
    unknown: Mapping[str, Any] = field(default_factory=dict, repr=False)
    scenarios: ByScenario = field(default_factory=dict, repr=False)

    def with_nodes_named(self, names: Mapping[str, str]) -> "Commodity":
        """Follow the nodes to their new names, and drop the amounts of those that have none."""

        def renamed(amounts: Changes) -> Changes:
            return {names[node]: amount for node, amount in amounts.items() if node in names}

        scenarios = {name: kept for name, own in self.scenarios.items() if (kept := renamed(own))}
        return replace(self, supply=renamed(self.supply), scenarios=scenarios)


@dataclass(frozen=True)
class Bundle:
    """A limit on the total flow of all arcs that name it in their `bundles`."""

    name: str
    upper: Any
    _: KW_ONLY
    unknown: Mapping[str, Any] = field(default_factory=dict, repr=False)
    scenarios: ByScenario = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Requirement:
    """The flow that must be possible between two named nodes."""

    between: tuple[str, str]
    flow: NumberLike


class Factor(NamedTuple):
    """A scenario's change that multiplies the base's value, whatever that is."""

    times: Number


class Money(NamedTuple):
    """The word for costs, and the sign that they are shown with."""

    word: str
    sign: int


class MapFrame(NamedTuple):
    """Ties the drawing to the globe. Its origin is at the longitude `west` and latitude `north`."""

    west: float
    north: float
    x_per_degree: float
    y_per_degree: float

    def positions(self, places: Array) -> Array:
        """Turn longitude + latitude·i into x + y·i."""
        x = (places.real - self.west) * self.x_per_degree
        return x + 1j * (self.north - places.imag) * self.y_per_degree


@dataclass(frozen=True)
class Annotation:
    """A free text or a title on the canvas. `x` and `y` are its centre."""

    text: str
    x: float
    y: float
    is_title: bool = False
    unknown: Mapping[str, Any] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class SourceLink:
    """The file that a network was imported from, and what is needed to read it again."""

    path: str
    options: Mapping[str, Any] = field(default_factory=dict)
    """The import options, as `ImportOptions.to_dict` gives them."""
    edges: tuple[str, ...] = ()
    """What stood at the edges of the options' ranges. See `formats/tables/refit.py`."""
    columns: tuple[str, ...] = ()
    """The columns that the file gave, such as "arc.cost"."""
    problem: str = ""
    profits: bool = False
    """With `problem`, what the file stated. The user may have chosen otherwise since."""
    last_node_key: int = field(default=-1, compare=False)
    last_arc_key: int = field(default=-1, compare=False)
    """Rows with greater keys than these were added by the user."""


@dataclass(frozen=True)
class Extras:
    """What a network holds beside its nodes and arcs. `unknown` keeps fields as they were read."""

    commodities: tuple[Commodity, ...] = ()
    bundles: tuple[Bundle, ...] = ()
    epsilon: Number | None = None
    profits: bool = False
    """Whether costs are shown and typed as profits, which are their negatives."""
    unknown: Mapping[str, Any] = field(default_factory=dict)
    title: str = ""
    note: str = ""
    whole_units: bool = False
    """Whether every flow must be an integer."""
    map_frame: MapFrame | None = None
    """Set if the nodes' positions come from longitudes and latitudes."""
    scenarios: tuple[str, ...] = ()
    """Their names. Their changes are kept with the things that they change."""
    source: SourceLink | None = None
    annotations: tuple[Annotation, ...] = ()

    @property
    def heading(self) -> str:
        """The title for documents: the project's own, or else the one on the canvas."""
        drawn = (" ".join(each.text.split()) for each in self.annotations if each.is_title)
        return self.title or next(drawn, "")

    @property
    def money(self) -> Money:
        return Money("profit", -1) if self.profits else Money("cost", 1)

    def with_changes_of(self, other: "Extras", nodes: Iterable[str]) -> "Extras":
        """Its commodities and bundles take the scenarios' changes from their namesakes."""
        names = {node: node for node in nodes}
        amounts = {
            each.name: each.with_nodes_named(names).scenarios
            for each in other.commodities
            if each.scenarios
        }
        limits = {each.name: each.scenarios for each in other.bundles}
        return replace(
            self,
            commodities=tuple(_with_changes(each, amounts) for each in self.commodities),
            bundles=tuple(_with_changes(each, limits) for each in self.bundles),
        )

    @cached_property
    def trips(self) -> dict[tuple[str, str], list[int]]:
        """For each origin and destination, the commodities that have only those two."""
        trips: dict[tuple[str, str], list[int]] = {}
        for index, each in enumerate(self.commodities):
            amounts = list(each.supply.values())
            if len(amounts) == 2 and amounts[0] == -amounts[1] != 0:
                destination, origin = sorted(each.supply, key=each.supply.__getitem__)
                trips.setdefault((origin, destination), []).append(index)
        return trips


def _with_changes(record: Any, by_name: Mapping[str, ByScenario]) -> Any:
    changes = by_name.get(record.name, {})
    return record if changes == record.scenarios else replace(record, scenarios=changes)
