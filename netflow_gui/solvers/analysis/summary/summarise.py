"""The summary of an answer to any problem."""

from dataclasses import replace

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.numbers import INFINITY, Number, readable_text, show, show_readable
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.solvers.analysis.summary.assignments import assignment_sections
from netflow_gui.solvers.analysis.summary.bottlenecks import bottleneck_section
from netflow_gui.solvers.analysis.summary.fixed_sites import CAVEAT, with_sites_fixed
from netflow_gui.solvers.analysis.summary.marginal_costs import marginal_costs
from netflow_gui.solvers.analysis.summary.section import Items, Section, finite, section_of
from netflow_gui.solvers.analysis.summary.sites import Sites
from netflow_gui.solvers.analysis.summary.totals import arc_costs, cost_parts, totals_by_own_columns
from netflow_gui.solvers.problems.cut_tree.solution import TreeSolution
from netflow_gui.solvers.problems.multicommodity.solution import optimal_routing
from netflow_gui.solvers.problems.parametric.solution import curve_of
from netflow_gui.solvers.problems.shortest_path.solution import PathSolution
from netflow_gui.solvers.problems.synthesis.solution import DesignSolution
from netflow_gui.solvers.results.result import Result, solution_in

_MAX_ARCS_ANALYSED = 30_000


def is_large(result: Result) -> bool:
    """Whether a thorough summary tells more than the usual one, and takes some seconds."""
    network = result.network
    has_one_flow = result.solution.flows is not None and not network.problem_type.has_commodities
    return has_one_flow and len(network.arc_table) > _MAX_ARCS_ANALYSED


def has_plan(result: Result) -> bool:
    return result.status in ("optimal", "stopped")


def has_summary(result: Result) -> bool:
    """A plan that ships nothing would give only lists of zeros. A maximum flow of 0 has a cause."""
    flows = result.solution.flows
    is_idle = flows is not None and not len(flows.nonzero())
    return has_plan(result) and (not is_idle or result.network.problem_type.maximises_flow)


def summarise(
    result: Result, monitor: Monitor = unmonitored, *, is_thorough: bool = False
) -> list[Section]:
    """Empty unless the result `has_summary`. Finding the bottlenecks solves the network again.

    A large network is summarised from its answer alone, unless the summary `is_thorough`.
    """
    if not has_summary(result):
        return []
    sections, is_thorough = cost_parts(result), is_thorough or not is_large(result)
    if result.network.problem_type.has_commodities:
        sections += _commodities(result) + bottleneck_section(result, monitor, is_thorough)
    elif result.solution.flows is not None:
        sections += assignment_sections(result) or _single_flow(result, monitor, is_thorough)
    else:
        sections += _links(result) + _weakest_cuts(result) + _corners(result)
        sections += _shortest_route(result) + _distances(result)
    return sections + totals_by_own_columns(result)


def _single_flow(result: Result, monitor: Monitor, is_thorough: bool) -> list[Section]:
    sites, priced = Sites(result), with_sites_fixed(result, monitor) if is_thorough else result
    marginal = marginal_costs(priced, sites.customers, sites.sources, monitor, is_thorough)
    last = bottleneck_section(priced, monitor, is_thorough) + sites.customer_section(
        marginal, monitor
    )
    if priced is not result and (marginal or len(last) > 1):
        last[0] = replace(last[0], sentence=last[0].sentence + CAVEAT)
    first = sites.opening_section() + sites.source_section() + sites.depot_section()
    return first + sites.unmet_section() + last


def _commodities(result: Result) -> list[Section]:
    if (routing := optimal_routing(result)) is None:
        return []
    routes, model = routing.routes, routing.routes.model
    known, count = result.network.extras.commodities, model.commodity_count
    commodity, node, amount = model.amounts
    nodes = IndexLists(group_starts(commodity, count), node)
    arcs = IndexLists(routes.first[group_starts(routes.commodity, count)], routes.moves >> 1)
    amounts_wanted = ExactArray(np.minimum(*model.total_numerators), amount.scale)
    wanted: list[str | Number] = [*amounts_wanted]
    for row in model.with_infinite_amounts:
        amounts = model.given_supplies[row].values()
        wanted[row] = finite(
            min(sum(b for b in amounts if b > 0), -sum(b for b in amounts if b < 0))
        )
    order = (-routes.delivered).order()
    # What falls short comes first.
    order = order[np.argsort(~exceeds(amounts_wanted, routes.delivered)[order], kind="stable")]
    columns = order.tolist(), nodes.take(order).lists(), arcs.take(order).lists()
    lines = [
        (Items(ends, sorted(set(used))), (known[row].name, delivered, wanted[row]))
        for row, ends, used, delivered in zip(*columns, routes.delivered.take(order), strict=True)
    ]
    sentence = f"{readable_text(model.share_of_wanted(show(routing.carried)))} are delivered."
    titles = "Commodity", "Delivered", "Wanted"
    return section_of("Commodities", sentence, titles, lines, "Delivered", "Wanted")


def _links(result: Result) -> list[Section]:
    solution, costs = solution_in(result, DesignSolution), arc_costs(result)
    if solution is None or costs is None:
        return []
    built, name = solution.design.capacities, result.network.arc_name
    rows = sorted(built.nonzero().tolist(), key=lambda arc: -costs[arc])
    lines = [(Items(arcs=[arc]), (name(arc), built[arc], costs[arc])) for arc in rows]
    sentence = f"The design builds {len(rows):,} of {pluralise(len(built), 'link')}."
    return section_of("Links", sentence, ("Link", "Capacity", "Cost"), lines, "Cost")


def _weakest_cuts(result: Result) -> list[Section]:
    if (solution := solution_in(result, TreeSolution)) is None:
        return []
    edges, name = sorted(solution.edges, key=lambda edge: edge[2]), result.network.pair_name
    lines = [(Items([one, other]), (name(one, other), flow)) for one, other, flow in edges]
    sentence = (
        f"Every pair of nodes can exchange at least {show_readable(edges[0][2])}." if edges else ""
    )
    return section_of("Weakest cuts", sentence, ("Between", "Maximum flow"), lines, "Maximum flow")


def _shortest_route(result: Result) -> list[Section]:
    if (solution := solution_in(result, PathSolution)) is None or solution.route is None:
        return []
    network, nodes = result.network, solution.route.nodes
    name, lengths = network.node_name, network.arc_table.cost
    lines = [
        (Items(arcs=[arc]), (f"{name(start)} → {name(end)}", lengths[arc]))
        for arc, start, end in zip(solution.route.arcs, nodes, nodes[1:], strict=False)
    ]
    sentence = (
        f"The shortest route from {name(nodes[0])} to {name(nodes[-1])} has length "
        f"{show_readable(solution.distances[nodes[-1]])}, in {pluralise(len(lines), 'leg')}."
    )
    return section_of("Legs", sentence, ("Leg", "Length"), lines, "Length")


def _distances(result: Result) -> list[Section]:
    if (solution := solution_in(result, PathSolution)) is None:
        return []
    name, distances = result.network.node_name, list(solution.distances)
    reached = [node for node, distance in enumerate(distances) if distance != INFINITY]
    reached.sort(key=lambda node: -distances[node])
    lines = [(Items([node]), (name(node), distances[node])) for node in reached]
    sentence = f"The farthest node from {name(solution.graph.source)} is {name(reached[0])}."
    return section_of("Distances", sentence, ("Node", "Distance"), lines, "Distance")


def _corners(result: Result) -> list[Section]:
    if (curve := curve_of(result)) is None:
        return []
    lines = []
    for epsilon, value in curve.corners:
        cut = curve.cut_at(epsilon, curve.piece_at(epsilon))
        lines.append((Items(arcs=cut.arcs.tolist()), (f"ε = {show(epsilon)}", value)))
    peak, most = max(curve.corners, key=lambda corner: corner[1])
    sentence = f"The flow is greatest, {show_readable(most)}, at ε = {show(peak)}."
    return section_of(
        "Corners of the curve", sentence, ("At", "Maximum flow"), lines, "Maximum flow"
    )
