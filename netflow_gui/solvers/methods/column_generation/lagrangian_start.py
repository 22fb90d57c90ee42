"""A quick, rough optimum, which tells the master problem the few paths that it will need.

Rows other than the demands are only priced, by the method of multipliers, and each demand shifts
its flow towards its best path. From nothing, the simplex method would take many times as long.
"""

import copy

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.backends.compiler import compiled
from netflow_gui.solvers.methods.column_generation.best_plan import BestPlan
from netflow_gui.solvers.methods.column_generation.formulation import Objective
from netflow_gui.solvers.methods.column_generation.gradient_projection import Columns, Rows, sweep
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.methods.column_generation.pricing import Pricer, Pricing

_MIN_OVERLOADS = 20
"""With fewer, the master problem is quick enough on its own."""
_MAX_ROUNDS = 80
_CLOSE_ENOUGH = 3e-6
_SWEEPS = 6
"""How often the flows and the multipliers are updated between two searches for new paths."""
_FIRST_PENALTY, _LAST_PENALTY, _PENALTY_GROWTH = 0.05, 1.0, 1.1
"""What a load of twice its limit adds to a row's price, in typical costs of a move."""
_STEADY_ROUNDS, _BOOST, _MAX_BOOST = 3, 2.0, 1e4
_ROUNDS_BETWEEN_PLANS, _ROUNDS_BETWEEN_PROOFS = 4, 8
_REPAIRS = {8: 1e-2, 32: 2e-3}
"""After these rounds a copy looks for a feasible plan, by aiming this share below the limits."""
_REPAIR_ROUNDS, _REPAIR_PENALTY = 6, 2.0
_MAX_PATHS_A_DEMAND = 4
_LEAST_GAIN = 1e-12


def rough_optimum(
    pool: PathPool, pricer: Pricer, objective: Objective, best: BestPlan
) -> tuple[PathPool, Array]:
    """Return some paths and their amounts, given a pool of each demand's cheapest path."""
    method = _MethodOfMultipliers(pool, pricer, objective, best)
    if not pricer.is_large or method.overloads < _MIN_OVERLOADS or not pool.costs.any():
        return pool, method.amount
    for count in range(_MAX_ROUNDS):
        best.stage = f"Rough optimum, round {count + 1}"
        penalty = min(_FIRST_PENALTY * _PENALTY_GROWTH**count, _LAST_PENALTY)
        method.update(penalty, _SWEEPS if count else 1)
        if count % _ROUNDS_BETWEEN_PLANS == 1:
            best.offer_plan(method.pool, method.amount)
        pricing = method.price()
        if method.error(pricing) < _CLOSE_ENOUGH:
            break
        method.add_paths(pricing)
        method.adapt_penalties()
        if count in _REPAIRS and not pool.formulation.model.network.problem_type.amounts_are_limits:
            best.offer_plan(*method.copy().repair(_REPAIRS[count]))
        if count and count % _ROUNDS_BETWEEN_PROOFS == 0:
            best.seek_shortage(pricer, method.multiplier)
    return method.pool, method.amount


class _MethodOfMultipliers:
    """Amounts on paths, which may overload the rows, and the rows' prices."""

    def __init__(self, pool: PathPool, pricer: Pricer, objective: Objective, best: BestPlan):
        self.pool, self._pricer, self._objective, self._best = pool, pricer, objective, best
        upper, widest = pool.working_limits()
        self._first_demand = pool.formulation.first_demand
        self._upper = upper
        self._demands = np.minimum(upper[self._first_demand :], _MAX_PATHS_A_DEMAND * widest)
        self.amount, self._unserved = self._demands[pool.demand], self._demands.copy()
        self._unserved[pool.demand] = 0
        self._load, self.multiplier = pool.loads(self.amount), np.zeros(len(upper))
        self._choosing = np.zeros(0, np.int64)
        """The demands that have a choice."""
        typical_cost = (1 - pool.gains(objective)).sum() / max(len(pool.moves.items), 1)
        self._penalties = typical_cost / np.maximum(
            upper, 1e-3 * self.amount.mean() if len(pool) else 1
        )
        self._penalties[self._first_demand :] = 0
        self._boosts, self._trend = np.ones(len(upper)), np.zeros(len(upper))
        """For each row, a factor of its penalty, and for how many rounds its price has risen."""
        self._last_multiplier = self.multiplier.copy()

    @property
    def overloads(self) -> int:
        return int((self._load > self._upper)[: self._first_demand].sum())

    def copy(self) -> "_MethodOfMultipliers":
        other = copy.copy(self)
        for name in ("amount", "_unserved", "_load", "multiplier"):
            setattr(other, name, getattr(self, name).copy())
        return other

    def update(self, penalty: float, sweeps: int, margin: float = 0) -> None:
        """With a margin, aim that share below the limits, and stop once they hold."""
        pool, multiplier = self.pool, self.multiplier
        columns = Columns(
            group_starts(pool.demand, len(self._demands)),
            np.argsort(pool.demand, kind="stable"),
            pool.rows.first.astype(np.uint64),
            pool.rows.items,
            pool.gains(self._objective),
            self.amount,
            self._unserved,
        )
        rows = Rows(
            multiplier,
            penalty * self._boosts * self._penalties,
            self._load,
            np.zeros(len(multiplier), np.uint8),
        )
        arguments = columns, rows, self._choosing
        for _ in range(sweeps):
            self._best("")
            multiplier += rows.penalty * (self._load - (1 - margin) * self._upper)
            compiled(sweep, arguments, self._best)(*arguments)
            multiplier.clip(0, out=multiplier)
            if margin and not self.overloads:
                return

    def price(self) -> Pricing:
        pricing = self._pricer.price_shares(self.multiplier, self._objective)
        self._best.offer_bound(pricing, self._objective, self.multiplier)
        return pricing

    def error(self, pricing: Pricing) -> float:
        """What better paths would gain and what the prices' rows miss, as a share of the cost."""
        gains, multiplier = self.pool.gains(self._objective), self.multiplier
        gained = gains @ self.amount - multiplier @ self._load
        missed = pricing.gain_shares.clip(0) @ self._demands - gained
        missed += multiplier @ abs(self._load - self._upper)
        return missed / max((1 - gains) @ self.amount, 1e-300)

    def add_paths(self, pricing: Pricing) -> None:
        """Drop the idle paths, and add those that are better than all the rest."""
        pool, amount = self.pool.where(self.amount > 0), self.amount[self.amount > 0]
        known = pool.best_gains(self._objective, self.multiplier[: self._first_demand])
        better = np.flatnonzero(pricing.gain_shares > np.maximum(known, 0) + _LEAST_GAIN)
        self.pool = pool.with_paths(better, self._pricer.paths(pricing, better))
        self.amount = np.append(amount, np.zeros(len(better)))
        paths = np.bincount(self.pool.demand, minlength=len(known))
        self._choosing = np.flatnonzero(paths + ((self._unserved > 0) | (known < 0)) > 1)

    def adapt_penalties(self) -> None:
        """A price that keeps moving one way has far to go, so its row's penalty rises."""
        trend = np.sign(self.multiplier - self._last_multiplier)
        self._trend = np.where(trend * self._trend > 0, self._trend + trend, trend)
        factors = np.where(abs(self._trend) >= _STEADY_ROUNDS, _BOOST, 1 / _BOOST)
        self._boosts = (self._boosts * factors).clip(1, _MAX_BOOST)
        self._last_multiplier = self.multiplier.copy()

    def repair(self, margin: float) -> tuple[PathPool, Array]:
        """Try to remove every overload, by a high penalty."""
        for _ in range(_REPAIR_ROUNDS):
            self.update(_REPAIR_PENALTY, _SWEEPS, margin)
            if not self.overloads:
                break
            self.add_paths(self.price())
        return self.pool, self.amount
