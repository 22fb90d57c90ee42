"""The two problems of many commodities, and what is checked before a method runs."""

from functools import partial

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, show
from netflow_gui.base.phrases import join_names
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.multicommodity.linear_program import linear_program
from netflow_gui.solvers.problems.multicommodity.shortest_paths import unlimited_path
from netflow_gui.solvers.problems.multicommodity.solution import UnequalTotals, UnlimitedRoute
from netflow_gui.solvers.problems.multicommodity.view import draw
from netflow_gui.solvers.problems.single_flow.definition import LIMITS


def _validate_all(network: Network) -> UnequalTotals | None:
    model, commodities = CommodityModel(network), network.extras.commodities
    _check_bounds_and_costs(model)
    if infinite := _with_infinite_amounts(model):
        names = join_names(infinite, lambda k: commodities[k].name, most=3)
        raise InputError(
            f"{names}: an infinite amount stands for as much as fits. Choose the problem "
            f"“{MULTI_COMMODITY_MAX.title}”, or give a number."
        )
    unequal = [row for row, (offered, needed) in enumerate(model.totals) if offered != needed]
    if not unequal:
        return None
    return UnequalTotals(network=network, status="infeasible", model=model, commodities=unequal)


def _validate_most(network: Network) -> UnlimitedRoute | None:
    model = CommodityModel(network)
    _check_bounds_and_costs(model)
    for commodity in _with_infinite_amounts(model):
        if len(moves := unlimited_path(model, commodity)):
            return UnlimitedRoute.of(model, commodity, moves)
    return None


def _with_infinite_amounts(model: CommodityModel) -> list[int]:
    amounts = (each.values() for each in model.given_supplies)
    return [k for k, each in enumerate(amounts) if INFINITY in each or -INFINITY in each]


def _check_bounds_and_costs(model: CommodityModel) -> None:
    network = model.network
    arcs, commodities = network.arc_table, network.extras.commodities
    faults = [(arc, f"the lower bound {show(arcs.lower[arc])}") for arc in arcs.lower.nonzero()[:1]]
    for arc in np.flatnonzero(arcs.cost.numerators < 0)[:1]:
        faults.append((arc, f"the negative cost {show(arcs.cost[arc])}"))
    for commodity, own in model.own.items():
        name = commodities[commodity].name
        faults += [
            (a, f"the negative cost {show(t.cost)} for {name}")
            for a, t in own.items()
            if t.cost < 0
        ]
    for arc, fault in faults[:1]:
        raise InputError(
            f"Arc {arc + 1} ({network.arc_name(arc)}) has {fault}. With many commodities, lower "
            "bounds must be 0 and no cost may be negative.",
            arcs=[arc],
        )


_multi_commodity = partial(
    ProblemDefinition,
    uses=LIMITS
    | {Feature.COST, Feature.COMMODITIES, Feature.BUNDLES, Feature.NO_THROUGH, Feature.WHOLE_UNITS},
    draw=draw,
    view_columns={"arc": ("Flow", "Load", "Price U")},
    linear_program=linear_program,
)

MULTI_COMMODITY = _multi_commodity(
    name="multi-commodity",
    title="Many commodities",
    task="Route every commodity at the least cost, within the shared capacities.",
    validate=_validate_all,
)
MULTI_COMMODITY_MAX = _multi_commodity(
    name="multi-commodity-max",
    title="Most commodity flow",
    task="Deliver the most of all commodities together, and that most cheaply.",
    amounts_are_limits=True,
    validate=_validate_most,
)
