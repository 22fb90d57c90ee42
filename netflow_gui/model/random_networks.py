"""Seeded networks of any problem and size, with small integers, an optimum and no crossing arcs.

Nodes stand in columns. Arcs join neighbouring columns from top to bottom, so that none cross.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.records import Commodity, Extras
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable, Role
from netflow_gui.model.transportation import COLUMN_GAP, ROW_GAP

MIN_NODES, MAX_NODES = 4, 300_000
_COLUMN_SPACING, _ROW_SPACING = 210, 170
_MAX_FULL_TABLE, _ROUTES_AN_ORIGIN = 100, 50


@dataclass(frozen=True)
class RandomSettings:
    """What a random network is made from. The same settings give the same network."""

    problem: str
    nodes: int
    seed: int


def random_network(settings: RandomSettings) -> Network:
    if not MIN_NODES <= settings.nodes <= MAX_NODES:
        raise InputError(f"A random network has {MIN_NODES} to {MAX_NODES:,} nodes.")
    return _Generator(settings).network()


class _Generator:
    """Lays out the nodes and arcs, and then draws numbers for them that are sure to be feasible."""

    def __init__(self, settings: RandomSettings):
        self._problem, self._count = problem_type_named(settings.problem), settings.nodes
        self._random = random.Random(f"{settings.problem} {settings.nodes} {settings.seed}")
        self._columns = self._node_columns()
        self._ends = list(
            self._routes() if self._problem.is_transportation else self._join_columns()
        )
        self._onward: dict[int, list[int]] = {}
        self._needed = [0] * len(self._ends)
        """For each arc, the capacity that keeps the network feasible."""

    def network(self) -> Network:
        problem, count, uses = self._problem, len(self._ends), self._problem.uses
        nodes: dict[str, Any] = self._names_and_positions()
        extras, requirements = Extras(), RequirementTable.create(0)
        if problem.is_transportation:
            nodes["supply"] = self._table_amounts()
        elif Feature.SUPPLY in uses:
            nodes["supply"] = self._supplies()
        elif problem.has_terminals:
            nodes["role"] = [Role.SOURCE, *[Role.NONE] * (self._count - 2), Role.SINK]
        elif problem.has_commodities:
            extras = Extras(commodities=tuple(self._commodities(nodes["name"])))
        elif problem.has_requirements:
            requirements = self._requirements()
        tail, head = np.array(self._ends).T
        arcs: dict[str, Any] = {"undirected": [problem.has_links] * count}
        if Feature.UPPER in uses and not (problem.is_transportation or problem.is_shortest_path):
            arcs["upper"] = self._capacities()
        if problem.has_costs:
            arcs["cost"] = self._random_integers(count, 1, 9)
        if Feature.SLOPE in uses:
            extras = Extras(epsilon=4)
            slopes = (self._random.choice([0, 0, 1, 2, -1]) for _ in range(count))
            arcs["slope"] = [max(b, -(a // 4)) for a, b in zip(arcs["upper"], slopes, strict=True)]
        return Network(problem=problem.name).replace(
            node_table=NodeTable.create(self._count, **nodes),
            arc_table=ArcTable.create(count, tail=tail, head=head, **arcs),
            requirement_table=requirements,
            extras=extras,
        )

    def _random_integers(self, count: int, least: int, most: int) -> list[int]:
        return self._random.choices(range(least, most + 1), k=count)

    def _node_columns(self) -> list[range]:
        count = self._count
        if self._problem.is_transportation:
            return [range(count // 2), range(count // 2, count)]
        lone = self._problem.has_terminals or (self._problem.is_single_flow and count < 9)
        inner = count - (2 if lone else 0)
        width = max(round(math.sqrt(inner * (0.6 if lone and count < 30 else 1.5))), 2 - lone)
        edges = [lone + inner * column // width for column in range(width + 1)]
        return [
            range(*pair)
            for pair in pairwise(([0] if lone else []) + edges + ([count] if lone else []))
        ]

    def _join_columns(self) -> Iterator[tuple[int, int]]:
        for left, right in pairwise(self._columns):
            one = other = 0
            while True:
                yield left[one], right[other]
                if (one, other) == (len(left) - 1, len(right) - 1):
                    break
                lead = (one + 1 - len(left) / 2) - (other + 1 - len(right) / 2)
                is_left = other == len(right) - 1 or lead < self._random.uniform(-0.4, 0.4)
                is_left &= one < len(left) - 1
                one, other = one + is_left, other + (not is_left)
        for column in self._columns:
            for pair in pairwise(column):
                if self._problem.has_links or self._random.random() < 0.7:
                    yield (
                        pair
                        if self._problem.has_links or self._random.random() < 0.5
                        else pair[::-1]
                    )

    def _routes(self) -> Iterator[tuple[int, int]]:
        origins, destinations = self._columns
        reach = len(destinations) if len(origins) <= _MAX_FULL_TABLE else _ROUTES_AN_ORIGIN // 2
        for origin in origins:
            for destination in destinations[max(origin - reach, 0) : origin + reach + 1]:
                yield origin, destination

    def _names_and_positions(self) -> dict[str, Any]:
        across, down = (
            (COLUMN_GAP, ROW_GAP)
            if self._problem.is_transportation
            else (_COLUMN_SPACING, _ROW_SPACING)
        )
        across = max(
            across, ROW_GAP * len(self._columns[0]) // 2 if self._problem.is_transportation else 0
        )
        tallest = max(map(len, self._columns))
        places = [
            (across * place, down * (row + (tallest - len(column)) / 2))
            for place, column in enumerate(self._columns)
            for row in range(len(column))
        ]
        names = [chr(65 + n) if self._count <= 26 else str(n + 1) for n in range(self._count)]
        if self._problem.is_transportation:
            sides = zip("SD", self._columns, strict=True)
            names = [f"{side}{n + 1}" for side, column in sides for n in range(len(column))]
        elif self._problem.has_terminals:
            names = ["s", *names[: self._count - 2], "t"]
        return {"name": names, "x": [x for x, _ in places], "y": [y for _, y in places]}

    def _send_forward(self, amount: int, start: int) -> int:
        """Send the amount to the last column by a random way, and return where it ends."""
        if not self._onward:
            column_of = [place for place, column in enumerate(self._columns) for _ in column]
            for arc, (tail, head) in enumerate(self._ends):
                if column_of[head] > column_of[tail]:
                    self._onward.setdefault(tail, []).append(arc)
        while start in self._onward:
            arc = self._random.choice(self._onward[start])
            self._needed[arc] += amount
            start = self._ends[arc][1]
        return start

    def _supplies(self) -> list[int]:
        supply, first = [0] * self._count, self._columns[0]
        inland = self._random.sample(
            range(self._columns[-1][0]), int(math.sqrt(self._count) - 3) * (self._count > 30)
        )
        for start in [*first, *[first[0]] * max(4 - len(first), 0), *inland]:
            amount = self._random.randint(2, 5)
            supply[start] += amount
            supply[self._send_forward(amount, start)] -= amount
        return supply

    def _table_amounts(self) -> list[int]:
        supply, (origins, destinations) = [0] * self._count, self._columns
        for place, destination in enumerate(destinations):
            origin = origins[min(place, len(origins) - 1)]
            sure, free = self._random_integers(2, 1, 6)
            supply[origin] += sure + free
            supply[destination] -= sure
            supply[self._send_forward(free, origin)] -= free
        return supply

    def _commodities(self, names: list[str]) -> Iterator[Commodity]:
        first = self._columns[0]
        for index in range(min(max(round(math.sqrt(self._count) * 0.75), 2), 60)):
            amount, start = self._random.randint(2, 5), first[index % len(first)]
            end = self._send_forward(amount, start)
            wanted = amount + 3 * (self._problem.name == "multi-commodity-max")
            yield Commodity(f"K{index + 1}", {names[start]: wanted, names[end]: -wanted})

    def _requirements(self) -> RequirementTable:
        count = min(self._count - 1, 40)
        pairs = {tuple(sorted(self._random.sample(range(self._count), 2))) for _ in range(count)}
        tail, head = np.array(sorted(pairs)).T
        return RequirementTable.create(
            len(tail), tail=tail, head=head, flow=self._random_integers(len(tail), 2, 8)
        )

    def _capacities(self) -> list[int]:
        most = 5 if self._problem.has_commodities else 9
        drawn = self._random_integers(
            len(self._ends), 1 if self._problem.has_commodities else 2, most
        )
        return [*map(max, drawn, self._needed)]
