"""A problem of a single flow as a linear program."""

from collections import defaultdict

from netflow_gui.base.linear_program import LinearProgram, Sense, Terms, no_terms
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.problems.definition import Solve
from netflow_gui.solvers.problems.formulation import (
    empty_program,
    limit_loads,
    most_flow_of,
    require_most_flow,
)


def linear_program(network: Network, solve: Solve) -> LinearProgram:
    problem, arcs = network.problem_type, network.arc_table
    program, model = empty_program(network), CommodityModel(network)
    outflow, loads = (defaultdict[int, Terms](no_terms) for _ in range(2))
    for arc, (tail, head) in enumerate(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)):
        directions = [("x", tail, head), ("r", head, tail)]
        for letter, start, end in directions if arcs.undirected[arc] else directions[:1]:
            flow = f"{letter}{arc + 1}"
            program.bounds[flow] = arcs.lower[arc], arcs.upper[arc]
            program.objective[flow] = arcs.cost[arc]
            outflow[start][flow] += 1
            outflow[end][flow] -= 1
            loads[model.first_exit + start][flow] = loads[model.first_entry + end][flow] = 1
    value = _conserve_flow(program, network, outflow)
    limit_loads(program, model, loads)
    if not problem.has_costs:
        program.objective, program.maximises = value, True
        return program
    if network.extras.profits:
        profits = {flow: -cost for flow, cost in program.objective.items()}
        program.objective, program.maximises = defaultdict(int, profits), True
    if problem.maximises_flow:
        require_most_flow(program, value, most_flow_of(solve(network)))
    return program


def _conserve_flow(program: LinearProgram, network: Network, outflow: dict[int, Terms]) -> Terms:
    """Add a constraint for each node, and return the net outflow of the sources."""
    problem, supplies, value = network.problem_type, network.supplies(), no_terms()
    surplus = supplies.sum() if problem.is_transportation else 0
    for node, supply in enumerate(supplies):
        role = network.node_table.role[node] if problem.maximises_flow else Role.NONE
        sense: Sense = "="
        if role in (Role.SOURCE, Role.SINK) or supply * surplus > 0:
            sense = ">=" if role == Role.SOURCE or supply < 0 else "<="
        program.require(f"n{node + 1}", outflow[node], sense, supply)
        if role == Role.SOURCE:
            for flow, sign in outflow[node].items():
                value[flow] += sign
    return value
