"""`auto`: Ford and Fulkerson's path formulation, by column generation.

A unit delivered earns a reward, which is raised until the most is delivered that can be.
"""

import contextlib
import dataclasses

from netflow_gui.base.int_arrays import max_abs
from netflow_gui.base.numbers import rounded
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.backends.highs import NumericalError
from netflow_gui.solvers.methods.column_generation.exact_basis import exact_prices, exact_routes
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.lagrangian_start import add_likely_paths
from netflow_gui.solvers.methods.column_generation.master import (
    BasicSolution,
    Master,
    RefinedMaster,
)
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.methods.jewell import stepwise as jewell
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import run_to_end
from netflow_gui.solvers.steps.questions import by_rule

NAME = "column-generation"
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
_DIGITS = 13
"""The significant digits that are kept of an answer in floating point."""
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
    """One run of column generation, with the paths that it has found."""

    def __init__(self, model: CommodityModel, must_be_exact: bool, monitor: Monitor):
        self._formulation = Formulation(model, monitor)
        self._monitor = monitor
        self._pool = PathPool(self._formulation)
        self._must_be_exact = must_be_exact
        self._pool.add(self._formulation.uncapacitated_paths())
        self._wants_all = not model.network.problem_type.amounts_are_limits
        factor = _FIRST_REWARD_FOR_ALL if self._wants_all else _FIRST_REWARD
        self._reward = max(max_abs(self._pool.costs), 1) * factor

    def answer(self) -> Solution:
        add_likely_paths(
            self._formulation, self._pool, Objective(self._reward, has_costs=True), self._monitor
        )
        master = Master(self._formulation, self._pool, self._monitor)
        with contextlib.suppress(NumericalError, ProofError):
            return self._proved(*self._optimise(master), master.resolves_every_limit)
        return self._proved(*self._optimise(master.refined()), True)

    def _optimise(
        self, master: Master | RefinedMaster
    ) -> tuple[BasicSolution, BasicSolution | None]:
        """Return the cheapest way to carry the most.

        If not all can be carried, also return the optimum without costs, whose duals prove it.
        """
        wanted = self._formulation.model.wanted
        most = None
        reward = self._reward
        for rise in range(_MAX_RISES):
            cheapest = master.optimise(Objective(reward, has_costs=True))
            if most is None and not cheapest.delivers(wanted):
                most = master.optimise(Objective(self._formulation.cost_scale, has_costs=False))
                if self._wants_all and not most.delivers(wanted):
                    return most, most
            if most is None or cheapest.delivers(most.amounts.sum() - most.error):
                return cheapest, most
            # The most flow may need a path that is dearer by many orders of magnitude.
            reward = _RISE * (
                reward if rise < _GENTLE_RISES else max(reward, max_abs(self._pool.costs))
            )
        raise NumericalError("no reward is high enough")

    def _proved(
        self, cheapest: BasicSolution, most: BasicSolution | None, may_round: bool
    ) -> Solution:
        formulation = self._formulation
        pool = self._pool
        monitor = self._monitor
        tight = max(
            (each.rows < formulation.shared_rows).sum() for each in (cheapest, most or cheapest)
        )
        if self._must_be_exact or tight <= MAX_TIGHT_LIMITS:
            with contextlib.suppress(NumericalError, ProofError):
                routes = exact_routes(formulation, pool, cheapest, monitor)
                prices = exact_prices(formulation, pool, cheapest, monitor)
                proof = most and exact_prices(formulation, pool, most, monitor)
                return self._certified(RoutingSolution.of(routes, NAME, prices, proof))
        if self._must_be_exact or not may_round:
            raise NumericalError("the basis is not exactly optimal")
        amounts = cheapest.amounts
        routes = pool.routes({p: rounded(amounts[p], _DIGITS) for p in amounts.nonzero().tolist()})
        proof = most and most.prices
        return self._certified(RoutingSolution.of(routes, NAME, cheapest.prices, proof, False))

    def _certified(self, solution: Solution) -> Solution:
        solution.certify(self._monitor)
        return solution
