"""The tables and extras of a network that a script has changed. Nothing else in it is lost."""

import dataclasses
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from netflow_gui.model import from_records
from netflow_gui.model.column_table import SomeTable
from netflow_gui.model.records import Arc, Node, Requirement
from netflow_gui.model.tables import ArcTable, NodeTable, PairTable
from netflow_gui.model.to_records import arc_records, node_records

if TYPE_CHECKING:
    from netflow_gui.model.network import Network

RECORD_PARTS = ("nodes", "arcs", "commodities", "bundles", "requirements", "epsilon", "whole_units")
"""The parts of a network that its constructor takes, apart from the problem."""


def rebuilt_parts(network: "Network", given: Mapping[str, Any]) -> dict[str, Any]:
    """What records do not hold, such as bends, stays with a node's name and an arc's ends."""
    parts = {
        name: given[name] if name in given else getattr(network, name) for name in RECORD_PARTS
    }
    new = type(network)(**parts)
    extras = {name: getattr(new.extras, name) for name in RECORD_PARTS if hasattr(new.extras, name)}
    nodes = [each.node_table.name.tolist() for each in (network, new)]
    arcs = [_numbered_ends(each, each.arc_table) for each in (network, new)]
    needs = [_numbered_ends(each, each.requirement_table) for each in (network, new)]
    return {
        "node_table": _with_hidden_columns(new.node_table, network.node_table, Node, *nodes),
        "arc_table": _with_hidden_columns(new.arc_table, network.arc_table, Arc, *arcs),
        "requirement_table": _with_hidden_columns(
            new.requirement_table, network.requirement_table, Requirement, *needs
        )
        if given.keys() & {"nodes", "requirements"}
        else network.requirement_table,
        "extras": dataclasses.replace(network.extras, **extras).with_changes_of(
            network.extras, nodes[1]
        ),
    }


def with_node_changed(nodes: NodeTable, row: int, changes: Mapping[str, Any]) -> NodeTable:
    (record,) = node_records(nodes.take(np.array([row])))
    return _with_row(nodes, row, from_records.node_table([_changed(record, changes)]), changes)


def with_arc_changed(network: "Network", row: int, changes: Mapping[str, Any]) -> ArcTable:
    arcs, nodes = network.arc_table, network.node_table
    (record,) = arc_records(arcs.take(np.array([row])), nodes)
    ends = {record.tail: int(arcs.tail[row]), record.head: int(arcs.head[row])}
    return _with_row(
        arcs,
        row,
        from_records.arc_table([_changed(record, changes)], ends, network.extras),
        changes,
    )


def _changed(record: Any, changes: Mapping[str, Any]) -> Any:
    for name in changes.keys() & {"name", "tail", "head"}:
        raise TypeError(f"{name} cannot be changed here. Give replace() new nodes or arcs.")
    return dataclasses.replace(record, **changes)


def _with_row(table: SomeTable, row: int, single: SomeTable, names: Iterable[str]) -> SomeTable:
    return table.put(np.array([row]), **{name: single.column(name) for name in names})


def _numbered_ends(network: "Network", table: PairTable) -> list[Hashable]:
    """Each row's ends, and its number among the rows with those ends."""
    names, seen, keys = network.node_table.name, Counter[Hashable](), list[Hashable]()
    for ends in zip(names[table.tail], names[table.head], strict=True):
        seen[ends] += 1
        keys.append((ends, seen[ends]))
    return keys


def _with_hidden_columns(
    new: SomeTable,
    old: SomeTable,
    record: type,
    old_keys: Sequence[Hashable],
    new_keys: Sequence[Hashable],
) -> SomeTable:
    old_rows = {key: row for row, key in enumerate(old_keys)}
    rows = np.array([old_rows.get(key, -1) for key in new_keys], np.int64)
    kept = np.flatnonzero(rows >= 0)
    hidden = (
        new.schema().keys() - {each.name for each in dataclasses.fields(record)} - {"tail", "head"}
    )
    new = new.put(kept, **{name: old.column(name).take(rows[kept]) for name in hidden})
    # Keys tell a warm start and a scenario which rows are the same, and they must ascend.
    keys = np.where(rows >= 0, np.append(old.key, 0)[rows], new.key)
    return dataclasses.replace(new, key=keys) if (np.diff(keys) > 0).all() else new
