"""Random networks with the fields of format 2, and an independent solver for them."""

import itertools
import math
import random
from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction

import highspy

from netflow_gui import Arc, Bundle, Network, Node
from tests.networks import random_network

INF = math.inf
STATUS = highspy.HighsModelStatus


def random_plan(seed, problem="min-cost"):
    rng, base = random.Random(f"plan {seed}"), random_network(seed, "min-cost")
    is_extended = problem == "min-cost-extended"
    rate = {name: rng.choice([0, 0.3]) for name in ("cost", "closed")}
    rate |= {name: rng.choice([0, 0.4]) * is_extended for name in ("gain", "fixed", "bundle")}
    charges = iter(range(4))

    def sometimes(name, values, otherwise=0):
        return rng.choice(values) if rng.random() < rate[name] else otherwise

    def fixed_cost():
        cost = sometimes("fixed", [1, 5, Fraction(25, 2), 40])
        return cost if cost and next(charges, None) is not None else 0

    nodes = [
        replace(
            node,
            supply_min=rng.choice([None, None, node.supply - rng.randint(1, 5), -INF]),
            supply_max=rng.choice([None, None, node.supply + rng.randint(1, 9), 10**12, INF]),
            cost=sometimes("cost", [1, Fraction(1, 2), 3]),
            closed=rng.random() < rate["closed"] / 3,
            fixed_cost=fixed_cost(),
        )
        if rng.random() < 0.6
        else node
        for node in base.nodes
    ]
    arcs = [
        replace(
            arc,
            closed=rng.random() < rate["closed"] / 2,
            gain=1 if arc.undirected else sometimes("gain", ["1/2", "0.9", "4/3", 2], 1),
            fixed_cost=fixed_cost(),
            bundles=sometimes("bundle", [("b",), ("c",), ("b", "c")], ()),
        )
        for arc in base.arcs
    ]
    bundles = [Bundle(name, rng.randint(0, 12)) for name in "bc"] if rate["bundle"] else []
    is_whole = is_extended and rng.random() < 0.25
    return Network(nodes, arcs, problem, bundles=bundles, whole_units=is_whole)


def solve_plan(network):
    """The status and the cost. Every choice of what to pay for is tried, so there is no big M."""
    items = [*network.nodes, *network.arcs]
    charged = [index for index, item in enumerate(items) if item.fixed_cost and not item.closed]
    best = INF
    for is_paid in itertools.product([True, False], repeat=len(charged)):
        paid = list(itertools.compress(charged, is_paid))
        cost = _least_cost(network, set(charged) - set(paid))
        best = min(best, cost + float(sum(items[index].fixed_cost for index in paid)))
    return {INF: "infeasible", -INF: "unbounded"}.get(best, "optimal"), best


def _least_cost(network, unpaid):
    nodes = {node.name: node for node in network.nodes if not node.closed}
    shut = {node.name for index, node in enumerate(network.nodes) if index in unpaid}
    columns, rows = [(0, 0, 0)], defaultdict(Counter)
    for index, arc in enumerate(network.arcs, len(network.nodes)):
        if arc.closed or not {arc.tail, arc.head} <= nodes.keys():
            continue
        upper = 0 if index in unpaid or {arc.tail, arc.head} & shut else arc.upper
        if arc.lower > upper:
            return INF
        for tail, head in [(arc.tail, arc.head), (arc.head, arc.tail)][: 1 + arc.undirected]:
            terms = [
                ("out", tail, 1),
                ("net", tail, 1),
                ("in", head, arc.gain),
                ("net", head, -arc.gain),
            ]
            for kind, name, factor in [*terms, *(("bundle", name, 1) for name in arc.bundles)]:
                rows[kind, name][len(columns)] += factor
            columns.append((arc.cost + nodes[tail].cost, arc.lower, upper))
    limits = {("bundle", each.name): (0, each.upper) for each in network.bundles}
    for name, node in nodes.items():
        limits["in", name] = limits["out", name] = 0, node.capacity
        ends = [node.supply if end is None else end for end in (node.supply_min, node.supply_max)]
        limits["net", name] = (-INF, INF) if node.role == "slack" else ends

    def minimum(with_costs, is_whole):
        model = highspy.Highs()
        model.silent()
        model.setOptionValue("presolve", "off")
        model.setOptionValue("mip_rel_gap", 0.0)
        for column, (cost, lower, upper) in enumerate(columns):
            model.addCol(float(cost) if with_costs else 0, float(lower), float(upper), 0, [], [])
            if is_whole:
                model.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        for key, (least, most) in limits.items():
            row = {column: float(factor) for column, factor in rows[key].items() if factor}
            model.addRow(float(least), float(most), len(row), list(row), list(row.values()))
        model.run()
        return model.getObjectiveValue() if model.getModelStatus() == STATUS.kOptimal else None

    if minimum(False, network.whole_units) is None:
        return INF
    return -INF if minimum(True, False) is None else minimum(True, network.whole_units)


def depots(seed, sites, customers):
    """Which depots to open, with capacities, as Cornuéjols, Sridharan and Thizy (1991) draw it."""
    rng = random.Random(seed)
    demands = [rng.randint(5, 35) for _ in range(customers)]
    sizes = [rng.randint(10, 160) for _ in range(sites)]
    capacities = [math.ceil(size * 3 * sum(demands) / sum(sizes)) for size in sizes]
    nodes = [
        Node(
            f"D{row}",
            supply_max=most,
            fixed_cost=round(rng.uniform(0, 90) + rng.uniform(100, 110) * most**0.5),
        )
        for row, most in enumerate(capacities)
    ]
    nodes += [Node(f"C{row}", supply=-demand) for row, demand in enumerate(demands)]
    place = {node.name: (rng.random(), rng.random()) for node in nodes}
    arcs = [
        Arc(
            site.name,
            customer.name,
            cost=f"{10 * math.dist(place[site.name], place[customer.name]):.2f}",
        )
        for site, customer in itertools.product(nodes[:sites], nodes[sites:])
    ]
    return Network(nodes, arcs, "min-cost-extended")
