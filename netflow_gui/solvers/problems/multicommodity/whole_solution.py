"""A routing of many commodities in whole units, where prices can no longer prove the optimum."""

from dataclasses import dataclass
from fractions import Fraction

from netflow_gui.base.numbers import Number, magnitude
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.problems.integer_bound import (
    BOUND_PROOF,
    BY_THE_BOUND,
    require_closed_gap,
    stopped_message,
)
from netflow_gui.solvers.problems.multicommodity.proof import certify_feasible, cost_of
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes
from netflow_gui.solvers.problems.multicommodity.solution import UnpricedRouting
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Status


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeRouting(UnpricedRouting):
    """Its routes are checked exactly, and HiGHS's bounds show that none are better."""

    most_carried: Number | None = None
    """If the amounts are limits: HiGHS's bound on what can be delivered."""

    @classmethod
    def of_routes(
        cls, routes: Routes, status: Status, bound: Number | None, most_carried: Number | None
    ) -> "WholeRouting":
        network = routes.model.network
        return cls(
            network=network,
            status=status,
            cost=cost_of(routes),
            value=routes.carried if network.problem_type.amounts_are_limits else None,
            flows=routes.net_flows,
            bound=bound,
            most_carried=most_carried,
            routes=routes,
            cheapest=Prices.none(routes.model),
            most=None,
            is_short=routes.carried < routes.model.wanted,
            is_exact=True,
        )

    def check(self, monitor: Monitor) -> None:
        routes, cost = self.routes, cost_of(self.routes)
        certify_feasible(routes, Fraction(0))
        require(routes.amount.scale == 1, "a flow is not whole")
        require(self.cost == cost, "the routes do not give the cost")
        if not self.network.problem_type.amounts_are_limits:
            require(routes.carried == routes.model.wanted, "a demand is not met")
        elif self.status == "optimal":
            is_most = self.most_carried is not None and self.most_carried < routes.carried + 1
            require(is_most, "more could be delivered")
        if self.status == "optimal":
            require_closed_gap(cost, self.bound, magnitude(cost))

    def message(self) -> str:
        summary, cost = self.describe_plan(), cost_of(self.routes)
        if self.status == "stopped":
            return stopped_message(self.network, summary, cost, self.bound)
        return f"Optimal in whole units: {summary}, {BY_THE_BOUND}."

    def explain_proof(self) -> str:
        return BOUND_PROOF
