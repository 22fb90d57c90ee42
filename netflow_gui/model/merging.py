"""Joining a pasted list to a network, by the names of the nodes."""

import dataclasses
from collections.abc import Collection

import numpy as np

from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.rules import check_rules, node_rows


def merged(network: Network, part: Network, node_columns: Collection[str]) -> Network:
    """Append the part's arcs and new nodes. Known nodes take its values in `node_columns`."""
    nodes, theirs, arcs = network.node_table, part.node_table, part.arc_table
    if len(arcs) and part.extras.profits != network.extras.profits and len(arcs.cost.nonzero()):
        raise InputError("Costs and profits cannot be mixed in one network.")
    row_of = node_rows(nodes.name)
    rows = np.array([row_of.get(name, -1) for name in theirs.name], np.int64)
    known, new = np.flatnonzero(rows >= 0), np.flatnonzero(rows < 0)
    rows[new] = len(nodes) + np.arange(len(new))
    values = {column: theirs.column(column).take(known) for column in node_columns}
    nodes = nodes.put(rows[known], **values).followed_by(theirs.take(new))
    arcs = dataclasses.replace(arcs, tail=rows[arcs.tail], head=rows[arcs.head])
    arcs = network.arc_table.followed_by(arcs)
    check_rules(nodes, arcs)
    return network.replace(node_table=nodes, arc_table=arcs)
