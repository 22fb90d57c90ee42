"""Running a method on a network: for the answer alone, or step by step."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.model.transportation import check_transportation
from netflow_gui.solvers.dispatch.registry import AUTO, SUBJECTS, method_named
from netflow_gui.solvers.methods.auto_single_flow import solve_fastest
from netflow_gui.solvers.problems.single_flow.diagnosis import unequal_totals
from netflow_gui.solvers.problems.single_flow.solution import conclude, infeasible
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import reduce_to_directed, scale_to_integers
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.method import Method
from netflow_gui.solvers.steps.questions import Chooser, by_rule
from netflow_gui.solvers.steps.step import Step

PROVING = "Checking the proof"


@dataclass(frozen=True)
class Run:
    """A method on its reduced network. The last of the steps holds the result."""

    method: Method
    reduction: ReducedNetwork
    steps: Iterator[Step]


def solve(
    network: Network,
    algorithm: str,
    monitor: Monitor = unmonitored,
    rule: str | None = None,
    last: Result | None = None,
) -> Result:
    """`auto` starts from `last`, the answer to the network as it was before any edits."""
    method = _method_for(network, algorithm, rule)
    if result := _without_optimum(network, method, monitor):
        return result
    if algorithm != AUTO:
        return finish(method, method.prepare(network), monitor)
    if network.problem in SUBJECTS:
        return SUBJECTS[network.problem].fastest(network, monitor)
    name, reduction, outcome = solve_fastest(network, monitor, last)
    monitor(PROVING)
    return conclude(reduction, outcome, name)


def solve_again(network: Network, last: Result | None, monitor: Monitor = unmonitored) -> Result:
    return solve(network, AUTO, monitor, last=last)


def finish(method: Method, reduction: ReducedNetwork, monitor: Monitor) -> Result:
    monitor("Preparing")
    outcome = method.run_batch(reduction, monitor)
    monitor(PROVING)
    return conclude(reduction, outcome, method.name)


def begin(
    network: Network, algorithm: str, choose: Chooser = by_rule, rule: str | None = None
) -> Run:
    method = _method_for(network, algorithm, rule)
    if result := _without_optimum(network, method, unmonitored):
        reduction = (
            reduce_to_directed(network)
            if network.problem_type.is_single_flow
            else scale_to_integers(network)
        )
        return Run(method, reduction, iter([answer_step(method, result, 0)]))
    reduction = method.prepare(network)
    return Run(method, reduction, _steps(method, reduction, choose))


def answer_step(method: Method, result: Result, iteration: int, preface: str = "") -> Step:
    text, line = preface + result.message, len(method.pseudocode) - 1
    return Step(result.status, text, line, iteration, erases_labels=True, result=result)


def _steps(method: Method, reduction: ReducedNetwork, choose: Chooser) -> Iterator[Step]:
    steps, iteration, view = method.run_stepwise(reduction, choose), 0, None
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            answer = answer_step(method, conclude(reduction, end.value, method.name), iteration)
            # The last tableau stays in view beside the answer.
            yield dataclasses.replace(answer, view=view)
            return
        iteration, view = step.iteration, step.view
        yield step


def _without_optimum(network: Network, method: Method, monitor: Monitor) -> Result | None:
    if network.problem in SUBJECTS:
        result = SUBJECTS[network.problem].without_optimum(network, monitor)
        return result and dataclasses.replace(result, algorithm=method.name)
    cut = unequal_totals(network)
    return infeasible(network, cut, method.name) if cut else None


def _method_for(network: Network, algorithm: str, rule: str | None) -> Method:
    method = method_named(algorithm, network.problem, rule)
    if network.problem_type.is_transportation:
        check_transportation(network)
    for role in (Role.SOURCE, Role.SINK) if network.problem_type.maximises_flow else ():
        if not len(network.node_table.having(role)):
            raise InputError(f"No node is a {role.word}. Give one node the role {role.word}.")
    return method
