"""A transportation plan with its basis, and the operations of the simplex method on it."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.int_arrays import int_array, max_abs, net_outflow
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.solvers.methods.cost_matrix import rows_and_columns, usable_cells
from netflow_gui.solvers.reduction.kilter import reduced_costs
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork


class Plan:
    """The cells are the reduced network's arcs, followed by any artificial cells, which cost M.

    A move is `2 * cell` for a + and `2 * cell + 1` for a −.
    """

    def __init__(self, reduction: ReducedNetwork):
        arcs, nodes = reduction.arcs, reduction.nodes
        self.reduction = reduction
        self.rows, self.columns = rows_and_columns(reduction)
        self.cells_at = usable_cells(reduction)
        self.ends: list[tuple[int, int]] = [
            *zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)
        ]
        self.cost: list[int] = arcs.cost.tolist()
        self.flow: list[int] = arcs.flow.tolist()
        self.total_cost = sum(cost * flow for cost, flow in zip(self.cost, self.flow, strict=True))
        """The cost of the real cells."""
        self.left: list[int] = (
            nodes.supply - net_outflow(arcs.tail, arcs.head, arcs.flow, len(nodes))
        ).tolist()
        """What each row has still to ship, and each column still to get."""
        for column in self.columns:
            self.left[column] *= -1
        # No sum of real costs round a loop reaches half of M, so the two parts can be told apart.
        self.big_m = 4 * (len(nodes) + 1) * (max_abs(arcs.cost) + 1)
        self.basis: set[int] = set()
        self.full: set[int] = set()
        """The cells that are outside the basis and at their upper bounds."""
        self.prices = [0] * len(nodes)
        self.move_to: dict[int, int] = {}
        """The basic move by which each line got its price, in that order."""
        self._can_change = arcs.unlimited | (arcs.upper > arcs.lower)

    def is_artificial(self, cell: int) -> bool:
        return cell >= len(self.reduction.arcs)

    def add_artificial(self, row: int, column: int) -> int:
        self.ends.append((row, column))
        self.cost.append(self.big_m)
        self.flow.append(0)
        return len(self.ends) - 1

    @property
    def artificial_flow(self) -> int:
        return sum(self.flow[len(self.reduction.arcs) :])

    def split_m(self, value: int) -> tuple[int, int]:
        """Write a cost as a multiple of M and a rest."""
        multiple = (value + self.big_m // 2) // self.big_m
        return multiple, value - multiple * self.big_m

    def room(self, move: int) -> Number:
        cell = move >> 1
        if self.is_artificial(cell):
            return self.flow[cell] if move & 1 else INFINITY
        if move & 1:
            return self.flow[cell] - int(self.reduction.arcs.lower[cell])
        upper = self.reduction.upper_of(cell)
        return INFINITY if upper == INFINITY else upper - self.flow[cell]

    def start_of(self, move: int) -> int:
        return self.ends[move >> 1][move & 1]

    def shift(self, moves: Sequence[int], amount: int) -> None:
        for move in moves:
            change = -amount if move & 1 else amount
            self.flow[move >> 1] += change
            if not self.is_artificial(move >> 1):
                self.total_cost += change * self.cost[move >> 1]

    def find_prices(self) -> None:
        """Give the first row u = 0, and work outwards along the basic cells."""
        moves_from: list[list[int]] = [[] for _ in self.prices]
        for cell in sorted(self.basis):
            for move in (2 * cell, 2 * cell + 1):
                moves_from[self.start_of(move)].append(move)
        self.move_to = {}
        known = self.rows[:1]
        for line in known:
            for move in moves_from[line]:
                other, cost = self.start_of(move ^ 1), self.cost[move >> 1]
                if other != known[0] and other not in self.move_to:
                    self.prices[other] = self.prices[line] + (-cost if move & 1 else cost)
                    self.move_to[other] = move
                    known.append(other)

    def reduced_cost(self, cell: int) -> int:
        row, column = self.ends[cell]
        return self.cost[cell] + self.prices[row] - self.prices[column]

    def improving_cells(self) -> list[int]:
        """The cells that could enter, the best first. An artificial cell never comes back."""
        gains = -reduced_costs(self.reduction, int_array(self.prices))
        gains[list(self.full)] *= -1
        cells = np.flatnonzero((gains > 0) & self._can_change)
        return list(cells[np.argsort(-gains[cells], kind="stable")].tolist())

    def loop_of(self, cell: int) -> list[int]:
        """The entering move, followed by the basic moves that lead back to its start."""
        entering = 2 * cell + (cell in self.full)
        back, onward = (self._moves_up(self.start_of(move)) for move in (entering ^ 1, entering))
        while back and onward and back[-1] == onward[-1]:
            del back[-1], onward[-1]
        return [entering, *(move ^ 1 for move in back), *reversed(onward)]

    def exchange(self, entering: int, leaving_move: int) -> None:
        self.basis.add(entering)
        self.full.discard(entering)
        self.basis.remove(leaving_move >> 1)
        if not leaving_move & 1:
            self.full.add(leaving_move >> 1)

    def least_m(self) -> int:
        """The least value of M at which the prices still prove the plan optimal."""
        least = 0
        for cell in np.flatnonzero(self._can_change).tolist():
            sign = -1 if cell in self.full else 1
            multiple, rest = self.split_m(sign * self.reduced_cost(cell))
            if multiple > 0:
                least = max(least, -(rest // multiple))
        return least

    def _moves_up(self, line: int) -> list[int]:
        moves = []
        while line in self.move_to:
            moves.append(self.move_to[line])
            line = self.start_of(moves[-1])
        return moves
