"""Many commodities as a linear program, with a variable for each commodity on each arc."""

from collections import defaultdict

from netflow_gui.base.errors import InputError
from netflow_gui.base.linear_program import LinearProgram, Terms, no_terms
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model.commodity_model import CommodityModel, CommodityTerms
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.definition import Solve
from netflow_gui.solvers.problems.formulation import (
    empty_program,
    limit_loads,
    maximum_flow_of,
    require_maximum_flow,
)
from netflow_gui.solvers.problems.multicommodity.proof import attainable_total
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution


def linear_program(network: Network, solve: Solve) -> LinearProgram:
    model = CommodityModel(network)
    if not network.problem_type.amounts_are_limits:
        if len(network.arc_table.lower.nonzero()):
            raise InputError("With many commodities, lower bounds must be 0.")
        if model.has_infinite_amounts:
            raise InputError("An amount that must be delivered in full cannot be infinite.")
        return arc_formulation(model)[0]
    solution = solve(network)
    most, (program, value) = maximum_flow_of(solution), arc_formulation(model)
    if isinstance(solution, RoutingSolution) and not solution.is_exact:
        require_maximum_flow(program, value, attainable_total(solution.routes), is_exact=False)
    else:
        require_maximum_flow(program, value, most)
    return program


def flow_variable(move: int, commodity: int) -> str:
    return f"{'xr'[move & 1]}{move // 2 + 1}_{commodity + 1}"


def arc_formulation(model: CommodityModel) -> tuple[LinearProgram, Terms]:
    """The program of least cost, and the total that is delivered if the amounts are limits."""
    network, is_zone = model.network, model.network.node_table.no_through
    program, value = empty_program(network), no_terms()
    program.legend.append("A suffix _2 is for commodity 2.")
    loads, limits = defaultdict[int, Terms](no_terms), defaultdict[int, list[int]](list)
    for move, limit in zip(*(each.tolist() for each in model.members), strict=True):
        limits[move].append(limit)
    columns = model.moves, model.start[model.moves], model.end[model.moves]
    moves = list(zip(*(each.tolist() for each in columns), strict=True))
    for k, supply in enumerate(model.given_supplies):
        outflow = defaultdict[int, Terms](no_terms, {node: no_terms() for node in supply})
        for move, start, end in moves:
            may_leave = not is_zone[start] or supply.get(start, 0) > 0
            may_enter = not is_zone[end] or supply.get(end, 0) < 0
            if not (may_leave and may_enter):
                continue
            flow, usual = (
                flow_variable(move, k),
                CommodityTerms(INFINITY, network.arc_table.cost[move >> 1]),
            )
            upper, program.objective[flow] = model.own.get(k, {}).get(move >> 1, usual)
            program.bounds[flow], outflow[start][flow], outflow[end][flow] = (0, upper), 1, -1
            for limit in limits[move]:
                loads[limit][flow] = 1
        for node, terms in outflow.items():
            amount, name = supply.get(node, 0), f"n{node + 1}_{k + 1}"
            if not amount or not network.problem_type.amounts_are_limits:
                program.require(name, terms, "=", amount)
                continue
            program.require(name, terms, "<=", max(amount, 0))
            program.require(f"{name}_least", terms, ">=", min(amount, 0))
            if amount > 0:
                for flow, sign in terms.items():
                    value[flow] += sign
    limit_loads(program, model, loads)
    if network.whole_units:
        program.integers = set(program.bounds)
    return program, value
