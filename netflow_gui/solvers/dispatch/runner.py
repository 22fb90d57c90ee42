"""Solving a network: validate, reduce, run, prove and report."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.solvers.dispatch.registry import AUTO, auto_solver_for, method_named
from netflow_gui.solvers.problems.definition import definition_of
from netflow_gui.solvers.problems.single_flow.map_back import map_back
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import reduce_to_directed, scale_to_integers
from netflow_gui.solvers.results.proof import PROVING
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.method import Method, Outcome
from netflow_gui.solvers.steps.questions import Chooser, by_rule
from netflow_gui.solvers.steps.step import Step


@dataclass(frozen=True)
class Run:
    """A method at work on its reduced network. The last of the steps holds the result."""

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
    method = method_named(algorithm, network.problem, rule)
    solution = definition_of(network).validate(network)
    if solution is None and algorithm == AUTO:
        start = last.solution if last else None
        solution = auto_solver_for(network.problem).solve(network, monitor, start)
    elif solution is None:
        solution = run_batch(method, method.reduce(network), monitor)
    return prove_and_report(solution, method.name, monitor)


def solve_again(network: Network, last: Result | None, monitor: Monitor = unmonitored) -> Result:
    return solve(network, AUTO, monitor, last=last)


def run_batch(method: Method, reduction: ReducedNetwork, monitor: Monitor) -> Solution:
    monitor("Preparing")
    return _in_users_terms(reduction, method.run_batch(reduction, monitor))


def prove_and_report(solution: Solution, algorithm: str, monitor: Monitor) -> Result:
    """The only way from a solution to a result, so that none reaches the user unproved."""
    monitor(PROVING)
    solution.certify(monitor)
    warnings = [*network_warnings(solution.network), *solution.notes]
    return Result(solution, solution.algorithm or algorithm, solution.message(), warnings)


def begin(
    network: Network, algorithm: str, choose: Chooser = by_rule, rule: str | None = None
) -> Run:
    """The same as `solve`, but step by step."""
    method, problem = method_named(algorithm, network.problem, rule), definition_of(network)
    if evident := problem.validate(network):
        reduce = reduce_to_directed if problem.is_single_flow else scale_to_integers
        return Run(method, reduce(network), iter([answer_step(method, evident, 0)]))
    reduction = method.reduce(network)
    return Run(method, reduction, _steps(method, reduction, choose))


def answer_step(
    method: Method,
    solution: Solution,
    iteration: int,
    preface: str = "",
    monitor: Monitor = unmonitored,
) -> Step:
    result = prove_and_report(solution, method.name, monitor)
    text, line = preface + result.message, len(method.pseudocode) - 1
    return Step(result.status, text, line, iteration, erases_labels=True, result=result)


def _steps(method: Method, reduction: ReducedNetwork, choose: Chooser) -> Iterator[Step]:
    steps, iteration, view = method.run_stepwise(reduction, choose), 0, None
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            answer = answer_step(method, _in_users_terms(reduction, end.value), iteration)
            # The last tableau stays in view beside the answer.
            yield dataclasses.replace(answer, view=view)
            return
        iteration, view = step.iteration, step.view
        yield step


def _in_users_terms(reduction: ReducedNetwork, found: Outcome | Solution) -> Solution:
    return map_back(reduction, found) if isinstance(found, Outcome) else found
