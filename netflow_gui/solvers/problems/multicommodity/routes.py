"""The parts of an answer for many commodities. Moves and limits are those of `CommodityModel`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, sums_by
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
        count = max(len(model.supplies), 1)
        cells, cell = np.unique(move * count + commodity, return_inverse=True)
        sums = ExactArray(sums_by(cell, amount.numerators, len(cells)), amount.scale)
        used = sums.nonzero()
        return cls(model, cells[used] // count, cells[used] % count, sums.take(used))

    @cached_property
    def loads(self) -> ExactArray:
        """For each limit, all that counts towards it. An arc has its load even without a limit."""
        model, amounts = self.model, self.amount.numerators
        places, limits = model.limits_of(self.move)
        is_other = limits >= model.first_bundle
        limits = np.concatenate([self.move >> 1, limits[is_other]])
        amounts = np.concatenate([amounts, amounts[places[is_other]]])
        return ExactArray(sums_by(limits, amounts, len(model.upper)), self.amount.scale)

    def net_flows(self, commodity: int | None = None) -> ExactArray:
        signed = self.amount.numerators * np.where(self.move & 1, -1, 1)
        rows = slice(None) if commodity is None else self.commodity == commodity
        flows = sums_by(self.move[rows] >> 1, signed[rows], self.model.first_bundle)
        return ExactArray(flows, self.amount.scale)

    def users(self, arc: int) -> dict[int, Number]:
        """Each commodity's flow on the arc, negative against its direction."""
        flows: dict[int, Number] = {}
        for row in range(*np.searchsorted(self.move, [2 * arc, 2 * arc + 2])):
            amount, commodity = self.amount[row], int(self.commodity[row])
            flows[commodity] = flows.get(commodity, 0) + (-amount if self.move[row] & 1 else amount)
        return {commodity: flow for commodity, flow in sorted(flows.items()) if flow}


@dataclass(frozen=True, eq=False)
class Routes:
    """`moves[first[r]:first[r + 1]]` carry `amount[r]` of `commodity[r]`, from source to sink."""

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

    def moves_of(self, route: int) -> Array:
        return self.moves[self.first[route] : self.first[route + 1]]

    def nodes_of(self, route: int) -> list[int]:
        moves = self.moves_of(route)
        return [int(self.model.start[moves[0]]), *self.model.end[moves].tolist()]

    @cached_property
    def commodity_flows(self) -> CommodityFlows:
        route = np.repeat(np.arange(len(self)), np.diff(self.first))
        return CommodityFlows.of(
            self.model, self.moves, self.commodity[route], self.amount.take(route)
        )

    @cached_property
    def delivered(self) -> ExactArray:
        """For each commodity."""
        count = len(self.model.supplies)
        return ExactArray(sums_by(self.commodity, self.amount.numerators, count), self.amount.scale)


class Prices(NamedTuple):
    """A dual solution, in integers over `scale`. Commodities may share a row of potentials."""

    scale: int
    reward: int
    """What a unit delivered is worth: the source's potential less the sink's."""
    mutual: Array
    """U, for each limit."""
    potentials: Array
    row: Array
    """For each commodity, its row of potentials."""
    level: Array
    """For each commodity, the source's potential."""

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
