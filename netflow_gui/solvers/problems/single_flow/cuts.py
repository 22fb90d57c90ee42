"""Cuts on a stage, told in terms of the user's network."""

import dataclasses

import numpy as np

from netflow_gui.base.graph_search import Neighbours, components, mask
from netflow_gui.base.int_arrays import Array, sums_by, total
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model.tables import Role
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, Stage
from netflow_gui.solvers.reduction.residual import open_ends
from netflow_gui.solvers.results.result import Cut


def minimal_cut(stage: Stage, flows: Array, sides: tuple[Array, Array] | None) -> Cut:
    """The minimal cut nearest to the sources. It ties if the one nearest to the sinks differs."""
    near_side, far_side = sides or _outermost_sides(stage, flows)
    near = cut_of(stage, near_side)
    if np.array_equal(near_side, far_side):
        return near
    # Cuts are the same if they differ only in members that carry nothing.
    limits = (_crossing(stage, _with_entries(stage, side))[0] for side in (near_side, far_side))
    differences = np.logical_xor(*limits) & (stage.arcs.upper != 0)
    return dataclasses.replace(near, tied=bool(differences.any()))


def _outermost_sides(stage: Stage, flows: Array) -> tuple[Array, Array]:
    (starts, ends), count = open_ends(stage, flows, ~stage.arcs.is_added), len(stage.nodes)
    return (
        Neighbours(starts, ends, count).reach(stage.having(Role.SOURCE)),
        ~Neighbours(ends, starts, count).reach(stage.having(Role.SINK)),
    )


def guilty_cut(stage: Stage, stuck: Array) -> Cut:
    """The smallest connected set, on either side of a violated cut, that proves infeasibility."""
    arcs, count = stage.arcs, len(stage.nodes)
    stuck, real = _with_entries(stage, stuck), stage.nodes.origin >= 0
    own = ~arcs.is_added
    within = own & (stuck[arcs.tail] == stuck[arcs.head])
    part = components(arcs.tail[within], arcs.head[within], count)
    limiting, forced = _crossing(stage, stuck)
    # What each crossing arc lets pass counts for the parts at both of its ends.
    passes = np.where(limiting, arcs.upper, 0) - np.where(forced, arcs.lower, 0)
    ends = np.concatenate([part[arcs.tail], part[arcs.head]])
    allowed = sums_by(ends, np.tile(passes, 2), count)
    needed = sums_by(part, np.where(stuck, stage.nodes.supply, -stage.nodes.supply), count)
    guilty = real & (part == np.arange(count)) & (needed > allowed)
    guilty[ends[np.tile(limiting & arcs.unlimited, 2)]] = False
    guilty[part[stage.nodes.role == np.where(stuck, Role.SINK, Role.SOURCE)]] = False
    # An origin that may keep its supply relieves its part, as does a destination that may go short.
    spare = arcs.kind == int(ArcKind.SPARE)
    guilty[part[arcs.tail[spare & stuck[arcs.tail]]]] = False
    guilty[part[arcs.head[spare & ~stuck[arcs.head]]]] = False
    candidates = np.flatnonzero(guilty)
    best = candidates[np.argmin(2 * np.bincount(part)[candidates] + stuck[candidates])]
    return cut_of(stage, part == best) if stuck[best] else cut_of(stage, part != best, inward=True)


def _with_entries(stage: Stage, senders: Array) -> Array:
    """A side that holds a node's exit does no worse with its entry too."""
    senders = senders.copy()
    senders[stage.nodes.origin[senders & (stage.nodes.kind == int(NodeKind.EXIT))]] = True
    return senders


def _crossing(stage: Stage, senders: Array) -> tuple[Array, Array]:
    """Masks of the arcs that limit what leaves the senders, and of those that force flow back."""
    arcs = stage.arcs
    leaves = senders[arcs.tail]
    crosses = ~arcs.is_added & (leaves != senders[arcs.head])
    limiting = crosses & (leaves | arcs.two_way)
    return limiting, crosses & ~limiting & (arcs.lower > 0)


def cut_of(stage: Stage, senders: Array, inward: bool = False) -> Cut:
    arcs, network = stage.arcs, stage.network
    senders = _with_entries(stage, senders)
    limiting, forced = _crossing(stage, senders)
    through = arcs.kind == int(ArcKind.THROUGH)
    inside = (stage.nodes.origin >= 0) & (senders != inward)
    side = np.zeros(len(network.node_table), bool)
    side[stage.nodes.origin[inside]] = True
    if network.question.maximises_flow:
        side &= network.node_table.role != int(Role.SOURCE if inward else Role.SINK)
    capacity = total(arcs.upper[limiting]) - total(arcs.lower[forced])
    return Cut(
        side=np.flatnonzero(side),
        arcs=np.flatnonzero(mask(arcs.origin[limiting & ~through], len(network.arc_table))),
        full_nodes=arcs.origin[limiting & through],
        forced_arcs=arcs.origin[forced],
        capacity=INFINITY if arcs.unlimited[limiting].any() else stage.amount(capacity),
        inward=inward,
    )
