"""A scenario's changes to nodes, arcs and requirements, which each row keeps in one column."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.model.column_table import Column, Table
from netflow_gui.model.edits import Rows
from netflow_gui.model.records import ByScenario, Changes, Factor
from netflow_gui.model.scenarios.change import (
    changed_value,
    recorded_change,
    replaced,
    scaled_change,
)
from netflow_gui.model.schema import ValueType
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable

ItemTable = TypeVar("ItemTable", NodeTable, ArcTable, RequirementTable)


def variable_columns(table: Table | type[Table]) -> list[str]:
    """The columns that a scenario can change."""
    types = (ValueType.NUMBER, ValueType.LIMIT, ValueType.FLAG)
    return [
        name for name, spec in table.schema().items() if spec.feature and spec.value_type in types
    ]


def changes_in(table: ItemTable, name: str) -> Iterator[tuple[int, Changes]]:
    for row in table.filled_rows("scenarios").tolist():
        if name in table.scenarios[row]:
            yield row, table.scenarios[row][name]


def applied(table: ItemTable, name: str) -> ItemTable:
    by_column: dict[str, dict[int, Any]] = {}
    for row, changes in changes_in(table, name):
        for column, change in changes.items():
            by_column.setdefault(column, {})[row] = changed_value(table.column(column)[row], change)
    for column, values in by_column.items():
        table = table.put(np.array(list(values)), **{column: values.values()})
    return table


def recorded(shown: ItemTable, base: ItemTable, name: str) -> ItemTable:
    """The shown table with the base's numbers again, and with how the two differ."""
    base_rows = base.rows_of(shown.key)
    kept, added = np.flatnonzero(base_rows >= 0), np.flatnonzero(base_rows < 0)
    before, known = base.take(base_rows[kept]), dict(changes_in(shown, name))
    changes: dict[int, dict[str, Any]] = {row: {} for row in known}
    table = shown
    for column in variable_columns(shown):
        old, new = before.column(column), shown.column(column).take(kept)
        differing = np.flatnonzero(_differ(old, new))
        for row, was, now in zip(
            kept[differing].tolist(), _values(old, differing), _values(new, differing), strict=True
        ):
            change = recorded_change(was, now, known.get(row, {}).get(column))
            changes.setdefault(row, {})[column] = change
        if len(differing):
            table = table.put(kept[differing], **{column: old.take(differing)})
    # A change that makes no difference today still holds when the base is changed.
    for row, own in known.items():
        for column, change in own.items() if base_rows[row] >= 0 else ():
            if (
                changed_value(base.column(column)[base_rows[row]], change)
                == shown.column(column)[row]
            ):
                changes[row].setdefault(column, change)
    if isinstance(shown, RequirementTable):
        changes |= {row: {"flow": shown.flow[row]} for row in added.tolist()}
        table = table.put(added, flow=[0] * len(added))
    else:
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


def scaled(
    table: ItemTable, rows: Rows, columns: list[str], factor: Number, name: str | None
) -> ItemTable:
    rows = np.asarray(rows, np.int64)
    known = dict(changes_in(table, name)) if name is not None else {}
    changes = {row: dict(known.get(row, {})) for row in rows.tolist()}
    for column in columns:
        old = _values(table.column(column), rows)
        table = table.put(rows, **{column: [changed_value(each, Factor(factor)) for each in old]})
        for row, value in zip(rows.tolist(), old, strict=True):
            changes[row] |= scaled_change(changes[row], column, value, factor)
    return table if name is None else _with_changes(table, name, changes)


def rewritten(table: ItemTable, rewrite: Callable[[ByScenario], ByScenario]) -> ItemTable:
    rows = table.filled_rows("scenarios")
    return table.put(rows, scenarios=[rewrite(own) or None for own in table.scenarios[rows]])


def _with_changes(table: ItemTable, name: str, changes: Mapping[int, Changes]) -> ItemTable:
    values = [
        replaced(table.scenarios[row] or {}, name, own) or None for row, own in changes.items()
    ]
    return table.put(np.array(list(changes), np.int64), scenarios=values)
