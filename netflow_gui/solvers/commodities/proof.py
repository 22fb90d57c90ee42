"""The proof of a routing: its routes are feasible, and prices show that none does better."""

from fractions import Fraction

import numpy as np

from netflow_gui.model.exact import common_scale
from netflow_gui.model.graph import mask
from netflow_gui.model.integers import dot, sums_by, widened
from netflow_gui.model.numbers import INFINITY, Number, ratio
from netflow_gui.model.progress import Monitor
from netflow_gui.model.sharing import Sharing
from netflow_gui.solvers.certificate import require
from netflow_gui.solvers.routing import Prices, Routes

TOLERANCE = Fraction(1, 10**9)
"""For an answer in floating point, relative to the amounts and to the cost."""


def cost_of(routes: Routes) -> Number:
    traffic, cost = routes.traffic, routes.sharing.network.arc_table.cost
    total: Number = ratio(
        dot(traffic.amount.numerators, cost.numerators[traffic.move >> 1]),
        traffic.amount.scale * cost.scale,
    )
    own = routes.sharing.own
    for row in np.flatnonzero(np.isin(traffic.commodity, list(own))).tolist():
        arc = int(traffic.move[row]) >> 1
        if terms := own[traffic.commodity[row]].get(arc):
            total += (terms.cost - cost[arc]) * traffic.amount[row]
    return ratio(total, 1)


def certify_feasible(routes: Routes, slack: Number) -> None:
    sharing, moves, first = routes.sharing, routes.moves, routes.first
    require((routes.amount.numerators > 0).all() and (np.diff(first) > 0).all(), "a route is empty")
    require(np.isin(moves, sharing.moves).all(), "a route goes against an arc")
    inner = np.flatnonzero(~mask(first[:-1], len(moves)))
    passed = sharing.start[moves[inner]]
    require((passed == sharing.end[moves[inner - 1]]).all(), "a route is broken")
    require(not sharing.network.node_table.no_through[passed].any(), "a route passes a zone")
    ends = sharing.start[moves[first[:-1]]].tolist(), sharing.end[moves[first[1:] - 1]].tolist()
    shipped: dict[tuple[int, int, int], int] = {}
    for sign, nodes in zip((1, -1), ends, strict=True):
        amounts = routes.amount.numerators.tolist()
        for commodity, node, amount in zip(routes.commodity.tolist(), nodes, amounts, strict=True):
            shipped[commodity, node, sign] = shipped.get((commodity, node, sign), 0) + amount
    for (commodity, node, sign), amount in shipped.items():
        most = sign * sharing.supplies[commodity].get(node, 0)
        require(amount <= (most + slack) * routes.amount.scale, "a supply or demand is exceeded")
    traffic, upper = routes.traffic, sharing.upper
    scale = common_scale(traffic.loads, upper)
    excess = np.where(upper.infinite, 0, traffic.loads.over(scale) - upper.over(scale))
    require(int(excess.max(initial=0)) <= slack * scale, "a mutual capacity is exceeded")
    for row in np.flatnonzero(np.isin(traffic.commodity, list(sharing.own))).tolist():
        terms = sharing.own[traffic.commodity[row]].get(traffic.move[row] >> 1)
        require(not terms or traffic.amount[row] <= terms.upper + slack, "a limit is exceeded")


def charges(
    sharing: Sharing, prices: Prices, has_costs: bool, monitor: Monitor
) -> tuple[Number, list[tuple[int, int]]]:
    """What all limits earn at these prices, and the commodities' own limits that earn anything.

    No routing gains more than that, if each unit delivered gains the reward and pays its costs.
    """
    network, upper, mutual = sharing.network, sharing.upper, prices.mutual
    require((mutual >= 0).all() and not mutual[upper.infinite].any(), "a price is not allowed")
    total: Number = ratio(dot(mutual, upper.numerators), upper.scale)
    cost, moves, own_limits = network.arc_table.cost, sharing.moves, []
    require(prices.scale % cost.scale == 0 or not has_costs, "the prices' scale lacks the costs'")
    owners, limits = sharing.members
    tolls = sums_by(owners, mutual[limits], len(sharing.start))[moves]
    costs = cost.over(prices.scale)[moves >> 1] if has_costs else np.zeros(len(moves), np.int64)
    weight = widened(tolls, 4) + widened(costs, 4)
    start, end, is_zone = sharing.start[moves], sharing.end[moves], network.node_table.no_through
    members: dict[int, list[int]] = {}
    for commodity, row in enumerate(prices.row.tolist()):
        members.setdefault(row, []).append(commodity)
    require(len(prices.row) == len(sharing.supplies), "a commodity has no potentials")
    for row, commodities in members.items():
        monitor("Checking the proof")
        potential = widened(prices.potentials[row], 4)
        gain, values = potential[start] - potential[end] - weight, potential.tolist()
        may_leave, may_enter = ~is_zone, ~is_zone
        for commodity in commodities:
            source = int(prices.level[commodity])
            for node, b in sharing.supplies[commodity].items():
                (may_leave if b > 0 else may_enter)[node] = True
                feeder = source - values[node] if b > 0 else values[node] - source + prices.reward
                total += max(b, -b) * feeder if feeder > 0 else 0
        is_open = may_leave[start] & may_enter[end]
        own = next((sharing.own[each] for each in commodities if each in sharing.own), {})
        require(not own or len(commodities) == 1, "different commodities share their potentials")
        for place in np.flatnonzero(is_open & np.isin(moves >> 1, list(own))).tolist():
            arc = int(moves[place]) >> 1
            extra = int(gain[place]) + has_costs * (cost[arc] - own[arc].cost) * prices.scale
            if extra > 0:
                require(own[arc].upper != INFINITY, "a branch without a limit would gain")
                total += own[arc].upper * extra
                own_limits.append((commodities[0], arc))
            is_open[place] = False
        require(not (gain[is_open] > 0).any(), "a branch without a limit would gain")
    return ratio(total, prices.scale), own_limits
