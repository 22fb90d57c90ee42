"""The network separated into a layer for each commodity, with its flows and potentials.

Each layer has the common source and sink as its last two nodes, and feeder branches to and from
them. An edge of a layer's residual network is `2 * branch` forward or `2 * branch + 1` backward.
"""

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
    """V and U, or their rates of change σ. The sink's potential is 0.

    U is below 0 where a lower bound binds.
    """

    potentials: Sequence[Sequence[Number]]
    mutual: Mapping[int, Number]

    @property
    def source(self) -> Number:
        return self.potentials[0][-2] if self.potentials else 0

    def moved(self, rates: "Duals", theta: Number) -> "Duals":
        def moved(value: Number, rate: Number) -> Number:
            return ratio(value + theta * rate, 1) if rate else value

        limits = {*self.mutual, *rates.mutual}
        mutual = {g: moved(self.mutual.get(g, 0), rates.mutual.get(g, 0)) for g in limits}
        pairs = zip(self.potentials, rates.potentials, strict=True)
        return Duals(
            [[*map(moved, *pair)] for pair in pairs], {g: u for g, u in mutual.items() if u}
        )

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
        lower = model.network.arc_table.lower
        self.lower = {arc: lower[arc] for arc in lower.nonzero().tolist()}
        """The lower bounds other than 0. An arc that has one is a limit, even without an upper."""
        members = {*zip(owners.tolist(), limits.tolist(), strict=True)}
        members |= {(2 * arc, arc) for arc in self.lower}
        self._limits_of: dict[int, tuple[int, ...]] = {}
        for move, limit in sorted(members):
            self._limits_of[move] = (*self._limits_of.get(move, ()), limit)
        self.branches = [list(self._branches(k)) for k in range(len(model.supplies))]
        self.flows: tuple[Mapping[int, Number], ...] = tuple({} for _ in self.branches)
        self.upper = {limit: model.upper[limit] for _, limit in members}
        self.load: dict[int, Number] = dict.fromkeys(self.upper, 0)
        self.individual: dict[int, tuple[int, int]] = {}
        """For a limit that stands for one branch's own capacity, its layer and that branch."""
        self.delivered: Number = 0
        self.duals = Duals([], {})
        self.shortfalls: Mapping[int, Number] = {}
        """What each limit lacks of its lower bound or, if U > 0, of being full."""

    def make_mutual(self, layer: int, index: int) -> int:
        """Turn a branch's individual capacity into a limit, which can have a price while short."""
        limit, branch = len(self.model.upper) + len(self.individual), self.branches[layer][index]
        self.upper[limit], self.load[limit] = branch.upper, 0
        self.individual[limit] = layer, index
        self.branches[layer][index] = branch._replace(
            upper=INFINITY, limits=(*branch.limits, limit)
        )
        return limit

    def drop_costs(self) -> None:
        self.branches = [[branch._replace(cost=0) for branch in each] for each in self.branches]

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

    def ends(self, layer: int, edge: int) -> tuple[int, int]:
        branch = self.branches[layer][edge >> 1]
        return (branch.head, branch.tail) if edge & 1 else (branch.tail, branch.head)

    def spare(self, limit: int, change: int) -> Number:
        """How far the bounds let a limit's load go the way of `change`. A shortfall is one."""
        load, upper = self.load[limit], self.upper[limit]
        if limit in self.shortfalls:
            return self.shortfalls[limit] if change > 0 else INFINITY
        if change > 0:
            return INFINITY if upper == INFINITY else upper - load
        return load - self.lower[limit] if limit in self.lower else INFINITY

    def room(self, limit: int, change: int) -> Number:
        """The same in the restricted network, where a coupled limit keeps its load."""
        is_held = limit in self.duals.mutual and limit not in self.shortfalls
        return 0 if is_held else self.spare(limit, change)

    def is_tight(self, limit: int) -> bool:
        return limit in self.shortfalls or not (self.room(limit, 1) and self.room(limit, -1))

    def gain(self, chain: Chain) -> int:
        """What a unit on it does for the restricted problem: less shortfall, or else more flow."""
        if not self.shortfalls:
            return chain.delivers
        return sum(times for g, times in self.incidence(chain).items() if g in self.shortfalls)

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

    def send(self, amounts: Mapping[Chain, Number]) -> None:
        for chain, amount in amounts.items():
            flows = dict(self.flows[chain.layer])
            for edge in chain.edges:
                change = -amount if edge & 1 else amount
                flows[edge >> 1] = ratio(flows.get(edge >> 1, 0) + change, 1)
            kept = {index: flow for index, flow in flows.items() if flow}
            self.flows = (*self.flows[: chain.layer], kept, *self.flows[chain.layer + 1 :])
            for limit, times in self.incidence(chain).items():
                self.load[limit] = ratio(self.load[limit] + times * amount, 1)
            self.delivered = ratio(self.delivered + chain.delivers * amount, 1)
        self._find_shortfalls()

    def move_duals(self, rates: Duals, theta: Number) -> None:
        self.set_duals(self.duals.moved(rates, theta))

    def dual_objective(self) -> Number:
        """Q·V₀ less what the individual and the mutual capacities earn."""
        total = self.model.wanted * self.duals.source
        total -= sum(self._required(limit) * price for limit, price in self.duals.mutual.items())
        for branches, slacks in zip(self.branches, self.slacks, strict=True):
            total += sum(
                b.upper * slack for b, slack in zip(branches, slacks, strict=True) if slack < 0
            )
        return ratio(total, 1)

    def final_duals(self, rates: Duals | None) -> Duals:
        """Optimal potentials with V₀ ≥ 0, as the proof needs. `rates` are those of θ = ∞.

        Without them all is delivered, so the feeders on each layer's lesser side are full, and
        may take up the rise.
        """
        if (rise := -self.duals.source) <= 0:
            return self.duals
        if rates is None:
            lifts = [int(offered > needed) for offered, needed in self.model.totals]
            rates = Duals([[lift] * self.source + [1, 0] for lift in lifts], {})
        return self.duals.moved(rates, rise)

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

    def set_duals(self, duals: Duals) -> None:
        self.duals = duals
        self.slacks = [
            [branch.cost - duals.drop(layer, branch) for branch in branches]
            for layer, branches in enumerate(self.branches)
        ]
        """Positive for an inactive branch, and the negative of Uᵏ for an overactive one."""
        self.active = [[i for i, slack in enumerate(each) if not slack] for each in self.slacks]
        self._find_shortfalls()

    def _find_shortfalls(self) -> None:
        gaps = {
            g: self._required(g) - self.load[g] for g in sorted({*self.lower, *self.duals.mutual})
        }
        self.shortfalls = {limit: ratio(gap, 1) for limit, gap in gaps.items() if gap > 0}

    def _required(self, limit: int) -> Number:
        """The least load that the limit's price allows."""
        is_dear = self.duals.mutual.get(limit, 0) > 0
        return self.upper[limit] if is_dear else self.lower.get(limit, 0)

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
