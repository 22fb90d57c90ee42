"""The network separated into a layer for each commodity, with its flows and potentials.

Each layer has the common source and sink as its last two nodes, and feeder branches to and from
them. An edge of a layer's residual network is `2 * branch` forward or `2 * branch + 1` backward.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import int_array
from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.model.commodity_model import CommodityModel, CommodityTerms
from netflow_gui.solvers.problems.multicommodity.routes import Prices

FEEDER = -1


class Branch(NamedTuple):
    """One commodity's copy of an arc in one direction. `move` is the user's arc, or FEEDER."""

    tail: int
    head: int
    upper: Number
    """The individual capacity."""
    cost: Number
    limits: tuple[int, ...]
    """The mutual capacities that it counts towards."""
    move: int


class Chain(NamedTuple):
    """A path or loop in one layer.

    It brings `delivers` units to the sink: 1, −1, or 0 for a loop.
    """

    layer: int
    edges: tuple[int, ...]
    delivers: int


class Duals(NamedTuple):
    """V and U, or their rates of change σ. The sink's potential is 0."""

    potentials: Sequence[Sequence[Number]]
    mutual: Mapping[int, Number]

    @property
    def source(self) -> Number:
        return self.potentials[0][-2] if self.potentials else 0

    def drop(self, layer: int, branch: Branch) -> Number:
        """The potential that is left for the branch's cost and its individual slack potential."""
        potential = self.potentials[layer]
        drop = potential[branch.tail] - potential[branch.head]
        for limit in branch.limits:
            if limit in self.mutual:
                drop -= self.mutual[limit]
        return drop


class Layers:
    """The state of the method.

    Steps keep references to `flows` and `duals`, so those are replaced and never changed in place.
    """

    def __init__(self, model: CommodityModel):
        self.model = model
        count = len(model.network.node_table)
        self.source = count
        self.sink = count + 1
        owners, limits = model.members
        self._limits_of: dict[int, tuple[int, ...]] = {}
        for move, limit in zip(owners.tolist(), limits.tolist(), strict=True):
            self._limits_of[move] = (*self._limits_of.get(move, ()), limit)
        self.branches = [list(self._branches(k)) for k in range(len(model.supplies))]
        self.flows: tuple[Mapping[int, Number], ...] = tuple({} for _ in self.branches)
        self.residual = {limit: model.upper[limit] for limit in limits.tolist()}
        self.delivered: Number = 0
        potentials = [self._costs_to_sink(branches) for branches in self.branches]
        feeders = (
            (k, b.head)
            for k, each in enumerate(self.branches)
            for b in each
            if b.tail == self.source
        )
        least = min((potentials[k][node] for k, node in feeders), default=0)
        self._set_duals(Duals([[*each[:-2], least, 0] for each in potentials], {}))

    def open_edges(self, layer: int) -> Iterator[tuple[int, int, int, Branch]]:
        """Yield each residual edge of an active branch, with its start, its end and the branch."""
        flows, branches = self.flows[layer], self.branches[layer]
        for index in self.active[layer]:
            branch = branches[index]
            flow = flows.get(index, 0)
            if flow < branch.upper:
                yield 2 * index, branch.tail, branch.head, branch
            if flow:
                yield 2 * index + 1, branch.head, branch.tail, branch

    def waiting_supplies(self, layer: int) -> list[int]:
        """The nodes whose feeders from the source are inactive."""
        pairs = zip(self.branches[layer], self.slacks[layer], strict=True)
        return [branch.head for branch, slack in pairs if branch.tail == self.source and slack > 0]

    def incidence(self, chain: Chain) -> dict[int, int]:
        """How a unit along the chain changes the load of each mutual capacity."""
        changes: dict[int, int] = {}
        for edge in chain.edges:
            for limit in self.branches[chain.layer][edge >> 1].limits:
                changes[limit] = changes.get(limit, 0) + (-1 if edge & 1 else 1)
        return {limit: change for limit, change in changes.items() if change}

    def own_residual(self, layer: int, edge: int) -> Number:
        flow = self.flows[layer].get(edge >> 1, 0)
        upper = self.branches[layer][edge >> 1].upper
        if edge & 1:
            return flow
        return INFINITY if upper == INFINITY else upper - flow

    def send(self, chain: Chain, amount: Number) -> None:
        flows = dict(self.flows[chain.layer])
        for edge in chain.edges:
            flows[edge >> 1] = ratio(flows.get(edge >> 1, 0) + (-amount if edge & 1 else amount), 1)
        kept = {index: flow for index, flow in flows.items() if flow}
        self.flows = (*self.flows[: chain.layer], kept, *self.flows[chain.layer + 1 :])
        for limit, change in self.incidence(chain).items():
            self.residual[limit] = ratio(self.residual[limit] - change * amount, 1)
        self.delivered = ratio(self.delivered + chain.delivers * amount, 1)

    def move_duals(self, rates: Duals, theta: Number) -> None:
        def moved(value: Number, rate: Number) -> Number:
            return ratio(value + theta * rate, 1) if rate else value

        old = self.duals
        mutual = {
            g: moved(old.mutual.get(g, 0), rates.mutual.get(g, 0))
            for g in {*old.mutual, *rates.mutual}
        }
        pairs = zip(old.potentials, rates.potentials, strict=True)
        self._set_duals(
            Duals([[*map(moved, *pair)] for pair in pairs], {g: u for g, u in mutual.items() if u})
        )

    def dual_objective(self) -> Number:
        """Q·V₀ less what the individual and the mutual capacities earn."""
        total = self.model.wanted * self.duals.source
        total -= sum(self.model.upper[limit] * price for limit, price in self.duals.mutual.items())
        for branches, slacks in zip(self.branches, self.slacks, strict=True):
            total += sum(
                b.upper * slack for b, slack in zip(branches, slacks, strict=True) if slack < 0
            )
        return ratio(total, 1)

    def as_prices(self, duals: Duals) -> Prices:
        count = self.source
        layers = np.arange(len(self.branches))
        potentials = ExactArray.of(value for each in duals.potentials for value in each)
        mutual = ExactArray.of(duals.mutual.get(limit, 0) for limit in range(len(self.model.upper)))
        scale = math.lcm(potentials.scale, mutual.scale, self.model.network.arc_table.cost.scale)
        table = potentials.over(scale).reshape(len(layers), count + 2)
        reward = int(duals.source * scale)
        return Prices(
            scale,
            reward,
            mutual.over(scale),
            table[:, :count],
            layers,
            int_array([reward] * len(layers)),
        )

    def _set_duals(self, duals: Duals) -> None:
        self.duals = duals
        self.slacks = [
            [branch.cost - duals.drop(layer, branch) for branch in branches]
            for layer, branches in enumerate(self.branches)
        ]
        """Positive for an inactive branch, and the negative of Uᵏ for an overactive one."""
        self.active = [[i for i, slack in enumerate(each) if not slack] for each in self.slacks]

    def _branches(self, layer: int) -> Iterator[Branch]:
        model, supply = self.model, self.model.supplies[layer]
        own = model.own.get(layer, {})
        costs = list(model.network.arc_table.cost)
        is_zone = model.network.node_table.no_through
        start = model.start.tolist()
        end = model.end.tolist()
        for node, b in supply.items():
            if b > 0:
                yield Branch(self.source, node, b, 0, (), FEEDER)
            else:
                yield Branch(node, self.sink, -b, 0, (), FEEDER)
        for move in model.moves.tolist():
            tail, head = start[move], end[move]
            upper, cost = own.get(move >> 1, CommodityTerms(INFINITY, costs[move >> 1]))
            passes = (is_zone[tail] and supply.get(tail, 0) <= 0) or (
                is_zone[head] and supply.get(head, 0) >= 0
            )
            if upper and not passes:
                yield Branch(tail, head, upper, cost, self._limits_of.get(move, ()), move)

    def _costs_to_sink(self, branches: list[Branch]) -> list[Number]:
        """The paper's start: the least-cost routes. Nodes without one get the greatest cost."""
        entering: list[list[Branch]] = [[] for _ in range(self.sink + 1)]
        for branch in branches:
            entering[branch.head].append(branch)
        found: dict[int, Number] = {}
        waiting: list[tuple[Number, int]] = [(0, self.sink)]
        while waiting:
            cost, node = heapq.heappop(waiting)
            if node not in found:
                found[node] = cost
                for branch in entering[node]:
                    heapq.heappush(waiting, (cost + branch.cost, branch.tail))
        return [found.get(node, max(found.values())) for node in range(self.sink + 1)]
