"""Scenarios: named sets of changes to the numbers of a base network.

`with_scenario` gives the network as it is in one scenario. That network can be edited, solved and
drawn like any other, and remembers its base. `base_of` then sorts the edits: changed numbers and
closures belong to the scenario, and everything else to the base. A node or arc that is added in a
scenario is closed in the base.
"""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias, TypeVar

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, ratio, show
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.model import edits
from netflow_gui.model.edits import Rows
from netflow_gui.model.network import Network
from netflow_gui.model.records import Factor
from netflow_gui.model.schema import ValueType
from netflow_gui.model.tables import ArcTable, Column, NodeTable, Table
from netflow_gui.model.validation import check_rules

BASE_TITLE = "Base"
"""What lists and tables call the network without any scenario."""

ItemTable = TypeVar("ItemTable", NodeTable, ArcTable)
Changes: TypeAlias = Mapping[str, Any]
"""One row's changes in one scenario, by column."""


def variable_columns(table: Table | type[Table]) -> list[str]:
    """The columns that a scenario can change."""
    types = (ValueType.NUMBER, ValueType.LIMIT, ValueType.FLAG)
    return [
        name for name, spec in table.schema().items() if spec.feature and spec.value_type in types
    ]


def with_scenario(network: Network, name: str | None) -> Network:
    """The network in the named scenario, or its base for None."""
    base = base_of(network)
    if name is None:
        return base
    if name not in (names := base.extras.scenarios):
        known = (
            f"The scenarios are {join_names(names, quoted, most=8)}." if names else "It has none."
        )
        raise InputError(f"The project has no scenario {quoted(name)}. {known}")
    nodes, arcs = _applied(base.node_table, name), _applied(base.arc_table, name)
    try:
        check_rules(nodes, arcs)
    except InputError as error:
        raise error.at(f"In the scenario {quoted(name)}") from None
    return base.replace(node_table=nodes, arc_table=arcs, scenario=name, base=base)


def base_of(network: Network) -> Network:
    """The base, with the scenario's changes brought up to date."""
    if network.scenario is None or network.base is None:
        return network
    return network.replace(
        node_table=_recorded(network.node_table, network.base.node_table, network.scenario),
        arc_table=_recorded(network.arc_table, network.base.arc_table, network.scenario),
        scenario=None,
        base=None,
    )


def add_scenario(network: Network, name: str) -> Network:
    """Begin a scenario as a copy of the one in view, or of the base, and show it."""
    base, shown = base_of(network), network.scenario
    name = checked_name(base, name)
    base = _with_each_row(base, lambda own: {**own, name: own[shown]} if shown in own else own)
    return with_scenario(edits.set_extras(base, scenarios=(*base.extras.scenarios, name)), name)


def with_changes_as_scenario(network: Network, name: str, changed: Network) -> Network:
    """The base, with one more scenario in which it has the numbers of a changed copy of it."""
    base = base_of(network)
    tables = {part: getattr(changed, part) for part in ("node_table", "arc_table")}
    for part, table in tables.items():
        if table.differences(getattr(base, part)) - {"scenarios", "key", *variable_columns(table)}:
            raise InputError(
                "A scenario can change only numbers and closures, of the same nodes and arcs."
            )
        own = getattr(base, part)
        tables[part] = dataclasses.replace(table, key=own.key, scenarios=own.scenarios)
    return base_of(add_scenario(base, name).replace(**tables))


def rename_scenario(network: Network, old: str, new: str) -> Network:
    base, shown = base_of(network), network.scenario
    new = old if new.strip() == old else checked_name(base, new)
    base = _with_each_row(base, lambda own: {new if k == old else k: v for k, v in own.items()})
    names = tuple(new if each == old else each for each in base.extras.scenarios)
    return with_scenario(edits.set_extras(base, scenarios=names), new if shown == old else shown)


def delete_scenario(network: Network, name: str) -> Network:
    base, shown = base_of(network), network.scenario
    base = _with_each_row(base, lambda own: {k: v for k, v in own.items() if k != name})
    names = tuple(each for each in base.extras.scenarios if each != name)
    return with_scenario(edits.set_extras(base, scenarios=names), None if shown == name else shown)


def scale_values(network: Network, nodes: Rows, arcs: Rows, column: str, factor: Number) -> Network:
    """Multiply "supply", "cost", "capacity" or "fixed_cost" of the nodes and arcs.

    A scenario keeps the factor, so that it follows later changes to the base.
    """
    if not 0 <= factor < INFINITY:
        raise InputError("A value cannot fall by more than 100%, or rise without end.")
    node_columns = {"supply": ["supply", "supply_min", "supply_max"]}.get(column, [column])
    arc_columns = {"supply": [], "capacity": ["upper"]}.get(column, [column])
    node_table = _scaled(network.node_table, nodes, node_columns, factor, network.scenario)
    arc_table = _scaled(network.arc_table, arcs, arc_columns, factor, network.scenario)
    check_rules(node_table, arc_table)
    return network.replace(node_table=node_table, arc_table=arc_table)


def describe_scenario(network: Network, name: str, if_none: str = "no changes") -> str:
    """Such as "closed: Depot 2; supply ×1.1: C1, C2 and 28 more"."""
    base, groups = base_of(network), dict[str, list[str]]()
    for table, name_of in ((base.node_table, base.node_name), (base.arc_table, base.arc_name)):
        for row, changes in _changes(table, name):
            for phrase in dict.fromkeys(_phrase(*each) for each in changes.items()):
                groups.setdefault(phrase, []).append(name_of(row))
    parts = [f"{phrase}: {join_names(names, most=3)}" for phrase, names in groups.items()]
    return "; ".join(parts) or if_none


def _phrase(column: str, change: Any) -> str:
    if column == "closed":
        return "closed" if change else "opened"
    word = "supply" if column.startswith("supply") else column.replace("_", " ")
    return f"{word} ×{show(change.times)}" if isinstance(change, Factor) else f"other {word}"


def _changes(table: NodeTable | ArcTable, name: str) -> Iterator[tuple[int, Changes]]:
    for row in table.filled_rows("scenarios").tolist():
        if name in table.scenarios[row]:
            yield row, table.scenarios[row][name]


def _changed_value(value: Any, change: Any) -> Any:
    if not isinstance(change, Factor):
        return change
    return value if value is None or isinstance(value, float) else ratio(value * change.times, 1)


def _applied(table: ItemTable, name: str) -> ItemTable:
    by_column: dict[str, dict[int, Any]] = {}
    for row, changes in _changes(table, name):
        for column, change in changes.items():
            by_column.setdefault(column, {})[row] = _changed_value(
                table.column(column)[row], change
            )
    for column, values in by_column.items():
        table = table.put(np.array(list(values)), **{column: values.values()})
    return table


def _recorded(shown: ItemTable, base: ItemTable, name: str) -> ItemTable:
    """The shown table with the base's numbers again, and with how the two differ."""
    base_rows = base.rows_of(shown.key)
    kept, added = np.flatnonzero(base_rows >= 0), np.flatnonzero(base_rows < 0)
    before, known = base.take(base_rows[kept]), dict(_changes(shown, name))
    changes: dict[int, dict[str, Any]] = {row: {} for row in known}
    table = shown
    for column in variable_columns(shown):
        old, new = before.column(column), shown.column(column).take(kept)
        differing = np.flatnonzero(_differ(old, new))
        for row, was, now in zip(
            kept[differing].tolist(), _values(old, differing), _values(new, differing), strict=True
        ):
            change = known.get(row, {}).get(column)
            is_scaled = isinstance(change, Factor) and _changed_value(was, change) == now
            changes.setdefault(row, {})[column] = change if is_scaled else now
        if len(differing):
            table = table.put(kept[differing], **{column: old.take(differing)})
    # A change that makes no difference today still holds when the base is changed.
    for row, own in known.items():
        for column, change in own.items() if base_rows[row] >= 0 else ():
            if (
                _changed_value(base.column(column)[base_rows[row]], change)
                == shown.column(column)[row]
            ):
                changes[row].setdefault(column, change)
    opened = added[~shown.closed[added]]
    changes |= {row: {"closed": False} for row in opened.tolist()}
    table = table.put(opened, closed=[True] * len(opened))
    return _with_changes(table, name, changes)


def _differ(old: Column, new: Column) -> Array:
    if isinstance(old, ExactArray) and isinstance(new, ExactArray):
        return exceeds(old, new) | exceeds(new, old)
    return np.asarray(old != new)


def _values(column: Column, rows: Array) -> list[Any]:
    values = column.take(rows)
    return list(values) if isinstance(values, ExactArray) else values.tolist()


def _scaled(
    table: ItemTable, rows: Rows, columns: list[str], factor: Number, name: str | None
) -> ItemTable:
    rows = np.asarray(rows, np.int64)
    known = dict(_changes(table, name)) if name is not None else {}
    changes = {row: dict(known.get(row, {})) for row in rows.tolist()}
    for column in columns:
        old = _values(table.column(column), rows)
        table = table.put(rows, **{column: [_changed_value(each, Factor(factor)) for each in old]})
        for row, value in zip(rows.tolist(), old, strict=True):
            earlier = changes[row].get(column, Factor(1))
            if isinstance(earlier, Factor) and value and not isinstance(value, float):
                changes[row][column] = Factor(ratio(earlier.times * factor, 1))
    return table if name is None else _with_changes(table, name, changes)


def _with_changes(table: ItemTable, name: str, changes: Mapping[int, Changes]) -> ItemTable:
    values = []
    for row, own in changes.items():
        by_scenario = {**(table.scenarios[row] or {}), name: own}
        values.append({key: each for key, each in by_scenario.items() if each} or None)
    return table.put(np.array(list(changes), np.int64), scenarios=values)


def _with_each_row(network: Network, rewrite: Callable[[Any], dict[str, Changes]]) -> Network:
    def rewritten(table: ItemTable) -> ItemTable:
        rows = table.filled_rows("scenarios")
        return table.put(rows, scenarios=[rewrite(own) or None for own in table.scenarios[rows]])

    return network.replace(
        node_table=rewritten(network.node_table), arc_table=rewritten(network.arc_table)
    )


def checked_name(network: Network, name: str) -> str:
    if not (name := name.strip()):
        raise InputError("A scenario needs a name.")
    if name in (BASE_TITLE, *network.extras.scenarios):
        raise InputError(f"The name {quoted(name)} is taken.")
    return name
