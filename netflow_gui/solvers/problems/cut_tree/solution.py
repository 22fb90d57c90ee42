"""A cut tree as a solution."""

from dataclasses import dataclass

from netflow_gui.base.numbers import show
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

    def check(self, monitor: Monitor) -> None:
        certify_tree(self.network, self.network.arc_table.upper, self.tree, self.witness, monitor)

    def message(self) -> str:
        count, flows = len(self.tree.parent), list(self.tree.flow)[1:]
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
        names, tree = self.network.node_table.name, self.tree
        ends: Table = {"From": names[tree.parent[1:]].tolist(), "To": names[1:].tolist()}
        return {"Tree": ends | {"Maximal flow": list(tree.flow)[1:]}}

    def fields(self) -> Fields:
        return {**super().fields(), "tree": self._edges}

    def _edges(self) -> list[dict[str, object]]:
        name, parent, flow = self.network.node_name, self.tree.parent, self.tree.flow
        return [
            {"between": [name(parent[edge]), name(edge)], "flow": flow[edge]}
            for edge in range(1, len(parent))
        ]
