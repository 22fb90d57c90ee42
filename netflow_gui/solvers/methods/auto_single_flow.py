"""`auto`: the quickest way to each problem's answer. It takes no notice of starting values."""

from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods import network_simplex
from netflow_gui.solvers.methods.network_simplex.fast import cheapest_flow, feasible_flow
from netflow_gui.solvers.methods.push_relabel import most_flow
from netflow_gui.solvers.problems.single_flow.proof import is_feasible
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import (
    circulation,
    has_unlimited_path,
    reduce_to_directed,
    reduce_to_supplies,
)
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import flows_carried, from_zero, with_flows
from netflow_gui.solvers.steps.method import Outcome

PUSH_RELABEL = "push-relabel"


def solve_fastest(
    network: Network, monitor: Monitor, last: Result | None = None
) -> tuple[str, ReducedNetwork, Outcome]:
    """The name of the method that was used, and its reduced network and outcome.

    It starts from the basis of `last`, or from as much of its flow as still fits.
    """
    network = from_zero(network) if network.start_columns_in_use else network
    if not network.problem_type.has_costs:
        has_lower = bool(network.arc_table.lower.numerators.any())
        reduction = reduce_to_directed(network, keep_two_way=not has_lower)
        if not has_unlimited_path(reduction):
            flows = None if last is None else flows_carried(network, last)
            if flows is not None and (not has_lower or is_feasible(network, flows)):
                reduction = reduce_to_directed(
                    with_flows(network, flows), keep_two_way=not has_lower
                )
                has_lower = False
            return (
                PUSH_RELABEL,
                reduction,
                (_above_lower_bounds if has_lower else most_flow)(reduction, monitor),
            )
    reduction = reduce_to_supplies(network)
    return (
        network_simplex.METHOD.name,
        reduction,
        cheapest_flow(reduction, monitor, last.warm_start if last else None),
    )


def _above_lower_bounds(reduction: ReducedNetwork, monitor: Monitor) -> Outcome:
    """Push-relabel needs a feasible start, which the simplex method finds."""
    start = feasible_flow(circulation(reduction), monitor)
    if start.stuck is not None:
        return Outcome("infeasible", stuck=start.stuck[: len(reduction.nodes)], notes=start.notes)
    return most_flow(
        reduction.with_arcs(flow=int_array(start.flows)[: len(reduction.arcs)]), monitor
    )
