"""The path formulation's rows, and what a path costs and counts towards.

The rows are the finite mutual limits, the supplies that can bind, the commodities' own limits, and
the demands. Each says that some paths carry no more than an amount.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.graph_search import group_starts, mask
from netflow_gui.base.index_lists import IndexLists
from netflow_gui.base.int_arrays import Array, exact_sum, sums_by, widened
from netflow_gui.base.numbers import INFINITY, ratio
from netflow_gui.model.commodity_model import CommodityModel
from netflow_gui.solvers.backends.engine import LIMIT

_NOISE = 1e-11


class Objective(NamedTuple):
    """A unit delivered earns `reward`, scaled like the costs, less its cost if `has_costs`."""

    reward: int
    has_costs: bool


class Formulation:
    """The rows of the master problem."""

    def __init__(self, model: CommodityModel):
        self.model = model
        self.limits = np.flatnonzero(~model.upper.infinite)
        commodity, node, amount = model.amounts
        demands, supplies = (np.flatnonzero(sign * amount.numerators > 0) for sign in (-1, 1))
        self.commodity, self.sink = commodity[demands], node[demands]
        self.source_counts = np.bincount(commodity[supplies], minlength=model.commodity_count)
        can_bind = (self.source_counts > 1) | np.less(*model.total_numerators)
        self.supplies = supplies[can_bind[commodity[supplies]]]
        """The places in `model.amounts` of the supplies that have rows."""
        self.supply_rows = len(self.limits) + np.arange(len(self.supplies))
        own = {(k, arc): terms for k, each in model.own.items() for arc, terms in each.items()}
        limited = [key for key, terms in own.items() if 0 < terms.upper < INFINITY]
        first_own = len(self.limits) + len(self.supplies)
        self.own_rows = {key: row for row, key in enumerate(limited, first_own)}
        self.first_demand = first_own + len(limited)
        self.upper = model.upper.take(self.limits).followed_by(
            amount.take(self.supplies),
            ExactArray.of(own[key].upper for key in limited),
            -amount.take(demands),
        )
        own_costs = ExactArray.of(terms.cost for terms in own.values())
        self.cost_scale = math.lcm(model.network.arc_table.cost.scale, own_costs.scale)
        self.move_costs = np.repeat(model.network.arc_table.cost.over(self.cost_scale), 2)
        self.path_cost_bound = (
            exact_sum(self.move_costs) + exact_sum(own_costs.over(self.cost_scale)) + 1
        )
        owners, limits = model.members
        self._move_rows = IndexLists(
            group_starts(owners, len(model.start)),
            np.searchsorted(self.limits, limits).astype(np.uint32),
        )

    def costs(self, demand: Array, moves: IndexLists) -> Array:
        """Return each path's cost, multiplied by `cost_scale`."""
        costs = widened(self.move_costs, len(self.move_costs))[moves.items]
        for place, k, arc in self._own_places(demand, moves):
            cost = int(self.model.own[k][arc].cost * self.cost_scale)
            costs = costs if cost * len(self.move_costs) < LIMIT else costs.astype(object)
            costs[place] = cost
        return np.add.reduceat(costs, moves.first[:-1])

    def rows(self, demand: Array, moves: IndexLists) -> IndexLists:
        """The rows that each path counts towards, with that of its demand first."""
        of_moves, paths = self._move_rows.take(moves.items), np.arange(len(demand))
        first = of_moves.first[moves.first]
        own = [
            (place, self.own_rows[k, arc])
            for place, k, arc in self._own_places(demand, moves)
            if (k, arc) in self.own_rows
        ]
        places, own_rows = np.array(own, np.int64).reshape(-1, 2).T
        supplied, supply_rows = self._supply_rows_of(demand, moves)
        owners = np.concatenate(
            [paths, supplied, np.searchsorted(moves.first, places, "right") - 1]
        )
        more = np.concatenate([self.first_demand + demand, supply_rows, own_rows])
        order = np.argsort(owners, kind="stable")
        items = np.insert(of_moves.items, first[owners[order]], more[order])
        return IndexLists(first + group_starts(owners, len(paths)), items)

    def decimal_amounts(self, demand: Array, amounts: Array) -> ExactArray:
        """Floating amounts as decimals. Those that add up to their demand then do so exactly."""
        whole = self.upper.take(self.first_demand + np.arange(len(self.sink)))
        totals = np.bincount(demand, amounts, len(whole))
        is_met = (abs(totals - whole.floats()) <= _NOISE * totals) & (totals > 0)
        by_size = np.argsort(-amounts, kind="stable")
        largest = by_size[np.unique(demand[by_size], return_index=True)[1]]
        largest = largest[is_met[demand[largest]]]
        parts = np.flatnonzero(~mask(largest, len(demand)) & (amounts > 0))
        decimals = ExactArray.of(ratio(Fraction(f"{x:.12e}"), 1) for x in amounts[parts].tolist())
        scale = common_scale(whole, decimals)
        rest = whole.over(scale) - sums_by(demand[parts], decimals.over(scale), len(whole))
        exact = ExactArray.filled(0, len(demand)).put(parts, decimals)
        return exact.put(largest, ExactArray(rest[demand[largest]], scale))

    def _supply_rows_of(self, demand: Array, moves: IndexLists) -> tuple[Array, Array]:
        """The paths that begin at a supply with a row, and those rows."""
        model, (commodity, node, _) = self.model, self.model.amounts
        count = len(model.network.node_table)
        keys = commodity[self.supplies] * count + node[self.supplies]
        begins = self.commodity[demand] * count + model.start[moves.items[moves.first[:-1]]]
        paths, order = np.flatnonzero(np.isin(begins, keys)), np.argsort(keys)
        return paths, self.supply_rows[order[np.searchsorted(keys, begins[paths], sorter=order)]]

    def _own_places(self, demand: Array, moves: IndexLists) -> list[tuple[int, int, int]]:
        """Find the moves on which a commodity has its own terms, as (index, commodity, arc)."""
        if not (own := self.model.own):
            return []
        commodity = self.commodity[demand[moves.owners]]
        places = np.flatnonzero(np.isin(commodity, list(own)))
        found = zip(
            places.tolist(),
            commodity[places].tolist(),
            (moves.items[places] >> 1).tolist(),
            strict=True,
        )
        return [(place, k, arc) for place, k, arc in found if arc in own[k]]
