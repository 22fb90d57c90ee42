"""`auto` for many commodities: column generation, and then HiGHS if whole units are asked for."""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Mapping
from functools import partial

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.linear.integer_search import IntegerSearch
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
from netflow_gui.solvers.problems.multicommodity.proof import cost_of
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution
from netflow_gui.solvers.problems.multicommodity.whole_solution import WholeRouting
from netflow_gui.solvers.results.decomposition import split_into_routes
from netflow_gui.solvers.results.no_solution import NoSolutionYet
from netflow_gui.solvers.results.solution import Solution, Status
from netflow_gui.solvers.steps.method import AutoSolver

_MAX_VARIABLES = 1_000_000


def _solve(network: Network, monitor: Monitor, _last: Solution | None) -> Solution:
    relaxed = solve_by_columns(network, monitor)
    if not network.whole_units or relaxed.status != "optimal":
        return relaxed
    assert isinstance(relaxed, RoutingSolution)
    if relaxed.is_exact and relaxed.routes.amount.scale == 1:
        return relaxed
    return dataclasses.replace(_in_whole_units(relaxed, monitor), algorithm=HIGHS)


AUTO_SOLVER = AutoSolver((MULTI_COMMODITY.name, MULTI_COMMODITY_MAX.name), _solve)


def _in_whole_units(relaxed: RoutingSolution, monitor: Monitor) -> Solution:
    model, network = relaxed.routes.model, relaxed.network
    if (count := len(model.supplies) * len(model.moves)) > _MAX_VARIABLES:
        raise InputError(
            f"Whole units need a variable for each commodity on each arc, which makes {count:,}. "
            f"The limit is {_MAX_VARIABLES:,}. Allow fractions, or solve a smaller network."
        )
    program, delivered = arc_formulation(model)
    most, start = None, None
    if network.problem_type.amounts_are_limits:
        widest = dataclasses.replace(program, objective=delivered, maximises=True)
        search = search_with_progress(
            widest, _describe_carried, partial(_found, model, None), monitor
        )
        search.start_from(_rounded_down(relaxed.routes))
        run_search(search)
        start, most = search.best(monitor), math.floor(-search.bound + 0.5)
        program.require("most", delivered, ">=", round(-search.cost))
    found = partial(_found, model, most)
    search = search_with_progress(program, partial(describe_search, network), found, monitor)
    if start is not None:
        search.start_from(start)
    run_search(search)
    if search.best(monitor) is None:
        return NoWholePlan(network=network, in_fractions=relaxed, cause=_fractional_amount(network))
    return found(search, monitor)


def _found(
    model: CommodityModel, most: int | None, search: IntegerSearch, monitor: Monitor
) -> Solution:
    """`most` is None while the search is still for the most that can be delivered."""
    if (values := search.best(monitor)) is None:
        return NoSolutionYet(
            network=model.network, algorithm=HIGHS, bound=exact_bound(search.bound, None)
        )
    routes = _routes(model, values)
    is_for_cost = most is not None or not model.network.problem_type.amounts_are_limits
    bound = exact_bound(search.bound, cost_of(routes)) if is_for_cost else None
    status: Status = "optimal" if is_for_cost and search.is_optimal else "stopped"
    return dataclasses.replace(WholeRouting.of_routes(routes, status, bound, most), algorithm=HIGHS)


def _routes(model: CommodityModel, values: Mapping[str, Number]) -> Routes:
    """Each commodity's flow as paths. No cost is negative, so cycles are dropped."""
    moves = [(move, int(model.start[move]), int(model.end[move])) for move in model.moves.tolist()]
    routes = []
    for commodity in range(len(model.supplies)):
        flows = []
        for move, start, end in moves:
            along, against = (values.get(flow_variable(m, commodity), 0) for m in (move, move ^ 1))
            if along > against:
                flows.append((move, start, end, along - against))
        shares = split_into_routes(flows)
        routes += [(commodity, amount, route.arcs) for amount, route in shares if not route.closed]
    return Routes.of(model, routes)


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
