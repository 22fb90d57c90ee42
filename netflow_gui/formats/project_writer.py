"""Writing a `.netflow` file: one node or arc a line, in order, without defaults."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from netflow_gui.formats.exact_json import Spelling, dumps
from netflow_gui.formats.project_reader import VERSION
from netflow_gui.model.exact import Exact
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Basis, Role, Table


def write(network: Network) -> tuple[str, list[str]]:
    """The file's text, and no warnings: a project holds everything."""
    nodes, arcs, extras = network.node_table, network.arc_table, network.extras
    ends = zip(nodes.name[arcs.tail], nodes.name[arcs.head], strict=True)
    lists: dict[str, list[dict[str, Any]]] = {
        "nodes": _filled([{"name": name} for name in nodes.name], nodes),
        "arcs": _filled([{"from": tail, "to": head} for tail, head in ends], arcs),
        "commodities": [
            {
                "name": each.name,
                "supply": each.supply,
                **({"colour": each.colour} if each.colour else {}),
                **each.unknown,
            }
            for each in extras.commodities
        ],
        "bundles": [
            {"name": each.name, "upper": each.upper, **each.unknown} for each in extras.bundles
        ],
        "requirements": [
            {"between": each.between, "flow": each.flow, **(unknown or {})}
            for each, unknown in zip(
                network.requirements, network.requirement_table.unknown, strict=True
            )
        ],
    }
    texts = {"title": extras.title, "note": extras.note}
    parts = [
        *_fields({"format": "netflow", "version": VERSION, "problem": network.problem}),
        *_fields({key: text for key, text in texts.items() if text}),
        *_fields({"profits": True} if extras.profits else {}),
        *(_list(key, items) for key, items in lists.items() if items or key in ("nodes", "arcs")),
        *_fields({} if extras.epsilon is None else {"epsilon": extras.epsilon}),
        *_fields({key: value for key, value in extras.unknown.items() if not texts.get(key)}),
    ]
    return "{\n" + ",\n".join(parts) + "\n}\n", []


def _fields(fields: Mapping[str, Any]) -> Iterator[str]:
    return (f" {dumps(key)}: {dumps(value)}" for key, value in fields.items())


def _list(key: str, items: Iterable[Mapping[str, Any]]) -> str:
    lines = ",\n".join(f"  {dumps(item)}" for item in items)
    return f' "{key}": [\n{lines}\n ]' if lines else f' "{key}": []'


def _filled(items: list[dict[str, Any]], table: Table) -> list[dict[str, Any]]:
    """The items, with each value of the table that is not its column's default."""
    for name, (kind, default) in table.KINDS.items():
        if name in ("name", "tail", "head"):
            continue
        column = table.column(name)
        if isinstance(column, Exact):
            rows = np.flatnonzero(~column.infinite) if default else column.nonzero()
        else:
            rows = np.flatnonzero(~np.isnan(column) if kind is float else column)
        for row, value in zip(rows.tolist(), column.take(rows), strict=True):
            if name == "unknown":
                items[row].update(value)  # type: ignore[arg-type]
            else:
                items[row][name] = _plain(name, kind, value)
    return items


def _plain(name: str, kind: type, value: Any) -> Any:
    if name in ("role", "start_basis"):
        return (Role if name == "role" else Basis)(value).word
    if kind is float:
        return Spelling(repr(float(value) + 0.0).removesuffix(".0"))
    return True if kind is bool else value
