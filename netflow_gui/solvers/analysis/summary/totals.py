"""What an answer's total is made of: by kind of cost, and by the user's own columns."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from netflow_gui.base.numbers import Number, format_number, magnitude, ratio, show_readable
from netflow_gui.model.edits import unused_name
from netflow_gui.model.schema import Feature
from netflow_gui.model.stored_plan import STORED_FLOW
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.user_data import data_columns, data_titles
from netflow_gui.solvers.analysis.summary.section import Items, Section, percent, section_of
from netflow_gui.solvers.problems.multicommodity.proof import own_flows
from netflow_gui.solvers.problems.multicommodity.solution import optimal_routing
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.totals import node_loads

COST_PARTS = _LINKS, _TRANSPORT, _HANDLING, _FIXED, _OTHER = (
    "Links",
    "Transport",
    "Making and handling",
    "Fixed",
    "Other",
)

_MAX_GROUPS = 40


def arc_costs(result: Result) -> list[Number] | None:
    """What each arc's flow costs, without fixed costs. None if the problem has no costs."""
    network, loads = result.network, result.solution.arc_loads(0)
    if loads is None or not network.problem_type.has_costs:
        return None
    costs: list[Number] = [0] * len(loads)
    used = loads.nonzero()
    for arc, x, cost in zip(
        used.tolist(), abs(loads.take(used)), network.arc_table.cost.take(used), strict=True
    ):
        costs[arc] = ratio(x * cost, 1)
    if routing := optimal_routing(result):
        for arc, terms, flow in own_flows(routing.routes):
            costs[arc] += (terms.cost - network.arc_table.cost[arc]) * flow
    return costs


def cost_parts(result: Result) -> list[Section]:
    solution, costs = result.solution, arc_costs(result)
    if result.cost is None or costs is None:
        return []
    network, (word, sign) = solution.network, result.network.extras.money
    used = [arc for arc, cost in enumerate(costs) if cost]
    parts = {
        _LINKS if network.problem_type.has_links else _TRANSPORT: (sum(costs), Items(arcs=used))
    }
    if solution.flows is not None and not network.problem_type.has_commodities:
        leaving, entering = node_loads(network, solution.flows)
        node_costs = network.node_costs()
        rows = [node for node in node_costs.nonzero().tolist() if leaving[node]]
        parts[_HANDLING] = (
            sum(node_costs[node] * leaving[node] for node in rows),
            Items(rows),
        )
        if network.problem_type.heeds(Feature.FIXED_COST):
            nodes, arcs = network.node_table, network.arc_table
            sites = [
                node
                for node in nodes.fixed_cost.nonzero().tolist()
                if leaving[node] or entering[node]
            ]
            lanes = np.intersect1d(arcs.fixed_cost.nonzero(), solution.flows.nonzero()).tolist()
            fixed = sum(nodes.fixed_cost[node] for node in sites) + sum(
                arcs.fixed_cost[arc] for arc in lanes
            )
            parts[_FIXED] = fixed, Items(sites, lanes)
        parts[_OTHER] = result.cost - sum(amount for amount, _ in parts.values()), Items()
    size = sum(magnitude(amount) for amount, _ in parts.values())
    lines = [
        (items, (part, ratio(sign * amount, 1), percent(magnitude(amount), size)))
        for part, (amount, items) in parts.items()
        if amount
    ]
    sentence = f"The total {word} is {show_readable(sign * result.cost)}."
    sections = section_of("Total", sentence, ("Part", word.title(), "Share %"), lines, word.title())
    return [replace(each, total=sign * result.cost) for each in sections]


def totals_by_own_columns(result: Result) -> list[Section]:
    """A section for each of the user's columns that groups the arcs or the nodes."""
    network, loads = result.network, result.solution.arc_loads(0)
    if loads is None or not (data_titles(network.arc_table) or data_titles(network.node_table)):
        return []
    word, sign = network.extras.money
    amounts: dict[str, list[Number]] = {
        "Capacity" if network.problem_type.has_links else "Flow": list(abs(loads))
    }
    if (costs := arc_costs(result)) is not None:
        amounts[word.title()] = [sign * cost for cost in costs]
    sections = _grouped(network.arc_table, "arcs", amounts)
    if (flows := result.solution.flows) is not None and not network.problem_type.has_commodities:
        leaving, entering = node_loads(result.solution.network, flows)
        sections += _grouped(
            network.node_table, "nodes", {"Out": list(leaving), "In": list(entering)}
        )
    return sections


def _grouped(
    table: NodeTable | ArcTable, kind: str, amounts: Mapping[str, Sequence[Number]]
) -> list[Section]:
    sections = []
    for title, values in data_columns(table).items():
        if title == STORED_FLOW:
            continue
        groups = defaultdict[str, list[int]](list)
        for row, value in enumerate(values):
            groups[value if isinstance(value, str) else format_number(value)].append(row)
        # A column in which hardly a value repeats is a key, such as a lane's id.
        # Numbers must repeat more often, since they may be amounts that happen to be equal.
        named = [rows for name, rows in groups.items() if name]
        repeats = 1.5 if all(isinstance(value, str) for value in values) else 3
        if len(groups) > _MAX_GROUPS or sum(map(len, named)) < repeats * len(named):
            continue
        totals = {
            name: [ratio(sum(column[row] for row in rows), 1) for column in amounts.values()]
            for name, rows in groups.items()
        }
        names = sorted(totals, key=lambda name: [*map(magnitude, totals[name])][::-1], reverse=True)
        names.sort(key=lambda name: not name)
        lines = [
            (Items(**{kind: groups[name]}), (name or "(none)", *totals[name])) for name in names
        ]
        titles = unused_name(title, set(amounts)), *amounts
        sections += section_of(f"{kind.title()} by {title}", "", titles, lines, titles[-1])
    return sections
