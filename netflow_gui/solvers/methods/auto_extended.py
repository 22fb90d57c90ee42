"""`auto` for the extended problem: HiGHS solves its formulation, and the answer is made exact.

The linear program comes first. Fixed costs cannot make a plan infeasible or bounded, so it settles
both questions with a proof, and its optimum is a first plan and a first bound.
"""

import dataclasses
from collections.abc import Mapping, Sequence
from functools import partial

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.linear_program import LinearProgram, no_terms
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram
from netflow_gui.solvers.backends.linear.integer_search import IntegerSearch
from netflow_gui.solvers.backends.linear.linear_solver import solve_linear
from netflow_gui.solvers.methods.integer_progress import HIGHS, run_search, search_with_progress
from netflow_gui.solvers.problems.extended.conflict import Conflict, fractional_limit
from netflow_gui.solvers.problems.extended.definition import MIN_COST_EXTENDED
from netflow_gui.solvers.problems.extended.linear_program import add_fixed_costs
from netflow_gui.solvers.problems.extended.proof import DualSolution, Plan
from netflow_gui.solvers.problems.extended.solution import EndlessGain, PlanSolution
from netflow_gui.solvers.problems.integer_bound import (
    NoWholePlan,
    describe_search,
    exact_bound,
    in_fractions,
)
from netflow_gui.solvers.problems.single_flow.linear_program import flow_program, flow_variable
from netflow_gui.solvers.results.solution import Solution, Status
from netflow_gui.solvers.steps.method import AutoSolver


def solve_extended(network: Network, monitor: Monitor, _last: Solution | None = None) -> Solution:
    return dataclasses.replace(_solve(network, monitor), algorithm=HIGHS)


AUTO_SOLVER = AutoSolver((MIN_COST_EXTENDED.name,), solve_extended)


def _solve(network: Network, monitor: Monitor) -> Solution:
    monitor("Formulating")
    program = flow_program(network)
    indexed = IndexedProgram.of(program)
    relaxed = solve_linear(indexed, monitor)
    if relaxed.status == "infeasible":
        return Conflict.of(network, _dual(network, program, relaxed.duals))
    values = dict(zip(program.bounds, relaxed.values, strict=True))
    plan = _plan(network, values)
    is_whole = plan.flows.scale == 1 or not network.whole_units
    if is_whole and not plan.fixed_cost and relaxed.status == "optimal":
        return PlanSolution.priced(plan, _dual(network, program, relaxed.duals))
    first: Mapping[str, Number] | None = values
    if not is_whole:
        cause = fractional_limit(network)
        first = None if cause else _any_whole_plan(program, monitor)
        if first is None:
            fractional = PlanSolution.of(Plan(in_fractions(network), plan.flows), "stopped")
            return NoWholePlan(network=network, in_fractions=fractional, cause=cause)
    assert first is not None
    if relaxed.status == "unbounded":
        ray = _plan(network, dict(zip(program.bounds, relaxed.ray, strict=True)))
        return EndlessGain(network=network, feasible=_plan(network, first), ray=ray)
    add_fixed_costs(program, network, lambda: _plan(network, first).cost, monitor)
    search = search_with_progress(
        program, partial(describe_search, network), partial(_found, network), monitor
    )
    search.bound = float(indexed.objective(relaxed.values))
    search.start_from(first)
    run_search(search)
    return _found(network, search, monitor)


def _any_whole_plan(program: LinearProgram, monitor: Monitor) -> dict[str, Number] | None:
    """A feasible plan, whatever it costs."""

    def report() -> None:
        monitor("Looking for a plan in whole units")

    search = IntegerSearch(dataclasses.replace(program, objective=no_terms()), report)
    run_search(search)
    return search.best(monitor)


def _found(network: Network, search: IntegerSearch, monitor: Monitor) -> PlanSolution:
    values = search.best(monitor)
    assert values is not None
    plan = _plan(network, values)
    status: Status = "optimal" if search.is_optimal else "stopped"
    solution = PlanSolution.of(plan, status, exact_bound(search.bound, plan.cost))
    return dataclasses.replace(solution, algorithm=HIGHS)


def _plan(network: Network, values: Mapping[str, Number]) -> Plan:
    flows = (
        values[flow_variable(2 * arc)] - values.get(flow_variable(2 * arc + 1), 0)
        for arc in range(len(network.arc_table))
    )
    return Plan(network, ExactArray.of(flows))


def _dual(network: Network, program: LinearProgram, duals: Sequence[Number]) -> DualSolution:
    """The rows' duals, by the nodes and bundles that the rows belong to."""
    model, count = CommodityModel(network), len(network.node_table)
    by_name = {
        row.name: ratio(-dual, 1) for row, dual in zip(program.constraints, duals, strict=True)
    }

    def charge(limit: int) -> Number:
        return by_name.get(f"limit{limit + 1}", 0)

    return DualSolution(
        [
            sum(by_name.get(f"n{node + 1}{end}", 0) for end in ("", "_least", "_most"))
            for node in range(count)
        ],
        [charge(model.first_entry + node) for node in range(count)],
        [charge(model.first_exit + node) for node in range(count)],
        {
            each.name: charge(model.first_bundle + row)
            for row, each in enumerate(network.extras.bundles)
        },
    )
