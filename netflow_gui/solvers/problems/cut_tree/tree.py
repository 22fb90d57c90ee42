"""A cut tree, which holds a minimum cut for every pair of nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number


@dataclass(frozen=True, eq=False)
class CutTree:
    """Each node but the root 0 has an edge to its `parent`, and is that edge's name."""

    parent: Array
    flow: ExactArray

    def side(self, edge: int) -> Array:
        """A mask of the nodes below the edge."""
        place, size = self._places
        return (place >= place[edge]) & (place < place[edge] + size[edge])

    def weakest(self, one: int, other: int) -> int:
        """The edge of least flow between two different nodes."""
        edges, parent, (place, size) = [], self.parent, self._places
        for node, goal in ((one, other), (other, one)):
            while not place[node] <= place[goal] < place[node] + size[node]:
                edges.append(node)
                node = int(parent[node])
        return min(edges, key=self._flows.__getitem__)

    def between(self, one: int, other: int) -> Number:
        return INFINITY if one == other else self._flows[self.weakest(one, other)]

    @cached_property
    def _flows(self) -> list[Number]:
        return list(self.flow)

    @cached_property
    def _places(self) -> tuple[Array, Array]:
        """Each node's place in a walk down from the root, and how many nodes lie from there on."""
        count, parent = len(self.parent), self.parent.tolist()
        children: list[list[int]] = [[] for _ in range(count)]
        for node in range(1, count):
            children[parent[node]].append(node)
        order, waiting, size = [], [0] if count else [], [1] * count
        while waiting:
            order.append(waiting.pop())
            waiting += children[order[-1]]
        for node in order[:0:-1]:
            size[parent[node]] += size[node]
        return np.argsort(order), np.array(size)
