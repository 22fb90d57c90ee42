"""The proof of a cut tree: for each edge, a cut and a flow of the same value."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import components
from netflow_gui.base.int_arrays import Array, exact_sum, net_outflow
from netflow_gui.base.numbers import INFINITY, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.results.proof import PROVING, require

Witness: TypeAlias = Callable[[int], Array]
"""For a tree edge, a flow from its node to the parent, in numerators of the capacities."""


def certify_tree(
    network: Network, capacity: ExactArray, tree: CutTree, witness: Witness, monitor: Monitor
) -> None:
    count, tail, head = len(network.node_table), network.arc_table.tail, network.arc_table.head
    spans = (
        len(tree.parent) == count
        and not components(np.arange(1, count), tree.parent[1:], count).any()
    )
    require(spans, "the tree does not span the nodes")
    unlimited = components(tail[capacity.infinite], head[capacity.infinite], count)
    for edge in range(1, count):
        monitor(PROVING)
        other, value = tree.parent[edge], tree.flow[edge]
        if value == INFINITY:
            require(unlimited[edge] == unlimited[other], "a flow without a limit has one")
            continue
        side = tree.side(edge)
        crossing = side[tail] != side[head]
        limits = ratio(exact_sum(capacity.numerators[crossing]), capacity.scale)
        require(limits == value and not capacity.infinite[crossing].any(), "a cut is not its edge")
        flows = witness(edge)
        require((capacity.infinite | (abs(flows) <= capacity.numerators)).all(), "a link overflows")
        outflow = net_outflow(tail, head, flows, count)
        require(ratio(int(outflow[edge]), capacity.scale) == value, "a cut is not minimum")
        outflow[[edge, other]] = 0
        require(not outflow.any(), "flow is not conserved")
