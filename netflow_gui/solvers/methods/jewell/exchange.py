"""The exchange flow phase: the linear program (5.2)-(5.3) over chains and loops, in fractions.

Listing all chains and loops takes exponential time, so each is found when it would gain at the
program's present duals. When none would, those duals are σ.
"""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.methods.jewell.layers import Chain, Duals, Layers

Row: TypeAlias = int | tuple[int, int]
"""A mutual capacity, or a layer and a residual edge that must not pass its branch's bound."""

_FORWARD = -1
_BACKWARD = -2


class Exchange:
    """The revised simplex method for the exchange phase. It is valid until the flows change.

    Keeping its basis from cycle to cycle is what makes a run of cycles without new flow finite.
    """

    def __init__(self, layers: Layers, monitor: Monitor):
        self._layers = layers
        self._monitor = monitor
        self._basic: dict[Row, Chain | Row] = {}
        """For each place in the basis, a chain or a row's slack."""
        self._inverse: dict[Row, dict[Row, Number]] = {}
        self._value: dict[Row, Number] = {}
        self._perturbation: dict[Row, Number] = {}
        """An infinitesimal part of each value, which breaks ties so that no basis recurs."""
        self._dual: dict[Row, Number] = {}
        self._random = random.Random(0)

    def solve(self) -> Duals:
        while True:
            self._monitor("Exchanging mutual capacity")
            while slack := [
                r for r, dual in self._dual.items() if dual < 0 and not self._is_coupled(r)
            ]:
                self._enter(slack[0], {slack[0]: 1}, -self._dual[slack[0]])
            scale = math.lcm(*(Fraction(dual).denominator for dual in self._dual.values()))
            duals = {row: int(dual * scale) for row, dual in self._dual.items()}
            found = [self._price(layer, duals, scale) for layer in range(len(self._layers.flows))]
            if not (chains := [each for each in found if isinstance(each, Chain)]):
                mutual = {row: dual for row, dual in self._dual.items() if isinstance(row, int)}
                return Duals([each for each in found if isinstance(each, list)], mutual)
            for chain in chains:
                column = self._column(chain)
                gain = chain.delivers - sum(self._dual.get(r, 0) * a for r, a in column.items())
                if gain > 0:
                    self._enter(chain, column, gain)

    def amounts(self) -> dict[Chain, Number]:
        """δ for the chains and loops in the basis, of which some may be 0."""
        chains = {c: self._value[p] for p, c in self._basic.items() if isinstance(c, Chain)}
        return dict(
            sorted(chains.items(), key=lambda item: (not item[1], -item[0].delivers, item[0]))
        )

    def _is_coupled(self, row: Chain | Row) -> bool:
        return isinstance(row, int) and row in self._layers.duals.mutual

    def _column(self, chain: Chain) -> dict[Row, int]:
        layers = self._layers
        column = dict[Row, int]()
        column.update(layers.incidence(chain).items())
        for edge in chain.edges:
            for bound, sign in ((edge, 1), (edge ^ 1, -1)):
                if layers.own_residual(chain.layer, bound) not in (0, INFINITY):
                    column[chain.layer, bound] = sign
        return column

    def _enter(self, entering: Chain | Row, column: dict[Row, int], gain: Number) -> None:
        for row in [row for row in column if row not in self._basic]:
            self._basic[row], self._inverse[row], self._perturbation[row] = (
                row,
                {row: 1},
                self._random_perturbation(),
            )
            layers = self._layers
            self._value[row] = (
                layers.residual[row] if isinstance(row, int) else layers.own_residual(*row)
            )
        rates = {
            place: rate
            for place, inverse in self._inverse.items()
            if (rate := sum(inverse[row] * a for row, a in column.items() if row in inverse))
        }
        # The slack of a coupled capacity must stay 0, whichever way it would move.
        stuck = [place for place in rates if self._is_coupled(self._basic[place])]
        if stuck:
            leaving = stuck[0]
        else:
            leaving = min(
                (place for place, rate in rates.items() if rate > 0),
                key=lambda p: (
                    ratio(self._value[p], rates[p]),
                    ratio(self._perturbation[p], rates[p]),
                ),
            )
        pivot = rates.pop(leaving)
        self._basic[leaving] = entering
        row_out = self._inverse[leaving] = {
            r: ratio(a, pivot) for r, a in self._inverse[leaving].items()
        }
        for values in (self._value, self._perturbation):
            step = values[leaving] = ratio(values[leaving], pivot)
            for place, rate in rates.items() if step else ():
                values[place] = ratio(values[place] - rate * step, 1)
        for place, rate in rates.items():
            _add(self._inverse[place], row_out, -rate)
        _add(self._dual, row_out, gain)
        if stuck:
            self._perturbation = {
                place: self._random_perturbation() for place in self._perturbation
            }

    def _random_perturbation(self) -> int:
        return self._random.randrange(1, 2**40)

    def _price(self, layer: int, duals: dict[Row, int], scale: int) -> Chain | list[Number]:
        """A chain or loop that gains, or else the layer's σ (Bellman and Ford's method)."""
        layers = self._layers
        source, sink = layers.source, layers.sink
        steps = [
            (_FORWARD, sink, source, -scale),
            *self._steps(layer, duals),
            (_BACKWARD, source, sink, scale),
        ]
        distance = [0] * (sink + 1)
        predecessor = dict[int, tuple[int, int]]()
        while True:
            raised = None
            for edge, start, end, weight in steps:
                if distance[start] - weight > distance[end]:
                    distance[end], predecessor[end], raised = (
                        distance[start] - weight,
                        (edge, start),
                        end,
                    )
            if raised is None:
                return [ratio(each - distance[sink], scale) for each in distance]
            if edges := _cycle(predecessor, raised):
                delivers = (_FORWARD in edges) - (_BACKWARD in edges)
                begin = edges.index(min(edges))
                return Chain(
                    layer, tuple(w for w in edges[begin:] + edges[:begin] if w >= 0), delivers
                )

    def _steps(self, layer: int, duals: dict[Row, int]) -> Iterator[tuple[int, int, int, int]]:
        for edge, start, end, branch in self._layers.open_edges(layer):
            mutual = sum(duals.get(limit, 0) for limit in branch.limits)
            own = duals.get((layer, edge), 0) - duals.get((layer, edge ^ 1), 0)
            yield edge, start, end, own + (-mutual if edge & 1 else mutual)


def _cycle(predecessor: dict[int, tuple[int, int]], node: int) -> list[int]:
    """Follow the predecessors from a node, and return the edges of the cycle that they reach."""
    edges = list[int]()
    place = dict[int, int]()
    while node in predecessor and node not in place:
        place[node] = len(edges)
        edge, node = predecessor[node]
        edges.append(edge)
    return edges[place[node] :][::-1] if node in place else []


def _add(target: dict[Row, Number], other: dict[Row, Number], factor: Number) -> None:
    for row, value in other.items():
        if total := target.get(row, 0) + factor * value:
            target[row] = ratio(total, 1)
        else:
            del target[row]
