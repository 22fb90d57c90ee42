"""A network as its commodities see it: the limits that they share, and each one's own terms.

A move is `2 * arc` with the arc's direction and `2 * arc + 1` against it.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import group_rows, group_starts
from netflow_gui.base.int_arrays import Array, exact_sum, sums_by, widened
from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio, show
from netflow_gui.model.network import Network
from netflow_gui.model.validation import node_rows


class CommodityTerms(NamedTuple):
    """One commodity's own upper bound and cost on an arc."""

    upper: Number
    cost: Number


class Amounts(NamedTuple):
    """Every supply (above 0) and demand (below 0), in the order of the commodities."""

    commodity: Array
    node: Array
    amount: ExactArray


class CommodityModel:
    """The limits are those of the arcs, the bundles, the nodes' entries and the nodes' exits."""

    def __init__(self, network: Network):
        nodes, arcs, extras = network.node_table, network.arc_table, network.extras
        self.network = network
        self.start = np.column_stack([arcs.tail, arcs.head]).ravel()
        self.end = np.column_stack([arcs.head, arcs.tail]).ravel()
        self.commodity_count = len(extras.commodities)
        self.first_bundle, self.first_entry = len(arcs), len(arcs) + len(extras.bundles)
        self.first_exit = self.first_entry + len(nodes)
        shared = arcs.upper.followed_by(ExactArray.of(each.upper for each in extras.bundles))
        self.upper = shared.followed_by(nodes.capacity).followed_by(nodes.capacity)

    @cached_property
    def may_need_cycles(self) -> bool:
        """Whether a lower bound or a negative cost could make a commodity go round a cycle."""
        arcs = self.network.arc_table
        return self.network.problem_type.has_commodities and bool(
            len(arcs.lower.nonzero())
            or (arcs.cost.numerators < 0).any()
            or any(terms.cost < 0 for own in self.own.values() for terms in own.values())
        )

    @cached_property
    def moves(self) -> Array:
        """Those that flow can make."""
        undirected = self.network.arc_table.undirected
        is_way = np.column_stack([np.ones(len(undirected), bool), undirected]).ravel()
        is_useful = self.start != self.end
        if self.may_need_cycles:
            is_useful |= ~np.repeat(undirected, 2)
        return np.flatnonzero(is_way & is_useful)

    @cached_property
    def members(self) -> tuple[Array, Array]:
        """Pairs of a move and a finite limit that it counts towards, in the order of the moves."""
        column, moves = self.network.arc_table.bundles, self.moves
        index = {each.name: row for row, each in enumerate(self.network.extras.bundles)}
        bundled = [
            (move, self.first_bundle + index[name])
            for move in moves[column[moves >> 1].astype(bool)].tolist()
            for name in set(column[move >> 1])
        ]
        tied, bundles = np.array(bundled, np.int64).reshape(-1, 2).T
        owners = np.concatenate([moves, moves, moves, tied])
        at_nodes = self.first_entry + self.end[moves], self.first_exit + self.start[moves]
        limits = np.concatenate([moves >> 1, *at_nodes, bundles])
        kept = np.flatnonzero(~self.upper.infinite[limits])
        kept = kept[np.lexsort((limits[kept], owners[kept]))]
        return owners[kept], limits[kept]

    def limits_of(self, moves: Array) -> tuple[Array, Array]:
        """Pairs of a place in `moves` and a limit of the move there."""
        owners, limits = self.members
        places, found = group_rows(group_starts(owners, len(self.start)), moves)
        return places, limits[found]

    def tolls(self, prices: Array) -> Array:
        """For each move, the sum of its limits' prices. A lower bound's price is below 0."""
        owners, limits = self.members
        others = np.flatnonzero(limits >= self.first_bundle)
        shared = sums_by(owners[others], prices[limits[others]], len(self.start))
        return widened(shared, 2) + widened(np.repeat(prices[: self.first_bundle], 2), 2)

    @cached_property
    def own(self) -> dict[int, dict[int, CommodityTerms]]:
        """For each commodity that has any, its terms by arc."""
        arcs, own = self.network.arc_table, dict[int, dict[int, CommodityTerms]]()
        index = {each.name: row for row, each in enumerate(self.network.extras.commodities)}
        for arc in np.flatnonzero(arcs.commodities).tolist():
            for name, given in arcs.commodities[arc].items():
                terms = CommodityTerms(
                    given.get("upper", INFINITY), given.get("cost", arcs.cost[arc])
                )
                own.setdefault(index[name], {})[arc] = terms
        return own

    @cached_property
    def supplies(self) -> list[dict[int, Number]]:
        """For each commodity, its supplies and demands by node, with `plenty` for infinity."""
        if not self.with_infinite_amounts:
            return self.given_supplies
        return [
            {node: max(-self.plenty, min(b, self.plenty)) for node, b in each.items()}
            for each in self.given_supplies
        ]

    @cached_property
    def given_supplies(self) -> list[dict[int, Number]]:
        row = node_rows(self.network.node_table.name)
        commodities = self.network.extras.commodities
        return [{row[name]: b for name, b in each.supply.items() if b} for each in commodities]

    @cached_property
    def with_infinite_amounts(self) -> list[int]:
        """The commodities that have one."""
        supplies = enumerate(each.supply for each in self.network.extras.commodities)
        return sorted({k for k, each in supplies for b in each.values() if isinstance(b, float)})

    @cached_property
    def is_open_ended(self) -> bool:
        """Whether some commodity has both an infinite supply and an infinite demand."""
        supplies = (self.given_supplies[each] for each in self.with_infinite_amounts)
        return any({INFINITY, -INFINITY} <= set(each.values()) for each in supplies)

    @cached_property
    def plenty(self) -> int:
        """More than can be delivered, provided that every route meets some finite number."""
        amounts = [magnitude(b) for each in self.given_supplies for b in each.values()]
        amounts += [terms.upper for own in self.own.values() for terms in own.values()]
        finite = sum(each for each in amounts if each != INFINITY)
        finite += self.network.arc_table.lower.sum()
        return math.floor(finite + self.upper.positive_sum()) + 1

    @cached_property
    def amounts(self) -> Amounts:
        """`supplies` as columns, which is quicker for a city's trips."""
        row = node_rows(self.network.node_table.name)
        supplies = [each.supply for each in self.network.extras.commodities]
        commodity = np.repeat(np.arange(len(supplies)), [len(each) for each in supplies])
        node = np.array([row[name] for each in supplies for name in each], np.int64)
        values = [b for each in supplies for b in each.values()]
        if self.with_infinite_amounts:
            values = [max(-self.plenty, min(b, self.plenty)) for b in values]
        amount = ExactArray.of(values)
        used = amount.nonzero()
        return Amounts(commodity[used], node[used], amount.take(used))

    @cached_property
    def total_numerators(self) -> tuple[Array, Array]:
        """What each commodity offers and what it needs, over the scale of `amounts`."""
        commodity, _, amount = self.amounts
        offered, needed = (
            sums_by(commodity, np.maximum(each, 0), self.commodity_count)
            for each in (amount.numerators, -amount.numerators)
        )
        return offered, needed

    @cached_property
    def totals(self) -> list[tuple[Number, Number]]:
        """For each commodity, what it offers and what it needs."""
        scale = self.amounts.amount.scale
        return list(zip(*(ExactArray(each, scale) for each in self.total_numerators), strict=True))

    @cached_property
    def wanted(self) -> Number:
        """The most that the supplies and demands alone let be delivered."""
        return ratio(exact_sum(np.minimum(*self.total_numerators)), self.amounts.amount.scale)

    def share_of_wanted(self, amount: str) -> str:
        """Such as "7 of 9", or just "7" if there is no end to what is wanted."""
        return amount if self.is_open_ended else f"{amount} of {show(self.wanted)}"

    def bound_priced(self, limit: int, price: Number) -> Number:
        """The bound that a limit's price belongs to: below 0, that is the arc's lower bound."""
        return self.network.arc_table.lower[limit] if price < 0 else self.upper[limit]

    def limit_key(self, limit: int) -> tuple[str, int | str]:
        """Its kind, and the arc's index or the name of the bundle or node."""
        network = self.network
        if limit < self.first_bundle:
            return "arcs", limit
        if limit < self.first_entry:
            return "bundles", network.extras.bundles[limit - self.first_bundle].name
        return "nodes", network.node_name((limit - self.first_entry) % len(network.node_table))

    def limit_name(self, limit: int) -> str:
        kind, key = self.limit_key(limit)
        if kind == "nodes":
            return f"the way {'out of' if limit >= self.first_exit else 'into'} {key}"
        return self.network.arc_name(limit) if kind == "arcs" else f"the bundle {key}"

    def move_name(self, move: int) -> str:
        return " → ".join(map(self.network.node_name, (self.start[move], self.end[move])))
