"""A network read as a transportation table: origins, destinations, and routes between them."""

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Node

COLUMN_GAP, ROW_GAP = 300, 120


def origin_mask(network: Network) -> Array:
    """A node without a supply takes its side from its arcs, or else from where it is drawn."""
    nodes, arcs = network.node_table, network.arc_table
    supply = nodes.supply.numerators
    if (supply != 0).all():
        return np.asarray(supply > 0, bool)
    sends, takes = mask(arcs.tail, len(nodes)), mask(arcs.head, len(nodes))
    is_left = ~(nodes.x > (nodes.x.min() + nodes.x.max()) / 2)
    return np.where(supply != 0, supply > 0, np.where(sends != takes, sends, is_left)).astype(bool)


def is_assignment(network: Network) -> bool:
    """Whether it is a transportation problem in which every supply and demand is 1."""
    supply = network.node_table.supply
    is_unit = abs(supply.numerators) == supply.scale
    return network.problem_type.is_transportation and bool(len(is_unit) and is_unit.all())


def stray_arcs(network: Network, is_origin: Array) -> Array:
    """A mask of the arcs that are no cell of the table."""
    arcs = network.arc_table
    return ~is_origin[arcs.tail] | is_origin[arcs.head] | arcs.undirected


def check_transportation(network: Network) -> None:
    stray = stray_arcs(network, origin_mask(network))
    if stray.any():
        arc = int(stray.argmax())
        raise InputError(
            f"Arc {arc + 1} ({network.arc_name(arc)}) does not lead one way from an origin "
            "(positive supply) to a destination (negative supply), as each route of a "
            "transportation problem must. Change it, or solve for minimum cost.",
            arcs=[arc],
        )


def blank_table(size: int, amount: int) -> Network:
    """Origins and destinations of one amount, with every route between them at cost 0."""
    origins = [Node(f"O{index + 1}", supply=amount) for index in range(size)]
    destinations = [Node(f"D{index + 1}", supply=-amount) for index in range(size)]
    arcs = [Arc(origin.name, goal.name) for origin in origins for goal in destinations]
    return Network([*origins, *destinations], arcs, "transportation")


def add_row_or_column(network: Network, is_origin: bool) -> Network:
    """A row or column like the last one, drawn below it, with every route at cost 0."""
    nodes, side = network.node_table, origin_mask(network) == is_origin
    peers, others = np.flatnonzero(side), np.flatnonzero(~side)
    if len(peers):
        name, supply = nodes.name[peers[-1]], nodes.supply[peers[-1]]
        x, y = nodes.x[peers[-1]], nodes.y[peers].max() + ROW_GAP
    else:
        name, supply = ("O1", 1) if is_origin else ("D1", -1)
        x, y = (nodes.x[others[0]] if len(others) else 0) - supply * COLUMN_GAP, 0
    network = edits.add_node(
        network, x, y, name=edits.unused_name(name, set(nodes.name)), supply=supply
    )
    added = np.full(len(others), len(nodes))
    return edits.add_arcs(network, *((added, others) if is_origin else (others, added)))
