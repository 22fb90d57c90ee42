"""The network that a method works on, in integers, with a way back to the user's network.

The user's nodes and arcs come first and keep their rows. What a reduction adds follows them.
"""

import dataclasses
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, Self

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, int_array
from netflow_gui.base.numbers import INFINITY, Number, ratio, show
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role


class NodeKind(IntEnum):
    """What a node of a reduced network stands for. WHOLE is one of the user's, unchanged."""

    WHOLE = 0
    ENTRY = 1
    """The half of a node with a capacity at which its arcs arrive."""
    EXIT = 2
    OUTSIDE = 3
    """Where supplies come from and demands go."""
    ALL_SOURCES = 4
    ALL_SINKS = 5
    SLACK = 6
    """The root of a basis, in a network without a slack node."""
    SURPLUS = 7
    """The destination of what origins keep."""
    SHORTAGE = 8


class ArcKind(IntEnum):
    """What an arc of a reduced network stands for. OWN is one of the user's."""

    OWN = 0
    MIRROR = 1
    """The other direction of an undirected arc."""
    THROUGH = 2
    """From a node's entry to its exit. Its origin is that node."""
    RETURN = 3
    """Any arc that closes the network into a circulation."""
    SPARE = 4
    """To the surplus, or from the shortage."""
    ARTIFICIAL = 5
    RANGE = 6
    """From Outside to a node whose supply is a range, or from such a node to Outside."""


_ADDED_NAMES = {
    NodeKind.OUTSIDE: "Outside",
    NodeKind.ALL_SOURCES: "All sources",
    NodeKind.ALL_SINKS: "All sinks",
    NodeKind.SLACK: "Slack",
    NodeKind.SURPLUS: "Surplus",
    NodeKind.SHORTAGE: "Shortage",
}


@dataclass(frozen=True, eq=False)
class _Columns:
    """Arrays of one length, with a row for each node or arc."""

    origin: Array
    """The row of the user's item, or -1."""
    kind: Array

    def __len__(self) -> int:
        return len(self.origin)

    def plus(self, count: int, **values: Any) -> Self:
        """With `count` more rows. A value is a column or one for all; the default is 0."""
        values = {"origin": -1, **values}
        return dataclasses.replace(
            self,
            **{
                name: np.concatenate([old, _rows(values.get(name, 0), count, old)])
                for name, old in vars(self).items()
            },
        )


@dataclass(frozen=True, eq=False)
class ReducedNodes(_Columns):
    role: Array
    supply: Array
    price: Array


@dataclass(frozen=True, eq=False)
class ReducedArcs(_Columns):
    """`upper` is 0 where `unlimited`. A `two_way` arc may carry as little as `-upper`."""

    tail: Array
    head: Array
    lower: Array
    upper: Array
    unlimited: Array
    two_way: Array
    cost: Array
    flow: Array
    basis: Array

    @property
    def is_added(self) -> Array:
        return self.origin < 0


@dataclass(frozen=True, eq=False)
class ReducedNetwork:
    """Flows, bounds and supplies count in 1/`flow_scale`; costs and prices in 1/`cost_scale`.

    `arcs.flow` and `nodes.price` are where the method starts.
    """

    network: Network
    nodes: ReducedNodes
    arcs: ReducedArcs
    flow_scale: int
    cost_scale: int

    def having(self, role: Role) -> Array:
        return (self.nodes.role == int(role)).nonzero()[0]

    def node_name(self, node: int) -> str:
        return self._node_names[node]

    def ends_of(self, arc: int, forward: bool) -> tuple[int, int]:
        """The nodes at which a move along or against the arc starts and ends."""
        tail, head = int(self.arcs.tail[arc]), int(self.arcs.head[arc])
        return (tail, head) if forward else (head, tail)

    def arc_name(self, arc: int) -> str:
        """Its ends, and what tells it from any other arc with the same."""
        arcs = self.arcs
        link = "–" if arcs.two_way[arc] else "→"
        name = f"{self.node_name(arcs.tail[arc])} {link} {self.node_name(arcs.head[arc])}"
        if not self._has_twin[arc]:
            return name
        return f"{name} (added)" if arcs.origin[arc] < 0 else f"{name} (no. {arcs.origin[arc] + 1})"

    @cached_property
    def _has_twin(self) -> Array:
        ends = self.arcs.tail * len(self.nodes) + self.arcs.head
        _, group, sizes = np.unique(ends, return_inverse=True, return_counts=True)
        return sizes[group] > 1

    @cached_property
    def _node_names(self) -> list[str]:
        names = [
            *self.network.node_table.name,
            *[""] * (len(self.nodes) - len(self.network.node_table)),
        ]
        for node in np.flatnonzero(self.nodes.kind).tolist():
            kind = NodeKind(self.nodes.kind[node])
            if kind in _ADDED_NAMES:
                names[node] = _ADDED_NAMES[kind]
            else:
                half = "in" if kind == NodeKind.ENTRY else "out"
                names[node] = f"{self.network.node_name(self.nodes.origin[node])} {half}"
        return names

    def amount(self, scaled: Number) -> Number:
        return scaled if isinstance(scaled, float) else ratio(int(scaled), self.flow_scale)

    def show_amount(self, scaled: Number) -> str:
        return show(self.amount(scaled))

    def price(self, scaled: Number) -> Number:
        return scaled if isinstance(scaled, float) else ratio(int(scaled), self.cost_scale)

    def show_price(self, scaled: int) -> str:
        return show(self.price(scaled))

    def total_cost(self, scaled: int) -> Number:
        return ratio(scaled, self.flow_scale * self.cost_scale)

    def upper_of(self, arc: int) -> Number:
        return INFINITY if self.arcs.unlimited[arc] else int(self.arcs.upper[arc])

    def user_flows(self, flows: Array) -> ExactArray:
        """One flow for each of the user's arcs; negative against an undirected arc's direction."""
        if len(flows) == len(self.network.arc_table):
            return ExactArray(flows, self.flow_scale)
        own = flows[: len(self.network.arc_table)].copy()
        mirrors = np.flatnonzero(self.arcs.kind == int(ArcKind.MIRROR))
        own[self.arcs.origin[mirrors]] -= flows[mirrors]
        return ExactArray(own, self.flow_scale)

    def with_node(self, kind: NodeKind, **values: int) -> tuple["ReducedNetwork", int]:
        return self.replace(nodes=self.nodes.plus(1, kind=kind, **values)), len(self.nodes)

    def with_added(
        self, kind: ArcKind, tail: Array | int, head: Array | int, **values: Array | int
    ) -> "ReducedNetwork":
        count = np.broadcast(tail, head).size
        if not count:
            return self
        return self.replace(arcs=self.arcs.plus(count, kind=kind, tail=tail, head=head, **values))

    def replace(self, **parts: Any) -> "ReducedNetwork":
        return dataclasses.replace(self, **parts)

    def with_arcs(self, **columns: Array) -> "ReducedNetwork":
        return self.replace(arcs=dataclasses.replace(self.arcs, **columns))


def _rows(value: Any, count: int, like: Array) -> Array:
    column = value if isinstance(value, np.ndarray) else np.repeat(int_array([int(value)]), count)
    return column if object in (column.dtype, like.dtype) else column.astype(like.dtype)
