"""A single flow with its prices or its cut, or the reason why there is no optimum."""

from dataclasses import dataclass
from functools import cached_property

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.int_arrays import net_outflow
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.problems.single_flow.diagnosis import diagnose
from netflow_gui.solvers.problems.single_flow.messages import optimal_message, unbounded_message
from netflow_gui.solvers.problems.single_flow.proof import (
    certify_flow,
    certify_infeasible,
    certify_unbounded,
)
from netflow_gui.solvers.problems.single_flow.tables import flow_tables, reduced_costs
from netflow_gui.solvers.reduction.warm_start import ResidualStart, WarmStart
from netflow_gui.solvers.results.solution import Fields, Remedy, Solution, Table

_CUT_PROOF = (
    "A flow cannot exceed the capacity of any cut, and this flow fills the cut that is marked."
)
_PRICE_PROOF = (
    "The reduced cost is cost + π(from) − π(to). Every arc with a positive one is at its lower "
    "bound, and every arc with a negative one is full. So no cycle can lower the cost."
)
_RANGE_PROOF = (
    "A node with a range sends all that it may if its price is positive, and no more than it must "
    "if its price is negative."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class FlowSolution(Solution):
    """The solution of any problem of a single flow."""

    feasible_flows: ExactArray | None = None
    """For an unbounded problem, the flow that shows it to be feasible."""
    warm_start: WarmStart | None = None
    residual_start: ResidualStart | None = None

    def check(self, monitor: Monitor) -> None:
        if self.status == "infeasible":
            certify_infeasible(self)
        elif self.status == "unbounded":
            certify_unbounded(self, self.feasible_flows)
        else:
            certify_flow(self)

    def message(self) -> str:
        if self._diagnosis is not None:
            return f"Infeasible: {self._diagnosis[0]}"
        if self.route is not None:
            return unbounded_message(self.network, self.route)
        return optimal_message(self, self.remainders)

    def remedies(self) -> list[Remedy]:
        return [] if self._diagnosis is None else self._diagnosis[1]

    def explain_proof(self) -> str:
        parts = ((_CUT_PROOF, self.cut), (_PRICE_PROOF, self.prices))
        texts = [text for text, part in parts if part is not None]
        if len(self.network.node_costs().nonzero()):
            texts.append("An arc's cost includes the cost at the node that it leaves.")
        if self.network.supply_ranges():
            texts.append(_RANGE_PROOF)
        return " ".join(texts)

    def tables(self) -> dict[str, Table]:
        return (
            {}
            if self.status == "unbounded"
            else flow_tables(self, reduced_costs(self), self.remainders)
        )

    def net_outflows(self) -> ExactArray | None:
        network, flows = self.network, self.flows
        if flows is None or not network.supply_ranges():
            return None
        arcs, count = network.arc_table, len(network.node_table)
        return ExactArray(net_outflow(arcs.tail, arcs.head, flows.numerators, count), flows.scale)

    def fields(self) -> Fields:
        profit = -self.cost if self.cost is not None and self.network.extras.profits else None
        return {**super().fields(), "profit": lambda: profit, "remainders": lambda: self.remainders}

    @cached_property
    def remainders(self) -> dict[str, Number] | None:
        """In a transportation problem: what origins keep, and (negative) what destinations lack."""
        network, flows = self.network, self.flows
        if flows is None or not network.problem_type.is_transportation:
            return None
        arcs, supply = network.arc_table, network.supplies()
        if supply.sum() == 0:
            return {}
        scale = common_scale(flows, supply)
        shipped = net_outflow(arcs.tail, arcs.head, flows.over(scale), len(supply))
        left = ExactArray(supply.over(scale) - shipped, scale)
        return {network.node_name(row): left[row] for row in left.nonzero()}

    @cached_property
    def _diagnosis(self) -> tuple[str, list[Remedy]] | None:
        if self.status != "infeasible" or self.cut is None:
            return None
        return diagnose(self.network, self.cut)


def warm_start_of(solution: Solution | None) -> WarmStart | None:
    return solution.warm_start if isinstance(solution, FlowSolution) else None
