"""Solving a network: validate, reduce, run, prove and report."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.closures import without_closed
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch.registry import AUTO, auto_solver_for, method_named, methods_for
from netflow_gui.solvers.dispatch.time_limit import TimeIsUp, TimeLimit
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
    time_limit: float | None = None,
) -> Result:
    """`auto` starts from `last`, the answer to the network as it was before any edits."""
    is_auto = algorithm == AUTO and rule is None and not methods_for(network.problem)
    method = None if is_auto else method_named(algorithm, network.problem, rule)
    network, timer = without_closed(network), TimeLimit(time_limit, monitor)
    try:
        solution = definition_of(network).validate(network)
        if solution is None and (method is None or algorithm == AUTO):
            start = last.solution if last else None
            solution = auto_solver_for(network.problem).solve(network, timer, start)
        elif solution is None:
            assert method is not None
            solution = run_batch(method, method.reduce(network), timer)
    except TimeIsUp:
        solution = timer.best_so_far(network)
    return prove_and_report(solution, method.name if method else AUTO, monitor)


def solve_again(network: Network, last: Result | None, monitor: Monitor = unmonitored) -> Result:
    return solve(network, AUTO, monitor, last=last)


def run_batch(method: Method, reduction: ReducedNetwork, monitor: Monitor) -> Solution:
    monitor("Preparing")
    return _in_users_terms(reduction, method.run_batch(reduction, monitor))


def prove_and_report(solution: Solution, algorithm: str, monitor: Monitor) -> Result:
    """The only way from a solution to a result, so that none reaches the user unproved."""
    monitor(PROVING)
    solution.certify(monitor)
    return Result(
        solution, solution.algorithm or algorithm, solution.verdict(), solution.warnings()
    )


def begin(
    network: Network, algorithm: str, choose: Chooser = by_rule, rule: str | None = None
) -> Run:
    """The same as `solve`, but step by step."""
    method, problem = method_named(algorithm, network.problem, rule), definition_of(network)
    network = without_closed(network)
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
    steps = method.run_stepwise(reduction, choose)
    iteration, view, workings = 0, None, None
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            answer = answer_step(method, _in_users_terms(reduction, end.value), iteration)
            # The last tableau stays in view beside the answer.
            yield dataclasses.replace(answer, view=view, workings=workings)
            return
        iteration, view, workings = step.iteration, step.view, step.workings
        yield step


def _in_users_terms(reduction: ReducedNetwork, found: Outcome | Solution) -> Solution:
    return map_back(reduction, found) if isinstance(found, Outcome) else found
