"""From a method's outcome to a proved answer in the user's names."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, dot, exact_sum, int_array, net_outflow
from netflow_gui.base.numbers import Number, ratio, show, show_with_decimal
from netflow_gui.base.phrases import format_route, join_names, pluralise
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.solvers.problems.single_flow.cuts import minimal_cut, violated_cut
from netflow_gui.solvers.problems.single_flow.diagnosis import diagnose
from netflow_gui.solvers.problems.single_flow.proof import certify
from netflow_gui.solvers.reduction.reduced_network import NodeKind, ReducedNetwork
from netflow_gui.solvers.results.result import Cut, Result, Route
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.styles import Move

_MAX_TERMS = 8


def conclude(reduction: ReducedNetwork, outcome: Outcome | Result, algorithm: str) -> Result:
    if isinstance(outcome, Result):
        return outcome
    network = reduction.network
    if outcome.stuck is not None:
        return infeasible(network, violated_cut(reduction, outcome.stuck), algorithm, outcome.notes)
    flows = reduction.user_flows(outcome.flows)
    warnings = [*network_warnings(network), *outcome.notes]
    result = Result(network, algorithm, outcome.status, "", warnings, flow_column=flows)
    if outcome.status == "unbounded":
        route = _route(reduction, outcome.route)
        certify(dataclasses.replace(result, route=route))
        return dataclasses.replace(
            result, route=route, flow_column=None, message=_unbounded(network, route)
        )
    if network.problem_type.has_costs:
        result = _with_cost(result, reduction, flows, int_array(outcome.prices))
    if network.problem_type.maximises_flow:
        arcs, nodes = network.arc_table, network.node_table
        outflow = net_outflow(arcs.tail, arcs.head, flows.numerators, len(nodes))
        value = ratio(exact_sum(outflow[nodes.having(Role.SOURCE)]), flows.scale)
        cut = minimal_cut(reduction, int_array(outcome.flows), outcome.sides)
        result = dataclasses.replace(result, value=value, boundary=cut)
    certify(result)
    return dataclasses.replace(result, message=_optimal(result), warm_start=outcome.warm_start)


def infeasible(network: Network, cut: Cut, algorithm: str, notes: Sequence[str] = ()) -> Result:
    reason, remedy = diagnose(network, cut)
    message, warnings = f"Infeasible: {reason}", [*network_warnings(network), *notes]
    result = Result(
        network, algorithm, "infeasible", message, warnings, boundary=cut, remedy=remedy
    )
    certify(result)
    return result


def cut_sum(network: Network, cut: Cut) -> str:
    """The cut's capacity as a sum, such as "4 + 7 − 2 = 9"."""
    arcs, capacity = network.arc_table, network.node_table.capacity
    if not 1 < len(cut.arcs) + len(cut.full_nodes) + len(cut.forced_arcs) <= _MAX_TERMS:
        return show(cut.capacity)
    limits = [*(arcs.upper[arc] for arc in cut.arcs), *(capacity[node] for node in cut.full_nodes)]
    less = "".join(f" − {show(arcs.lower[arc])}" for arc in cut.forced_arcs)
    return f"{' + '.join(map(show, limits))}{less} = {show(cut.capacity)}"


def _with_cost(
    result: Result, reduction: ReducedNetwork, flows: ExactArray, prices: Array
) -> Result:
    network = reduction.network
    count, cost = len(network.node_table), network.arc_table.cost
    exits = np.flatnonzero(reduction.nodes.kind == int(NodeKind.EXIT))
    entries, tolls = reduction.nodes.origin[exits], np.zeros(count, prices.dtype)
    tolls[entries] = np.maximum(prices[exits] - prices[entries], 0)
    # An idle node's two prices may differ either way. It keeps that of the half with its supply.
    own, demanding = prices[:count].copy(), exits[reduction.nodes.supply[exits] < 0]
    own[reduction.nodes.origin[demanding]] = (
        prices[demanding] - tolls[reduction.nodes.origin[demanding]]
    )
    return dataclasses.replace(
        result,
        cost=ratio(dot(abs(flows.numerators), cost.numerators), flows.scale * cost.scale),
        price_column=ExactArray(own, reduction.cost_scale),
        toll_column=ExactArray(tolls, reduction.cost_scale),
    )


def _route(reduction: ReducedNetwork, moves: Sequence[Move]) -> Route:
    """The user's part of a path or cycle. It begins after any return arc, or at its first node."""
    arcs = reduction.arcs
    starts, ends = zip(*(reduction.ends_of(*move) for move in moves), strict=True)
    added = [arcs.origin[move.arc] < 0 for move in moves]
    begin = added.index(True) if any(added) else starts.index(min(starts)) * (ends[-1] == starts[0])
    moves = [move for move in (*moves[begin:], *moves[:begin]) if arcs.origin[move.arc] >= 0]
    nodes = [reduction.ends_of(*moves[0])[0], *(reduction.ends_of(*move)[1] for move in moves)]
    return Route(
        tuple(reduction.nodes.origin[nodes].tolist()),
        tuple(int(arcs.origin[move.arc]) for move in moves),
    )


def _unbounded(network: Network, route: Route) -> str:
    names = format_route([network.node_name(node) for node in route.nodes])
    if not route.closed:
        return f"Unbounded: no arc of the path {names} has an upper bound, so any amount can flow."
    cost = show(network.arc_table.cost.take(np.array(route.arcs)).sum())
    return f"Unbounded: each unit round {names} costs {cost}, and none of its arcs has a limit."


def _optimal(result: Result) -> str:
    cut, cost = result.boundary, ""
    if cut is None and (reason := _why_nothing_moves(result)):
        return (
            f"Nothing to ship: {reason}, so the {result.network.extras.money.word} is 0. Give each "
            "supplier a positive supply and each customer a negative one, or add a table of nodes "
            "with their supplies and demands."
        )
    if result.cost is not None:
        cost = (
            f"cost {show_with_decimal(result.cost)}"
            if result.profit is None
            else f"profit {show_with_decimal(result.profit)}"
        )
    if cut is None:
        return f"Optimal: {cost}, proved by the node prices.{_remainders(result)}"
    flow, size = f"flow {show(cut.capacity)}", len(cut.arcs)
    members = f"{pluralise(size, 'arc')} with " if size > _MAX_TERMS else ""
    proof = f"a minimal cut of {members}capacity {cut_sum(result.network, cut)}"
    if len(cut.forced_arcs):
        forced = join_names(cut.forced_arcs, result.network.arc_name, most=3)
        proof += f", after the lower bound of {forced}, which crosses back"
    text = f"{flow} at {cost}, proved by the node prices and" if cost else f"{flow}, proved by"
    return f"Optimal: {text} {proof}." + (" Other cuts tie with it." if cut.tied else "")


def _why_nothing_moves(result: Result) -> str | None:
    """None if flow moves, or if a negative cost shows that a circulation is what was asked for."""
    network, flows = result.network, result.flow_column
    signs = network.supplies().numerators
    has_supply, has_demand = (signs > 0).any(), (signs < 0).any()
    if flows is None or len(flows.nonzero()) or (has_supply and has_demand):
        return None
    if has_supply or has_demand:
        return f"no node has a {'demand' if has_supply else 'supply'}"
    is_circulation = not network.problem_type.is_transportation and not network.extras.profits
    if is_circulation and (network.arc_table.cost.numerators < 0).any():
        return None
    return "no node has a supply or a demand"


def _remainders(result: Result) -> str:
    def fate(item: tuple[str, Number]) -> str:
        name, amount = item
        return (
            f"{name} keeps {show(amount)}" if amount > 0 else f"{name} goes {show(-amount)} short"
        )

    return f" {join_names(list(result.remainders.items()), fate)}." if result.remainders else ""
