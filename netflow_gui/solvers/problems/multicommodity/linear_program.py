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
    limit_rows,
    maximum_flow_of,
    require_maximum_flow,
)
from netflow_gui.solvers.problems.multicommodity.proof import attainable_total
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution


def linear_program(network: Network, solve: Solve) -> LinearProgram:
    model = CommodityModel(network)
    if not network.problem_type.amounts_are_limits:
        if model.with_infinite_amounts:
            raise InputError("An amount that must be delivered in full cannot be infinite.")
        return arc_formulation(model, amounts_are_limits=False)[0]
    solution = solve(network)
    most, (program, value) = (
        maximum_flow_of(solution),
        arc_formulation(model, amounts_are_limits=True),
    )
    if isinstance(solution, RoutingSolution) and not solution.is_exact:
        require_maximum_flow(program, value, attainable_total(solution.routes), is_exact=False)
    else:
        require_maximum_flow(program, value, most)
    return program


def flow_variable(move: int, commodity: int) -> str:
    return f"{'xr'[move & 1]}{move // 2 + 1}_{commodity + 1}"


def node_rows(node: int, commodity: int) -> tuple[str, str]:
    """The row of a node's net outflow, and a second one if that lies in a range."""
    name = f"n{node + 1}_{commodity + 1}"
    return name, f"{name}_least"


def arc_formulation(model: CommodityModel, amounts_are_limits: bool) -> tuple[LinearProgram, Terms]:
    """The program of least cost, and the total that is delivered if the amounts are limits."""
    network, is_zone = model.network, model.network.node_table.no_through
    program, value = empty_program(network), no_terms()
    program.legend.append("A suffix _2 is for commodity 2.")
    loads, limits = defaultdict[int, Terms](no_terms), defaultdict[int, list[int]](list)
    for move, limit in zip(*(each.tolist() for each in model.members), strict=True):
        limits[move].append(limit)
    lower = network.arc_table.lower
    forced = {arc: no_terms() for arc in lower.nonzero().tolist()}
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
            program.bounds[flow] = 0, upper
            outflow[start][flow] += 1
            outflow[end][flow] -= 1
            if move >> 1 in forced:
                forced[move >> 1][flow] = 1
            for limit in limits[move]:
                loads[limit][flow] = 1
        for node, terms in outflow.items():
            amount, (name, least) = supply.get(node, 0), node_rows(node, k)
            if not amount or not amounts_are_limits:
                program.require(name, terms, "=", amount)
                continue
            program.require(name, terms, "<=", max(amount, 0))
            program.require(least, terms, ">=", min(amount, 0))
            if amount > 0:
                for flow, sign in terms.items():
                    value[flow] += sign
    limit_loads(program, model, loads)
    for arc, load in forced.items():
        program.require(limit_rows(arc)[1], load, ">=", lower[arc])
    if network.whole_units:
        program.integers = set(program.bounds)
    return program, value
