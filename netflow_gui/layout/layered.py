"""Layers from supply on the left to demand on the right."""

import itertools

import numpy as np

from netflow_gui.base.graph_search import Neighbours, components, mask, one_way_ends
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor
from netflow_gui.layout.bipartite import two_columns
from netflow_gui.layout.clutter_score import clutter_score
from netflow_gui.layout.ordering import ordered
from netflow_gui.layout.sizes import stretched_to_canvas, widest_name
from netflow_gui.layout.tiers import tiers
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role

_LAYER_GAP, _NODE_GAP = 180, 140
_MAX_STRETCH, _DENSE = 1.5, 2
_MAX_ARCS_TO_REFINE = 70
_TALLEST_PLAIN_LAYER = 7


def layered(network: Network, monitor: Monitor) -> Array:
    if network.problem_type.is_transportation:
        return two_columns(network, monitor)
    arcs = network.arc_table
    links = np.flatnonzero(arcs.tail != arcs.head)
    tail, head, layer = arcs.tail[links], arcs.head[links], _layers(network)
    rank = ordered(layer, tail, head, _arc_weights(network)[links], monitor)
    sizes, gap = np.bincount(layer), float(_LAYER_GAP + widest_name(network))
    if sizes.max() > _TALLEST_PLAIN_LAYER:
        return tiers(layer, rank, gap)
    positions = np.column_stack([layer * gap, (rank - (sizes[layer] - 1) / 2) * _NODE_GAP])
    if len(tail) <= _MAX_ARCS_TO_REFINE and len(layer) <= _MAX_ARCS_TO_REFINE:
        _reduce_clutter(positions, layer, tail, head, monitor)
    return stretched_to_canvas(positions, _MAX_STRETCH)


def has_direction(network: Network) -> bool:
    """Whether flow has a way to go: from sources to sinks, or down arcs that form no cycle."""
    nodes, arcs = network.node_table, network.arc_table
    if nodes.role.any() or len(nodes.supply.nonzero()) or len(nodes.ranged_rows):
        return True
    if network.problem_type.has_links or arcs.undirected.any() or not len(arcs):
        return False
    tail, head = arcs.tail, arcs.head
    while len(tail) and not (is_fed := mask(head, len(nodes))[tail]).all():
        tail, head = tail[is_fed], head[is_fed]
    return not len(tail)


def _terminals(network: Network) -> tuple[Array, Array]:
    """Masks of the nodes where flow starts and where it ends."""
    nodes, arcs = network.node_table, network.arc_table
    if network.problem_type.has_terminals:
        is_source, is_sink = nodes.role == int(Role.SOURCE), nodes.role == int(Role.SINK)
    else:
        supply = network.supplies().numerators
        is_source, is_sink = supply > 0, supply < 0
        for node, (least, most) in network.supply_ranges().items():
            is_source[node], is_sink[node] = least >= 0, most <= 0
    if not is_sink.any() and not arcs.undirected.any():
        is_sink = mask(arcs.head, len(nodes)) & ~mask(arcs.tail, len(nodes)) & ~is_source
    return is_source, is_sink


def _arc_weights(network: Network) -> Array:
    """How much it matters that each arc is not crossed.

    In a dense network most arcs must cross. The cheap ones are likely to carry the flow, so they
    count the most.
    """
    arcs, count = network.arc_table, len(network.node_table)
    if len(arcs) <= max(_MAX_ARCS_TO_REFINE, _DENSE * count) or not network.problem_type.has_costs:
        return np.ones(len(arcs))
    cost = arcs.cost.floats()
    cheapest = np.full(count, np.inf)
    np.minimum.at(cheapest, arcs.head, cost)
    excess = cost - cheapest[arcs.head]
    return np.exp(-3 * excess / (excess.mean() or 1))


def _layers(network: Network) -> Array:
    """Number the layers by the fewest arcs from a supply. Pure demands go in the last one."""
    arcs, count = network.arc_table, len(network.node_table)
    is_source, is_sink = _terminals(network)
    tail, head = one_way_ends(arcs.tail, arcs.head, arcs.undirected)
    part = components(tail, head, count)
    # A supplier that another one feeds comes after it.
    leads = is_source & ~mask(head[is_source[tail] & (tail != head)], count)
    starts = (leads if leads.any() else is_source) | (~mask(head, count) & ~is_sink)
    starts[np.setdiff1d(part, part[starts])] = True
    layer = Neighbours(tail, head, count).depths(np.flatnonzero(starts))
    unreached = layer < 0
    if unreached.any():
        either_way = Neighbours.either_way(tail, head, count).depths(np.flatnonzero(starts))
        layer[unreached] = either_way[unreached]
    last = is_sink & (network.problem_type.has_terminals | ~mask(tail[~is_sink[head]], count))
    if last.any() and not last.all():
        layer[last] = layer[~last].max() + 1
    return np.unique(layer, return_inverse=True)[1]


def _reduce_clutter(
    positions: Array, layer: Array, tail: Array, head: Array, monitor: Monitor
) -> None:
    """Swap and shift nodes within their layers for as long as that lowers the clutter."""
    pairs = [
        [a, b] for a, b in itertools.combinations(range(len(layer)), 2) if layer[a] == layer[b]
    ]
    best = clutter_score(positions, tail, head)

    def attempt(nodes: list[int], heights: Array) -> bool:
        nonlocal best
        trial = positions.copy()
        trial[nodes, 1] = heights
        gaps = np.diff(np.sort(trial[layer == layer[nodes[0]], 1]))
        if (gaps < _NODE_GAP).any() or (score := clutter_score(trial, tail, head)) >= best:
            return False
        positions[:], best = trial, score
        return True

    for _ in range(4):
        monitor("Laying out")
        swaps = [attempt(pair, positions[pair[::-1], 1]) for pair in pairs[:200]]
        nudges = [
            attempt([node], positions[[node], 1] + shift * _NODE_GAP)
            for node in range(len(layer))
            for shift in (-0.5, 0.5, -1, 1)
            if abs(positions[node, 1] + shift * _NODE_GAP) <= max(abs(positions[:, 1]).max(), 70)
        ]
        if not any(swaps) and not any(nudges):
            return
