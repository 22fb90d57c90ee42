"""A quick, rough optimum, which tells the master problem the few paths that it will need.

Rows other than the demands are only priced, by the method of multipliers, and each demand shifts
its flow towards its best path. From nothing, the simplex method would take many times as long.
"""

from typing import NamedTuple

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.compiler import compiled, jitable
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool

_MAX_ROUNDS = 25
_UPDATES = 10
"""How often the multipliers are updated between two searches for new paths."""
_SWEEPS = 2
"""How often each demand shifts its flow between two updates of the multipliers."""
_PENALTY_FACTOR = 0.3
_LEAST_SHARE = 0.02
"""A path that carries less than this share of its demand is dropped at the end."""
_MAX_PATHS_A_DEMAND = 4
_MIN_OVERLOADS = 100
_CLOSE_ENOUGH = 1e-2
"""The search ends once no multiplier moves by this share of a typical cost."""


class Columns(NamedTuple):
    """The paths with their rows, gains and flows, in compressed sparse arrays."""

    first_path: Array
    paths: Array
    """`paths[first_path[d]:first_path[d + 1]]` serve demand d."""
    first_row: Array
    rows: Array
    gain: Array
    amount: Array
    unserved: Array


class Rows(NamedTuple):
    """The rows' state. A price is `multiplier` if positive, and a unit of flow adds `penalty`."""

    multiplier: Array
    penalty: Array
    mark: Array


def add_likely_paths(
    formulation: Formulation, pool: PathPool, objective: Objective, monitor: Monitor
) -> None:
    """`pool` holds the cheapest paths. They are enough to start with unless they overload much."""
    (upper, widest) = pool.working_limits()
    (owners, rows) = pool.entries
    demands = np.minimum(upper[formulation.demand_rows], _MAX_PATHS_A_DEMAND * widest)
    overloads = np.bincount(rows, demands[pool.demand][owners], len(upper)) > upper
    if not formulation.is_large or overloads.sum() < _MIN_OVERLOADS or not pool.costs.any():
        return
    typical_cost = (1 - pool.gains(objective)).sum() / len(rows)
    penalty = _PENALTY_FACTOR * typical_cost / np.maximum(upper, 1e-3 * demands.mean())
    penalty[formulation.demand_rows] = 0
    amount = np.zeros(0)
    unserved = demands.copy()
    multipliers = np.zeros(len(upper))
    for round_number in range(_MAX_ROUNDS):
        pricing = formulation.price_shares(multipliers, objective)
        before = multipliers
        known = len(pool)
        pool.add(formulation.paths(pricing, np.flatnonzero(pricing.gain > 0)))
        amount = np.pad(amount, (0, len(pool) - len(amount)))
        (owners, rows) = pool.entries
        columns = Columns(
            group_starts(pool.demand, len(demands)),
            np.argsort(pool.demand, kind="stable"),
            group_starts(owners, len(pool)),
            rows,
            pool.gains(objective),
            amount,
            unserved,
        )
        for _ in range(_UPDATES):
            excess = np.bincount(rows, amount[owners], len(upper)) - upper
            state = Rows(multipliers + penalty * excess, penalty, np.zeros(len(upper), np.int64))
            compiled(sweep, (columns, state, _SWEEPS), monitor)(columns, state, _SWEEPS)
            multipliers = state.multiplier.clip(0)
        formulation.activity = (
            f"Finding a rough optimum, round {round_number + 1}: "
            f"{np.count_nonzero(amount):,} paths in use"
        )
        has_settled = abs(multipliers - before).max() < _CLOSE_ENOUGH * typical_cost
        has_settled &= not amount[known:].any()
        pool.keep(amount > 0)
        amount = amount[amount > 0]
        if has_settled:
            break
    pool.keep(amount > _LEAST_SHARE * demands[pool.demand])


def sweep(columns: Columns, rows: Rows, times: int) -> None:
    """Shift each demand's flow towards its best path, `times` times over."""
    for _ in range(times):
        for demand in range(len(columns.unserved)):
            paths = columns.paths[columns.first_path[demand] : columns.first_path[demand + 1]]
            best, most = -1, 0.0
            for path in paths:
                gain = _gain(columns, rows, path)
                if gain > most:
                    best, most = path, gain
            for path in paths:
                if path != best and columns.amount[path] > 0:
                    _shift(columns, rows, demand, path, best, columns.amount[path])
            if best >= 0 and columns.unserved[demand] > 0:
                _shift(columns, rows, demand, -1, best, columns.unserved[demand])


@jitable
def _entries(columns: Columns, path: int) -> range:
    """The path −1 stands for leaving the demand unserved."""
    return range(columns.first_row[max(path, 0)], columns.first_row[path + 1])


@jitable
def _gain(columns: Columns, rows: Rows, path: int) -> float:
    gain = columns.gain[path] if path >= 0 else 0.0
    for entry in _entries(columns, path):
        row = columns.rows[entry]
        gain -= max(rows.multiplier[row], 0.0)
    return gain


@jitable
def _shift(columns: Columns, rows: Rows, demand: int, old: int, new: int, most: float) -> None:
    """Newton's step, as if every row that only one of the two paths has were priced."""
    curvature = 1e-300
    for entry in _entries(columns, old):
        row = columns.rows[entry]
        rows.mark[row] = 1
        curvature += rows.penalty[row]
    for entry in _entries(columns, new):
        row = columns.rows[entry]
        curvature += rows.penalty[row] * (1 - 2 * rows.mark[row])
    gap = _gain(columns, rows, new) - _gain(columns, rows, old)
    step = min(max(gap, 0.0) / max(curvature, 1e-300), most)
    for path, change in ((old, -step), (new, step)):
        for entry in _entries(columns, path):
            row = columns.rows[entry]
            rows.mark[row] = 0
            rows.multiplier[row] += change * rows.penalty[row]
        if path >= 0:
            columns.amount[path] += change
        else:
            columns.unserved[demand] += change
