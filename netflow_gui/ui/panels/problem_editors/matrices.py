"""The matrices of links, of requirements, of maximum flows, of trips and of trunks."""

from functools import partial
from itertools import chain

import numpy as np

from netflow_gui.base.numbers import Number, parse_number, show, show_short
from netflow_gui.base.phrases import join_names
from netflow_gui.model import edits
from netflow_gui.model.edits import commodity_edits, trunking
from netflow_gui.model.edits.pair_edits import rows_between, with_link, with_requirement
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.solution import TreeSolution
from netflow_gui.solvers.problems.multicommodity.solution import optimal_routing
from netflow_gui.solvers.problems.synthesis.solution import DesignSolution
from netflow_gui.solvers.results.result import Result, solution_in
from netflow_gui.ui.document.fields import field_of
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.problem_editors.pair_matrix import MatrixSpec

_NOTHING = ("", "-", "–", "−")


def _links(network: Network, one: int, other: int) -> Selection:
    return Selection(arcs=rows_between(network.arc_table, one, other))


def _link_text(column: str, network: Network, one: int, other: int) -> str:
    rows, field = _links(network, one, other).arcs, field_of(network, "arc", column)
    return "" if field is None else "; ".join(field.text(network, row) for row in rows[:4])


def _edit_link(column: str, text: str, one: int, other: int, network: Network) -> Network:
    """Parallel links share a cell, with semicolons between their values."""
    field, rows = field_of(network, "arc", column), _links(network, one, other).arcs
    if field is None or text in _NOTHING:
        return edits.delete(network, [], rows)
    first, *others = (field.values(network, each) for each in text.split(";"))
    for row, values in zip(rows[1:], others, strict=False):
        network = edits.set_arcs(network, [row], **values)
    for values in others[max(len(rows), 1) - 1 :]:
        network = with_link(network, one, other, **first)
        network = edits.add_arcs(network, [one], [other], undirected=[True])
        network = edits.set_arcs(network, [len(network.arc_table) - 1], **values)
    return with_link(network, one, other, **first)


def _designed_capacity(result: Result, one: int, other: int) -> str:
    rows = _links(result.network, one, other).arcs
    solution = solution_in(result, DesignSolution)
    return show_short(solution.design.capacities.take(rows).sum()) if solution and len(rows) else ""


def _requirements(network: Network, one: int, other: int) -> Selection:
    return Selection(requirements=rows_between(network.requirement_table, one, other))


def _requirement_text(network: Network, one: int, other: int) -> str:
    flows = network.requirement_table.flow.take(_requirements(network, one, other).requirements)
    return show(max(flows)) if len(flows) else ""


def _edit_requirement(text: str, one: int, other: int, network: Network) -> Network:
    if text in _NOTHING:
        return edits.delete(network, [], [], _requirements(network, one, other).requirements)
    return with_requirement(network, one, other, parse_number(text))


def _maximum_flow(result: Result, one: int, other: int) -> str:
    if designed := solution_in(result, DesignSolution):
        return show_short(designed.design.tree.between(one, other))
    solution = solution_in(result, TreeSolution)
    return show_short(solution.tree.between(one, other)) if solution else ""


def _trips(network: Network, origin: int, destination: int) -> list[int]:
    return network.extras.trips.get((network.node_name(origin), network.node_name(destination)), [])


def _trip_text(network: Network, origin: int, destination: int) -> str:
    known, trips = network.extras.commodities, _trips(network, origin, destination)
    return show(sum(max(known[each].supply.values()) for each in trips)) if trips else ""


def _missing_trips_note(network: Network) -> str:
    known, shown = network.extras.commodities, set(chain(*network.extras.trips.values()))
    names = [each.name for index, each in enumerate(known) if each.supply and index not in shown]
    return f"Not shown, being no single trip: {join_names(names, most=3)}." if names else ""


def _edit_trip(text: str, origin: int, destination: int, network: Network) -> Network:
    return commodity_edits.set_trips(network, origin, destination, _amount(text))


def _amount(text: str) -> Number:
    return 0 if text in _NOTHING else parse_number(text)


def _delivered(result: Result, origin: int, destination: int) -> str:
    trips, routing = _trips(result.network, origin, destination), optimal_routing(result)
    if not trips or routing is None:
        return ""
    return show_short(sum(routing.routes.delivered[each] for each in trips))


def _trunk_text(network: Network, origin: int, destination: int) -> str:
    return show(count) if (count := trunking.trunks(network, origin, destination)) else ""


def _completed_trunks(result: Result, origin: int, destination: int) -> str:
    routing, network = optimal_routing(result), result.network
    if routing is None or not trunking.trunks(network, origin, destination):
        return ""
    routes, (starts, ends) = routing.routes, routing.routes.ends
    between = np.flatnonzero((starts == origin) & (ends == destination))
    return show_short(routes.amount.take(between).sum())


def _channel_text(network: Network, one: int, other: int) -> str:
    rows = _links(network, one, other).arcs
    return show(network.arc_table.upper.take(rows).sum()) if len(rows) else ""


def _channels_in_use(result: Result, one: int, other: int) -> str:
    routing, rows = optimal_routing(result), _links(result.network, one, other).arcs
    return show_short(routing.routes.loads.take(rows).sum()) if routing and len(rows) else ""


TRUNKS = MatrixSpec(
    "Trunks",
    "Type the trunks needed from each row's office to each column's; a two-way trunk only once. "
    "Solve completes the most, with the fewest channels.",
    _trunk_text,
    lambda _, origin, destination: Selection([origin, destination]),
    _completed_trunks,
    lambda text, one, other, network: trunking.with_trunks(network, one, other, _amount(text)),
    "Each pair has the trunks needed in the corner and those completed in the middle.",
)
CHANNELS = MatrixSpec(
    "Channels",
    "Type the two-way channels between two offices, and a blank for none.",
    _channel_text,
    _links,
    _channels_in_use,
    lambda text, one, other, network: trunking.with_channels(network, one, other, _amount(text)),
    "Each link has its channels in the corner and those in use in the middle.",
)
TRIPS = MatrixSpec(
    "From – to",
    "Type or paste amounts from each row's node to each column's. Each is a commodity.",
    _trip_text,
    lambda _, origin, destination: Selection([origin, destination]),
    _delivered,
    _edit_trip,
    "Each pair has its demand in the corner and what is delivered in the middle.",
    _missing_trips_note,
)
COSTS = MatrixSpec(
    "Costs",
    "Type a unit cost to link two nodes, and a blank to remove the link.",
    partial(_link_text, "cost"),
    _links,
    _designed_capacity,
    partial(_edit_link, "cost"),
    "Each link has its unit cost in the corner and its capacity in the middle.",
)
REQUIREMENTS = MatrixSpec(
    "Requirements",
    "Type the flow that must be possible between two nodes.",
    _requirement_text,
    _requirements,
    _maximum_flow,
    _edit_requirement,
    "Each pair has its requirement in the corner and its maximum flow in the middle.",
)
CAPACITIES = MatrixSpec(
    "Capacities",
    "Type a capacity to link two nodes, and a blank to remove the link.",
    partial(_link_text, "upper"),
    _links,
    lambda *_: "",
    partial(_edit_link, "upper"),
)
MAXIMUM_FLOWS = MatrixSpec(
    "Maximum flows",
    "Solve to fill this table.",
    lambda *_: "",
    lambda _, one, other: Selection([one, other]),
    _maximum_flow,
    answer_advice="Pick a cell, a tree edge or two nodes to see a minimum cut.",
)
