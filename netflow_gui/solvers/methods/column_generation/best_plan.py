"""The best feasible plan and the best bound so far, for the progress report and for Stop."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import ratio, show_approximately
from netflow_gui.base.progress import InterimProgress, Monitor
from netflow_gui.solvers.backends.compiler import COMPILING, LOADING
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.path_pool import PathPool
from netflow_gui.solvers.methods.column_generation.pricing import Pricer, Pricing
from netflow_gui.solvers.methods.column_generation.shortage import AmountBound, find_shortage
from netflow_gui.solvers.problems.integer_bound import describe_search
from netflow_gui.solvers.problems.multicommodity.no_optimum import Shortage
from netflow_gui.solvers.problems.multicommodity.routes import Prices
from netflow_gui.solvers.problems.multicommodity.stopped import stopped_routing
from netflow_gui.solvers.results.solution import Solution

NAME = "column-generation"

_NOISE = 1e-11


class _Plan(NamedTuple):
    pool: PathPool
    amounts: Array
    carried: float
    cost: float


class _Bound(NamedTuple):
    """At these prices, no plan's `reward` for each unit less its cost is above `charges`."""

    prices: Prices
    reward: float
    charges: float

    def for_amount(self, carried: float) -> float:
        return max(self.reward * carried - self.charges, 0)


class BestPlan:
    """A monitor that puts the best cost and bound in place of the words that it is given."""

    def __init__(self, formulation: Formulation, monitor: Monitor):
        self._formulation, self._monitor = formulation, monitor
        self._upper, self._wanted = formulation.upper.floats(), float(formulation.model.wanted)
        self._may_be_short = formulation.model.network.problem_type.amounts_are_limits
        self._plan: _Plan | None = None
        self._bound: _Bound | None = None
        self.shortage: AmountBound | None = None
        self.stage = "Finding paths"

    def __call__(self, activity: str) -> None:
        if activity in (LOADING, COMPILING) or self._bound is None:
            self._monitor(activity or self.stage)
            return
        progress = InterimProgress(f"{self.stage}. {self.words}")
        if self.shortage is not None:
            progress.interim = partial(self._infeasible, self.shortage)
        else:
            progress.interim = partial(self._solution, self._plan, self._bound)
            progress.cost, progress.bound = self._cost, self._bound.for_amount(self._carried)
        self._monitor(progress)

    @property
    def words(self) -> str:
        assert self._bound is not None
        if self.shortage is not None:
            most, wanted = map(show_approximately, (self.shortage.most, self._wanted))
            return f"Not all fits: no more than {most} of {wanted}. Finding how much"
        network, bound = self._formulation.model.network, self._bound.for_amount(self._carried)
        words = describe_search(network, self._cost, bound)
        if self._carried < self._wanted * (1 - _NOISE):
            return f"{show_approximately(self._carried)} carried. {words}"
        return words

    def offer_plan(self, pool: PathPool, amounts: Array) -> None:
        """Keep the amounts if they are better. Where less may be carried, cut them down to fit."""
        formulation, loads = self._formulation, pool.loads(amounts)
        if formulation.model.network.whole_units:
            return
        if (is_over := loads > self._upper * (1 + _NOISE)).any():
            if not self._may_be_short:
                return
            shares = np.divide(self._upper, loads, out=np.ones(len(loads)), where=is_over)
            amounts = amounts * pool.rows.reduce(np.minimum, shares)
        demands = slice(formulation.first_demand, None)
        if not self._may_be_short and (loads < self._upper * (1 - _NOISE))[demands].any():
            return
        carried, cost = (
            amounts.sum(),
            ExactArray(pool.costs, formulation.cost_scale).floats() @ amounts,
        )
        is_as_much = self._plan is not None and math.isclose(carried, self._carried, rel_tol=_NOISE)
        if self._plan is None or (cost < self._cost if is_as_much else carried > self._carried):
            self._plan = _Plan(pool, amounts.copy(), carried, float(cost))

    def offer_bound(self, pricing: Pricing, objective: Objective, shares: Array) -> None:
        """`shares` are the prices that `pricing` was found for."""
        if not objective.has_costs:
            return
        reward = float(ratio(objective.reward, self._formulation.cost_scale))
        rows = np.append(shares[: self._formulation.first_demand].clip(0, 1), pricing.gain_shares)
        bound = _Bound(pricing.prices, reward, reward * (rows.clip(0) @ self._upper))
        carried = self._carried
        if self._bound is None or bound.for_amount(carried) > self._bound.for_amount(carried):
            self._bound = bound

    def seek_shortage(self, pricer: Pricer, shares: Array) -> None:
        """While all must arrive and no plan is known, try to prove that there is none."""
        if self._may_be_short or self._plan is not None or not pricer.is_large:
            return
        found = find_shortage(self._formulation, pricer, shares)
        if found is not None and (self.shortage is None or found.most < self.shortage.most):
            self.shortage = found

    @property
    def _carried(self) -> float:
        return self._plan.carried if self._plan else self._wanted

    @property
    def _cost(self) -> float:
        return self._plan.cost if self._plan else math.inf

    def _solution(self, plan: _Plan | None, bound: _Bound, monitor: Monitor) -> Solution:
        formulation, routes = self._formulation, None
        if plan is not None:
            routes = plan.pool.routes(formulation.decimal_amounts(plan.pool.demand, plan.amounts))
        return stopped_routing(formulation.model, routes, NAME, bound.prices, monitor)

    def _infeasible(self, shortage: AmountBound, _monitor: Monitor) -> Solution:
        model = self._formulation.model
        return Shortage(
            network=model.network, algorithm=NAME, model=model, weights=shortage.weights
        )
