"""What a person decides while a cut tree is built."""

from collections.abc import Collection

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array, exact_sum
from netflow_gui.base.numbers import show
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.gusfield import Capacities
from netflow_gui.solvers.problems.cut_tree.view import crossing
from netflow_gui.solvers.steps.questions import PracticeQuestion


def pair_to_separate(network: Network, representative: Array) -> PracticeQuestion:
    def objection(nodes: Collection[int]) -> str | None:
        if len(nodes) != 2:
            return f"Pick two nodes, not {len(nodes)}."
        one, other = nodes
        if representative[one] == representative[other]:
            return None
        return (
            f"{network.node_name(one)} and {network.node_name(other)} are in different groups "
            "already."
        )

    hint = "Any two nodes will do that dashed lines still join in one group."
    return PracticeQuestion("pair", "nodes", "Click two nodes of one group.", objection, hint)


def minimum_cut(
    capacities: Capacities, node: int, other: int, merged: Array, value: int
) -> PracticeQuestion:
    name, arcs = capacities.network.node_name, capacities.network.arc_table

    def objection(nodes: Collection[int]) -> str | None:
        side = mask(list(nodes), len(merged))
        if not side[node] or side[other]:
            return f"{name(node)} must be inside, and {name(other)} outside."
        for one in np.flatnonzero(side != side[merged]).tolist():
            return f"{name(one)} and {name(merged[one])} are condensed, and stay on one side."
        cut = crossing(capacities.network, side)
        if exact_sum(capacities.scaled[cut]) > value:
            return (
                f"That cut has capacity {show(arcs.upper.take(cut).sum())}, and a smaller "
                "one exists."
            )
        return None

    prompt = f"Click the nodes on the side of {name(node)} in a minimum cut from {name(other)}."
    hint = f"The maximum flow between them is {show(capacities.amounts([value])[0])}."
    return PracticeQuestion("cut", "nodes", prompt, objection, hint)
