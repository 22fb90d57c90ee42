"""A network as its commodities see it: the limits that they share, and each one's own terms.

A move is `2 * arc` with the arc's direction and `2 * arc + 1` against it.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import group_rows, group_starts
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, magnitude, show
from netflow_gui.model.network import Network
from netflow_gui.model.validation import node_rows


class CommodityTerms(NamedTuple):
    """One commodity's own upper bound and cost on an arc."""

    upper: Number
    cost: Number


class CommodityModel:
    """The limits are those of the arcs, the bundles, the nodes' entries and the nodes' exits."""

    def __init__(self, network: Network):
        nodes, arcs, extras = network.node_table, network.arc_table, network.extras
        self.network = network
        self.start = np.column_stack([arcs.tail, arcs.head]).ravel()
        self.end = np.column_stack([arcs.head, arcs.tail]).ravel()
        is_way = np.column_stack([np.ones(len(arcs), bool), arcs.undirected]).ravel()
        self.moves = np.flatnonzero(is_way & (self.start != self.end))
        """Those that flow can make."""
        self.first_bundle, self.first_entry = len(arcs), len(arcs) + len(extras.bundles)
        self.first_exit = self.first_entry + len(nodes)
        shared = arcs.upper.followed_by(ExactArray.of(each.upper for each in extras.bundles))
        self.upper = shared.followed_by(nodes.capacity).followed_by(nodes.capacity)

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
        if not self.has_infinite_amounts:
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
    def has_infinite_amounts(self) -> bool:
        return any(isinstance(b, float) for each in self.given_supplies for b in each.values())

    @cached_property
    def is_open_ended(self) -> bool:
        """Whether some commodity has both an infinite supply and an infinite demand."""
        return any({INFINITY, -INFINITY} <= set(each.values()) for each in self.given_supplies)

    @cached_property
    def plenty(self) -> int:
        """More than can be delivered, provided that every route meets some finite number."""
        amounts = [magnitude(b) for each in self.given_supplies for b in each.values()]
        amounts += [terms.upper for own in self.own.values() for terms in own.values()]
        finite = sum(each for each in amounts if each != INFINITY)
        return math.floor(finite + self.upper.positive_sum()) + 1

    @cached_property
    def totals(self) -> list[tuple[Number, Number]]:
        """For each commodity, what it offers and what it needs."""
        amounts = (each.values() for each in self.supplies)
        return [(sum(b for b in bs if b > 0), -sum(b for b in bs if b < 0)) for bs in amounts]

    @cached_property
    def wanted(self) -> Number:
        """The most that the supplies and demands alone let be delivered."""
        return ExactArray.of(map(min, self.totals)).sum()

    def share_of_wanted(self, amount: str) -> str:
        """Such as "7 of 9", or just "7" if there is no end to what is wanted."""
        return amount if self.is_open_ended else f"{amount} of {show(self.wanted)}"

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
