"""The curve of each arc: as the user bent it, or clear of parallel arcs and of nodes."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.ui.drawing.figures.figure import Topology
from netflow_gui.ui.drawing.scene import curves

_PARALLEL_GAP, _NARROW_PARALLEL_GAP = 46.0, 24.0
_MAX_ARCS_WITH_WIDE_GAPS = 70
_CLEARANCE, _MAX_DETOURS = 14.0, 12
_DETOURS = np.array([30, 45, 60, 80, 100, 130, 170])
_LOOP_REACH, _LOOP_GROWTH = 125.0, 55.0
_MAX_PAIRS_TO_AVOID = 30_000
_MAX_OUTER_ARCS_TO_ROUTE = 24
_OUTER_SHOULDER = 0.08
_SAMPLES = 24


def route(topology: Topology, flats: Array) -> tuple[Array, Array, Array]:
    """Each arc's curve, its bend (for a loop, its angle), and its group of parallel arcs."""
    tail, head, centres = topology.tail, topology.head, topology.centres
    start, end, is_loop = centres[tail], centres[head], tail == head
    is_outer = topology.outer > 0
    is_free = np.isnan(topology.bend) & ~is_loop
    pair = 2 * (np.minimum(tail, head) * len(centres) + np.maximum(tail, head)) + is_outer
    group, rank, size = _parallel_groups(pair, tail > head)
    # Parallel and opposite arcs measure their bends in one direction, from the lower row's node.
    frame = np.where(tail < head, 1, -1)
    gap = _PARALLEL_GAP if len(tail) <= _MAX_ARCS_WITH_WIDE_GAPS else _NARROW_PARALLEL_GAP
    spread = (rank - (size - 1) / 2) * gap * -frame
    bend = np.where(np.isnan(topology.bend), spread, topology.bend)
    is_small = len(tail) * len(centres) <= _MAX_PAIRS_TO_AVOID
    extra_edges = topology.first_extra_edge + np.flatnonzero(is_outer[topology.first_extra_edge :])
    if len(extra_edges):
        bend[extra_edges] += _bows(extra_edges, topology, flats, is_small)
        is_free[extra_edges] = False
    shoulder = np.where(is_outer & is_free, _OUTER_SHOULDER, 1 / 3)
    if is_small and len(tail):
        inner = np.flatnonzero(is_free & ~is_outer)
        blocked = _intrusion(curves.bent(start, end, bend)[inner], inner, topology, flats) > 0
        # On a crowded map, many detours would add more clutter than they remove.
        blocked &= blocked.sum() <= _MAX_DETOURS
        for each in np.unique(group[inner[blocked]]):
            rows = inner[group[inner] == each]
            bend[rows] += _detour(rows, bend[rows], frame[rows], topology, flats)
    routed = curves.bent(start, end, bend, shoulder)
    outer = np.flatnonzero(is_free & is_outer)
    if is_small and len(outer) <= _MAX_OUTER_ARCS_TO_ROUTE:
        drawn = ~is_outer & ~is_loop
        for arc in outer[np.argsort(abs(end - start)[outer], kind="stable")].tolist():
            routed[arc], drawn[arc] = _way_round(arc, routed[drawn], topology, flats), True
    if is_loop.any():
        rows, nodes = np.flatnonzero(is_loop), tail[is_loop]
        free_side = np.degrees(np.angle(free_directions(topology)[nodes]))
        bend[rows] = np.where(np.isnan(topology.bend[rows]), free_side, bend[rows])
        reach = _LOOP_REACH + _LOOP_GROWTH * rank[rows]
        routed[rows] = curves.loops(centres[nodes], flats[nodes], bend[rows], reach)
    return routed, bend, group


def free_directions(topology: Topology) -> Array:
    """For each node, the one of eight directions that has the fewest arcs, preferring up."""
    ways = np.exp(1j * np.radians([-90, 90, -45, -135, 45, 135, 0, 180]))
    links = topology.tail != topology.head
    tail, head = topology.tail[links], topology.head[links]
    heading = curves.direction(topology.centres[head] - topology.centres[tail])
    nodes, headings = np.concatenate([tail, head]), np.concatenate([heading, -heading])
    crowding = [
        np.bincount(nodes, np.maximum((headings / way).real - 0.3, 0), len(topology.centres))
        for way in ways
    ]
    return ways[np.argmin(np.round(crowding, 3), axis=0)]


def _parallel_groups(pair: Array, is_reversed: Array) -> tuple[Array, Array, Array]:
    """For each arc: its group of arcs between the same nodes, its rank there, and their number."""
    order = np.argsort(2 * pair + is_reversed, kind="stable")
    begins = np.diff(pair[order], prepend=-1) != 0
    group, rank = np.empty_like(order), np.empty_like(order)
    group[order] = np.cumsum(begins) - 1
    rank[order] = np.arange(len(order)) - np.flatnonzero(begins)[group[order]]
    return group, rank, np.bincount(group)[group]


def _intrusion(
    tried: Array, rows: Array, topology: Topology, flats: Array, clearance: float = _CLEARANCE
) -> Array:
    """How far the curves tried for the arcs `rows` reach into the clearance of other nodes."""
    points = curves.sampled(tried, _SAMPLES)[..., None]
    gaps = curves.outside_node(points, topology.centres, flats).min(axis=-2)
    nodes = np.arange(len(flats))
    is_end = (nodes == topology.tail[rows, None]) | (nodes == topology.head[rows, None])
    return np.where(is_end, 0, np.maximum(clearance - gaps, 0)).sum(axis=-1)


def _detour(rows: Array, bend: Array, frame: Array, topology: Topology, flats: Array) -> Array:
    """The least shift of a group's bends that clears the nodes, away from the drawing's middle."""
    start, end = topology.centres[topology.tail[rows]], topology.centres[topology.head[rows]]
    middle_side = ((topology.centres.mean() - start[0]) / curves.direction(end - start)[0]).imag
    away = -frame[0] if middle_side >= 0 else frame[0]
    shifts = np.outer([0, *np.outer(_DETOURS, [away, -away]).ravel()], frame)
    cost = _intrusion(curves.bent(start, end, bend + shifts), rows, topology, flats).sum(axis=1)
    return shifts[np.argmin(cost + abs(shifts[:, 0]) / 20)]


def _bows(rows: Array, topology: Topology, flats: Array, avoids_nodes: bool) -> Array:
    """Bends for extra edges, which curve away from the middle whatever else is drawn."""
    start, end = topology.centres[topology.tail[rows]], topology.centres[topology.head[rows]]
    middle_side = ((topology.centres.mean() - start) / curves.direction(end - start)).imag
    bows = np.where(middle_side > 0, -1, 1) * np.clip(abs(end - start) / 6, 38, 90)
    if not avoids_nodes:
        return bows
    options = np.outer([1, -1, 1.6, -1.6], bows)
    cost = _intrusion(curves.bent(start, end, options), rows, topology, flats)
    return options[cost.argmin(axis=0), np.arange(len(rows))]


def _way_round(arc: int, others: Array, topology: Topology, flats: Array) -> Array:
    """The flattest curve that keeps away from the nodes and the other arcs."""
    start, end = topology.centres[[topology.tail[arc], topology.head[arc]]]
    reach = max(np.ptp(topology.centres.imag), abs(end - start) / 3, 120) * 1.1
    bends = np.tile(np.linspace(-reach, reach, 21), 2)
    tried = curves.bent(start, end, bends, np.repeat([_OUTER_SHOULDER, 1 / 3], 21))
    cost = _intrusion(tried, np.array([arc]), topology, flats, clearance=48 * topology.outer[arc])
    cost += abs(bends) / 12 / topology.outer[arc] ** 1.5
    if len(others):
        points = curves.sampled(tried, _SAMPLES)[:, 2:-2, None]
        nearest = abs(points - curves.sampled(others, 12)[:, 1:-1].ravel()).min(axis=-1)
        cost += np.maximum(50 - nearest, 0).sum(axis=1) / 4
    return tried[np.argmin(cost)]
