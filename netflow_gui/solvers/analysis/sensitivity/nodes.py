"""For a node: the costs at which the plan stays optimal, and what its range's limits are worth.

Both are found by solving again from the last basis.
"""

from typing import NamedTuple

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.model.tables import Role
from netflow_gui.solvers.analysis.sensitivity.effect import Effect, effect_between
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import (
    dearest_cycle,
    least_node_cost,
    node_loads,
    route_cost,
)


class NodeSensitivity(NamedTuple):
    """Each effect is None if the change leaves no feasible flow, or no range."""

    lowest_cost: Number
    highest_cost: Number
    more: Effect | None
    """Of widening the range by one unit at the limit that the node has reached, if any."""
    less: Effect | None
    """Of narrowing it there by one unit."""


def of_nodes(
    result: Result, monitor: Monitor, only: int | None = None
) -> dict[int, NodeSensitivity]:
    """Analyse the nodes that have a range or a cost, or `only` one of them."""
    network = result.solution.network
    is_slack = network.node_table.role == Role.SLACK
    ranged = [row for row in network.supply_ranges() if not is_slack[row]]
    found = {}
    for node in sorted({*ranged, *network.node_costs().nonzero().tolist()}):
        if only is not None and node != only:
            continue
        monitor(f"Sensitivity: {network.node_name(node)}")
        lowest, highest = (_last_optimal_cost(result, node, sign, monitor) for sign in (-1, 1))
        more, less = (
            _effect_of_limit(result, node, by, monitor) if node in ranged else Effect()
            for by in (1, -1)
        )
        found[node] = NodeSensitivity(lowest, highest, more, less)
    return found


def _last_optimal_cost(result: Result, node: int, sign: int, monitor: Monitor) -> Number:
    """Each plan's total is a line in the node's cost, and Newton's method finds the corner."""
    network, sent = result.network, _leaving(result, node)
    own = network.node_table.cost[node]
    cost: Number = own + sign * (dearest_cycle(network) + 1)
    is_corner = False
    if sign < 0 and (least := least_node_cost(network, node)) > cost:
        cost, is_corner = least, True
    while True:
        other = runner.solve_again(edits.set_nodes(network, [node], cost=cost), result, monitor)
        if (route := other.solution.route) is not None:
            cost -= route_cost(other.network, route)
        else:
            assert result.cost is not None and other.cost is not None
            if not (saving := result.cost + sent * (cost - own) - other.cost):
                return ratio(cost, 1) if is_corner else sign * INFINITY
            cost -= ratio(saving, sent - _leaving(other, node))
        is_corner = True


def _leaving(result: Result, node: int) -> Number:
    assert result.solution.flows is not None
    return node_loads(result.network, result.solution.flows)[0][node]


def _effect_of_limit(result: Result, node: int, widening: int, monitor: Monitor) -> Effect | None:
    outflows = result.solution.net_outflows()
    assert outflows is not None
    sent, (least, most) = outflows[node], result.network.node_table.supply_range(node)
    # A limit of 0 only says that the node is a supplier, or a customer.
    if least < sent < most or sent == 0:
        return Effect()
    least, most = (least, most + widening) if sent == most else (least - widening, most)
    if least > most:
        return None
    network = edits.set_nodes(result.network, [node], **supply_columns(least, most))
    other = runner.solve_again(network, result, monitor)
    return effect_between(result, other) if other.status == "optimal" else None
