"""What a person decides while a cut tree is built."""

from collections.abc import Collection

import numpy as np

from netflow_gui.model.graph import mask
from netflow_gui.model.integers import Array, total
from netflow_gui.model.network import Network
from netflow_gui.model.numbers import show
from netflow_gui.solvers.cut_tree.building import Capacities
from netflow_gui.solvers.questions import Question


def node_to_part(network: Network, leader: Array) -> Question:
    def objection(node: int) -> str | None:
        name = network.node_name(node)
        if leader[node] != node:
            return None
        others = np.flatnonzero((leader == node) & (np.arange(len(leader)) != node))
        if len(others):
            return (
                f"{name} names its group. Pick one of {network.set_name(others)} to part from it."
            )
        return f"{name} is alone in its group already."

    hint = "Any node will do that still shares a group, other than the one that names the group."
    return Question("node", "node", "Click a node to part from its group.", objection, hint)


def minimal_cut(
    capacities: Capacities, node: int, other: int, merged: Array, value: int
) -> Question:
    name, arcs = capacities.network.node_name, capacities.network.arc_table

    def objection(nodes: Collection[int]) -> str | None:
        side = mask(list(nodes), len(merged))
        if not side[node] or side[other]:
            return f"{name(node)} must be inside, and {name(other)} outside."
        for one in np.flatnonzero(side != side[merged]).tolist():
            return f"{name(one)} and {name(merged[one])} are condensed, and stay on one side."
        crossing = np.flatnonzero(side[arcs.tail] != side[arcs.head])
        if total(capacities.scaled[crossing]) > value:
            return (
                f"That cut has capacity {show(arcs.upper.take(crossing).sum())}, and a smaller "
                "one exists."
            )
        return None

    prompt = f"Click the nodes on the side of {name(node)} in a minimal cut from {name(other)}."
    hint = f"The maximal flow between them is {show(capacities.amounts([value])[0])}."
    return Question("cut", "nodes", prompt, objection, hint)
