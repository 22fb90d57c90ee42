"""The master problem of column generation: the best use of the paths found so far, in HiGHS."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.solvers.backends.highs import HighsModel
from netflow_gui.solvers.methods.column_generation.best_plan import BestPlan
from netflow_gui.solvers.methods.column_generation.formulation import Objective
from netflow_gui.solvers.methods.column_generation.key_paths import (
    UNSERVED,
    Basis,
    Shifts,
    key_paths,
    on_keys,
)
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.methods.column_generation.pricing import Pricer
from netflow_gui.solvers.problems.multicommodity.routes import Prices

_LEAST_GAIN = Fraction(1, 10**11)
_UNIT = 100
"""The reward, and the most that one path carries, in HiGHS's numbers."""
_OVERLOAD_COST = 2 * _UNIT
"""More than any unit earns, so no overload is left once each demand may be left unserved."""
_NOISE = 1e-13
_NEARLY_FULL = 0.99
_MIN_LIMIT_RATIO = 1e-8
"""Plain floating point cannot resolve a limit below this share of the widest path."""


class BasicSolution(NamedTuple):
    """An optimum of the master problem, with an amount for each path of its pool."""

    objective: Objective
    pool: PathPool
    amounts: ExactArray
    prices: Prices
    basis: Basis
    error: Number
    """How far the amounts' total may be off."""

    def delivers(self, amount: Number) -> bool:
        return self.amounts.sum() >= amount - self.error


class Master:
    """The master problem in plain floating point, which is enough for all ordinary numbers.

    Its variables are `Shifts`. HiGHS gets a limit's row only once that limit has been exceeded,
    and a demand's row once it has two shifts.
    """

    def __init__(self, pool: PathPool, amounts: Array, pricer: Pricer, best: BestPlan):
        self.pool, self._pricer, self._best = pool, pricer, best
        first_demand, none = pool.formulation.first_demand, np.zeros(0, np.int64)
        upper, self._widest = pool.working_limits()
        self.resolves_every_limit = not (
            (upper > 0) & (upper < _MIN_LIMIT_RATIO * self._widest)
        ).any()
        self._upper, self._unit = upper, self._widest / _UNIT
        self._demands = upper[first_demand:]
        self._keys = key_paths(pool, amounts, upper)
        self._room = upper - pool.loads(on_keys(pool, self._keys, self._demands))
        self._room[first_demand:] = self._demands
        self._program = HighsModel(grows_by_rows=True)
        self._shifts = Shifts(none, none, none)
        self._entries: tuple[Array, ...] = none, none, none
        self._columns = self._rows = none
        """HiGHS's column of each shift, and the formulation's row of each of HiGHS's rows."""
        self._places = np.full(len(upper), -1)
        """HiGHS's row, if any, of each of the formulation's rows."""
        self._may_be_unserved = self._keys == UNSERVED
        self._round = 0
        paths = np.flatnonzero(self._keys[pool.demand] != np.arange(len(pool)))
        self._add_shifts(pool.demand[paths], paths)
        self._add_rows(np.flatnonzero((pool.loads(amounts) > _NEARLY_FULL * upper)[:first_demand]))

    def optimise(self, objective: Objective) -> BasicSolution:
        formulation, best = self.pool.formulation, self._best
        while True:
            self._round += 1
            best.stage = f"Round {self._round}"
            amounts, prices = self._solve(objective)
            best.offer_plan(self.pool, amounts)
            pricing = self._pricer.price_shares(prices, objective)
            best.offer_bound(pricing, objective, prices)
            best.seek_shortage(self._pricer, prices)
            known = self.pool.best_gains(objective, prices)
            least = float(_LEAST_GAIN)
            better = np.flatnonzero(pricing.gain_shares > np.maximum(known, 0) + least)
            losing = np.flatnonzero(
                (known < -least) & (pricing.gain_shares <= least) & ~self._may_be_unserved
            )
            if not len(better) + len(losing):
                kept = formulation.decimal_amounts(self.pool.demand, amounts)
                error = _LEAST_GAIN * kept.sum()
                return BasicSolution(
                    objective, self.pool, kept, pricing.prices, self._basis(), error
                )
            paths = len(self.pool) + np.arange(len(better))
            self.pool = self.pool.with_paths(better, self._pricer.paths(pricing, better))
            self._may_be_unserved[losing] = True
            self._add_shifts(
                np.append(better, losing), np.append(paths, np.full(len(losing), UNSERVED))
            )

    def _solve(self, objective: Objective) -> tuple[Array, Array]:
        """Return the paths' amounts, and the prices of the rows before the demands."""
        pool, program, (shifts, rows, values) = self.pool, self._program, self._entries
        gains = self._shifts.differences(pool.gains(objective))
        program.set_costs(-_UNIT * gains, self._columns)
        while True:
            program.solve(self._best, self._best.stage)
            shifted = program.values[self._columns] * self._unit
            loads = np.bincount(rows, values * shifted[shifts], len(self._room))
            is_over = loads > self._room + _NOISE * self._upper
            if not len(exceeded := np.flatnonzero(is_over & (self._places < 0))):
                break
            self._add_rows(exceeded)
        amounts = self._shifts.applied(on_keys(pool, self._keys, self._demands), shifted)
        amounts[amounts < _NOISE * np.minimum(self._demands, self._widest)[pool.demand]] = 0
        prices = np.zeros(len(self._room))
        prices[self._rows] = -program.duals / _UNIT
        return amounts, prices[: pool.formulation.first_demand].clip(0)

    def _add_shifts(self, demands: Array, paths: Array) -> None:
        new, first_demand = (
            Shifts(demands, self._keys[demands], paths),
            self.pool.formulation.first_demand,
        )
        shifts, rows, values = new.entries(self.pool)
        self._entries = tuple(
            map(np.append, self._entries, (shifts + len(self._columns), rows, values))
        )
        self._shifts = self._shifts.followed_by(new)
        held = np.flatnonzero(self._places[rows] >= 0)
        entries = shifts[held], self._places[rows[held]]
        columns = self._program.add_columns(
            np.zeros(len(paths)), entries, values[held], self._demands[demands] / self._unit
        )
        self._columns = np.append(self._columns, columns)
        has_several = np.bincount(self._shifts.demand, minlength=len(self._demands)) > 1
        self._add_rows(
            first_demand + np.flatnonzero(has_several & (self._places[first_demand:] < 0))
        )

    def _add_rows(self, new: Array) -> None:
        known, (shifts, rows, values) = len(self._rows), self._entries
        self._places[new] = known + np.arange(len(new))
        self._rows = np.append(self._rows, new)
        held = np.flatnonzero(self._places[rows] >= known)
        entries = self._places[rows[held]] - known, self._columns[shifts[held]]
        self._program.add_rows(
            np.full(len(new), -np.inf), self._room[new] / self._unit, entries, values[held]
        )
        # The key paths may overload a row, and no shift so far may be able to mend that.
        overloaded = self._places[new[self._room[new] < 0]]
        count = len(overloaded)
        self._program.add_columns(
            np.full(count, _OVERLOAD_COST), (np.arange(count), overloaded), -np.ones(count)
        )

    def _basis(self) -> Basis:
        columns, rows = self._program.basis()
        is_basic = mask(columns, len(self._program.values))[self._columns]
        is_whole = ~is_basic & (self._program.values[self._columns] > 0)
        whole, basic = (self._shifts.take(np.flatnonzero(each)) for each in (is_whole, is_basic))
        return Basis(self._keys, whole, basic, np.sort(self._rows[rows]))
