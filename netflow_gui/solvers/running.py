"""Running a method on a network: for the answer alone, or step by step."""

from collections.abc import Iterator
from dataclasses import dataclass

from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.progress import Monitor, unmonitored
from netflow_gui.model.tables import Role
from netflow_gui.solvers.answer import conclude, infeasible
from netflow_gui.solvers.diagnosis import unequal_totals
from netflow_gui.solvers.method import Chooser, Method, first_option
from netflow_gui.solvers.reductions import plain_stage
from netflow_gui.solvers.registry import method_named
from netflow_gui.solvers.result import Result
from netflow_gui.solvers.stage import Stage
from netflow_gui.solvers.step import Step


@dataclass(frozen=True)
class Run:
    """A method on its stage. The last of the steps holds the result."""

    method: Method
    stage: Stage
    steps: Iterator[Step]


def solve(network: Network, algorithm: str, monitor: Monitor = unmonitored) -> Result:
    method = _method_for(network, algorithm)
    if cut := unequal_totals(network):
        return infeasible(network, cut, method.name)
    stage = method.prepare(network)
    outcome = method.finish(stage, monitor)
    monitor("Checking the proof")
    return conclude(stage, outcome, method.name)


def begin(network: Network, algorithm: str, choose: Chooser = first_option) -> Run:
    method = _method_for(network, algorithm)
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


def _method_for(network: Network, algorithm: str) -> Method:
    method = method_named(algorithm, network.problem)
    for role in (Role.SOURCE, Role.SINK) if network.question.maximises_flow else ():
        if not len(network.node_table.having(role)):
            raise InputError(f"No node is a {role.word}. Give one node the role {role.word}.")
    return method
