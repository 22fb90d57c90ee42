"""Column generation beside the arc-form LP in HiGHS, or beside another version of this program.

python -m tests.benchmarks.commodities [FILE...]
python -m tests.benchmarks.commodities --against CHECKOUT FILE...
"""

import argparse
import math
import os
import signal
import statistics
import subprocess
import sys
from pathlib import Path

import numpy as np

from netflow_gui import load, solve
from netflow_gui.model.commodity_model import CommodityModel
from tests.benchmarks.timing import Unfinished, highs_minimum, table, time_solvers
from tests.networks import crowded_grid

_PATIENCE = 120
_TIMED_SOLVE = """
import signal, sys, time
from netflow_gui import load, solve
from tests.networks import crowded_grid
solve(crowded_grid(15, 1000))
network, began = load(sys.argv[1]), time.perf_counter()
signal.alarm(int(sys.argv[2]))
cost = solve(network).cost
print(time.perf_counter() - began, float(cost))
"""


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


def time_in(checkout, path):
    """The seconds and the cost of one solve, in a new process whose kernels are loaded."""
    command = [sys.executable, "-c", _TIMED_SOLVE, str(path.absolute()), str(_PATIENCE)]
    environment = os.environ | {"PYTHONPATH": str(checkout.absolute())}
    printed = subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)
    if printed.returncode == -signal.SIGALRM:
        return Unfinished(_PATIENCE), None
    if printed.returncode:
        sys.exit(printed.stderr)
    return tuple(map(float, printed.stdout.split()))


def race_versions(checkout, paths):
    def race(path):
        (ours, cost), (theirs, other) = time_in(Path(), path), time_in(checkout, path)
        if other is not None and not math.isclose(cost, other, rel_tol=1e-8):
            sys.exit(f"The answers differ: {cost} and {other}")
        return path.name, len(load(path).arc_table), {"auto": ours, "the other": theirs}

    rows = table("Many commodities, ms", ("auto", "the other"), map(race, paths), decimals=0)
    both = [times for _, _, times in rows if not isinstance(times["the other"], Unfinished)]
    ratio = statistics.geometric_mean(times["the other"] / times["auto"] for times in both)
    print(f"\nWhere both finish, auto is {ratio:.1f} times as fast in the geometric mean.")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--against", type=Path)
    parser.add_argument("files", type=Path, nargs="*")
    options = parser.parse_args()
    if options.against:
        race_versions(options.against, options.files)
        return
    solve(crowded_grid(15, 1000))  # Large enough to load the compiled kernels.
    networks = [(path.name, load(path)) for path in options.files]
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
