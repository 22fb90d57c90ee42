"""The pricing problem: each demand's cheapest path, at given prices for the rows."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array, int_array, multiply, widened
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.backends.engine import LIMIT, Engine
from netflow_gui.solvers.backends.heap import empty_heap
from netflow_gui.solvers.methods.column_generation.formulation import Formulation, Objective
from netflow_gui.solvers.methods.column_generation.trees import Forest, Scratch, regrow_trees
from netflow_gui.solvers.problems.multicommodity.routes import Prices
from netflow_gui.solvers.problems.multicommodity.shortest_paths import (
    START,
    UNREACHED,
    adjacency_of,
    trace_paths,
)

_MIN_COMPILED_VISITS = 10_000
_MIN_SHARED_VISITS = 200_000
"""Less work than this is not worth a second thread."""
_MAX_THREADS = 8
_PRECISION = 2**50
"""About what the reward is in the integers that floating prices are rounded to."""


class Pricing(NamedTuple):
    """The solution of the pricing problem: a shortest-path tree for each group of commodities."""

    prices: Prices
    gain: Array
    """For each demand, what a unit on its best path gains, over the prices' scale."""
    via: Array

    @property
    def gain_shares(self) -> Array:
        return (self.gain / self.prices.reward).astype(float)


class Pricer:
    """Commodities with the same single source and no terms of their own share a tree."""

    def __init__(self, formulation: Formulation, monitor: Monitor):
        self._formulation, self._monitor = formulation, monitor
        model, count = formulation.model, len(formulation.model.network.node_table)
        commodity, node, amount = model.amounts
        self._sources = commodity[amount.numerators > 0], node[amount.numerators > 0]
        group = count + np.arange(model.commodity_count)
        shares = formulation.source_counts[self._sources[0]] == 1
        group[self._sources[0][shares]] = self._sources[1][shares]
        group[list(model.own)] = count + model.commodity_count + np.array([*model.own], np.int64)
        groups, self._tree = np.unique(group, return_inverse=True)
        self._shape = len(groups), count
        self._order = np.tile(np.arange(count, dtype=np.uint32), len(groups))
        self._visits = len(groups) * len(model.moves)

    @property
    def is_large(self) -> bool:
        return self._visits >= _MIN_COMPILED_VISITS

    def price_without_limits(self) -> Pricing:
        formulation = self._formulation
        duals, reward = np.zeros(formulation.first_demand, np.int64), formulation.path_cost_bound
        factor = min(self._factor_for(reward), 1)
        return self.price(duals, math.ceil(reward * factor), factor, True)

    def price_shares(self, shares: Array, objective: Objective) -> Pricing:
        """Solve the pricing problem for floating-point duals, given as shares of the reward."""
        factor = self._factor_for(objective.reward)
        reward = math.ceil(objective.reward * factor)
        shares = shares[: self._formulation.first_demand].clip(0, 1)
        if reward < LIMIT:
            duals = np.round(shares * reward).astype(np.int64)
        else:
            duals = int_array([int(Fraction(share) * reward) for share in shares.tolist()])
        return self.price(duals, reward, factor, objective.has_costs)

    def price(self, duals: Array, reward: int, factor: int | Fraction, has_costs: bool) -> Pricing:
        """Solve the pricing problem for integer duals of the rows before the demands.

        `duals` and `reward` are in units of 1 / (`factor` × `cost_scale`), and are not negative.
        Costs are rounded down to those units, so the potentials still give a true bound.
        """
        formulation, model, tree = self._formulation, self._formulation.model, self._tree
        kind: Any = np.int64 if reward < LIMIT else object
        mutual = np.zeros(len(model.upper), duals.dtype)
        mutual[formulation.limits] = duals[: len(formulation.limits)]
        tolls = model.tolls(mutual)
        rate = factor if has_costs else 0
        costs = widened(multiply(formulation.move_costs, rate.numerator), rate.denominator)
        costs = costs // rate.denominator
        # A weight of `reward` closes a move, so no number exceeds twice that.
        weight = _at_most(widened(tolls, 2) + widened(costs, 2), reward, kind)
        distance, via = (
            np.full(self._shape, reward, kind),
            np.full(self._shape, UNREACHED, np.int32),
        )
        starts = tree[self._sources[0]], self._sources[1]
        distance[starts], via[starts] = 0, START
        commodity, node = (each[formulation.supplies] for each in model.amounts[:2])
        paid = _at_most(duals[formulation.supply_rows], reward, kind)
        level, is_single = np.zeros(len(tree), kind), formulation.source_counts[commodity] == 1
        level[commodity[is_single]] = paid[is_single]
        distance[tree[commodity[~is_single]], node[~is_single]] = paid[~is_single]

        def own_weight(k: int) -> Array:
            own = weight.copy()
            for arc, terms in model.own[k].items():
                extra = int(terms.cost * formulation.cost_scale * rate)
                if (k, arc) in formulation.own_rows:
                    extra += int(duals[formulation.own_rows[k, arc]])
                for move in (2 * arc, 2 * arc + 1):
                    own[move] = min(int(tolls[move]) + extra, reward) if terms.upper else reward
            return own

        engine = Engine(self.is_large and kind is not object, self._monitor)
        arrays = distance.reshape(-1), via.reshape(-1), self._order
        forest = Forest(*(engine.given(each, each.dtype.type) for each in arrays))
        shared = self._shape[0] - len(model.own)
        self._grow(engine, forest, weight, range(shared))
        for index, k in enumerate(sorted(model.own), shared):
            self._grow(engine, forest, own_weight(k), range(index, index + 1))
        if not engine.is_compiled:
            for array, grown in zip(arrays, forest, strict=True):
                array[:] = grown
        potentials = np.negative(distance, out=distance)
        served = formulation.commodity
        gain = reward + potentials[tree[served], formulation.sink] - level[served]
        prices = Prices(
            int(factor * formulation.cost_scale), reward, mutual, potentials, tree, level
        )
        return Pricing(prices, gain, via)

    def paths(self, pricing: Pricing, demands: Array) -> IndexLists:
        formulation = self._formulation
        trees, sinks = self._tree[formulation.commodity[demands]], formulation.sink[demands]
        return trace_paths(pricing.via, formulation.model.start, trees, sinks)

    def _factor_for(self, reward: int) -> int | Fraction:
        """Below 1 only where costs with many decimal places would need unbounded integers."""
        digits, scale = math.log10(_PRECISION) - math.log10(reward), self._formulation.cost_scale
        if reward < LIMIT or not self.is_large:
            return 10 ** max(int(digits), 0)
        return Fraction(10 ** max(int(digits + math.log10(scale)), 0), scale)

    def _grow(self, engine: Engine, forest: Forest, weight: Array, trees: range) -> None:
        """Each thread takes a run of trees that is done in some tens of milliseconds."""
        model, count = self._formulation.model, self._shape[1]
        visits = len(model.moves) + 1
        threads = 1
        if engine.is_compiled and len(trees) * visits >= _MIN_SHARED_VISITS:
            threads = min(os.cpu_count() or 1, _MAX_THREADS)
        size = max(min(engine.effort // visits, math.ceil(len(trees) / threads)), 1)
        graph = adjacency_of(model, engine)
        weights = engine.given(weight[graph.moves])

        def grow(begin: int) -> None:
            own = graph._replace(waiting=empty_heap(visits + count, engine))
            scratch = Scratch(engine.zeros(count, np.uint8), engine.zeros(count, np.uint32))
            engine.call(
                regrow_trees, own, weights, forest, scratch, begin, min(begin + size, trees.stop)
            )

        # No thread but this one may call the monitor, so the kernel is loaded beforehand.
        grow(trees.stop)
        with ThreadPoolExecutor(threads) as pool:
            for begin in range(trees.start, trees.stop, size * threads):
                self._monitor("Finding paths")
                others = pool.map(grow, range(begin, trees.stop, size)[1:threads])
                grow(begin)
                list(others)


def _at_most(values: Array, most: int, kind: Any) -> Array:
    return np.minimum(values if kind is np.int64 else values.astype(object), most).astype(kind)
