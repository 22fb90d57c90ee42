"""A reduced network with its lower bounds shifted to 0, and conversions to and from a `Tree`."""

from dataclasses import dataclass

import numpy as np

from netflow_gui.base.graph_search import Neighbours, mask
from netflow_gui.base.int_arrays import SAFE, Array, exact_sum, max_abs, net_outflow
from netflow_gui.base.moves import Move
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.network_simplex.tree import Tree, find_cycle
from netflow_gui.solvers.reduction.reduced_network import ArcKind, ReducedNetwork
from netflow_gui.solvers.reduction.residual import open_ends


@dataclass(frozen=True)
class ShiftedNetwork:
    """The supplies once every arc carries its lower bound, and bounds on the method's numbers."""

    reduction: ReducedNetwork
    supply: Array
    flow_bound: int
    """No basic solution has a greater flow on any arc."""
    path_cost_bound: int
    """More than any path costs."""

    @classmethod
    def of(cls, reduction: ReducedNetwork) -> "ShiftedNetwork":
        arcs = reduction.arcs
        count = len(reduction.nodes)
        supply = reduction.nodes.supply - net_outflow(arcs.tail, arcs.head, arcs.lower, count)
        return cls(
            reduction,
            supply,
            exact_sum(abs(supply)) + exact_sum(arcs.upper),
            max(max_abs(arcs.cost), reduction.cost_scale) * count + 1,
        )

    @property
    def unlimited(self) -> int:
        """A capacity that no basic solution comes near."""
        return 2 * self.flow_bound + 2

    @property
    def magnitude(self) -> int:
        return max(self.unlimited, 4 * self.path_cost_bound)

    def capacities(self) -> Array:
        arcs = self.reduction.arcs
        capacity = np.where(arcs.unlimited, 0, arcs.upper - arcs.lower).astype(
            np.int64 if self.unlimited < SAFE else object, copy=False
        )
        capacity[arcs.unlimited] = self.unlimited
        return capacity


def empty_tree(
    engine: Engine,
    tail: Array,
    head: Array,
    cost: Array,
    capacity: Array,
    full: Array,
    node_count: int,
) -> Tree:
    """A tree without its basis. It takes the arrays over, and mirrors the arcs `full` in them."""
    tail[full], head[full], cost[full] = head[full], tail[full], -cost[full]

    def by_node(kind: type) -> object:
        return engine.zeros(node_count, kind)

    return Tree(
        engine.given(tail, np.uint32),
        engine.given(head, np.uint32),
        engine.given(cost),
        engine.given(capacity),
        mirrored=engine.flags(mask(full, len(tail))),
        parent=by_node(np.uint32),
        parent_arc=by_node(np.uint32),
        residual_up=by_node(np.int64),
        residual_down=by_node(np.int64),
        price=by_node(np.int64),
        size=by_node(np.uint32),
        thread=by_node(np.uint32),
        reverse_thread=by_node(np.uint32),
        last_successor=by_node(np.uint32),
    )


def flows_of(tree: Tree, engine: Engine, root: int) -> Array:
    """The flow of each of the tree's arcs, above its lower bound."""
    capacity = engine.array(tree.capacity)
    nodes = (np.arange(len(tree.parent)) != root).nonzero()[0]
    basic = engine.array(tree.parent_arc)[nodes]
    points_up = engine.array(tree.tail)[basic] == nodes
    up = engine.array(tree.residual_up)[nodes]
    down = engine.array(tree.residual_down)[nodes]
    flow = np.zeros(len(capacity), np.result_type(capacity, up, down))
    flow[basic] = np.where(points_up, down, up)
    mirrored = np.flatnonzero(tree.mirrored)
    flow[mirrored] = capacity[mirrored] - flow[mirrored]
    return flow


def cycle_moves(tree: Tree, entering: int) -> list[Move]:
    """The cycle as signed arcs, from the entering arc on."""
    apex = find_cycle(tree, entering).apex

    def climb(node: int, is_upward: bool) -> list[Move]:
        moves = []
        while node != apex:
            arc = int(tree.parent_arc[node])
            points_up = (tree.tail[arc] == node) != bool(tree.mirrored[arc])
            moves.append(Move(arc, bool(points_up == is_upward)))
            node = tree.parent[node]
        return moves

    up = climb(tree.head[entering], True)
    down = climb(tree.tail[entering], False)
    return [Move(entering, not tree.mirrored[entering]), *up, *down[::-1]]


def stuck_nodes(reduction: ReducedNetwork, flows: Array) -> Array:
    """Return the nodes that undelivered supply can reach. None of them has unmet demand."""
    arcs = reduction.arcs
    count = len(reduction.nodes)
    real_arcs = arcs.kind != int(ArcKind.ARTIFICIAL)
    starts, ends = open_ends(reduction, flows, real_arcs)
    undelivered = reduction.nodes.supply > net_outflow(
        arcs.tail, arcs.head, flows * real_arcs, count
    )
    return Neighbours(starts, ends, count).reach(np.flatnonzero(undelivered))
