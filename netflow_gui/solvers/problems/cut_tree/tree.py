"""The parts of an answer that are no single flow: cut trees, designs and curves."""

import dataclasses
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.int_arrays import Array, multiply
from netflow_gui.base.linear_number import LinearNumber
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.network import Network

if TYPE_CHECKING:
    from netflow_gui.solvers.results.result import Cut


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


class PricedCut(NamedTuple):
    """A set of nodes, as a mask, with what one more unit across it would cost."""

    side: Array
    price: Number

    def requirement(self, network: Network) -> Number:
        """The greatest that crosses it."""
        needs = network.requirement_table
        across = needs.flow.numerators[self.side[needs.tail] != self.side[needs.head]]
        return ratio(int(across.max(initial=0)), needs.flow.scale)


@dataclass(frozen=True, eq=False)
class Design:
    capacities: ExactArray
    tree: CutTree
    """Of the network with these capacities."""
    cuts: Sequence[PricedCut] | None
    """The proof that nothing is cheaper, if there is one."""


class Piece(NamedTuple):
    """A minimal cut for some range of ε, and its capacity there."""

    cut: "Cut"
    line: LinearNumber


@dataclass(frozen=True, eq=False)
class Curve:
    """`pieces[i]` holds from `knots[i]` to `knots[i + 1]`, and flows change evenly between."""

    knots: Sequence[Number]
    flows: Sequence[ExactArray]
    pieces: Sequence[Piece]

    def piece_at(self, epsilon: Number) -> int:
        return min(bisect_right(self.knots, epsilon), len(self.pieces)) - 1

    def cut_at(self, epsilon: Number, index: int | None = None) -> "Cut":
        cut, line = self.pieces[self.piece_at(epsilon) if index is None else index]
        return dataclasses.replace(cut, capacity=line.at(epsilon), tied=False)

    def flows_at(self, epsilon: Number) -> ExactArray:
        index = self.piece_at(epsilon)
        (begin, end), (first, last) = self.knots[index : index + 2], self.flows[index : index + 2]
        if begin == end:
            return first
        part, scale = Fraction(epsilon - begin) / Fraction(end - begin), common_scale(first, last)
        early = multiply(first.over(scale), part.denominator - part.numerator)
        late = multiply(last.over(scale), part.numerator)
        return ExactArray(early.astype(object) + late, scale * part.denominator)

    @cached_property
    def corners(self) -> list[tuple[Number, Number]]:
        """Both ends, and every point where the slope changes."""
        lines = [piece.line for piece in self.pieces]
        points = [(self.knots[0], lines[0].at(self.knots[0]))]
        for knot, line, following in zip(self.knots[1:], lines, [*lines[1:], None], strict=True):
            if line != following and knot != points[-1][0]:
                points.append((knot, line.at(knot)))
        return points
