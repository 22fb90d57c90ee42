"""The four problems of a single flow."""

from functools import partial

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import show
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.model.transportation import check_transportation
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.single_flow.diagnosis import unequal_totals
from netflow_gui.solvers.problems.single_flow.linear_program import linear_program
from netflow_gui.solvers.problems.single_flow.solution import FlowSolution

LIMITS = frozenset({Feature.LOWER, Feature.UPPER, Feature.CAPACITY})


def check_terminals(network: Network) -> None:
    for role in (Role.SOURCE, Role.SINK):
        if not len(network.node_table.having(role)):
            raise InputError(
                f"No {'open ' if network.original else ''}node is a {role.word}. Give one node "
                f"the role {role.word}."
            )


def check_two_way_costs(network: Network) -> None:
    """Going to and fro on an undirected arc must not pay, since its net flow would hide that."""
    arcs, costs = network.arc_table, network.node_costs()
    if not np.count_nonzero(arcs.undirected):
        return
    is_negative = costs.numerators < 0
    suspects = arcs.undirected & (is_negative[arcs.tail] | is_negative[arcs.head])
    for arc in np.flatnonzero(suspects & ~network.closed_arcs).tolist():
        there_and_back = 2 * arcs.cost[arc] + costs[arcs.tail[arc]] + costs[arcs.head[arc]]
        if there_and_back < 0:
            raise InputError(
                f"Arc {arc + 1} ({network.arc_name(arc)}): with the costs at its ends, going there "
                f"and back costs {show(there_and_back)}. Replace it by two directed arcs.",
                arcs=[arc],
            )


def _validate_min_cost(network: Network) -> FlowSolution | None:
    check_two_way_costs(network)
    cut = unequal_totals(network)
    return FlowSolution(network=network, status="infeasible", cut=cut) if cut else None


_single_flow = partial(ProblemDefinition, is_single_flow=True, linear_program=linear_program)

MIN_COST = _single_flow(
    name="min-cost",
    title="Minimum cost",
    task="Find the cheapest flow that meets every supply and demand within the bounds.",
    uses=LIMITS
    | {Feature.COST, Feature.SUPPLY, Feature.SUPPLY_RANGE, Feature.NODE_COST, Feature.SLACK},
    validate=_validate_min_cost,
)
MAX_FLOW = _single_flow(
    name="max-flow",
    title="Maximum flow",
    task="Find the most flow from the sources to the sinks, and a minimum cut.",
    uses=LIMITS | {Feature.TERMINALS},
    maximises_flow=True,
    validate=check_terminals,
)
MIN_COST_MAX_FLOW = _single_flow(
    name="min-cost-max-flow",
    title="Cheapest maximum flow",
    task="Find the cheapest of the maximum flows from the sources to the sinks.",
    uses=LIMITS | {Feature.COST, Feature.TERMINALS},
    maximises_flow=True,
    validate=check_terminals,
)
TRANSPORTATION = _single_flow(
    name="transportation",
    title="Transportation",
    task="Find the best way to ship from the origins to the destinations.",
    uses=LIMITS | {Feature.COST, Feature.SUPPLY},
    is_transportation=True,
    validate=check_transportation,
)
