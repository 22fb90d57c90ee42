"""Solving again after one edit of an arc that carries flow, beside solving from nothing."""

import itertools
import random
import statistics
import time

from netflow_gui import solve
from netflow_gui.model import edits
from netflow_gui.solvers.dispatch.runner import solve_again
from tests.benchmarks import families

ARCS, EDITS = 100_000, 21


def clocked(run, *arguments):
    start = time.perf_counter()
    return run(*arguments), 1000 * (time.perf_counter() - start)


def main():
    ratios = {"min-cost": [], "max-flow": []}
    print(
        "| Problem | Network | Edit | Cold, ms | Again, ms | Median ratio "
        "|\n|---|---|---|--:|--:|--:|"
    )
    kinds = families.netgen, families.grid, families.road
    for problem, family in itertools.product(ratios, kinds):
        rng, first = random.Random(0), solve(family(ARCS).network(problem))
        solve_again(first.network, first)
        changes = {
            "cost": lambda arc, first=first: 2 * first.network.arc_table.cost[arc],
            "upper": lambda arc, first=first: first.solution.flows[arc] // 2,
        }
        for column, change in changes.items():
            if column not in first.network.problem_type.uses:
                continue
            times = []
            for arc in rng.sample(first.solution.flows.nonzero().tolist(), EDITS):
                network = edits.set_arcs(first.network, [arc], **{column: change(arc)})
                cold, cold_time = clocked(solve, network)
                warm, warm_time = clocked(solve_again, network, first)
                assert (warm.status, warm.cost, warm.value) == (cold.status, cold.cost, cold.value)
                times.append((cold_time, warm_time, cold_time / warm_time))
            ratios[problem] += [ratio for *_, ratio in times]
            medians = " | ".join(
                f"{statistics.median(each):.1f}" for each in zip(*times, strict=True)
            )
            print(f"| {problem} | {family.__name__} | {column} | {medians} |", flush=True)
    for problem, each in ratios.items():
        print(f"\nThe median ratio of all {problem} edits is {statistics.median(each):.1f}.")


if __name__ == "__main__":
    main()
