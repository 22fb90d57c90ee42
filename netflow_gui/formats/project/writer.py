"""Writing a `.netflow` file: one node or arc a line, in order, without defaults."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from json.encoder import encode_basestring
from typing import Any

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.formats.common.exact_json import dumps
from netflow_gui.formats.project.annotations_field import annotations_to_json
from netflow_gui.formats.project.source_field import source_to_json
from netflow_gui.formats.project.versions import (
    NEW_TOP_FIELDS,
    new_fields,
    set_aside,
    version_needed,
)
from netflow_gui.model.column_table import Column, SomeTable, Table
from netflow_gui.model.network import Network
from netflow_gui.model.records import ByScenario, Factor, MapFrame
from netflow_gui.model.scenarios import base_of
from netflow_gui.model.schema import ColumnSpec, Feature


def write(network: Network) -> tuple[str, list[str]]:
    """The file's text, and no warnings: a project holds everything."""
    network = base_of(network)
    nodes, arcs, extras = network.node_table, network.arc_table, network.extras
    version, unknown_fields = version_needed(network), extras.unknown
    if version > 1:
        nodes, arcs = _with_fields_set_aside(nodes), _with_fields_set_aside(arcs)
        unknown_fields = set_aside(unknown_fields, NEW_TOP_FIELDS)
    names = _texts(map(encode_basestring, nodes.name))
    ends = ('{"from": ' + names)[arcs.tail] + (', "to": ' + names)[arcs.head]

    def rest(changes: ByScenario | None, unknown: Mapping[str, Any] | None) -> dict[str, Any]:
        fields = set_aside(unknown or {}, {"scenarios"}) if extras.scenarios else unknown or {}
        return {**({"scenarios": _with_factors_spelt(changes)} if changes else {}), **fields}

    needs = network.requirement_table
    lists: dict[str, list[dict[str, Any]]] = {
        "commodities": [
            {
                "name": each.name,
                "supply": each.supply,
                **({"colour": each.colour} if each.colour else {}),
                **rest(
                    {name: {"supply": own} for name, own in each.scenarios.items()}, each.unknown
                ),
            }
            for each in extras.commodities
        ],
        "bundles": [
            {"name": each.name, "upper": each.upper, **rest(each.scenarios, each.unknown)}
            for each in extras.bundles
        ],
        "requirements": [
            {"between": each.between, "flow": each.flow, **rest(changes, unknown)}
            for each, changes, unknown in zip(
                network.requirements, needs.scenarios, needs.unknown, strict=True
            )
        ],
        "annotations": annotations_to_json(extras.annotations),
    }
    texts = {"title": extras.title, "note": extras.note}
    parts = [
        *_fields({"format": "netflow", "version": version, "problem": network.problem}),
        *_fields({key: text for key, text in texts.items() if text}),
        *_fields({"profits": True} if extras.profits else {}),
        *_fields({"whole_units": True} if extras.whole_units else {}),
        *_fields({"map": _exact(extras.map_frame)} if extras.map_frame else {}),
        *_fields({"scenarios": extras.scenarios} if extras.scenarios else {}),
        *_fields({"source": source_to_json(extras.source, network)} if extras.source else {}),
        _list("nodes", _completed('{"name": ' + names, nodes)),
        _list("arcs", _completed(ends, arcs)),
        *(_list(key, map(dumps, items)) for key, items in lists.items() if items),
        *_fields({} if extras.epsilon is None else {"epsilon": extras.epsilon}),
        *_fields({key: value for key, value in unknown_fields.items() if not texts.get(key)}),
    ]
    return "{\n" + ",\n".join(parts) + "\n}\n", []


def _with_fields_set_aside(table: SomeTable) -> SomeTable:
    rows, new_names = table.filled_rows("unknown"), new_fields(table)
    unknown: Any = table.column("unknown")
    return table.put(rows, unknown=[set_aside(unknown[row], new_names) for row in rows])


def _fields(fields: Mapping[str, Any]) -> Iterator[str]:
    return (f" {dumps(key)}: {dumps(value)}" for key, value in fields.items())


def _list(key: str, items: Iterable[str]) -> str:
    lines = ",\n  ".join(items)
    return f' "{key}": [\n  {lines}\n ]' if lines else f' "{key}": []'


def _completed(lines: Array, table: Table) -> list[str]:
    """The items' lines, with each value of the table that is not its column's default."""
    for name in table.schema():
        if name in ("name", "tail", "head"):
            continue
        column, rows = table.column(name), table.filled_rows(name)
        start = ", " if name == "unknown" else f', "{name}": '
        lines[rows] += _texts(
            start + text for text in _spelt(name, table.schema()[name], column.take(rows))
        )
    return (lines + "}").tolist()


def _spelt(name: str, spec: ColumnSpec, column: Column) -> Iterator[str]:
    if isinstance(column, ExactArray):
        # Most columns repeat a few values, and spelling a fraction is slow.
        _, firsts, places = np.unique(column.numerators, return_index=True, return_inverse=True)
        return iter(_texts(map(dumps, column.take(firsts)))[places])
    values = column.tolist()
    if choices := spec.choices:
        return (dumps(choices[value].name.lower()) for value in values)
    if spec.feature is Feature.SCENARIOS:
        return (dumps(_with_factors_spelt(value)) for value in values)
    if column.dtype == float:
        return (repr(value + 0.0).removesuffix(".0") for value in values)
    return (dumps(value)[1:-1] for value in values) if name == "unknown" else map(dumps, values)


def _with_factors_spelt(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _with_factors_spelt(each) for key, each in value.items()}
    return value._asdict() if isinstance(value, Factor) else value


def _texts(texts: Iterable[str]) -> Array:
    return np.fromiter(texts, object)


def _exact(frame: MapFrame) -> dict[str, Fraction]:
    """The frame in decimals that read back as the same floats. `dumps` takes a float for ∞."""
    return {name: Fraction(repr(value)) for name, value in frame._asdict().items()}
