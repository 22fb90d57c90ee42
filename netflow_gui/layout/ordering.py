"""Ordering the nodes within their layers so that few arcs cross."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor

_SWEEPS, _SWEEPS_OF_MANY_LAYERS, _MANY_LAYERS = 12, 2, 200
_MAX_ARCS_TO_COUNT = 700


def ordered(layer: Array, tail: Array, head: Array, weight: Array, monitor: Monitor) -> Array:
    """Each node's rank in its layer, by the barycentre method.

    A sweep goes through the layers, and sorts each by the mean height of its nodes' neighbours in
    those behind it. Sweeps alternate in direction, and the one with the fewest crossings wins.
    """
    sizes = np.bincount(layer)
    members = np.split(np.argsort(layer, kind="stable"), np.cumsum(sizes)[:-1])
    rank = np.empty(len(layer), np.int64)
    for nodes in members:
        rank[nodes] = np.arange(len(nodes))
    height = (rank + 0.5) / sizes[layer]
    ends, others, weights = np.append(tail, head), np.append(head, tail), np.tile(weight, 2)
    by_layer = np.split(
        np.argsort(layer[ends], kind="stable"),
        np.cumsum(np.bincount(layer[ends], minlength=len(sizes)))[:-1],
    )
    best, fewest = rank.copy(), np.inf
    for sweep in range(_SWEEPS if len(sizes) <= _MANY_LAYERS else _SWEEPS_OF_MANY_LAYERS):
        monitor("Laying out")
        way = 1 if sweep % 2 == 0 else -1
        for index in range(len(sizes))[::way]:
            nodes, rows = members[index], by_layer[index]
            rows = rows[(index - layer[others[rows]]) * way > 0]
            places = rank[ends[rows]]
            total = np.bincount(places, weights[rows], len(nodes))
            pull = np.bincount(places, weights[rows] * height[others[rows]], len(nodes))
            nodes = nodes[np.argsort(rank[nodes])]
            # A node without such neighbours keeps its height.
            barycentre = np.where(total > 0, pull / np.maximum(total, 1e-300), height[nodes])
            rank[nodes[np.argsort(barycentre.round(9), kind="stable")]] = np.arange(len(nodes))
            height[nodes] = (rank[nodes] + 0.5) / len(nodes)
        if len(tail) > _MAX_ARCS_TO_COUNT:
            best = rank
        elif (count := _crossings(layer + 1j * height, tail, head, weight)) < fewest:
            best, fewest = rank.copy(), count
    return best


def _crossings(points: Array, tail: Array, head: Array, weight: Array) -> float:
    """The number of pairs of straight arcs that cross, each counted by its two weights."""
    start, span = points[tail, None], (points[head] - points[tail])[:, None]
    side = ((points - start) * span.conjugate()).imag
    straddles = side[:, tail] * side[:, head] < -1e-12
    return float(weight @ (straddles & straddles.T) @ weight) / 2
