"""Where a method starts. It reads that from the network's starting values."""

import dataclasses

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.solution import Solution


def from_zero(network: Network) -> Network:
    return with_flows(network, ExactArray.filled(0, len(network.arc_table)))


def with_flows(network: Network, flows: ExactArray) -> Network:
    return _with_start(network, flows, ExactArray.filled(0, len(network.node_table)))


def from_answer(network: Network, answer: Solution) -> Network:
    """Start from the answer to the network as it was before some edits. What is new starts at 0."""
    rows = answer.network.node_table.rows_of(network.node_table.key)
    return _with_start(network, flows_carried(network, answer), _taken_or_zero(answer.prices, rows))


def flows_carried(network: Network, answer: Solution) -> ExactArray:
    nodes, arcs, old = network.node_table, network.arc_table, answer.network
    if answer.flows is not None and all(
        arcs.column(name) is old.arc_table.column(name) for name in ("key", "tail", "head")
    ):
        return answer.flows
    rows = old.arc_table.rows_of(arcs.key)
    flows = _taken_or_zero(answer.flows, rows)
    # An arc that has been reversed since keeps its flow only if it is undirected.
    old_tails = np.append(old.node_table.key[old.arc_table.tail], -1)[rows]
    turn = np.where(old_tails == nodes.key[arcs.tail], 1, -arcs.undirected.astype(np.int64))
    return ExactArray(flows.numerators * turn, flows.scale)


def _taken_or_zero(column: ExactArray | None, rows: Array) -> ExactArray:
    if column is None:
        return ExactArray.filled(0, len(rows))
    return column.followed_by(ExactArray.of([0])).take(rows)


def _with_start(network: Network, flows: ExactArray, prices: ExactArray) -> Network:
    return network.replace(
        node_table=dataclasses.replace(network.node_table, start_price=prices),
        arc_table=dataclasses.replace(
            network.arc_table, start_flow=flows, start_basis=np.zeros(len(flows), np.int8)
        ),
    )
