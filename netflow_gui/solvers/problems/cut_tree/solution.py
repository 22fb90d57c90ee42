"""A cut tree as a solution."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.graph_search import components
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.problems.cut_tree.proof import Witness, certify_tree
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.results.solution import Fields, Solution, Table


@dataclass(frozen=True, eq=False, kw_only=True)
class TreeSolution(Solution):
    """The tree, with a way to get the flows that prove its edges."""

    tree: CutTree
    witness: Witness

    @cached_property
    def edges(self) -> list[tuple[int, int, Number]]:
        """The tree's edges among the open nodes, each as its parent, its child and its flow.

        An edge at a closed node has flow 0, so new edges of flow 0 join what it held together.
        """
        parent, closed = self.tree.parent, self.network.node_table.closed
        children = np.arange(1, len(parent))
        kept = children[~closed[children] & ~closed[parent[children]]]
        part = components(parent[kept], kept, len(parent))
        first, *others = np.unique(part[~closed]).tolist() or [0]
        edges = [(int(parent[child]), child, self.tree.flow[child]) for child in kept.tolist()]
        return edges + [(first, other, 0) for other in others]

    def check(self, monitor: Monitor) -> None:
        certify_tree(self.network, self.network.arc_table.upper, self.tree, self.witness, monitor)

    def message(self) -> str:
        count, flows = len(self.edges) + 1, [flow for _, _, flow in self.edges]
        if not flows:
            return "Optimal: with fewer than two nodes there is nothing to cut."
        least, most = show(min(flows)), show(max(flows))
        values = f"all {most}" if least == most else f"from {least} to {most}"
        message = (
            f"Optimal: a tree of {pluralise(count - 1, 'minimum cut')} gives the maximum flows of "
            f"{pluralise(count * (count - 1) // 2, 'pair')}, {values}."
        )
        if parts := flows.count(0):
            message += f" Its edges of flow 0 join the network's {parts + 1:,} separate parts."
        return message

    def explain_proof(self) -> str:
        return (
            "Removing an edge of the tree parts the nodes by a cut of that capacity, and a flow "
            "of that value exists between the edge's ends."
        )

    def tables(self) -> dict[str, Table]:
        name = self.network.node_name
        return {
            "Tree": {
                "From": [name(parent) for parent, _, _ in self.edges],
                "To": [name(child) for _, child, _ in self.edges],
                "Maximal flow": [flow for _, _, flow in self.edges],
            }
        }

    def fields(self) -> Fields:
        return {**super().fields(), "tree": self._edges}

    def _edges(self) -> list[dict[str, object]]:
        name = self.network.node_name
        return [{"between": [name(a), name(b)], "flow": flow} for a, b, flow in self.edges]
