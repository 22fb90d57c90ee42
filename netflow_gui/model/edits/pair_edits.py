"""Links and requirements as what they are in a symmetric matrix: a value for a pair of nodes."""

from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.graph_search import UnionFind
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.tables import PairTable

MAX_NODES_TO_LINK = 300


def rows_between(table: PairTable, one: int, other: int) -> Array:
    forward = (table.tail == one) & (table.head == other)
    return np.flatnonzero(forward | ((table.tail == other) & (table.head == one)))


def with_link(network: Network, one: int, other: int, **values: Any) -> Network:
    """Give the first link between the nodes these values. It is added if there is none."""
    rows = rows_between(network.arc_table, one, other)[:1]
    if not len(rows):
        rows = np.array([len(network.arc_table)])
        network = edits.add_arcs(network, [one], [other], undirected=[True])
    return edits.set_arcs(network, rows, **values)


def with_requirement(network: Network, one: int, other: int, flow: Number) -> Network:
    table = network.requirement_table
    if not len(rows := rows_between(table, one, other)):
        rows = np.array([len(table)])
        table = table.followed_by(table.create(1, tail=[one], head=[other]))
    return edits.set_requirements(network.replace(requirement_table=table), rows, flow=flow)


def link_all_pairs(network: Network) -> Network:
    """Every pair gets a link if it has none, and every link its drawn length as its cost."""
    count, arcs = len(network.node_table), network.arc_table
    if count > MAX_NODES_TO_LINK:
        raise InputError(f"All pairs can be linked only among up to {MAX_NODES_TO_LINK} nodes.")
    is_linked = np.zeros((count, count), bool)
    is_linked[arcs.tail, arcs.head] = is_linked[arcs.head, arcs.tail] = True
    tail, head = np.nonzero(np.triu(~is_linked, 1))
    arcs = edits.add_arcs(network, tail, head, undirected=np.ones(len(tail), bool)).arc_table
    points = network.node_table.points
    lengths = np.round(abs(points[arcs.head] - points[arcs.tail])).astype(np.int64)
    return network.replace(arc_table=arcs.put(np.arange(len(arcs)), cost=lengths.tolist()))


def by_size(network: Network) -> list[int]:
    """The requirements that ask for anything, the greatest first."""
    table = network.requirement_table
    rows = table.flow.take(np.arange(len(table))[::-1]).order()[::-1]
    rows = len(table) - 1 - rows
    asks = (table.flow.numerators > 0) | table.flow.infinite
    return rows[(asks & (table.tail != table.head))[rows]].tolist()


def dominating_requirements(network: Network) -> list[int]:
    """A maximum spanning forest of the requirements. Meeting these meets all the others."""
    joined, table = UnionFind(len(network.node_table)), network.requirement_table
    tail, head = table.tail.tolist(), table.head.tolist()
    return [row for row in by_size(network) if joined.union(tail[row], head[row])]
