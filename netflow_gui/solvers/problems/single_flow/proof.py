"""The proof of an answer, checked on the user's own network.

Nothing here knows a method, a reduced network or a reduction, so their faults cannot hide each
other.
"""

from typing import TypeVar

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, dot, exact_sum, net_outflow, sums_by, widened
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.results.proof import ProofError, require
from netflow_gui.solvers.results.solution import Cut, Solution

Part = TypeVar("Part")


def certify_flow(solution: Solution) -> None:
    """The flow is feasible, and its cut and its prices show that no other is better."""
    network = solution.network
    flow = _Flow(network, _given(solution.flows))
    flow.check_feasible()
    if network.problem_type.maximises_flow:
        require(solution.value == flow.value(), "the flows do not give the value")
        _check_minimal_cut(network, _given(solution.cut), flow.value())
    if network.problem_type.has_costs:
        require(solution.cost == flow.cost(), "the flows do not give the cost")
        flow.check_prices(_given(solution.prices), _given(solution.tolls))


def is_feasible(network: Network, flows: ExactArray) -> bool:
    try:
        _Flow(network, flows).check_feasible()
    except ProofError:
        return False
    return True


class _Flow:
    def __init__(self, network: Network, flows: ExactArray):
        self._network, nodes, arcs = network, network.node_table, network.arc_table
        require(len(flows) == len(arcs) and not flows.infinite.any(), "a flow is missing")
        supply = network.supplies()
        self._scale = common_scale(flows, supply, arcs.lower, arcs.upper, nodes.capacity)
        self._flow, self._supply = flows.over(self._scale), supply.over(self._scale)
        self._upper, self._lower = arcs.upper.over(self._scale), arcs.lower.over(self._scale)
        self._outflow = net_outflow(arcs.tail, arcs.head, self._flow, len(nodes))
        self._sources = _marked(network, Role.SOURCE)
        self._sinks = _marked(network, Role.SINK)
        self._optional = _optional(network)

    def check_feasible(self) -> None:
        arcs, outflow = self._network.arc_table, self._outflow
        within = (arcs.undirected | (self._flow >= self._lower)) & (
            arcs.upper.infinite | (abs(self._flow) <= self._upper)
        )
        require(within.all(), "a flow is out of bounds")
        terminal = (self._sources & (outflow >= 0)) | (self._sinks & (outflow <= 0))
        partial = (
            self._optional
            & ((outflow == 0) | ((outflow > 0) == (self._supply > 0)))
            & (abs(outflow) <= abs(self._supply))
        )
        require((terminal | partial | (outflow == self._supply)).all(), "flow is not conserved")
        require((self._spare_capacity() >= 0).all(), "a node is over its capacity")

    def value(self) -> Number:
        return ratio(exact_sum(self._outflow[self._sources]), self._scale)

    def cost(self) -> Number:
        cost = self._network.arc_table.cost
        return ratio(dot(abs(self._flow), cost.numerators), self._scale * cost.scale)

    def check_prices(self, prices: ExactArray, tolls: ExactArray) -> None:
        """No flow can change in a direction that the prices show to pay."""
        nodes, arcs, flow = self._network.node_table, self._network.arc_table, self._flow
        scale = common_scale(prices, tolls, arcs.cost)
        price, toll, cost = (widened(each.over(scale), 8) for each in (prices, tolls, arcs.cost))
        full = ~nodes.capacity.infinite & (self._spare_capacity() == 0)
        require(((toll == 0) | (full & (toll > 0))).all(), "a node that is not full has a toll")
        leaving = price + toll

        def check(rows: Array | slice, amount: Array, tail: Array, head: Array) -> None:
            reduced = leaving.take(tail[rows]) - price.take(head[rows]) + cost[rows]
            can_rise = arcs.upper.infinite[rows] | (amount < self._upper[rows])
            pays = (can_rise & (reduced < 0)) | ((amount > self._lower[rows]) & (reduced > 0))
            require(not pays.any(), "an arc is out of kilter")

        both_ways = np.flatnonzero(arcs.undirected)
        check(slice(None), np.maximum(flow, 0), arcs.tail, arcs.head)
        check(both_ways, np.maximum(-flow[both_ways], 0), arcs.head, arcs.tail)
        if self._network.problem_type.maximises_flow:
            sending, taking = price[self._outflow > 0], leaving[self._outflow < 0]
            require((sending == price[self._sources].max()).all(), "another source is cheaper")
            require((taking == leaving[self._sinks].min()).all(), "another sink is cheaper")
        if self._optional.any():
            worth = np.where(self._supply > 0, price, -leaving)[self._optional]
            is_spared = (self._outflow != self._supply)[self._optional]
            require((worth[is_spared] == worth.min()).all(), "the wrong node keeps or lacks flow")

    def _spare_capacity(self) -> Array:
        """For each node, its capacity less its load; 0 for a node without a capacity."""
        nodes, arcs, flow = self._network.node_table, self._network.arc_table, self._flow
        if nodes.capacity.infinite.all():
            return np.zeros(len(nodes), np.int64)
        leaving = sums_by(np.where(flow >= 0, arcs.tail, arcs.head), abs(flow), len(nodes))
        entering = sums_by(np.where(flow >= 0, arcs.head, arcs.tail), abs(flow), len(nodes))
        spare = nodes.capacity.over(self._scale) - np.maximum(leaving, entering)
        return np.where(nodes.capacity.infinite, 0, spare)


def _check_minimal_cut(network: Network, cut: Cut, value: Number) -> None:
    side = mask(cut.side, len(network.node_table))
    parts = (
        side[_marked(network, Role.SOURCE)].all() and not side[_marked(network, Role.SINK)].any()
    )
    require(parts and not cut.inward, "the cut does not part the sources from the sinks")
    require(_capacity(network, cut) == value, "the cut's capacity is not the flow's value")


def certify_infeasible(solution: Solution) -> None:
    """The cut's nodes must send or receive more than its arcs allow."""
    network, cut = solution.network, _given(solution.cut)
    count = len(network.node_table)
    full = mask(cut.full_nodes, count)
    whole = mask(cut.side, count) & ~full
    helpers = _marked(network, Role.SOURCE if cut.inward else Role.SINK)
    require(not helpers[whole].any(), "a source or sink can relieve the guilty nodes")
    burden = -network.supplies() if cut.inward else network.supplies()
    # A full node's own burden must pass its limit; what it could absorb lies beyond that.
    is_burden = burden.numerators > 0
    counted = (whole | (full & is_burden)) & ~(is_burden & _optional(network))
    need = burden.take(np.flatnonzero(counted)).sum()
    require(need > _capacity(network, cut), "the guilty nodes can be served")


def _capacity(network: Network, cut: Cut) -> Number:
    """The most net flow that can leave the cut's side, or reach it if `inward`."""
    nodes, arcs = network.node_table, network.arc_table
    side, full = mask(cut.side, len(nodes)), mask(cut.full_nodes, len(nodes))
    tail, head = (arcs.head, arcs.tail) if cut.inward else (arcs.tail, arcs.head)
    sends, holds = side & ~full, side | full
    out, back = sends[tail] & ~holds[head], holds[head] & ~sends[tail]
    out_against = arcs.undirected & sends[head] & ~holds[tail]
    limiting = np.flatnonzero(out | out_against)
    require(np.array_equal(limiting, cut.arcs), "the cut lists the wrong arcs")
    limits = arcs.upper.take(limiting).followed_by(nodes.capacity.take(np.flatnonzero(full)))
    require(not limits.infinite.any(), "the cut has no limit")
    capacity = limits.sum() - arcs.lower.take(np.flatnonzero(back)).sum()
    require(capacity == cut.capacity, "the cut's capacity is wrong")
    return capacity


def certify_unbounded(solution: Solution, feasible_flows: ExactArray | None) -> None:
    """Some flow is feasible, and nothing limits the route, on which more flow always pays."""
    network, route = solution.network, _given(solution.route)
    _Flow(network, _given(feasible_flows)).check_feasible()
    nodes, arcs = network.node_table, network.arc_table
    require(len(route.nodes) == len(route.arcs) + 1 > 1, "the route is empty")
    for arc, start, end in zip(route.arcs, route.nodes, route.nodes[1:], strict=False):
        ends = (arcs.tail[arc], arcs.head[arc])
        joined = ends == (start, end) or (arcs.undirected[arc] and ends == (end, start))
        require(joined and arcs.upper.infinite[arc], "the route is broken or has a limit")
    require(nodes.capacity.infinite[list(route.nodes)].all(), "a node limits the route")
    if route.closed:
        gain = arcs.cost.take(np.array(route.arcs)).sum() < 0
        require(network.problem_type.has_costs and gain, "the cycle's cost is not negative")
    else:
        leaves = _marked(network, Role.SOURCE)[route.nodes[0]]
        arrives = _marked(network, Role.SINK)[route.nodes[-1]]
        require(leaves and arrives, "the path does not lead from a source to a sink")


def _optional(network: Network) -> Array:
    """The nodes that need not ship or get all: those on the side with the greater total."""
    supply = network.supplies()
    surplus = supply.sum() if network.problem_type.is_transportation else 0
    return ((supply.numerators > 0) & (surplus > 0)) | ((supply.numerators < 0) & (surplus < 0))


def _marked(network: Network, role: Role) -> Array:
    return (network.node_table.role == int(role)) & network.problem_type.maximises_flow


def _given(part: Part | None) -> Part:
    if part is None:
        raise ProofError("the answer lacks a part of its proof")
    return part
