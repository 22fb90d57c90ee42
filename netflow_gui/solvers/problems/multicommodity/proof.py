"""The proof of a routing: its routes are feasible, and prices show that none does better."""

import contextlib
from fractions import Fraction

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, dot, multiply, sums_by, widened
from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes
from netflow_gui.solvers.results.proof import ProofError, require

TOLERANCE = Fraction(1, 10**9)
"""For an answer in floating point. Each limit, amount and total is measured against itself."""


def cost_of(routes: Routes) -> Number:
    commodity_flows, cost = routes.commodity_flows, routes.model.network.arc_table.cost
    total: Number = ratio(
        dot(commodity_flows.amount.numerators, cost.numerators[commodity_flows.move >> 1]),
        commodity_flows.amount.scale * cost.scale,
    )
    own = routes.model.own
    for row in np.flatnonzero(np.isin(commodity_flows.commodity, list(own))).tolist():
        arc = int(commodity_flows.move[row]) >> 1
        if terms := own[commodity_flows.commodity[row]].get(arc):
            total += (terms.cost - cost[arc]) * commodity_flows.amount[row]
    return ratio(total, 1)


def certify_feasible(routes: Routes, tolerance: Fraction) -> None:
    """No route is broken, and no limit is exceeded by more than that share of itself."""
    allowed = 1 + tolerance
    model = routes.model
    _certify_connected(routes)
    for (commodity, node, sign), amount in _shipped(routes).items():
        most = sign * model.supplies[commodity].get(node, 0)
        require(amount <= most * allowed * routes.amount.scale, "a supply or demand is exceeded")
    commodity_flows, upper = routes.commodity_flows, model.upper
    stretched = ExactArray(
        multiply(upper.numerators, allowed.numerator),
        upper.scale * allowed.denominator,
        upper.infinite,
    )
    require(not exceeds(commodity_flows.loads, stretched).any(), "a mutual capacity is exceeded")
    for row in np.flatnonzero(np.isin(commodity_flows.commodity, list(model.own))).tolist():
        terms = model.own[commodity_flows.commodity[row]].get(commodity_flows.move[row] >> 1)
        require(
            not terms or commodity_flows.amount[row] <= terms.upper * allowed, "a limit is exceeded"
        )


def attainable_total(routes: Routes) -> Number:
    """A total that fits for certain: that of the routes, less what rounding may have added."""
    tolerance = TOLERANCE
    with contextlib.suppress(ProofError):
        for finer in (TOLERANCE / 10, TOLERANCE / 100, TOLERANCE / 1000, Fraction(0)):
            certify_feasible(routes, finer)
            tolerance = finer
    return ratio(routes.amount.sum(), 1 + tolerance)


def delivers_all(routes: Routes, tolerance: Fraction) -> bool:
    """Whether each commodity meets every amount of its lesser side: its supplies or its demands."""
    shipped, least = _shipped(routes), (1 - tolerance) * routes.amount.scale
    model = routes.model
    for commodity, (offered, needed) in enumerate(model.totals):
        for node, b in model.supplies[commodity].items():
            sign, is_lesser = (1, offered <= needed) if b > 0 else (-1, needed <= offered)
            if is_lesser and shipped.get((commodity, node, sign), 0) < sign * b * least:
                return False
    return True


def certify_unlimited(model: CommodityModel, commodity: int, moves: Array) -> None:
    """The moves lead from an infinite supply to an infinite demand, and nothing limits them."""
    supply, own = model.given_supplies[commodity], model.own.get(commodity, {})
    _certify_connected(Routes.of(model, [(commodity, 1, moves.tolist())]))
    ends = supply.get(model.start[moves[0]]), supply.get(model.end[moves[-1]])
    require(ends == (INFINITY, -INFINITY), "the route's supply or demand is finite")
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
    require((mutual >= 0).all() and not mutual[upper.infinite].any(), "a price is not allowed")
    total: Number = ratio(dot(mutual, upper.numerators), upper.scale)
    cost, moves, own_limits = network.arc_table.cost, model.moves, []
    require(prices.scale % cost.scale == 0 or not has_costs, "the prices' scale lacks the costs'")
    owners, limits = model.members
    tolls = sums_by(owners, mutual[limits], len(model.start))[moves]
    costs = cost.over(prices.scale)[moves >> 1] if has_costs else np.zeros(len(moves), np.int64)
    weight = widened(tolls, 4) + widened(costs, 4)
    start, end, is_zone = model.start[moves], model.end[moves], network.node_table.no_through
    members: dict[int, list[int]] = {}
    for commodity, row in enumerate(prices.row.tolist()):
        members.setdefault(row, []).append(commodity)
    require(len(prices.row) == len(model.supplies), "a commodity has no potentials")
    for row, commodities in members.items():
        monitor("Checking the proof")
        potential = widened(prices.potentials[row], 4)
        gain, values = potential[start] - potential[end] - weight, potential.tolist()
        may_leave, may_enter = ~is_zone, ~is_zone
        for commodity in commodities:
            source = int(prices.level[commodity])
            for node, b in model.supplies[commodity].items():
                (may_leave if b > 0 else may_enter)[node] = True
                feeder = source - values[node] if b > 0 else values[node] - source + prices.reward
                total += magnitude(b) * feeder if feeder > 0 else 0
        is_open = may_leave[start] & may_enter[end]
        own = next((model.own[each] for each in commodities if each in model.own), {})
        require(not own or len(commodities) == 1, "different commodities share their potentials")
        for place in np.flatnonzero(is_open & np.isin(moves >> 1, list(own))).tolist():
            arc = int(moves[place]) >> 1
            saving = cost[arc] - own[arc].cost if has_costs else 0
            extra = int(gain[place]) + saving * prices.scale
            if extra > 0:
                require(own[arc].upper != INFINITY, "a branch without a limit would gain")
                total += own[arc].upper * extra
                own_limits.append((commodities[0], arc))
            is_open[place] = False
        require(not (gain[is_open] > 0).any(), "a branch without a limit would gain")
    return ratio(total, prices.scale), own_limits


def _certify_connected(routes: Routes) -> None:
    model, moves, first = routes.model, routes.moves, routes.first
    require((routes.amount.numerators > 0).all() and (np.diff(first) > 0).all(), "a route is empty")
    require(np.isin(moves, model.moves).all(), "a route goes against an arc")
    inner = np.flatnonzero(~mask(first[:-1], len(moves)))
    passed = model.start[moves[inner]]
    require((passed == model.end[moves[inner - 1]]).all(), "a route is broken")
    require(not model.network.node_table.no_through[passed].any(), "a route passes a zone")


def _shipped(routes: Routes) -> dict[tuple[int, int, int], int]:
    """Numerators of what leaves (1) or reaches (−1) a node, by commodity, node and sign."""
    model, moves, first = routes.model, routes.moves, routes.first
    ends = model.start[moves[first[:-1]]].tolist(), model.end[moves[first[1:] - 1]].tolist()
    shipped: dict[tuple[int, int, int], int] = {}
    for sign, nodes in zip((1, -1), ends, strict=True):
        amounts = routes.amount.numerators.tolist()
        for commodity, node, amount in zip(routes.commodity.tolist(), nodes, amounts, strict=True):
            shipped[commodity, node, sign] = shipped.get((commodity, node, sign), 0) + amount
    return shipped
