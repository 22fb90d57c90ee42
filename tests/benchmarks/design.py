"""Synthesis beside the compact LP in HiGHS, and the cut tree beside networkx. Answers must agree.

python -m tests.benchmarks.design [SNDLIB_FILE...]
"""

import random
import sys
from pathlib import Path

import networkx
import numpy as np

from netflow_gui import Arc, Network, Node, Requirement, load, solve
from netflow_gui.model.edits.pair_edits import dominating_requirements
from tests.benchmarks.timing import highs_minimum, table, time_solvers


def places_and_links(count, link_count, rng):
    """Random places, with a spanning tree and then the shortest other links."""
    places = [complex(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(count)]
    pairs = sorted(
        ((a, b) for a in range(count) for b in range(a)),
        key=lambda pair: abs(places[pair[0]] - places[pair[1]]),
    )
    parts = networkx.utils.UnionFind()
    tree = [pair for pair in pairs if parts[pair[0]] != parts[pair[1]] and not parts.union(*pair)]
    return places, list(dict.fromkeys(tree + pairs))[:link_count]


def synthesis(count, link_count, towns=None):
    """Every pair of towns has a requirement, by their sizes. Other nodes are mere junctions."""
    rng = random.Random(count)
    places, links = places_and_links(count, link_count, rng)
    sizes = [rng.randint(1, 30) for _ in places]
    arcs = [
        Arc(str(a), str(b), cost=round(abs(places[a] - places[b])) + 1, undirected=True)
        for a, b in links
    ]
    needs = [
        Requirement((str(a), str(b)), sizes[a] * sizes[b] + rng.randint(0, 20))
        for a in range(towns or count)
        for b in range(a)
    ]
    return Network([Node(str(n)) for n in range(count)], arcs, "synthesis", requirements=needs)


def compact_lp(network):
    """A flow for each requirement of the dominating tree, which the capacities must hold."""
    arcs, needs, count = network.arc_table, network.requirement_table, len(network.node_table)
    links, entries, lower, upper = np.arange(len(arcs)), [], [], []
    for index, need in enumerate(dominating_requirements(network)):
        row, supply = index * (count + len(arcs)), np.zeros(count)
        supply[[needs.tail[need], needs.head[need]]] = np.array([1, -1]) * float(needs.flow[need])
        for way, (tail, head) in enumerate([(arcs.tail, arcs.head), (arcs.head, arcs.tail)], 1):
            flows = (2 * index + way) * len(arcs) + links
            entries += [
                (row + tail, flows, 1),
                (row + head, flows, -1),
                (row + count + links, flows, 1),
            ]
        entries.append((row + count + links, links, -1))
        lower += [supply, np.full(len(arcs), -np.inf)]
        upper += [supply, np.zeros(len(arcs))]
    costs = np.pad(arcs.cost.floats(), (0, len(lower) * len(arcs)))
    return lambda: highs_minimum(costs, entries, np.concatenate(lower), np.concatenate(upper))


def race_designs(network):
    return time_solvers(
        {"auto": lambda: float(solve(network).cost), "compact LP": compact_lp(network)}
    )


def race_trees(count, link_count):
    rng, graph = random.Random(count), networkx.Graph()
    for a, b in places_and_links(count, link_count, rng)[1]:
        graph.add_edge(str(a), str(b), capacity=rng.randint(1, 100))
    arcs = [Arc(a, b, upper=u, undirected=True) for a, b, u in graph.edges.data("capacity")]
    network = Network(map(Node, graph), arcs, "cut-tree")
    return time_solvers(
        {
            "auto": lambda: sum(edge["flow"] for edge in solve(network).tree),
            "networkx": lambda: networkx.gomory_hu_tree(graph).size("weight"),
        }
    )


def main():
    solve(synthesis(60, 300))
    networks = [(path.name, load(path)) for path in map(Path, sys.argv[1:])]
    sizes = ((50, 100), (50, 250), (200, 1000))
    networks += [(f"{count} towns", synthesis(count, links)) for count, links in sizes]
    networks.append(("20 towns, 180 junctions", synthesis(200, 1000, towns=20)))
    rows = ((name, len(each.arc_table), race_designs(each)) for name, each in networks)
    table("Synthesis, ms", ("auto", "compact LP"), rows)
    sizes = ((200, 1000), (1000, 3000))
    rows = ((f"{count:,} towns", links, race_trees(count, links)) for count, links in sizes)
    table("Cut tree, ms", ("auto", "networkx"), rows)


if __name__ == "__main__":
    main()
