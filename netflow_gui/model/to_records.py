"""From a network's tables to the records that a script reads."""

import copy
import dataclasses
import math
from collections.abc import Iterable, Iterator
from typing import Any

from netflow_gui.model.column_table import Table
from netflow_gui.model.records import Arc, Node
from netflow_gui.model.schema import ColumnSpec, ValueType
from netflow_gui.model.tables import ArcTable, NodeTable, Role


def node_records(nodes: NodeTable) -> list[Node]:
    return [Node(**values) for values in _rows(nodes, Node, nodes)]


def arc_records(arcs: ArcTable, nodes: NodeTable) -> list[Arc]:
    return [Arc(**values) for values in _rows(arcs, Arc, nodes)]


def _rows(table: Table, record: type, nodes: NodeTable) -> Iterator[dict[str, Any]]:
    """For each row, the record's fields. An object that is None is left to the record's default."""
    schema = table.schema()
    names = [each.name for each in dataclasses.fields(record)]
    columns = [_values(table.column(name), schema[name], nodes) for name in names]
    for values in zip(*columns, strict=True):
        yield {name: each for name, each in zip(names, values, strict=True) if each is not None}


def _values(column: Any, spec: ColumnSpec, nodes: NodeTable) -> Iterable[Any]:
    match spec.value_type:
        case ValueType.NUMBER | ValueType.LIMIT:
            return column
        case ValueType.NODE:
            return nodes.name[column]
        case ValueType.CHOICE:
            words = [None if each is Role.NONE else each.name.lower() for each in spec.choices]
            return (words[value] for value in column.tolist())
        case ValueType.COORDINATE:
            return (None if math.isnan(value) else value for value in column.tolist())
        case ValueType.FLAG:
            return column.tolist()
    return (copy.deepcopy(value) if isinstance(value, dict) else value for value in column)
