"""The direct flow phase of section 5, the θ of section 6, and the flow's decomposition."""

from collections.abc import Iterator
from typing import NamedTuple

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Duals, Layers
from netflow_gui.solvers.results.decomposition import split_into_routes

BREAK_DOWN = "break-down"
EASING_OFF = "easing-off"
DECOUPLING = "decoupling"


class Labelling(NamedTuple):
    """A direct chain, the most that it can carry, and the nodes labelled to find it."""

    chain: Chain
    amount: Number
    labelled: list[int]


class Change(NamedTuple):
    """What limits θ: a branch of a layer, or for decoupling a mutual capacity."""

    kind: str
    layer: int
    row: int


def direct_edges(layers: Layers, layer: int) -> Iterator[tuple[int, int, int]]:
    """Yield the residual edges of active, uncoupled branches, each with its start and end."""
    for edge, start, end, branch in layers.open_edges(layer):
        is_coupled = any(limit in layers.duals.mutual for limit in branch.limits)
        if not is_coupled and (edge & 1 or all(layers.residual[limit] for limit in branch.limits)):
            yield edge, start, end


def direct_chain(layers: Layers, layer: int) -> Labelling | None:
    """Label from the source towards the sink."""
    leaving: dict[int, list[tuple[int, int]]] = {}
    for edge, start, end in direct_edges(layers, layer):
        leaving.setdefault(start, []).append((edge, end))
    predecessor, labelled = {layers.source: (-1, -1)}, [layers.source]
    for node in labelled:
        if layers.sink in predecessor:
            break
        for edge, end in leaving.get(node, ()):
            if end not in predecessor:
                predecessor[end] = edge, node
                labelled.append(end)
    if layers.sink not in predecessor:
        return None
    edges, node = [], layers.sink
    while node != layers.source:
        edge, node = predecessor[node]
        edges.append(edge)
    return labelling_of(layers, Chain(layer, tuple(edges[::-1]), 1), labelled)


def labelling_of(layers: Layers, chain: Chain, labelled: list[int]) -> Labelling:
    residuals = [
        ratio(layers.residual[g], times)
        for g, times in layers.incidence(chain).items()
        if times > 0
    ]
    return Labelling(
        chain,
        min([*residuals, *(layers.own_residual(chain.layer, edge) for edge in chain.edges)]),
        labelled,
    )


def step_limits(layers: Layers, rates: Duals) -> list[tuple[Number, Change]]:
    """Each change of state, with the θ that would bring it."""
    limits: list[tuple[Number, Change]] = [
        (ratio(price, -rates.mutual[limit]), Change(DECOUPLING, -1, limit))
        for limit, price in layers.duals.mutual.items()
        if rates.mutual.get(limit, 0) < 0
    ]
    for layer, (branches, slacks) in enumerate(zip(layers.branches, layers.slacks, strict=True)):
        for index, slack in enumerate(slacks):
            if slack and (rate := rates.drop(layer, branches[index])) and (rate > 0) == (slack > 0):
                kind = BREAK_DOWN if slack > 0 else EASING_OFF
                limits.append((ratio(slack, rate), Change(kind, layer, index)))
    return limits


def longest_step(limits: list[tuple[Number, Change]]) -> tuple[Number, list[Change]]:
    """θ of (6.6d), with all changes of state that it brings."""
    theta = min((limit for limit, _ in limits), default=INFINITY)
    return theta, [change for limit, change in limits if limit == theta]


def routes_of(layers: Layers) -> Iterator[tuple[int, Number, list[int]]]:
    """Decompose the flow into paths. Its cycles cost nothing, and are left out."""
    for layer, branches in enumerate(layers.branches):
        flows = layers.flows[layer].items()
        used = ((index, branches[index].tail, branches[index].head, flow) for index, flow in flows)
        for amount, route in split_into_routes(used):
            moves = [branches[index].move for index in route.arcs]
            if not route.closed:
                yield layer, amount, [move for move in moves if move != FEEDER]
