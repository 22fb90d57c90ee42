"""The proof of a routing: its routes are feasible, and prices show that none does better."""

import contextlib
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.graph_search import group_starts, mask
from netflow_gui.base.int_arrays import Array, dot, int_array, multiply, sums_by, widened
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel, CommodityTerms
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes
from netflow_gui.solvers.results.proof import ProofError, require

TOLERANCE = Fraction(1, 10**9)
"""For an answer in floating point. Each limit, amount and total is measured against itself."""


def cost_of(routes: Routes) -> Number:
    model, cost = routes.model, routes.model.network.arc_table.cost
    loads = routes.loads
    total: Number = ratio(
        dot(loads.numerators[: model.first_bundle], cost.numerators), loads.scale * cost.scale
    )
    for arc, terms, flow in own_flows(routes):
        total += (terms.cost - cost[arc]) * flow
    return ratio(total, 1)


def certify_feasible(routes: Routes, tolerance: Fraction) -> None:
    """No route is broken, and no limit is exceeded by more than that share of itself."""
    allowed, model = 1 + tolerance, routes.model
    _certify_connected(routes)
    shipped, most = _shipped(routes), abs(model.amounts.amount).times(allowed)
    require(shipped.sum() == 2 * routes.carried, "a route ends without a supply or demand")
    require(not exceeds(shipped, most).any(), "a supply or demand is exceeded")
    loads = routes.loads
    require(not exceeds(loads, model.upper.times(allowed)).any(), "a mutual capacity is exceeded")
    lower, on_arcs = model.network.arc_table.lower, loads.take(np.arange(model.first_bundle))
    require(not exceeds(lower, on_arcs.times(allowed)).any(), "a lower bound is not met")
    for _, terms, flow in own_flows(routes):
        require(flow <= terms.upper * allowed, "a limit is exceeded")


def attainable_total(routes: Routes) -> Number:
    """A total that fits for certain: that of the routes, less what rounding may have added."""
    tolerance = TOLERANCE
    with contextlib.suppress(ProofError):
        for finer in (TOLERANCE / 10, TOLERANCE / 100, TOLERANCE / 1000, Fraction(0)):
            certify_feasible(routes, finer)
            tolerance = finer
    return ratio(routes.carried, 1 + tolerance)


def delivers_all(routes: Routes, tolerance: Fraction) -> bool:
    """Whether each commodity meets every amount of its lesser side: its supplies or its demands."""
    commodity, _, amount = routes.model.amounts
    offered, needed = (each[commodity] for each in routes.model.total_numerators)
    is_lesser = np.where(amount.numerators > 0, offered <= needed, needed <= offered)
    return not (exceeds(abs(amount).times(1 - tolerance), _shipped(routes)) & is_lesser).any()


def certify_unlimited(model: CommodityModel, commodity: int, moves: Array) -> None:
    """Nothing limits the moves, which join infinite amounts or form a cycle of negative cost."""
    supply, own = model.given_supplies[commodity], model.own.get(commodity, {})
    _certify_connected(route := Routes.of(model, [(commodity, 1, moves.tolist())]))
    if len(route.paths):
        ends = supply.get(model.start[moves[0]]), supply.get(model.end[moves[-1]])
        require(ends == (INFINITY, -INFINITY), "the route's supply or demand is finite")
    else:
        require(cost_of(route) < 0, "the cycle's cost is not negative")
    own_limits = [own[arc].upper for arc in (moves >> 1).tolist() if arc in own]
    is_free = not len(model.limits_of(moves)[1]) and set(own_limits) <= {INFINITY}
    require(is_free, "the route has a limit")


def charges(
    model: CommodityModel, prices: Prices, has_costs: bool, monitor: Monitor
) -> tuple[Number, list[tuple[int, int]]]:
    """What all limits earn at these prices, and the commodities' own limits that earn anything.

    No routing gains more than that, if each unit delivered gains the reward and pays its costs.
    """
    network, upper, mutual = model.network, model.upper, prices.mutual
    lower, cost, moves = network.arc_table.lower, network.arc_table.cost, model.moves
    is_allowed = (mutual[model.first_bundle :] >= 0).all() and (mutual[upper.infinite] <= 0).all()
    require(is_allowed, "a price is not allowed")
    require(len(prices.row) == model.commodity_count, "a commodity has no potentials")
    total: Number = ratio(dot(np.maximum(mutual, 0), upper.numerators), upper.scale)
    total += ratio(dot(np.minimum(mutual[: len(lower)], 0), lower.numerators), lower.scale)
    total += _feeder_charges(model, prices)
    # Rounding the costs down to the prices' units only makes the test stricter.
    costs = multiply(cost.numerators[moves >> 1], prices.scale if has_costs else 0)
    costs = int_array(widened(costs, cost.scale) // cost.scale)
    weight = widened(model.tolls(mutual)[moves], 4) + widened(costs, 4)
    start, end, is_zone = model.start[moves], model.end[moves], network.node_table.no_through
    commodity, node, amount = model.amounts
    by_row = np.argsort(prices.row[commodity], kind="stable")
    first = group_starts(prices.row[commodity], len(prices.potentials))
    sharers = np.bincount(prices.row, minlength=len(prices.potentials))
    owners = {int(prices.row[each]): each for each in model.own}
    require((sharers[list(owners)] == 1).all(), "different commodities share their potentials")
    own_limits = []
    for row in np.flatnonzero(sharers).tolist():
        monitor("Checking the proof")
        potential = widened(prices.potentials[row], 4)
        gain = potential[start] - potential[end] - weight
        ends = by_row[first[row] : first[row + 1]]
        may_leave, may_enter = ~is_zone, ~is_zone
        may_leave[node[ends][amount.numerators[ends] > 0]] = True
        may_enter[node[ends][amount.numerators[ends] < 0]] = True
        is_open = may_leave[start] & may_enter[end]
        if row in owners:
            own = model.own[owners[row]]
            for place in np.flatnonzero(is_open & np.isin(moves >> 1, list(own))).tolist():
                arc = int(moves[place]) >> 1
                own_cost = own[arc].cost * prices.scale if has_costs else 0
                extra = int(gain[place]) + int(costs[place]) - own_cost
                if extra > 0:
                    require(own[arc].upper != INFINITY, "a branch without a limit would gain")
                    total += own[arc].upper * extra
                    own_limits.append((owners[row], arc))
                is_open[place] = False
        require(not ((gain > 0) & is_open).any(), "a branch without a limit would gain")
    return ratio(total, prices.scale), own_limits


def least_cost(model: CommodityModel, prices: Prices, carried: Number, monitor: Monitor) -> Number:
    """No routing that carries this much, or more, costs less."""
    require(prices.reward >= 0, "the reward is negative")
    bound = ratio(prices.reward, prices.scale) * carried - charges(model, prices, True, monitor)[0]
    return bound if model.may_need_cycles else max(bound, 0)


def _feeder_charges(model: CommodityModel, prices: Prices) -> Number:
    """What the supplies and demands earn, as limits on the branches that join source and sink."""
    commodity, node, amount = model.amounts
    potential = widened(prices.potentials[prices.row[commodity], node], 4)
    drop = widened(prices.level[commodity], 4) - potential
    gain = np.where(amount.numerators > 0, drop, widened(int_array([prices.reward]), 4) - drop)
    return ratio(dot(np.maximum(gain, 0), abs(amount.numerators)), amount.scale)


def _certify_connected(routes: Routes) -> None:
    model, moves, first = routes.model, routes.moves, routes.first
    require((routes.amount.numerators > 0).all() and (np.diff(first) > 0).all(), "a route is empty")
    require(mask(model.moves, len(model.start))[moves].all(), "a route goes against an arc")
    inner = np.flatnonzero(~mask(first[:-1], len(moves)))
    passed = model.start[moves[inner]]
    require((passed == model.end[moves[inner - 1]]).all(), "a route is broken")
    passed = np.append(passed, np.delete(routes.ends[0], routes.paths))
    require(not model.network.node_table.no_through[passed].any(), "a route passes a zone")


def _shipped(routes: Routes) -> ExactArray:
    """How much of each supply and demand the routes use."""
    commodity, node, amount = routes.model.amounts
    count, paths = len(routes.model.network.node_table), routes.paths
    keys = 2 * (commodity * count + node) + (amount.numerators < 0)
    ends = np.concatenate(
        [
            2 * (routes.commodity[paths] * count + nodes[paths]) + is_sink
            for is_sink, nodes in enumerate(routes.ends)
        ]
    )
    cells, cell = np.unique(np.append(keys, ends), return_inverse=True)
    amounts = np.tile(routes.amount.numerators[paths], 2)
    sums = sums_by(cell[len(keys) :], amounts, len(cells))[cell[: len(keys)]]
    return ExactArray(sums, routes.amount.scale)


def own_flows(routes: Routes) -> Iterator[tuple[int, CommodityTerms, Number]]:
    """An arc where a commodity has its own terms, those terms, and its flow one way."""
    if not (own := routes.model.own):
        return
    flows = routes.commodity_flows
    for row in np.flatnonzero(np.isin(flows.commodity, list(own))).tolist():
        commodity, arc = int(flows.commodity[row]), int(flows.move[row]) >> 1
        if terms := own[commodity].get(arc):
            yield arc, terms, flows.amount[row]
