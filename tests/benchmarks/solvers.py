"""The solvers beside LEMON, OR-Tools and networkx, in one run. All answers must agree.

pip install ".[benchmark]"
python -m tests.benchmarks.solvers [--most-arcs N] [DIMACS_FILE...]
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np

from netflow_gui import load, save, solve
from netflow_gui.solvers import precompile
from netflow_gui.solvers.backends.compiler_process import SWITCH
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import METHODS
from tests.benchmarks import families, peers
from tests.benchmarks.families import FAMILIES, MAX_FLOW_FAMILIES, MAX_NETGEN_ARCS, Instance
from tests.benchmarks.timing import table
from tests.networks import KERNEL_METHODS

SIZES = (1_000, 10_000, 100_000, 1_000_000)
SMALLEST_COUNTED = 9_000
MOST_ARCS = {"LEMON": (math.inf, 150_000), "OR-Tools": (150_000, 15_000), "networkx": (15_000, 0)}
"""For minimum cost, where each peer takes too long: in general, and on the torus."""
SECONDS_A_ROW = 2
"""Long enough for several turns at 100,000 arcs, where one can be slowed by half."""

FAMILY_FOR = {"min-cost": "road", "max-flow": "road", "transportation": "transport"}
READ_AND_SOLVE = """
import sys, time
from netflow_gui import load, solve
start = time.process_time()
network = load(sys.argv[1])
seconds = time.process_time() - start
assert solve(network).status == "optimal"
print(seconds, next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
"""


def warm_up():
    """Compile every kernel, and become a process that has solved many small networks."""
    with mock.patch.dict(os.environ, {SWITCH: "0"}):
        precompile.solve_samples()
    for _ in range(25):
        solve(families.transport(1_000).network("min-cost"))


def optimum(network):
    result = solve(network)
    return result.value if network.problem == "max-flow" else result.cost


def in_turns(instance, problem, others):
    """The least CPU time of each solver. Ours gets a new network each time, to keep nothing."""
    times, began = defaultdict(list), time.process_time()
    while time.process_time() < began + SECONDS_A_ROW:
        runs, answers = {"solve()": partial(optimum, instance.network(problem)), **others}, {}
        for name, run in runs.items():
            start = time.process_time()
            answers[name] = run()
            times[name].append(time.process_time() - start)
        if len(set(answers.values())) > 1:
            sys.exit(f"The answers differ: {answers}")
    return {name: min(each) for name, each in times.items()}


def time_min_cost(name, instance):
    makers = {
        "LEMON": peers.lemon,
        "OR-Tools": peers.ortools_cost,
        "networkx": lambda each: peers.networkx_cost(each.network("min-cost")),
    }
    if instance.lower is not None and instance.lower.any():
        del makers["networkx"]
    fit = [peer for peer in makers if len(instance.tail) <= MOST_ARCS[peer][name == "torus"]]
    return in_turns(instance, "min-cost", {peer: makers[peer](instance) for peer in fit})


def time_max_flow(_name, instance):
    return in_turns(instance, "max-flow", {"OR-Tools": peers.ortools_flow(instance)})


def ratios(title, rows, theirs):
    """Geometric means within each family from 10,000 arcs up, and then over the families."""
    logs = defaultdict(list)
    for name, arcs, times in rows:
        if name in MAX_FLOW_FAMILIES and arcs >= SMALLEST_COUNTED and theirs in times:
            logs[name].append(math.log(times["solve()"] / times[theirs]))
    means = {name: np.mean(each) for name, each in logs.items()}
    means["Mean"] = np.mean([*means.values()])
    names = "Mean", *MAX_FLOW_FAMILIES
    cells = (f"{math.exp(means[name]):.2g}" if name in means else "" for name in names)
    print(f"| {title} | {' | '.join(cells)} |")


def longest_report_gap(network, algorithm, seconds=1.5):
    """A run is cancelled at its next report, so the longest gap is how long that can take."""
    reports = [time.process_time()]

    def note(_activity):
        reports.append(time.process_time())
        if reports[-1] - reports[0] > seconds:
            raise TimeoutError

    try:
        runner.solve(network, algorithm, note)
        reports.append(time.process_time())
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
        gap = longest_report_gap(FAMILIES[family](arcs).network(problem), algorithm)
        print(f"| {algorithm}, {problem} | {family} | {1000 * gap:.0f} |", flush=True)


def reading(arcs):
    print(f"\nReading and solving a road network of {arcs:,} arcs, in a new process\n")
    print("| Format | Reading, s | Peak memory, MB |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".min", ".netflow"):
            path = Path(folder) / f"road{suffix}"
            save(families.road(arcs).network("min-cost"), path)
            output = subprocess.check_output([sys.executable, "-c", READ_AND_SOLVE, path])
            seconds, kilobytes = map(float, output.split())
            print(f"| {suffix} | {seconds:.2f} | {kilobytes / 1024:.0f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--most-arcs", type=int, default=SIZES[-1])
    options = parser.parse_args()
    files = [(path.name, load(path)) for path in options.files]

    def rows(problem, makers, measure):
        for name, make in makers.items():
            most = min(options.most_arcs, MAX_NETGEN_ARCS if name == "NETGEN" else math.inf)
            for instance in (make(arcs) for arcs in SIZES if arcs <= most):
                yield name, len(instance.tail), measure(name, instance)
        for name, network in files:
            if network.problem == problem:
                yield name, len(network.arc_table), measure(name, Instance.of(network))

    warm_up()
    solvers = "solve()", "LEMON", "OR-Tools", "networkx"
    costs = table("Minimum cost, ms", solvers, rows("min-cost", FAMILIES, time_min_cost), 2)
    flows = table(
        "Maximum flow, ms", solvers[::2], rows("max-flow", MAX_FLOW_FAMILIES, time_max_flow), 2
    )
    print(f"\n| Time of solve() against | Mean | {' | '.join(MAX_FLOW_FAMILIES)} |")
    print(f"|---|{'--:|' * (len(MAX_FLOW_FAMILIES) + 1)}")
    for peer in solvers[1:]:
        ratios(f"{peer}, minimum cost", costs, peer)
    ratios("OR-Tools, maximum flow", flows, "OR-Tools")
    cancelling(options.most_arcs)
    reading(options.most_arcs)


if __name__ == "__main__":
    main()
