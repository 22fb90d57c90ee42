"""A proved design as an answer, or the requirement that no links can meet."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import components
from netflow_gui.base.int_arrays import dot
from netflow_gui.base.numbers import Number, ratio, show, show_with_decimal
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.solvers.methods.gusfield import Capacities, cut_tree
from netflow_gui.solvers.problems.cut_tree.tree import Design, PricedCut
from netflow_gui.solvers.problems.synthesis.proof import certify_design
from netflow_gui.solvers.results.result import Cut, Remedy, Result


def without_optimum(network: Network, _monitor: Monitor) -> Result | None:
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
    message = (
        f"Infeasible: {network.requirement_name(first)} requires {show(needs.flow[first])}, but no "
        f"link joins {network.set_name(cut.side)} to the other nodes."
    )
    if len(unmet) > 1:
        message += (
            f" Nor can any links meet {join_names(unmet[1:], network.requirement_name, most=4)}."
        )
    warnings = network_warnings(network)
    return Result(network, "", "infeasible", message, warnings, boundary=cut, unmet=unmet.tolist())


def design_answer(
    network: Network,
    algorithm: str,
    capacities: Sequence[Number],
    cuts: Sequence[PricedCut] | None,
    monitor: Monitor,
) -> Result:
    """Without the cuts, the design is proved feasible only."""
    built, costs = ExactArray.of(capacities), network.arc_table.cost
    cuts = None if cuts is None else [cut for cut in cuts if cut.price]
    design = Design(built, cut_tree(Capacities(network, built), monitor), cuts)
    cost = ratio(dot(built.numerators, costs.numerators), built.scale * costs.scale)
    certify_design(network, design, cost)
    summary = f"cost {show_with_decimal(cost)} on {pluralise(len(built.nonzero()), 'link')}"
    if cuts is None:
        message = (
            f"Stopped early: {summary}. It meets every requirement, but is not proved optimal."
        )
    elif not len(network.requirement_table):
        message = (
            "Nothing to build: there is no requirement, so the cost is 0. Give the flow that two "
            "nodes need between them."
        )
    else:
        message = f"Optimal: {summary}, proved by the prices of {pluralise(len(cuts), 'cut')}."
    opening = Remedy("Open the design", partial(designed_network, built=built), True)
    return Result(
        network,
        algorithm,
        "feasible" if cuts is None else "optimal",
        message,
        network_warnings(network),
        cost=cost,
        design=design,
        remedy=opening if len(built.nonzero()) else None,
    )


def designed_network(network: Network, built: ExactArray) -> Network:
    """The links that are built, with their capacities, as a problem of all pairs' flows."""
    nodes, arcs = network.node_table, network.arc_table
    kept = {name: arcs.column(name) for name in ("tail", "head", "bend")}
    design = network.replace(
        problem="cut-tree",
        node_table=NodeTable.create(len(nodes), name=nodes.name, x=nodes.x, y=nodes.y),
        arc_table=ArcTable.create(len(arcs), upper=built, undirected=[True] * len(arcs), **kept),
        requirement_table=RequirementTable.create(0),
        extras=Extras(),
    )
    return edits.delete(design, [], np.flatnonzero(built.numerators == 0))
