"""Cuts on a stage, told in terms of the user's network."""

import dataclasses

import numpy as np

from netflow_gui.model.graph import Neighbours, components
from netflow_gui.model.integers import Array, sums_by, total
from netflow_gui.model.numbers import INFINITY
from netflow_gui.model.tables import Role
from netflow_gui.solvers.residual import open_moves
from netflow_gui.solvers.result import Cut
from netflow_gui.solvers.stage import ArcKind, NodeKind, Stage


def minimal_cut(stage: Stage, flows: Array) -> Cut:
    """The minimal cut nearest to the sources. It ties if the one nearest to the sinks differs."""
    arcs, count = stage.arcs, len(stage.nodes)
    own = arcs.kind != int(ArcKind.ADDED)
    can_rise, can_fall = (own & moves for moves in open_moves(stage, flows))
    starts = np.concatenate([arcs.tail[can_rise], arcs.head[can_fall]])
    ends = np.concatenate([arcs.head[can_rise], arcs.tail[can_fall]])
    near = _cut(stage, Neighbours(starts, ends, count).reach(stage.having(Role.SOURCE)))
    far = _cut(stage, ~Neighbours(ends, starts, count).reach(stage.having(Role.SINK)))
    return dataclasses.replace(near, tied=_limits(stage, near) != _limits(stage, far))


def guilty_cut(stage: Stage, stuck: Array) -> Cut:
    """The smallest connected set, on either side of a violated cut, that proves infeasibility."""
    arcs, count = stage.arcs, len(stage.nodes)
    stuck, real = _with_entries(stage, stuck), stage.nodes.origin >= 0
    own = arcs.kind != int(ArcKind.ADDED)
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
    candidates = np.flatnonzero(guilty)
    best = candidates[np.argmin(2 * np.bincount(part)[candidates] + stuck[candidates])]
    return _cut(stage, part == best) if stuck[best] else _cut(stage, part != best, inward=True)


def _with_entries(stage: Stage, senders: Array) -> Array:
    """A side that holds a node's exit does no worse with its entry too."""
    senders = senders.copy()
    senders[stage.nodes.origin[senders & (stage.nodes.kind == int(NodeKind.EXIT))]] = True
    return senders


def _crossing(stage: Stage, senders: Array) -> tuple[Array, Array]:
    """Masks of the arcs that limit what leaves the senders, and of those that force flow back."""
    arcs = stage.arcs
    crosses = (arcs.kind != int(ArcKind.ADDED)) & (senders[arcs.tail] != senders[arcs.head])
    limiting = crosses & (senders[arcs.tail] | arcs.two_way)
    return limiting, crosses & ~limiting & (arcs.lower > 0)


def _cut(stage: Stage, senders: Array, inward: bool = False) -> Cut:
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
        side=tuple(np.flatnonzero(side).tolist()),
        arcs=tuple(np.unique(arcs.origin[limiting & ~through]).tolist()),
        full_nodes=tuple(arcs.origin[limiting & through].tolist()),
        forced_arcs=tuple(arcs.origin[forced].tolist()),
        capacity=INFINITY if arcs.unlimited[limiting].any() else stage.amount(capacity),
        inward=inward,
    )


def _limits(stage: Stage, cut: Cut) -> tuple[list[int], list[int]]:
    """The cut's members that carry something. Cuts that differ in no such member are the same."""
    upper, capacity = stage.network.arc_table.upper, stage.network.node_table.capacity
    return (
        [arc for arc in cut.arcs if upper.numerators[arc]],
        [node for node in cut.full_nodes if capacity.numerators[node]],
    )
