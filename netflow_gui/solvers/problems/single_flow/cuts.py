"""Cuts on a reduced network, told in terms of the user's network."""

import numpy as np

from netflow_gui.base.graph_search import Neighbours, components
from netflow_gui.base.int_arrays import Array, exact_sum, sums_by, widened
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model.tables import Role
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, ReducedNetwork
from netflow_gui.solvers.reduction.residual import open_ends
from netflow_gui.solvers.results.solution import Cut


def minimum_cut(reduction: ReducedNetwork, flows: Array, sides: tuple[Array, Array] | None) -> Cut:
    """The minimum cut nearest to the sources. It ties if the one nearest to the sinks differs."""
    near, far = (
        _with_entries(reduction, side) for side in sides or _outermost_sides(reduction, flows)
    )
    # The near side lies within the far one, so this numbers the three parts of the network.
    arcs, part = reduction.arcs, near.view(np.int8) + far.view(np.int8)
    at_tail, at_head = part.take(arcs.tail), part.take(arcs.head)
    limiting, backward = _crossing(reduction, at_tail == 2, at_head == 2)
    is_tied = False
    if np.count_nonzero(near != far):
        # Cuts are the same if they differ only in members that carry nothing.
        differences = limiting != _crossing(reduction, at_tail > 0, at_head > 0)[0]
        is_tied = bool(np.count_nonzero(arcs.upper[differences]))
    return _cut(reduction, near, limiting.nonzero()[0], backward.nonzero()[0], tied=is_tied)


def _outermost_sides(reduction: ReducedNetwork, flows: Array) -> tuple[Array, Array]:
    (starts, ends), count = (
        open_ends(reduction, flows, ~reduction.arcs.is_added),
        len(reduction.nodes),
    )
    return (
        Neighbours(starts, ends, count).reach(reduction.having(Role.SOURCE)),
        ~Neighbours(ends, starts, count).reach(reduction.having(Role.SINK)),
    )


def violated_cut(reduction: ReducedNetwork, stuck: Array) -> Cut:
    """The smallest connected set, on either side of a violated cut, that proves infeasibility."""
    arcs, count = reduction.arcs, len(reduction.nodes)
    stuck, real = _with_entries(reduction, stuck), reduction.nodes.origin >= 0
    own = ~arcs.is_added
    within = own & (stuck[arcs.tail] == stuck[arcs.head])
    part = components(arcs.tail[within], arcs.head[within], count)
    limiting, backward = _crossing(reduction, stuck[arcs.tail], stuck[arcs.head])
    # What each crossing arc lets pass counts for the parts at both of its ends.
    passes = np.where(limiting, arcs.upper, 0) - np.where(backward, arcs.lower, 0)
    ends = np.concatenate([part[arcs.tail], part[arcs.head]])
    allowed = sums_by(ends, np.tile(passes, 2), count)
    needed = sums_by(part, np.where(stuck, reduction.nodes.supply, -reduction.nodes.supply), count)
    # A node with a range must move its lower bound one way, and may move its upper bound the other.
    ranged = np.flatnonzero(arcs.kind == int(ArcKind.RANGE))
    is_supply = real[arcs.head[ranged]]
    at = np.where(is_supply, arcs.head[ranged], arcs.tail[ranged])
    adds = is_supply == stuck[at]
    amounts = np.where(adds, arcs.lower[ranged], -arcs.upper[ranged])
    needed = widened(needed, 2) + widened(sums_by(part[at], amounts, count), 2)
    at_fault = real & (part == np.arange(count)) & (needed > allowed)
    at_fault[part[at[~adds & arcs.unlimited[ranged]]]] = False
    at_fault[ends[np.tile(limiting & arcs.unlimited, 2)]] = False
    at_fault[part[reduction.nodes.role == np.where(stuck, Role.SINK, Role.SOURCE)]] = False
    # An origin that may keep its supply relieves its part, as does a destination that may go short.
    spare = arcs.kind == int(ArcKind.SPARE)
    at_fault[part[arcs.tail[spare & stuck[arcs.tail]]]] = False
    at_fault[part[arcs.head[spare & ~stuck[arcs.head]]]] = False
    candidates = np.flatnonzero(at_fault)
    best = candidates[np.argmin(2 * np.bincount(part)[candidates] + stuck[candidates])]
    return (
        cut_of(reduction, part == best)
        if stuck[best]
        else cut_of(reduction, part != best, inward=True)
    )


def _with_entries(reduction: ReducedNetwork, senders: Array) -> Array:
    """A side that holds a node's exit does no worse with its entry too."""
    if len(senders) == len(reduction.network.node_table):
        return senders
    senders = senders.copy()
    senders[reduction.nodes.origin[senders & (reduction.nodes.kind == int(NodeKind.EXIT))]] = True
    return senders


def _crossing(
    reduction: ReducedNetwork, tail_sends: Array, head_sends: Array
) -> tuple[Array, Array]:
    """Masks of the arcs that limit what leaves the senders, and of those that lead back."""
    arcs, own = reduction.arcs, len(reduction.network.arc_table)
    crosses = tail_sends != head_sends
    if len(arcs) > own:
        crosses[own:] &= arcs.origin[own:] >= 0
    limiting = crosses & (tail_sends | arcs.two_way)
    return limiting, crosses != limiting


def cut_of(reduction: ReducedNetwork, senders: Array, inward: bool = False) -> Cut:
    senders = _with_entries(reduction, senders)
    ends = senders[reduction.arcs.tail], senders[reduction.arcs.head]
    limiting, backward = map(np.flatnonzero, _crossing(reduction, *ends))
    return _cut(reduction, senders, limiting, backward, inward)


def _cut(
    reduction: ReducedNetwork,
    senders: Array,
    limiting: Array,
    backward: Array,
    inward: bool = False,
    tied: bool = False,
) -> Cut:
    arcs, network = reduction.arcs, reduction.network
    side = (senders != inward)[: len(network.node_table)]
    if inward and len(senders) > len(side):
        side[reduction.nodes.origin[~senders & (reduction.nodes.origin >= 0)]] = True
    if network.problem_type.maximises_flow:
        side &= network.node_table.role != int(Role.SOURCE if inward else Role.SINK)
    forced = backward[arcs.lower[backward] > 0]
    capacity = exact_sum(arcs.upper.take(limiting)) - exact_sum(arcs.lower[forced])
    is_unlimited = np.count_nonzero(arcs.unlimited) and np.count_nonzero(arcs.unlimited[limiting])
    # The user's arcs come first and keep their rows.
    own = limiting.searchsorted(len(network.arc_table))
    crossing, added = limiting[:own], limiting[own:]
    through = arcs.kind[added] == int(ArcKind.THROUGH)
    if len(added):
        crossing = np.union1d(crossing, arcs.origin[added[~through]])
    if network.original is not None:
        crossing = crossing[~network.closed_arcs[crossing]]
    return Cut(
        side=side.nonzero()[0],
        arcs=crossing,
        full_nodes=arcs.origin[added[through]],
        forced_arcs=arcs.origin[forced],
        capacity=INFINITY if is_unlimited else reduction.amount(capacity),
        inward=inward,
        tied=tied,
    )
