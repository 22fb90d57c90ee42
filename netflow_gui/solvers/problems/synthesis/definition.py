"""The problem of network synthesis."""

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.graph_search import components
from netflow_gui.base.numbers import show
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.synthesis.linear_program import linear_program
from netflow_gui.solvers.problems.synthesis.solution import UnmetRequirements
from netflow_gui.solvers.problems.synthesis.view import draw
from netflow_gui.solvers.results.solution import Cut


def _validate(network: Network) -> UnmetRequirements | None:
    arcs, needs = network.arc_table, network.requirement_table
    for arc in np.flatnonzero(arcs.cost.numerators < 0)[:1].tolist():
        raise InputError(
            f"Link {arc + 1} ({network.arc_name(arc)}) has the negative cost "
            f"{show(arcs.cost[arc])}. In a synthesis problem no cost may be negative.",
            arcs=[arc],
        )
    for row in np.flatnonzero(needs.flow.infinite)[:1].tolist():
        raise InputError(f"The requirement {network.requirement_name(row)} must be finite.")
    part = components(arcs.tail, arcs.head, len(network.node_table))
    unmet = np.flatnonzero((part[needs.tail] != part[needs.head]) & (needs.flow.numerators > 0))
    if not len(unmet):
        return None
    first, none = int(unmet[0]), np.zeros(0, np.int64)
    sides = (np.flatnonzero(part == part[end[first]]) for end in (needs.tail, needs.head))
    cut = Cut(min(sides, key=len), none, none, none, 0)
    return UnmetRequirements(network=network, status="infeasible", cut=cut, unmet=unmet.tolist())


SYNTHESIS = ProblemDefinition(
    name="synthesis",
    title="Network synthesis",
    task="Find the cheapest capacities that meet each requirement, one at a time.",
    uses=frozenset({Feature.COST, Feature.REQUIREMENTS}),
    has_links=True,
    validate=_validate,
    draw=draw,
    view_columns={"arc": ("Capacity",), "requirement": ("Achieved",)},
    linear_program=linear_program,
)
