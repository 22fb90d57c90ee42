"""From a method's outcome on the reduced network to a solution in the user's terms."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import (
    Array,
    int_array,
    widened,
)
from netflow_gui.base.moves import Move
from netflow_gui.solvers.problems.single_flow.cuts import minimum_cut, violated_cut
from netflow_gui.solvers.problems.single_flow.solution import FlowSolution
from netflow_gui.solvers.reduction.reduced_network import NodeKind, ReducedNetwork
from netflow_gui.solvers.results.solution import (
    Route,
)
from netflow_gui.solvers.results.totals import flow_cost
from netflow_gui.solvers.steps.method import Outcome


def map_back(reduction: ReducedNetwork, outcome: Outcome, algorithm: str = "") -> FlowSolution:
    problem_type = reduction.network.problem_type
    solution = partial(
        FlowSolution,
        network=reduction.network,
        status=outcome.status,
        algorithm=algorithm,
        notes=outcome.notes,
    )
    if outcome.stuck is not None:
        return solution(cut=violated_cut(reduction, outcome.stuck))
    reduced_flows = int_array(outcome.flows)
    flows = reduction.user_flows(reduced_flows)
    if outcome.status == "unbounded":
        return solution(route=_route(reduction, outcome.route), feasible_flows=flows)
    if problem_type.has_costs:
        prices, tolls = _prices_and_tolls(reduction, int_array(outcome.prices))
        cost = flow_cost(reduction.network, flows)
        solution = partial(solution, cost=cost, prices=prices, tolls=tolls)
    if problem_type.maximises_flow:
        # The proof checks that the flows have this value.
        cut = minimum_cut(reduction, reduced_flows, outcome.sides)
        solution = partial(solution, value=cut.capacity, cut=cut)
    return solution(
        flows=flows, warm_start=outcome.warm_start, residual_start=outcome.residual_start
    )


def _prices_and_tolls(reduction: ReducedNetwork, prices: Array) -> tuple[ExactArray, ExactArray]:
    network = reduction.network
    count = len(network.node_table)
    if network.supply_ranges():
        # With Outside at 0, a price is the cost of one more unit at the node.
        outside = np.flatnonzero(reduction.nodes.kind == int(NodeKind.OUTSIDE))[0]
        prices = widened(prices, 2) - int(prices[outside])
    exits = np.flatnonzero(reduction.nodes.kind == int(NodeKind.EXIT))
    entries, tolls = reduction.nodes.origin[exits], np.zeros(count, prices.dtype)
    tolls[entries] = np.maximum(prices[exits] - prices[entries], 0)
    # An idle node's two prices may differ either way. It keeps that of the half with its supply.
    own, demanding = prices[:count].copy(), exits[reduction.nodes.supply[exits] < 0]
    own[reduction.nodes.origin[demanding]] = (
        prices[demanding] - tolls[reduction.nodes.origin[demanding]]
    )
    return ExactArray(own, reduction.cost_scale), ExactArray(tolls, reduction.cost_scale)


def _route(reduction: ReducedNetwork, moves: Sequence[Move]) -> Route:
    """The user's part of a path or cycle. It begins after any return arc, or at its first node."""
    arcs = reduction.arcs
    starts, ends = zip(*(reduction.ends_of(*move) for move in moves), strict=True)
    added = [arcs.origin[move.arc] < 0 for move in moves]
    begin = starts.index(min(starts)) if ends[-1] == starts[0] else 0
    begin = added.index(True) if any(added) else begin
    moves = [move for move in (*moves[begin:], *moves[:begin]) if arcs.origin[move.arc] >= 0]
    nodes = [reduction.ends_of(*moves[0])[0], *(reduction.ends_of(*move)[1] for move in moves)]
    return Route(
        tuple(reduction.nodes.origin[nodes].tolist()),
        tuple(int(arcs.origin[move.arc]) for move in moves),
    )
