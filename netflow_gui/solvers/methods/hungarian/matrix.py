"""The square matrix of an assignment problem, and the operations of the Hungarian method."""

from collections.abc import Collection

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array, widened
from netflow_gui.base.phrases import join_names
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.transportation import origin_mask
from netflow_gui.solvers.methods.cost_matrix import reduce_to_table, rows_and_columns, usable_cells
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork

FORBIDDEN = -1


def reduce_to_assignment(network: Network) -> ReducedNetwork:
    supply = network.node_table.supply
    if others := [node for node in supply.nonzero().tolist() if abs(supply[node]) != 1]:
        raise InputError(
            "The Hungarian method needs every supply and demand to be 1, which is not so at "
            f"{join_names(others, network.node_name, most=4)}. Choose another method.",
            nodes=others,
        )
    reduction = reduce_to_table(network, "Hungarian")
    arcs = reduction.arcs
    is_partial = (arcs.upper > 0) & (arcs.upper < reduction.flow_scale)
    if bounded := np.flatnonzero((arcs.lower > 0) | is_partial).tolist():
        raise InputError(
            "The Hungarian method cannot honour the bounds of "
            f"{join_names(bounded, network.arc_name, most=4)}. Choose another method.",
            arcs=bounded,
        )
    return reduction


def as_assignment(network: Network) -> Network:
    """The same table, with every supply and demand 1."""
    is_origin = origin_mask(network)
    network = edits.set_nodes(network, np.flatnonzero(is_origin), supply=1)
    return edits.set_nodes(network, np.flatnonzero(~is_origin), supply=-1)


class Matrix:
    """Rows and columns are numbered by place. `rows` and `columns` give their nodes.

    The dummy node stands for as many equal lines as make the matrix square. A node without a supply
    or a demand, such as a closed one, has no line.
    """

    def __init__(self, reduction: ReducedNetwork):
        self.reduction = reduction
        counts = [abs(each) // reduction.flow_scale for each in reduction.nodes.supply.tolist()]
        self.rows, self.columns = (
            [node for node in side for _ in range(counts[node])]
            for side in rows_and_columns(reduction)
        )
        self.size, cells = len(self.rows), usable_cells(reduction)
        arcs = [[cells.get((i, j), [FORBIDDEN])[0] for j in self.columns] for i in self.rows]
        self.arcs = np.array(arcs, np.int64).reshape(self.size, self.size)
        self.is_allowed = self.arcs != FORBIDDEN
        # What is taken from a line stays within a sum of costs along a chain of cells.
        self.costs = np.append(widened(reduction.arcs.cost, 8 * (self.size + 1) ** 2), 0)[self.arcs]
        self.from_rows = np.zeros(self.size, self.costs.dtype)
        self.from_columns = np.zeros(self.size, self.costs.dtype)
        self.row_of: dict[int, int] = {}
        """The row that is assigned to each column."""

    @property
    def entries(self) -> Array:
        return self.costs - self.from_rows[:, None] - self.from_columns

    @property
    def zeros(self) -> Array:
        return self.is_allowed & (self.entries == 0)

    @property
    def lower_bound(self) -> int:
        return int(sum(self.from_rows.tolist()) + sum(self.from_columns.tolist()))

    def least_entries(self, of_rows: bool) -> list[int]:
        """The least entry of each row or column, or 0 if all its cells are forbidden."""
        entries, allowed = self.entries, self.is_allowed
        lines = (entries, allowed) if of_rows else (entries.T, allowed.T)
        return [min(line[mask].tolist(), default=0) for line, mask in zip(*lines, strict=True)]

    def assign_zeros(self) -> set[int]:
        """Assign as many zeros as possible. Return the nodes of the fewest lines that cover all.

        By König's theorem those are the columns that alternating chains reach from the unassigned
        rows, and the rows that they do not reach.
        """
        zeros_in = [np.flatnonzero(row).tolist() for row in self.zeros]
        while True:
            column_of = {row: column for column, row in self.row_of.items()}
            reached = [row for row in range(self.size) if row not in column_of]
            came_from: dict[int, int] = {}
            free = self._search(zeros_in, reached, came_from)
            if free is None:
                covered = {self.rows[row] for row in {*range(self.size)} - {*reached}}
                return covered | {self.columns[column] for column in came_from}
            while free is not None:
                self.row_of[free] = came_from[free]
                free = column_of.get(came_from[free])

    def covered(self, cover: Collection[int]) -> tuple[Array, Array]:
        """Masks of the rows and of the columns that belong to these nodes."""
        return np.isin(self.rows, list(cover)), np.isin(self.columns, list(cover))

    def uncovered(self, cover: Collection[int]) -> Array:
        rows, columns = self.covered(cover)
        return self.is_allowed & ~rows[:, None] & ~columns

    def adjust(self, cover: Collection[int], amount: int) -> None:
        rows, columns = self.covered(cover)
        self.from_rows[~rows] += amount
        self.from_columns[columns] -= amount

    def assigned_arcs(self) -> set[int]:
        return {int(self.arcs[row, column]) for column, row in self.row_of.items()}

    def prices(self) -> list[int]:
        """Node prices. A node without a line gets one at which none of its arcs is attractive."""
        arcs, prices = self.reduction.arcs, [0] * len(self.reduction.nodes)
        for node, taken in zip(self.rows, self.from_rows.tolist(), strict=True):
            prices[node] = -taken
        for node, taken in zip(self.columns, self.from_columns.tolist(), strict=True):
            prices[node] = taken
        is_idle = self.reduction.nodes.supply == 0
        for arc in np.flatnonzero(is_idle[arcs.tail] | is_idle[arcs.head]).tolist():
            tail, head, cost = int(arcs.tail[arc]), int(arcs.head[arc]), int(arcs.cost[arc])
            if is_idle[tail]:
                prices[tail] = max(prices[tail], prices[head] - cost)
            else:
                prices[head] = min(prices[head], prices[tail] + cost)
        return prices

    def _search(
        self, zeros_in: list[list[int]], reached: list[int], came_from: dict[int, int]
    ) -> int | None:
        """Extend the chains from the reached rows, and return the first unassigned column."""
        for row in reached:
            for column in zeros_in[row]:
                if column not in came_from:
                    came_from[column] = row
                    if column not in self.row_of:
                        return column
                    reached.append(self.row_of[column])
        return None
