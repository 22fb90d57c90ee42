"""The proof of a design. Its cut tree, which is proved on its own, shows that it is feasible."""

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.graph_search import UnionFind, mask
from netflow_gui.base.int_arrays import dot, widened
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.synthesis.design import Design
from netflow_gui.solvers.results.proof import require
from netflow_gui.solvers.results.solution import Cut


def certify_unmet(network: Network, cut: Cut, requirement: int) -> None:
    """The requirement crosses the cut, and no link does."""
    side = mask(cut.side, len(network.node_table))
    arcs, needs = network.arc_table, network.requirement_table
    crosses = side[needs.tail[requirement]] != side[needs.head[requirement]]
    require(crosses and needs.flow[requirement] > 0, "the requirement does not cross the cut")
    require((side[arcs.tail] == side[arcs.head]).all(), "a link crosses the cut")


def certify_design(network: Network, design: Design, cost: Number) -> None:
    arcs, needs, built = network.arc_table, network.requirement_table, design.capacities
    require((built.numerators >= 0).all(), "a capacity is negative")
    total = ratio(dot(built.numerators, arcs.cost.numerators), built.scale * arcs.cost.scale)
    require(total == cost, "the capacities do not give the cost")
    tree, joined = design.tree, UnionFind(len(network.node_table))
    edges = [edge for edge in tree.flow.order().tolist() if edge]
    for row in needs.flow.order()[::-1].tolist():
        while edges and tree.flow[edges[-1]] >= needs.flow[row]:
            joined.union(edges[-1], int(tree.parent[edges.pop()]))
        is_met = joined.find(needs.tail[row]) == joined.find(needs.head[row])
        require(is_met, "a requirement is not met")
    if design.cuts is None:
        return
    # No link costs less than the cuts that it crosses pay, so no design costs less than they do.
    prices = ExactArray.of(cut.price for cut in design.cuts)
    bound: Number = 0
    paid = np.zeros(len(arcs), widened(prices.numerators, len(prices)).dtype)
    for cut, numerator in zip(design.cuts, prices.numerators.tolist(), strict=True):
        require(cut.price >= 0, "a cut has a negative price")
        paid[cut.side[arcs.tail] != cut.side[arcs.head]] += numerator
        bound += cut.price * cut.requirement(network)
    require(not exceeds(ExactArray(paid, prices.scale), arcs.cost).any(), "a link is underpriced")
    require(bound == cost, "the cuts' prices do not give the cost")
