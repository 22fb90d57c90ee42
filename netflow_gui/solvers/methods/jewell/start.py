"""The first potentials and prices. Negative costs need prices U under which no loop gains."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.base.progress import Monitor
from netflow_gui.solvers.methods.jewell.layers import Chain, Duals, Layers
from netflow_gui.solvers.methods.jewell.potentials import WeightedEdge, potentials_or_cycle


class NegativeLoop(NamedTuple):
    """A loop that cost less than 0 at the prices so far, and the limit whose price mends that."""

    chain: Chain
    cost: Number
    limit: int | None
    """None if nothing limits the loop."""
    price: Number = 0


def set_first_duals(layers: Layers, monitor: Monitor) -> list[NegativeLoop]:
    """If a negative loop has no limit, only that one is returned, and all costs become 0."""
    loops, prices = list[NegativeLoop](), dict[int, Number]()
    nodes, heights = layers.sink + 1, list[Sequence[Number]]()
    for layer in range(len(layers.branches)):
        while True:
            monitor("Finding the first potentials")
            edges = _edges(layers, layer, prices)
            height, cycle = potentials_or_cycle(edges, nodes)
            if not cycle:
                break
            chain, cost = Chain(layer, cycle, 0), sum(edges[edge >> 1].weight for edge in cycle)
            if (limit := _limit_of(layers, chain)) is None:
                layers.drop_costs()
                set_first_duals(layers, monitor)
                return [NegativeLoop(chain, cost, None)]
            prices[limit] = ratio(
                prices.get(limit, 0) - ratio(cost, layers.incidence(chain)[limit]), 1
            )
            loops.append(NegativeLoop(chain, cost, limit, prices[limit]))
        heights.append(height)
    potentials = [
        _costs_to_sink(_edges(layers, layer, prices), height)
        for layer, height in enumerate(heights)
    ]
    supplies = (
        potential[branch.head]
        for potential, branches in zip(potentials, layers.branches, strict=True)
        for branch in branches
        if branch.tail == layers.source
    )
    least = min(supplies, default=0)
    layers.set_duals(Duals([[*each[:-2], least, 0] for each in potentials], prices))
    return loops


def _edges(layers: Layers, layer: int, prices: dict[int, Number]) -> list[WeightedEdge]:
    return [
        WeightedEdge(2 * index, b.tail, b.head, b.cost + sum(prices.get(g, 0) for g in b.limits))
        for index, b in enumerate(layers.branches[layer])
    ]


def _limit_of(layers: Layers, loop: Chain) -> int | None:
    """The least of the loop's mutual capacities, or else one made from an individual capacity."""
    if limits := [limit for limit in layers.incidence(loop) if layers.upper[limit] != INFINITY]:
        return min(limits, key=layers.upper.__getitem__)
    edge = min(loop.edges, key=lambda edge: layers.own_residual(loop.layer, edge))
    if layers.own_residual(loop.layer, edge) == INFINITY:
        return None
    return layers.make_mutual(loop.layer, edge >> 1)


def _costs_to_sink(edges: Sequence[WeightedEdge], height: Sequence[Number]) -> list[Number]:
    """The paper's start: the least-cost routes. Nodes without one get the greatest cost.

    Dijkstra's method runs on the costs less the fall in `height`, of which none is negative.
    """
    sink = len(height) - 1
    entering: list[list[tuple[int, Number]]] = [[] for _ in height]
    for _, start, end, weight in edges:
        entering[end].append((start, weight - height[start] + height[end]))
    found: dict[int, Number] = {}
    waiting: list[tuple[Number, int]] = [(0, sink)]
    while waiting:
        cost, node = heapq.heappop(waiting)
        if node not in found:
            found[node] = cost
            for start, weight in entering[node]:
                heapq.heappush(waiting, (cost + weight, start))
    greatest = max(found.values())
    return [found.get(node, greatest) + height[node] - height[sink] for node in range(sink + 1)]
