"""Why many commodities have no cheapest routing, where no routing of the most shows it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, show, show_with_decimal
from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.problems.multicommodity import report
from netflow_gui.solvers.problems.multicommodity.proof import (
    certify_feasible,
    certify_unlimited,
    charges,
    cost_of,
    delivers_all,
)
from netflow_gui.solvers.problems.multicommodity.routes import Blockage, Prices, Routes
from netflow_gui.solvers.problems.multicommodity.shortest_paths import unlimited_path
from netflow_gui.solvers.problems.multicommodity.solution import CARRY_THE_MOST
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Fields, Remedy, Route, Solution, Status


@dataclass(frozen=True, eq=False, kw_only=True)
class UnequalTotals(Solution):
    """Some commodities' supplies and demands differ in total."""

    status: Status = "infeasible"
    model: CommodityModel
    commodities: list[int]

    def check(self, monitor: Monitor) -> None:
        known = self.network.extras.commodities
        require(
            all(sum(known[k].supply.values()) for k in self.commodities), "the totals are equal"
        )

    def message(self) -> str:
        def totals(row: int) -> str:
            offered, needed = map(show, self.model.totals[row])
            name = self.network.extras.commodities[row].name
            return f"{name} has supplies of {offered} and demands of {needed}"

        return f"Infeasible: {join_names(self.commodities, totals, most=3)}. They must be equal."

    def remedies(self) -> list[Remedy]:
        return [CARRY_THE_MOST]


@dataclass(frozen=True, eq=False, kw_only=True)
class ConflictingLimits(Solution):
    """Infeasibility that prices alone prove, without costs and without a routing."""

    status: Status = "infeasible"
    model: CommodityModel
    weights: Prices

    @cached_property
    def _charges(self) -> tuple[Number, list[tuple[int, int]]]:
        return charges(self.model, self.weights, False, unmonitored)

    @property
    def blockage(self) -> Blockage:
        limits = np.flatnonzero(self.weights.mutual > 0)
        limits = limits[np.argsort(-self.weights.mutual[limits], kind="stable")]
        rates = list(self.weights.of_limits.take(limits))
        return Blockage(Routes.of(self.model, []), limits.tolist(), self._charges[1], rates)


@dataclass(frozen=True, eq=False, kw_only=True)
class Shortage(ConflictingLimits):
    """Not all fits: with a reward of 1 for each unit, the limits earn less than the demand."""

    def check(self, monitor: Monitor) -> None:
        require(self.weights.reward == self.weights.scale, "a unit is not worth 1")
        require(self._charges[0] < self.model.wanted, "all could be delivered")

    def message(self) -> str:
        wanted, most = self.model.wanted, self._charges[0]
        most = math.ceil(most) if math.ceil(most) < wanted else most
        blockers = join_names(report.blocker_names(self.blockage), most=4)
        cause = f" The limits that weigh most are {blockers}." if blockers else ""
        return (
            f"Infeasible: no more than {show_with_decimal(most)} of {show(wanted)} can be carried."
            f"{cause} The search for the exact amount was stopped."
        )

    def remedies(self) -> list[Remedy]:
        return [CARRY_THE_MOST]

    def fields(self) -> Fields:
        return {**super().fields(), "blocking": lambda: report.blocking_limits(self.blockage)}


@dataclass(frozen=True, eq=False, kw_only=True)
class UnmetLowerBounds(ConflictingLimits):
    """No routing meets the lower bounds, however little it delivers.

    Without a reward every routing gains 0, but the limits earn less at these weights.
    """

    @property
    def arcs(self) -> list[int]:
        """Those whose lower bounds are in the conflict."""
        has_lower = self.network.arc_table.lower.numerators > 0
        return np.flatnonzero(has_lower & (self.weights.mutual[: len(has_lower)] < 0)).tolist()

    def check(self, monitor: Monitor) -> None:
        require(not self.weights.reward and self._charges[0] < 0, "the lower bounds could be met")

    def message(self) -> str:
        needs = report.lower_bound_names(self.network, self.arcs)
        if blockers := report.blocker_names(self.blockage):
            cause = f"within {join_names(blockers, most=4)}"
        else:
            cause = "since too little of the commodities can get there and go on to a demand"
        return f"Infeasible: {join_names(needs, most=4)} cannot be met, {cause}."

    def fields(self) -> Fields:
        def blocking() -> dict[str, list[object]]:
            limits = report.blocking_limits(self.blockage)
            return limits | {"arcs": [*self.arcs, *limits["arcs"]]}

        return {**super().fields(), "blocking": blocking}


@dataclass(frozen=True, eq=False, kw_only=True)
class UnlimitedRoute(Solution):
    """A path between infinite amounts, or a cycle of negative cost, without any limit."""

    status: Status = "unbounded"
    plan: Routes
    """A feasible routing, to which any amount on the route can be added."""
    commodity: int
    moves: Array

    @classmethod
    def of(cls, plan: Routes, commodity: int, moves: Array) -> "UnlimitedRoute":
        model = plan.model
        nodes = int(model.start[moves[0]]), *model.end[moves].tolist()
        route = Route(nodes, tuple((moves >> 1).tolist()))
        return cls(network=model.network, route=route, plan=plan, commodity=commodity, moves=moves)

    def check(self, monitor: Monitor) -> None:
        certify_feasible(self.plan, Fraction(0))
        if not self.network.problem_type.amounts_are_limits:
            require(delivers_all(self.plan, Fraction(0)), "a demand is not met")
        certify_unlimited(self.plan.model, self.commodity, self.moves)

    def message(self) -> str:
        assert self.route is not None
        path = format_route([*map(self.network.node_name, self.route.nodes)])
        name = self.network.extras.commodities[self.commodity].name
        if not self.route.closed:
            return f"Unbounded: nothing limits {name} on the path {path}, so any amount can flow."
        cost = cost_of(Routes.of(self.plan.model, [(self.commodity, 1, self.moves.tolist())]))
        return (
            f"Unbounded: each unit of {name} round the cycle {path} costs {show(cost)}, and "
            "nothing limits it."
        )


def unlimited_delivery(plan: Routes) -> UnlimitedRoute | None:
    """Look for a path on which any amount could be delivered, beside a feasible plan."""
    for commodity in plan.model.with_infinite_amounts:
        if len(moves := unlimited_path(plan.model, commodity)):
            return UnlimitedRoute.of(plan, commodity, moves)
    return None
