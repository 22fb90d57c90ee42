"""The columns of the tables that are read straight from a plan with supplies and demands."""

from collections.abc import Callable
from typing import TypeAlias

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.ui.document.selection import Kind

Reader: TypeAlias = Callable[[int], Number]

ACTUAL, OUTFLOW, PRICE, FLOW, ARRIVES = "Actual", "Outflow", "Price", "Flow", "Arrives"
HINTS = {
    ACTUAL: "What the node sends in this plan, or takes if it is negative",
    OUTFLOW: "All that leaves the node on arcs, on which its cost is paid",
    ARRIVES: "The flow times the gain",
    PRICE: "What a unit is worth here, compared with the other nodes",
    "Reduced cost": "How the total changes if one more unit must take this arc",
    "Load": "What all commodities together put on the arc, in both directions",
    "Price U": "The most that one more unit of the arc's capacity would save",
}


def plan_titles(kind: Kind, network: Network) -> list[str]:
    """The columns that say something about this network that a snapshot of one flow does not."""
    problem, nodes, arcs = network.problem_type, network.node_table, network.arc_table
    is_wanted: dict[str, object] = {}
    if kind == "node" and problem.heeds(Feature.SUPPLY_RANGE):
        is_wanted[ACTUAL] = len(nodes.ranged_rows)
        is_wanted[OUTFLOW] = len(nodes.filled_rows("cost")) or len(nodes.filled_rows("fixed_cost"))
        is_wanted[PRICE] = not problem.is_single_flow and not _has_integers(network)
    elif kind == "arc" and problem.heeds(Feature.GAIN):
        is_wanted[FLOW] = True
        is_wanted[ARRIVES] = len(arcs.filled_rows("gain"))
    return [title for title, wanted in is_wanted.items() if wanted]


def plan_reader(solution: Solution, title: str) -> Reader | None:
    """A function from a row to its value in the column, or None if the plan has no such values."""
    if (flows := solution.flows) is None:
        return None
    if title == FLOW:
        return flows.__getitem__
    if title == ARRIVES:
        gains = solution.network.arc_table.gain
        return lambda arc: ratio(flows[arc] * gains[arc], 1)
    if title == OUTFLOW:
        return _outflows(solution.network, flows).__getitem__
    values = solution.net_outflows() if title == ACTUAL else solution.prices
    return None if values is None else values.__getitem__


def _has_integers(network: Network) -> bool:
    """An integer program has no prices."""
    tables = (network.node_table, network.arc_table)
    return network.whole_units or any(len(table.filled_rows("fixed_cost")) for table in tables)


def _outflows(network: Network, flows: ExactArray) -> ExactArray:
    arcs = network.arc_table
    totals: list[Number] = [0] * len(network.node_table)
    for arc in flows.nonzero().tolist():
        if (flow := flows[arc]) > 0:
            totals[arcs.tail[arc]] += flow
        else:
            totals[arcs.head[arc]] -= flow
    return ExactArray.of(totals)
