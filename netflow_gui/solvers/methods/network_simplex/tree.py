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
    tail: Any
    head: Any
    cost: Any
    capacity: Any
    mirrored: Any
    parent: Any
    """The root is its own parent."""
    arc_above: Any
    room_up: Any
    room_down: Any
    price: Any
    size: Any
    """Of the subtree."""
    following: Any
    """With `preceding`, the nodes as a ring in preorder."""
    preceding: Any
    last: Any
    """The subtree's last node in preorder."""


class Cycle(NamedTuple):
    """Flow goes down from the apex to the entering arc, and from its head up again."""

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
def link(tree: Tree, node: int, after: int) -> None:
    tree.following[node], tree.preceding[after] = after, node


@jitable
def plant(tree: Tree, order: Any) -> None:
    """Work out the rest from `parent` and `arc_above`. In `order` parents come first."""
    root = order[0]
    tree.size[root] = 1
    link(tree, root, root)
    for index in range(1, len(order)):
        node = order[index]
        tree.size[node] = 1
        link(tree, node, tree.following[tree.parent[node]])
        link(tree, tree.parent[node], node)
    for node in order:
        tree.last[node] = node
    node = tree.preceding[root]
    while node != root:
        parent = tree.parent[node]
        tree.size[parent] += tree.size[node]
        if tree.last[parent] == parent:
            tree.last[parent] = tree.last[node]
        node = tree.preceding[node]
    set_prices(tree, root)


@jitable
def set_prices(tree: Tree, root: int) -> None:
    """The prices at which every basic arc has reduced cost 0, and the root has price 0."""
    tree.price[root], node = 0, tree.following[root]
    while node != root:
        arc, above = tree.arc_above[node], tree.price[tree.parent[node]]
        tree.price[node] = (
            above - tree.cost[arc] if tree.tail[arc] == node else above + tree.cost[arc]
        )
        node = tree.following[node]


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
            if tree.room_down[low] < down:
                down, down_top = tree.room_down[low], low
            low = tree.parent[low]
        else:
            if tree.room_up[high] <= up:
                up, up_top = tree.room_up[high], high
            high = tree.parent[high]
    if down < up:
        return Cycle(low, down, down_top, True, length)
    return Cycle(low, up, up_top, False, length)


@jitable
def send_round(tree: Tree, entering: int, cycle: Cycle) -> None:
    for node, amount in ((tree.tail[entering], -cycle.amount), (tree.head[entering], cycle.amount)):
        while node != cycle.apex:
            tree.room_up[node] -= amount
            tree.room_down[node] += amount
            node = tree.parent[node]


@jitable
def mirror(tree: Tree, arc: int) -> None:
    tree.tail[arc], tree.head[arc] = tree.head[arc], tree.tail[arc]
    tree.cost[arc], tree.mirrored[arc] = -tree.cost[arc], not tree.mirrored[arc]


@jitable
def exchange(tree: Tree, entering: int, cycle: Cycle) -> int:
    """Hang the subtree below the leaving arc from the entering arc, and return its new top."""
    top, leaving = cycle.top, tree.arc_above[cycle.top]
    if (tree.tail[leaving] == top) != cycle.on_tail_side:
        mirror(tree, leaving)
    inner, outer = tree.tail[entering], tree.head[entering]
    up, down = tree.capacity[entering] - cycle.amount, cycle.amount
    if not cycle.on_tail_side:
        inner, outer, up, down = outer, inner, down, up
    size = tree.size[top]
    _cut_off(tree, top, cycle.apex)
    end = _reorder(tree, inner, top)
    node, parent, arc, below = inner, outer, entering, 0
    while True:
        old_parent, old_size = tree.parent[node], tree.size[node]
        tree.parent[node], tree.size[node], tree.last[node] = parent, size - below, end
        tree.arc_above[node], arc = arc, tree.arc_above[node]
        old_up, old_down = tree.room_up[node], tree.room_down[node]
        tree.room_up[node], tree.room_down[node] = up, down
        if node == top:
            break
        node, parent, below, up, down = old_parent, node, old_size, old_down, old_up
    _graft(tree, inner, outer, cycle.apex)
    return inner


@jitable
def price_shift(tree: Tree, entering: int, cycle: Cycle) -> Any:
    """What the cut-off subtree's prices change by. Ask before the exchange."""
    return -reduced_cost(tree, entering) if cycle.on_tail_side else reduced_cost(tree, entering)


@jitable
def shift_prices(tree: Tree, first: int, count: int, amount: Any) -> None:
    """Add to the prices of `count` nodes in preorder."""
    for _ in range(count):
        tree.price[first] += amount
        first = tree.following[first]


@jitable
def _cut_off(tree: Tree, top: int, apex: int) -> None:
    before, end, size = tree.preceding[top], tree.last[top], tree.size[top]
    link(tree, before, tree.following[end])
    _note_above(tree, tree.parent[top], apex, -size, end, before)


@jitable
def _graft(tree: Tree, top: int, parent: int, apex: int) -> None:
    end = tree.last[top]
    link(tree, end, tree.following[parent])
    link(tree, parent, top)
    _note_above(tree, parent, apex, tree.size[top], parent, end)


@jitable
def _note_above(tree: Tree, start: int, apex: int, growth: int, old_end: int, end: int) -> None:
    """Tell a node and its ancestors that their subtrees have grown, and where they end now."""
    node = start
    while node != apex:
        tree.size[node] += growth
        node = tree.parent[node]
    node = start
    while tree.last[node] == old_end:
        tree.last[node] = end
        node = tree.parent[node]


@jitable
def _reorder(tree: Tree, inner: int, top: int) -> int:
    """Link the cut-off subtree in preorder from `inner`, and return its last node.

    Each ancestor up to `top` follows with its nodes before the child's, and then those after.
    """
    child, end = inner, tree.last[inner]
    before, after = tree.preceding[child], tree.following[end]
    while child != top:
        node = tree.parent[child]
        before_node = tree.preceding[node]
        link(tree, end, node)
        end = before
        if tree.last[node] != tree.last[child]:
            link(tree, end, after)
            end = tree.last[node]
            after = tree.following[end]
        child, before = node, before_node
    return end
