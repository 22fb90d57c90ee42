"""`auto`: the quickest way to each problem's answer. It takes no notice of starting values."""

from functools import partial

from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods import network_simplex
from netflow_gui.solvers.methods.maximum_flow import max_flow, max_flow_again, pseudoflow
from netflow_gui.solvers.methods.network_simplex.fast import feasible_flow, min_cost_flow
from netflow_gui.solvers.problems.single_flow.map_back import map_back
from netflow_gui.solvers.problems.single_flow.proof import is_feasible
from netflow_gui.solvers.problems.single_flow.solution import FlowSolution, warm_start_of
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import (
    circulation,
    has_unlimited_path,
    reduce_to_directed,
    reduce_to_supplies,
)
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.results.start_values import flows_carried, from_zero, with_flows
from netflow_gui.solvers.steps.method import AutoSolver, Outcome

PSEUDOFLOW = "pseudoflow"

_max_flow = partial(max_flow, pseudoflow.push_to_sink)


def solve_single_flow(
    network: Network, monitor: Monitor, last: Solution | None = None
) -> FlowSolution:
    """Start from the basis of `last`, or from as much of its flow as still fits."""
    network = from_zero(network) if network.start_columns_in_use else network
    if not network.problem_type.has_costs and (solution := _maximum_flow(network, monitor, last)):
        return solution
    reduction = reduce_to_supplies(network)
    outcome = min_cost_flow(reduction, monitor, warm_start_of(last))
    return map_back(reduction, outcome, network_simplex.METHOD.name)


AUTO_SOLVER = AutoSolver(
    ("min-cost", "max-flow", "min-cost-max-flow", "transportation"), solve_single_flow
)


def _maximum_flow(network: Network, monitor: Monitor, last: Solution | None) -> FlowSolution | None:
    """None if a path has no limit, which the pseudoflow algorithm cannot handle."""
    has_lower = len(network.arc_table.filled_rows("lower")) > 0
    reduction = reduce_to_directed(network, keep_two_way=not has_lower)
    if has_unlimited_path(reduction):
        return None
    start = last.residual_start if isinstance(last, FlowSolution) and not has_lower else None
    if start and (outcome := max_flow_again(start, reduction, monitor)):
        return map_back(reduction, outcome, PSEUDOFLOW)
    flows = None if last is None else flows_carried(network, last)
    if flows is not None and (not has_lower or is_feasible(network, flows)):
        reduction = reduce_to_directed(with_flows(network, flows), keep_two_way=not has_lower)
        has_lower = False
    solve = _above_lower_bounds if has_lower else _max_flow
    return map_back(reduction, solve(reduction, monitor), PSEUDOFLOW)


def _above_lower_bounds(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    """The pseudoflow algorithm needs a feasible start, which the simplex method finds."""
    start = feasible_flow(circulation(reduction), monitor)
    if start.stuck is not None:
        return Outcome("infeasible", stuck=start.stuck[: len(reduction.nodes)], notes=start.notes)
    return _max_flow(
        reduction.with_arcs(flow=int_array(start.flows)[: len(reduction.arcs)]), monitor
    )
