"""The two problems of many commodities, and what is checked before a method runs."""

from functools import partial

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.multicommodity.linear_program import linear_program
from netflow_gui.solvers.problems.multicommodity.no_optimum import (
    UnequalTotals,
    UnlimitedRoute,
    unlimited_delivery,
)
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.view import draw
from netflow_gui.solvers.problems.single_flow.definition import LIMITS


def _validate_all(network: Network) -> UnequalTotals | None:
    model, commodities = CommodityModel(network), network.extras.commodities
    _check_own_costs(model)
    if infinite := model.with_infinite_amounts:
        names = join_names(infinite, lambda k: commodities[k].name, most=3)
        raise InputError(
            f"{names}: an infinite amount stands for as much as fits. Choose the problem "
            f"“{MULTI_COMMODITY_MAX.title}”, or give a number."
        )
    unequal = np.flatnonzero(np.not_equal(*model.total_numerators)).tolist()
    return UnequalTotals(network=network, model=model, commodities=unequal) if unequal else None


def _validate_most(network: Network) -> UnlimitedRoute | None:
    """With lower bounds, a method must first find a feasible plan."""
    model = CommodityModel(network)
    _check_own_costs(model)
    if len(network.arc_table.lower.nonzero()):
        return None
    return unlimited_delivery(Routes.of(model, []))


def _check_own_costs(model: CommodityModel) -> None:
    network = model.network
    for commodity, own in model.own.items():
        for arc, terms in own.items():
            if terms.cost < 0 and network.arc_table.undirected[arc]:
                raise InputError(
                    f"Arc {arc + 1} ({network.arc_name(arc)}): an undirected arc cannot have the "
                    f"negative cost {show(terms.cost)} for "
                    f"{network.extras.commodities[commodity].name}.",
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
