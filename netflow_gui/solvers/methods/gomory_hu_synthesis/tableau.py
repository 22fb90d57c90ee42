"""The paper's tableau. A row (a₀, a₁, …) says: variable = a₀ + Σ aⱼ(−tⱼ), for independent tⱼ."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.dinic import UndirectedMaxFlow
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import PairRequirement
from netflow_gui.solvers.problems.synthesis.design import PricedCut

Row: TypeAlias = tuple[Number, ...]

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def indices_of(network: Network) -> list[str]:
    """What stands for each node in a variable's name: its own name if all are single characters."""
    names = network.node_table.name.tolist()
    is_terse = all(len(name) == 1 for name in names)
    return names if is_terse else [str(row + 1) for row in range(len(names))]


@dataclass(frozen=True, eq=False)
class Variable:
    """A capacity y, a cut's slack s, or a preliminary u. `rank` orders them for Bland's rule."""

    name: str
    rank: int
    link: int = -1
    side: Array | None = None
    is_preliminary: bool = False


class Inequality(NamedTuple):
    """A cut's constraint: the capacities of the links at `places`, less `slack`, equal `flow`."""

    slack: Variable
    places: tuple[int, ...]
    flow: Number


@dataclass(frozen=True, eq=False)
class Matrix:
    """The simplex tableau. Row 0 is z, the links' capacities follow, and then the cuts."""

    links: Sequence[int]
    variables: tuple[Variable, ...]
    rows: tuple[Row, ...]
    independent: tuple[Variable, ...]
    """Column 0 holds the constants, and has z in this place."""

    @property
    def line(self) -> int:
        """The first row below the double line."""
        return len(self.links) + 1

    @property
    def cost(self) -> Number:
        return -self.rows[0][0]

    def capacities(self, arc_count: int, column: int = 0) -> list[Number]:
        values: list[Number] = [0] * arc_count
        for link, row in zip(self.links, self.rows[1:], strict=False):
            values[link] = row[column]
        return values

    def priced_cuts(self) -> list[PricedCut]:
        pairs = zip(self.independent, self.rows[0], strict=True)
        return [PricedCut(each.side, price) for each, price in pairs if each.side is not None]

    def with_row(self, variable: Variable, row: Row) -> "Matrix":
        if variable in self.variables:
            return self
        return replace(self, variables=(*self.variables, variable), rows=(*self.rows, row))

    def with_inequality(self, inequality: Inequality) -> "Matrix":
        """The paper's updating: the cut in terms of the independent variables."""
        row: list[Number] = [-inequality.flow, *[0] * len(self.links)]
        for place in inequality.places:
            for column, value in enumerate(self.rows[place + 1]):
                if value:
                    row[column] = ratio(row[column] + value, 1)
        return self.with_row(inequality.slack, tuple(row))

    def without_inequalities(self) -> "Matrix":
        return replace(self, variables=self.variables[: self.line], rows=self.rows[: self.line])

    def pivoted(self, row: int, column: int) -> "Matrix":
        element = self.rows[row][column]
        shares = {j: ratio(value, element) for j, value in enumerate(self.rows[row]) if value}
        shares[column] = ratio(element + 1, element)

        def eliminated(old: Row) -> Row:
            if not (factor := old[column]):
                return old
            new = list(old)
            for j, share in shares.items():
                new[j] = ratio(old[j] - factor * share, 1)
            return tuple(new)

        return self._with_column(column, self.variables[row], map(eliminated, self.rows))

    def reversed_at(self, column: int) -> "Matrix":
        """For a preliminary variable, which may have either sign: its negative in its place."""
        variable = replace(self.independent[column], name=f"ū{self.independent[column].name[1:]}")
        rows = ((*row[:column], -row[column], *row[column + 1 :]) for row in self.rows)
        return self._with_column(column, variable, rows)

    def _with_column(self, column: int, variable: Variable, rows: Iterable[Row]) -> "Matrix":
        independent = (*self.independent[:column], variable, *self.independent[column + 1 :])
        return replace(self, rows=tuple(rows), independent=independent)


class MatrixBuilder:
    """Makes matrices and inequalities over some links, and names each variable once."""

    def __init__(self, network: Network, links: Sequence[int], monitor: Monitor):
        self._network = network
        self._links = links
        self._monitor = monitor
        self._tail = network.arc_table.tail[links]
        self._head = network.arc_table.head[links]
        self._indices = indices_of(network)
        self._uses = Counter[str]()
        self._known: dict[tuple[tuple[int, ...], Number], Inequality] = {}

    def start(self, capacities: Sequence[Number] | None = None) -> Matrix:
        """Step 0 of the paper. A link's starting capacity is written as y = capacity − u."""
        width = len(self._links) + 1
        costs = self._network.arc_table.cost
        z = Variable("z", -1)
        variables = [z]
        independent = [z]
        rows = []
        top = list[Number]([0])
        for place, link in enumerate(self._links):
            ends = (self._tail[place], self._head[place])
            initial = capacities[link] if capacities else 0
            variables.append(Variable(self._name("y", *ends), place, link))
            spare = Variable(self._name("u", *ends), -1, link, is_preliminary=True)
            independent.append(spare if initial else variables[-1])
            sign = 1 if initial else -1
            rows.append((initial, *[0] * place, sign, *[0] * (width - place - 2)))
            top[0] = ratio(top[0] - initial * costs[link], 1)
            top.append(-sign * costs[link])
        return Matrix(self._links, tuple(variables), (tuple(top), *rows), tuple(independent))

    def inequality(self, requirement: PairRequirement, side: Array) -> Inequality:
        key = tuple(np.flatnonzero(side[self._tail] != side[self._head]).tolist()), requirement.flow
        if key not in self._known:
            name = self._name("s", requirement.one, requirement.other)
            rank = len(self._links) + len(self._known)
            self._known[key] = Inequality(Variable(name, rank, side=side), *key)
        return self._known[key]

    def minimum_cuts(
        self, matrix: Matrix, requirements: Sequence[PairRequirement]
    ) -> Iterable[tuple[Array, Array]]:
        """For each requirement, the sides of the cuts nearest to its two nodes."""
        capacity = ExactArray.of(row[0] for row in matrix.rows[1 : matrix.line]).numerators
        count = len(self._network.node_table)
        links = UndirectedMaxFlow(self._tail, self._head, capacity, count, 1, self._monitor)
        for requirement in requirements:
            links.max_flow(requirement.one, requirement.other)
            yield links.source_side(requirement.one), links.sink_side(requirement.other)

    def link_count(self, side: Array) -> int:
        return int(np.count_nonzero(side[self._tail] != side[self._head]))

    def _name(self, letter: str, one: int, other: int) -> str:
        comma = "," if len(self._indices[-1]) > 1 else ""
        index = f"{self._indices[one]}{comma}{self._indices[other]}"
        is_numbered = index.isascii() and index.replace(",", "").isdigit()
        index = index.translate(_SUBSCRIPTS) if is_numbered else f"({index})"
        repeats = self._uses[letter + index]
        self._uses[letter + index] += 1
        mark = ("", "′", "″")[repeats] if repeats < 3 else f"⁽{repeats}⁾".translate(_SUPERSCRIPTS)
        return f"{letter}{mark}{index}"
