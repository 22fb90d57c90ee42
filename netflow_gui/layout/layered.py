"""Layers from supply on the left to demand on the right."""

import itertools

import numpy as np

from netflow_gui.base.graph_search import Neighbours, components, mask, one_way_ends
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor
from netflow_gui.layout.bipartite import two_columns
from netflow_gui.layout.clutter_score import clutter_score
from netflow_gui.layout.sizes import widest_name
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role

_LAYER_GAP, _NODE_GAP = 180, 140
_SWEEPS = 8
_MAX_ARCS_TO_REFINE = 70
_TALLEST_PLAIN_LAYER = 12


def layered(network: Network, monitor: Monitor) -> Array:
    if network.problem_type.is_transportation:
        return two_columns(network, monitor)
    arcs = network.arc_table
    tail, head = (ends[arcs.tail != arcs.head] for ends in (arcs.tail, arcs.head))
    layer = _layers(network)
    place = _ordered(layer, tail, head, monitor)
    sizes = np.bincount(layer)
    gap = float(_LAYER_GAP + widest_name(network))
    positions = np.column_stack([layer * gap, place * _NODE_GAP])
    if sizes.max() > _TALLEST_PLAIN_LAYER and sizes.max() > 2 * len(sizes):
        return _folded(layer, place, sizes, gap)
    if len(tail) <= _MAX_ARCS_TO_REFINE and len(layer) <= _MAX_ARCS_TO_REFINE:
        _reduce_clutter(positions, layer, tail, head, monitor)
        # A drawing of two rows can afford more room for its labels.
        positions[:, 1] *= 1.5 if np.ptp(positions[:, 1]) <= _NODE_GAP else 1
    return positions


def _layers(network: Network) -> Array:
    """Number the layers by the fewest arcs from a supply. Pure demands go in the last one."""
    nodes, arcs, count = network.node_table, network.arc_table, len(network.node_table)
    if network.problem_type.maximises_flow:
        is_source, is_sink = nodes.role == int(Role.SOURCE), nodes.role == int(Role.SINK)
    else:
        supply = network.supplies().numerators
        is_source, is_sink = supply > 0, supply < 0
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
    last = is_sink & (network.problem_type.maximises_flow | ~mask(tail[~is_sink[head]], count))
    if last.any() and not last.all():
        layer[last] = layer[~last].max() + 1
    return np.unique(layer, return_inverse=True)[1]


def _ordered(layer: Array, tail: Array, head: Array, monitor: Monitor) -> Array:
    """Each node's place in its layer, counted from the middle, by the barycentre method."""
    sizes = np.bincount(layer)
    middle = np.cumsum(sizes) - (sizes + 1) / 2

    def places(barycentre: Array) -> Array:
        rank = np.empty(len(layer))
        rank[np.lexsort((barycentre, layer))] = np.arange(len(layer))
        return rank - middle[layer]

    place = places(np.arange(len(layer)))
    ends, others = np.concatenate([tail, head]), np.concatenate([head, tail])
    for sweep in range(_SWEEPS):
        monitor("Laying out")
        step = layer[ends] - layer[others]
        used = step > 0 if sweep % 2 == 0 else step < 0
        pull = np.bincount(ends[used], place[others[used]], len(layer))
        count = np.bincount(ends[used], minlength=len(layer))
        place = places((pull + place) / (count + 1))
    return place


def _folded(layer: Array, place: Array, sizes: Array, gap: float) -> Array:
    """Each tall layer as a block of staggered columns, so that the whole has a window's shape."""
    rows = max(_TALLEST_PLAIN_LAYER, int(np.sqrt(len(layer) * gap / _NODE_GAP / 1.5)))
    columns = -(-sizes // rows)
    left = np.cumsum(columns + 1.5) - columns
    rank = np.round(place + (sizes[layer] - 1) / 2)
    x = (left[layer] + rank % columns[layer]) * gap
    return np.column_stack([x, place / sizes[layer] * rows * _NODE_GAP])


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
