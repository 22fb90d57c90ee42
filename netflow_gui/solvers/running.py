"""Running a method on a network: for the answer alone, or step by step."""

from collections.abc import Iterator
from dataclasses import dataclass

from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.progress import Monitor, unmonitored
from netflow_gui.model.tables import Role
from netflow_gui.model.transport import check_transportation
from netflow_gui.solvers.answer import conclude, infeasible
from netflow_gui.solvers.diagnosis import unequal_totals
from netflow_gui.solvers.fastest import solve_fastest
from netflow_gui.solvers.method import Chooser, Method, first_option
from netflow_gui.solvers.reductions import plain_stage
from netflow_gui.solvers.registry import AUTO, method_named
from netflow_gui.solvers.result import Result
from netflow_gui.solvers.stage import Stage
from netflow_gui.solvers.step import Step

_PROVING = "Checking the proof"


@dataclass(frozen=True)
class Run:
    """A method on its stage. The last of the steps holds the result."""

    method: Method
    stage: Stage
    steps: Iterator[Step]


def solve(
    network: Network, algorithm: str, monitor: Monitor = unmonitored, rule: str | None = None
) -> Result:
    method = _method_for(network, algorithm, rule)
    if cut := unequal_totals(network):
        return infeasible(network, cut, method.name)
    if algorithm != AUTO:
        return finish(method, method.prepare(network), monitor)
    name, stage, outcome = solve_fastest(network, monitor)
    monitor(_PROVING)
    return conclude(stage, outcome, name)


def finish(method: Method, stage: Stage, monitor: Monitor) -> Result:
    monitor("Preparing")
    outcome = method.finish(stage, monitor)
    monitor(_PROVING)
    return conclude(stage, outcome, method.name)


def begin(
    network: Network, algorithm: str, choose: Chooser = first_option, rule: str | None = None
) -> Run:
    method = _method_for(network, algorithm, rule)
    if cut := unequal_totals(network):
        step = answer_step(method, infeasible(network, cut, method.name), 0)
        return Run(method, plain_stage(network), iter([step]))
    stage = method.prepare(network)
    return Run(method, stage, _steps(method, stage, choose))


def answer_step(method: Method, result: Result, iteration: int, preface: str = "") -> Step:
    text, line = preface + result.message, len(method.pseudocode) - 1
    return Step(result.status, text, line, iteration, erases_labels=True, result=result)


def _steps(method: Method, stage: Stage, choose: Chooser) -> Iterator[Step]:
    steps, iteration = method.watch(stage, choose), 0
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            yield answer_step(method, conclude(stage, end.value, method.name), iteration)
            return
        iteration = step.iteration
        yield step


def _method_for(network: Network, algorithm: str, rule: str | None) -> Method:
    method = method_named(algorithm, network.problem, rule)
    if network.question.is_table:
        check_transportation(network)
    for role in (Role.SOURCE, Role.SINK) if network.question.maximises_flow else ():
        if not len(network.node_table.having(role)):
            raise InputError(f"No node is a {role.word}. Give one node the role {role.word}.")
    return method
