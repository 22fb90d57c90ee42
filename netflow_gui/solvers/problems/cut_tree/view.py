"""The links with their capacities, the tree beside them, and the cut between two picked nodes."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.exact_array import Exact
from netflow_gui.base.graph_search import smaller_side
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, brief
from netflow_gui.base.phrases import summed
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.problem_view import Focus, Sketch, Tie, shares, words
from netflow_gui.solvers.steps.styles import ArcStyle, Glow, Key, Span

_MOST_NODES_BESIDE = 24


def draw(network: Network, result: Result | None, focus: Focus) -> Sketch:
    if result is None or (tree := result.cut_tree) is None:
        return links_sketch(network)
    edges = range(1, len(tree.parent))
    sketch = with_tree(network, [tree_tie(e, int(tree.parent[e]), tree.flow[e]) for e in edges])
    if len(focus.nodes) != 2:
        return sketch
    edge = len(network.arc_table) + tree.weakest(*focus.nodes) - 1
    sketch = with_cut_between(sketch, network, network.arc_table.upper, tree, *focus.nodes)
    return sketch.replace(glows=(Glow([edge], "cut", 0.35),))


def links_sketch(network: Network) -> Sketch:
    upper = network.arc_table.upper
    return Sketch(
        label=lambda arc: ((Span(brief(upper[arc]), "ink"),),),
        legend=(Key("line", "link, with its capacity", "idle"),),
        load=0.5 * shares(upper.floats(), 0),
        style=np.full(len(upper), ArcStyle.IDLE),
        arrow=np.zeros(len(upper)),
    )


def tree_tie(one: int, other: int, flow: Number) -> Tie:
    return Tie(one, other, words(brief(flow), ink="need"), load=0.35, dashed=False)


def with_tree(network: Network, ties: Sequence[Tie]) -> Sketch:
    sketch = links_sketch(network)
    return sketch.replace(
        ties=ties,
        ties_beside=len(network.node_table) <= _MOST_NODES_BESIDE,
        legend=(*sketch.legend, Key("heavy", "tree edge, with its maximal flow", "need")),
    )


def crossing(network: Network, side: Array) -> Array:
    return np.flatnonzero(side[network.arc_table.tail] != side[network.arc_table.head])


def with_cut_between(
    sketch: Sketch, network: Network, capacity: Exact, tree: CutTree, one: int, other: int
) -> Sketch:
    side = tree.side(tree.weakest(one, other))
    arcs = crossing(network, side)
    terms = [brief(each) for each in capacity.take(arcs) if each]
    value = summed(terms, brief(tree.between(one, other)))
    return sketch.with_cut(smaller_side(side), arcs, f"{network.pair_name(one, other)}: {value}")
