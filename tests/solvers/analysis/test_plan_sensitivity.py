"""Sensitivity with supply ranges, node costs and closures, against solving again."""

import math
from fractions import Fraction

from netflow_gui import Arc, InputError, Network, Node, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.solvers.analysis.sensitivity.curves import against_capacity, against_cost
from netflow_gui.solvers.analysis.sensitivity.ranging import analyse
from netflow_gui.solvers.results.totals import flow_cost
from tests.solvers.plans import random_plan


def optima(count):
    results = (solve(random_plan(seed)) for seed in range(count))
    return [result for result in results if result.status == "optimal"]


def stays_optimal(result, changed):
    try:
        return solve(changed).cost == flow_cost(changed, result.solution.flows)
    except InputError:
        return False


def test_a_plant_at_its_limit():
    nodes = [
        Node("Near", supply_max=20, cost=1),
        Node("Far", supply_max=500),
        Node("Shop", supply=-30),
    ]
    network = Network(nodes, [Arc("Near", "Shop", cost=2), Arc("Far", "Shop", cost=7)])
    near, far = analyse(solve(network), unmonitored).nodes.values()
    assert (near.lowest_cost, near.highest_cost, near.more.cost, near.less.cost) == (
        -math.inf,
        5,
        -4,
        4,
    )
    assert (far.lowest_cost, far.highest_cost, far.more.cost) == (-4, math.inf, 0)


def test_cost_ranges_of_nodes_end_exactly_where_the_plan_stops_being_optimal():
    ends = 0
    for result in optima(30):
        for row, node in analyse(result, unmonitored).nodes.items():
            for end, sign in ((node.lowest_cost, -1), (node.highest_cost, 1)):
                at = sign * 1000 if math.isinf(end) else end
                assert stays_optimal(result, edits.set_nodes(result.network, [row], cost=at))
                if math.isfinite(end):
                    ends += 1
                    beyond = edits.set_nodes(result.network, [row], cost=end + Fraction(sign, 99))
                    assert not stays_optimal(result, beyond)
    assert ends > 20


def test_arcs_and_their_curves_agree_with_solving_again():
    for result in optima(25):
        network = result.network
        for row, arc in enumerate(analyse(result, unmonitored).arcs[:4]):
            given = network.arcs[row]
            wider = solve(edits.set_arcs(network, [row], upper=given.upper + 1))
            assert arc.more.cost == wider.cost - result.cost
            dearer = solve(edits.set_arcs(network, [row], cost=given.cost + 2))
            assert against_cost(result, row, unmonitored).at(given.cost + 2) == dearer.cost
            if given.upper < math.inf:
                assert against_capacity(result, row, unmonitored).at(given.upper + 1) == wider.cost
