"""A flow, seen through its residual network.

A move is `2 * arc` with the arc's direction and `2 * arc + 1` against it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from netflow_gui.base.graph_search import group_starts
from netflow_gui.base.int_arrays import dot, int_array, net_outflow
from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.solvers.backends.engine import Engine
from netflow_gui.solvers.methods.labelling.moves import NO_MOVE, labelling_state, push, residual
from netflow_gui.solvers.methods.labelling.questions import (
    amount_question,
    at_bound,
    residual_clause,
)
from netflow_gui.solvers.methods.shortest_paths import kernels
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PracticeQuestion
from netflow_gui.solvers.steps.step import shifts_along


class ResidualFlow:
    """The flows of a reduced network, each node's excess, and the moves that are open."""

    def __init__(self, reduction: ReducedNetwork):
        arcs, count = reduction.arcs, len(reduction.nodes)
        self.reduction, self.name = reduction, reduction.node_name
        self.state = labelling_state(reduction, Engine())
        self.flows: list[int] = self.state.flow
        self.end: list[int] = self.state.target
        """The node that each move leads to; `end[move ^ 1]` is where it starts."""
        self.cost: list[int] = np.column_stack([arcs.cost, -arcs.cost]).ravel().tolist()
        outflow = net_outflow(arcs.tail, arcs.head, arcs.flow, count)
        self.excess: list[int] = (reduction.nodes.supply - outflow).tolist()
        """Supply and inflow, less outflow."""

    def room(self, move: int) -> Any:
        return residual(self.state, move)

    def least_room(self, moves: Sequence[int]) -> Any:
        return min(map(self.room, moves))

    def open_moves(self, node: int) -> list[int]:
        first = self.state.first
        return [m for m in self.state.moves[first[node] : first[node + 1]] if self.room(m) > 0]

    def why_closed(self, move: int) -> str | None:
        return at_bound(self.reduction, self.state, move)

    def with_excess(self, sign: int) -> list[int]:
        """The nodes that have flow to pass on or, with the sign −1, those that lack some."""
        return [node for node, excess in enumerate(self.excess) if sign * excess > 0]

    def total_cost(self) -> Number:
        arcs = self.reduction.arcs
        costs = np.where(arcs.is_added, 0, arcs.cost)
        return self.reduction.total_cost(dot(costs, int_array(self.flows)))

    def send(self, moves: Sequence[int], amount: int) -> dict[str, Any]:
        """Send flow along the moves, and return the fields of the step that shows it."""
        for move in moves:
            push(self.state, move, amount)
            self.excess[self.end[move ^ 1]] -= amount
            self.excess[self.end[move]] += amount
        path = as_path(moves)
        return {"flows": shifts_along(path, amount), "path": path}

    def search(
        self, starts: Iterable[int], allows: Callable[[int], bool] = lambda _move: True
    ) -> dict[int, int]:
        """Search breadth first. Return the nodes reached, in order, each with its last move."""
        via = dict.fromkeys(starts, NO_MOVE)
        queue = list(via)
        for node in queue:
            for move in self.open_moves(node):
                if self.end[move] not in via and allows(move):
                    via[self.end[move]] = move
                    queue.append(self.end[move])
        return via

    def moves_to(self, node: int, via: Mapping[int, int]) -> list[int]:
        moves = []
        while via[node] != NO_MOVE:
            moves.append(via[node])
            node = self.end[via[node] ^ 1]
        return moves[::-1]

    def negative_cycle(self, allows: Callable[[int], bool]) -> tuple[list[int], list[int]]:
        """Run Bellman-Ford on these open moves, from all nodes at once.

        Return a cycle of negative cost. If there is none, it is empty, and the second list has node
        prices at which no such move has a negative reduced cost.
        """
        count, end = len(self.excess), self.end
        moves = [move for move in self.state.moves if self.room(move) > 0 and allows(move)]
        first = group_starts(np.array([end[move ^ 1] for move in moves], int), count).tolist()
        labels = kernels.starting_labels([0] * count, [NO_MOVE] * count, range(count), Engine())
        found = kernels.WORKING
        while found == kernels.WORKING:
            found = kernels.correct_labels(first, moves, end, self.cost, labels, Engine().effort)
        if found == kernels.NO_NODE:
            return [], labels.distance
        return kernels.cycle_through(found, labels.via, end), []

    def is_unlimited(self, move: int) -> bool:
        return bool(self.room(move) == INFINITY)

    def route(self, moves: Sequence[int]) -> str:
        nodes = [self.end[moves[0] ^ 1], *(self.end[move] for move in moves)]
        return format_route([*map(self.name, nodes)])

    def move_name(self, move: int) -> str:
        return self.route([move])

    def describe_taking_back(self, moves: Sequence[int]) -> str:
        """A sentence on the arcs whose flow these moves lower, or nothing."""
        arcs = [m >> 1 for m in moves if m & 1 and not self.reduction.arcs.two_way[m >> 1]]
        names = join_names(arcs, self.reduction.arc_name, most=3)
        return f"That takes flow back from {names}." if arcs else ""

    def limits(self, moves: Sequence[int], ends: Iterable[int] = ()) -> list[tuple[Number, str]]:
        """What limits the amount: each move's room, and the imbalance of the nodes `ends`."""
        limits = [residual_clause(self.reduction, move, self.room(move)) for move in moves]
        for node in ends:
            verb = "has only {} to pass on" if self.excess[node] > 0 else "lacks only {}"
            amount = abs(self.excess[node])
            clause = f"{self.name(node)} {verb.format(self.reduction.show_amount(amount))}"
            limits.append((self.reduction.amount(amount), clause))
        return limits

    def amount_question(self, moves: Sequence[int], ends: Iterable[int] = ()) -> PracticeQuestion:
        return amount_question("δ", moves, self.limits(moves, ends))
