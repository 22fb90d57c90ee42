"""A plan of the extended problem, or the reason why none is best."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import mask
from netflow_gui.base.numbers import Number, ratio, show_with_decimal
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.extended.proof import DualSolution, Plan
from netflow_gui.solvers.problems.integer_bound import (
    BOUND_PROOF,
    BY_THE_BOUND,
    require_closed_gap,
    stopped_message,
)
from netflow_gui.solvers.problems.single_flow.messages import describe_idle_flow
from netflow_gui.solvers.problems.single_flow.tables import flow_tables
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Fields, Solution, Status, Table, yes_where
from netflow_gui.solvers.results.totals import flow_cost

_PRICE_PROOF = (
    "The reduced cost is cost + π(from) − gain × π(to), with the cost at the node that the arc "
    "leaves "
    "and the charges of full nodes and bundles. Every arc with a positive one is at its lower "
    "bound, "
    "and every arc with a negative one is full. So no change can lower the cost."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class PlanSolution(Solution):
    """A feasible plan. If it is optimal, either `dual` or HiGHS's `bound` proves that."""

    plan: Plan
    dual: DualSolution | None = None

    @classmethod
    def priced(cls, plan: Plan, dual: DualSolution) -> "PlanSolution":
        # As in a single flow, a full node's charges show as a toll on the arcs that leave it.
        prices = ExactArray.of(a - b for a, b in zip(dual.prices, dual.entering, strict=True))
        tolls = ExactArray.of(a + b for a, b in zip(dual.entering, dual.leaving, strict=True))
        return dataclasses.replace(cls.of(plan, "optimal"), dual=dual, prices=prices, tolls=tolls)

    @classmethod
    def of(cls, plan: Plan, status: Status, bound: Number | None = None) -> "PlanSolution":
        return cls(
            network=plan.network,
            status=status,
            plan=plan,
            flows=plan.flows,
            cost=plan.cost,
            bound=bound,
        )

    def check(self, monitor: Monitor) -> None:
        assert self.flows is not None
        plan = Plan(self.network, self.flows)
        plan.certify_feasible()
        require(self.cost == plan.cost, "the flows do not give the cost")
        if self.dual is not None:
            # No fixed cost is negative, so the prices' bound holds with them too.
            require(
                self.dual.lower_bound(self.network, with_costs=True) == plan.cost,
                "the prices leave a gap",
            )
        elif self.status == "optimal":
            size = flow_cost(_with_positive_costs(self.network), self.flows) + plan.fixed_cost
            require_closed_gap(plan.cost, self.bound, size)

    def message(self) -> str:
        network, plan = self.network, self.plan
        word, sign = network.extras.money
        summary = f"{word} {show_with_decimal(sign * plan.cost)}"
        if plan.fixed_cost:
            summary += (
                f"{' after' if sign < 0 else ', including'} fixed costs of "
                f"{show_with_decimal(plan.fixed_cost)}"
            )
        if self.status == "stopped":
            return stopped_message(network, summary, plan.cost, self.bound) + self._sites()
        if idle := describe_idle_flow(self):
            return idle
        return (
            f"Optimal: {summary}, "
            f"{'proved by the prices' if self.dual else BY_THE_BOUND}.{self._sites()}"
        )

    def explain_proof(self) -> str:
        return BOUND_PROOF if self.dual is None else _PRICE_PROOF

    def net_outflows(self) -> ExactArray:
        return self.plan.net_outflows

    def tables(self) -> dict[str, Table]:
        network, plan, arcs = self.network, self.plan, self.network.arc_table
        tables = flow_tables(self, reduced=self._reduced_costs())
        if len(arcs.filled_rows("gain")):
            tables["Arcs"]["Arrives"] = [
                ratio(x * g, 1) for x, g in zip(plan.flows, arcs.gain, strict=True)
            ]
        if len(network.node_table.fixed_cost.nonzero()):
            tables["Nodes"]["Used"] = yes_where(mask(plan.used_nodes, len(network.node_table)))
        if bundles := network.extras.bundles:
            tables["Bundles"] = {
                "Bundle": [each.name for each in bundles],
                "Load": [ratio(load, 1) for load in plan.bundle_loads.values()],
                "Upper": [each.upper for each in bundles],
            }
            if self.dual is not None:
                tables["Bundles"]["Price"] = [
                    self.dual.bundles.get(each.name, 0) for each in bundles
                ]
        return tables

    def fields(self) -> Fields:
        fields = {**super().fields(), "is_exact": lambda: True}
        if self.network.extras.profits:
            fields["profit"] = lambda: -self.plan.cost
        if (dual := self.dual) is not None and self.network.extras.bundles:
            fields["limit_prices"] = lambda: {
                "bundles": {k: v for k, v in dual.bundles.items() if v}
            }
        return fields

    def _reduced_costs(self) -> list[Number] | None:
        if (dual := self.dual) is None:
            return None
        arcs, is_against = self.network.arc_table, self.plan.flows.numerators < 0
        starts, ends = np.where(is_against, [arcs.head, arcs.tail], [arcs.tail, arcs.head]).tolist()
        return [
            dual.reduced_cost(self.network, arc, starts[arc], ends[arc], True)
            for arc in range(len(arcs))
        ]

    def _sites(self) -> str:
        """Which of the nodes with a fixed cost are used."""
        sites, name = self.network.node_table.fixed_cost.nonzero(), self.network.node_name
        used = np.intersect1d(sites, self.plan.used_nodes)
        if not len(sites):
            return ""
        if not len(used):
            return " It uses no site with a fixed cost."
        if len(used) == len(sites):
            return f" It uses {join_names(used, name, most=6)}."
        return (
            f" It uses {join_names(used, name, most=6)}: {len(used):,} of {len(sites):,} sites "
            "with a fixed cost."
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class EndlessGain(Solution):
    """A feasible plan, and flows that can be added to it without end."""

    status: Status = "unbounded"
    feasible: Plan
    ray: Plan

    def check(self, monitor: Monitor) -> None:
        self.feasible.certify_feasible()
        self.ray.certify_endless_gain()

    def message(self) -> str:
        arcs = join_names(self.ray.flows.nonzero(), self.network.arc_name, most=5)
        return f"Unbounded: more flow on {arcs} always pays, and nothing limits it."


def _with_positive_costs(network: Network) -> Network:
    nodes, arcs = network.node_table, network.arc_table
    return network.replace(
        node_table=dataclasses.replace(nodes, cost=abs(nodes.cost)),
        arc_table=dataclasses.replace(arcs, cost=abs(arcs.cost)),
    )
