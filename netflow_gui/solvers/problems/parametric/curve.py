"""The maximum flow against ε: straight pieces, each with its minimum cut."""

import dataclasses
import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.int_arrays import (
    int_array,
    multiply,
)
from netflow_gui.base.linear_number import LinearNumber
from netflow_gui.base.numbers import (
    Number,
)
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.solution import (
    Cut,
)


class Piece(NamedTuple):
    """A minimum cut for some range of ε, and its capacity there."""

    cut: Cut
    line: LinearNumber


@dataclass(frozen=True, eq=False)
class Curve:
    """`pieces[i]` holds from `knots[i]` to `knots[i + 1]`, and flows change evenly between."""

    knots: Sequence[Number]
    flows: Sequence[ExactArray]
    pieces: Sequence[Piece]

    def piece_at(self, epsilon: Number) -> int:
        return min(bisect_right(self.knots, epsilon), len(self.pieces)) - 1

    def cut_at(self, epsilon: Number, index: int | None = None) -> Cut:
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


def slopes(network: Network) -> ExactArray:
    """An arc without a limit has none at any ε."""
    slope = network.arc_table.slope
    return ExactArray(np.where(network.arc_table.upper.infinite, 0, slope.numerators), slope.scale)


def network_at(network: Network, epsilon: Number) -> Network:
    """The problem of maximum flow at one ε."""
    arcs, slope, at = network.arc_table, slopes(network), Fraction(epsilon)
    change = ExactArray(multiply(slope.numerators, at.numerator), slope.scale * at.denominator)
    scale = math.lcm(arcs.upper.scale, change.scale)
    upper = ExactArray(
        int_array(arcs.upper.over(scale) + change.over(scale)), scale, arcs.upper.infinite
    )
    return network.replace(problem="max-flow", arc_table=dataclasses.replace(arcs, upper=upper))
