"""The exchange flow phase: the linear program (5.2)-(5.3) over chains and loops, in fractions.

Listing all chains and loops takes exponential time, so each is found when it would gain at the
program's present duals. When none would, those duals are σ.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TypeAlias, TypeVar

from netflow_gui.base.numbers import INFINITY, Number, magnitude, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.methods.jewell.layers import Chain, Duals, Layers
from netflow_gui.solvers.methods.jewell.potentials import (
    WeightedEdge,
    from_least_edge,
    potentials_or_cycle,
)
from netflow_gui.solvers.results.decomposition import split_into_routes

Row: TypeAlias = int | tuple[int, int]
"""A limit, `~limit` for its lower bound, or a layer and a residual edge with its branch's bound."""

Key = TypeVar("Key")

_FORWARD = -1
_BACKWARD = -2


class Exchange:
    """The revised simplex method for the exchange phase.

    Keeping its basis from cycle to cycle is what makes a run of cycles without new flow finite.
    """

    def __init__(self, layers: Layers, monitor: Monitor):
        self._layers = layers
        self._monitor = monitor
        self._flows, self._shortfalls = layers.flows, layers.shortfalls
        self._basic: dict[Row, Chain | Row] = {}
        """For each place in the basis, a chain or a row's slack."""
        self._inverse: dict[Row, dict[Row, Number]] = {}
        self._value: dict[Row, Number] = {}
        self._perturbation: dict[Row, Number] = {}
        """An infinitesimal part of each value, which breaks ties so that no basis recurs."""
        self._dual: dict[Row, Number] = {}
        self._random = random.Random(0)

    @property
    def is_valid(self) -> bool:
        """Whether the flows and the shortfalls are still those that it was set up for."""
        return self._layers.flows is self._flows and self._layers.shortfalls == self._shortfalls

    def solve(self) -> Duals:
        while True:
            self._monitor("Exchanging mutual capacity")
            while slack := [
                r for r, dual in self._dual.items() if dual < 0 and not self._is_coupled(r)
            ]:
                self._enter(slack[0], {slack[0]: 1}, -self._dual[slack[0]])
            scale = math.lcm(*(Fraction(dual).denominator for dual in self._dual.values()))
            duals: dict[Row, int] = {
                r: int(d * scale) for r, d in self._dual.items() if isinstance(r, tuple)
            }
            rates = self._limit_rates()
            duals.update((limit, int(rate * scale)) for limit, rate in rates.items())
            found = [self._price(layer, duals, scale) for layer in range(len(self._layers.flows))]
            if not (chains := [each for each in found if isinstance(each, Chain)]):
                return Duals([each for each in found if isinstance(each, list)], rates)
            for chain in chains:
                column = self._column(chain)
                charge = sum(self._dual.get(row, 0) * a for row, a in column.items())
                gain = self._layers.gain(chain) - charge
                if gain > 0:
                    self._enter(chain, column, gain)

    def amounts(self) -> dict[Chain, Number]:
        """The basis's change of flow, as δ on chains and loops that do not cancel each other."""
        changes = defaultdict[int, dict[int, Number]](dict)
        for place, chain in self._basic.items():
            if isinstance(chain, Chain) and (amount := self._value[place]):
                for edge in chain.edges:
                    _add(changes[chain.layer], {edge >> 1: -1 if edge & 1 else 1}, amount)
        amounts = dict[Chain, Number]()
        for layer, by_branch in changes.items():
            edges = {2 * index + (x < 0): magnitude(x) for index, x in by_branch.items()}
            flows = ((edge, *self._layers.ends(layer, edge), x) for edge, x in edges.items())
            for amount, route in split_into_routes(flows):
                if route.closed:
                    chain = Chain(layer, from_least_edge(route.arcs), 0)
                else:
                    chain = Chain(layer, route.arcs, 1 if route.nodes[0] < route.nodes[-1] else -1)
                amounts[chain] = amount
        return amounts

    def _limit_rates(self) -> dict[int, Number]:
        """σ for the limits. A unit on a limit that is short gains 1."""
        rates = dict[int, Number]((limit, -1) for limit in self._shortfalls)
        for row, dual in self._dual.items():
            if isinstance(row, int):
                _add(rates, {row: 1} if row >= 0 else {~row: -1}, dual)
        return rates

    def _is_coupled(self, row: Chain | Row) -> bool:
        if not isinstance(row, int) or row in self._shortfalls:
            return False
        prices = self._layers.duals.mutual
        return prices.get(row, 0) > 0 if row >= 0 else prices.get(~row, 0) < 0

    def _column(self, chain: Chain) -> dict[Row, int]:
        layers = self._layers
        column = dict[Row, int]()
        for limit, times in layers.incidence(chain).items():
            for row, sign in ((limit, 1), (~limit, -1)):
                if layers.spare(limit, sign) != INFINITY:
                    column[row] = sign * times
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
            self._value[row] = self._slack(row)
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

    def _slack(self, row: Row) -> Number:
        if isinstance(row, tuple):
            return self._layers.own_residual(*row)
        return self._layers.spare(row, 1) if row >= 0 else self._layers.spare(~row, -1)

    def _random_perturbation(self) -> int:
        return self._random.randrange(1, 2**40)

    def _price(self, layer: int, duals: dict[Row, int], scale: int) -> Chain | list[Number]:
        """A chain or loop that gains, or else the layer's σ."""
        source, sink = self._layers.source, self._layers.sink
        reward = 0 if self._shortfalls else scale
        edges = [
            WeightedEdge(_FORWARD, sink, source, -reward),
            *self._edges(layer, duals),
            WeightedEdge(_BACKWARD, source, sink, reward),
        ]
        potential, cycle = potentials_or_cycle(edges, sink + 1)
        if not cycle:
            return [ratio(each - potential[sink], scale) for each in potential]
        delivers = (_FORWARD in cycle) - (_BACKWARD in cycle)
        return Chain(layer, tuple(edge for edge in cycle if edge >= 0), delivers)

    def _edges(self, layer: int, duals: dict[Row, int]) -> Iterator[WeightedEdge]:
        for edge, start, end, branch in self._layers.open_edges(layer):
            mutual = sum(duals.get(limit, 0) for limit in branch.limits)
            own = duals.get((layer, edge), 0) - duals.get((layer, edge ^ 1), 0)
            yield WeightedEdge(edge, start, end, own + (-mutual if edge & 1 else mutual))


def _add(target: dict[Key, Number], other: Mapping[Key, Number], factor: Number) -> None:
    for row, value in other.items():
        if total := target.get(row, 0) + factor * value:
            target[row] = ratio(total, 1)
        else:
            del target[row]
