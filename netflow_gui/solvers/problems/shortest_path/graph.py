"""A network read as lengths: the ways in which its arcs can be travelled."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.graph_search import Neighbours
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.results.solution import Route

NO_MOVE = -1


class PathGraph:
    """The arrays have an entry for each move: `2 * arc` along an arc, `2 * arc + 1` against it."""

    def __init__(self, network: Network):
        arcs, nodes = network.arc_table, network.node_table
        self.network, self.node_count = network, len(nodes)
        self.source = int(nodes.having(Role.SOURCE)[0])
        self.sinks = nodes.having(Role.SINK)
        self.start = np.column_stack([arcs.tail, arcs.head]).ravel()
        self.end = np.column_stack([arcs.head, arcs.tail]).ravel()
        self.length = np.repeat(arcs.cost.numerators, 2)
        """In integers, which `unscaled` turns back into the user's numbers."""
        is_open = arcs.upper.infinite | (arcs.upper.numerators != 0)
        self.is_open = np.column_stack([is_open, is_open & arcs.undirected]).ravel()
        self.moves = np.flatnonzero(self.is_open)

    def unscaled(self, length: Number) -> Number:
        scale = self.network.arc_table.cost.scale
        return INFINITY if length == INFINITY else ratio(int(length), scale)

    def reached(self) -> Array:
        """A mask of the nodes to which some route leads from the source."""
        neighbours = Neighbours(self.start[self.moves], self.end[self.moves], self.node_count)
        return neighbours.reach(np.array([self.source]))

    def moves_to(self, node: int, via: Sequence[int] | Array) -> list[int]:
        """The moves from the source to a node, where `via` has the last move to each node."""
        moves: list[int] = []
        while via[node] != NO_MOVE and len(moves) < self.node_count:
            moves.append(int(via[node]))
            node = self.start[moves[-1]]
        return moves[::-1]

    def route(self, moves: Sequence[int]) -> Route:
        nodes = int(self.start[moves[0]]), *self.end[list(moves)].tolist()
        return Route(nodes, tuple(move >> 1 for move in moves))
