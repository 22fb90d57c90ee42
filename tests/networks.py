"""Networks that tests share: the sample cases, and seeded random ones with every feature."""

import dataclasses
import itertools
import json
import os
import random
from fractions import Fraction
from pathlib import Path

from netflow_gui import Arc, Bundle, Commodity, Network, Node, Requirement, load
from netflow_gui.base.numbers import INFINITY
from netflow_gui.formats.common.coordinates import drawn_positions
from netflow_gui.solvers.dispatch.registry import methods_for

SAMPLES = Path(__file__).parent / "samples"
CASES = SAMPLES / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
FLOW_PROBLEMS = ("min-cost", "max-flow", "min-cost-max-flow", "transportation")
PROBLEM_METHODS = [
    (name, method.name)
    for name in FLOW_PROBLEMS
    for method in methods_for(name)
    if method.name != "hungarian"
]
"""The methods that take every network of their problem."""
PROBLEM_ALGORITHMS = [*PROBLEM_METHODS, *((name, "auto") for name in FLOW_PROBLEMS)]
KERNEL_METHODS = "auto", "ford-fulkerson", "hitchcock", "out-of-kilter", "network-simplex"
"""The methods whose batch run is separate code from their steps, and so needs more seeds."""


def seeds(count, algorithm):
    """Half of the count, which keeps the suite short. NETFLOW_SEEDS multiplies that."""
    count = count * int(os.environ.get("NETFLOW_SEEDS", "1")) // 2
    return range(count if algorithm in KERNEL_METHODS else count // 2)


def case(name):
    return load(CASES / f"{name}.netflow")


def random_network(seed, problem, with_start=False):
    rng = random.Random(f"{problem} {seed}")
    unit = rng.choice([1, 1, 1, Fraction(1, 10), Fraction(1, 3)])
    price_unit = rng.choice([1, 1, Fraction(1, 4)])
    rate = {
        feature: rng.choice([0, 0.3])
        for feature in ("lower", "unlimited", "undirected", "capacity", "negative")
    }
    start = (lambda: rng.randint(-2, 7) * rng.randint(0, 1)) if with_start else lambda: 0
    count = rng.randint(2, 8)
    roles, supplies = [None] * count, [0] * count
    if problem == "transportation":
        rate |= {"undirected": 0, "capacity": 0, "lower": rate["lower"] / 4, "unlimited": 0.6}
        rows = rng.randint(1, count - 1)
        supplies = [
            rng.randint(0, 6) * unit * (1 if index < rows else -1) for index in range(count)
        ]
    elif problem == "min-cost":
        for _ in range(rng.randint(0, 3)):
            amount = rng.randint(1, 4) * unit
            supplies[rng.randrange(count)] += amount
            supplies[rng.randrange(count)] -= amount
        if rng.random() < 0.2:
            roles[0], supplies[0] = "slack", 0
    else:
        roles = ["source", "sink", *rng.choices([None, "source", "sink"], [6, 1, 1], k=count - 2)]
        rng.shuffle(roles)
    nodes = [
        Node(
            f"n{index}",
            supply=supplies[index],
            role=roles[index],
            capacity=rng.randint(0, 9) * unit if rng.random() < rate["capacity"] else INFINITY,
            start_price=start() * price_unit,
        )
        for index in range(count)
    ]
    arcs = []
    for _ in range(rng.randint(count - 1, 4 * count)):
        undirected = rng.random() < rate["undirected"]
        lower = rng.randint(1, 2) if not undirected and rng.random() < rate["lower"] else 0
        negative = not undirected and rng.random() < rate["negative"]
        upper = INFINITY if rng.random() < rate["unlimited"] else (lower + rng.randint(0, 8)) * unit
        arcs.append(
            Arc(
                rng.choice(nodes[:rows] if problem == "transportation" else nodes).name,
                rng.choice(nodes[rows:] if problem == "transportation" else nodes).name,
                lower=lower * unit,
                upper=upper,
                cost=rng.randint(0, 6) * price_unit * (-1 if negative else 1),
                undirected=undirected,
                start_flow=start() * unit,
            )
        )
    return Network(nodes, arcs, problem)


def sparse_network(seed, node_count, arc_count):
    """A feasible minimum-cost problem of any size: a dear ring, and random arcs across it."""
    rng = random.Random(seed)
    terminals = max(1, node_count // 16)
    supplies = [40] * terminals + [0] * (node_count - 2 * terminals) + [-40] * terminals
    nodes = [Node(str(index), supply=supply) for index, supply in enumerate(supplies)]
    ring = [Arc(str(i), str((i + 1) % node_count), cost=500) for i in range(node_count)]
    across = [
        Arc(*map(str, rng.sample(range(node_count), 2)), upper=rng.randint(1, 30), cost=cost)
        for cost in rng.choices(range(1, 200), k=arc_count - node_count)
    ]
    return Network(nodes, ring + across)


def all_sides(network):
    """One side of every cut."""
    names = [node.name for node in network.nodes][1:]
    sizes = range(1, len(names) + 1)
    return [set(side) for size in sizes for side in itertools.combinations(names, size)]


def cut_capacity(network, side, capacities):
    pairs = zip(network.arcs, capacities, strict=True)
    return sum(limit for arc, limit in pairs if (arc.tail in side) != (arc.head in side))


def random_links(seed):
    rng = random.Random(f"links {seed}")
    names, unit = "abcdefg"[: rng.randint(2, 7)], rng.choice([1, 1, Fraction(1, 3), 10**19])
    uppers = [
        *(amount * unit for amount in range(rng.choice([2, 9]))),
        *[INFINITY] * (seed % 5 == 0),
    ]
    arcs = [
        Arc(*rng.choices(names, k=2), upper=rng.choice(uppers), undirected=True)
        for _ in range(rng.randint(0, 3 * len(names)))
    ]
    return Network(map(Node, names), arcs, "cut-tree")


def random_synthesis(seed, is_degenerate=False):
    rng = random.Random(f"synthesis {seed}")
    names = "abcdefg"[: rng.randint(6 if is_degenerate else 2, 7)]
    ends = [rng.choices(names, k=2) for _ in range(rng.randint(len(names), 4 * len(names)))]
    costs = rng.choice([[0, 1, 2], [2, 3], range(5, 12), [Fraction(n, 7) for n in range(9)]])
    flows = rng.choice([[1], range(9), [Fraction(n, 3) for n in range(9)]])
    if is_degenerate:
        ends, costs, flows = itertools.combinations(names, 2), [[1], [2, 3]][seed % 2], [1, 1, 2]
    arcs = [Arc(*pair, cost=rng.choice(costs), undirected=True) for pair in ends]
    needs = [
        Requirement(tuple(rng.choices(names, k=2)), rng.choice(flows))
        for _ in range(rng.randint(0, 3 * len(names)))
    ]
    return Network(map(Node, names), arcs, "synthesis", requirements=needs)


def random_parametric(seed):
    rng, plain = random.Random(f"parametric {seed}"), random_network(seed, "max-flow")
    slopes = [0, 0, 1, 2, 3, Fraction(1, 2), *[-1, Fraction(-1, 3)] * (seed % 3 > 0)]
    arcs = [dataclasses.replace(arc, slope=rng.choice(slopes)) for arc in plain.arcs]
    arcs = [a if a.slope >= 0 else dataclasses.replace(a, upper=a.upper + 3) for a in arcs]
    return Network(plain.nodes, arcs, "parametric", epsilon=rng.choice([None, 0, 4, 20, "7/2"]))


def random_commodities(seed, problem="multi-commodity"):
    rng = random.Random(f"commodities {seed}")
    names, kinds = "abcdefg"[: rng.randint(3, 7)], "pqrs"[: rng.randint(1, 4)]
    unit = rng.choice([1, 1, Fraction(1, 10)])
    rate = {each: rng.choice([0, 0.3]) for each in ("two-way", "own", "bundle", "node", "zone")}

    def has(feature):
        return rng.random() < rate[feature]

    def supply():
        amounts = dict.fromkeys(names, 0)
        for _ in range(rng.choice([1, 1, 1, 3])):
            (source, sink), amount = rng.sample(names, 2), rng.randint(1, 4) * unit
            amounts[source] += amount
            amounts[sink] -= amount + (problem != "multi-commodity") * rng.randint(-1, 1) * unit
        return {name: amount for name, amount in amounts.items() if amount}

    nodes = [
        Node(
            name,
            capacity=rng.randint(2, 9) * unit if has("node") else INFINITY,
            no_through=has("zone"),
        )
        for name in names
    ]
    terms = [
        {"upper": 0},
        {"upper": unit},
        {"cost": Fraction(1, 3)},
        {"upper": 2 * unit, "cost": 0},
    ]
    arcs = [
        Arc(
            *rng.choices(names, k=2),
            upper=rng.choice([*(n * unit for n in range(6)), INFINITY]),
            cost=rng.randint(0, 6),
            undirected=has("two-way"),
            commodities={kind: rng.choice(terms) for kind in kinds if has("own")},
            bundles=tuple(bundle for bundle in "xy" if has("bundle")),
        )
        for _ in range(rng.randint(2 * len(names), 6 * len(names)))
    ]
    commodities = [Commodity(kind, supply()) for kind in kinds]
    bundles = [Bundle(name, rng.randint(1, 7) * unit) for name in "xy"]
    return Network(nodes, arcs, problem, commodities=commodities, bundles=bundles)


def crowded_grid(side, commodity_count, seed=0, problem="multi-commodity-max"):
    """Streets both ways, too narrow for everybody's cheapest route."""
    rng, cells = random.Random(seed), list(itertools.product(range(side), repeat=2))
    width = max(2, 2 * commodity_count // side)
    arcs = [
        Arc(str(a), str(b), upper=rng.randint(width // 2, width), cost=rng.randint(10, 99))
        for a in cells
        for b in ((a[0] + 1, a[1]), (a[0] - 1, a[1]), (a[0], a[1] + 1), (a[0], a[1] - 1))
        if 0 <= min(b) <= max(b) < side
    ]
    commodities = []
    for index in range(commodity_count):
        (source, sink), amount = rng.sample(cells, 2), rng.randint(1, 7)
        commodities.append(Commodity(f"k{index}", {str(source): amount, str(sink): -amount}))
    nodes = [Node(str(cell), x=200 * cell[0], y=200 * cell[1]) for cell in cells]
    return Network(nodes, arcs, problem, commodities=commodities)


def towns(places):
    """Towns at these longitudes + latitudes·i, each with a road to its three nearest others."""
    names = [f"Town {index} on Sea"[: 7 + index % 7].strip() for index in range(len(places))]
    nodes = [Node(name, supply=-1) for name in names]
    nodes[0] = Node(names[0], supply=len(names) - 1)
    nearest = abs(places[:, None] - places).argsort(axis=1)[:, 1:4]
    pairs = {(min(one, other), max(one, other)) for one, row in enumerate(nearest) for other in row}
    arcs = [Arc(names[one], names[other], cost=1, undirected=True) for one, other in sorted(pairs)]
    return drawn_positions(Network(nodes, arcs), places)


def random_lengths(seed, least=0):
    """A shortest-path problem with closed, undirected and parallel arcs, and 0 to 2 sinks."""
    rng = random.Random(f"lengths {seed}")
    count, unit = rng.randint(3, 8), rng.choice([1, 1, Fraction(1, 4), 10**25])
    roles = ["source", rng.choice(["sink", "sink", None]), rng.choice(["sink", *[None] * 9])]
    nodes = [Node(f"n{n}", role=roles[n] if n < 3 else None) for n in range(count)]
    arcs = []
    for _ in range(rng.randint(count, 3 * count)):
        ends, cost = [node.name for node in rng.choices(nodes, k=2)], rng.randint(least, 7) * unit
        upper, undirected = 0 if rng.random() < 0.1 else INFINITY, cost >= 0 and rng.random() < 0.2
        arcs.append(Arc(*ends, cost=cost, upper=upper, undirected=undirected))
    return Network(nodes, arcs, "shortest-path")
