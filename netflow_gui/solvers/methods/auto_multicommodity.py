"""`auto` for many commodities: a linear program, and then a search if whole units are asked for."""

import dataclasses
import math
from collections import defaultdict
from functools import partial

from netflow_gui.base.numbers import Number, show
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.linear.integer_search import IntegerSearch
from netflow_gui.solvers.methods.arc_form import check_size, routes_from, solve_on_arcs
from netflow_gui.solvers.methods.column_generation.solve import solve_by_columns
from netflow_gui.solvers.methods.integer_progress import HIGHS, run_search, search_with_progress
from netflow_gui.solvers.problems.integer_bound import NoWholePlan, describe_search, exact_bound
from netflow_gui.solvers.problems.multicommodity.definition import (
    MULTI_COMMODITY,
    MULTI_COMMODITY_MAX,
)
from netflow_gui.solvers.problems.multicommodity.linear_program import (
    arc_formulation,
    flow_variable,
)
from netflow_gui.solvers.problems.multicommodity.no_optimum import UnlimitedRoute
from netflow_gui.solvers.problems.multicommodity.proof import cost_of
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.problems.multicommodity.whole_solution import WholeRouting
from netflow_gui.solvers.results.no_solution import NoSolutionYet
from netflow_gui.solvers.results.solution import Solution, Status
from netflow_gui.solvers.steps.method import AutoSolver


def _solve(network: Network, monitor: Monitor, _last: Solution | None) -> Solution:
    model = CommodityModel(network)
    relaxed = (solve_on_arcs if model.may_need_cycles else solve_by_columns)(model, monitor)
    if not network.whole_units or relaxed.status == "infeasible":
        return relaxed
    if (
        isinstance(relaxed, RoutingSolution)
        and relaxed.is_exact
        and relaxed.routes.amount.scale == 1
    ):
        return relaxed
    check_size(model, "Whole units", "Allow fractions")
    if isinstance(relaxed, UnlimitedRoute):
        return _with_whole_plan(relaxed, monitor)
    assert isinstance(relaxed, RoutingSolution)
    return dataclasses.replace(_in_whole_units(relaxed, monitor), algorithm=HIGHS)


AUTO_SOLVER = AutoSolver((MULTI_COMMODITY.name, MULTI_COMMODITY_MAX.name), _solve)


def _in_whole_units(relaxed: RoutingSolution, monitor: Monitor) -> Solution:
    model, network = relaxed.routes.model, relaxed.network
    program, delivered = arc_formulation(model, network.problem_type.amounts_are_limits)
    most, start = None, None
    if network.problem_type.amounts_are_limits:
        widest = dataclasses.replace(program, objective=delivered, maximises=True)
        search = search_with_progress(
            widest, _describe_carried, partial(_found, model, None), monitor
        )
        if not model.may_need_cycles:
            search.start_from(_rounded_down(relaxed.routes))
        run_search(search)
        if search.best(monitor) is None:
            return _no_whole_plan(relaxed)
        start, most = search.best(monitor), math.floor(-search.bound + 0.5)
        program.require("most", delivered, ">=", round(-search.cost))
    found = partial(_found, model, most)
    search = search_with_progress(program, partial(describe_search, network), found, monitor)
    if start is not None:
        search.start_from(start)
    run_search(search)
    if search.best(monitor) is None:
        return _no_whole_plan(relaxed)
    return found(search, monitor)


def _with_whole_plan(unlimited: UnlimitedRoute, monitor: Monitor) -> Solution:
    """The problem stays unbounded in whole units, provided that it has any whole plan."""
    model, network = unlimited.plan.model, unlimited.network
    program = arc_formulation(model, network.problem_type.amounts_are_limits)[0]
    program.objective.clear()
    search = IntegerSearch(program, partial(monitor, "Looking for a plan in whole units"))
    run_search(search)
    if (values := search.best(monitor)) is None:
        return _no_whole_plan(unlimited)
    return dataclasses.replace(unlimited, plan=routes_from(model, values))


def _no_whole_plan(relaxed: Solution) -> NoWholePlan:
    network = relaxed.network
    cause = "" if network.problem_type.amounts_are_limits else _fractional_amount(network)
    return NoWholePlan(network=network, in_fractions=relaxed, cause=cause)


def _found(
    model: CommodityModel, most: int | None, search: IntegerSearch, monitor: Monitor
) -> Solution:
    """`most` is None while the search is still for the most that can be delivered."""
    if (values := search.best(monitor)) is None:
        return NoSolutionYet(
            network=model.network, algorithm=HIGHS, bound=exact_bound(search.bound, None)
        )
    routes = routes_from(model, values)
    is_for_cost = most is not None or not model.network.problem_type.amounts_are_limits
    bound = exact_bound(search.bound, cost_of(routes)) if is_for_cost else None
    status: Status = "optimal" if is_for_cost and search.is_optimal else "stopped"
    return dataclasses.replace(WholeRouting.of_routes(routes, status, bound, most), algorithm=HIGHS)


def _rounded_down(routes: Routes) -> dict[str, Number]:
    values = defaultdict[str, Number](int)
    for route, commodity in enumerate(routes.commodity.tolist()):
        for move in routes.moves_of(route).tolist():
            values[flow_variable(move, commodity)] += math.floor(routes.amount[route])
    return values


def _describe_carried(objective: float, bound: float) -> str:
    most = f", of at most {math.floor(-bound + 1e-6):,}" if math.isfinite(bound) else ""
    return f"Best plan carries {0 - objective:,.0f}{most}; Stop keeps the plan"


def _fractional_amount(network: Network) -> str:
    for commodity in network.extras.commodities:
        for node, amount in commodity.supply.items():
            if amount != math.floor(amount):
                return f"{commodity.name} has the amount {show(amount)} at {node}"
    return ""
