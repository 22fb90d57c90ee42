"""The direct flow phase of section 5, the θ of section 6, and a flow told as routes."""

from collections.abc import Iterator
from typing import NamedTuple

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Duals, Layers
from netflow_gui.solvers.results.decomposition import split_into_routes

BREAK_DOWN, EASING_OFF, DECOUPLING = "break-down", "easing-off", "decoupling"


class Labelling(NamedTuple):
    chain: Chain
    amount: Number
    labelled: list[int]


class Change(NamedTuple):
    """What limits θ: a branch of a layer, or for decoupling a mutual capacity."""

    kind: str
    layer: int
    row: int


def direct_ways(layers: Layers, layer: int) -> Iterator[tuple[int, int, int]]:
    """The ways on active, uncoupled branches with room, each with its start and end."""
    for way, start, end, branch in layers.open_ways(layer):
        is_coupled = any(limit in layers.duals.mutual for limit in branch.limits)
        if not is_coupled and (way & 1 or all(layers.room[limit] for limit in branch.limits)):
            yield way, start, end


def direct_chain(layers: Layers, layer: int) -> Labelling | None:
    """Label from the source towards the sink."""
    leaving: dict[int, list[tuple[int, int]]] = {}
    for way, start, end in direct_ways(layers, layer):
        leaving.setdefault(start, []).append((way, end))
    via, labelled = {layers.source: (-1, -1)}, [layers.source]
    for node in labelled:
        for way, end in leaving.get(node, ()) if layers.sink not in via else ():
            if end not in via:
                via[end] = way, node
                labelled.append(end)
    if layers.sink not in via:
        return None
    ways, node = [], layers.sink
    while node != layers.source:
        way, node = via[node]
        ways.append(way)
    return labelling_of(layers, Chain(layer, tuple(ways[::-1]), 1), labelled)


def labelling_of(layers: Layers, chain: Chain, labelled: list[int]) -> Labelling:
    rooms = [
        ratio(layers.room[g], times) for g, times in layers.incidence(chain).items() if times > 0
    ]
    return Labelling(
        chain, min([*rooms, *(layers.own_room(chain.layer, way) for way in chain.ways)]), labelled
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
    """Flow that only goes round in a circle costs nothing, and is left out."""
    for layer, branches in enumerate(layers.branches):
        flows = layers.flows[layer].items()
        used = ((index, branches[index].tail, branches[index].head, flow) for index, flow in flows)
        for amount, route in split_into_routes(used):
            moves = [branches[index].move for index in route.arcs]
            if not route.closed:
                yield layer, amount, [move for move in moves if move != FEEDER]
