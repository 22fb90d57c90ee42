"""What one more unit for each customer would cost.

That is the cheapest way to the customer in the residual network. A node's price says the same only
when the optimum is not degenerate.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.tables import Role
from netflow_gui.solvers.analysis.summary.sites import has_spare_supply
from netflow_gui.solvers.methods.network_simplex.fast import min_cost_flow
from netflow_gui.solvers.problems.extended.solution import PlanSolution
from netflow_gui.solvers.problems.single_flow.solution import warm_start_of
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import reduce_to_supplies
from netflow_gui.solvers.reduction.residual import open_moves
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import with_flows


def marginal_costs(
    result: Result,
    customers: Sequence[int],
    sources: Sequence[int],
    monitor: Monitor,
    searches: bool,
) -> dict[int, Number]:
    """Infinite for a customer who cannot get more. Empty for a problem without such prices.

    Unless it `searches`, it is also empty where the answer's own prices do not tell.
    """
    solution, network = result.solution, result.solution.network
    if solution.prices is None or solution.flows is None or not network.problem_type.has_supplies:
        return {}
    if isinstance(solution, PlanSolution):
        assert solution.dual is not None
        return (
            {node: solution.dual.prices[node] for node in customers}
            if has_spare_supply(network)
            else {}
        )
    if not searches:
        return {}
    reduction = reduce_to_supplies(with_flows(network, solution.flows))
    warm_start = warm_start_of(solution) or min_cost_flow(reduction, monitor).warm_start
    assert warm_start is not None
    distances = _distances(
        reduction, list(map(int, warm_start.prices)), _origins(reduction, sources), monitor
    )
    exits = np.flatnonzero(reduction.nodes.kind == int(NodeKind.EXIT)).tolist()
    exit_of = {int(reduction.nodes.origin[node]): node for node in exits}
    return {
        node: reduction.price(distances.get(exit_of.get(node, node), INFINITY))
        for node in customers
    }


def _origins(reduction: ReducedNetwork, sources: Sequence[int]) -> list[int]:
    """Where one more unit can come from: whatever has some to spare, or else any source."""
    network = reduction.network
    if not has_spare_supply(network):
        return list(sources)
    added = np.isin(reduction.nodes.kind, [NodeKind.OUTSIDE, NodeKind.SURPLUS])
    return np.flatnonzero(added).tolist() or network.node_table.having(Role.SLACK).tolist()


def _distances(
    reduction: ReducedNetwork, prices: Sequence[int], origins: Sequence[int], monitor: Monitor
) -> dict[int, int]:
    """Dijkstra's method on the reduced costs, which the optimal prices keep from being negative."""
    arcs, (rises, falls) = reduction.arcs, open_moves(reduction, reduction.arcs.flow)
    # Taking the unit from another customer is no way to get one more.
    is_demand = (arcs.kind == int(ArcKind.RANGE)) & (reduction.nodes.origin[arcs.head] < 0)
    is_demand |= reduction.nodes.kind[arcs.tail] == int(NodeKind.SHORTAGE)
    onward = defaultdict[int, list[tuple[int, int]]](list)
    for is_open, starts, ends, sign in (
        (rises, arcs.tail, arcs.head, 1),
        (falls, arcs.head, arcs.tail, -1),
    ):
        rows = np.flatnonzero(is_open & ~is_demand)
        for start, end, cost in zip(
            starts[rows].tolist(), ends[rows].tolist(), arcs.cost[rows].tolist(), strict=True
        ):
            onward[start].append((end, sign * cost + prices[start] - prices[end]))
    waiting, settled = sorted((-prices[node], node) for node in origins), dict[int, int]()
    while waiting:
        key, node = heapq.heappop(waiting)
        if node not in settled:
            monitor("Pricing one more unit")
            settled[node] = key + prices[node]
            for end, length in onward[node]:
                heapq.heappush(waiting, (key + length, end))
    return settled
