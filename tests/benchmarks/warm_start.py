"""Solving again after one edit of an arc that carries flow, and the sensitivity of all arcs.

python -m tests.benchmarks.warm_start [DIMACS_FILE...]
"""

import itertools
import random
import statistics
import sys
import time
from pathlib import Path

from netflow_gui import load, solve
from netflow_gui.base.progress import unmonitored
from netflow_gui.model import edits
from netflow_gui.solvers.analysis.sensitivity.ranging import analyse
from netflow_gui.solvers.dispatch.runner import solve_again
from tests.benchmarks import families
from tests.benchmarks.solvers import warm_up

ARCS, EDITS = 100_000, 21


def clocked(run, *arguments):
    start = time.process_time()
    return run(*arguments), 1000 * (time.process_time() - start)


def edit_times(first, column):
    """For each edit: the time from nothing, the time from the last answer, and their ratio."""
    flows, costs = first.solution.flows, first.network.arc_table.cost
    for arc in random.Random(0).sample(flows.nonzero().tolist(), EDITS):
        value = 2 * costs[arc] if column == "cost" else flows[arc] // 2
        network = edits.set_arcs(first.network, [arc], **{column: value})
        cold, cold_time = clocked(solve, network)
        warm, warm_time = clocked(solve_again, network, first)
        assert (warm.status, warm.cost, warm.value) == (cold.status, cold.cost, cold.value)
        yield cold_time, warm_time, cold_time / warm_time


def main():
    warm_up()
    ratios = {"min-cost": [], "max-flow": []}
    networks = [
        (name, families.FAMILIES[name](ARCS).network(problem))
        for problem, name in itertools.product(ratios, ("NETGEN", "grid", "road"))
    ]
    networks += [(Path(name).name, load(name)) for name in sys.argv[1:]]
    print("| Problem | Network | From nothing, ms | Again, ms | Ratio | Sensitivity, ms |")
    print("|---|---|--:|--:|--:|--:|")
    for name, network in networks:
        first = solve(network)
        columns = [each for each in ("cost", "upper") if each in network.problem_type.uses]
        times = [each for column in columns for each in edit_times(first, column)]
        ratios[network.problem] += [ratio for *_, ratio in times]
        medians = " | ".join(f"{statistics.median(each):.1f}" for each in zip(*times, strict=True))
        ranging = clocked(analyse, first, unmonitored)[1]
        print(f"| {network.problem} | {name} | {medians} | {ranging:,.0f} |", flush=True)
    for problem, each in ratios.items():
        print(f"\nThe median ratio of all {problem} edits is {statistics.median(each):.1f}.")


if __name__ == "__main__":
    main()
