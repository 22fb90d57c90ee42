"""A cut tree by Gusfield's method, which needs no condensing."""

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, exact_sum, int_array
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.dinic import UndirectedMaxFlow
from netflow_gui.solvers.problems.cut_tree.definition import CUT_TREE
from netflow_gui.solvers.problems.cut_tree.proof import Witness
from netflow_gui.solvers.problems.cut_tree.solution import TreeSolution
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import AutoSolver


class Capacities:
    """The links' capacities as integers. An unlimited link gets more than all others together."""

    def __init__(self, network: Network, column: ExactArray):
        self.network = network
        self.column = column
        self._infinite_capacity = exact_sum(column.numerators) + 1
        self.scaled = np.where(
            column.infinite, int_array([self._infinite_capacity]), column.numerators
        )

    def links(self, monitor: Monitor) -> UndirectedMaxFlow:
        arcs = self.network.arc_table
        count = len(self.network.node_table)
        return UndirectedMaxFlow(arcs.tail, arcs.head, self.scaled, count, count, monitor)

    def amounts(self, values: list[int]) -> ExactArray:
        flows = int_array(values)
        is_unlimited = np.asarray(flows >= self._infinite_capacity, bool)
        return ExactArray(np.where(is_unlimited, 0, flows), self.column.scale, is_unlimited)


def cut_tree(capacities: Capacities, monitor: Monitor) -> tuple[CutTree, Witness]:
    count = len(capacities.network.node_table)
    links = capacities.links(monitor)
    parent = np.zeros(count, np.int64)
    flow = [0] * count
    for node in range(1, count):
        monitor(f"Cut {node:,} of {count - 1:,}")
        other = int(parent[node])
        flow[node], side = links.max_flow(node, other), links.source_side(node)
        parent[side & (parent == other)] = node
        parent[node] = other
        if other and side[parent[other]]:
            parent[node], parent[other] = parent[other], node
            flow[node], flow[other] = flow[other], flow[node]
    return tree_with_witness(capacities, parent, flow)


def tree_with_witness(
    capacities: Capacities, parent: Array, flow: list[int]
) -> tuple[CutTree, Witness]:
    """Return the tree, and a function that finds the flow with which to prove an edge."""
    links = capacities.links(unmonitored)

    def witness(edge: int) -> Array:
        links.max_flow(edge, parent[edge], flow[edge])
        return links.flows()

    return CutTree(parent, capacities.amounts(flow)), witness


def _solve(network: Network, monitor: Monitor, _last: Solution | None) -> TreeSolution:
    tree, witness = cut_tree(Capacities(network, network.arc_table.upper), monitor)
    return TreeSolution(network=network, algorithm="gusfield", tree=tree, witness=witness)


AUTO_SOLVER = AutoSolver((CUT_TREE.name,), _solve)
