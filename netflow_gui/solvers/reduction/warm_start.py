"""What a solver keeps of its last run, to start from after an edit."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork


@dataclass(frozen=True, eq=False)
class WarmStart:
    """The simplex method's last basis, which serves after any edit."""

    reduction: ReducedNetwork
    arc_above: Array
    """For each node, its arc towards the root, or -1 where that is artificial."""
    is_full: Array
    """For each arc, whether it is outside the tree and at its upper bound."""
    prices: Array

    def on(self, reduction: ReducedNetwork) -> tuple[Array, Array]:
        """`arc_above` and `is_full` for another reduced network.

        What has no counterpart there is dropped.
        """
        old, new = self.reduction.arcs, reduction.arcs
        if (
            len(self.reduction.nodes) == len(reduction.nodes)
            and np.array_equal(old.tail, new.tail)
            and np.array_equal(old.head, new.head)
        ):
            return self.arc_above, self.is_full & ~new.unlimited
        before, after = self.reduction.network, reduction.network
        nodes = _padded(after.node_table.rows_of(before.node_table.key), len(self.reduction.nodes))
        arcs = _padded(after.arc_table.rows_of(before.arc_table.key), len(old))
        kept = np.flatnonzero(arcs[:-1] >= 0)
        is_moved = (nodes[old.tail[kept]] != new.tail[arcs[kept]]) | (
            nodes[old.head[kept]] != new.head[arcs[kept]]
        )
        arcs[kept[is_moved]] = -1
        arc_above, is_full = np.full(len(reduction.nodes) + 1, -1), np.zeros(len(new) + 1, bool)
        arc_above[nodes[:-1]], is_full[arcs[:-1]] = arcs[self.arc_above], self.is_full
        return arc_above[:-1], is_full[:-1] & ~new.unlimited


@dataclass(frozen=True, eq=False)
class ResidualStart:
    """The residual network of a maximum flow, which serves while only capacities change."""

    reduction: ReducedNetwork
    upper: Array
    """The arcs' upper bounds, with a large number for those that have none."""
    layout: Any
    """Only `methods/maximum_flow` knows its parts."""
    sides: tuple[Array, Array]

    def fits(self, reduction: ReducedNetwork) -> bool:
        old, new = self.reduction, reduction
        pairs = (
            (old.arcs.tail, new.arcs.tail),
            (old.arcs.head, new.arcs.head),
            (old.arcs.two_way, new.arcs.two_way),
            (old.nodes.role, new.nodes.role),
        )
        is_same = all(one is other or np.array_equal(one, other) for one, other in pairs)
        return is_same and old.flow_scale == new.flow_scale


def _padded(rows: Array, count: int) -> Array:
    """With -1 for a reduced network's added rows, and once more so that -1 maps to -1."""
    return np.pad(rows, (0, count + 1 - len(rows)), constant_values=-1)
