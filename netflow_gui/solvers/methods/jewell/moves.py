"""The direct flow phase of section 5, the θ of section 6, and the flow's decomposition."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from netflow_gui.base.numbers import INFINITY, Number, ratio
from netflow_gui.solvers.methods.jewell.layers import FEEDER, Chain, Duals, Layers
from netflow_gui.solvers.results.decomposition import split_into_routes

BREAK_DOWN = "break-down"
EASING_OFF = "easing-off"
DECOUPLING = "decoupling"


class Labelling(NamedTuple):
    """A direct chain, the most that it can carry, and the edges that gave the labels."""

    chain: Chain
    amount: Number
    edges: list[int]


class NodeLabel(NamedTuple):
    """The paper's (i / F / ±): how much can reach a node, from where, and by which edge."""

    parent: int | None
    amount: Number
    edge: int


Labels: TypeAlias = Mapping[int, NodeLabel]


class Change(NamedTuple):
    """What limits θ: a branch of a layer, or for decoupling a mutual capacity."""

    kind: str
    layer: int
    row: int


def direct_edges(layers: Layers, layer: int) -> Iterator[tuple[int, int, int]]:
    """Yield the residual edges of active, uncoupled branches, each with its start and end."""
    for edge, start, end, branch in layers.open_edges(layer):
        if all(layers.room(limit, -1 if edge & 1 else 1) for limit in branch.limits):
            yield edge, start, end


def label_layer(layers: Layers, layer: int) -> dict[int, int]:
    """Label from the source until the sink is reached. Return each node's edge, in order."""
    leaving: dict[int, list[tuple[int, int]]] = {}
    for edge, start, end in direct_edges(layers, layer):
        leaving.setdefault(start, []).append((edge, end))
    edge_to, labelled = dict[int, int](), [layers.source]
    for node in labelled:
        for edge, end in leaving.get(node, ()):
            if end not in edge_to and end != layers.source:
                edge_to[end] = edge
                labelled.append(end)
            if end == layers.sink:
                return edge_to
    return edge_to


def labels_of(layers: Layers, layer: int, edges: Iterable[int]) -> Labels:
    """Step (3): the labels that these edges give, one after the other."""
    labels = {layers.source: NodeLabel(None, INFINITY, -1)}
    for edge in edges:
        (start, end), branch = layers.ends(layer, edge), layers.branches[layer][edge >> 1]
        rooms = (layers.room(limit, -1 if edge & 1 else 1) for limit in branch.limits)
        amount = min(labels[start].amount, layers.own_residual(layer, edge), *rooms)
        labels[end] = NodeLabel(start, amount, edge)
    return labels


def direct_chain(layers: Layers, layer: int) -> Labelling | None:
    if layers.sink not in (edge_to := label_layer(layers, layer)):
        return None
    edges, node = [], layers.sink
    while node != layers.source:
        edges.append(edge_to[node])
        node = layers.ends(layer, edges[-1])[0]
    return labelling_of(layers, Chain(layer, tuple(edges[::-1]), 1), [*edge_to.values()])


def labelling_of(layers: Layers, chain: Chain, edges: list[int]) -> Labelling:
    rooms = [layers.own_residual(chain.layer, edge) for edge in chain.edges]
    for limit, times in layers.incidence(chain).items():
        if (room := layers.room(limit, times)) != INFINITY:
            rooms.append(ratio(room, abs(times)))
    return Labelling(chain, min(rooms), edges)


def step_limits(layers: Layers, rates: Duals) -> list[tuple[Number, Change]]:
    """Each change of state, with the θ that would bring it."""
    limits: list[tuple[Number, Change]] = [
        (ratio(price, -rates.mutual[limit]), Change(DECOUPLING, -1, limit))
        for limit, price in layers.duals.mutual.items()
        if rates.mutual.get(limit, 0) * price < 0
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
    """Decompose the flow into paths, and the cycles that cost something or meet a lower bound."""
    for layer, branches in enumerate(layers.branches):
        flows = layers.flows[layer].items()
        used = ((index, branches[index].tail, branches[index].head, flow) for index, flow in flows)
        for amount, route in split_into_routes(used):
            along = [branches[index] for index in route.arcs if branches[index].move != FEEDER]
            is_forced = any(branch.move >> 1 in layers.lower for branch in along)
            cost: Number = sum(branch.cost for branch in along)
            if not route.closed or is_forced or cost:
                yield layer, amount, [branch.move for branch in along]
