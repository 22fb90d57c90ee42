"""Searches over arrays of arc ends, which solvers and layouts share."""

import numpy as np

from netflow_gui.base.int_arrays import Array


def group_starts(owners: Array, count: int) -> Array:
    """Return the index pointer of a compressed sparse row layout.

    Once rows are sorted by owner, those of owner v run from `starts[v]` up to `starts[v + 1]`.
    """
    return np.concatenate([[0], np.cumsum(np.bincount(owners, minlength=count))])


def group_rows(first: Array, owners: Array) -> tuple[Array, Array]:
    """List the rows of some owners, given the index pointer `first`.

    Return two arrays: each row's position in `owners`, and the row itself.
    """
    begin = first[owners]
    sizes = first[owners + 1] - begin
    places = np.repeat(np.arange(len(owners)), sizes)
    return places, (begin + sizes - np.cumsum(sizes))[places] + np.arange(len(places))


class Neighbours:
    """An adjacency list in arrays, for breadth-first search."""

    def __init__(self, tail: Array, head: Array, count: int):
        self._first, self._heads = group_starts(tail, count), head[np.argsort(tail)]
        self._count = count

    @classmethod
    def either_way(cls, tail: Array, head: Array, count: int) -> "Neighbours":
        return cls(np.concatenate([tail, head]), np.concatenate([head, tail]), count)

    def depths(self, starts: Array) -> Array:
        """Return the fewest arcs from any start to each node, or -1 if it cannot be reached."""
        depth = np.full(self._count, -1)
        frontier, level = starts, 0
        while len(frontier):
            depth[frontier] = level
            found = self._heads[group_rows(self._first, frontier)[1]]
            found = np.sort(found[depth[found] < 0])
            frontier, level = found[np.diff(found, prepend=-1) != 0], level + 1
        return depth

    def reach(self, starts: Array) -> Array:
        return self.depths(starts) >= 0


def one_way_ends(tail: Array, head: Array, undirected: Array) -> tuple[Array, Array]:
    """Return the tails and heads of all arcs, followed by those of the undirected arcs reversed."""
    return np.concatenate([tail, head[undirected]]), np.concatenate([head, tail[undirected]])


def components(tail: Array, head: Array, count: int) -> Array:
    """Label each node with the lowest-numbered node of its weakly connected component."""
    root = np.arange(count)
    while True:
        left, right = root[tail], root[head]
        apart = left != right
        if not apart.any():
            return root
        tail, head, left, right = tail[apart], head[apart], left[apart], right[apart]
        np.minimum.at(root, np.maximum(left, right), np.minimum(left, right))
        while not np.array_equal(root[root], root):
            root = root[root]


def mask(rows: Array | tuple[int, ...] | list[int], count: int) -> Array:
    """Return a boolean array of length `count` that is true at `rows`."""
    chosen = np.zeros(count, bool)
    chosen[np.asarray(rows, np.int64)] = True
    return chosen


def smaller_side(side: Array) -> Array:
    """The nodes of a mask, or the others if they are fewer."""
    return np.flatnonzero(side if 2 * side.sum() <= len(side) else ~side)


class UnionFind:
    """Disjoint sets of nodes."""

    def __init__(self, count: int):
        self._parent = list(range(count))

    def find(self, node: int) -> int:
        parent = self._parent
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    def union(self, one: int, other: int) -> bool:
        """Merge the sets of two nodes, and return whether they were different sets."""
        one, other = self.find(one), self.find(other)
        self._parent[one] = other
        return one != other
