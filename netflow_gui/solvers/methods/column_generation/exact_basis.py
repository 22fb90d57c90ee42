"""The routes and prices of the master problem's last basis, solved again in fractions."""

from collections import Counter

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.exact_linear_solve import solve_exactly
from netflow_gui.solvers.methods.column_generation.formulation import Formulation
from netflow_gui.solvers.methods.column_generation.master import Vertex
from netflow_gui.solvers.methods.column_generation.path_pool import Pool
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes


def exact_routes(form: Formulation, pool: Pool, vertex: Vertex, monitor: Monitor) -> Routes:
    by_row = [Counter[int]() for _ in vertex.rows]
    for column, row in _basis_entries(pool, vertex):
        by_row[row][column] += 1
    amounts = list(form.upper.take(vertex.rows))
    return pool.routes(solve_exactly(by_row, amounts, monitor))


def exact_prices(form: Formulation, pool: Pool, vertex: Vertex, monitor: Monitor) -> Prices:
    by_column = {column: Counter[int]() for column in vertex.columns.tolist()}
    for column, row in _basis_entries(pool, vertex):
        by_column[column][row] += 1
    reward, has_costs = vertex.goal
    gains = [reward - (int(pool.costs[column]) if has_costs else 0) for column in by_column]
    solved = solve_exactly(list(by_column.values()), gains, monitor)
    tight = ExactArray.of(max(solved[row], 0) for row in range(len(vertex.rows)))
    duals = np.zeros(len(form.upper), tight.numerators.dtype)
    duals[vertex.rows] = tight.numerators
    return form.price(duals, reward * tight.scale, tight.scale, has_costs).prices


def _basis_entries(pool: Pool, vertex: Vertex) -> list[tuple[int, int]]:
    """Pairs of a basic column and the place of a tight row."""
    owners, rows = pool.entries
    kept = np.isin(owners, vertex.columns) & np.isin(rows, vertex.rows)
    places = np.searchsorted(vertex.rows, rows[kept])
    return list(zip(owners[kept].tolist(), places.tolist(), strict=True))
