"""Where a method starts. It reads that from the network's starting values."""

import dataclasses

import numpy as np

from netflow_gui.model.exact import Exact
from netflow_gui.model.integers import Array
from netflow_gui.model.network import Network
from netflow_gui.solvers.result import Result


def from_zero(network: Network) -> Network:
    nodes, arcs = network.node_table, network.arc_table
    return _starting(network, Exact.filled(0, len(arcs)), Exact.filled(0, len(nodes)))


def from_answer(network: Network, answer: Result) -> Network:
    """Start from the answer to the network as it was before some edits. What is new starts at 0."""
    nodes, arcs, old = network.node_table, network.arc_table, answer.network
    rows = old.arc_table.rows_of(arcs.key)
    flows = _carried(answer.flow_column, rows)
    # An arc that has been reversed since keeps its flow only if it is undirected.
    old_tails = np.append(old.node_table.key[old.arc_table.tail], -1)[rows]
    turn = np.where(old_tails == nodes.key[arcs.tail], 1, -arcs.undirected.astype(np.int64))
    prices = _carried(answer.price_column, old.node_table.rows_of(nodes.key))
    return _starting(network, Exact(flows.numerators * turn, flows.scale), prices)


def _carried(column: Exact | None, rows: Array) -> Exact:
    if column is None:
        return Exact.filled(0, len(rows))
    return column.followed_by(Exact.of([0])).take(rows)


def _starting(network: Network, flows: Exact, prices: Exact) -> Network:
    return network.replace(
        node_table=dataclasses.replace(network.node_table, start_price=prices),
        arc_table=dataclasses.replace(
            network.arc_table, start_flow=flows, start_basis=np.zeros(len(flows), np.int8)
        ),
    )
