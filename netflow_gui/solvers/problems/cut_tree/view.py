"""The links with their capacities, the tree beside them, and the cut between two picked nodes."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import smaller_side
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, show_short
from netflow_gui.base.phrases import format_sum
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.solution import TreeSolution
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import (
    ExtraEdge,
    ProblemView,
    ViewFocus,
    relative_widths,
    value_label,
)
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, Highlight, LegendEntry, Span

_MAX_NODES_BESIDE = 24


def draw(network: Network, solution: Solution | None, focus: ViewFocus) -> ProblemView:
    if not isinstance(solution, TreeSolution):
        return links_view(network)
    tree, edges, network = solution.tree, solution.edges, solution.network
    view = with_tree(network.as_given, [tree_edge(b, a, flow) for a, b, flow in edges])
    if len(focus.nodes) != 2:
        return view
    weakest = tree.weakest(*focus.nodes)
    places = [index for index, (_, child, _) in enumerate(edges) if child == weakest]
    highlight = Highlight([len(network.arc_table) + place for place in places], "cut", 0.35)
    view = with_cut_between(view, network, network.arc_table.upper, tree, *focus.nodes)
    return view.replace(highlights=(highlight,))


def links_view(network: Network) -> ProblemView:
    upper = network.arc_table.upper
    return ProblemView(
        label=lambda arc: (
            (Span(show_short(upper[arc]), "foreground", details=(Detail.BOUNDS,)),),
        ),
        legend=(LegendEntry("line", "link, with its capacity", "idle"),),
        load=0.5 * relative_widths(upper.floats(), 0),
        style=np.full(len(upper), ArcStyle.IDLE),
        arrow=np.zeros(len(upper)),
    )


def tree_edge(one: int, other: int, flow: Number) -> ExtraEdge:
    return ExtraEdge(
        one, other, value_label(show_short(flow), colour="limit"), load=0.35, dashed=False
    )


def with_tree(network: Network, extra_edges: Sequence[ExtraEdge]) -> ProblemView:
    view = links_view(network)
    return view.replace(
        extra_edges=extra_edges,
        extra_edges_beside=len(network.node_table) <= _MAX_NODES_BESIDE,
        legend=(*view.legend, LegendEntry("heavy", "tree edge, with its maximum flow", "limit")),
    )


def crossing(network: Network, side: Array) -> Array:
    return np.flatnonzero(side[network.arc_table.tail] != side[network.arc_table.head])


def with_cut_between(
    view: ProblemView, network: Network, capacity: ExactArray, tree: CutTree, one: int, other: int
) -> ProblemView:
    side = tree.side(tree.weakest(one, other))
    arcs = crossing(network, side)
    terms = [show_short(each) for each in capacity.take(arcs) if each]
    value = format_sum(terms, show_short(tree.between(one, other)))
    return view.with_cut(smaller_side(side), arcs, f"{network.pair_name(one, other)}: {value}")
