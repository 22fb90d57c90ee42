"""`auto`: Ford and Fulkerson's path formulation, by column generation.

A unit delivered earns a reward, which is raised until the most is delivered that can be.
"""

import contextlib
import dataclasses

from netflow_gui.base.int_arrays import max_abs
from netflow_gui.base.numbers import rounded
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.highs import NumericalError
from netflow_gui.solvers.methods import jewell
from netflow_gui.solvers.methods.column_generation.exact_basis import exact_prices, exact_routes
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.lagrangian_start import add_likely_paths
from netflow_gui.solvers.methods.column_generation.master import Master, RefinedMaster, Vertex
from netflow_gui.solvers.methods.column_generation.path_pool import Pool
from netflow_gui.solvers.problems.multicommodity.solution import MOST, routing_answer
from netflow_gui.solvers.problems.single_flow.proof import ProofError
from netflow_gui.solvers.reduction.reductions import scale_to_integers
from netflow_gui.solvers.results.result import Result

NAME = "column-generation"
MAX_TIGHT_LIMITS = 400
"""With more mutual limits in the basis, solving it in fractions takes too long."""

_MAX_BRANCHES_FOR_JEWELL = 5_000
_FIRST_REWARD, _FIRST_REWARD_FOR_ALL, _RISE, _GENTLE_RISES, _MAX_RISES = 2, 16, 4, 3, 20
_DIGITS = 13
_TOO_FINE = "The numbers lie too far apart for floating point, so Jewell's method was used."


def fastest(network: Network, monitor: Monitor) -> Result:
    model = CommodityModel(network)
    is_small = len(model.supplies) * len(model.moves) <= _MAX_BRANCHES_FOR_JEWELL
    try:
        return _Search(model, is_small, monitor).answer()
    except (NumericalError, ProofError) as trouble:
        if not is_small:
            raise ProofError(
                f"{trouble}. The numbers may lie too far apart for floating point; "
                "Jewell's method is exact, but slow at this size"
            ) from None
    result = jewell.METHOD.run_batch(scale_to_integers(network), monitor)
    assert isinstance(result, Result)
    return dataclasses.replace(result, warnings=[*result.warnings, _TOO_FINE])


class _Search:
    """One run of column generation, with the paths that it has found."""

    def __init__(self, model: CommodityModel, must_be_exact: bool, monitor: Monitor):
        self._form, self._monitor = Formulation(model, monitor), monitor
        self._pool, self._must_be_exact = Pool(self._form), must_be_exact
        self._pool.add(self._form.free_paths())
        self._wants_all = model.network.problem != MOST
        factor = _FIRST_REWARD_FOR_ALL if self._wants_all else _FIRST_REWARD
        self._reward = max(max_abs(self._pool.costs), 1) * factor

    def answer(self) -> Result:
        add_likely_paths(
            self._form, self._pool, Objective(self._reward, has_costs=True), self._monitor
        )
        master = Master(self._form, self._pool, self._monitor)
        with contextlib.suppress(NumericalError, ProofError):
            return self._proved(*self._vertices(master), master.resolves_every_limit)
        return self._proved(*self._vertices(master.refined()), True)

    def _vertices(self, master: Master | RefinedMaster) -> tuple[Vertex, Vertex | None]:
        """The cheapest way to carry the most, and the proof of the most unless that is all."""
        wanted, most, reward = self._form.model.wanted, None, self._reward
        for rise in range(_MAX_RISES):
            cheapest = master.optimise(Objective(reward, has_costs=True))
            if most is None and not cheapest.delivers(wanted):
                most = master.optimise(Objective(self._form.cost_scale, has_costs=False))
                if self._wants_all and not most.delivers(wanted):
                    return most, most
            if most is None or cheapest.delivers(most.amounts.sum() - most.error):
                return cheapest, most
            # The most flow may need a path that is dearer by many orders of magnitude.
            reward = _RISE * (
                reward if rise < _GENTLE_RISES else max(reward, max_abs(self._pool.costs))
            )
        raise NumericalError("no reward is high enough")

    def _proved(self, cheapest: Vertex, most: Vertex | None, may_round: bool) -> Result:
        form, pool, monitor = self._form, self._pool, self._monitor
        tight = max((each.rows < form.shared_rows).sum() for each in (cheapest, most or cheapest))
        if self._must_be_exact or tight <= MAX_TIGHT_LIMITS:
            with contextlib.suppress(NumericalError, ProofError):
                routes = exact_routes(form, pool, cheapest, monitor)
                prices = exact_prices(form, pool, cheapest, monitor)
                proof = most and exact_prices(form, pool, most, monitor)
                return routing_answer(routes, NAME, prices, proof, monitor)
        if self._must_be_exact or not may_round:
            raise NumericalError("the basis is not exactly optimal")
        amounts = cheapest.amounts
        routes = pool.routes({p: rounded(amounts[p], _DIGITS) for p in amounts.nonzero().tolist()})
        return routing_answer(routes, NAME, cheapest.prices, most and most.prices, monitor, False)
