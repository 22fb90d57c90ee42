"""Many commodities with lower bounds or negative costs, as an exact linear program on the arcs.

Such data can send flow round cycles, which the path formulation lacks.
"""

import dataclasses
from collections.abc import Iterator, Mapping

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.linear_program import LinearProgram, no_terms
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.backends.linear.exact_simplex import LinearSolution
from netflow_gui.solvers.backends.linear.indexed_program import IndexedProgram
from netflow_gui.solvers.backends.linear.linear_solver import solve_linear
from netflow_gui.solvers.methods.integer_progress import HIGHS
from netflow_gui.solvers.problems.formulation import limit_rows
from netflow_gui.solvers.problems.multicommodity.linear_program import (
    arc_formulation,
    flow_variable,
    node_rows,
)
from netflow_gui.solvers.problems.multicommodity.no_optimum import (
    UnlimitedRoute,
    UnmetLowerBounds,
    unlimited_delivery,
)
from netflow_gui.solvers.problems.multicommodity.proof import cost_of
from netflow_gui.solvers.problems.multicommodity.routes import Prices, Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.results.decomposition import split_into_routes
from netflow_gui.solvers.results.solution import Solution

_MAX_VARIABLES = 1_000_000


def solve_on_arcs(model: CommodityModel, monitor: Monitor) -> Solution:
    """Deliver the most that fits, and then that amount most cheaply."""
    network = model.network
    check_size(model, "Lower bounds and negative costs", "Remove those")
    program, delivered = arc_formulation(model, amounts_are_limits=True)
    widest = dataclasses.replace(program, objective=delivered, maximises=True)
    found = solve_linear(IndexedProgram.of(widest), monitor)
    if found.status == "infeasible":
        weights = _prices(model, program, found, reward=0)
        return UnmetLowerBounds(network=network, algorithm=HIGHS, model=model, weights=weights)
    routes = routes_from(model, dict(zip(program.bounds, found.values, strict=True)))
    if found.status == "unbounded":
        unlimited = unlimited_delivery(routes)
        assert unlimited is not None
        return unlimited
    most = _prices(model, program, found, reward=1)
    if routes.carried < model.wanted and not network.problem_type.amounts_are_limits:
        return RoutingSolution.of(routes, HIGHS, most, most)
    program.require("most", delivered, ">=", routes.carried)
    found = solve_linear(IndexedProgram.of(program), monitor)
    if found.status == "unbounded":
        rays = routes_from(model, dict(zip(program.bounds, found.ray, strict=True)))
        cycle = next(each for each in range(len(rays)) if _cost(rays, each) < 0)
        return UnlimitedRoute.of(routes, int(rays.commodity[cycle]), rays.moves_of(cycle))
    routes = routes_from(model, dict(zip(program.bounds, found.values, strict=True)))
    return RoutingSolution.of(routes, HIGHS, _prices(model, program, found, found.duals[-1]), most)


def check_size(model: CommodityModel, cause: str, advice: str) -> None:
    if (count := model.commodity_count * len(model.moves)) > _MAX_VARIABLES:
        raise InputError(
            f"{cause} need a variable for each commodity on each arc, which makes {count:,}. "
            f"The limit is {_MAX_VARIABLES:,}. {advice}, or solve a smaller network."
        )


def routes_from(model: CommodityModel, values: Mapping[str, Number]) -> Routes:
    """Each commodity's flow as paths, and those cycles that pay or that meet a lower bound."""
    every = Routes.of(model, _split(model, values))
    is_forced = model.network.arc_table.lower.numerators[every.moves >> 1] > 0
    is_kept = np.not_equal(*every.ends)
    for cycle in np.flatnonzero(~is_kept).tolist():
        moves = slice(every.first[cycle], every.first[cycle + 1])
        is_kept[cycle] = is_forced[moves].any() or _cost(every, cycle) < 0
    return every.take(np.flatnonzero(is_kept))


def _split(
    model: CommodityModel, values: Mapping[str, Number]
) -> Iterator[tuple[int, Number, tuple[int, ...]]]:
    moves = [(move, int(model.start[move]), int(model.end[move])) for move in model.moves.tolist()]
    for commodity in range(model.commodity_count):
        flows = []
        for move, start, end in moves:
            along, against = (values.get(flow_variable(m, commodity), 0) for m in (move, move ^ 1))
            if along > against:
                flows.append((move, start, end, along - against))
        for amount, route in split_into_routes(flows):
            yield commodity, amount, route.arcs


def _cost(routes: Routes, route: int) -> Number:
    return cost_of(routes.take(np.array([route])))


def _prices(
    model: CommodityModel, program: LinearProgram, found: LinearSolution, reward: Number
) -> Prices:
    """The rows' duals as potentials. The reward is paid where a commodity leaves its sources."""
    duals = no_terms()
    duals.update(zip((row.name for row in program.constraints), found.duals, strict=True))
    count, layers = len(model.network.node_table), np.arange(model.commodity_count)
    potentials = ExactArray.of(
        sum(duals[row] for row in node_rows(node, k)) + (reward if supply.get(node, 0) > 0 else 0)
        for k, supply in enumerate(model.given_supplies)
        for node in range(count)
    )
    mutual = ExactArray.of(
        -sum(duals[row] for row in limit_rows(limit)) for limit in range(len(model.upper))
    )
    rewards = ExactArray.of([reward])
    scale = common_scale(potentials, mutual, rewards, model.network.arc_table.cost)
    level = rewards.over(scale)
    table = potentials.over(scale).reshape(len(layers), count)
    return Prices(
        scale, int(level[0]), mutual.over(scale), table, layers, np.repeat(level, len(layers))
    )
