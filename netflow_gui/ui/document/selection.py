"""The selected nodes, arcs and requirements."""

from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network

Kind: TypeAlias = Literal["node", "arc", "requirement"]

KINDS: tuple[Kind, ...] = ("node", "arc", "requirement")


class Selection:
    """The rows of the selected items of each kind, sorted and without repeats."""

    def __init__(
        self, nodes: Iterable[int] = (), arcs: Iterable[int] = (), requirements: Iterable[int] = ()
    ):
        self.nodes, self.arcs, self.requirements = map(_rows, (nodes, arcs, requirements))

    @classmethod
    def of(cls, kind: Kind, rows: Iterable[int]) -> "Selection":
        return cls(*(rows if each == kind else () for each in KINDS))

    def __len__(self) -> int:
        return sum(len(self.rows(kind)) for kind in KINDS)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Selection) and all(
            np.array_equal(self.rows(kind), other.rows(kind)) for kind in KINDS
        )

    def __or__(self, other: "Selection") -> "Selection":
        return self._combined(np.union1d, other)

    def __xor__(self, other: "Selection") -> "Selection":
        return self._combined(np.setxor1d, other)

    def rows(self, kind: Kind) -> Array:
        return (self.nodes, self.arcs, self.requirements)[KINDS.index(kind)]

    def followed(self, before: Network, after: Network) -> "Selection":
        """The same items, in their rows after an edit."""
        keys = {kind: table_of(before, kind).key[self.rows(kind)] for kind in KINDS}
        return Selection(*(table_of(after, kind).rows_of(keys[kind]) for kind in KINDS))

    def _combined(self, how: Callable[[Array, Array], Array], other: "Selection") -> "Selection":
        return Selection(*(how(self.rows(kind), other.rows(kind)) for kind in KINDS))


def table_of(network: Network, kind: Kind) -> Table:
    return (network.node_table, network.arc_table, network.requirement_table)[KINDS.index(kind)]


def closed_mask(network: Network, kind: Kind) -> Array:
    """Which rows count as deleted, because they are closed or have an end that is."""
    closed = network.node_table.closed
    if kind == "requirement":
        return closed[network.requirement_table.tail] | closed[network.requirement_table.head]
    return closed if kind == "node" else network.closed_arcs


def _rows(rows: Iterable[int]) -> Array:
    """Sort the rows. Negative ones stand for items that a method added, and are left out."""
    array = np.sort(rows if isinstance(rows, np.ndarray) else np.fromiter(rows, np.int64))
    return array[(array >= 0) & (np.diff(array, prepend=-1) != 0)]
