"""The routes and prices of the master problem's last basis, solved again in fractions."""

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.int_arrays import Array, multiply, sums_by, widened
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.exact_linear_solve import solve_exactly
from netflow_gui.solvers.backends.highs import NumericalError
from netflow_gui.solvers.methods.column_generation.key_paths import on_keys
from netflow_gui.solvers.methods.column_generation.master import BasicSolution
from netflow_gui.solvers.methods.column_generation.pricing import Pricer
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes


def exact_routes(basic: BasicSolution, monitor: Monitor) -> Routes:
    pool, (keys, whole, shifts, tight) = basic.pool, basic.basis
    first_demand, upper = pool.formulation.first_demand, pool.formulation.upper
    demands = upper.numerators[first_demand:]
    amounts = whole.applied(on_keys(pool, keys, demands), demands[whole.demand])
    loads = sums_by(pool.rows.items, np.repeat(amounts, np.diff(pool.rows.first)), len(upper))
    loads[first_demand:] = 0
    loads[first_demand + whole.demand] = demands[whole.demand]
    room = ExactArray((upper.numerators - loads)[tight], upper.scale)
    columns, rows, values = _entries(basic)
    shifted = _solve(rows, columns, values, room, len(shifts.demand), monitor)
    scale = common_scale(shifted, upper)
    parts = multiply(amounts, scale // upper.scale), widened(shifted.over(scale), len(shifted) + 1)
    kind = np.result_type(*parts)
    return pool.routes(ExactArray(shifts.applied(*(each.astype(kind) for each in parts)), scale))


def exact_prices(basic: BasicSolution, pricer: Pricer, monitor: Monitor) -> Prices:
    pool, (_, _, shifts, tight) = basic.pool, basic.basis
    reward, has_costs = basic.objective
    gains = shifts.differences(reward - pool.costs.astype(object) * int(has_costs))
    solved = _solve(*_entries(basic), ExactArray(gains), len(tight), monitor)
    duals = np.zeros(len(pool.formulation.upper), solved.numerators.dtype)
    duals[tight] = np.maximum(solved.numerators, 0)
    return pricer.price(duals, reward * solved.scale, solved.scale, has_costs).prices


def _entries(basic: BasicSolution) -> tuple[Array, Array, Array]:
    """The basic shift, the place of the tight row and the value of each coefficient."""
    shifts, rows, values = basic.basis.basic.entries(basic.pool)
    kept = np.isin(rows, basic.basis.rows)
    return shifts[kept], np.searchsorted(basic.basis.rows, rows[kept]), values[kept]


def _solve(
    rows: Array, columns: Array, values: Array, constants: ExactArray, count: int, monitor: Monitor
) -> ExactArray:
    if count != len(constants):
        raise NumericalError("the basis has an overload")
    equations: list[dict[int, int]] = [{} for _ in range(count)]
    for row, column, value in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
        equations[row][column] = value
    solved = solve_exactly(equations, list(constants), monitor)
    return ExactArray.of(solved[unknown] for unknown in range(count))
