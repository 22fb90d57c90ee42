"""Other solvers. Each function converts the input, untimed, and returns the call to be timed."""

import networkx
import numpy as np

from netflow_gui import to_networkx


def lemon(instance):
    """pylmcf wants sorted arcs and no negative costs, so those arcs are turned round beforehand."""
    from pylmcf.graph import Graph

    lower = np.zeros_like(instance.upper) if instance.lower is None else instance.lower
    turned = instance.cost < 0
    fixed, supply = np.where(turned, instance.upper, lower), instance.supply.copy()
    np.subtract.at(supply, instance.tail, fixed)
    np.add.at(supply, instance.head, fixed)
    tail = np.where(turned, instance.head, instance.tail).astype(np.int32)
    head = np.where(turned, instance.tail, instance.head).astype(np.int32)
    order = np.lexsort((head, tail))
    tail, head = tail[order], head[order]
    upper, cost = (instance.upper - lower)[order], abs(instance.cost)[order]

    def solve():
        graph = Graph(len(supply), tail, head)
        graph.set_node_supply(supply)
        graph.set_edge_capacities(upper)
        graph.set_edge_costs(cost)
        graph.solve()
        graph.result()
        return graph.total_cost() + constant

    constant = int(fixed @ instance.cost)
    return solve


def ortools_cost(instance):
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    lower = np.zeros_like(instance.upper) if instance.lower is None else instance.lower
    supply, constant = instance.supply.copy(), int(lower @ instance.cost)
    np.subtract.at(supply, instance.tail, lower)
    np.add.at(supply, instance.head, lower)
    ends, upper = (
        (instance.tail.astype(np.int32), instance.head.astype(np.int32)),
        instance.upper - lower,
    )

    def solve():
        solver = SimpleMinCostFlow()
        arcs = solver.add_arcs_with_capacity_and_unit_cost(*ends, upper, instance.cost)
        solver.set_nodes_supplies(np.arange(len(supply), dtype=np.int32), supply)
        assert solver.solve() == solver.OPTIMAL
        solver.flows(arcs)
        return solver.optimal_cost() + constant

    return solve


def ortools_flow(instance):
    from ortools.graph.python.max_flow import SimpleMaxFlow

    sources, sinks = np.flatnonzero(instance.supply > 0), np.flatnonzero(instance.supply < 0)
    tail, head, upper = instance.tail, instance.head, instance.upper
    source, sink = sources[0], sinks[0]
    if len(sources) > 1 or len(sinks) > 1:
        source, sink = len(instance.supply), len(instance.supply) + 1
        tail = np.concatenate([tail, np.full(len(sources), source), sinks])
        head = np.concatenate([head, sources, np.full(len(sinks), sink)])
        out, into = (
            np.bincount(ends, instance.upper, source) for ends in (instance.tail, instance.head)
        )
        upper = np.concatenate([upper, out[sources], into[sinks]]).astype(np.int64)
    tail, head = tail.astype(np.int32), head.astype(np.int32)

    def solve():
        solver = SimpleMaxFlow()
        arcs = solver.add_arcs_with_capacity(tail, head, upper)
        assert solver.solve(source, sink) == solver.OPTIMAL
        solver.flows(arcs)
        return solver.optimal_flow()

    return solve


def networkx_cost(network):
    graph = to_networkx(network)
    return lambda: networkx.network_simplex(graph)[0]
