"""Section 2: the requirements that matter, and the links that are worth having."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

from netflow_gui.base.graph_search import UnionFind
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.model.pair_edits import dominating_requirements


class Need(NamedTuple):
    one: int
    other: int
    flow: Number

    @property
    def pair(self) -> frozenset[int]:
        return frozenset(self[:2])


class Preliminaries:
    def __init__(self, network: Network, monitor: Monitor):
        self.network, self._monitor = network, monitor
        self._count, arcs, needs = (
            len(network.node_table),
            network.arc_table,
            network.requirement_table,
        )
        self.costs = list(arcs.cost)
        self.ends = list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
        self.tree_rows = dominating_requirements(network)
        self.first_tree = [
            Need(int(needs.tail[row]), int(needs.head[row]), needs.flow[row])
            for row in self.tree_rows
        ]
        self._moves: list[dict[int, Move]] = [{} for _ in range(self._count)]
        for link, (tail, head) in enumerate(self.ends):
            self._moves[head][link], self._moves[tail][link] = Move(link, False), Move(link, True)
        self.unreasonable = dict(self._drop_unreasonable())
        """Each link that drops out, in order, with the path that beats it."""
        self.links = [link for link in range(len(arcs)) if link not in self.unreasonable]
        self._paths_from = cache(self._cheapest_paths)

    @cached_property
    def raised(self) -> dict[frozenset[int], Number]:
        """For each pair, the least requirement on its path in the tree."""
        raised: dict[frozenset[int], Number] = {}
        members = {node: [node] for node in range(self._count)}
        for need in self.first_tree:
            left, right = members[need.one], members[need.other]
            raised |= {frozenset((a, b)): need.flow for a in left for b in right}
            members |= dict.fromkeys(left + right, left + right)
        return raised

    @cached_property
    def tree(self) -> list[Need]:
        """Of the trees that dominate the raised requirements, the one whose pairs lie closest."""
        by_flow, joined = defaultdict[Number, list[tuple[int, ...]]](list), UnionFind(self._count)
        for pair, flow in self.raised.items():
            by_flow[flow].append(tuple(sorted(pair)))
        tree = []
        for flow, _ in groupby(need.flow for need in self.first_tree):
            pairs = sorted(by_flow[flow], key=lambda ends: (self.distance(*ends), ends))
            tree += [Need(one, other, flow) for one, other in pairs if joined.join(one, other)]
        return tree

    def distance(self, one: int, other: int) -> Number:
        return self._paths_from(one)[other][0]

    def need_across(self, side: Array) -> Need | None:
        """The greatest requirement that a cut parts."""
        parted = (need for need in self.tree if side[need.one] != side[need.other])
        return max(parted, key=lambda need: need.flow, default=None)

    def path(self, one: int, other: int) -> list[Move]:
        return self._traced(self._paths_from(one), other)

    def nodes_along(self, start: int, path: list[Move]) -> list[int]:
        return [start, *(self.ends[link][forward] for link, forward in path)]

    def _drop_unreasonable(self) -> Iterator[tuple[int, list[Move]]]:
        """A path may use only the links that are left, so links that tie do not all drop out."""
        for link in sorted(range(len(self.ends)), key=self.costs.__getitem__)[::-1]:
            self._monitor("Looking for unreasonable links")
            tail, head = self.ends[link]
            held = {end: self._moves[end].pop(link) for end in {tail, head}}
            paths = self._cheapest_paths(tail, self.costs[link], head)
            if head in paths:
                yield link, self._traced(paths, head)
            else:
                for end, move in held.items():
                    self._moves[end][link] = move

    def _cheapest_paths(
        self, start: int, dearest: Number = INFINITY, goal: int = -1
    ) -> dict[int, tuple[Number, Move | None]]:
        found: dict[int, tuple[Number, Move | None]] = {}
        waiting: list[tuple[Number, int, int, Move | None]] = [(0, 0, start, None)]
        while waiting and goal not in found:
            cost, length, node, via = heapq.heappop(waiting)
            if node in found:
                continue
            found[node] = cost, via
            for link, move in self._moves[node].items():
                other, further = self.ends[link][move.forward], cost + self.costs[link]
                if other not in found and further <= dearest:
                    heapq.heappush(waiting, (further, length + 1, other, move))
        return found

    def _traced(self, paths: dict[int, tuple[Number, Move | None]], node: int) -> list[Move]:
        moves = []
        while (move := paths[node][1]) is not None:
            moves.append(move)
            node = self.ends[move.arc][not move.forward]
        return moves[::-1]
