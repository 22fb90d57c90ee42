"""The selected nodes and arcs."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

import numpy as np

from netflow_gui.model.integers import Array
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Table

Kind: TypeAlias = Literal["node", "arc"]


class Selection:
    """Rows, sorted and without repeats."""

    def __init__(self, nodes: Iterable[int] = (), arcs: Iterable[int] = ()):
        self.nodes, self.arcs = _rows(nodes), _rows(arcs)

    @classmethod
    def of(cls, kind: Kind, rows: Iterable[int]) -> "Selection":
        return cls(nodes=rows) if kind == "node" else cls(arcs=rows)

    def __len__(self) -> int:
        return len(self.nodes) + len(self.arcs)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Selection)
            and np.array_equal(self.nodes, other.nodes)
            and np.array_equal(self.arcs, other.arcs)
        )

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(np.union1d(self.nodes, other.nodes), np.union1d(self.arcs, other.arcs))

    def __xor__(self, other: "Selection") -> "Selection":
        return Selection(np.setxor1d(self.nodes, other.nodes), np.setxor1d(self.arcs, other.arcs))

    def rows(self, kind: Kind) -> Array:
        return self.nodes if kind == "node" else self.arcs

    def followed(self, before: Network, after: Network) -> "Selection":
        """The same items, in their rows after an edit."""
        return Selection(
            after.node_table.rows_of(before.node_table.key[self.nodes]),
            after.arc_table.rows_of(before.arc_table.key[self.arcs]),
        )


def table_of(network: Network, kind: Kind) -> Table:
    return network.node_table if kind == "node" else network.arc_table


def _rows(rows: Iterable[int]) -> Array:
    """A negative row stands for something that is not the user's, and is left out."""
    array = np.unique(rows if isinstance(rows, np.ndarray) else np.fromiter(rows, np.int64))
    return array[array >= 0]
