"""The path formulation's rows, and the cheapest paths at given prices for them.

The rows are the finite mutual limits, the demands, the supplies that can bind, and the
commodities' own limits. Each says that some paths carry no more than an amount.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array, exact_sum, int_array, sums_by
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.backends.engine import LIMIT, Engine
from netflow_gui.solvers.problems.multicommodity.routes import Prices
from netflow_gui.solvers.problems.multicommodity.shortest_paths import (
    START,
    UNREACHED,
    adjacency_of,
    grow_tree,
    trace_paths,
)

_MIN_COMPILED_VISITS = 10_000
_PRECISION = 2**50
"""About what the reward is in the integers that floating prices are rounded to."""


class Objective(NamedTuple):
    """A unit delivered earns `reward`, scaled like the costs, less its cost if `has_costs`."""

    reward: int
    has_costs: bool


class Paths(NamedTuple):
    """Each path's demand, and the moves of all paths. `owner` has the path of each move."""

    demand: Array
    owner: Array
    moves: Array


class Pricing(NamedTuple):
    """The solution of the pricing problem: a shortest-path tree for each group of commodities."""

    prices: Prices
    gain: Array
    """For each demand, what a unit on its best path gains, over the prices' scale."""
    predecessor: Array


class Formulation:
    """The rows of the master problem, and the pricing problem that finds its columns."""

    def __init__(self, model: CommodityModel, monitor: Monitor):
        self.model = model
        self._monitor = monitor
        self.activity = "Finding paths"
        self._limits = np.flatnonzero(~model.upper.infinite)
        amounts: list[Number] = list(model.upper.take(self._limits))
        demands = [
            (k, node, -b)
            for k, each in enumerate(model.supplies)
            for node, b in each.items()
            if b < 0
        ]
        self.commodity, self._sink = (
            np.array([each[part] for each in demands], np.int64) for part in (0, 1)
        )
        self.demand_rows = len(amounts) + np.arange(len(demands))
        amounts += [amount for _, _, amount in demands]
        self._supply_rows: dict[tuple[int, int], int] = {}
        trees: dict[object, int] = {}
        self._tree = np.zeros(len(model.supplies), np.int64)
        self._tree_commodities = list[int]()
        self._sources = [[n for n, b in each.items() if b > 0] for each in model.supplies]
        for k, (sources, (offered, needed)) in enumerate(
            zip(self._sources, model.totals, strict=True)
        ):
            if len(sources) > 1 or offered < needed:
                for node in sources:
                    self._supply_rows[k, node] = len(amounts)
                    amounts.append(model.supplies[k][node])
            # Commodities with the same single source and no terms of their own share a tree.
            is_alone = len(sources) != 1 or k in model.own
            self._tree[k] = trees.setdefault((k,) if is_alone else sources[0], len(trees))
            if len(trees) > len(self._tree_commodities):
                self._tree_commodities.append(k)
        self._own_rows: dict[tuple[int, int], int] = {}
        for k, own in model.own.items():
            for arc, terms in own.items():
                if 0 < terms.upper < INFINITY:
                    self._own_rows[k, arc] = len(amounts)
                    amounts.append(terms.upper)
        self.upper = ExactArray.of(amounts)
        own_costs = ExactArray.of(
            terms.cost for own in model.own.values() for terms in own.values()
        )
        self.cost_scale = math.lcm(model.network.arc_table.cost.scale, own_costs.scale)
        self._costs = np.repeat(model.network.arc_table.cost.over(self.cost_scale), 2)
        self._path_cost_bound = (
            exact_sum(self._costs) + exact_sum(own_costs.over(self.cost_scale)) + 1
        )

    @property
    def shared_rows(self) -> int:
        return len(self._limits)

    @property
    def is_large(self) -> bool:
        return len(self._tree_commodities) * len(self.model.moves) >= _MIN_COMPILED_VISITS

    def uncapacitated_paths(self) -> Paths:
        """Each demand's cheapest path, if there were no limits."""
        pricing = self.price(np.zeros(len(self.upper), np.int64), self._path_cost_bound, 1, True)
        return self.paths(pricing, np.flatnonzero(pricing.gain > 0))

    def price_shares(self, shares: Array, objective: Objective) -> Pricing:
        """Solve the pricing problem for floating-point duals, given as shares of the reward."""
        factor = 10 ** max(int(math.log10(_PRECISION) - math.log10(objective.reward)), 0)
        reward = objective.reward * factor
        shares = shares.clip(0, 1)
        if reward < LIMIT:
            duals = np.round(shares * reward).astype(np.int64)
        else:
            duals = int_array([int(Fraction(share) * reward) for share in shares.tolist()])
        return self.price(duals, reward, factor, objective.has_costs)

    def price(self, duals: Array, reward: int, factor: int, has_costs: bool) -> Pricing:
        """Solve the pricing problem for integer duals.

        `duals` and `reward` are in units of 1 / (`factor` × `cost_scale`), and are not negative.
        """
        model = self.model
        count = len(self.model.network.node_table)
        duals = duals if reward < LIMIT else duals.astype(object)
        mutual = np.zeros(len(model.upper), duals.dtype)
        mutual[self._limits] = duals[: self.shared_rows]
        owners, limits = model.members
        tolls = sums_by(owners, mutual[limits], len(model.start)).astype(object)
        # A weight of `reward` closes a move, so no number exceeds twice that.
        weight = int_array(
            np.minimum(tolls + self._costs.astype(object) * (factor if has_costs else 0), reward)
        )
        engine = Engine(self.is_large and duals.dtype != object, self._monitor)
        graph = adjacency_of(model, engine)
        shared = engine.numbers(weight)
        distance = np.full((len(self._tree_commodities), count), reward, duals.dtype)
        predecessor = np.full(distance.shape, UNREACHED)
        level = np.zeros(len(self._tree), distance.dtype)
        for (k, node), row in self._supply_rows.items():
            if len(self._sources[k]) == 1:
                level[k] = min(int(duals[row]), reward)
            else:
                distance[self._tree[k], node] = min(int(duals[row]), reward)
        for tree, k in enumerate(self._tree_commodities):
            if len(self._sources[k]) == 1:
                distance[tree, self._sources[k]] = 0
            predecessor[tree, self._sources[k]] = START
            own = shared.copy() if k in model.own else shared
            for arc, terms in model.own.get(k, {}).items():
                extra = int(terms.cost * self.cost_scale) * factor if has_costs else 0
                extra += int(duals[self._own_rows[k, arc]]) if (k, arc) in self._own_rows else 0
                for move in (2 * arc, 2 * arc + 1):
                    own[move] = min(tolls[move] + extra, reward) if terms.upper else reward
            reached = engine.numbers(distance[tree])
            last = engine.numbers(predecessor[tree])
            engine.call(grow_tree, graph, own, reached, last)
            distance[tree], predecessor[tree] = reached, last
            self._monitor(self.activity)
        paid = np.minimum(duals[self.demand_rows], reward) + level[self.commodity]
        gain = reward - distance[self._tree[self.commodity], self._sink] - paid
        prices = Prices(factor * self.cost_scale, reward, mutual, -distance, self._tree, level)
        return Pricing(prices, gain, predecessor)

    def paths(self, pricing: Pricing, demands: Array) -> Paths:
        trees = self._tree[self.commodity[demands]]
        return Paths(
            demands, *trace_paths(pricing.predecessor, self.model.start, trees, self._sink[demands])
        )

    def costs(self, paths: Paths) -> Array:
        """Return each path's cost, multiplied by `cost_scale`."""
        costs = self._costs[paths.moves]
        for place, k, arc in self._own_places(paths):
            cost = int(self.model.own[k][arc].cost * self.cost_scale)
            costs = costs if cost < LIMIT else costs.astype(object)
            costs[place] = cost
        return sums_by(paths.owner, costs, len(paths.demand))

    def entries(self, paths: Paths) -> tuple[Array, Array]:
        """Pairs of a path and a row that it counts towards."""
        places, limits = self.model.limits_of(paths.moves)
        numbers = np.arange(len(paths.demand))
        more = [
            (paths.owner[place], self._own_rows[k, arc])
            for place, k, arc in self._own_places(paths)
            if (k, arc) in self._own_rows
        ]
        if self._supply_rows:
            sources = self.model.start[paths.moves[np.searchsorted(paths.owner, numbers)]]
            keys = zip(self.commodity[paths.demand].tolist(), sources.tolist(), strict=True)
            more += [
                (n, self._supply_rows[key])
                for n, key in enumerate(keys)
                if key in self._supply_rows
            ]
        owners, rows = np.array(more, np.int64).reshape(-1, 2).T
        return (
            np.concatenate([paths.owner[places], numbers, owners]),
            np.concatenate(
                [np.searchsorted(self._limits, limits), self.demand_rows[paths.demand], rows]
            ),
        )

    def _own_places(self, paths: Paths) -> list[tuple[int, int, int]]:
        """Find the moves on which a commodity has its own terms, as (index, commodity, arc)."""
        commodity, own = self.commodity[paths.demand[paths.owner]], self.model.own
        places = np.flatnonzero(np.isin(commodity, list(own)))
        found = zip(
            places.tolist(),
            commodity[places].tolist(),
            (paths.moves[places] >> 1).tolist(),
            strict=True,
        )
        return [(place, k, arc) for place, k, arc in found if arc in own[k]]
