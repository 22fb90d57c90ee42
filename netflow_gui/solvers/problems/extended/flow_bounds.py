"""For each move, a flow that some optimal plan does not exceed. These are the big Ms.

Moves are numbered as in `CommodityModel`: twice the arc, plus 1 against its direction. The bounds
are floats, since only HiGHS reads them.
"""

from typing import NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network

_ROUNDING = 1e-14
"""Added to each difference, in proportion to its terms, so that cancelling digits errs upward."""


class FlowBounds(NamedTuple):
    moves: Array
    leaving: Array
    """For each node."""
    entering: Array


def flow_bounds(network: Network, known: Array | float = np.inf) -> FlowBounds:
    """Follow the limits through the network, starting from any `known` bounds on the moves."""
    arcs, nodes = network.arc_table, network.node_table
    upper = arcs.upper.floats()
    for bundle in network.extras.bundles:
        members = [arc for arc, names in enumerate(arcs.bundles) if names and bundle.name in names]
        upper[members] = np.minimum(upper[members], float(bundle.upper))
    moves = np.column_stack([upper, np.where(arcs.undirected, upper, 0)]).ravel()
    bounds = _propagate(network, np.minimum(moves, known))
    if len(arcs.filled_rows("gain")):
        return bounds
    # Without gains a plan is a sum of paths and cycles. One that does not pay can be dropped,
    # unless
    # it helps to meet a lower limit. One that pays has a move of negative cost.
    starts = np.column_stack([arcs.tail, arcs.head]).ravel()
    pays = np.repeat(arcs.cost.floats(), 2) + nodes.cost.floats()[starts] < 0
    required = (
        np.ceil(np.abs(network.supplies().floats())).sum() + np.ceil(arcs.lower.floats()).sum()
    )
    return _propagate(network, np.minimum(bounds.moves, required + bounds.moves[pays].sum()))


def _propagate(network: Network, moves: Array) -> FlowBounds:
    """No node sends more than it has and gets, or gets more than it takes and sends on."""
    arcs, capacity = network.arc_table, network.node_table.capacity.floats()
    start = np.column_stack([arcs.tail, arcs.head]).ravel()
    end = np.column_stack([arcs.head, arcs.tail]).ravel()
    gain, count = np.repeat(arcs.gain.floats(), 2), len(capacity)
    least = network.supplies().floats()
    most = least.copy()
    for node, ends in network.supply_ranges().items():
        least[node], most[node] = ends
    for _ in range(count + 1):
        sent, received = np.bincount(start, moves, count), np.bincount(end, gain * moves, count)
        leaving = np.minimum(capacity, np.minimum(sent, _sum(received, most)))
        entering = np.minimum(capacity, np.minimum(received, _sum(sent, -least)))
        before, moves = moves, np.minimum(moves, np.minimum(leaving[start], entering[end] / gain))
        if not (moves < 0.99 * before).any():
            break
    return FlowBounds(moves, leaving, entering)


def _sum(flow: Array, amount: Array) -> Array:
    return np.maximum(flow + amount + _ROUNDING * (flow + np.abs(amount)), 0)
