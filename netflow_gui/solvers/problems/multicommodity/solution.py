"""A proved routing as an answer, or what blocks the demands."""

import dataclasses
from fractions import Fraction

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import (
    INFINITY,
    Number,
    ratio,
    rounded,
    show,
    show_short,
    show_with_decimal,
)
from netflow_gui.base.phrases import format_route, join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.solvers.problems.multicommodity.proof import (
    TOLERANCE,
    certify_feasible,
    certify_unlimited,
    charges,
    cost_of,
    delivers_all,
)
from netflow_gui.solvers.problems.multicommodity.routes import Blockage, Prices, Routes
from netflow_gui.solvers.problems.multicommodity.shortest_paths import unlimited_path
from netflow_gui.solvers.problems.single_flow.proof import require
from netflow_gui.solvers.results.result import Remedy, Result, Route

MOST = "multi-commodity-max"
_FLOATING = (
    "This answer was found in floating point. Each limit and the optimum are checked to one part "
    "in 10⁹, and the numbers are rounded."
)
_CARRY_THE_MOST = Remedy("Carry the most that fits", lambda network: network.replace(problem=MOST))


def without_optimum(network: Network, _monitor: Monitor) -> Result | None:
    model, arcs, commodities = (
        CommodityModel(network),
        network.arc_table,
        network.extras.commodities,
    )
    faults = [(arc, f"the lower bound {show(arcs.lower[arc])}") for arc in arcs.lower.nonzero()[:1]]
    for arc in np.flatnonzero(arcs.cost.numerators < 0)[:1]:
        faults.append((arc, f"the negative cost {show(arcs.cost[arc])}"))
    for commodity, own in model.own.items():
        name = commodities[commodity].name
        faults += [
            (a, f"the negative cost {show(t.cost)} for {name}")
            for a, t in own.items()
            if t.cost < 0
        ]
    for arc, fault in faults[:1]:
        raise InputError(
            f"Arc {arc + 1} ({network.arc_name(arc)}) has {fault}. With many commodities, lower "
            "bounds must be 0 and no cost may be negative.",
            arcs=[arc],
        )
    if model.has_infinite_amounts:
        return _with_infinite_amounts(model)
    unequal = [row for row, (offered, needed) in enumerate(model.totals) if offered != needed]
    if network.problem == MOST or not unequal:
        return None

    def totals(row: int) -> str:
        offered, needed = map(show, model.totals[row])
        return f"{commodities[row].name} has supplies of {offered} and demands of {needed}"

    message = f"Infeasible: {join_names(unequal, totals, most=3)}. They must be equal."
    return Result(
        network, "", "infeasible", message, network_warnings(network), remedy=_CARRY_THE_MOST
    )


def _with_infinite_amounts(model: CommodityModel) -> Result | None:
    network, commodities = model.network, model.network.extras.commodities
    infinite = [
        k for k, each in enumerate(commodities) if INFINITY in map(abs, each.supply.values())
    ]
    if network.problem != MOST:
        raise InputError(
            f"{join_names(infinite, lambda k: commodities[k].name, most=3)}: an infinite amount "
            "stands "
            f"for as much as fits. Choose the problem “{PROBLEM_TYPES[MOST].title}”, or give a "
            "number."
        )
    for commodity in infinite:
        if len(moves := unlimited_path(model, commodity)):
            certify_unlimited(model, commodity, moves)
            nodes = int(model.start[moves[0]]), *model.end[moves].tolist()
            message = (
                f"Unbounded: nothing limits {commodities[commodity].name} on the path "
                f"{format_route([*map(network.node_name, nodes)])}, so any amount can flow."
            )
            route = Route(nodes, tuple((moves >> 1).tolist()))
            return Result(network, "", "unbounded", message, network_warnings(network), route=route)
    return None


def routing_answer(
    routes: Routes,
    algorithm: str,
    cheapest: Prices,
    most: Prices | None,
    monitor: Monitor,
    is_exact: bool = True,
) -> Result:
    """`most` proves that no more can be delivered, unless all is."""
    model, network, value = routes.model, routes.model.network, routes.amount.sum()
    tolerance, cost = Fraction(0) if is_exact else TOLERANCE, cost_of(routes)
    certify_feasible(routes, tolerance)
    warnings = [*network_warnings(network), *([_FLOATING] if not is_exact else [])]
    result = Result(network, algorithm, "optimal", "", warnings, is_exact=is_exact)
    is_short, most_flow = not delivers_all(routes, tolerance), model.wanted
    carried = value if is_exact else rounded(value, 10)
    if is_short:
        require(most is not None and most.reward == most.scale, "the most flow is not proved")
        assert most is not None
        most_flow, own_limits = charges(model, most, False, monitor)
        is_most = most_flow < model.wanted and most_flow <= value * (1 + tolerance)
        require(is_most, "more could be delivered")
        limits = np.flatnonzero(most.mutual)
        rates = [r if is_exact else rounded(r, 10) for r in most.of_limits.take(limits)]
        blockage = Blockage(routes, limits.tolist(), own_limits, rates)
        result = dataclasses.replace(result, blockage=blockage)
        if network.problem != MOST:
            message = (
                f"Infeasible: at most {show_with_decimal(carried)} of {show(model.wanted)} can be "
                f"carried. {_cause(blockage)}"
            )
            return dataclasses.replace(
                result,
                status="infeasible",
                message=message,
                carried=carried,
                remedy=_CARRY_THE_MOST,
            )
    worth = ratio(cheapest.reward, cheapest.scale) * most_flow
    # No cost is negative, so 0 is a bound too.
    bound = max(worth - charges(model, cheapest, True, monitor)[0], 0)
    require(max(cost - bound, bound - cost) <= tolerance * cost, "the prices leave a gap")
    cost = cost if is_exact else rounded(cost, 10)
    message = _optimal(routes, cost, carried, result.blockage)
    if is_short and cheapest.mutual.any():
        reward = show_short(ratio(cheapest.reward, cheapest.scale))
        message += f" The prices U suppose a reward of {reward} for each unit delivered."
    return dataclasses.replace(
        result,
        message=message,
        cost=cost,
        value=carried if network.problem == MOST else None,
        flow_column=routes.commodity_flows.net_flows(),
        routing=routes,
        mutual_prices=cheapest,
    )


def _optimal(routes: Routes, cost: Number, value: Number, blockage: Blockage | None) -> str:
    model, ways = routes.model, pluralise(len(routes), "route")
    if not model.wanted:
        return (
            "Nothing to ship: no commodity has both a supply and a demand, so the cost is 0. "
            "Give a commodity a positive amount at one node and a negative one at another."
        )
    text = f"cost {show_with_decimal(cost)} on {ways}, proved by the prices"
    if model.network.problem != MOST:
        return f"Optimal: {text}."
    if blockage is None:
        return f"Optimal: all {show(model.wanted)} are carried, at {text}."
    share = model.share_of_wanted(show_with_decimal(value))
    return f"Optimal: {share} are carried, at {text}. {_cause(blockage)}"


def _cause(blockage: Blockage) -> str:
    routes, model = blockage.routes, blockage.routes.model
    network, commodities = model.network, model.network.extras.commodities
    blockers = [f"{model.limit_name(g)} ({show(model.upper[g])})" for g in blockage.limits]
    for commodity, arc in dict.fromkeys(blockage.own_limits):
        upper, name = model.own[commodity][arc].upper, commodities[commodity].name
        term = f"the limit {show(upper)} for" if upper else "the ban of"
        blockers.append(f"{term} {name} on {network.arc_name(arc)}")
    if blockers:
        return f"The rest is blocked by {join_names(blockers, most=4)}."
    short = [k for k, totals in enumerate(model.totals) if routes.delivered[k] < min(totals)]
    names = join_names(short, lambda commodity: commodities[commodity].name, most=4)
    return f"No arcs lead from the remaining supplies of {names} to the remaining demands."
