"""A proved cut tree as an answer."""

from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.unused_data import network_warnings
from netflow_gui.solvers.methods.gusfield import Capacities, cut_tree
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.results.result import Result


def fastest(network: Network, monitor: Monitor) -> Result:
    tree = cut_tree(Capacities(network, network.arc_table.upper), monitor)
    return tree_answer(network, tree, "gusfield")


def tree_answer(network: Network, tree: CutTree, algorithm: str) -> Result:
    count, flows = len(tree.parent), list(tree.flow)[1:]
    message = "Optimal: with fewer than two nodes there is nothing to cut."
    if flows:
        least, most = show(min(flows)), show(max(flows))
        values = f"all {most}" if least == most else f"from {least} to {most}"
        message = (
            f"Optimal: a tree of {pluralise(count - 1, 'minimal cut')} gives the maximal flows of "
            f"{pluralise(count * (count - 1) // 2, 'pair')}, {values}."
        )
        if parts := flows.count(0):
            message += f" Its edges of flow 0 join the network's {parts + 1:,} separate parts."
    return Result(network, algorithm, "optimal", message, network_warnings(network), cut_tree=tree)
