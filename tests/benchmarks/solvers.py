"""The solvers beside LEMON, OR-Tools and networkx, in one run. All answers must agree.

pip install ".[benchmark]"
python -m tests.benchmarks.solvers [--most-arcs N] [DIMACS_FILE...]
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

from netflow_gui import load, save, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import METHODS
from netflow_gui.solvers.methods.network_simplex.fast import min_cost_flow
from netflow_gui.solvers.reduction.reductions import reduce_to_directed
from tests.benchmarks import families, peers
from tests.benchmarks.families import FAMILIES, MAX_NETGEN_ARCS, Instance
from tests.benchmarks.timing import table, time_solvers
from tests.networks import KERNEL_METHODS

SIZES = (1_000, 10_000, 100_000, 1_000_000)
SMALLEST_COUNTED = 9_500
PEER_TIME_LIMIT = 2

FAMILY_FOR = {"min-cost": "road", "max-flow": "road", "transportation": "transport"}
READ_AND_SOLVE = """
import sys, time
from netflow_gui import load, solve
start = time.perf_counter()
network = load(sys.argv[1])
seconds = time.perf_counter() - start
assert solve(network).status == "optimal"
print(seconds, next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
"""


def time_min_cost(instance, skipped=()):
    network = instance.network("min-cost")
    reduction = reduce_to_directed(network)
    runs = {
        "kernel": lambda: int(min_cost_flow(reduction, unmonitored).flows @ instance.cost),
        "solve()": lambda: solve(network).cost,
        "LEMON": peers.lemon(instance),
        "OR-Tools": peers.ortools_cost(instance),
    }
    if "networkx" not in skipped and (instance.lower is None or not instance.lower.any()):
        runs["networkx"] = peers.networkx_cost(network)
    return time_solvers({name: run for name, run in runs.items() if name not in skipped})


def cost_rows(instances):
    """OR-Tools and networkx drop out of a family once the next size would take them too long."""
    too_slow = defaultdict(set)
    for name, instance in instances:
        times = time_min_cost(instance, too_slow[name])
        slow = {peer for peer in ("OR-Tools", "networkx") if times.get(peer, 0) > PEER_TIME_LIMIT}
        too_slow[name] |= slow
        yield name, len(instance.tail), times


def time_max_flow(instance):
    network = instance.network("max-flow")
    return time_solvers(
        {"solve()": lambda: solve(network).value, "OR-Tools": peers.ortools_flow(instance)}
    )


def ratios(title, rows, ours, theirs):
    """Geometric means within each family from 10,000 arcs up, and then over the families."""
    logs = defaultdict(list)
    for name, arcs, times in rows:
        if name in FAMILIES and arcs >= SMALLEST_COUNTED and {ours, theirs} <= set(times):
            logs[name].append(math.log(times[ours] / times[theirs]))
    means = [np.mean(logs[name]) if logs[name] else math.nan for name in FAMILIES]
    cells = (f"{math.exp(mean):.2f}" for mean in [np.nanmean(means), *means])
    print(f"| {title} | {' | '.join(cells)} |")


def longest_report_gap(network, algorithm, seconds=5):
    """A run is cancelled at its next report, so the longest gap is how long that can take."""
    reports = [time.perf_counter()]

    def note(_activity):
        reports.append(time.perf_counter())
        if reports[-1] - reports[0] > seconds:
            raise TimeoutError

    try:
        runner.solve(network, algorithm, note)
        reports.append(time.perf_counter())
    except TimeoutError:
        pass
    return np.diff(reports).max()


def cancelling(arcs):
    print(f"\nLongest time between reports, at {arcs:,} arcs\n")
    print("| Method | Network | ms |\n|---|---|--:|")
    runs = [("auto", "min-cost"), ("auto", "max-flow")]
    runs += [
        (method.name, method.problems[0]) for method in METHODS if method.name in KERNEL_METHODS
    ]
    for algorithm, problem in runs:
        if (family := FAMILY_FOR.get(problem)) is None:
            continue
        solve(FAMILIES[family](4_000).network(problem), algorithm)
        gap = longest_report_gap(FAMILIES[family](arcs).network(problem), algorithm)
        print(f"| {algorithm}, {problem} | {family} | {1000 * gap:.0f} |", flush=True)


def reading(most_arcs):
    print("\nReading a grid and solving it, in a new process\n")
    print("| Format | Arcs | Reading, s | Peak memory, MB |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".min", ".netflow"):
            for arcs in (most_arcs // 10, most_arcs):
                path = Path(folder) / f"grid{suffix}"
                save(families.grid(arcs).network("min-cost"), path)
                output = subprocess.check_output([sys.executable, "-c", READ_AND_SOLVE, path])
                seconds, kilobytes = map(float, output.split())
                print(
                    f"| {suffix} | {arcs:,} | {seconds:.2f} | {kilobytes / 1024:.0f} |", flush=True
                )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--most-arcs", type=int, default=SIZES[-1])
    options = parser.parse_args()
    files = [(path.name, load(path)) for path in options.files]

    def instances(problem):
        for name, make in FAMILIES.items():
            most = min(options.most_arcs, MAX_NETGEN_ARCS if name == "NETGEN" else math.inf)
            yield from ((name, make(arcs)) for arcs in SIZES if arcs <= most)
        yield from ((name, Instance.of(each)) for name, each in files if each.problem == problem)

    small = families.grid(4_000)
    time_min_cost(small)
    time_max_flow(small)
    costs = table(
        "Minimum cost, ms",
        ("kernel", "solve()", "LEMON", "OR-Tools", "networkx"),
        cost_rows(instances("min-cost")),
    )
    flows = table(
        "Maximum flow, ms",
        ("solve()", "OR-Tools"),
        ((name, len(each.tail), time_max_flow(each)) for name, each in instances("max-flow")),
    )
    print(
        f"\n| Ratio of times | Mean | {' | '.join(FAMILIES)} |\n|---|{'--:|' * (len(FAMILIES) + 1)}"
    )
    ratios("Simplex kernel / LEMON", costs, "kernel", "LEMON")
    ratios("solve() / LEMON", costs, "solve()", "LEMON")
    ratios("solve() / OR-Tools", costs, "solve()", "OR-Tools")
    ratios("networkx / solve()", costs, "networkx", "solve()")
    ratios("Maximum flow: solve() / OR-Tools", flows, "solve()", "OR-Tools")

    network = families.netgen(8_192).network("min-cost")
    solve(network, "out-of-kilter")
    runs = {
        "ours": lambda: solve(network, "out-of-kilter").cost,
        "networkx": peers.networkx_cost(network),
    }
    table("Out-of-kilter, ms", tuple(runs), [("NETGEN", 8_192, time_solvers(runs))])
    cancelling(options.most_arcs)
    reading(options.most_arcs)


if __name__ == "__main__":
    main()
