"""Solving again after one edit of an arc that carries flow, beside solving from nothing."""

import random
import statistics
import time

from netflow_gui import solve
from netflow_gui.model import edits
from netflow_gui.solvers.running import solve_again
from tests.benchmarks import families

ARCS, EDITS = 100_000, 21


def clocked(run, *arguments):
    start = time.perf_counter()
    return run(*arguments), 1000 * (time.perf_counter() - start)


def main():
    ratios = []
    print("| Network | Edit | Cold, ms | Again, ms | Median ratio |\n|---|---|--:|--:|--:|")
    for family in (families.netgen, families.grid, families.road):
        rng, first = random.Random(0), solve(family(ARCS).network("min-cost"))
        solve_again(first.network, first)
        changes = {
            "cost": lambda arc, first=first: 2 * first.network.arc_table.cost[arc],
            "upper": lambda arc, first=first: first.flow_column[arc] // 2,
        }
        for column, change in changes.items():
            times = []
            for arc in rng.sample(first.flow_column.nonzero().tolist(), EDITS):
                network = edits.set_arcs(first.network, [arc], **{column: change(arc)})
                cold, cold_time = clocked(solve, network)
                warm, warm_time = clocked(solve_again, network, first)
                assert (warm.status, warm.cost) == (cold.status, cold.cost)
                times.append((cold_time, warm_time, cold_time / warm_time))
            ratios += [ratio for *_, ratio in times]
            medians = " | ".join(
                f"{statistics.median(each):.1f}" for each in zip(*times, strict=True)
            )
            print(f"| {family.__name__} | {column} | {medians} |", flush=True)
    print(f"\nThe median ratio of all edits is {statistics.median(ratios):.1f}.")


if __name__ == "__main__":
    main()
