"""A routing of many commodities in whole units, where prices can no longer prove the optimum."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from netflow_gui.base.numbers import Number, magnitude, show, show_with_decimal
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.problems.integer_bound import (
    BOUND_PROOF,
    BY_THE_BOUND,
    require_closed_gap,
    stopped_message,
)
from netflow_gui.solvers.problems.multicommodity.proof import certify_feasible, cost_of
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Fields, Status, Table


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeRouting(RoutingSolution):
    """Its routes are checked exactly, and HiGHS's bounds show that none are better."""

    most_carried: Number | None = None
    """If the amounts are limits: HiGHS's bound on what can be delivered."""

    @classmethod
    def of_routes(
        cls, routes: Routes, status: Status, bound: Number | None, most_carried: Number | None
    ) -> "WholeRouting":
        network, none = routes.model.network, np.zeros(0, np.int64)
        return cls(
            network=network,
            status=status,
            cost=cost_of(routes),
            value=routes.carried if network.problem_type.amounts_are_limits else None,
            flows=routes.net_flows,
            bound=bound,
            most_carried=most_carried,
            routes=routes,
            cheapest=Prices(1, 0, np.zeros(len(routes.model.upper), np.int64), none, none, none),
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
        routes, cost = self.routes, cost_of(self.routes)
        summary = f"cost {show_with_decimal(cost)} on {pluralise(len(routes), 'route')}"
        if self.value is not None:
            summary = f"{routes.model.share_of_wanted(show(self.value))} are carried, at {summary}"
        if self.status == "stopped":
            return stopped_message(self.network, summary, cost, self.bound)
        return f"Optimal in whole units: {summary}, {BY_THE_BOUND}."

    def explain_proof(self) -> str:
        return BOUND_PROOF

    def tables(self) -> dict[str, Table]:
        return {
            name: {title: values for title, values in table.items() if title != "Price U"}
            for name, table in super().tables().items()
        }

    def fields(self) -> Fields:
        return {name: each for name, each in super().fields().items() if name != "limit_prices"}
