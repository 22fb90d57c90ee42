"""What closed nodes and arcs mean to a solver."""

import dataclasses

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import join_names
from netflow_gui.model.column_table import SomeTable
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature


def without_closed(network: Network) -> Network:
    """The network with everything that is closed made idle, as if it were deleted.

    The rows stay, so that an answer fits the user's drawing. `as_given` leads back to the original.
    """
    closed_arcs, closed = network.closed_arcs, network.node_table.closed
    if network.original is not None or not np.count_nonzero(closed) + np.count_nonzero(closed_arcs):
        return network
    rows, needs = np.flatnonzero(closed_arcs), network.requirement_table
    arcs = _reset(network.arc_table, rows, "lower", "slope", "start_flow", "fixed_cost")
    if Feature.UPPER in network.problem_type.uses:
        arcs = arcs.put(rows, upper=ExactArray.filled(0, len(rows)))
    else:
        # Without bounds, only a loop is sure to be of no use.
        arcs = arcs.put(rows, head=arcs.tail[rows])
    names = set(network.node_table.name[closed])
    commodities = tuple(
        dataclasses.replace(each, supply={n: b for n, b in each.supply.items() if n not in names})
        for each in network.extras.commodities
    )
    idle = "supply", "supply_min", "supply_max", "role", "capacity", "cost", "fixed_cost"
    return network.replace(
        original=network,
        node_table=_reset(network.node_table, np.flatnonzero(closed), *idle),
        arc_table=arcs,
        requirement_table=_reset(
            needs, np.flatnonzero(closed[needs.tail] | closed[needs.head]), "flow"
        ),
        extras=dataclasses.replace(network.extras, commodities=commodities),
    )


def describe_closed(network: Network) -> str:
    """A sentence that names what is closed, or nothing."""
    nodes, arcs = (
        np.flatnonzero(table.closed) for table in (network.node_table, network.arc_table)
    )
    names = [*map(network.node_name, nodes.tolist()), *map(network.arc_name, arcs.tolist())]
    if not names:
        return ""
    return f"{join_names(names, most=4)} {'is' if len(names) == 1 else 'are'} closed."


def _reset(table: SomeTable, rows: Array, *names: str) -> SomeTable:
    schema = table.schema()
    return table.put(rows, **{name: [schema[name].default] * len(rows) for name in names})
