"""A flow, or a cut that proves infeasibility, as tables of the arcs and the nodes."""

from collections.abc import Mapping

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, widened
from netflow_gui.base.numbers import Number
from netflow_gui.solvers.results.solution import Solution, Table, end_columns


def flow_tables(
    solution: Solution, remainders: Mapping[str, Number] | None = None
) -> dict[str, Table]:
    return {"Arcs": _arcs(solution), "Nodes": _nodes(solution, remainders)}


def _marks(rows: Array, count: int) -> list[str]:
    return ["yes" * each for each in mask(rows, count).tolist()]


def _arcs(solution: Solution) -> Table:
    network, arcs = solution.network, solution.network.arc_table
    table = end_columns(network, arcs) | (
        {} if solution.flows is None else {"Flow": list(solution.flows)}
    )
    table |= {"Lower": list(arcs.lower), "Upper": list(arcs.upper)}
    if network.problem_type.has_costs:
        word, sign = network.extras.money
        table[word.title()] = list(arcs.cost if sign > 0 else -arcs.cost)
    if (reduced := reduced_costs(solution)) is not None:
        table["Reduced cost"] = list(reduced)
    if solution.cut:
        table["In cut"] = _marks(solution.cut.arcs, len(arcs))
    return table


def reduced_costs(solution: Solution) -> ExactArray | None:
    """For an undirected arc, in the direction of its flow."""
    prices, tolls, flows = solution.prices, solution.tolls, solution.flows
    if prices is None or tolls is None or flows is None:
        return None
    arcs, is_against = solution.network.arc_table, flows.numerators < 0
    scale = common_scale(prices, tolls, arcs.cost)
    price, toll, cost = (widened(each.over(scale), 4) for each in (prices, tolls, arcs.cost))
    start, end = np.where(is_against, [arcs.head, arcs.tail], [arcs.tail, arcs.head])
    return ExactArray(cost + (price + toll)[start] - price[end], scale)


def _nodes(solution: Solution, remainders: Mapping[str, Number] | None) -> Table:
    names = solution.network.node_table.name.tolist()
    table: Table = {"Node": names}
    if solution.network.problem_type.has_supplies:
        table["Supply"] = list(solution.network.supplies())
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
