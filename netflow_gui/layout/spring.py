"""A spring layout: each pair of nodes is held at a length that is its distance in arcs.

Scaling from a few pivot nodes gives the start, and stress majorisation relaxes the springs. A
large network keeps only the springs of its arcs and those to the pivots.
"""

import numpy as np

from netflow_gui.base.graph_search import Neighbours, components
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor
from netflow_gui.layout.sizes import CANVAS_SHAPE, stretched_to_canvas, widest_name
from netflow_gui.model.network import Network

_ARC_ROOM = 160
_MAX_FOR_ALL_SPRINGS = 300
_PIVOTS = 30
_LEAST_SHARE_APART, _MAX_STRETCH = 0.5, 1.6
_GRID_LIKENESS, _FEWEST_GRID_ARCS = 0.5, 12
_ROUNDS = 80


def spring(network: Network, monitor: Monitor) -> Array:
    arcs, count = network.arc_table, len(network.node_table)
    tail, head = _connected(arcs.tail, arcs.head, count)
    pivots, distance = _pivots(Neighbours.either_way(tail, head, count), count, monitor)
    points = _scaled_from_pivots(distance, pivots)
    # A fixed jitter parts the nodes that the pivots cannot tell apart.
    points += np.random.default_rng(0).normal(scale=0.2, size=(count, 2)) @ [1, 1j]
    nodes, others = np.tile(np.arange(count), len(pivots)), np.repeat(pivots, count)
    length = distance.ravel().astype(float)
    stiffness = count / len(pivots) / np.maximum(length, 1) ** 2
    if len(pivots) < count:
        nodes, others = np.concatenate([nodes, tail, head]), np.concatenate([others, head, tail])
        stiffness = np.concatenate([np.minimum(stiffness, 0.5), np.ones(2 * len(tail))])
        length = np.concatenate([length, np.ones(2 * len(tail))])
    apart = nodes != others
    points = _relaxed(points, nodes[apart], others[apart], length[apart], stiffness[apart], monitor)
    points = _levelled(points) * (_ARC_ROOM + widest_name(network))
    if (tilt := _grid_tilt(points[arcs.head] - points[arcs.tail])) is not None:
        points = points * np.exp(-1j * tilt)
    if count <= 2 * _MAX_FOR_ALL_SPRINGS:
        points = _separated(points, widest_name(network) + 70, monitor)
    elif len(np.unique(np.round(points / _ARC_ROOM * 2))) < _LEAST_SHARE_APART * count:
        points = _on_lattice(points) * (_ARC_ROOM + widest_name(network))
    positions = np.column_stack([points.real, points.imag])
    # A grid keeps its square cells.
    return stretched_to_canvas(positions, _MAX_STRETCH) if tilt is None else positions


def _connected(tail: Array, head: Array, count: int) -> tuple[Array, Array]:
    """The arcs, and extra links that join the separate components in a grid."""
    parts = np.unique(components(tail, head, count))
    width = int(np.ceil(np.sqrt(len(parts))))
    in_row = np.flatnonzero(np.arange(1, len(parts)) % width)
    return (
        np.concatenate([tail, parts[in_row], parts[:-width]]),
        np.concatenate([head, parts[in_row + 1], parts[width:]]),
    )


def _pivots(neighbours: Neighbours, count: int, monitor: Monitor) -> tuple[Array, Array]:
    """Nodes far from each other (all, in a small network), and their distances to every node."""
    pivots, distances, nearest = [], [], np.full(count, count)
    for _ in range(count if count <= _MAX_FOR_ALL_SPRINGS else _PIVOTS):
        monitor("Measuring distances")
        pivots.append(int(nearest.argmax()))
        distances.append(neighbours.depths(np.array(pivots[-1:])))
        nearest = np.minimum(nearest, distances[-1])
    return np.array(pivots), np.array(distances)


def _scaled_from_pivots(distance: Array, pivots: Array) -> Array:
    squares = distance.astype(float) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(centred @ centred.T)
    if len(values) < 2:
        return np.zeros(1, complex)
    plane = centred.T @ vectors[:, :-3:-1] / np.maximum(values[:-3:-1], 1e-9) ** 0.25
    points = plane @ np.array([1, 1j])
    return points * distance.mean() / max(abs(points - points[pivots, None]).mean(), 1e-9)


def _relaxed(
    points: Array, nodes: Array, others: Array, length: Array, stiffness: Array, monitor: Monitor
) -> Array:
    count = len(points)
    weight = np.maximum(np.bincount(nodes, stiffness, count), 1e-9)
    for _ in range(_ROUNDS if len(nodes) < 10**6 else _ROUNDS // 4):
        monitor("Relaxing the springs")
        span = points[nodes] - points[others]
        pull = stiffness * span * (length / np.maximum(abs(span), 1e-9) - 1)
        shift = np.bincount(nodes, pull.real, count) + 1j * np.bincount(nodes, pull.imag, count)
        points = points + 0.9 * shift / weight
    return points


def _levelled(points: Array) -> Array:
    """Rotate the points so that their long axis is level, with the first node on the left."""
    points = points - points.mean()
    points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    return -points if points[0].real > 0 else points


def _grid_tilt(spans: Array) -> float | None:
    """If most arcs are at right angles to each other, as in a grid: their angle from the axes."""
    spans = spans[spans != 0]
    if len(spans) < _FEWEST_GRID_ARCS:
        return None
    likeness = np.exp(4j * np.angle(spans)).mean()
    return float(np.angle(likeness)) / 4 if abs(likeness) > _GRID_LIKENESS else None


def _on_lattice(points: Array) -> Array:
    """Move the points to a lattice, in order. A network without a shape would pile up."""
    height = round(np.sqrt(len(points) / CANVAS_SHAPE))
    column = np.argsort(np.argsort(points.real)) // height
    row = np.argsort(np.lexsort((points.imag, column))) % height
    jitter = np.random.default_rng(0).uniform(-0.2, 0.2, (len(points), 2)) @ [1, 1j]
    return column + 1j * row + jitter


def _separated(points: Array, least: float, monitor: Monitor) -> Array:
    """Push apart the nodes that lie nearer than `least`."""
    spacing = np.sqrt(np.ptp(points.real) * np.ptp(points.imag) / len(points))
    if len(points) > 12 and 0 < spacing < 1.4 * least:
        points = points * 1.4 * least / spacing
    for _ in range(60):
        monitor("Parting the nodes")
        span = points[:, None] - points[None, :]
        gap = np.maximum(abs(span), 1e-9) + np.diag(np.full(len(points), np.inf))
        if gap.min() > 0.95 * least:
            break
        points = points + 0.5 * (span * np.maximum(least / gap - 1, 0)).sum(axis=1)
    return points
