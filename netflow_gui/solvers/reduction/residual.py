"""The residual network of a flow on a reduced network."""

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork


def open_moves(reduction: ReducedNetwork, flows: Array) -> tuple[Array, Array]:
    """Masks of the arcs whose flow can rise, and of those whose flow can fall."""
    arcs = reduction.arcs
    can_rise = arcs.unlimited | (flows < arcs.upper)
    can_fall = (flows > arcs.lower) | (arcs.two_way & (arcs.unlimited | (flows > -arcs.upper)))
    return can_rise, can_fall


def open_ends(reduction: ReducedNetwork, flows: Array, among: Array) -> tuple[Array, Array]:
    """Where each open move of the arcs `among` starts, and where it ends."""
    arcs = reduction.arcs
    can_rise, can_fall = (among & moves for moves in open_moves(reduction, flows))
    starts = np.concatenate([arcs.tail[can_rise], arcs.head[can_fall]])
    return starts, np.concatenate([arcs.head[can_rise], arcs.tail[can_fall]])


def room_of(reduction: ReducedNetwork, flow: int, move: Move) -> Number:
    """How far the move can go before the arc is at its bound."""
    if not move.forward and not reduction.arcs.two_way[move.arc]:
        return max(flow - int(reduction.arcs.lower[move.arc]), 0)
    upper = reduction.upper_of(move.arc)
    return INFINITY if upper == INFINITY else max(upper - (flow if move.forward else -flow), 0)
