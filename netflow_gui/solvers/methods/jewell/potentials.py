"""Bellman and Ford's method in one layer, for the first potentials and for the rates σ."""

from collections.abc import Sequence
from typing import NamedTuple

from netflow_gui.base.numbers import Number


class WeightedEdge(NamedTuple):
    edge: int
    start: int
    end: int
    weight: Number


def potentials_or_cycle(
    edges: Sequence[WeightedEdge], node_count: int
) -> tuple[list[Number], tuple[int, ...]]:
    """Potentials that fall by at most its weight along each edge, or a cycle of negative weight."""
    potential: list[Number] = [0] * node_count
    predecessor = dict[int, tuple[int, int]]()
    while True:
        raised = None
        for edge, start, end, weight in edges:
            if potential[start] - weight > potential[end]:
                potential[end] = potential[start] - weight
                predecessor[end], raised = (edge, start), end
        if raised is None:
            return potential, ()
        if cycle := _cycle(predecessor, raised):
            return [], from_least_edge(cycle)


def from_least_edge(cycle: Sequence[int]) -> tuple[int, ...]:
    """The one way to write a cycle, so that equal cycles compare equal."""
    begin = cycle.index(min(cycle))
    return (*cycle[begin:], *cycle[:begin])


def _cycle(predecessor: dict[int, tuple[int, int]], node: int) -> list[int]:
    """Follow the predecessors from a node, and return the edges of the cycle that they reach."""
    edges = list[int]()
    place = dict[int, int]()
    while node in predecessor and node not in place:
        place[node] = len(edges)
        edge, node = predecessor[node]
        edges.append(edge)
    return edges[place[node] :][::-1] if node in place else []
