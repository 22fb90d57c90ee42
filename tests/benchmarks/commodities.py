"""Column generation beside the arc-form LP in HiGHS, with commodities merged by origin.

python -m tests.benchmarks.commodities [FILE...]
"""

import sys
from pathlib import Path

import numpy as np

from netflow_gui import load, solve
from netflow_gui.model.commodity_model import CommodityModel
from tests.benchmarks.timing import highs_minimum, table, time_solvers
from tests.networks import crowded_grid


def arc_form(network):
    """For one-way arcs and single pairs. The most flow is had by a reward, in one solve."""
    arcs, nodes, supplies = network.arc_table, network.node_table, CommodityModel(network).supplies
    demands, count = {}, len(nodes)
    for supply in supplies:
        sink, source = sorted(supply, key=supply.get)
        demands.setdefault(source, np.zeros(count))[sink] += float(supply[source])
    wants_all, reward = network.problem == "multi-commodity", arcs.cost.floats().sum() + 1
    entries, costs, lower, upper = [], [], [np.zeros(len(arcs))], [arcs.upper.floats()]
    for index, (origin, demand) in enumerate(demands.items()):
        usable = np.flatnonzero(~nodes.no_through[arcs.tail] | (arcs.tail == origin))
        columns, row = sum(map(len, costs)) + np.arange(len(usable)), len(arcs) + index * count
        tail, head = arcs.tail[usable], arcs.head[usable]
        entries += [(usable, columns, 1), (row + head, columns, 1), (row + tail, columns, -1)]
        leaving = 1.0 * (tail == origin) - (head == origin)
        costs.append(arcs.cost.floats()[usable] - reward * leaving * (not wants_all))
        lower.append(np.where(np.arange(count) == origin, -np.inf, demand * wants_all))
        upper.append(demand)
    program = np.concatenate(costs), entries, np.concatenate(lower), np.concatenate(upper)
    return (lambda: highs_minimum(*program)), reward * (not wants_all)


def race_routings(network):
    peer, reward = arc_form(network)

    def ours():
        result = solve(network)
        return float(result.cost) - reward * float(result.value or 0)

    return time_solvers({"auto": ours, "arc-form LP": peer})


def main():
    solve(crowded_grid(15, 1000))  # Large enough to load the compiled kernels.
    networks = [(path.name, load(path)) for path in map(Path, sys.argv[1:])]
    networks += [(f"{n}×{n} grid", crowded_grid(n, k)) for n, k in ((10, 400), (15, 1000))]
    rows = (
        (
            f"{name}, {len(each.extras.commodities):,} commodities",
            len(each.arc_table),
            race_routings(each),
        )
        for name, each in networks
    )
    table("Many commodities, ms", ("auto", "arc-form LP"), rows)


if __name__ == "__main__":
    main()
