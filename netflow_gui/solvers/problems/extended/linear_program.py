"""The one formulation of the extended problem, which HiGHS solves and the `.lp` export writes."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.linear_program import LinearProgram, Terms
from netflow_gui.base.numbers import Number, parse_number
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram
from netflow_gui.solvers.backends.linear.linear_solver import solve_linear
from netflow_gui.solvers.problems.definition import Solve
from netflow_gui.solvers.problems.extended.flow_bounds import FlowBounds, flow_bounds
from netflow_gui.solvers.problems.single_flow.linear_program import (
    as_profits,
    flow_program,
    flow_variable,
    moves_of,
)

_LOOSE = 1e4
"""A big M is worth tightening if it is so many times the largest amount that must move."""


def linear_program(network: Network, solve: Solve) -> LinearProgram:
    program = flow_program(network)
    if has_fixed_costs(network):
        add_fixed_costs(program, network, lambda: solve(network).cost, unmonitored)
    for switch, flows in program.switches.items():
        if unlinked := [each for each in flows if f"{each}_{switch}" not in program.links]:
            arc = int(unlinked[0][1:]) - 1
            raise InputError(
                f"Arc {arc + 1} ({network.arc_name(arc)}): nothing limits its flow, so no linear "
                "constraint can tie that to a fixed cost. Give it an upper bound.",
                arcs=[arc],
            )
    return as_profits(program) if network.extras.profits else program


def has_fixed_costs(network: Network) -> bool:
    return any(len(table.fixed_cost.nonzero()) for table in (network.node_table, network.arc_table))


def add_fixed_costs(
    program: LinearProgram,
    network: Network,
    known_cost: Callable[[], Number | None],
    monitor: Monitor,
) -> None:
    """Add a switch for each fixed cost. `known_cost` gives the cost of any feasible plan."""
    nodes, arcs = network.node_table, network.arc_table
    leaving, entering = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for move, start, end in moves_of(network):
        leaving[start].append(move)
        entering[end].append(move)
    switched = {
        f"y{arc + 1}": [2 * arc, 2 * arc + 1][: 1 + arcs.undirected[arc]]
        for arc in arcs.fixed_cost.nonzero().tolist()
    }
    sites = nodes.fixed_cost.nonzero().tolist()
    switched |= {f"z{node + 1}": sorted({*leaving[node], *entering[node]}) for node in sites}
    bounds = _tight_bounds(
        program, network, sorted(set().union(*switched.values())), known_cost, monitor
    )
    costs = [
        *arcs.fixed_cost.take(arcs.fixed_cost.nonzero()),
        *(nodes.fixed_cost[node] for node in sites),
    ]
    for (switch, moves), cost in zip(switched.items(), costs, strict=True):
        program.bounds[switch], program.objective[switch] = (0, 1), cost
        program.switches[switch] = [*map(flow_variable, moves)]
        for move in moves:
            _link(
                program,
                f"{flow_variable(move)}_{switch}",
                {flow_variable(move): 1},
                switch,
                bounds.moves[move],
            )
    for node in sites:
        for side, moves, most in (
            ("out", leaving[node], bounds.leaving[node]),
            ("in", entering[node], bounds.entering[node]),
        ):
            terms = {
                flow_variable(move): 1 if side == "out" else arcs.gain[move >> 1] for move in moves
            }
            if most < 0.999 * np.dot(bounds.moves[moves], np.array([*terms.values()], float)):
                _link(program, f"{side}_z{node + 1}", terms, f"z{node + 1}", most)
    program.legend.append("y7 is 1 if arc 7 is used, and z3 if node 3 is.")


def _link(
    program: LinearProgram, name: str, flows: dict[str, Number], switch: str, most: float
) -> None:
    """The flows are at most M if the switch is on, and 0 if it is off."""
    if math.isfinite(most):
        big_m = _short_decimal(float(most))
        program.require(name, defaultdict(int, {**flows, switch: -big_m}), "<=", 0)
        program.links.add(name)


def _tight_bounds(
    program: LinearProgram,
    network: Network,
    moves: list[int],
    known_cost: Callable[[], Number | None],
    monitor: Monitor,
) -> FlowBounds:
    """Where the limits leave a bound loose, the cost may not: an optimal plan is no dearer than
    any.
    """
    bounds = flow_bounds(network)
    required = [*abs(network.supplies()).floats(), *network.arc_table.lower.floats()]
    usual = max(required, default=0) or min(bounds.moves[bounds.moves > 0], default=0)
    loose = [
        move
        for move in moves
        if bounds.moves[move] > _LOOSE * usual or np.isinf(bounds.moves[move])
    ]
    if not loose or (cost := known_cost()) is None:
        return bounds
    total: Terms = defaultdict(int, dict.fromkeys(map(flow_variable, loose), 1))
    widest = LinearProgram("", total, True, list(program.constraints), program.bounds)
    widest.require("cost", program.objective, "<=", cost)
    indexed = IndexedProgram.of(widest)
    if (solution := solve_linear(indexed, monitor)).status != "optimal":
        return bounds
    known = bounds.moves.copy()
    known[loose] = np.minimum(known[loose], -float(indexed.objective(solution.values)))
    return flow_bounds(network, known)


@functools.lru_cache(maxsize=4096)
def _short_decimal(number: float) -> Number:
    return parse_number(f"{number:.12g}")
