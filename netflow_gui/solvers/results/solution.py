"""What a method has found, in terms of the user's network. Each problem has its own subclass."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.closures import describe_closed
from netflow_gui.model.network import Network
from netflow_gui.model.stored_plan import stored_plan_warnings
from netflow_gui.model.tables import PairTable
from netflow_gui.model.unused_data import network_warnings

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "stopped"]
"""A run ends as "stopped" at a time limit, or when the user stops it."""
Table: TypeAlias = dict[str, Sequence[str | Number]]
"""The columns of a table of the answer, by their titles."""
Fields: TypeAlias = Mapping[str, Callable[[], Any]]
"""For some of `Result`'s public attributes, a function that works out the value."""


@dataclass(frozen=True, eq=False)
class Cut:
    """A set of nodes and the limits around it. Its arrays hold rows, in order.

    In a minimum cut the set is the source side. In an infeasible network it must send more than
    can leave it, or, if `inward`, receive more than can reach it.
    """

    side: Array
    arcs: Array
    """The arcs whose upper bounds limit the flow."""
    full_nodes: Array
    """The nodes whose capacities limit it."""
    forced_arcs: Array
    """The arcs that cross the other way with a positive lower bound."""
    capacity: Number
    """The upper bounds and node capacities, less the lower bounds."""
    inward: bool = False
    tied: bool = False
    """Whether another cut has the same capacity."""


@dataclass(frozen=True)
class Route:
    """A path or cycle: `arcs[i]` leads from `nodes[i]` to `nodes[i + 1]`."""

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]

    @property
    def closed(self) -> bool:
        return self.nodes[0] == self.nodes[-1]


@dataclass(frozen=True)
class Remedy:
    """An edit that the window offers beside the answer's message."""

    title: str
    apply: Callable[[Network], Network]
    is_new_document: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution(ABC):
    """A claim about a network, which nothing trusts until `certify` has passed.

    The fields here are those that every view can show. What does not apply is None.
    """

    network: Network
    status: Status = "optimal"
    algorithm: str = ""
    """The name of the method that found it, where that is not the one that was asked for."""
    notes: tuple[str, ...] = ()
    """Warnings about how it was found."""
    cost: Number | None = None
    value: Number | None = None
    flows: ExactArray | None = None
    """One for each arc, negative against an undirected arc's direction."""
    bound: Number | None = None
    """If the optimum is not proved by prices: a cost that no solution is below."""
    prices: ExactArray | None = None
    tolls: ExactArray | None = None
    """For each node, what its full capacity adds to the cost of the arcs that leave it."""
    cut: Cut | None = None
    route: Route | None = None

    def certify(self, monitor: Monitor) -> None:
        """Raise ProofError unless the claim holds.

        A solver that tries several ways asks before the runner does, so a pass is remembered.
        """
        if "_is_certified" not in vars(self):
            self.check(monitor)
            vars(self)["_is_certified"] = True

    @abstractmethod
    def check(self, monitor: Monitor) -> None:
        """Prove the claim on the user's own network, without help from any method."""

    @abstractmethod
    def message(self) -> str:
        """The answer in a sentence or two."""

    def verdict(self) -> str:
        """The message, with what is closed if that may be why there is no solution."""
        closed = describe_closed(self.network.as_given) if self.status == "infeasible" else ""
        return f"{self.message()} {closed}".rstrip()

    def warnings(self) -> list[str]:
        network = self.network.as_given
        warnings = [*network_warnings(network), *self.notes]
        if self.status == "optimal":
            warnings += stored_plan_warnings(network, self.cost, self.value)
        return warnings

    def remedies(self) -> list[Remedy]:
        return []

    def explain_proof(self) -> str:
        """Why the picture and the tables of an optimal answer settle the question."""
        return ""

    def tables(self) -> dict[str, Table]:
        """The answer as tables, by their names, with the main one first."""
        return {}

    def arc_loads(self, epsilon: Number) -> ExactArray | None:
        """What each arc carries. Only a parametric problem heeds `epsilon`."""
        return self.flows

    def net_outflows(self) -> ExactArray | None:
        """What each node really sends, or takes if negative, where supplies can be ranges."""
        return None

    def fields(self) -> Fields:
        return {
            "cost": lambda: self.cost,
            "bound": lambda: self.bound,
            "value": lambda: self.value,
            "flows": lambda: None if self.flows is None else list(self.flows),
            "supplies": lambda: self._by_node(self.net_outflows(), with_zeros=True),
            "prices": lambda: self._by_node(self.prices, with_zeros=True),
            "tolls": lambda: self._by_node(self.tolls, with_zeros=False),
            "cut": self._cut_field,
            "cycle": lambda: self._route_field(is_closed=True),
            "path": lambda: self._route_field(is_closed=False),
        }

    def _by_node(self, column: ExactArray | None, with_zeros: bool) -> dict[str, Number] | None:
        if column is None:
            return None
        pairs = zip(self.network.node_table.name, column, strict=True)
        return {name: value for name, value in pairs if value or with_zeros}

    def _cut_field(self) -> dict[str, object] | None:
        if (cut := self.cut) is None:
            return None
        name = self.network.node_name
        return {
            "nodes": [name(row) for row in cut.side],
            "arcs": cut.arcs.tolist(),
            "full_nodes": [name(row) for row in cut.full_nodes],
            "capacity": cut.capacity,
            **({"tied": cut.tied} if self.status == "optimal" else {"inward": cut.inward}),
        }

    def _route_field(self, is_closed: bool) -> list[int] | None:
        return list(self.route.arcs) if self.route and self.route.closed == is_closed else None


def end_columns(network: Network, table: PairTable) -> Table:
    """The names of the two nodes of each arc or requirement."""
    names = network.node_table.name
    return {"From": names[table.tail].tolist(), "To": names[table.head].tolist()}


def yes_where(is_marked: Array) -> list[str]:
    return ["yes" if each else "" for each in is_marked.tolist()]
