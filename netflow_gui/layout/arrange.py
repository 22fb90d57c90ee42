"""Applying a layout to a network."""

import dataclasses
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.layout.align import carried
from netflow_gui.layout.layered import has_direction, layered
from netflow_gui.layout.spring import spring
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.validation import FARTHEST

Layout: TypeAlias = Callable[[Network, Monitor], Array]

_SHORTEST_READABLE_ARC = 70
_COMFORTABLE_ARC = 190
_MAX_LAYERED = 300
_MAX_GAPS, _FILLING_ROUNDS = 0.25, 20


def arrange(network: Network, layout: Layout, monitor: Monitor = unmonitored) -> Network:
    """Place every node. The bends, label positions and map of the old places are dropped."""
    if not len(network.node_table):
        return network
    positions = layout(network, monitor)
    positions = np.round((positions - positions.min(axis=0)) / 10) * 10
    network = edits.straighten_arcs(network, np.arange(len(network.arc_table)))
    if network.extras.map_frame is not None:
        network = edits.set_extras(network, map_frame=None)
    network = _with_annotations_carried(network, positions)
    return edits.move_nodes(network, np.arange(len(positions)), positions)


def _with_annotations_carried(network: Network, positions: Array) -> Network:
    annotations, old = network.extras.annotations, network.node_table.positions
    if not annotations or np.isnan(old).any():
        return network
    points = carried(np.array([(each.x, each.y) for each in annotations]), old, positions)
    pairs = zip(annotations, points.tolist(), strict=True)
    moved = tuple(dataclasses.replace(each, x=x, y=y) for each, (x, y) in pairs)
    return edits.set_extras(network, annotations=moved)


def with_positions(network: Network, monitor: Monitor = unmonitored) -> Network:
    """Place the nodes that have no position, and leave the others."""
    nodes = network.node_table
    missing = np.flatnonzero(np.isnan(nodes.x))
    if not len(missing):
        return network
    if (
        len(missing) < len(nodes)
        and len(network.arc_table)
        and (beside := _beside_neighbours(network)) is not network
    ):
        return with_positions(beside, monitor)
    # Layers show a small network's direction, and springs a large one's shape.
    is_layered = network.problem_type.is_transportation or (
        len(nodes) <= _MAX_LAYERED and has_direction(network)
    )
    positions = arrange(network, layered if is_layered else spring, monitor).node_table.positions
    positions = positions[missing] - positions[missing].min(axis=0)
    if len(missing) < len(nodes):
        positions += (np.nanmin(nodes.x), np.nanmax(nodes.y) + _COMFORTABLE_ARC)
    return edits.move_nodes(network, missing, positions.clip(-FARTHEST, FARTHEST))


def _beside_neighbours(network: Network) -> Network:
    """On a map with a few gaps, nodes without a place go between their neighbours."""
    arcs, points = network.arc_table, network.node_table.points
    is_missing = np.isnan(points)
    if is_missing.mean() > _MAX_GAPS:
        return network
    near, far = np.append(arcs.tail, arcs.head), np.append(arcs.head, arcs.tail)
    near, far = near[is_missing[near]], far[is_missing[near]]
    for _ in range(_FILLING_ROUNDS):
        is_known = ~np.isnan(points[far])
        sums = np.zeros(len(points), complex)
        counts = np.bincount(near[is_known], minlength=len(points))
        np.add.at(sums, near[is_known], points[far[is_known]])
        points[counts > 0] = sums[counts > 0] / counts[counts > 0]
    rows = np.flatnonzero(is_missing & ~np.isnan(points))
    if not len(rows):
        return network
    # A turn by the golden angle keeps leaves off their neighbour, and off each other.
    points = np.round(
        points[rows] + _SHORTEST_READABLE_ARC * 1.5 * np.exp(2.4j * np.arange(len(rows)))
    )
    return edits.move_nodes(
        network, rows, np.column_stack([points.real, points.imag]).clip(-FARTHEST, FARTHEST)
    )


def is_crowded(network: Network) -> bool:
    """Whether the positions are on so small a scale that the nodes hide their arcs."""
    return _typical_arc(network) < _SHORTEST_READABLE_ARC


def spread_out(network: Network, monitor: Monitor) -> Array:
    """A layout that keeps the drawing's shape and enlarges it."""
    typical, positions = _typical_arc(network), network.node_table.positions
    factor = _COMFORTABLE_ARC / typical if typical else np.inf
    if factor * (np.ptp(positions) + 1) > FARTHEST:
        return spring(network, monitor)
    return positions * factor


def _typical_arc(network: Network) -> float:
    arcs, positions = network.arc_table, network.node_table.positions
    lengths = np.hypot(*(positions[arcs.head] - positions[arcs.tail]).T)[arcs.head != arcs.tail]
    return float(np.median(lengths)) if len(lengths) else _COMFORTABLE_ARC
