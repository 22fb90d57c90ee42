"""The master problem for numbers that lie too far apart for plain floating point."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array, max_abs
from netflow_gui.solvers.backends.refinement import NOISE, STEP, RefinedProgram, falling_units
from netflow_gui.solvers.methods.column_generation.best_plan import BestPlan
from netflow_gui.solvers.methods.column_generation.formulation import Objective
from netflow_gui.solvers.methods.column_generation.key_paths import UNSERVED, Basis, Shifts
from netflow_gui.solvers.methods.column_generation.master import BasicSolution
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.methods.column_generation.pricing import Pricer, Pricing

_SPARE_DIGITS = 15


class RefinedMaster:
    """The master problem to as many digits as its numbers need, however far apart they lie."""

    def __init__(self, pool: PathPool, pricer: Pricer, best: BestPlan):
        self._pool, self._pricer, self._best = pool, pricer, best
        self._basis: tuple[Array, Array] | None = None

    def optimise(self, objective: Objective) -> BasicSolution:
        formulation, best = self._pool.formulation, self._best
        upper, best.stage = formulation.upper, "Refining the answer"
        # An amount's error is multiplied by a price, and a price's error by a limit.
        amount_factor = 10 ** (len(str(objective.reward)) + _SPARE_DIGITS)
        price_factor = 10 ** (len(str(max_abs(upper.numerators))) + _SPARE_DIGITS)
        reward = objective.reward * price_factor
        program = RefinedProgram(upper.numerators.astype(object) * amount_factor, best)

        def add_new_paths() -> None:
            known, pool = program.column_count, self._pool
            costs = pool.costs[known:].astype(object) * (price_factor if objective.has_costs else 0)
            program.add_columns(reward - costs, pool.entries_from(known))

        add_new_paths()
        if self._basis is not None:
            program.set_basis(*self._basis)
        for unit in falling_units(reward):
            while True:
                duals = program.solve(unit, best.stage)
                pricing = self._pricer.price(duals, reward, price_factor, objective.has_costs)
                gains = pricing.gain - duals[formulation.first_demand :]
                self._add(pricing, np.flatnonzero(gains > max(unit // (100 * STEP), NOISE)))
                if len(self._pool) == program.column_count:
                    break
                add_new_paths()
            program.keep_duals()
        columns, rows = self._basis = program.basis()
        # With no key paths, a shift is simply a path's amount.
        keys = np.full(len(formulation.sink), UNSERVED)
        basic = Shifts(self._pool.demand[columns], np.full(len(columns), UNSERVED), columns)
        scale = upper.scale * amount_factor
        return BasicSolution(
            objective,
            self._pool,
            ExactArray(program.values, scale),
            pricing.prices,
            Basis(keys, basic.take(columns[:0]), basic, rows),
            Fraction(NOISE * (len(self._pool) + 1), scale),
        )

    def _add(self, pricing: Pricing, demands: Array) -> None:
        """Add the demands' best paths. Rounding can make one that is known seem to gain."""
        paths = self._pricer.paths(pricing, demands)
        known = set(_identities(self._pool.demand, self._pool.moves))
        is_new = np.array([each not in known for each in _identities(demands, paths)], bool)
        self._pool = self._pool.with_paths(demands[is_new], paths.where(is_new))


def _identities(demands: Array, paths: IndexLists) -> Iterator[tuple[int, tuple[int, ...]]]:
    return zip(demands.tolist(), map(tuple, paths.lists()), strict=True)
