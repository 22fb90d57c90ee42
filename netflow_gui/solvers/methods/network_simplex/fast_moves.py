"""The kernels of the simplex method when only speed matters.

The tree's last node is an added root, and its last arcs are artificial, one for each other node.
"""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends import heap
from netflow_gui.solvers.backends.compiler import jitable
from netflow_gui.solvers.backends.engine import LIMIT
from netflow_gui.solvers.methods.network_simplex import tree as moves
from netflow_gui.solvers.methods.network_simplex.tree import NONE, Cycle, Tree

WORKING, OPTIMAL, UNBOUNDED = range(3)

_PIVOT_EFFORT, _NODE_EFFORT = 100, 4
_MAX_DRIFT = LIMIT
"""How far the root's price may wander before all prices are brought back."""


class ShortestPaths(NamedTuple):
    """Shortest paths to the nodes with a demand, and the working arrays that find them."""

    supply: Any
    first: Any
    arcs_in: Any
    distance: Any
    next_arc: Any
    order: Any
    """The root, and then the nodes by distance."""


def index_arcs(tree: Tree, paths: ShortestPaths) -> None:
    """List the arcs into each node."""
    first, real_arcs = paths.first, len(paths.arcs_in)
    for arc in range(real_arcs):
        first[tree.head[arc] + 2] += 1
    for node in range(len(paths.supply)):
        first[node + 2] += first[node + 1]
    for arc in range(real_arcs):
        paths.arcs_in[first[tree.head[arc] + 1]] = arc
        first[tree.head[arc] + 1] += 1


def seed_paths(paths: ShortestPaths, queue: heap.Heap) -> None:
    paths.order[0] = len(paths.supply)
    for node in range(len(paths.supply)):
        paths.distance[node] = -1
        if paths.supply[node] < 0:
            paths.distance[node] = 0
            heap.add(queue, paths.distance[node], node)


def extend_paths(
    tree: Tree, paths: ShortestPaths, queue: heap.Heap, min_capacity: Any, count: int, effort: int
) -> int:
    """Dijkstra's method over the arcs of at least that capacity. Return the length of `order`."""
    distance = paths.distance
    while queue.size[0] and effort > 0:
        length = queue.keys[0]
        node = heap.remove_least(queue)
        if length > distance[node]:
            continue
        paths.order[count], count = node, count + 1
        effort -= _PIVOT_EFFORT
        for index in range(paths.first[node], paths.first[node + 1]):
            effort -= _NODE_EFFORT
            arc = paths.arcs_in[index]
            other, longer = tree.tail[arc] + 0, length + max(tree.cost[arc], 0)
            is_better = distance[other] < 0 or longer < distance[other]
            if is_better and tree.capacity[arc] >= min_capacity:
                distance[other], paths.next_arc[other] = longer, arc
                heap.add(queue, longer, other)
    return count


def tree_from_paths(tree: Tree, paths: ShortestPaths, count: int) -> None:
    """Hang each node without a supply from its path, and the others from the root."""
    root, real_arcs = len(paths.supply), len(paths.arcs_in)
    tree.parent[root] = root
    for node in range(root):
        supply, is_reached = paths.supply[node], paths.distance[node] >= 0
        arc = paths.next_arc[node] if is_reached and supply == 0 else real_arcs + node
        tree.parent_arc[node], tree.parent[node] = arc, tree.head[arc] if supply >= 0 else root
        tree.residual_up[node] = -supply if supply < 0 else tree.capacity[arc] - supply
        tree.residual_down[node] = tree.capacity[arc] - tree.residual_up[node]
        if not is_reached:
            paths.order[count], count = node, count + 1


def follow_paths(tree: Tree, paths: ShortestPaths, position: int, end: int, effort: int) -> int:
    """Bring in the first arc of each supplier's path, and return how far in `order` that got."""
    while position < end and effort > 0:
        node, position = paths.order[position], position + 1
        if paths.supply[node] > 0 and moves.reduced_cost(tree, paths.next_arc[node]) < 0:
            effort -= pivot(
                tree, paths.next_arc[node], moves.find_cycle(tree, paths.next_arc[node])
            )
    return position


def rebuild_tree(tree: Tree, above: Any, excess: Any, big_m: Any, waiting: Any, order: Any) -> None:
    """Rebuild an old tree from its leaves up, with `order` from the root down.

    An arc that can no longer carry its subtree's excess stays at its bound. The subtree then hangs
    from the root, and its artificial arc carries the rest.
    """
    root, real_arcs = len(above), len(tree.tail) - len(above)
    for node in range(root):
        arc = above[node]
        tree.parent[node] = root if arc < 0 else tree.tail[arc] + tree.head[arc] - node
        waiting[tree.parent[node]] += 1
    tree.parent[root], order[0], free = root, root, root
    for node in range(root):
        if not waiting[node]:
            order[free], free = node, free - 1
    for place in range(root, 0, -1):
        node = order[place] + 0
        arc, parent = above[node], tree.parent[node] + 0
        waiting[parent] -= 1
        if parent != root and not waiting[parent]:
            order[free], free = parent, free - 1
        if arc >= 0:
            capacity = tree.capacity[arc]
            least = 0 if tree.tail[arc] == node else -capacity
            sent = min(max(excess[node], least), least + capacity)
            excess[parent] += sent
            if sent == excess[node] and sent < least + capacity:
                tree.parent_arc[node] = arc
                tree.residual_up[node], tree.residual_down[node] = (
                    least + capacity - sent,
                    sent - least,
                )
                continue
            excess[node] -= sent
            if sent:
                moves.mirror(tree, arc)
        arc, has_demand = real_arcs + node, excess[node] < 0
        tree.tail[arc], tree.head[arc] = (root, node) if has_demand else (node, root)
        tree.cost[arc], tree.parent_arc[node], tree.parent[node] = (
            big_m if has_demand else 0,
            arc,
            root,
        )
        tree.residual_up[node] = -excess[node] if has_demand else tree.capacity[arc] - excess[node]
        tree.residual_down[node] = tree.capacity[arc] - tree.residual_up[node]


def advance(
    tree: Tree, flow_bound: Any, block: int, position: int, effort: int
) -> tuple[int, int, int]:
    """Pivot for about `effort`. Return the state, where pricing goes on, and the pivots made.

    If the state is UNBOUNDED, the position is the arc that closes the cycle.
    """
    real_arcs, pivots = len(tree.tail) - len(tree.parent) + 1, 0
    while effort > 0:
        entering, unseen = NONE, real_arcs
        while entering == NONE and unseen > 0:
            end = min(position + block, real_arcs)
            entering = moves.most_violating(tree, position, end)
            unseen, position = unseen - (end - position), end if end < real_arcs else 0
        if entering == NONE:
            return OPTIMAL, position, pivots
        cycle = moves.find_cycle(tree, entering)
        if cycle.amount > flow_bound:
            return UNBOUNDED, entering, pivots
        effort, pivots = effort - (real_arcs - unseen) - pivot(tree, entering, cycle), pivots + 1
    return WORKING, position, pivots


@jitable
def pivot(tree: Tree, entering: int, cycle: Cycle) -> int:
    """Make the pivot and return its effort. Prices change on the smaller side of the cut."""
    effort = _PIVOT_EFFORT + _NODE_EFFORT * cycle.length
    if cycle.amount:
        moves.augment_cycle(tree, entering, cycle)
    if cycle.top == NONE:
        moves.mirror(tree, entering)
        return effort
    shift, count = moves.price_shift(tree, entering, cycle), len(tree.parent)
    first = moves.update_tree(tree, entering, cycle)
    size = tree.size[first] + 0
    if 2 * size <= count:
        moves.shift_prices(tree, first, size, shift)
        return effort + _NODE_EFFORT * size
    moves.shift_prices(tree, tree.thread[tree.last_successor[first]], count - size, -shift)
    if abs(tree.price[count - 1]) > _MAX_DRIFT:
        moves.shift_prices(tree, first, count, -tree.price[count - 1])
    return effort + _NODE_EFFORT * (count - size)
