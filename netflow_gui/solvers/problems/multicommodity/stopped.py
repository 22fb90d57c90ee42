"""A routing of many commodities that keeps every limit, with a proved bound on the optimum."""

from dataclasses import dataclass

from netflow_gui.base.numbers import Number, rounded
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.problems.integer_bound import stopped_message
from netflow_gui.solvers.problems.multicommodity.proof import (
    TOLERANCE,
    certify_feasible,
    cost_of,
    delivers_all,
    least_cost,
)
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes
from netflow_gui.solvers.problems.multicommodity.solution import DIGITS, UnpricedRouting
from netflow_gui.solvers.results.no_solution import NoSolutionYet
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Solution

_FLOATING = "This plan was found in floating point. Each limit is checked to one part in 10⁹."


@dataclass(frozen=True, eq=False, kw_only=True)
class StoppedRouting(UnpricedRouting):
    """No routing that carries as much costs less than `bound`."""

    bounding: Prices

    def check(self, monitor: Monitor) -> None:
        routes = self.routes
        certify_feasible(routes, TOLERANCE)
        require(self.cost == rounded(cost_of(routes), DIGITS), "the routes do not give the cost")
        if not self.network.problem_type.amounts_are_limits:
            require(delivers_all(routes, TOLERANCE), "a demand is not met")
        least = least_cost(routes.model, self.bounding, routes.carried, monitor)
        require(self.bound is not None and self.bound <= least, "the prices do not give the bound")

    def message(self) -> str:
        assert self.cost is not None
        message = stopped_message(self.network, self.describe_plan(), self.cost, self.bound)
        return f"{message} More may fit." if self.is_short else message


def stopped_routing(
    model: CommodityModel, routes: Routes | None, algorithm: str, prices: Prices, monitor: Monitor
) -> Solution:
    """The bound of a `max` problem is for an amount, so without a plan it has none."""
    network, may_be_short = model.network, model.network.problem_type.amounts_are_limits
    if routes is None:
        bound = (
            None
            if may_be_short
            else _rounded_down(least_cost(model, prices, model.wanted, monitor))
        )
        return NoSolutionYet(network=network, algorithm=algorithm, bound=bound)
    cost = rounded(cost_of(routes), DIGITS)
    return StoppedRouting(
        network=network,
        algorithm=algorithm,
        status="stopped",
        notes=(_FLOATING,),
        cost=cost,
        value=rounded(routes.carried, DIGITS) if may_be_short else None,
        flows=routes.net_flows,
        bound=min(cost, _rounded_down(least_cost(model, prices, routes.carried, monitor))),
        routes=routes,
        cheapest=Prices.none(model),
        most=None,
        bounding=prices,
        is_short=not delivers_all(routes, TOLERANCE),
        is_exact=False,
    )


def _rounded_down(bound: Number) -> Number:
    nearest = rounded(bound, DIGITS)
    return nearest if nearest <= bound else rounded(bound * (1 - TOLERANCE), DIGITS)
