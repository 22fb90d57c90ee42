"""`auto`: the quickest way to each problem's answer. It takes no notice of starting values."""

from netflow_gui.base.int_arrays import integers
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods import network_simplex
from netflow_gui.solvers.methods.network_simplex.fast import cheapest_flow, feasible_flow
from netflow_gui.solvers.methods.push_relabel import most_flow
from netflow_gui.solvers.problems.single_flow.proof import is_feasible
from netflow_gui.solvers.reduction.reduced_network import Stage
from netflow_gui.solvers.reduction.reductions import (
    circulation,
    has_unlimited_path,
    plain_stage,
    supply_stage,
)
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import flows_carried, from_zero, with_flows
from netflow_gui.solvers.steps.method import Outcome

PUSH_RELABEL = "push-relabel"


def solve_fastest(
    network: Network, monitor: Monitor, last: Result | None = None
) -> tuple[str, Stage, Outcome]:
    """The name of the method that was used, and its stage and outcome.

    It starts from the basis of `last`, or from as much of its flow as still fits.
    """
    network = from_zero(network) if network.held_starts else network
    if not network.question.has_costs:
        has_lower = bool(network.arc_table.lower.numerators.any())
        stage = plain_stage(network, keep_two_way=not has_lower)
        if not has_unlimited_path(stage):
            flows = None if last is None else flows_carried(network, last)
            if flows is not None and (not has_lower or is_feasible(network, flows)):
                stage = plain_stage(with_flows(network, flows), keep_two_way=not has_lower)
                has_lower = False
            return (
                PUSH_RELABEL,
                stage,
                (_above_lower_bounds if has_lower else most_flow)(stage, monitor),
            )
    stage = supply_stage(network)
    return (
        network_simplex.METHOD.name,
        stage,
        cheapest_flow(stage, monitor, last.footing if last else None),
    )


def _above_lower_bounds(stage: Stage, monitor: Monitor) -> Outcome:
    """Push-relabel needs a feasible start, which the simplex method finds."""
    start = feasible_flow(circulation(stage), monitor)
    if start.stuck is not None:
        return Outcome("infeasible", stuck=start.stuck[: len(stage.nodes)], notes=start.notes)
    return most_flow(stage.with_arcs(flow=integers(start.flows)[: len(stage.arcs)]), monitor)
