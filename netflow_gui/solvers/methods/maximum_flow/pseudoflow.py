"""The first phase of Hochbaum's pseudoflow algorithm.

The nodes form a forest in which only roots hold excess. A tree with excess is hung on a node with
the next lower label, and its excess is pushed on to the new root. Where an arc cannot take it all,
the tree splits. A label is at most the distance to the sink, and never falls from parent to child.

If all excess starts about equally far from the sink, the root with the highest label goes first,
so that the excess moves as one front. Scattered excess arrives sooner if the roots take turns.

Source: D. S. Hochbaum, "The pseudoflow algorithm: a new algorithm for the maximum-flow problem",
Operations Research 56 (2008). Here the sink is a root whose deficit has no end, and labels are set
to the true distances at the start and after much work.
"""

from typing import Any, NamedTuple

import numpy as np

from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.maximum_flow.residual import ResidualNetwork

_HIGHEST, _WORK_LEFT, _ORDER = range(3)
_UNDECIDED, _HIGHEST_FIRST, _IN_TURN = range(3)
_NODE_WORK, _PUSH_WORK = 6, 2
_PASSES_HIGHEST_FIRST, _PASSES_IN_TURN = 6, 2
"""The work between two searches for the true distances, in passes over the network."""


class Forest(NamedTuple):
    """The number of nodes stands for "no node", and is the label of those cut off from the sink."""

    label: Any
    current: Any
    """The move at which each node's search for a lower label resumes."""
    parent: Any
    move_up: Any
    first_child: Any
    next_sibling: Any
    previous_sibling: Any
    label_count: Any
    first_root: Any
    """For each label, a stack of the roots with excess. Or, in turn, the two ends of one queue."""
    next_root: Any
    queue: Any
    has_sent: Any
    counters: Any


def push_to_sink(graph: ResidualNetwork, engine: Engine) -> Any:
    """Move all excess that can reach the sink there. Return which nodes may have sent any."""
    size = len(graph.excess) + 1
    by_node = [engine.zeros(size, np.uint32) for _ in range(11)]
    forest = Forest._make([*by_node, engine.zeros(size, bool), engine.zeros(3)])
    engine.monitor("Pushing flow")
    while engine.call(process_roots, graph, forest, engine.effort):
        engine.monitor("Pushing flow")
    return forest.has_sent


def process_roots(graph: ResidualNetwork, forest: Forest, effort: int) -> bool:
    """Work for about `effort`, and say whether there is more to do."""
    none = len(graph.excess)
    label, work_left = forest.counters[_HIGHEST], forest.counters[_WORK_LEFT]
    while effort > 0:
        if work_left <= 0:
            label, work = _label_by_distance(graph, forest), len(graph.target) + _NODE_WORK * none
            is_in_turn = forest.counters[_ORDER] == _IN_TURN
            work_left = work * (_PASSES_IN_TURN if is_in_turn else _PASSES_HIGHEST_FIRST)
            effort -= work
        root = _take_root(forest, label, none)
        if root == none:
            return False
        label = forest.label[root] + 0
        if forest.label_count[label - 1] == 0:
            _give_up_tree(forest, root, none)
            continue
        node, work = _find_merger(graph, forest, root, label)
        if node != none:
            _merge(graph, forest, node)
            work += _push_excess(graph, forest, root)
        elif label + 1 < none:
            _add_root(forest, root)
            label += 1
        work_left, effort = work_left - work, effort - work
    forest.counters[_HIGHEST], forest.counters[_WORK_LEFT] = label, work_left
    return True


@jitable
def _find_merger(graph: ResidualNetwork, forest: Forest, root: int, label: int) -> tuple[int, int]:
    """Search the top of the tree for a node whose current move leads one label down.

    Each node without one is relabelled after its children. Also return the work done.
    """
    none, node, work = len(graph.excess), root, 0
    while True:
        begin, end = forest.current[node], graph.first[node + 1]
        work += _NODE_WORK + end - begin
        for move in range(begin, end):
            if forest.label[graph.target[move]] == label - 1 and graph.residual[move] > 0:
                forest.current[node] = move
                return node, work
        child = forest.first_child[node]
        while child == none or forest.label[child] != label:
            if child != none:
                child = forest.next_sibling[child]
                continue
            forest.label[node], forest.current[node] = label + 1, graph.first[node]
            forest.label_count[label] -= 1
            forest.label_count[label + 1] += 1
            if node == root:
                return none, work
            child, node = forest.next_sibling[node], forest.parent[node]
        node = child


@jitable
def _merge(graph: ResidualNetwork, forest: Forest, node: int) -> None:
    """Make the node its tree's root, and hang it on the end of its current move."""
    none, move = len(graph.excess), forest.current[node]
    while node != none:
        parent, old_parent, old_move = graph.target[move], forest.parent[node], forest.move_up[node]
        if old_parent != none:
            _detach(forest, node, none)
        sibling = forest.first_child[parent]
        forest.next_sibling[node], forest.previous_sibling[node] = sibling, none
        forest.previous_sibling[sibling] = forest.first_child[parent] = node
        forest.parent[node], forest.move_up[node], forest.has_sent[node] = parent, move, True
        node, move = old_parent, graph.reverse[old_move]


@jitable
def _push_excess(graph: ResidualNetwork, forest: Forest, node: int) -> int:
    """Push the excess of a former root towards its new one, and return the work done."""
    none, amount, work = len(graph.excess), graph.excess[node], 0
    graph.excess[node] = 0
    while amount > 0 and forest.parent[node] != none:
        move, parent = forest.move_up[node], forest.parent[node]
        room = graph.residual[move]
        if room < amount:
            graph.excess[node], amount = amount - room, room
            _detach(forest, node, none)
            _add_root(forest, node)
        graph.residual[move] = room - amount
        graph.residual[graph.reverse[move]] += amount
        node, work = parent, work + _PUSH_WORK
    if amount > 0:
        if graph.excess[node] == 0 and node != graph.sink:
            _add_root(forest, node)
        graph.excess[node] += amount
    return work


@jitable
def _detach(forest: Forest, node: int, none: int) -> None:
    before, after = forest.previous_sibling[node], forest.next_sibling[node]
    forest.previous_sibling[after] = before
    if before == none:
        forest.first_child[forest.parent[node]] = after
    else:
        forest.next_sibling[before] = after
    forest.parent[node] = none


@jitable
def _add_root(forest: Forest, node: int) -> None:
    first, following, none = forest.first_root, forest.next_root, len(forest.label) - 1
    if forest.counters[_ORDER] != _IN_TURN:
        following[node], first[forest.label[node]] = first[forest.label[node]], node
    elif first[0] == none:
        first[0], first[1], following[node] = node, node, none
    else:
        following[first[1]], first[1], following[node] = node, node, none


@jitable
def _take_root(forest: Forest, highest: int, none: int) -> int:
    place = 0 if forest.counters[_ORDER] == _IN_TURN else highest
    while place > 0 and forest.first_root[place] == none:
        place -= 1
    root = forest.first_root[place] + 0
    forest.first_root[place] = none if root == none else forest.next_root[root]
    return root


@jitable
def _give_up_tree(forest: Forest, root: int, none: int) -> None:
    """No node has the label below the root's, so nothing in its tree can reach the sink."""
    forest.queue[0], waiting = root, 1
    while waiting:
        waiting -= 1
        node = forest.queue[waiting]
        forest.label_count[forest.label[node]] -= 1
        forest.label[node], child = none, forest.first_child[node]
        while child != none:
            forest.queue[waiting], waiting, child = child, waiting + 1, forest.next_sibling[child]


@jitable
def _label_by_distance(graph: ResidualNetwork, forest: Forest) -> int:
    """Make each node a tree, labelled with its distance. Return the highest label with excess."""
    none = len(graph.excess)
    for node in range(none):
        forest.label[node] = forest.parent[node] = forest.first_child[node] = none
        forest.first_root[node], forest.label_count[node] = none, 0
        forest.current[node] = graph.first[node]
    forest.label[graph.source], forest.label[graph.sink] = none + 1, 0
    forest.queue[0], found, done, lowest, highest = graph.sink, 1, 0, none, 0
    while done < found:
        node, done = forest.queue[done], done + 1
        label = forest.label[node] + 0
        forest.label_count[label] += 1
        if label and graph.excess[node] > 0:
            lowest, highest = min(lowest, label), label
        for move in range(graph.first[node], graph.first[node + 1]):
            other = graph.target[move]
            if forest.label[other] == none and graph.residual[graph.reverse[move]] > 0:
                forest.label[other], forest.queue[found], found = label + 1, other, found + 1
    if forest.counters[_ORDER] == _UNDECIDED:
        forest.counters[_ORDER] = _IN_TURN if 2 * lowest <= highest + 2 else _HIGHEST_FIRST
    for index in range(1, found):
        if graph.excess[forest.queue[index]] > 0:
            _add_root(forest, forest.queue[index])
    return highest
