"""A routing of many commodities as a solution, or the reason why there is none."""

import dataclasses
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import (
    Number,
    magnitude,
    ratio,
    rounded,
    show,
    show_short,
    show_with_decimal,
)
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.solvers.problems.multicommodity import report
from netflow_gui.solvers.problems.multicommodity.proof import (
    TOLERANCE,
    certify_feasible,
    charges,
    cost_of,
    delivers_all,
    least_cost,
)
from netflow_gui.solvers.problems.multicommodity.routes import Blockage, Prices, Routes
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.result import Result, solution_in
from netflow_gui.solvers.results.solution import (
    Fields,
    Remedy,
    Solution,
    Table,
)

_FLOATING = (
    "This answer was found in floating point. Each limit and the optimum are checked to one part "
    "in 10⁹, and the numbers are rounded."
)
DIGITS = 10
CARRY_THE_MOST = Remedy(
    "Carry the most that fits", lambda network: network.replace(problem="multi-commodity-max")
)
_BLOCKAGE_PROOF = (
    "Weigh each blocking limit by σ. Every route passes a weight of 1 or more, if the rest is put "
    "on supplies, demands and commodities' own limits that are used up. So no more can be "
    "delivered than all these charges, weight × limit, and they add up to this flow."
)
_PRICE_PROOF = (
    "Only full limits have a price U, and with those prices added every route that is used is a "
    "cheapest one for its commodity. So no other routing costs less."
)
_CYCLE_PROOF = (
    "An arc that carries just its lower bound may have a price U below 0, and with the prices "
    "added no cycle is left that would save anything."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class RoutingSolution(Solution):
    """Routes that carry as much as fits. It is infeasible if all must arrive and some does not."""

    routes: Routes
    cheapest: Prices
    """The dual solution that proves the cost."""
    most: Prices | None
    """The dual solution that proves that no more can be delivered, if anything is left."""
    is_short: bool
    is_exact: bool

    @classmethod
    def of(
        cls,
        routes: Routes,
        algorithm: str,
        cheapest: Prices,
        most: Prices | None,
        is_exact: bool = True,
    ) -> "RoutingSolution":
        network = routes.model.network
        solution = cls(
            network=network,
            algorithm=algorithm,
            status="infeasible",
            notes=() if is_exact else (_FLOATING,),
            routes=routes,
            cheapest=cheapest,
            most=most,
            is_short=not delivers_all(routes, _tolerance(is_exact)),
            is_exact=is_exact,
        )
        may_be_short = network.problem_type.amounts_are_limits
        if solution.is_short and not may_be_short:
            return solution
        return dataclasses.replace(
            solution,
            status="optimal",
            cost=solution._shown(cost_of(routes)),
            value=solution.carried if may_be_short else None,
            flows=routes.net_flows,
        )

    @property
    def carried(self) -> Number:
        return self._shown(self.routes.carried)

    @cached_property
    def blockage(self) -> Blockage | None:
        if not self.is_short or self.most is None:
            return None
        limits = np.flatnonzero(self.most.mutual)
        rates = [*map(self._shown, self.most.of_limits.take(limits))]
        return Blockage(self.routes, limits.tolist(), self._most_flow(unmonitored)[1], rates)

    def check(self, monitor: Monitor) -> None:
        routes, model, tolerance = self.routes, self.routes.model, _tolerance(self.is_exact)
        certify_feasible(routes, tolerance)
        most_flow = model.wanted
        if self.status == "infeasible" or not delivers_all(routes, tolerance):
            most_flow = self._most_flow(monitor)[0]
            is_most = most_flow < model.wanted and most_flow <= routes.carried * (1 + tolerance)
            require(is_most, "more could be delivered")
        if self.status == "infeasible":
            return
        cost, prices = cost_of(routes), self.cheapest
        require(self.cost == self._shown(cost), "the routes do not give the cost")
        bound = least_cost(model, prices, most_flow, monitor)
        require(magnitude(cost - bound) <= tolerance * magnitude(cost), "the prices leave a gap")

    def message(self) -> str:
        if self.cost is None:
            assert self.blockage is not None
            share = f"{show_with_decimal(self.carried)} of {show(self.routes.model.wanted)}"
            cause = report.describe_blockage(self.blockage)
            return f"Infeasible: at most {share} can be carried. {cause}"
        return report.optimal_message(self.routes, self.cost, self.carried, self.blockage)

    def remedies(self) -> list[Remedy]:
        return [CARRY_THE_MOST] if self.status == "infeasible" else []

    def explain_proof(self) -> str:
        proof = f"{_BLOCKAGE_PROOF} {_PRICE_PROOF}" if self.is_short else _PRICE_PROOF
        if self.cost is not None and self.is_short and self.cheapest.mutual.any():
            reward = show_short(ratio(self.cheapest.reward, self.cheapest.scale))
            proof += f" The prices suppose a reward of {reward} for each unit delivered."
        return f"{proof} {_CYCLE_PROOF}" if self.routes.model.may_need_cycles else proof

    def tables(self) -> dict[str, Table]:
        blockers = report.blocker_tables(self.blockage, self.is_exact)
        if self.status == "infeasible":
            return blockers
        return dict(report.routing_tables(self.routes, self.cheapest.of_limits)) | blockers

    def arc_loads(self, epsilon: Number) -> ExactArray | None:
        if self.status == "infeasible":
            return None
        return self.routes.loads.take(np.arange(len(self.network.arc_table)))

    def fields(self) -> Fields:
        routes, blockage = self.routes, self.blockage
        fields = {**super().fields(), "is_exact": lambda: self.is_exact}
        if blockage is not None:
            fields["blocking"] = partial(report.blocking_limits, blockage)
        if self.status == "infeasible":
            return fields | {"carried": lambda: self.carried}
        return fields | {
            "commodity_flows": partial(report.flows_by_commodity, routes),
            "routes": partial(report.routes_by_commodity, routes),
            "limit_prices": lambda: report.prices_by_limit(routes, self.cheapest.of_limits),
        }

    def _shown(self, number: Number) -> Number:
        return number if self.is_exact else rounded(number, DIGITS)

    def _most_flow(self, monitor: Monitor) -> tuple[Number, list[tuple[int, int]]]:
        """The dual bound on what can be delivered, and the commodities' own limits in it."""
        if "_bound" not in vars(self):
            most = self.most
            require(most is not None and most.reward == most.scale, "the most flow is not proved")
            assert most is not None
            vars(self)["_bound"] = charges(self.routes.model, most, False, monitor)
        return vars(self)["_bound"]


@dataclass(frozen=True, eq=False, kw_only=True)
class UnpricedRouting(RoutingSolution):
    """A feasible routing whose limits have no prices to show."""

    def describe_plan(self) -> str:
        assert self.cost is not None
        plan = f"cost {show_with_decimal(self.cost)} on {pluralise(len(self.routes), 'route')}"
        if self.value is None:
            return plan
        share = self.routes.model.share_of_wanted(show_with_decimal(self.value))
        return f"{share} are carried, at {plan}"

    def explain_proof(self) -> str:
        return ""

    def tables(self) -> dict[str, Table]:
        return {
            name: {title: values for title, values in table.items() if title != "Price U"}
            for name, table in super().tables().items()
        }

    def fields(self) -> Fields:
        return {name: each for name, each in super().fields().items() if name != "limit_prices"}


def _tolerance(is_exact: bool) -> Fraction:
    return Fraction(0) if is_exact else TOLERANCE


def optimal_routing(result: Result | None) -> RoutingSolution | None:
    solution = solution_in(result, RoutingSolution)
    return solution if solution and solution.status != "infeasible" else None
