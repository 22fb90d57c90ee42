"""Supplies and demands in lists: as numbers, as ranges, or repeated on each arc."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.tables.cells import NumberParser, limits_by_sign
from netflow_gui.formats.tables.column_roles import SIGN
from netflow_gui.formats.tables.lists.columns import ListColumns
from netflow_gui.formats.tables.vocabulary import name_key
from netflow_gui.model.network import Network
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.model.tables import NodeTable

SUPPLY_COLUMNS = ("supply", "supply_min", "supply_max")


def read_supplies(table: ListColumns, numbers: NumberParser) -> dict[str, list[Any]]:
    """Return the three columns of the model that hold the supplies of a node list."""
    sent, taken = (_amounts(table, role, numbers) for role in ("supply", "demand"))
    columns: dict[str, list[Any]] = {name: [] for name in SUPPLY_COLUMNS}
    for (supply, least, most), (demand, least_taken, most_taken) in zip(sent, taken, strict=True):
        net = supply - demand if INFINITY not in (supply, demand) else INFINITY
        columns["supply"].append(net)
        columns["supply_min"].append(_difference(least, supply, most_taken, demand))
        columns["supply_max"].append(_difference(most, supply, least_taken, demand))
    return columns


def _difference(
    sent: Number | None, supply: Number, taken: Number | None, demand: Number
) -> Number | None:
    """One limit of the net outflow. A limit that is not given equals its amount."""
    if sent is None and taken is None:
        return None
    return (supply if sent is None else sent) - (demand if taken is None else taken)


def _amounts(
    table: ListColumns, role: str, numbers: NumberParser
) -> list[tuple[Number, Number | None, Number | None]]:
    """For each row, the supply or demand with its least and greatest value, where it has them."""

    def limit(cell: str) -> Number | None:
        return numbers.value(cell) if numbers.stored(cell) else None

    if not any(table.has(each) for each in (role, f"{role}_min", f"{role}_max")):
        return [(0, None, None)] * len(table.rows)
    ranges = table.read(role, numbers.limits, None)
    lows, highs = (table.read(f"{role}_{end}", limit, None) for end in ("min", "max"))
    amounts = []
    for ends, sign, low, high in zip(ranges, _signs(table, role), lows, highs, strict=True):
        if ends is None and (low is not None or high is not None):
            ends = _open_range(low, high)
        elif ends is not None and sign and ends[0] == ends[1]:
            ends = limits_by_sign(sign, ends[0])
        if ends is None or ends[0] == ends[1]:
            amounts.append((ends[0] if ends else 0, low, high))
        else:
            ends = ends[0] if low is None else low, ends[1] if high is None else high
            amounts.append(tuple(supply_columns(*ends).values()))
    return amounts


def _open_range(low: Number | None, high: Number | None) -> tuple[Number, Number]:
    """The range of a row that has limits and no amount."""
    if low is None:
        return limits_by_sign("<=", high or 0)
    return limits_by_sign(">=", low) if high is None else (low, high)


def _signs(table: ListColumns, role: str) -> list[str]:
    roles = table.region.roles
    if role in roles[1:] and roles[roles.index(role) - 1] == SIGN:
        return table.cells_at(roles.index(role) - 1)
    return [""] * len(table.rows)


def with_repeated_amounts(
    nodes: NodeTable,
    table: ListColumns,
    ends: Mapping[str, Array],
    numbers: NumberParser,
) -> NodeTable:
    """Read an arc list that gives its origin's supply and its destination's demand in each row.

    `ends` has the arcs' tails under "supply" and their heads under "demand".
    """
    limits: dict[int, tuple[Number, Number]] = {}
    for role, rows in ends.items():
        stated: dict[int, tuple[Number, Number]] = {}
        spelling: dict[str, str] = {}
        cells = table.read(role, numbers.limits, None)
        for index, (node, given) in enumerate(zip(rows.tolist(), cells, strict=True)):
            if given is not None and (first := stated.setdefault(node, given)) != given:
                name, amount = quoted(nodes.name[node]), show(first[0] or first[1])
                table.reject(index, role, f"an earlier row gives {name} the {role} {amount}.")
            name = nodes.name[node]
            if (
                given
                and len(name) > 2
                and (known := spelling.setdefault(name_key(name), name)) != name
            ):
                fault = (
                    f"{quoted(name)} looks like {quoted(known)}, whose {role} would count twice."
                )
                table.reject(index, role, fault)
        for node, (least, most) in stated.items():
            if role == "demand" and most > 0:
                least, most = -most, -least
            before = limits.get(node, (0, 0))
            limits[node] = before[0] + least, before[1] + most
    return with_ranges(nodes, list(limits), list(limits.values()))


def with_ranges(
    nodes: NodeTable, rows: Sequence[int], ranges: Sequence[tuple[Number, Number]]
) -> NodeTable:
    """Return the nodes with a least and a greatest net outflow for each of these rows."""
    values = [supply_columns(*ends) for ends in ranges]
    columns = {name: [each[name] for each in values] for name in SUPPLY_COLUMNS}
    return nodes.put(np.array(rows, np.int64), **columns)


def plants_without_supply(network: Network) -> list[int]:
    """Return the nodes whose capacity must be what they can supply.

    They have a capacity and only leaving arcs, in a network with demands and no supply at all.
    """
    nodes, arcs = network.node_table, network.arc_table
    supplies = [*nodes.supply.take(nodes.supply.nonzero())]
    supplies += [end for row in nodes.ranged_rows.tolist() for end in nodes.supply_range(row)]
    if not supplies or max(supplies) > 0 or nodes.role.any():
        return []
    is_entered = mask(np.concatenate([arcs.head, arcs.tail[arcs.undirected]]), len(nodes))
    is_plant = mask(arcs.tail, len(nodes)) & ~is_entered & ~nodes.capacity.infinite
    return [row for row in np.flatnonzero(is_plant).tolist() if nodes.supply_range(row) == (0, 0)]


def with_capacities_as_supplies(network: Network) -> Network:
    if not (plants := plants_without_supply(network)):
        return network
    nodes = network.node_table
    nodes = with_ranges(nodes, plants, [(0, nodes.capacity[row]) for row in plants])
    nodes = nodes.put(np.array(plants), capacity=[INFINITY] * len(plants))
    names = join_names(plants, network.node_name, most=4)
    note = f"No node has a supply, so the capacity of {names} is read as the most it can supply."
    return network.replace(node_table=nodes, reading_notes=(*network.reading_notes, note))
