"""The topologies of a network, of its reduction and of its residual network."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.layout.sizes import widest_name
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.model.transportation import ROW_GAP
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, ReducedNetwork
from netflow_gui.ui.drawing.figures.decorations import Decorations
from netflow_gui.ui.drawing.figures.figure import Topology

_COLUMN = 120
_RESIDUAL_GAP = 40
_ARTIFICIAL_DETOUR = 0.45
_SPLIT_ROOM, _COPY_GAP = 150, 110
_BESIDE, _BELOW = 190, 105


def network_topology(network: Network) -> Topology:
    nodes, arcs = network.node_table, network.arc_table
    return Topology(
        centres=nodes.points,
        names=nodes.name,
        node_origin=np.arange(len(nodes)),
        tail=arcs.tail,
        head=arcs.head,
        arc_origin=np.arange(len(arcs)),
        own=np.ones(len(arcs), bool),
        outer=np.zeros(len(arcs)),
        bend=arcs.bend,
        label_along=arcs.label_along,
        label_aside=arcs.label_aside,
        map_frame=network.extras.map_frame,
        decorations=Decorations.of(network),
    )


def topology_with_extra_edges(
    network: Network, extra_edges: Sequence[tuple[int, int, int]], is_beside: bool
) -> Topology:
    """The network with extra edges, each given as its tail, its head and its requirement.

    They are drawn over the network, or with `is_beside` on a copy of the nodes.
    """
    own, count = network_topology(network), len(network.node_table)
    if not extra_edges:
        return own
    tail, head, origin = np.array(extra_edges).T
    centres, copies = own.centres, 2 if is_beside else 1
    if is_beside:
        width = np.ptp(centres.real) + widest_name(network) + _COPY_GAP
        height = np.ptp(centres.imag) + _COPY_GAP
        centres = np.append(centres, centres + (width if width < 1.6 * height else 1j * height))
        tail, head = tail + count, head + count

    def extended(column: Array, values: Array | float) -> Array:
        return np.append(column, np.broadcast_to(values, len(extra_edges)).astype(column.dtype))

    return Topology(
        centres=centres,
        names=np.tile(own.names, copies),
        node_origin=np.tile(own.node_origin, copies),
        tail=extended(own.tail, tail),
        head=extended(own.head, head),
        arc_origin=extended(own.arc_origin, -1),
        own=extended(own.own, False),
        outer=extended(own.outer, not is_beside),
        bend=extended(own.bend, np.nan),
        label_along=extended(own.label_along, np.nan),
        label_aside=extended(own.label_aside, np.nan),
        extra_edge_origin=origin,
        map_frame=None if is_beside else own.map_frame,
        decorations=own.decorations,
    )


def reduction_topology(reduction: ReducedNetwork, drawn: Network) -> Topology:
    """The reduced network, with positions from `drawn`, whose nodes may have moved since."""
    nodes, arcs = reduction.nodes, reduction.arcs
    names = np.array([reduction.node_name(node) for node in range(len(nodes))], object)
    own = arcs.kind == int(ArcKind.OWN)
    own[arcs.origin[arcs.kind == int(ArcKind.MIRROR)]] = False

    def inherited(column: Array) -> Array:
        return np.where(own, np.pad(column, (0, len(arcs) - len(column))), np.nan)

    return Topology(
        centres=_centres(reduction, drawn),
        names=names,
        node_origin=nodes.origin,
        tail=arcs.tail,
        head=arcs.head,
        arc_origin=np.where(arcs.kind == int(ArcKind.THROUGH), -1, arcs.origin),
        own=own,
        outer=_detours(reduction),
        bend=inherited(drawn.arc_table.bend),
        label_along=inherited(drawn.arc_table.label_along),
        label_aside=inherited(drawn.arc_table.label_aside),
        map_frame=None if (nodes.kind == int(NodeKind.ENTRY)).any() else drawn.extras.map_frame,
        decorations=Decorations.of(drawn),
    )


def residual_topology(whole: Topology, forward: Array, backward: Array) -> Topology:
    """The arcs `forward` as they are, followed by the arcs `backward` reversed."""
    rows = np.concatenate([forward, backward])
    automatic = np.full(len(rows), np.nan)
    return Topology(
        centres=whole.centres,
        names=whole.names,
        node_origin=whole.node_origin,
        tail=np.concatenate([whole.tail[forward], whole.head[backward]]),
        head=np.concatenate([whole.head[forward], whole.tail[backward]]),
        arc_origin=whole.arc_origin[rows],
        own=np.zeros(len(rows), bool),
        outer=whole.outer[rows],
        bend=np.append(whole.bend[forward], _reversed_bends(whole, forward, backward)),
        label_along=automatic,
        label_aside=automatic,
        map_frame=whole.map_frame,
        decorations=whole.decorations,
    )


def _reversed_bends(whole: Topology, forward: Array, backward: Array) -> Array:
    """A reversed arc follows the user's curve, just outside it if the arc itself is drawn too."""
    bend, is_loop = whole.bend[backward], whole.tail[backward] == whole.head[backward]
    aside = np.where(np.isin(backward, forward), np.copysign(_RESIDUAL_GAP, bend), 0)
    return np.where(is_loop, bend, -(bend + aside))


def _detours(reduction: ReducedNetwork) -> Array:
    """How strongly each arc is routed round the drawing.

    An added slack node lies clear of the drawing, so its artificial arcs can be straight.
    """
    kind, is_root_added = reduction.arcs.kind, (reduction.nodes.kind == int(NodeKind.SLACK)).any()
    is_crowded = (kind == int(ArcKind.ARTIFICIAL)) & ~is_root_added
    return np.where(kind == int(ArcKind.RETURN), 1.0, np.where(is_crowded, _ARTIFICIAL_DETOUR, 0))


def _centres(reduction: ReducedNetwork, drawn: Network) -> Array:
    """The user's nodes stay where they are, and added nodes go beside or below them."""
    kind, origin = reduction.nodes.kind, reduction.nodes.origin
    real = origin >= 0
    centres = np.zeros(len(kind), complex)
    if not real.any():
        return centres
    centres[real] = drawn.node_table.points[origin[real]]
    is_entry, is_exit = kind == int(NodeKind.ENTRY), kind == int(NodeKind.EXIT)
    if is_entry.any():
        # Each column with a split node widens, and the rest of the drawing makes way.
        column = np.round(centres.real / _COLUMN)
        split = np.unique(column[is_entry])
        before = (np.searchsorted(split, column) + np.searchsorted(split, column, "right")) / 2
        width = _SPLIT_ROOM + widest_name(drawn)
        centres += width * (before - len(split) / 2 + (1.0 * is_exit - is_entry) / 2)
    x, y = centres.real[real], centres.imag[real]
    for node in np.flatnonzero(~real).tolist():
        if kind[node] == NodeKind.ALL_SOURCES:
            centres[node] = (
                x.min() - _BESIDE + 1j * centres.imag[reduction.having(Role.SOURCE)].mean()
            )
        elif kind[node] == NodeKind.ALL_SINKS:
            centres[node] = (
                x.max() + _BESIDE + 1j * centres.imag[reduction.having(Role.SINK)].mean()
            )
        elif kind[node] in (NodeKind.SURPLUS, NodeKind.SHORTAGE):
            column = centres[
                real & (reduction.nodes.supply * (1 if kind[node] == NodeKind.SHORTAGE else -1) > 0)
            ]
            column = column if len(column) else np.array([x.max() + _BESIDE + 1j * y.min()])
            centres[node] = column.real.mean() + 1j * (column.imag.max() + ROW_GAP)
        else:
            x, y = (
                part[:node][real[:node] | (kind[:node] >= NodeKind.SURPLUS)]
                for part in (centres.real, centres.imag)
            )
            centres[node] = (x.min() + x.max()) / 2 + 1j * (y.max() + _BELOW + np.ptp(y) / 20)
    return centres
