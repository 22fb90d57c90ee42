"""Gomory and Hu's construction: split a group of nodes, with the rest of the tree condensed."""

from collections.abc import Callable, Generator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.graph_search import components, mask, smaller_side
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, show, show_short
from netflow_gui.base.phrases import format_sum, join_names, pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.dinic import UndirectedMaxFlow
from netflow_gui.solvers.methods.gomory_hu_tree import questions
from netflow_gui.solvers.methods.gusfield import Capacities, tree_with_witness
from netflow_gui.solvers.problems.cut_tree.solution import TreeSolution
from netflow_gui.solvers.problems.cut_tree.tree import CutTree
from netflow_gui.solvers.problems.cut_tree.view import crossing, tree_edge, with_tree
from netflow_gui.solvers.steps.problem_view import ExtraEdge, ProblemView
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry, Span, Text
from netflow_gui.solvers.steps.tableau import Cell, Tableau

PSEUDOCODE = (
    "put all nodes in one group",
    "while a group holds several nodes:",
    "  pick two; condense each branch off it",
    "  find a minimum cut between the two",
    "  split the group by a new tree edge",
    "a pair's flow is its path's least edge",
)
_START, _, _CONDENSE, _CUT, _SPLIT, _ = range(6)
_EDGE = "Flow of the new edge"


class _Tree(NamedTuple):
    """The tree so far. Its nodes are groups, each named by one `representative` node."""

    representative: Array
    parent: Array
    flow: tuple[int, ...]
    known_flows: Mapping[frozenset[int], int] | None = None
    """The flows of the pairs separated so far, once a student's pair omits the representative.

    From then on the edges do not give the flows between representatives until the tree is done.
    """

    @property
    def edges(self) -> Array:
        return np.flatnonzero(self.representative == np.arange(len(self.representative)))[1:]


def run_stepwise(
    network: Network, choose: Chooser, monitor: Monitor
) -> Generator[Step, None, TreeSolution]:
    count = len(network.node_table)
    arcs = network.arc_table
    capacities = Capacities(network, arcs.upper)
    zeros = np.zeros(count, np.int64)
    tree = _Tree(zeros, zeros, (0,) * count)
    narrator = _Narrator(capacities)
    yield narrator.start(tree)
    for _ in range(count - 1):
        first = int(np.argmax(tree.representative != np.arange(count)))
        default = [first, int(tree.representative[first])]
        node, other = choose(
            default, partial(questions.pair_to_separate, network, tree.representative)
        )
        node, other = (other, node) if tree.representative[node] == node else (node, other)
        merged = _condensed(tree, tree.representative[node])
        yield narrator.condensed(tree, (node, other), merged)
        links = UndirectedMaxFlow(
            merged[arcs.tail], merged[arcs.head], capacities.scaled, count, count, monitor
        )
        value = links.max_flow(node, other)
        side = links.source_side(node)[merged]
        questioner = partial(questions.minimum_cut, capacities, node, other, merged, value)
        side = mask(choose(np.flatnonzero(side).tolist(), questioner), count)
        yield narrator.cut(tree, (node, other), side, value)
        if side[tree.representative[node]]:
            node, other, side = other, node, ~side
        before = tree
        tree = _split(tree, node, other, side, value)
        yield narrator.split(before, tree, node, side)
    finished, witness = tree_with_witness(capacities, tree.parent, list(tree.flow))
    return TreeSolution(network=network, tree=finished, witness=witness)


def _condensed(tree: _Tree, group: int) -> Array:
    """Map each node of the group to itself, and each other node to one node of its branch."""
    edges = tree.edges
    count = len(tree.representative)
    edges = edges[(edges != group) & (tree.parent[edges] != group)]
    branch = components(edges, tree.parent[edges], count)
    return np.where(tree.representative == group, np.arange(count), branch[tree.representative])


def _split(tree: _Tree, node: int, other: int, side: Array, value: int) -> _Tree:
    group = int(tree.representative[node])
    flow = list(tree.flow)
    parent = np.where(side & (tree.parent == group), node, tree.parent)
    parent[node], flow[node] = group, value
    if group and side[tree.parent[group]]:
        parent[node], parent[group] = tree.parent[group], node
        flow[node], flow[group] = flow[group], value
    representative = np.where(side & (tree.representative == group), node, tree.representative)
    if other == group and tree.known_flows is None:
        return _Tree(representative, parent, tuple(flow))
    return _Tree(
        representative, parent, tuple(flow), {**_found(tree), frozenset((node, other)): value}
    )


def _found(tree: _Tree) -> Mapping[frozenset[int], int]:
    edges = tree.edges.tolist()
    return tree.known_flows or {frozenset((e, int(tree.parent[e]))): tree.flow[e] for e in edges}


class _Narrator:
    """Describes each operation of the construction as a `Step`."""

    def __init__(self, capacities: Capacities):
        self._capacities = capacities
        self._network = capacities.network
        self._iteration = 0
        self._size = 40 * len(capacities.network.node_table)

    def start(self, tree: _Tree) -> Step:
        count = len(tree.representative)
        text = (
            f"All nodes begin in one group. {pluralise(max(count - 1, 0), 'minimum cut')} will "
            f"give the maximum flows of {pluralise(count * (count - 1) // 2, 'pair')}."
        )
        return self._step("start", text, _START, partial(self._view, tree), measures={_EDGE: 0})

    def condensed(self, tree: _Tree, pair: tuple[int, int], merged: Array) -> Step:
        self._iteration += 1
        name, group = self._network.node_name, tree.representative[pair[0]]
        text = f"Part {name(pair[0])} from {name(pair[1])}, in the group "
        text += f"{self._set(tree.representative == group)}."
        if len(large := np.flatnonzero(np.bincount(merged) > 1)):
            sets = join_names(large, lambda branch: self._set(merged == branch), most=3)
            text += f" Condense {sets}: a branch of the tree counts as one node."
        return self._step("pick", text, _CONDENSE, partial(self._picked, tree, pair))

    def cut(self, tree: _Tree, pair: tuple[int, int], side: Array, value: int) -> Step:
        network = self._network
        arcs = crossing(self._network, side)
        terms = [show_short(each) for each in network.arc_table.upper.take(arcs[:9])]
        total = format_sum(terms, show(self._amount(value)))
        text = (
            f"The maximum flow from {network.node_name(pair[0])} to "
            f"{network.node_name(pair[1])} is {show(self._amount(value))}. Its minimum "
            f"cut lies round {network.set_name(smaller_side(side))}, across "
            f"{pluralise(len(arcs), 'link')}" + (f": {total}." if len(arcs) > 1 else ".")
        )

        def view() -> ProblemView:
            return self._picked(tree, pair).with_cut(smaller_side(side), arcs, "minimum cut")

        return self._step("minimum cut", text, _CUT, view)

    def split(self, before: _Tree, tree: _Tree, node: int, side: Array) -> Step:
        group = int(before.representative[node])
        name = self._network.node_name
        edge = node if tree.parent[node] == group else group
        text = (
            f"An edge of flow {show(self._amount(tree.flow[edge]))} now joins the groups "
            f"{self._set(tree.representative == node)} and "
            f"{self._set(tree.representative == group)}."
        )
        moved = [each for each in before.edges if before.parent[each] == group and side[each]]
        if edge == group:
            moved.append(before.parent[group])
        if moved:
            text += f" The branch of {join_names(moved, name, most=4)} goes with {name(node)}, "
            text += "since it lies on that side of the cut."

        def view() -> ProblemView:
            highlight = Highlight(
                [len(self._network.arc_table) + tree.edges.tolist().index(edge)], "cut", 0.35
            )
            return self._view(tree).replace(
                highlights=(highlight,), shaded=smaller_side(side).tolist()
            )

        return self._step(
            "split", text, _SPLIT, view, measures={_EDGE: self._amount(tree.flow[edge])}
        )

    def _picked(self, tree: _Tree, pair: tuple[int, int]) -> ProblemView:
        view = self._view(tree)
        merged = _condensed(tree, tree.representative[pair[0]])
        arcs = self._network.arc_table
        is_merged = np.bincount(merged)[merged] > 1

        def caption(row: int) -> Text:
            is_own = row < len(merged) and is_merged[row] and merged[row] != row
            return ((Span(f"with {self._network.node_name(merged[row])}"),),) if is_own else ()

        within = is_merged[arcs.tail] & (merged[arcs.tail] == merged[arcs.head])
        return view.replace(
            ringed=pair,
            style=np.where(within, ArcStyle.FAINT, view.style),
            caption=caption,
        )

    def _view(self, tree: _Tree) -> ProblemView:
        flows = self._capacities.amounts(list(tree.flow))
        extra_edges = [
            tree_edge(edge, int(tree.parent[edge]), flows[edge]) for edge in tree.edges.tolist()
        ]
        extra_edges += [
            ExtraEdge(node, representative, style=ArcStyle.IDLE, load=0)
            for node, representative in enumerate(tree.representative.tolist())
            if node != representative
        ]
        view = with_tree(self._network, extra_edges)
        legend = (*view.legend, LegendEntry("dashed", "still in one group", "idle"))
        return view.replace(legend=legend, tableau=self._known_flows(tree))

    def _known_flows(self, tree: _Tree) -> Tableau:
        """A pair's flow is known once both of its nodes lead groups."""
        is_representative = tree.representative == np.arange(len(tree.representative))
        name = self._network.node_name
        parent = np.where(is_representative, tree.parent, tree.representative)
        known = CutTree(parent, self._capacities.amounts(list(tree.flow)))

        def cell(row: int, column: int) -> Cell:
            if row == column:
                return Cell("", is_margin=True)
            if (
                is_representative[row]
                and is_representative[column]
                and (tree.known_flows is None or is_representative.all())
            ):
                return Cell(show(known.between(row, column)))
            if (flow := (tree.known_flows or {}).get(frozenset((row, column)))) is not None:
                return Cell(show(self._amount(flow)))
            return Cell("?", faint=True)

        return Tableau(
            len(parent), len(parent), name, name, cell, "The maximum flows known so far."
        )

    def _amount(self, value: int) -> Number:
        return self._capacities.amounts([value])[0]

    def _set(self, members: Array) -> str:
        return self._network.set_name(np.flatnonzero(members))

    def _step(
        self, kind: str, text: str, line: int, view: Callable[[], ProblemView], **more: Any
    ) -> Step:
        return Step(kind, text, line, self._iteration, view=view, size=self._size, **more)
