"""The master problem of column generation: the best use of the paths found so far, in HiGHS."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, int_array, max_abs
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.highs import HighsModel
from netflow_gui.solvers.backends.refinement import NOISE, STEP, RefinedProgram, falling_units
from netflow_gui.solvers.methods.column_generation.formulation import (
    Formulation,
    Objective,
    Pricing,
)
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.problems.multicommodity.routes import Prices

_LEAST_GAIN = Fraction(1, 10**11)
_UNIT = 100
"""The reward, and the most that one path carries, in HiGHS's numbers."""
_MIN_LIMIT_RATIO = 1e-8
"""Plain floating point cannot resolve a limit below this share of the widest path."""
_SPARE_DIGITS = 15


class BasicSolution(NamedTuple):
    """An optimum of the master problem, and its basis: the basic `columns` and the tight `rows`."""

    objective: Objective
    amounts: ExactArray
    prices: Prices
    columns: Array
    rows: Array
    error: Number
    """How far the amounts' total may be off."""

    def delivers(self, amount: Number) -> bool:
        return self.amounts.sum() >= amount - self.error


class Master:
    """The master problem in plain floating point, which is enough for all ordinary numbers."""

    def __init__(self, formulation: Formulation, pool: PathPool, monitor: Monitor):
        self._formulation = formulation
        self._pool = pool
        self._monitor = monitor
        upper, widest = pool.working_limits()
        self.resolves_every_limit = not ((upper > 0) & (upper < _MIN_LIMIT_RATIO * widest)).any()
        self._demands = upper[formulation.demand_rows]
        self._amount_unit = widest / _UNIT
        self._program = HighsModel(grows_by_rows=False)
        self._program.add_rows(np.full(len(upper), -np.inf), upper / self._amount_unit)
        self._column_count = self._round = 0

    def optimise(self, objective: Objective) -> BasicSolution:
        formulation = self._formulation
        program = self._program
        pool = self._pool
        program.set_costs(-_UNIT * pool.gains(objective)[: self._column_count])
        while True:
            known = self._column_count
            self._column_count = len(pool)
            program.add_columns(-_UNIT * pool.gains(objective)[known:], pool.entries_from(known))
            program.solve(self._monitor, formulation.activity)
            pricing = formulation.price_shares(-program.duals / _UNIT, objective)
            amounts = program.values.clip(0) * self._amount_unit
            self._report(objective, pricing, amounts)
            gains = pricing.gain > int(_LEAST_GAIN * pricing.prices.reward)
            pool.add(formulation.paths(pricing, np.flatnonzero(gains)))
            if len(pool) == self._column_count:
                kept = self._rounded(amounts)
                error = _LEAST_GAIN * kept.sum()
                return BasicSolution(objective, kept, pricing.prices, *program.basis(), error)

    def refined(self) -> "RefinedMaster":
        return RefinedMaster(self._formulation, self._pool, self._monitor, self._program.basis())

    def _rounded(self, amounts: Array) -> ExactArray:
        unit = Fraction(10) ** (math.floor(math.log10(self._amount_unit)) - 10)
        counts = int_array([round(each) * unit.numerator for each in amounts / float(unit)])
        return ExactArray(counts, unit.denominator)

    def _report(self, objective: Objective, pricing: Pricing, amounts: Array) -> None:
        """Report bounds on the optimum: the current value, and what the best paths could add."""
        self._round += 1
        more = (
            ExactArray(np.maximum(pricing.gain, 0), pricing.prices.scale).floats() @ self._demands
        )
        delivered = amounts.sum()
        wanted = float(self._formulation.model.wanted)
        cost = ExactArray(self._pool.costs, self._formulation.cost_scale).floats() @ amounts
        if not objective.has_costs:
            bounds = (
                f"between {delivered:,.7g} and {min(delivered + more, wanted):,.7g} can be carried"
            )
        else:
            bounds = f"the cost is between {max(cost - more, 0):,.9g} and {cost:,.9g}"
            if delivered < wanted * (1 - 1e-9):
                bounds = f"for {delivered:,.7g} carried, {bounds}"
        self._formulation.activity = f"Round {self._round}, {len(self._pool):,} paths: {bounds}"
        self._monitor(self._formulation.activity)


class RefinedMaster:
    """The master problem to as many digits as its numbers need, however far apart they lie."""

    def __init__(
        self, formulation: Formulation, pool: PathPool, monitor: Monitor, basis: tuple[Array, Array]
    ):
        self._formulation = formulation
        self._pool = pool
        self._monitor = monitor
        self._basis = basis

    def optimise(self, objective: Objective) -> BasicSolution:
        formulation = self._formulation
        pool = self._pool
        upper = self._formulation.upper
        formulation.activity = "Refining the answer"
        # An amount's error is multiplied by a price, and a price's error by a limit.
        amount_factor = 10 ** (len(str(objective.reward)) + _SPARE_DIGITS)
        price_factor = 10 ** (len(str(max_abs(upper.numerators))) + _SPARE_DIGITS)
        reward = objective.reward * price_factor
        program = RefinedProgram(upper.numerators.astype(object) * amount_factor, self._monitor)

        def add_new_paths() -> None:
            known = program.column_count
            costs = pool.costs[known:].astype(object) * (price_factor if objective.has_costs else 0)
            program.add_columns(reward - costs, pool.entries_from(known))

        add_new_paths()
        program.set_basis(*self._basis)
        for unit in falling_units(reward):
            while True:
                duals = program.solve(unit, formulation.activity)
                pricing = formulation.price(duals, reward, price_factor, objective.has_costs)
                gains = pricing.gain > max(unit // (100 * STEP), NOISE)
                pool.add(formulation.paths(pricing, np.flatnonzero(gains)))
                if len(pool) == program.column_count:
                    break
                add_new_paths()
            program.keep_duals()
        self._basis = program.basis()
        scale = upper.scale * amount_factor
        amounts = ExactArray(program.values, scale)
        error = Fraction(NOISE * (len(pool) + 1), scale)
        return BasicSolution(objective, amounts, pricing.prices, *self._basis, error)
