"""Edits. Each makes a new network from an old one, or refuses with the reason.

The old network stays as it was, so keeping it is all that undo needs.
"""

import dataclasses
import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.model.closures import without_closed
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.model.tables import ArcTable, NodeTable, Role
from netflow_gui.model.validation import check_rules, node_rows

Rows: TypeAlias = Sequence[int] | Array

_SLACK_GAP = 200


def add_node(network: Network, x: float, y: float, **values: Any) -> Network:
    """Append a node, under the next free name unless one is given."""
    values = {"name": next(_fresh_names(network)), "x": x, "y": y, **values}
    added = NodeTable.create(1, **_repeated(values, 1))
    nodes = network.node_table.followed_by(added)
    node_rows(nodes.name)
    return _checked(network, node_table=nodes)


def add_arcs(network: Network, tails: Rows, heads: Rows, **columns: Any) -> Network:
    added = ArcTable.create(len(tails), tail=tails, head=heads, **columns)
    return _checked(network, arc_table=network.arc_table.followed_by(added))


def set_nodes(network: Network, rows: Rows, **values: Any) -> Network:
    """Give all of the nodes the same values. A new slack node relieves the old one."""
    old = nodes = network.node_table
    rows = _array(rows)
    if values.get("role") == Role.SLACK:
        slack = nodes.having(Role.SLACK)
        nodes = nodes.put(slack, role=[Role.NONE] * len(slack))
    nodes = nodes.put(rows, **_repeated(values, len(rows)))
    if "name" not in values:
        return _checked(network, node_table=nodes)
    node_rows(nodes.name)
    extras = _renamed(network.extras, dict(zip(old.name, nodes.name, strict=True)))
    return _checked(network, node_table=nodes, extras=extras)


def set_arcs(network: Network, rows: Rows, **values: Any) -> Network:
    """Give all of the arcs the same values."""
    arcs = network.arc_table.put(_array(rows), **_repeated(values, len(rows)))
    return _checked(network, arc_table=arcs)


def set_requirements(network: Network, rows: Rows, **values: Any) -> Network:
    if not 0 <= values.get("flow", 0) < INFINITY:
        raise InputError("A requirement is finite and not negative.")
    table = network.requirement_table.put(_array(rows), **_repeated(values, len(rows)))
    return network.replace(requirement_table=table)


def set_extras(network: Network, **parts: Any) -> Network:
    return network.replace(extras=dataclasses.replace(network.extras, **parts))


def move_nodes(network: Network, rows: Rows, positions: Array) -> Network:
    nodes = network.node_table.put(_array(rows), x=positions[:, 0], y=positions[:, 1])
    return _checked(network, node_table=nodes)


def straighten_arcs(network: Network, rows: Rows) -> Network:
    """Leave the arcs' curves and labels to the drawing again."""
    return set_arcs(network, rows, bend=np.nan, label_along=np.nan, label_aside=np.nan)


def reverse_arcs(network: Network, rows: Rows) -> Network:
    """Swap the arcs' ends. Their curves and labels stay where they are."""
    rows = _array(rows)
    old = network.arc_table.take(rows)
    loop = old.tail == old.head
    side = np.where(loop, 1, -1)
    arcs = network.arc_table.put(
        rows,
        tail=old.head,
        head=old.tail,
        bend=side * old.bend,
        label_along=np.where(loop, old.label_along, np.round(1 - old.label_along, 3)),
        label_aside=side * old.label_aside,
    )
    return network.replace(arc_table=arcs)


def double_arcs(network: Network, rows: Rows) -> Network:
    """Append a parallel twin of each arc."""
    count, arcs = len(network.arc_table), network.arc_table
    doubled = network.replace(arc_table=arcs.followed_by(arcs.take(_array(rows))))
    return straighten_arcs(doubled, count + np.arange(len(rows)))


def negate_supplies(network: Network, rows: Rows) -> Network:
    nodes, rows = network.node_table, _array(rows)

    def negated(limits: Array) -> list[Number | None]:
        return [None if limit is None else -limit for limit in limits[rows]]

    nodes = nodes.put(
        rows,
        supply=-nodes.supply.take(rows),
        supply_min=negated(nodes.supply_max),
        supply_max=negated(nodes.supply_min),
    )
    return network.replace(node_table=nodes)


def supplies_as_limits(network: Network, of_demands: bool = False) -> Network:
    """Let suppliers send less than their supplies, or else customers get less than they demand."""
    nodes, sign = network.node_table, -1 if of_demands else 1
    rows = np.flatnonzero((sign * network.supplies().numerators > 0) & (nodes.role != Role.SLACK))
    ranges = (nodes.supply_range(row) for row in rows.tolist())
    values = [supply_columns(min(least, 0), max(most, 0)) for least, most in ranges]
    columns = {name: [each[name] for each in values] for name in supply_columns(0, 0)}
    return _checked(network, node_table=nodes.put(rows, **columns))


def set_closed(network: Network, nodes: Rows, arcs: Rows, closed: bool) -> Network:
    return set_arcs(set_nodes(network, nodes, closed=closed), arcs, closed=closed)


def swap_costs_and_profits(network: Network) -> Network:
    """Read the same numbers as profits to maximise, or as costs again."""
    arcs = dataclasses.replace(network.arc_table, cost=-network.arc_table.cost)
    extras = dataclasses.replace(network.extras, profits=not network.extras.profits)
    return _checked(network, arc_table=arcs, extras=extras)


def add_slack_node(network: Network) -> Network:
    """Add a slack node with free arcs that take any surplus or make up any shortage."""
    nodes = network.node_table
    supply, slack = without_closed(network).supplies(), len(nodes)
    surplus = supply.sum() > 0
    served = np.flatnonzero(supply.numerators > 0 if surplus else supply.numerators < 0)
    name = unused_name("surplus" if surplus else "shortage", set(nodes.name))
    is_on_the_left = nodes.x[served].mean() <= nodes.x.mean()
    x = nodes.x.min() - _SLACK_GAP if is_on_the_left else nodes.x.max() + _SLACK_GAP
    y = nodes.y[served].mean()
    network = add_node(network, np.round(x), np.round(y), name=name, role=Role.SLACK)
    ends = np.full(len(served), slack)
    if surplus:
        return add_arcs(network, served, ends, upper=supply.take(served))
    return add_arcs(network, ends, served, upper=-supply.take(served))


def delete(network: Network, nodes: Rows, arcs: Rows, requirements: Rows = ()) -> Network:
    """Remove the nodes with all that refers to them, the arcs, and the requirements.

    In a scenario the requirements only fall to 0, so that the base keeps them.
    """
    if network.scenario is not None:
        network, requirements = set_requirements(network, requirements, flow=0), ()
    needs = network.requirement_table
    needs = needs.take(np.flatnonzero(~mask(_array(requirements), len(needs))))
    network = network.replace(requirement_table=needs)
    kept_nodes = ~mask(_array(nodes), len(network.node_table))
    return _part(network, kept_nodes, ~mask(_array(arcs), len(network.arc_table)))


def extract(network: Network, nodes: Rows, arcs: Rows) -> Network:
    """The nodes with the arcs among them, and the arcs with their ends."""
    table, arcs = network.arc_table, _array(arcs)
    chosen = mask(_array(nodes), len(network.node_table))
    kept_arcs = (chosen[table.tail] & chosen[table.head]) | mask(arcs, len(table))
    chosen[table.tail[arcs]] = chosen[table.head[arcs]] = True
    part = without_scenarios(_part(network, chosen, kept_arcs))
    part = set_extras(part, annotations=())
    return set_extras(part, source=None, epsilon=None, unknown={}, title="", note="")


def paste(network: Network, part: Network, shift: tuple[float, float]) -> Network:
    """Append a part, shifted, with new names where its own are taken."""
    part = without_scenarios(part)
    nodes, arcs = part.node_table, part.arc_table
    taken = set(network.node_table.name)
    names = {}
    for name in nodes.name:
        names[name] = unused_name(name, taken)
        taken.add(names[name])
    has_slack = len(network.node_table.having(Role.SLACK)) > 0
    nodes = nodes.put(
        np.arange(len(nodes)),
        name=names.values(),
        x=nodes.x + shift[0],
        y=nodes.y + shift[1],
        role=np.where(has_slack & (nodes.role == Role.SLACK), Role.NONE, nodes.role),
    )
    offset = len(network.node_table)
    needs = part.requirement_table.shifted(offset)
    return _checked(
        network,
        node_table=network.node_table.followed_by(nodes),
        arc_table=network.arc_table.followed_by(arcs.shifted(offset)),
        requirement_table=network.requirement_table.followed_by(needs),
        extras=_merged(network.extras, _renamed(part.extras, names)),
    )


def unused_name(wanted: str, taken: set[str]) -> str:
    """
    >>> unused_name("mill", {"mill"}), unused_name("P1", {"P1", "P2"})
    ('mill 2', 'P3')
    """
    if wanted not in taken:
        return wanted
    numbered = re.fullmatch(r"(.*?)([0-9]{1,9})", wanted)
    stem, last = (numbered[1], int(numbered[2])) if numbered else (f"{wanted} ", 1)
    return next(name for n in itertools.count(last + 1) if (name := f"{stem}{n}") not in taken)


def _fresh_names(network: Network) -> Iterator[str]:
    """Numbers in a network of numbered nodes, and letters otherwise."""
    taken = set(network.node_table.name)
    candidates: Iterable[str]
    if taken and all(name.isdigit() for name in taken):
        candidates = map(str, itertools.count(1))
    else:
        rounds = itertools.chain([""], map(str, itertools.count(2)))
        candidates = (f"{chr(letter)}{n}" for n in rounds for letter in range(65, 91))
    return (name for name in candidates if name not in taken)


def _part(network: Network, kept_nodes: Array, kept_arcs: Array) -> Network:
    if kept_nodes.all():
        return network.replace(arc_table=network.arc_table.take(np.flatnonzero(kept_arcs)))
    nodes = network.node_table.take(np.flatnonzero(kept_nodes))
    return network.replace(
        node_table=nodes,
        arc_table=network.arc_table.among(kept_nodes, kept_arcs),
        requirement_table=network.requirement_table.among(kept_nodes),
        extras=_renamed(network.extras, {name: name for name in nodes.name}),
    )


def _renamed(extras: Extras, names: Mapping[str, str]) -> Extras:
    commodities = tuple(each.with_nodes_named(names) for each in extras.commodities)
    return dataclasses.replace(extras, commodities=commodities)


def _merged(mine: Extras, theirs: Extras) -> Extras:
    commodities = {each.name: each for each in mine.commodities}
    for each in theirs.commodities:
        known = commodities.get(each.name, each)
        commodities[each.name] = dataclasses.replace(known, supply={**known.supply, **each.supply})
    bundled = {each.name for each in mine.bundles}
    return dataclasses.replace(
        mine,
        commodities=tuple(commodities.values()),
        bundles=mine.bundles + tuple(each for each in theirs.bundles if each.name not in bundled),
    )


def without_scenarios(network: Network) -> Network:
    """The network with the numbers that it has now, and no others."""
    tables = {}
    for part in ("node_table", "arc_table", "requirement_table"):
        rows = getattr(network, part).filled_rows("scenarios")
        tables[part] = getattr(network, part).put(rows, scenarios=[None] * len(rows))
    extras = dataclasses.replace(network.extras.with_changes_of(Extras(), ()), scenarios=())
    return network.replace(**tables, extras=extras, scenario=None, base=None)


def _checked(network: Network, **parts: Any) -> Network:
    network = network.replace(**parts)
    check_rules(network.node_table, network.arc_table)
    return network


def _repeated(values: Mapping[str, Any], count: int) -> dict[str, list[Any]]:
    return {name: [value] * count for name, value in values.items()}


def _array(rows: Rows) -> Array:
    return np.asarray(rows, np.int64)
