"""Placing a few new nodes in a drawing that the user has arranged."""

import numpy as np

from netflow_gui.base.progress import Monitor
from netflow_gui.layout.arrange import with_positions
from netflow_gui.model import edits
from netflow_gui.model.network import Network

_MAX_NEW, _SAME_COLUMN, _GAP = 100, 30, 110


def with_new_nodes_placed(network: Network, monitor: Monitor) -> Network:
    """A new node goes under the column of the nodes that serve the same ones, if they form one."""
    missing = np.flatnonzero(np.isnan(network.node_table.x))
    for row in missing.tolist() if len(missing) <= _MAX_NEW else ():
        nodes, arcs = network.node_table, network.arc_table
        near, far = (arcs.tail, arcs.head) if row in arcs.tail else (arcs.head, arcs.tail)
        peers = near[np.isin(far, far[near == row]) & ~np.isnan(nodes.x[near])]
        if len(peers):
            x = np.sort(nodes.x[peers])[len(peers) // 2]
            if 2 * (abs(nodes.x[peers] - x) < _SAME_COLUMN).sum() > len(peers):
                lowest = nodes.y[abs(nodes.x - x) < _SAME_COLUMN].max()
                network = edits.move_nodes(network, [row], np.array([[x, lowest + _GAP]]))
    return with_positions(network, monitor)
