"""A problem of a single flow as a linear program."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator

from netflow_gui.base.linear_program import LinearProgram, Sense, Terms, no_terms
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.solvers.problems.definition import Solve
from netflow_gui.solvers.problems.formulation import (
    empty_program,
    limit_loads,
    maximum_flow_of,
    require_maximum_flow,
)


def linear_program(network: Network, solve: Solve) -> LinearProgram:
    problem, program = network.problem_type, flow_program(network)
    value = no_terms()
    for move, start, end in moves_of(network) if problem.maximises_flow else ():
        for node, sign in ((start, 1), (end, -1)):
            if network.node_table.role[node] == Role.SOURCE:
                value[flow_variable(move)] += sign
    if not problem.has_costs:
        program.objective, program.maximises = value, True
        return program
    if problem.maximises_flow:
        require_maximum_flow(program, value, maximum_flow_of(solve(network)))
    return as_profits(program) if network.extras.profits else program


def flow_variable(move: int) -> str:
    return f"{'xr'[move & 1]}{move // 2 + 1}"


def moves_of(network: Network) -> Iterator[tuple[int, int, int]]:
    """Each way along an arc: twice its row, plus 1 against its direction, and its start and end."""
    arcs = network.arc_table
    columns = arcs.tail.tolist(), arcs.head.tolist(), arcs.undirected.tolist()
    for arc, (tail, head, is_undirected) in enumerate(zip(*columns, strict=True)):
        yield 2 * arc, tail, head
        if is_undirected:
            yield 2 * arc + 1, head, tail


def flow_program(network: Network) -> LinearProgram:
    """The flows at their least cost, with all that the problem uses apart from fixed costs."""
    arcs, uses = network.arc_table, network.problem_type.uses
    program, model = empty_program(network), CommodityModel(network)
    lower, upper, cost, node_cost = map(
        list, (arcs.lower, arcs.upper, arcs.cost, network.node_costs())
    )
    gain = list(arcs.gain) if Feature.GAIN in uses else [1] * len(arcs)
    bundles = network.extras.bundles if Feature.BUNDLES in uses else ()
    bundle_limits = {each.name: model.first_bundle + row for row, each in enumerate(bundles)}
    outflow, loads = (defaultdict[int, Terms](no_terms) for _ in range(2))
    for move, start, end in moves_of(network):
        arc, flow = move >> 1, flow_variable(move)
        program.bounds[flow] = lower[arc], upper[arc]
        program.objective[flow] = cost[arc] + node_cost[start]
        outflow[start][flow] += 1
        outflow[end][flow] -= gain[arc]
        loads[model.first_exit + start][flow], loads[model.first_entry + end][flow] = 1, gain[arc]
        for name in (arcs.bundles[arc] or ()) if bundles else ():
            loads[bundle_limits[name]][flow] = 1
    _conserve_flow(program, network, outflow)
    limit_loads(program, model, loads)
    if Feature.WHOLE_UNITS in uses and network.whole_units:
        program.integers = set(program.bounds)
    return program


def as_profits(program: LinearProgram) -> LinearProgram:
    profits = {flow: -cost for flow, cost in program.objective.items()}
    return dataclasses.replace(program, objective=defaultdict(int, profits), maximises=True)


def _conserve_flow(program: LinearProgram, network: Network, outflow: dict[int, Terms]) -> None:
    problem, supplies, ranges = network.problem_type, network.supplies(), network.supply_ranges()
    surplus = supplies.sum() if problem.is_transportation else 0
    for node, supply in enumerate(supplies):
        if node in ranges:
            program.require(f"n{node + 1}_least", outflow[node], ">=", ranges[node][0])
            program.require(f"n{node + 1}_most", outflow[node], "<=", ranges[node][1])
            continue
        role = network.node_table.role[node] if problem.maximises_flow else Role.NONE
        sense: Sense = "="
        if role in (Role.SOURCE, Role.SINK) or supply * surplus > 0:
            sense = ">=" if role == Role.SOURCE or supply < 0 else "<="
        program.require(f"n{node + 1}", outflow[node], sense, supply)
