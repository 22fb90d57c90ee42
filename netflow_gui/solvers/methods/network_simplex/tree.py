"""The basis tree and its pivot, over flat sequences.

An arc at its upper bound is kept as its mirror arc: turned round, with its cost negated. So every
nonbasic arc can only gain flow, and it pays to enter exactly if its reduced cost is negative. A
basic arc's flow is kept at the node below it, as the room to send flow up and down.

The tree is strongly feasible if every node can send some flow up to the root. The choice of the
leaving arc keeps it so, and then no sequence of degenerate pivots can repeat.
"""

from typing import Any, NamedTuple

from netflow_gui.solvers.backends.compiler import jitable

NONE = -1


class Tree(NamedTuple):
    """The arcs, and a spanning tree of them in parent and thread indices."""

    tail: Any
    head: Any
    cost: Any
    capacity: Any
    mirrored: Any
    parent: Any
    """The root is its own parent."""
    parent_arc: Any
    residual_up: Any
    """How much more flow the parent arc can take from each node to its parent."""
    residual_down: Any
    price: Any
    size: Any
    """The number of nodes in each node's subtree."""
    thread: Any
    """The next node in preorder, as a ring. `reverse_thread` has the previous one."""
    reverse_thread: Any
    last_successor: Any
    """The subtree's last node in preorder."""


class Cycle(NamedTuple):
    """A pivot cycle.

    Flow goes from the apex down to the entering arc, and back up from its head.
    """

    apex: int
    amount: Any
    top: int
    """The node below the leaving arc, or NONE if the entering arc only goes to its other bound."""
    on_tail_side: bool
    length: int


@jitable
def reduced_cost(tree: Tree, arc: int) -> Any:
    return tree.cost[arc] + tree.price[tree.tail[arc]] - tree.price[tree.head[arc]]


@jitable
def most_violating(tree: Tree, begin: int, end: int) -> int:
    """Rule (8), among the arcs from `begin` up to `end`."""
    tail, head, cost = tree.tail[begin:end], tree.head[begin:end], tree.cost[begin:end]
    best, least, price = NONE, 0, tree.price
    for index in range(len(cost)):
        reduced = cost[index] + price[tail[index]] - price[head[index]]
        if reduced < least:
            best, least = begin + index, reduced
    return best


@jitable
def link_thread(tree: Tree, node: int, after: int) -> None:
    tree.thread[node], tree.reverse_thread[after] = after, node


@jitable
def build_thread(tree: Tree, order: Any) -> None:
    """Set the thread, sizes and prices from `parent`.

    In `order`, parents precede their children.
    """
    root = order[0]
    tree.size[root] = 1
    link_thread(tree, root, root)
    for index in range(1, len(order)):
        node = order[index]
        tree.size[node] = 1
        link_thread(tree, node, tree.thread[tree.parent[node]])
        link_thread(tree, tree.parent[node], node)
    for node in order:
        tree.last_successor[node] = node
    node = tree.reverse_thread[root]
    while node != root:
        parent = tree.parent[node]
        tree.size[parent] += tree.size[node]
        if tree.last_successor[parent] == parent:
            tree.last_successor[parent] = tree.last_successor[node]
        node = tree.reverse_thread[node]
    set_prices(tree, root)


@jitable
def set_prices(tree: Tree, root: int) -> None:
    """The prices at which every basic arc has reduced cost 0, and the root has price 0."""
    tree.price[root], node = 0, tree.thread[root]
    while node != root:
        arc, above = tree.parent_arc[node], tree.price[tree.parent[node]]
        tree.price[node] = (
            above - tree.cost[arc] if tree.tail[arc] == node else above + tree.cost[arc]
        )
        node = tree.thread[node]


@jitable
def find_cycle(tree: Tree, entering: int) -> Cycle:
    """Of the arcs that block first, the one met last on the way round from the apex leaves."""
    low, high = tree.tail[entering], tree.head[entering]
    down = up = tree.capacity[entering]
    down_top = up_top = NONE
    length = 1
    while low != high:
        length += 1
        if tree.size[low] < tree.size[high]:
            if tree.residual_down[low] < down:
                down, down_top = tree.residual_down[low], low
            low = tree.parent[low]
        else:
            if tree.residual_up[high] <= up:
                up, up_top = tree.residual_up[high], high
            high = tree.parent[high]
    if down < up:
        return Cycle(low, down, down_top, True, length)
    return Cycle(low, up, up_top, False, length)


@jitable
def augment_cycle(tree: Tree, entering: int, cycle: Cycle) -> None:
    for node, amount in ((tree.tail[entering], -cycle.amount), (tree.head[entering], cycle.amount)):
        while node != cycle.apex:
            tree.residual_up[node] -= amount
            tree.residual_down[node] += amount
            node = tree.parent[node]


@jitable
def mirror(tree: Tree, arc: int) -> None:
    tree.tail[arc], tree.head[arc] = tree.head[arc], tree.tail[arc]
    tree.cost[arc], tree.mirrored[arc] = -tree.cost[arc], not tree.mirrored[arc]


@jitable
def update_tree(tree: Tree, entering: int, cycle: Cycle) -> int:
    """Hang the subtree below the leaving arc from the entering arc, and return its new top."""
    top, leaving = cycle.top, tree.parent_arc[cycle.top]
    if (tree.tail[leaving] == top) != cycle.on_tail_side:
        mirror(tree, leaving)
    inner, outer = tree.tail[entering], tree.head[entering]
    up, down = tree.capacity[entering] - cycle.amount, cycle.amount
    if not cycle.on_tail_side:
        inner, outer, up, down = outer, inner, down, up
    size = tree.size[top]
    _detach_subtree(tree, top, cycle.apex)
    end = _reorder(tree, inner, top)
    node, parent, arc, below = inner, outer, entering, 0
    while True:
        old_parent, old_size = tree.parent[node], tree.size[node]
        tree.parent[node], tree.size[node], tree.last_successor[node] = parent, size - below, end
        tree.parent_arc[node], arc = arc, tree.parent_arc[node]
        old_up, old_down = tree.residual_up[node], tree.residual_down[node]
        tree.residual_up[node], tree.residual_down[node] = up, down
        if node == top:
            break
        node, parent, below, up, down = old_parent, node, old_size, old_down, old_up
    _attach_subtree(tree, inner, outer, cycle.apex)
    return inner


@jitable
def price_shift(tree: Tree, entering: int, cycle: Cycle) -> Any:
    """Return the change of the moved subtree's prices. Call this before `update_tree`."""
    return -reduced_cost(tree, entering) if cycle.on_tail_side else reduced_cost(tree, entering)


@jitable
def shift_prices(tree: Tree, first: int, count: int, amount: Any) -> None:
    """Add to the prices of `count` nodes in preorder."""
    for _ in range(count):
        tree.price[first] += amount
        first = tree.thread[first]


@jitable
def _detach_subtree(tree: Tree, top: int, apex: int) -> None:
    before, end, size = tree.reverse_thread[top], tree.last_successor[top], tree.size[top]
    link_thread(tree, before, tree.thread[end])
    _update_ancestors(tree, tree.parent[top], apex, -size, end, before)


@jitable
def _attach_subtree(tree: Tree, top: int, parent: int, apex: int) -> None:
    end = tree.last_successor[top]
    link_thread(tree, end, tree.thread[parent])
    link_thread(tree, parent, top)
    _update_ancestors(tree, parent, apex, tree.size[top], parent, end)


@jitable
def _update_ancestors(
    tree: Tree, start: int, apex: int, growth: int, old_end: int, end: int
) -> None:
    """Update the subtree size and the last successor of a node and its ancestors."""
    node = start
    while node != apex:
        tree.size[node] += growth
        node = tree.parent[node]
    node = start
    while tree.last_successor[node] == old_end:
        tree.last_successor[node] = end
        node = tree.parent[node]


@jitable
def _reorder(tree: Tree, inner: int, top: int) -> int:
    """Link the cut-off subtree in preorder from `inner`, and return its last node.

    Each ancestor up to `top` follows with its nodes before the child's, and then those after.
    """
    child, end = inner, tree.last_successor[inner]
    before, after = tree.reverse_thread[child], tree.thread[end]
    while child != top:
        node = tree.parent[child]
        before_node = tree.reverse_thread[node]
        link_thread(tree, end, node)
        end = before
        if tree.last_successor[node] != tree.last_successor[child]:
            link_thread(tree, end, after)
            end = tree.last_successor[node]
            after = tree.thread[end]
        child, before = node, before_node
    return end
