"""Reductions that methods share: split nodes, paired arcs, dummy nodes and return arcs."""

import dataclasses
import math

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import Neighbours, one_way_ends
from netflow_gui.base.int_arrays import Array, exact_sum, net_outflow, widened
from netflow_gui.base.phrases import join_names
from netflow_gui.model.closures import without_closed
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.reduction.reduced_network import (
    ArcKind,
    NodeKind,
    ReducedArcs,
    ReducedNetwork,
    ReducedNodes,
)

_RETURN = ArcKind.RETURN
_NO_COSTS = np.broadcast_to(np.int64(0), 2**31 - 1)
"""Any number of zeros, which take no memory."""


def reduce_to_directed(network: Network, *, keep_two_way: bool = False) -> ReducedNetwork:
    """The network without node capacities, node costs, supply ranges or undirected arcs.

    With `keep_two_way`, for methods that ignore costs, an undirected arc stays one arc unless it
    meets a split node.
    """
    reduction = scale_to_integers(network)
    network = reduction.network
    limited = ~network.node_table.capacity.infinite
    paired = reduction.arcs.two_way
    if keep_two_way and np.count_nonzero(paired):
        paired = paired & (limited[reduction.arcs.tail] | limited[reduction.arcs.head])
    if np.count_nonzero(paired):
        reduction = _pair_arcs(reduction, np.flatnonzero(paired))
    if np.count_nonzero((node_costs := network.node_costs()).numerators):
        reduction = _add_node_costs(reduction, node_costs)
    if np.count_nonzero(limited):
        reduction = _split_nodes(reduction, np.flatnonzero(limited))
    return _add_range_arcs(reduction) if network.supply_ranges() else reduction


def balanced(reduction: ReducedNetwork) -> ReducedNetwork:
    """Give unequal totals a dummy destination or origin, with a free route for each real one."""
    arcs, nodes = reduction.arcs, reduction.nodes
    surplus = exact_sum(nodes.supply)
    if not surplus:
        return reduction
    spare = nodes.supply - net_outflow(arcs.tail, arcs.head, arcs.flow, len(nodes))
    served = np.flatnonzero(nodes.supply > 0 if surplus > 0 else nodes.supply < 0)
    if not arcs.flow.any() and len(served) < np.count_nonzero(nodes.supply):
        spare = np.zeros_like(spare)
    if surplus > 0:
        reduction, dummy = reduction.with_node(
            NodeKind.SURPLUS, supply=-surplus, price=nodes.price[served].min()
        )
        return reduction.with_added(
            ArcKind.SPARE, served, dummy, unlimited=True, flow=spare[served]
        )
    reduction, dummy = reduction.with_node(
        NodeKind.SHORTAGE, supply=-surplus, price=nodes.price[served].max()
    )
    return reduction.with_added(ArcKind.SPARE, dummy, served, unlimited=True, flow=-spare[served])


def reduce_to_supplies(network: Network) -> ReducedNetwork:
    """Any of the flow problems as supplies that must be met exactly."""
    reduction = reduce_to_directed(network)
    return circulation(reduction) if network.problem_type.maximises_flow else balanced(reduction)


def describe_return_arc(reduction: ReducedNetwork) -> str:
    """A sentence on the arc that closes a problem of maximum flow."""
    back = int(np.flatnonzero((reduction.arcs.kind == int(_RETURN)) & (reduction.arcs.cost < 0))[0])
    return (
        f"The return arc {reduction.arc_name(back)} is given the cost "
        f"{reduction.show_price(reduction.arcs.cost[back])}, so that the most flow is the cheapest."
    )


def describe_plan_reductions(reduction: ReducedNetwork) -> str:
    """Sentences on what has become of supply ranges and node costs, or nothing."""
    network, sentences = reduction.network, []
    if ranges := network.supply_ranges():
        names = join_names(list(ranges), network.node_name, most=3)
        sentences.append(
            f"What {names} may send or take is a range, so an added node Outside gives or takes "
            "it, "
            "on arcs whose bounds are the range."
        )
    if len(rows := network.node_costs().nonzero()):
        names = join_names(rows, network.node_name, most=3)
        sentences.append(f"The cost at {names} is added to the cost of each arc that leaves there.")
    return " ".join(sentences)


def has_unlimited_path(reduction: ReducedNetwork) -> bool:
    arcs = reduction.arcs
    if not np.count_nonzero(arcs.unlimited):
        return False
    wide = arcs.unlimited
    tail, head = one_way_ends(arcs.tail[wide], arcs.head[wide], arcs.two_way[wide])
    reached = Neighbours(tail, head, len(reduction.nodes)).reach(reduction.having(Role.SOURCE))
    return bool(reached[reduction.having(Role.SINK)].any())


def circulation(reduction: ReducedNetwork) -> ReducedNetwork:
    """Close the network with return arcs, as in section 5 of Fulkerson (1961).

    The added arcs start with the flows that conserve flow at every node. A node whose starting
    flows do not balance gets an arc with bounds 0 to carry the difference.
    """
    arcs, supply = reduction.arcs, reduction.nodes.supply
    outflow = net_outflow(arcs.tail, arcs.head, arcs.flow, len(reduction.nodes))
    if reduction.network.problem_type.maximises_flow:
        return _circulation_for_maximum_flow(reduction, outflow)
    suppliers, customers = np.flatnonzero(supply > 0), np.flatnonzero(supply < 0)
    outside = np.flatnonzero(reduction.nodes.kind == int(NodeKind.OUTSIDE))
    suppliers, customers = np.setdiff1d(suppliers, outside), np.setdiff1d(customers, outside)
    imbalance = np.where(supply == 0, outflow, 0)
    imbalance[outside] = 0
    if len(suppliers) == len(customers) == 1 and not len(outside):
        amount, hub = int(supply[suppliers[0]]), int(suppliers[0])
        reduction = reduction.with_added(
            _RETURN, customers, hub, lower=amount, upper=amount, flow=-outflow[customers]
        )
    elif len(suppliers) or len(customers) or outflow.any():
        reduction, hub = (
            (reduction, int(outside[0])) if len(outside) else reduction.with_node(NodeKind.OUTSIDE)
        )
        given, taken = supply[suppliers], -supply[customers]
        reduction = reduction.with_added(
            _RETURN, hub, suppliers, lower=given, upper=given, flow=outflow[suppliers]
        )
        reduction = reduction.with_added(
            _RETURN, customers, hub, lower=taken, upper=taken, flow=-outflow[customers]
        )
    else:
        return reduction
    return _carry_imbalance(reduction, hub, imbalance)


def _flow_bound(reduction: ReducedNetwork) -> int | None:
    """A number that no flow from the sources to the sinks exceeds, if there is one."""
    arcs, role = reduction.arcs, reduction.nodes.role
    sources, sinks = role == int(Role.SOURCE), role == int(Role.SINK)
    cuts = (sources[arcs.tail] & ~sources[arcs.head], sinks[arcs.head] & ~sinks[arcs.tail])
    bounds = [exact_sum(arcs.upper[cut]) for cut in cuts if not arcs.unlimited[cut].any()]
    if bounds:
        return min(bounds)
    return None if has_unlimited_path(reduction) else exact_sum(arcs.upper)


def scale_to_integers(network: Network) -> ReducedNetwork:
    """The network as it is, in integers."""
    network = without_closed(network)
    nodes, arcs, problem_type = network.node_table, network.arc_table, network.problem_type
    supply = network.supplies()
    cost = arcs.cost if problem_type.has_costs else ExactArray(_NO_COSTS[: len(arcs)])
    limits = [end for ends in network.supply_ranges().values() for end in ends]
    flow_scale = common_scale(supply, nodes.capacity, arcs.lower, arcs.upper, arcs.start_flow)
    if limits:
        flow_scale = math.lcm(flow_scale, ExactArray.of(limits).scale)
    cost_scale = common_scale(cost, network.node_costs(), nodes.start_price)
    # A slack mark is left over from another problem, and must not make its node a terminal.
    is_terminal = nodes.role != int(Role.SLACK) if problem_type.maximises_flow else False
    return ReducedNetwork(
        network,
        ReducedNodes(
            origin=np.arange(len(nodes)),
            kind=np.zeros(len(nodes), np.int8),
            role=nodes.role * is_terminal,
            supply=supply.over(flow_scale),
            price=nodes.start_price.over(cost_scale),
        ),
        ReducedArcs(
            origin=np.arange(len(arcs)),
            kind=np.zeros(len(arcs), np.int8),
            tail=arcs.tail,
            head=arcs.head,
            lower=arcs.lower.over(flow_scale),
            upper=arcs.upper.over(flow_scale),
            unlimited=arcs.upper.infinite,
            two_way=arcs.undirected,
            cost=cost.over(cost_scale),
            flow=arcs.start_flow.over(flow_scale),
            basis=arcs.start_basis,
        ),
        flow_scale,
        cost_scale,
    )


def _pair_arcs(reduction: ReducedNetwork, rows: Array) -> ReducedNetwork:
    arcs = reduction.arcs
    flow, two_way = arcs.flow.copy(), arcs.two_way.copy()
    flow[rows], two_way[rows] = np.maximum(arcs.flow[rows], 0), False
    paired = dataclasses.replace(arcs, flow=flow, two_way=two_way).plus(
        len(rows),
        origin=rows,
        kind=ArcKind.MIRROR,
        tail=arcs.head[rows],
        head=arcs.tail[rows],
        upper=arcs.upper[rows],
        unlimited=arcs.unlimited[rows],
        cost=arcs.cost[rows],
        flow=np.maximum(-arcs.flow[rows], 0),
    )
    return reduction.replace(arcs=paired)


def _split_nodes(reduction: ReducedNetwork, rows: Array) -> ReducedNetwork:
    """Supplies and sources stay at the entry, and demands and sinks move to the exit.

    So the arc between the halves carries the greater of the node's inflow and outflow.
    """
    nodes, arcs = reduction.nodes, reduction.arcs
    exits = len(nodes) + np.arange(len(rows))
    kind, role, supply = nodes.kind.copy(), nodes.role.copy(), nodes.supply.copy()
    is_sink, is_source = role[rows] == int(Role.SINK), role[rows] == int(Role.SOURCE)
    kind[rows], supply[rows] = NodeKind.ENTRY, np.maximum(supply[rows], 0)
    role[rows[is_sink]] = Role.NONE
    nodes = dataclasses.replace(nodes, kind=kind, role=role, supply=supply).plus(
        len(rows),
        origin=rows,
        kind=NodeKind.EXIT,
        role=np.where(is_sink, Role.SINK, Role.NONE),
        supply=np.minimum(nodes.supply[rows], 0),
        price=nodes.price[rows],
    )
    leaves_from = np.arange(len(nodes))
    leaves_from[rows] = exits
    arcs = dataclasses.replace(arcs, tail=leaves_from[arcs.tail])
    outflow = net_outflow(arcs.tail, arcs.head, arcs.flow, len(nodes))
    leaving, entering = outflow[exits], -outflow[rows]
    has_range = np.isin(rows, list(reduction.network.supply_ranges()))
    sends = np.where(has_range, leaving > entering, is_source | (supply[rows] > 0))
    arcs = arcs.plus(
        len(rows),
        origin=rows,
        kind=ArcKind.THROUGH,
        tail=rows,
        head=exits,
        upper=reduction.network.node_table.capacity.over(reduction.flow_scale)[rows],
        flow=np.where(sends, leaving, entering),
    )
    return reduction.replace(nodes=nodes, arcs=arcs)


def _add_node_costs(reduction: ReducedNetwork, node_costs: ExactArray) -> ReducedNetwork:
    arcs, costs = reduction.arcs, node_costs.over(reduction.cost_scale)
    return reduction.with_arcs(cost=widened(arcs.cost, 2) + widened(costs, 2)[arcs.tail])


def _add_range_arcs(reduction: ReducedNetwork) -> ReducedNetwork:
    """Replace each supply range by arcs from or to Outside, whose flow is what the node sends."""
    nodes, arcs = reduction.nodes, reduction.arcs
    ranges, scale = reduction.network.supply_ranges(), reduction.flow_scale
    entries, exit_of = np.array(list(ranges)), np.arange(len(nodes))
    split = np.flatnonzero(nodes.kind == int(NodeKind.EXIT))
    exit_of[nodes.origin[split]] = split
    exits, supply = exit_of[entries], nodes.supply.copy()
    supply[entries] = supply[exits] = 0
    reduction = reduction.replace(nodes=dataclasses.replace(nodes, supply=supply))
    reduction, outside = reduction.with_node(NodeKind.OUTSIDE, supply=-exact_sum(supply))
    outflow = net_outflow(arcs.tail, arcs.head, arcs.flow, len(nodes))
    demands = [(-most, -least) for least, most in ranges.values()]
    for is_supply, amounts in ((True, list(ranges.values())), (False, demands)):
        lower, upper = (ExactArray.of(max(ends[end], 0) for ends in amounts) for end in (0, 1))
        used = np.flatnonzero(upper.infinite | (upper.numerators > 0))
        ends = (entries if is_supply else exits)[used]
        reduction = reduction.with_added(
            ArcKind.RANGE,
            outside if is_supply else ends,
            ends if is_supply else outside,
            lower=lower.over(scale)[used],
            upper=upper.over(scale)[used],
            unlimited=upper.infinite[used],
            flow=np.maximum(outflow[ends] if is_supply else -outflow[ends], 0),
        )
    return reduction


def _circulation_for_maximum_flow(reduction: ReducedNetwork, outflow: Array) -> ReducedNetwork:
    sources, sinks = reduction.having(Role.SOURCE), reduction.having(Role.SINK)
    price, imbalance = reduction.nodes.price, np.where(reduction.nodes.role == 0, outflow, 0)
    # The reward outweighs the cost of any path, and the bound is never what limits the flow.
    reward, bound = (
        exact_sum(abs(reduction.arcs.cost)) + reduction.cost_scale,
        _flow_bound(reduction),
    )
    upper = (
        0 if bound is None else max(bound, exact_sum(reduction.arcs.lower)) + reduction.flow_scale
    )
    source, sink = int(sources[0]), int(sinks[0])
    if len(sources) > 1:
        reduction, source = reduction.with_node(NodeKind.ALL_SOURCES, price=price[sources].max())
        reduction = reduction.with_added(
            _RETURN, source, sources, unlimited=True, flow=outflow[sources]
        )
    if len(sinks) > 1:
        reduction, sink = reduction.with_node(NodeKind.ALL_SINKS, price=price[sinks].min())
        reduction = reduction.with_added(_RETURN, sinks, sink, unlimited=True, flow=-outflow[sinks])
    reduction = reduction.with_added(
        _RETURN,
        np.array([sink]),
        source,
        upper=upper,
        unlimited=bound is None,
        cost=-reward,
        flow=-exact_sum(outflow[sinks]),
    )
    return _carry_imbalance(reduction, source, imbalance)


def _carry_imbalance(reduction: ReducedNetwork, hub: int, imbalance: Array) -> ReducedNetwork:
    short, over = np.flatnonzero(imbalance > 0), np.flatnonzero(imbalance < 0)
    reduction = reduction.with_added(_RETURN, hub, short, flow=imbalance[short])
    return reduction.with_added(_RETURN, over, hub, flow=-imbalance[over])
