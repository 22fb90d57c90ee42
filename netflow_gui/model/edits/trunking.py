"""Interoffice trunking (Jewell's section 8) as a problem of many commodities.

Each receiving office has a commodity. Channels are undirected arcs of cost 1, so the cheapest of
the greatest flows completes the most trunks with the fewest channels.
"""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, not_negative
from netflow_gui.model import edits
from netflow_gui.model.edits import commodity_edits
from netflow_gui.model.edits.pair_edits import rows_between, with_link
from netflow_gui.model.network import Network
from netflow_gui.model.records import Commodity

_SPACING, _LEAST_RADIUS = 170, 170


def blank_trunking(offices: str = "ABCD", channels: int = 5) -> Network:
    """A ring of offices, without any trunks yet."""
    network = with_offices(Network(problem="multi-commodity-max"), offices)
    for office in range(len(offices)):
        network = with_channels(network, office, (office + 1) % len(offices), channels)
    return network


def is_trunking(network: Network) -> bool:
    """Whether the matrices of trunks and of channels can stand for the network."""
    arcs, commodities, problem = network.arc_table, network.extras.commodities, network.problem_type
    if not (problem.has_commodities and problem.amounts_are_limits and (len(arcs) or commodities)):
        return False
    if not (arcs.undirected.all() and (arcs.cost.numerators == arcs.cost.scale).all()):
        return False
    receivers = {_receiver(each) for each in commodities} - {None}
    return len(receivers) == len(commodities)


def layer_of(network: Network, office: int) -> int | None:
    """The commodity that the office receives."""
    name, known = network.node_name(office), enumerate(network.extras.commodities)
    return next((layer for layer, each in known if each.supply.get(name, 0) < 0), None)


def trunks(network: Network, origin: int, destination: int) -> Number:
    if (layer := layer_of(network, destination)) is None:
        return 0
    return network.extras.commodities[layer].supply.get(network.node_name(origin), 0)


def with_trunks(network: Network, origin: int, destination: int, count: Number) -> Network:
    if not_negative(count) == INFINITY:
        raise InputError("The number of trunks must be finite.")
    layer, receiver = layer_of(network, destination), network.node_name(destination)
    old = {} if layer is None else network.extras.commodities[layer].supply
    supply = {name: b for name, b in {**old, network.node_name(origin): count}.items() if b > 0}
    if not supply:
        return network if layer is None else commodity_edits.delete_commodities(network, [layer])
    supply[receiver] = -sum(supply.values())
    if layer is None:
        return commodity_edits.add_commodity(network, f"to {receiver}", supply)
    return commodity_edits.set_commodity(network, layer, supply=supply)


def with_channels(network: Network, one: int, other: int, count: Number) -> Network:
    """`count` replaces the channels of all links between the two offices."""
    rows = rows_between(network.arc_table, one, other)
    if not not_negative(count):
        return edits.delete(network, [], rows) if len(rows) else network
    return with_link(edits.delete(network, [], rows[1:]), one, other, upper=count, cost=1)


def with_offices(network: Network, names: Sequence[str]) -> Network:
    """Add the missing offices, and then put all on a circle.

    A network without trunks that has none of the names is only a blank, and is replaced.
    """
    known = {*network.node_table.name.tolist()}
    if known.issuperset(names):
        return network
    if known.isdisjoint(names) and not network.extras.commodities:
        network = edits.delete(network, range(len(known)), [])
    for name in dict.fromkeys(name for name in names if name not in known):
        network = edits.add_node(network, 0, 0, name=name)
    count = len(network.node_table)
    radius = max(_SPACING * count / (2 * np.pi), _LEAST_RADIUS)
    angles = 2 * np.pi * np.arange(count) / count
    places = radius * np.column_stack([1.4 * np.sin(angles), -np.cos(angles)])
    return edits.move_nodes(network, range(count), places.round())


def _receiver(commodity: Commodity) -> str | None:
    """Its only node with a demand, provided that this takes all of the supplies."""
    demands = [name for name, amount in commodity.supply.items() if amount < 0]
    return demands[0] if len(demands) == 1 and sum(commodity.supply.values()) <= 0 else None
