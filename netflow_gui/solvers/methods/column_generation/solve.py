"""`auto`: Ford and Fulkerson's path formulation, by column generation.

A unit delivered earns a reward, which is raised until the most is delivered that can be.
"""

import contextlib
import dataclasses

import numpy as np

from netflow_gui.base.int_arrays import max_abs
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.backends.highs import NumericalError
from netflow_gui.solvers.backends.linear.exact_simplex import MAKING_EXACT
from netflow_gui.solvers.methods.column_generation.best_plan import NAME, BestPlan
from netflow_gui.solvers.methods.column_generation.exact_basis import exact_prices, exact_routes
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.lagrangian_start import rough_optimum
from netflow_gui.solvers.methods.column_generation.master import BasicSolution, Master
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.methods.column_generation.pricing import Pricer
from netflow_gui.solvers.methods.column_generation.refined_master import RefinedMaster
from netflow_gui.solvers.methods.jewell import stepwise as jewell
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.proof import PROVING, ProofError
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import run_to_end
from netflow_gui.solvers.steps.questions import by_rule

MAX_TIGHT_LIMITS = 400
"""With more mutual limits in the basis, solving it in fractions takes too long."""

_MAX_BRANCHES_FOR_JEWELL = 5_000
_FIRST_REWARD = 2
"""The first reward, as a multiple of the cost of the costliest starting path."""
_FIRST_REWARD_FOR_ALL = 16
"""The same, where every demand must be met."""
_RISE = 4
_GENTLE_RISES = 3
"""After this many rises, the reward rises from at least the cost of the costliest path."""
_MAX_RISES = 20
_FALLBACK_NOTE = "The numbers lie too far apart for floating point, so Jewell's method was used."


def solve_by_columns(model: CommodityModel, monitor: Monitor) -> Solution:
    is_small = model.commodity_count * len(model.moves) <= _MAX_BRANCHES_FOR_JEWELL
    try:
        return _ColumnGeneration(model, is_small, monitor).answer()
    except (NumericalError, ProofError) as error:
        if not is_small:
            raise ProofError(
                f"{error}. The numbers may lie too far apart for floating point; "
                "Jewell's method is exact, but slow at this size"
            ) from None
    exact = run_to_end(jewell.run_stepwise(model.network, by_rule, monitor), monitor)
    return dataclasses.replace(exact, notes=(_FALLBACK_NOTE,))


class _ColumnGeneration:
    """One run of column generation."""

    def __init__(self, model: CommodityModel, must_be_exact: bool, monitor: Monitor):
        self._formulation = Formulation(model)
        self._best = BestPlan(self._formulation, monitor)
        self._pricer = Pricer(self._formulation, self._best)
        self._must_be_exact = must_be_exact
        pricing = self._pricer.price_without_limits()
        reached = np.flatnonzero(pricing.gain > 0)
        self._cheapest = PathPool.of(
            self._formulation, reached, self._pricer.paths(pricing, reached)
        )
        self._wants_all = not model.network.problem_type.amounts_are_limits
        factor = _FIRST_REWARD_FOR_ALL if self._wants_all else _FIRST_REWARD
        self._reward = max(max_abs(self._cheapest.costs), 1) * factor

    def answer(self) -> Solution:
        pricer, best, objective = self._pricer, self._best, Objective(self._reward, has_costs=True)
        master = Master(*rough_optimum(self._cheapest, pricer, objective, best), pricer, best)
        with contextlib.suppress(NumericalError, ProofError):
            return self._proved(*self._optimise(master), master.resolves_every_limit)
        return self._proved(*self._optimise(RefinedMaster(master.pool, pricer, best)), True)

    def _optimise(
        self, master: Master | RefinedMaster
    ) -> tuple[BasicSolution, BasicSolution | None]:
        """Return the cheapest way to carry the most.

        If not all can be carried, also return the optimum without costs, whose duals prove it.
        """
        wanted = self._formulation.model.wanted
        most = None
        reward, without_costs = self._reward, Objective(self._formulation.cost_scale, False)
        if self._best.shortage is not None:
            most = master.optimise(without_costs)
            return most, most
        for rise in range(_MAX_RISES):
            cheapest = master.optimise(Objective(reward, has_costs=True))
            if most is None and not cheapest.delivers(wanted):
                most = master.optimise(without_costs)
                if self._wants_all and not most.delivers(wanted):
                    return most, most
            if most is None or cheapest.delivers(most.amounts.sum() - most.error):
                return cheapest, most
            # The most flow may need a path that is dearer by many orders of magnitude.
            reward = _RISE * (
                reward if rise < _GENTLE_RISES else max(reward, max_abs(cheapest.pool.costs))
            )
        raise NumericalError("no reward is high enough")

    def _proved(
        self, cheapest: BasicSolution, most: BasicSolution | None, may_round: bool
    ) -> Solution:
        formulation, pricer, monitor = self._formulation, self._pricer, self._best
        bases = (each.basis for each in (cheapest, most or cheapest))
        tight = max((each.rows < len(formulation.limits)).sum() for each in bases)
        if self._must_be_exact or tight <= MAX_TIGHT_LIMITS:
            monitor.stage = MAKING_EXACT
            with contextlib.suppress(NumericalError, ProofError):
                routes = exact_routes(cheapest, monitor)
                prices = exact_prices(cheapest, pricer, monitor)
                proof = most and exact_prices(most, pricer, monitor)
                return self._certified(RoutingSolution.of(routes, NAME, prices, proof))
        if self._must_be_exact or not may_round:
            raise NumericalError("the basis is not exactly optimal")
        pool = cheapest.pool
        routes = pool.routes(formulation.decimal_amounts(pool.demand, cheapest.amounts.floats()))
        proof = most and most.prices
        return self._certified(RoutingSolution.of(routes, NAME, cheapest.prices, proof, False))

    def _certified(self, solution: Solution) -> Solution:
        self._best.stage = PROVING
        solution.certify(self._best)
        return solution
