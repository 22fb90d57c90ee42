"""The routes and prices of the master problem's last basis, solved again in fractions."""

from collections import Counter

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.exact_linear_solve import solve_exactly
from netflow_gui.solvers.methods.column_generation.formulation import Formulation
from netflow_gui.solvers.methods.column_generation.master import BasicSolution
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes


def exact_routes(
    formulation: Formulation, pool: PathPool, basic: BasicSolution, monitor: Monitor
) -> Routes:
    by_row = [Counter[int]() for _ in basic.rows]
    for column, row in _basis_entries(pool, basic):
        by_row[row][column] += 1
    amounts = list(formulation.upper.take(basic.rows))
    return pool.routes(solve_exactly(by_row, amounts, monitor))


def exact_prices(
    formulation: Formulation, pool: PathPool, basic: BasicSolution, monitor: Monitor
) -> Prices:
    by_column = {column: Counter[int]() for column in basic.columns.tolist()}
    for column, row in _basis_entries(pool, basic):
        by_column[column][row] += 1
    reward, has_costs = basic.objective
    gains = [reward - (int(pool.costs[column]) if has_costs else 0) for column in by_column]
    solved = solve_exactly(list(by_column.values()), gains, monitor)
    tight = ExactArray.of(max(solved[row], 0) for row in range(len(basic.rows)))
    duals = np.zeros(len(formulation.upper), tight.numerators.dtype)
    duals[basic.rows] = tight.numerators
    return formulation.price(duals, reward * tight.scale, tight.scale, has_costs).prices


def _basis_entries(pool: PathPool, basic: BasicSolution) -> list[tuple[int, int]]:
    """Pairs of a basic column and the place of a tight row."""
    owners, rows = pool.entries
    kept = np.isin(owners, basic.columns) & np.isin(rows, basic.rows)
    places = np.searchsorted(basic.rows, rows[kept])
    return list(zip(owners[kept].tolist(), places.tolist(), strict=True))
