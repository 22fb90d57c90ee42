"""A flow, or a cut that proves infeasibility, as tables of the arcs and the nodes."""

from collections.abc import Iterable, Mapping

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, widened
from netflow_gui.base.numbers import Number
from netflow_gui.model.network import Network
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.solvers.results.solution import Solution, Table, end_columns, yes_where


def flow_tables(
    solution: Solution,
    reduced: Iterable[Number] | None,
    remainders: Mapping[str, Number] | None = None,
) -> dict[str, Table]:
    return {"Arcs": _arcs(solution, reduced), "Nodes": _nodes(solution, remainders)}


def _marks(rows: Array, count: int) -> list[str]:
    return yes_where(mask(rows, count))


def _arcs(solution: Solution, reduced: Iterable[Number] | None) -> Table:
    network = solution.network.as_given
    arcs, table = network.arc_table, end_columns(network, network.arc_table)
    if solution.flows is not None:
        table["Flow"] = list(solution.flows)
    table |= {"Lower": list(arcs.lower), "Upper": list(arcs.upper)}
    if network.problem_type.has_costs:
        word, sign = network.extras.money
        table[word.title()] = list(arcs.cost if sign > 0 else -arcs.cost)
    table |= _given_columns(network, arcs, "gain", "fixed_cost")
    if reduced is not None:
        table["Reduced cost"] = list(reduced)
    if solution.cut:
        table["In cut"] = _marks(solution.cut.arcs, len(arcs))
    return table


def _given_columns(network: Network, items: NodeTable | ArcTable, *names: str) -> Table:
    """Those of the named columns that the problem uses and that hold anything."""
    specs = {name: items.schema()[name] for name in names}
    return {
        spec.title: list(items.column(name))
        for name, spec in specs.items()
        if spec.feature in network.problem_type.uses and len(items.filled_rows(name))
    }


def reduced_costs(solution: Solution) -> ExactArray | None:
    """For an undirected arc, in the direction of its flow."""
    prices, tolls, flows = solution.prices, solution.tolls, solution.flows
    if prices is None or tolls is None or flows is None:
        return None
    arcs, is_against = solution.network.arc_table, flows.numerators < 0
    columns = prices, tolls, arcs.cost, solution.network.node_costs()
    scale = common_scale(*columns)
    price, toll, cost, node_cost = (widened(each.over(scale), 8) for each in columns)
    start, end = np.where(is_against, [arcs.head, arcs.tail], [arcs.tail, arcs.head])
    return ExactArray(cost + (price + toll + node_cost)[start] - price[end], scale)


def _nodes(solution: Solution, remainders: Mapping[str, Number] | None) -> Table:
    names = solution.network.node_table.name.tolist()
    table: Table = {"Node": names}
    given = solution.network.as_given
    if ranges := given.supply_ranges():
        ends = [ranges.get(row, (supply, supply)) for row, supply in enumerate(given.supplies())]
        table |= {
            "Least supply": [least for least, _ in ends],
            "Most supply": [most for _, most in ends],
        }
    elif given.problem_type.has_supplies:
        # The slack node balances only the nodes that are open.
        closed = np.flatnonzero(given.node_table.closed)
        supplies = solution.network.supplies().put(closed, given.node_table.supply.take(closed))
        table["Supply"] = list(supplies)
    if (sent := solution.net_outflows()) is not None:
        table["Net outflow"] = list(sent)
    table |= _given_columns(given, given.node_table, "cost", "fixed_cost")
    if remainders:
        table["Left over"] = [remainders.get(name, 0) for name in names]
    if solution.prices is not None and names:
        table["Price"] = list(solution.prices)
    if solution.tolls is not None and len(solution.tolls.nonzero()):
        table["Toll"] = list(solution.tolls)
    if cut := solution.cut:
        table["Source side" if solution.status == "optimal" else "At fault"] = _marks(
            cut.side, len(names)
        )
        table |= {"In cut": _marks(cut.full_nodes, len(names))} if len(cut.full_nodes) else {}
    return table
