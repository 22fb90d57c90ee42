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
from netflow_gui.solvers.problems.single_flow.tables import flow_tables
from netflow_gui.solvers.reduction.warm_start import WarmStart
from netflow_gui.solvers.results.solution import Fields, Remedy, Solution, Table

_CUT_PROOF = (
    "A flow cannot exceed the capacity of any cut, and this flow fills the cut that is marked."
)
_PRICE_PROOF = (
    "The reduced cost is cost + π(from) − π(to). Every arc with a positive one is at its lower "
    "bound, and every arc with a negative one is full. So no cycle can lower the cost."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class FlowSolution(Solution):
    """The solution of any problem of a single flow."""

    feasible_flows: ExactArray | None = None
    """For an unbounded problem, the flow that shows it to be feasible."""
    warm_start: WarmStart | None = None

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
        remedy = None if self._diagnosis is None else self._diagnosis[1]
        return [remedy] if remedy else []

    def explain_proof(self) -> str:
        parts = ((_CUT_PROOF, self.cut), (_PRICE_PROOF, self.prices))
        return " ".join(text for text, part in parts if part is not None)

    def tables(self) -> dict[str, Table]:
        return {} if self.status == "unbounded" else flow_tables(self, self.remainders)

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
    def _diagnosis(self) -> tuple[str, Remedy | None] | None:
        if self.status != "infeasible" or self.cut is None:
            return None
        return diagnose(self.network, self.cut)


def warm_start_of(solution: Solution) -> WarmStart | None:
    return solution.warm_start if isinstance(solution, FlowSolution) else None
