"""Sums over a network's own numbers, which both the proofs and the messages need."""

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, dot, sums_by
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.results.solution import Route


def least_to_move(network: Network, rows: Array, inward: bool) -> Number:
    """The least net amount that the nodes must send together, or receive if `inward`."""
    supplies, ranges = network.supplies(), network.supply_ranges()
    is_ranged = mask(list(ranges), len(supplies))[rows]
    ends = [ranges[row][inward] for row in rows[is_ranged].tolist()]
    if any(isinstance(end, float) for end in ends):
        return -INFINITY
    total = ratio(supplies.take(rows[~is_ranged]).sum() + sum(ends), 1)
    return -total if inward else total


def flow_cost(network: Network, flows: ExactArray) -> Number:
    """What the flows cost on the arcs, and at the nodes that they leave."""
    arcs, node_costs, amounts = network.arc_table, network.node_costs(), abs(flows.numerators)
    total = ratio(dot(amounts, arcs.cost.numerators), flows.scale * arcs.cost.scale)
    if not len(node_costs.nonzero()):
        return total
    starts = np.where(flows.numerators < 0, arcs.head, arcs.tail)
    at_nodes = ratio(dot(amounts, node_costs.numerators[starts]), flows.scale * node_costs.scale)
    return ratio(total + at_nodes, 1)


def route_cost(network: Network, route: Route) -> Number:
    """The cost of one unit along the route."""
    on_arcs = network.arc_table.cost.take(np.array(route.arcs)).sum()
    return ratio(on_arcs + network.node_costs().take(np.array(route.nodes[:-1])).sum(), 1)


def dearest_cycle(network: Network) -> Number:
    """A number that no simple path or cycle costs more than, or earns."""
    return abs(network.arc_table.cost).sum() + abs(network.node_costs()).sum()


def least_node_cost(network: Network, node: int) -> Number:
    """Below this cost at the node, going to and fro on one of its undirected arcs would pay."""
    arcs, costs = network.arc_table, network.node_costs()
    meets = arcs.undirected & ~network.closed_arcs & ((arcs.tail == node) | (arcs.head == node))
    limits = []
    for arc in np.flatnonzero(meets).tolist():
        other = arcs.tail[arc] + arcs.head[arc] - node
        limits.append(-arcs.cost[arc] if other == node else -2 * arcs.cost[arc] - costs[other])
    return max(limits, default=-INFINITY)


def node_loads(network: Network, flows: ExactArray) -> tuple[ExactArray, ExactArray]:
    """For each node, all that leaves it on arcs, and all that arrives."""
    arcs, count, amounts = network.arc_table, len(network.node_table), abs(flows.numerators)
    starts, ends = np.where(flows.numerators < 0, [arcs.head, arcs.tail], [arcs.tail, arcs.head])
    leaving = ExactArray(sums_by(starts, amounts, count), flows.scale)
    if Feature.GAIN not in network.problem_type.uses:
        return leaving, ExactArray(sums_by(ends, amounts, count), flows.scale)
    arriving = amounts.astype(object) * arcs.gain.numerators.astype(object)
    return leaving, ExactArray(sums_by(ends, arriving, count), flows.scale * arcs.gain.scale)


def all_ranges(network: Network) -> list[tuple[Number, Number]]:
    """Each node's least and greatest net outflow."""
    ranges = network.supply_ranges()
    return [ranges.get(node, (supply, supply)) for node, supply in enumerate(network.supplies())]
