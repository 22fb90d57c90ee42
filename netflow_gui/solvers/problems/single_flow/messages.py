"""The sentences that tell an optimal or an unbounded flow."""

from collections.abc import Mapping

import numpy as np

from netflow_gui.base.numbers import Number, show, show_with_decimal
from netflow_gui.base.phrases import format_route, join_names, pluralise
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.solution import (
    Cut,
    Route,
    Solution,
)
from netflow_gui.solvers.results.totals import route_cost

_MAX_TERMS = 8


def cut_sum(network: Network, cut: Cut) -> str:
    """The cut's capacity as a sum, such as "4 + 7 − 2 = 9"."""
    arcs, capacity = network.arc_table, network.node_table.capacity
    if not 1 < len(cut.arcs) + len(cut.full_nodes) + len(cut.forced_arcs) <= _MAX_TERMS:
        return show(cut.capacity)
    limits = [*(arcs.upper[arc] for arc in cut.arcs), *(capacity[node] for node in cut.full_nodes)]
    less = "".join(f" − {show(arcs.lower[arc])}" for arc in cut.forced_arcs)
    return f"{' + '.join(map(show, limits))}{less} = {show(cut.capacity)}"


def unbounded_message(network: Network, route: Route) -> str:
    names = format_route([network.node_name(node) for node in route.nodes])
    if network.problem_type.maximises_flow and not route.closed:
        return f"Unbounded: no arc of the path {names} has an upper bound, so any amount can flow."
    cost = show(route_cost(network, route))
    if not route.closed:
        return (
            f"Unbounded: each unit along {names} costs {cost}, and neither its arcs, its supply "
            "nor its demand has a limit."
        )
    return f"Unbounded: each unit round {names} costs {cost}, and none of its arcs has a limit."


def optimal_message(solution: Solution, remainders: Mapping[str, Number] | None) -> str:
    cut, cost = solution.cut, ""
    if cut is None and (idle := describe_idle_flow(solution)):
        return idle
    if solution.cost is not None:
        word, sign = solution.network.extras.money
        cost = f"{word} {show_with_decimal(sign * solution.cost)}"
    if cut is None:
        return f"Optimal: {cost}, proved by the node prices.{_remainders(remainders)}"
    flow, size = f"flow {show(cut.capacity)}", len(cut.arcs)
    members = f"{pluralise(size, 'arc')} with " if size > _MAX_TERMS else ""
    proof = f"a minimum cut of {members}capacity {cut_sum(solution.network, cut)}"
    if len(cut.forced_arcs):
        forced = join_names(cut.forced_arcs, solution.network.arc_name, most=3)
        proof += f", after the lower bound of {forced}, which crosses back"
    text = f"{flow} at {cost}, proved by the node prices and" if cost else f"{flow}, proved by"
    return f"Optimal: {text} {proof}." + (" Other cuts tie with it." if cut.tied else "")


def describe_idle_flow(solution: Solution) -> str | None:
    """The message for an optimum in which nothing moves, which is seldom what was meant."""
    if solution.flows is None or np.count_nonzero(solution.flows.numerators):
        return None
    word = solution.network.extras.money.word
    if reason := _why_nothing_moves(solution):
        return (
            f"Nothing to ship: {reason}, so the {word} is 0. Give each supplier a positive supply "
            "and each customer a negative one, or add a table of nodes with their supplies and "
            "demands."
        )
    if solution.network.supply_ranges() and len(solution.flows):
        return (
            f"Optimal: {word} 0. Nothing is shipped, since every supply and demand may be 0 and no "
            "route pays."
        )
    return None


def _why_nothing_moves(solution: Solution) -> str | None:
    """None if flow could move, or if a negative cost shows that a circulation was asked for."""
    network = solution.network
    signs = network.supplies().numerators
    ranges = network.supply_ranges().values()
    has_supply = (signs > 0).any() or any(most > 0 for _, most in ranges)
    has_demand = (signs < 0).any() or any(least < 0 for least, _ in ranges)
    if has_supply and has_demand:
        return None
    if has_supply or has_demand:
        return f"no node has a {'demand' if has_supply else 'supply'}"
    is_circulation = not network.problem_type.is_transportation and not network.extras.profits
    if is_circulation and (network.arc_table.cost.numerators < 0).any():
        return None
    return "no node has a supply or a demand"


def _remainders(remainders: Mapping[str, Number] | None) -> str:
    def fate(item: tuple[str, Number]) -> str:
        name, amount = item
        return (
            f"{name} keeps {show(amount)}" if amount > 0 else f"{name} goes {show(-amount)} short"
        )

    return f" {join_names(list(remainders.items()), fate)}." if remainders else ""
