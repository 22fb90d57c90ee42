"""Which depots to open, beside HiGHS alone on the tight textbook formulation. Answers must agree.

python -m tests.benchmarks.plans [INSTANCES]
"""

import statistics
import sys

import highspy
import numpy as np

from netflow_gui import solve
from tests.benchmarks.timing import table, time_solvers
from tests.solvers.plans import depots

SITES, CUSTOMERS = 50, 200


def textbook(network):
    """x is the share of a customer that a site serves: x ≤ y for each pair, and Σ d·x ≤ s·y."""
    sites, customers = network.nodes[:SITES], network.nodes[SITES:]
    demands = np.array([-float(each.supply) for each in customers])
    costs = network.arc_table.cost.floats() * np.tile(demands, SITES)
    costs = np.append(costs, [float(site.fixed_cost) for site in sites])
    shares, first_site = np.arange(SITES * CUSTOMERS).reshape(SITES, CUSTOMERS), SITES * CUSTOMERS

    def run():
        model = highspy.Highs()
        model.silent()
        model.setOptionValue("mip_rel_gap", 0.0)
        model.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
        model.changeColsCost(len(costs), np.arange(len(costs)), costs)
        model.changeColsIntegrality(SITES, first_site + np.arange(SITES), np.ones(SITES, np.uint8))
        for column in shares.T:
            model.addRow(1, 1, SITES, column, np.ones(SITES))
        for y, (site, row) in enumerate(zip(sites, shares, strict=True), first_site):
            model.addRow(
                -np.inf, 0, CUSTOMERS + 1, np.append(row, y), np.append(demands, -site.supply_max)
            )
            pairs = np.column_stack([row, np.full(CUSTOMERS, y)]).ravel()
            bounds = np.full(CUSTOMERS, -np.inf), np.zeros(CUSTOMERS)
            model.addRows(
                CUSTOMERS,
                *bounds,
                len(pairs),
                2 * np.arange(CUSTOMERS),
                pairs,
                np.tile([1.0, -1], CUSTOMERS),
            )
        model.run()
        return model.getObjectiveValue()

    return run


def race(seed):
    network = depots(seed, SITES, CUSTOMERS)
    runs = {"auto": lambda: float(solve(network).cost), "HiGHS alone": textbook(network)}
    return f"seed {seed}", len(network.arc_table), time_solvers(runs)


def main():
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 5)
    rows = table(
        f"{SITES} depots and {CUSTOMERS} customers, ms", ("auto", "HiGHS alone"), map(race, seeds)
    )
    ratio = statistics.geometric_mean(times["auto"] / times["HiGHS alone"] for _, _, times in rows)
    print(f"\nauto takes {ratio:.2f} times as long, in the geometric mean.")


if __name__ == "__main__":
    main()
