"""The proof of an answer, checked on the user's own network.

Nothing here knows a method, a reduced network or a reduction, so their faults cannot hide each
other.
"""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, exact_sum, net_outflow, sums_by, widened
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.results.proof import ProofError, require
from netflow_gui.solvers.results.solution import Cut, Solution
from netflow_gui.solvers.results.totals import flow_cost, least_to_move, route_cost

Part = TypeVar("Part")


def certify_flow(solution: Solution) -> None:
    """The flow is feasible, and its cut and its prices show that no other is better."""
    network = solution.network
    flow = _Flow(network, _required(solution.flows))
    flow.check_feasible()
    if network.problem_type.maximises_flow:
        value = flow.value()
        require(solution.value == value, "the flows do not give the value")
        flow.check_minimum_cut(_required(solution.cut), value)
    if network.problem_type.has_costs:
        cost = flow_cost(network, _required(solution.flows))
        require(solution.cost == cost, "the flows do not give the cost")
        flow.check_prices(_required(solution.prices), _required(solution.tolls))


def is_feasible(network: Network, flows: ExactArray) -> bool:
    try:
        _Flow(network, flows).check_feasible()
    except ProofError:
        return False
    return True


class _Flow:
    """A flow and the network's amounts, as integers over one scale."""

    def __init__(self, network: Network, flows: ExactArray):
        self._network, nodes, arcs = network, network.node_table, network.arc_table
        require(len(flows) == len(arcs) and _none(flows.infinite), "a flow is missing")
        supply = network.supplies()
        self._scale = common_scale(flows, supply, arcs.lower, arcs.upper, nodes.capacity)
        self._flow, self._supply = flows.over(self._scale), supply.over(self._scale)
        self._upper, self._lower = arcs.upper.over(self._scale), arcs.lower.over(self._scale)
        self._outflow = net_outflow(arcs.tail, arcs.head, self._flow, len(nodes))
        self._sources = _having_role(network, Role.SOURCE)
        self._sinks = _having_role(network, Role.SINK)
        self._optional_nodes = _optional_nodes(network, supply)

    def check_feasible(self) -> None:
        arcs, outflow = self._network.arc_table, self._outflow
        # No lower bound is negative, and an undirected arc has none.
        is_low = self._flow < self._lower
        amount = self._flow if _none(is_low) else abs(self._flow)
        is_high = amount > self._upper
        outside = (is_low > arcs.undirected) | (is_high > arcs.upper.infinite)
        require(_none(outside), "a flow is out of bounds")
        is_balanced = outflow == self._supply
        if self._network.problem_type.maximises_flow:
            is_balanced |= (self._sources & (outflow >= 0)) | (self._sinks & (outflow <= 0))
        if not _none(self._optional_nodes):
            is_balanced |= (
                self._optional_nodes
                & ((outflow == 0) | ((outflow > 0) == (self._supply > 0)))
                & (abs(outflow) <= abs(self._supply))
            )
        for node, least, sent, most in self._ranges():
            is_balanced[node] = least <= sent <= most
        require(_none(~is_balanced), "flow is not conserved")
        if len(self._network.node_table.filled_rows("capacity")):
            require(_none(self._spare_capacity() < 0), "a node is over its capacity")

    def value(self) -> Number:
        return ratio(exact_sum(self._outflow[self._sources]), self._scale)

    def check_minimum_cut(self, cut: Cut, value: Number) -> None:
        side = mask(cut.side, len(self._network.node_table))
        parts = _none((self._sources > side) | (self._sinks & side))
        require(parts and not cut.inward, "the cut does not part the sources from the sinks")
        require(
            _capacity(self._network, cut) == value, "the cut's capacity is not the flow's value"
        )

    def check_prices(self, prices: ExactArray, tolls: ExactArray) -> None:
        """No flow can change in a direction that the prices show to pay."""
        nodes, arcs, flow = self._network.node_table, self._network.arc_table, self._flow
        columns = prices, tolls, arcs.cost, self._network.node_costs()
        scale = common_scale(*columns)
        price, toll, cost, node_cost = (widened(each.over(scale), 8) for each in columns)
        full = ~nodes.capacity.infinite & (self._spare_capacity() == 0)
        require(_none((toll < 0) | ((toll > 0) & ~full)), "a node that is not full has a toll")
        leaving = price + toll
        sending = leaving + node_cost

        def check(rows: Array | slice, amount: Array, tail: Array, head: Array) -> None:
            reduced = sending.take(tail[rows]) - price.take(head[rows]) + cost[rows]
            can_rise = arcs.upper.infinite[rows] | (amount < self._upper[rows])
            pays = (can_rise & (reduced < 0)) | ((amount > self._lower[rows]) & (reduced > 0))
            require(_none(pays), "an arc is out of kilter")

        check(slice(None), np.maximum(flow, 0), arcs.tail, arcs.head)
        if len(both_ways := arcs.undirected.nonzero()[0]):
            check(both_ways, np.maximum(-flow[both_ways], 0), arcs.head, arcs.tail)
        if self._network.problem_type.maximises_flow:
            giving, taking = price[self._outflow > 0], leaving[self._outflow < 0]
            require((giving == price[self._sources].max()).all(), "another source is cheaper")
            require((taking == leaving[self._sinks].min()).all(), "another sink is cheaper")
        if not _none(self._optional_nodes):
            worth = np.where(self._supply > 0, price, -leaving)[self._optional_nodes]
            is_spared = (self._outflow != self._supply)[self._optional_nodes]
            require((worth[is_spared] == worth.min()).all(), "the wrong node keeps or lacks flow")
        # Beyond the network flow is free, so a price is what a node gains by one more unit.
        for node, least, sent, most in self._ranges():
            pays_to_rise = (price if sent >= 0 else leaving)[node] > 0
            pays_to_fall = (price if sent > 0 else leaving)[node] < 0
            is_best = not (pays_to_rise and sent < most) and not (pays_to_fall and sent > least)
            require(is_best, "another amount within a node's range is cheaper")

    def _ranges(self) -> Iterator[tuple[int, Number, Number, Number]]:
        """Each node with a range: its row, its least, its actual and its greatest net outflow."""
        for node, (least, most) in self._network.supply_ranges().items():
            yield node, least, ratio(int(self._outflow[node]), self._scale), most

    def _spare_capacity(self) -> Array:
        """For each node, its capacity less its load; 0 for a node without a capacity."""
        nodes, arcs, flow = self._network.node_table, self._network.arc_table, self._flow
        if _none(~nodes.capacity.infinite):
            return np.zeros(len(nodes), np.int64)
        leaving = sums_by(np.where(flow >= 0, arcs.tail, arcs.head), abs(flow), len(nodes))
        entering = sums_by(np.where(flow >= 0, arcs.head, arcs.tail), abs(flow), len(nodes))
        spare = nodes.capacity.over(self._scale) - np.maximum(leaving, entering)
        return np.where(nodes.capacity.infinite, 0, spare)


def certify_infeasible(solution: Solution) -> None:
    """The cut's nodes must send or receive more than its arcs allow."""
    network, cut = solution.network, _required(solution.cut)
    count = len(network.node_table)
    full = mask(cut.full_nodes, count)
    whole = mask(cut.side, count) & ~full
    terminals = _having_role(network, Role.SOURCE if cut.inward else Role.SINK)
    require(not terminals[whole].any(), "a source or sink can relieve the nodes at fault")
    burden = -network.supplies() if cut.inward else network.supplies()
    # A full node's own burden must pass its limit; what it could absorb lies beyond that.
    is_burden = burden.numerators > 0
    counted = (whole | (full & is_burden)) & ~(
        is_burden & _optional_nodes(network, network.supplies())
    )
    need = least_to_move(network, np.flatnonzero(counted), cut.inward)
    require(need > _capacity(network, cut), "the nodes at fault can be served")


def _capacity(network: Network, cut: Cut) -> Number:
    """The most net flow that can leave the cut's side, or reach it if `inward`."""
    nodes, arcs = network.node_table, network.arc_table
    side, full = mask(cut.side, len(nodes)), mask(cut.full_nodes, len(nodes))
    tail, head = (arcs.head, arcs.tail) if cut.inward else (arcs.tail, arcs.head)
    sends, holds = side & ~full, side | full
    limits = sends.take(tail) > holds.take(head)
    if len(both_ways := arcs.undirected.nonzero()[0]):
        limits[both_ways] |= sends.take(head[both_ways]) > holds.take(tail[both_ways])
    limiting = limits.nonzero()[0]
    closed = network.closed_arcs
    listed = limiting if _none(closed) else limiting[~closed[limiting]]
    require(np.array_equal(listed, cut.arcs), "the cut lists the wrong arcs")
    on_arcs = arcs.upper.take(limiting).sum()
    at_nodes = nodes.capacity.take(full).sum() if len(cut.full_nodes) else 0
    require(INFINITY not in (on_arcs, at_nodes), "the cut has no limit")
    forced_back: Number = 0
    if len(bounded := arcs.filled_rows("lower")):
        back = bounded[holds.take(head[bounded]) > sends.take(tail[bounded])]
        forced_back = arcs.lower.take(back).sum()
    capacity = ratio(on_arcs + at_nodes - forced_back, 1)
    require(capacity == cut.capacity, "the cut's capacity is wrong")
    return capacity


def certify_unbounded(solution: Solution, feasible_flows: ExactArray | None) -> None:
    """Some flow is feasible, and nothing limits the route, on which more flow always pays."""
    network, route = solution.network, _required(solution.route)
    _Flow(network, _required(feasible_flows)).check_feasible()
    nodes, arcs = network.node_table, network.arc_table
    require(len(route.nodes) == len(route.arcs) + 1 > 1, "the route is empty")
    for arc, start, end in zip(route.arcs, route.nodes, route.nodes[1:], strict=False):
        ends = (arcs.tail[arc], arcs.head[arc])
        joined = ends == (start, end) or (arcs.undirected[arc] and ends == (end, start))
        require(joined and arcs.upper.infinite[arc], "the route is broken or has a limit")
    require(nodes.capacity.infinite[list(route.nodes)].all(), "a node limits the route")
    pays = network.problem_type.has_costs and route_cost(network, route) < 0
    if route.closed:
        require(pays, "the cycle's cost is not negative")
    elif ranges := network.supply_ranges():
        first, last = (ranges.get(route.nodes[end], (0, 0)) for end in (0, -1))
        require(first[1] == INFINITY and last[0] == -INFINITY, "an end of the path has a limit")
        require(pays, "the path's cost is not negative")
    else:
        leaves = _having_role(network, Role.SOURCE)[route.nodes[0]]
        arrives = _having_role(network, Role.SINK)[route.nodes[-1]]
        require(leaves and arrives, "the path does not lead from a source to a sink")


def _optional_nodes(network: Network, supply: ExactArray) -> Array:
    """The nodes that need not ship or get all: those on the side with the greater total."""
    if not network.problem_type.is_transportation:
        return np.zeros(len(supply), bool)
    surplus = supply.sum()
    return ((supply.numerators > 0) & (surplus > 0)) | ((supply.numerators < 0) & (surplus < 0))


def _having_role(network: Network, role: Role) -> Array:
    roles = network.node_table.role
    is_used = network.problem_type.maximises_flow
    return roles == int(role) if is_used else np.zeros(len(roles), bool)


def _none(marks: Array) -> bool:
    """Much quicker than `not marks.any()` on short arrays."""
    return not np.count_nonzero(marks)


def _required(part: Part | None) -> Part:
    if part is None:
        raise ProofError("the answer lacks a part of its proof")
    return part
