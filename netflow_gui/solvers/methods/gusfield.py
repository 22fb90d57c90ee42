"""A cut tree by Gusfield's method, which needs no condensing."""

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, exact_sum, int_array
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.dinic import UndirectedMaxFlow
from netflow_gui.solvers.problems.cut_tree.proof import certify_tree
from netflow_gui.solvers.problems.cut_tree.tree import CutTree


class Capacities:
    """The links' capacities as integers. One without a limit gets more than all the others."""

    def __init__(self, network: Network, column: ExactArray):
        self.network, self.column = network, column
        self._plenty = exact_sum(column.numerators) + 1
        self.scaled = np.where(column.infinite, int_array([self._plenty]), column.numerators)

    def links(self, monitor: Monitor) -> UndirectedMaxFlow:
        arcs, count = self.network.arc_table, len(self.network.node_table)
        return UndirectedMaxFlow(arcs.tail, arcs.head, self.scaled, count, count, monitor)

    def amounts(self, values: list[int]) -> ExactArray:
        flows = int_array(values)
        is_unlimited = np.asarray(flows >= self._plenty, bool)
        return ExactArray(np.where(is_unlimited, 0, flows), self.column.scale, is_unlimited)


def cut_tree(capacities: Capacities, monitor: Monitor) -> CutTree:
    count, links = len(capacities.network.node_table), capacities.links(monitor)
    parent, flow = np.zeros(count, np.int64), [0] * count
    for node in range(1, count):
        monitor(f"Cut {node:,} of {count - 1:,}")
        other = int(parent[node])
        flow[node], side = links.most_flow(node, other), links.source_side(node)
        parent[side & (parent == other)] = node
        parent[node] = other
        if other and side[parent[other]]:
            parent[node], parent[other] = parent[other], node
            flow[node], flow[other] = flow[other], flow[node]
    return proved_tree(capacities, parent, flow, monitor)


def proved_tree(
    capacities: Capacities, parent: Array, flow: list[int], monitor: Monitor
) -> CutTree:
    tree, links = CutTree(parent, capacities.amounts(flow)), capacities.links(monitor)

    def witness(edge: int) -> Array:
        monitor("Checking the proof")
        links.most_flow(edge, parent[edge], flow[edge])
        return links.flows()

    certify_tree(capacities.network, capacities.column, tree, witness)
    return tree
