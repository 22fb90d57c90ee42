"""The out-of-kilter method on numbers a + bε, which compare as if ε were tiny.

A move is `2 * arc` with the arc's direction and `2 * arc + 1` against it. Only the return arc has
a cost, of −1. Amounts are kept as integers over one scale.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from netflow_gui.base.linear_number import LinearNumber
from netflow_gui.base.numbers import INFINITY, Number, ratio

UNLIMITED = LinearNumber(INFINITY)
_ZERO = LinearNumber(0)
_START = -1


class Labelling(NamedTuple):
    """One labelling, and what came of it: flow round a cycle, or else a change of prices."""

    move: int
    """The way in which the arc that is out of kilter must change."""
    predecessor: dict[int, int]
    """The move that labelled each node."""
    unsaturates: bool
    """Whether the labelling had to go on across identically saturated arcs."""
    cycle: list[int]
    amount: LinearNumber
    delta: int


class ParametricCirculation:
    """A circulation with bounds a + bε, which is kept optimal as ε grows."""

    def __init__(
        self,
        count: int,
        ends: Sequence[tuple[int, int]],
        bounds: Sequence[tuple[LinearNumber, LinearNumber]],
        return_arc: int,
    ):
        self.return_arc = return_arc
        self.epsilon: Number = 0
        self.target = [end for tail, head in ends for end in (head, tail)]
        parts = [part for pair in bounds for bound in pair for part in bound]
        self.scale = math.lcm(*(part.denominator for part in parts if not isinstance(part, float)))
        self._bound = [
            bound
            if _is_infinite(bound)
            else LinearNumber(*(int(part * self.scale) for part in bound))
            for lower, upper in bounds
            for bound in (upper, lower)
        ]
        """For each move, the bound that it goes towards."""
        self.flow = [_ZERO] * len(ends)
        self.price = [0] * count
        self._saturated = [False] * len(ends)
        self._moves: list[list[int]] = [[] for _ in range(count)]
        for move in range(len(self.target)):
            self._moves[self.target[move ^ 1]].append(move)

    def exact(self, amount: LinearNumber) -> LinearNumber:
        """A stored amount in the user's units, and in ε counted from 0."""
        slope = ratio(amount.slope, self.scale)
        return LinearNumber(
            ratio(Fraction(amount.constant, self.scale) - slope * self.epsilon, 1), slope
        )

    @property
    def value(self) -> LinearNumber:
        return self.exact(self.flow[self.return_arc])

    def out_of_kilter(self) -> list[int]:
        return [arc for arc in range(len(self.flow)) if self._violation(arc)]

    def bring_into_kilter(self) -> Iterator[Labelling]:
        """There must be a feasible flow just beyond the present ε, and no path without a limit."""
        waiting = self.out_of_kilter()
        while waiting := [arc for arc in waiting if self._violation(arc)]:
            arc = waiting[0]
            while violation := self._violation(arc):
                yield self._search(*violation)

    def reach(self, starts: Iterable[int], own_arcs: int) -> list[int]:
        """The nodes to which more could flow along the first `own_arcs` arcs."""
        reached = list(starts)
        known = set(reached)
        for node in reached:
            for move in self._moves[node]:
                other = self.target[move]
                arc = move >> 1
                if arc < own_arcs and other not in known and self.flow[arc] != self._bound[move]:
                    known.add(other)
                    reached.append(other)
        return reached

    def next_breakpoint(self) -> tuple[Number, int | None]:
        """The ε beyond which the flow passes a bound, and the move that does."""
        length: Number = INFINITY
        blocked = None
        for move, bound in enumerate(self._bound):
            if not _is_infinite(bound):
                room = self._gap(move, bound)
                if room.slope < 0 and (until := Fraction(room.constant, -room.slope)) < length:
                    length, blocked = until, move
        return (INFINITY if blocked is None else ratio(self.epsilon + length, 1)), blocked

    def advance_to(self, epsilon: Number) -> None:
        """Write every a + bε anew, with ε counted from there."""
        length = Fraction(epsilon - self.epsilon)
        top, bottom = length.numerator, length.denominator
        moved = [
            each
            if _is_infinite(each)
            else LinearNumber(each[0] * bottom + each[1] * top, each[1] * bottom)
            for each in (*self.flow, *self._bound)
        ]
        parts = (part for each in moved if not _is_infinite(each) for part in each)
        common = math.gcd(self.scale * bottom, *parts)
        count = len(self.flow)
        moved = [
            each if _is_infinite(each) else LinearNumber(each[0] // common, each[1] // common)
            for each in moved
        ]
        self.flow = moved[:count]
        self._bound = moved[count:]
        self.scale = self.scale * bottom // common
        self.epsilon = epsilon
        self._saturated = [
            flow in self._bound[2 * arc : 2 * arc + 2] for arc, flow in enumerate(self.flow)
        ]

    def _reduced(self, move: int) -> int:
        cost = (1 if move & 1 else -1) if move >> 1 == self.return_arc else 0
        return cost + self.price[self.target[move ^ 1]] - self.price[self.target[move]]

    def _gap(self, move: int, bound: LinearNumber) -> LinearNumber:
        """How far the move can go before the flow is at the bound. It is negative beyond."""
        if _is_infinite(bound):
            return UNLIMITED if bound is self._bound[move] else UNLIMITED.negated()
        flow = self.flow[move >> 1]
        return flow.minus(bound) if move & 1 else bound.minus(flow)

    def _room(self, move: int) -> LinearNumber:
        """How far the move can go without taking its arc further out of kilter."""
        towards = move ^ 1 if self._reduced(move) > 0 else move
        return self._gap(move, self._bound[towards])

    def _violation(self, arc: int) -> tuple[int, LinearNumber] | None:
        """The move that the arc needs, and how far."""
        for move in (2 * arc, 2 * arc + 1):
            towards = move ^ 1 if self._reduced(move) >= 0 else move
            need = self._gap(move, self._bound[towards])
            if need > _ZERO:
                return move, need
        return None

    def _search(self, move: int, need: LinearNumber) -> Labelling:
        predecessor = {self.target[move]: _START}
        goal = self.target[move ^ 1]
        self._label(predecessor, goal, crosses_saturated=False)
        count_before = len(predecessor)
        if any(self._saturated):
            self._label(predecessor, goal, crosses_saturated=True)
        unsaturates = len(predecessor) > count_before
        if goal not in predecessor:
            return Labelling(
                move, predecessor, unsaturates, [], _ZERO, self._change_prices(predecessor)
            )
        path, node = [], goal
        while predecessor[node] != _START:
            path.append(predecessor[node])
            node = self.target[predecessor[node] ^ 1]
        amount = min([need, *map(self._room, path)])
        cycle = [move, *path[::-1]]
        for each in cycle:
            flow = self.flow[each >> 1]
            self.flow[each >> 1] = flow.minus(amount) if each & 1 else flow.plus(amount)
        return Labelling(move, predecessor, unsaturates, cycle, amount, 0)

    def _label(self, predecessor: dict[int, int], goal: int, crosses_saturated: bool) -> None:
        queue = list(predecessor)
        for node in queue:
            if goal in predecessor:
                return
            for move in self._moves[node]:
                other = self.target[move]
                may_cross = crosses_saturated or not self._saturated[move >> 1]
                if may_cross and other not in predecessor and self._room(move) > _ZERO:
                    predecessor[other] = move
                    queue.append(other)

    def _change_prices(self, labelled: dict[int, int]) -> int:
        delta = min(
            self._reduced(move)
            for node in labelled
            for move in self._moves[node]
            if self.target[move] not in labelled
            and self._reduced(move) > 0
            and self._gap(move, self._bound[move]) >= _ZERO
        )
        self.price = [
            price if node in labelled else price + delta for node, price in enumerate(self.price)
        ]
        return delta


def _is_infinite(bound: LinearNumber) -> bool:
    return isinstance(bound.constant, float)
