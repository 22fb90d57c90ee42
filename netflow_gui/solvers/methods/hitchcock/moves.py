"""The operations of the Hitchcock method.

It labels admissible cells as the out-of-kilter method does when every arc is in kilter, and its k
is that method's δ. So it reuses that code, starting from all rows with supply left.
"""

import dataclasses
from typing import Any

import numpy as np

from netflow_gui.base.int_arrays import Array, net_outflow, widened
from netflow_gui.model.network import Network
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.methods.cost_matrix import reduce_to_table
from netflow_gui.solvers.methods.labelling.moves import NO_MOVE, LabellingState, label, push
from netflow_gui.solvers.methods.out_of_kilter.moves import end_labelling
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork

NO_NODE = -1


def first_duals(network: Network) -> ReducedNetwork:
    """The reduced network with the α and β of (19), and every cell at its lower bound."""
    reduction = reduce_to_table(network, "Hitchcock")
    arcs, count = reduction.arcs, len(reduction.nodes)
    cost = widened(arcs.cost, 4)
    alpha = _least_by(arcs.tail, cost, count)
    beta = _least_by(arcs.head, cost - alpha[arcs.tail], count)
    return reduction.replace(nodes=dataclasses.replace(reduction.nodes, price=beta - alpha))


def initial_imbalance(reduction: ReducedNetwork) -> Array:
    """What each row has still to ship, and (negative) what each column has still to get."""
    arcs = reduction.arcs
    return reduction.nodes.supply - net_outflow(
        arcs.tail, arcs.head, arcs.flow, len(reduction.nodes)
    )


@jitable
def label_rows(state: LabellingState, imbalance: Any) -> int:
    """Rule (14)."""
    count = 0
    for node in range(len(imbalance)):
        if imbalance[node] > 0:
            count = label(state, node, imbalance[node], NO_MOVE, count)
    return count


@jitable
def short_column(state: LabellingState, imbalance: Any, begin: int, end: int) -> int:
    """Return the first node of `labelled[begin:end]` with unmet demand, or NO_NODE."""
    for index in range(begin, end):
        if imbalance[state.labelled[index]] < 0:
            return state.labelled[index] + 0
    return NO_NODE


@jitable
def ship(state: LabellingState, imbalance: Any, column: int) -> Any:
    """Add and subtract v of (17) along the sequence (18), and return v."""
    amount, node = min(state.label_amount[column], -imbalance[column]), column
    while state.predecessor[node] != NO_MOVE:
        push(state, state.predecessor[node], amount)
        node = state.target[state.predecessor[node] ^ 1] + 0
    imbalance[node] -= amount
    imbalance[column] += amount
    return amount


@jitable
def end_round(state: LabellingState, price_rise: Any, count: int) -> None:
    """Rule (21) changes the labelled prices, whereas `end_labelling` raises all the others."""
    end_labelling(state, price_rise, count)
    if price_rise:
        for node in range(len(state.price)):
            state.price[node] -= price_rise


def _least_by(owners: Array, values: Array, count: int) -> Array:
    """For each owner the least of its values, or 0 if it has none."""
    least = np.zeros(count, values.dtype)
    least[owners] = values
    np.minimum.at(least, owners, values)
    return least
