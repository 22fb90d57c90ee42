"""Fulkerson's nine states of an arc, and their kilter numbers."""

from enum import IntEnum

import numpy as np

from netflow_gui.base.int_arrays import Array, widened
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork


class Kilter(IntEnum):
    """Rows by reduced cost (positive, zero, negative); columns in kilter, too little, too much."""

    ALPHA, ALPHA_1, ALPHA_2 = 0, 1, 2
    BETA, BETA_1, BETA_2 = 3, 4, 5
    GAMMA, GAMMA_1, GAMMA_2 = 6, 7, 8

    @property
    def symbol(self) -> str:
        return "αβγ"[self // 3] + ("", "₁", "₂")[self % 3]

    @property
    def is_out(self) -> bool:
        return self % 3 != 0


def kilter_of(flow: int, lower: int, upper: Number, reduced: int) -> tuple[Kilter, Number]:
    """An arc's state and kilter number, from integer data.

    >>> kilter_of(flow=1, lower=0, upper=4, reduced=-2)
    (<Kilter.GAMMA_1: 7>, 6)
    """
    if reduced > 0:
        if flow > lower:
            return Kilter.ALPHA_2, reduced * (flow - lower)
        return (Kilter.ALPHA_1, lower - flow) if flow < lower else (Kilter.ALPHA, 0)
    if flow > upper:
        return (Kilter.GAMMA_2 if reduced else Kilter.BETA_2), flow - upper
    if reduced == 0:
        return (Kilter.BETA_1, lower - flow) if flow < lower else (Kilter.BETA, 0)
    if flow == upper:
        return Kilter.GAMMA, 0
    return Kilter.GAMMA_1, INFINITY if upper == INFINITY else reduced * (flow - upper)


def reduced_costs(reduction: ReducedNetwork, prices: Array) -> Array:
    prices = widened(prices, 4)
    return (
        widened(reduction.arcs.cost, 4) + prices[reduction.arcs.tail] - prices[reduction.arcs.head]
    )


def out_of_kilter(reduction: ReducedNetwork, flows: Array, reduced: Array) -> Array:
    """A mask of the arcs that are out of kilter."""
    arcs = reduction.arcs
    too_little = (flows < arcs.lower) | ((reduced < 0) & (arcs.unlimited | (flows < arcs.upper)))
    too_much = (~arcs.unlimited & (flows > arcs.upper)) | ((reduced > 0) & (flows > arcs.lower))
    return np.asarray(too_little | too_much, bool)
