"""The parts of an answer for many commodities. Moves and limits are those of `CommodityModel`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array, sums_by, widened
from netflow_gui.base.numbers import Number
from netflow_gui.model.commodity_model import CommodityModel


@dataclass(frozen=True, eq=False)
class CommodityFlows:
    """How much of each commodity makes each move, in order of move. Zeros are left out."""

    model: CommodityModel
    move: Array
    commodity: Array
    amount: ExactArray

    @classmethod
    def of(
        cls, model: CommodityModel, move: Array, commodity: Array, amount: ExactArray
    ) -> "CommodityFlows":
        """The commodities must be in order, and no amount may be 0."""
        # numpy sorts integers of 16 bits much faster.
        order = np.argsort(move.astype(np.min_scalar_type(len(model.start))), kind="stable")
        move, commodity = move[order], commodity[order]
        first = np.flatnonzero(np.diff(move, prepend=-1) | np.diff(commodity, prepend=-1))
        sums = np.add.reduceat(widened(amount.numerators, len(order))[order], first)
        return cls(model, move[first], commodity[first], ExactArray(sums, amount.scale))

    @cached_property
    def loads(self) -> ExactArray:
        """For each limit, all that counts towards it. An arc has its load even without a limit."""
        return _loads(self.model, _by_move(self.model, self.move, self.amount))

    def net_flows(self, commodity: int | None = None) -> ExactArray:
        rows = np.flatnonzero((self.commodity == commodity) | (commodity is None))
        return _net_flows(_by_move(self.model, self.move[rows], self.amount.take(rows)))

    def users(self, arc: int) -> dict[int, Number]:
        """Each commodity's flow on the arc, negative against its direction."""
        flows: dict[int, Number] = {}
        for row in range(*np.searchsorted(self.move, [2 * arc, 2 * arc + 2])):
            amount, commodity = self.amount[row], int(self.commodity[row])
            flows[commodity] = flows.get(commodity, 0) + (-amount if self.move[row] & 1 else amount)
        return {commodity: flow for commodity, flow in sorted(flows.items()) if flow}


@dataclass(frozen=True, eq=False)
class Routes:
    """`moves[first[r]:first[r + 1]]` carry `amount[r]` of `commodity[r]`.

    A route leads from a source to a sink, or else round a cycle, and then it delivers nothing.
    The routes are in the order of their commodities.
    """

    model: CommodityModel
    commodity: Array
    amount: ExactArray
    first: Array
    moves: Array

    @classmethod
    def of(
        cls, model: CommodityModel, routes: Iterable[tuple[int, Number, Sequence[int]]]
    ) -> "Routes":
        kept = sorted((each for each in routes if each[1]), key=lambda each: (each[0], -each[1]))
        return cls(
            model,
            np.array([commodity for commodity, _, _ in kept], np.int64),
            ExactArray.of(amount for _, amount, _ in kept),
            np.cumsum([0, *(len(moves) for _, _, moves in kept)]),
            np.array([move for _, _, moves in kept for move in moves], np.int64),
        )

    def __len__(self) -> int:
        return len(self.commodity)

    def take(self, routes: Array) -> "Routes":
        first, moves = IndexLists(self.first, self.moves).take(routes)
        return Routes(self.model, self.commodity[routes], self.amount.take(routes), first, moves)

    def moves_of(self, route: int) -> Array:
        return self.moves[self.first[route] : self.first[route + 1]]

    def nodes_of(self, route: int) -> list[int]:
        moves = self.moves_of(route)
        return [int(self.model.start[moves[0]]), *self.model.end[moves].tolist()]

    def node_names(self) -> list[list[str]]:
        """Those of every route."""
        names = self.model.network.node_table.name
        rest = IndexLists(self.first, names[self.model.end[self.moves]]).lists()
        return [[first, *others] for first, others in zip(names[self.ends[0]], rest, strict=True)]

    @cached_property
    def commodity_flows(self) -> CommodityFlows:
        sizes = np.diff(self.first)
        amount = ExactArray(np.repeat(self.amount.numerators, sizes), self.amount.scale)
        return CommodityFlows.of(self.model, self.moves, np.repeat(self.commodity, sizes), amount)

    @cached_property
    def loads(self) -> ExactArray:
        """As in `commodity_flows`, but without sorting the flows by commodity."""
        return _loads(self.model, self._on_moves)

    @property
    def net_flows(self) -> ExactArray:
        return _net_flows(self._on_moves)

    @cached_property
    def _on_moves(self) -> ExactArray:
        numerators = np.repeat(self.amount.numerators, np.diff(self.first))
        sums = sums_by(self.moves, numerators, len(self.model.start))
        return ExactArray(sums, self.amount.scale)

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        """Each route's first node and its last."""
        first, last = self.moves[self.first[:-1]], self.moves[self.first[1:] - 1]
        return self.model.start[first], self.model.end[last]

    @cached_property
    def paths(self) -> Array:
        """The routes that are not cycles."""
        return np.flatnonzero(np.not_equal(*self.ends))

    @cached_property
    def delivered(self) -> ExactArray:
        """For each commodity."""
        commodity, amount = self.commodity[self.paths], self.amount.numerators[self.paths]
        return ExactArray(sums_by(commodity, amount, self.model.commodity_count), self.amount.scale)

    @property
    def carried(self) -> Number:
        return self.delivered.sum()


class Prices(NamedTuple):
    """A dual solution, in integers over `scale`. Commodities may share a row of potentials."""

    scale: int
    reward: int
    """What a unit delivered is worth: the source's potential less the sink's."""
    mutual: Array
    """U, for each limit. It is below 0 where an arc's lower bound binds."""
    potentials: Array
    row: Array
    """For each commodity, its row of potentials."""
    level: Array
    """For each commodity, the source's potential."""

    @classmethod
    def none(cls, model: CommodityModel) -> "Prices":
        empty = np.zeros(0, np.int64)
        return cls(1, 0, np.zeros(len(model.upper), np.int64), empty, empty, empty)

    @property
    def of_limits(self) -> ExactArray:
        return ExactArray(self.mutual, self.scale)


class Blockage(NamedTuple):
    """Why no more can be carried."""

    routes: Routes
    limits: list[int]
    own_limits: list[tuple[int, int]]
    """Pairs of a commodity and an arc."""
    rates: list[Number]
    """For each of `limits`, the σ that proves it."""


def _by_move(model: CommodityModel, moves: Array, amount: ExactArray) -> ExactArray:
    return ExactArray(sums_by(moves, amount.numerators, len(model.start)), amount.scale)


def _loads(model: CommodityModel, on_moves: ExactArray) -> ExactArray:
    owners, limits = model.members
    is_other, every = limits >= model.first_bundle, np.arange(len(on_moves))
    amounts = on_moves.numerators[np.append(every, owners[is_other])]
    sums = sums_by(np.append(every >> 1, limits[is_other]), amounts, len(model.upper))
    return ExactArray(sums, on_moves.scale)


def _net_flows(on_moves: ExactArray) -> ExactArray:
    return ExactArray(on_moves.numerators[::2] - on_moves.numerators[1::2], on_moves.scale)
