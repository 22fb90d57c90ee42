"""`auto`: Ford and Fulkerson's path formulation, by column generation.

A unit delivered earns a reward, which is raised until the most is delivered that can be.
"""

import contextlib
import dataclasses

from netflow_gui.model.integers import peak
from netflow_gui.model.network import Network
from netflow_gui.model.progress import Monitor
from netflow_gui.model.sharing import Sharing
from netflow_gui.solvers import jewell
from netflow_gui.solvers.certificate import ProofError
from netflow_gui.solvers.commodities.answer import MOST, routing_answer
from netflow_gui.solvers.commodities.formulation import Formulation, Goal
from netflow_gui.solvers.commodities.master import Master, Vertex
from netflow_gui.solvers.commodities.pool import Pool
from netflow_gui.solvers.commodities.scouting import scout
from netflow_gui.solvers.highs import Trouble
from netflow_gui.solvers.reductions import own_stage
from netflow_gui.solvers.result import Result

NAME = "column-generation"
MOST_TIGHT_LIMITS = 400
"""With more mutual limits in the basis, solving it in fractions takes too long."""

_MOST_BRANCHES_FOR_JEWELL = 5_000
_FIRST_REWARD, _FIRST_REWARD_FOR_ALL, _RISE, _MOST_RISES = 2, 16, 4, 16
_TOO_FINE = "The numbers lie too far apart for floating point, so Jewell's method was used."


def fastest(network: Network, monitor: Monitor) -> Result:
    sharing = Sharing(network)
    is_small = len(sharing.supplies) * len(sharing.moves) <= _MOST_BRANCHES_FOR_JEWELL
    try:
        return _generated(sharing, is_small, monitor)
    except (Trouble, ProofError) as trouble:
        if not is_small:
            raise ProofError(
                f"{trouble}. The numbers may lie too far apart for floating point; "
                "Jewell's method is exact, but slow at this size"
            ) from None
    result = jewell.METHOD.finish(own_stage(network), monitor)
    assert isinstance(result, Result)
    return dataclasses.replace(result, warnings=[*result.warnings, _TOO_FINE])


def _generated(sharing: Sharing, must_be_exact: bool, monitor: Monitor) -> Result:
    formulation = Formulation(sharing, monitor)
    pool, wants_all = Pool(formulation), sharing.network.problem != MOST
    pool.add(formulation.free_paths())
    reward = max(peak(pool.costs), 1) * (_FIRST_REWARD_FOR_ALL if wants_all else _FIRST_REWARD)
    scout(formulation, pool, Goal(reward, has_costs=True), monitor)
    master = Master(formulation, pool, monitor)
    cheapest, most = _vertices(master, formulation, reward)
    tight = max(
        (each.rows < formulation.shared_rows).sum() for each in (cheapest, most or cheapest)
    )
    if must_be_exact or tight <= MOST_TIGHT_LIMITS:
        with contextlib.suppress(*() if must_be_exact else (Trouble, ProofError)):
            prices = master.exact_prices(cheapest), most and master.exact_prices(most)
            return routing_answer(master.exact_routes(cheapest), NAME, *prices, monitor)
    routes = master.rounded_routes(cheapest)
    return routing_answer(routes, NAME, cheapest.prices, most and most.prices, monitor, False)


def _vertices(
    master: Master, formulation: Formulation, reward: int
) -> tuple[Vertex, Vertex | None]:
    """The cheapest way to carry the most, and the proof of the most unless that is all."""
    wants_all = formulation.sharing.network.problem != MOST
    wanted, most = float(formulation.sharing.wanted), None
    for _ in range(_MOST_RISES):
        cheapest = master.optimise(Goal(reward, has_costs=True))
        if most is None and cheapest.delivered < wanted * (1 - 1e-11):
            most = master.optimise(Goal(formulation.cost_scale, has_costs=False))
            if wants_all and most.delivered < wanted * (1 - 1e-11):
                return most, most
        if most is None or cheapest.delivered >= most.delivered - wanted * 1e-11:
            return cheapest, most
        reward *= _RISE
    raise Trouble("no reward is high enough")
