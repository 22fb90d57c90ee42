"""Reductions that methods share: split nodes, paired arcs, dummy nodes and return arcs."""

import dataclasses

import numpy as np

from netflow_gui.base.exact_array import Exact, common_scale
from netflow_gui.base.graph_search import Neighbours, one_way_ends
from netflow_gui.base.int_arrays import Array, net_outflow, total
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.reduction.reduced_network import (
    ArcKind,
    NodeKind,
    Stage,
    StageArcs,
    StageNodes,
)

_RETURN = ArcKind.RETURN


def plain_stage(network: Network, *, keep_two_way: bool = False) -> Stage:
    """The network without node capacities or undirected arcs, and only the data that it uses.

    With `keep_two_way`, for methods that ignore costs, an undirected arc stays one arc unless it
    meets a split node.
    """
    stage = own_stage(network)
    limited = ~network.node_table.capacity.infinite
    paired = stage.arcs.two_way
    if keep_two_way:
        paired = paired & (limited[stage.arcs.tail] | limited[stage.arcs.head])
    if paired.any():
        stage = _pair_arcs(stage, np.flatnonzero(paired))
    return _split_nodes(stage, np.flatnonzero(limited)) if limited.any() else stage


def balanced(stage: Stage) -> Stage:
    """Give unequal totals a dummy destination or origin, with a free route for each real one."""
    arcs, nodes = stage.arcs, stage.nodes
    surplus = total(nodes.supply)
    if not surplus:
        return stage
    spare = nodes.supply - net_outflow(arcs.tail, arcs.head, arcs.flow, len(nodes))
    served = np.flatnonzero(nodes.supply > 0 if surplus > 0 else nodes.supply < 0)
    has_start = arcs.flow.any() or len(served) == np.count_nonzero(nodes.supply)
    if surplus > 0:
        stage, dummy = stage.with_node(
            NodeKind.SURPLUS, supply=-surplus, price=nodes.price[served].min()
        )
        return stage.with_added(
            ArcKind.SPARE, served, dummy, unlimited=True, flow=spare[served] * has_start
        )
    stage, dummy = stage.with_node(
        NodeKind.SHORTAGE, supply=-surplus, price=nodes.price[served].max()
    )
    return stage.with_added(
        ArcKind.SPARE, dummy, served, unlimited=True, flow=-spare[served] * has_start
    )


def supply_stage(network: Network) -> Stage:
    """Any of the flow problems as supplies that must be met exactly."""
    stage = plain_stage(network)
    return circulation(stage) if network.question.maximises_flow else balanced(stage)


def tell_return_arc(stage: Stage) -> str:
    """A sentence on the arc that closes a problem of maximal flow."""
    back = int(np.flatnonzero((stage.arcs.kind == int(_RETURN)) & (stage.arcs.cost < 0))[0])
    return (
        f"The return arc {stage.arc_name(back)} is given the cost "
        f"{stage.show_price(stage.arcs.cost[back])}, so that the most flow is the cheapest."
    )


def has_unlimited_path(stage: Stage) -> bool:
    arcs = stage.arcs
    if not arcs.unlimited.any():
        return False
    wide = arcs.unlimited
    tail, head = one_way_ends(arcs.tail[wide], arcs.head[wide], arcs.two_way[wide])
    reached = Neighbours(tail, head, len(stage.nodes)).reach(stage.having(Role.SOURCE))
    return bool(reached[stage.having(Role.SINK)].any())


def circulation(stage: Stage) -> Stage:
    """Close the network with return arcs, as in section 5 of Fulkerson (1961).

    The added arcs start with the flows that conserve flow at every node. A node whose starting
    flows do not balance gets an arc with bounds 0 to carry the difference.
    """
    arcs, supply = stage.arcs, stage.nodes.supply
    outflow = net_outflow(arcs.tail, arcs.head, arcs.flow, len(stage.nodes))
    if stage.network.question.maximises_flow:
        return _closed_for_most_flow(stage, outflow)
    givers, takers = np.flatnonzero(supply > 0), np.flatnonzero(supply < 0)
    if len(givers) == len(takers) == 1:
        amount, hub = int(supply[givers[0]]), int(givers[0])
        stage = stage.with_added(
            _RETURN, takers, hub, lower=amount, upper=amount, flow=-outflow[takers]
        )
    elif len(givers) or outflow.any():
        stage, hub = stage.with_node(NodeKind.OUTSIDE)
        given, taken = supply[givers], -supply[takers]
        stage = stage.with_added(
            _RETURN, hub, givers, lower=given, upper=given, flow=outflow[givers]
        )
        stage = stage.with_added(
            _RETURN, takers, hub, lower=taken, upper=taken, flow=-outflow[takers]
        )
    else:
        return stage
    return _carry_imbalance(stage, hub, np.where(supply == 0, outflow, 0))


def _flow_bound(stage: Stage) -> int | None:
    """A number that no flow from the sources to the sinks exceeds, if there is one."""
    arcs, role = stage.arcs, stage.nodes.role
    sources, sinks = role == int(Role.SOURCE), role == int(Role.SINK)
    cuts = (sources[arcs.tail] & ~sources[arcs.head], sinks[arcs.head] & ~sinks[arcs.tail])
    bounds = [total(arcs.upper[cut]) for cut in cuts if not arcs.unlimited[cut].any()]
    if bounds:
        return min(bounds)
    return None if has_unlimited_path(stage) else total(arcs.upper)


def own_stage(network: Network) -> Stage:
    """The network as it is, in integers."""
    nodes, arcs, question = network.node_table, network.arc_table, network.question
    supply = network.supplies()
    cost = arcs.cost if question.has_costs else Exact.filled(0, len(arcs))
    flow_scale = common_scale(supply, nodes.capacity, arcs.lower, arcs.upper, arcs.start_flow)
    cost_scale = common_scale(cost, nodes.start_price)
    return Stage(
        network,
        StageNodes(
            origin=np.arange(len(nodes)),
            kind=np.zeros(len(nodes), np.int8),
            role=nodes.role if question.maximises_flow else np.zeros_like(nodes.role),
            supply=supply.over(flow_scale),
            price=nodes.start_price.over(cost_scale),
        ),
        StageArcs(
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


def _pair_arcs(stage: Stage, rows: Array) -> Stage:
    arcs = stage.arcs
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
    return stage.replace(arcs=paired)


def _split_nodes(stage: Stage, rows: Array) -> Stage:
    """Supplies and sources stay at the entry, and demands and sinks move to the exit.

    So the arc between the halves carries the greater of the node's inflow and outflow.
    """
    nodes, arcs = stage.nodes, stage.arcs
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
    arcs = arcs.plus(
        len(rows),
        origin=rows,
        kind=ArcKind.THROUGH,
        tail=rows,
        head=exits,
        upper=stage.network.node_table.capacity.over(stage.flow_scale)[rows],
        flow=np.where(is_source | (supply[rows] > 0), outflow[exits], -outflow[rows]),
    )
    return stage.replace(nodes=nodes, arcs=arcs)


def _closed_for_most_flow(stage: Stage, outflow: Array) -> Stage:
    sources, sinks = stage.having(Role.SOURCE), stage.having(Role.SINK)
    price, imbalance = stage.nodes.price, np.where(stage.nodes.role == 0, outflow, 0)
    # The reward outweighs the cost of any path, and the bound is never what limits the flow.
    reward, bound = total(abs(stage.arcs.cost)) + stage.cost_scale, _flow_bound(stage)
    upper = 0 if bound is None else max(bound, total(stage.arcs.lower)) + stage.flow_scale
    source, sink = int(sources[0]), int(sinks[0])
    if len(sources) > 1:
        stage, source = stage.with_node(NodeKind.ALL_SOURCES, price=price[sources].max())
        stage = stage.with_added(_RETURN, source, sources, unlimited=True, flow=outflow[sources])
    if len(sinks) > 1:
        stage, sink = stage.with_node(NodeKind.ALL_SINKS, price=price[sinks].min())
        stage = stage.with_added(_RETURN, sinks, sink, unlimited=True, flow=-outflow[sinks])
    stage = stage.with_added(
        _RETURN,
        np.array([sink]),
        source,
        upper=upper,
        unlimited=bound is None,
        cost=-reward,
        flow=-total(outflow[sinks]),
    )
    return _carry_imbalance(stage, source, imbalance)


def _carry_imbalance(stage: Stage, hub: int, imbalance: Array) -> Stage:
    short, over = np.flatnonzero(imbalance > 0), np.flatnonzero(imbalance < 0)
    stage = stage.with_added(_RETURN, hub, short, flow=imbalance[short])
    return stage.with_added(_RETURN, over, hub, flow=-imbalance[over])
