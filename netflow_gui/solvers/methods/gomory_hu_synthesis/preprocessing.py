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
from netflow_gui.model.edits.pair_edits import dominating_requirements
from netflow_gui.model.network import Network


class PairRequirement(NamedTuple):
    """The flow that is required between two nodes."""

    one: int
    other: int
    flow: Number

    @property
    def pair(self) -> frozenset[int]:
        return frozenset(self[:2])


class Preprocessing:
    """The dominating requirement tree, the links that are kept, and the cheapest paths on them."""

    def __init__(self, network: Network, monitor: Monitor):
        self.network = network
        self._monitor = monitor
        self._count = len(network.node_table)
        arcs = network.arc_table
        requirements = network.requirement_table
        self.costs = list(arcs.cost)
        self.ends = list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
        self.tree_rows = dominating_requirements(network)
        self.first_tree = [
            PairRequirement(
                int(requirements.tail[row]), int(requirements.head[row]), requirements.flow[row]
            )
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
        for requirement in self.first_tree:
            left, right = members[requirement.one], members[requirement.other]
            raised |= {frozenset((a, b)): requirement.flow for a in left for b in right}
            members |= dict.fromkeys(left + right, left + right)
        return raised

    @cached_property
    def tree(self) -> list[PairRequirement]:
        """Of the trees that dominate the raised requirements, the one whose pairs lie closest."""
        by_flow = defaultdict[Number, list[tuple[int, ...]]](list)
        joined = UnionFind(self._count)
        for pair, flow in self.raised.items():
            by_flow[flow].append(tuple(sorted(pair)))
        tree = []
        for flow, _ in groupby(requirement.flow for requirement in self.first_tree):
            pairs = sorted(by_flow[flow], key=lambda ends: (self.distance(*ends), ends))
            tree += [
                PairRequirement(one, other, flow)
                for one, other in pairs
                if joined.union(one, other)
            ]
        return tree

    def distance(self, one: int, other: int) -> Number:
        return self._paths_from(one)[other][0]

    def requirement_across(self, side: Array) -> PairRequirement | None:
        """Return the greatest requirement that crosses a cut."""
        parted = (
            requirement
            for requirement in self.tree
            if side[requirement.one] != side[requirement.other]
        )
        return max(parted, key=lambda requirement: requirement.flow, default=None)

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
        self, start: int, max_cost: Number = INFINITY, goal: int = -1
    ) -> dict[int, tuple[Number, Move | None]]:
        found: dict[int, tuple[Number, Move | None]] = {}
        waiting: list[tuple[Number, int, int, Move | None]] = [(0, 0, start, None)]
        while waiting and goal not in found:
            cost, length, node, via = heapq.heappop(waiting)
            if node in found:
                continue
            found[node] = cost, via
            for link, move in self._moves[node].items():
                other = self.ends[link][move.forward]
                further = cost + self.costs[link]
                if other not in found and further <= max_cost:
                    heapq.heappush(waiting, (further, length + 1, other, move))
        return found

    def _traced(self, paths: dict[int, tuple[Number, Move | None]], node: int) -> list[Move]:
        moves = []
        while (move := paths[node][1]) is not None:
            moves.append(move)
            node = self.ends[move.arc][not move.forward]
        return moves[::-1]
