"""Writing a network or an answer as tables."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, format_number, parse_number, rounded
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.data_loss import PLAIN_DATA, loss_warnings
from netflow_gui.formats.tables.escaping import NOT_XML, TOTAL_LABEL, escape_formula, escape_name
from netflow_gui.formats.tables.reader import likely_problem
from netflow_gui.formats.tables.workbook import fits, write_sheets
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role

Value: TypeAlias = str | Number
Table: TypeAlias = Mapping[str, Sequence[Value]]
"""Columns, by their titles."""


def write_network(delimiter: str | None, network: Network) -> tuple[bytes, list[str]]:
    """Without a delimiter it is a workbook. In text, the nodes follow the arcs if they must."""
    nodes, arcs = network.node_table, network.arc_table
    first_seen = dict.fromkeys(np.column_stack([arcs.tail, arcs.head]).ravel().tolist())
    has_nodes = (
        delimiter is None
        or list(first_seen) != list(range(len(nodes)))
        or bool(
            len(nodes.supply.nonzero()) or nodes.role.any() or not nodes.capacity.infinite.all()
        )
    )
    warnings = list(loss_warnings(network, PLAIN_DATA, "A table", has_positions=has_nodes))
    values = arc_values(network)
    names = _name_cells(network, delimiter is None, has_arc_values=bool(values))
    ends = {"from": names[arcs.tail].tolist(), "to": names[arcs.head].tolist()}
    sheets = {"Arcs": [*_settings(network), *_rows({**ends, **values})]}
    if has_nodes:
        values = {"supply": [0] * len(nodes), **node_values(network)}
        sheets["Nodes"] = list(_rows({"node": names.tolist(), **values}))
    if delimiter is None:
        return write_sheets(sheets), warnings
    return _as_text(sheets.values(), delimiter, _with_escaped_fraction), warnings


def _name_cells(network: Network, in_workbook: bool, has_arc_values: bool) -> Array:
    """Return each node's cell, marked where its row would pass for a header or a total."""
    names, arcs = network.node_table.name, network.arc_table
    isolated = np.delete(names, np.concatenate([arcs.tail, arcs.head]))
    ambiguous = {name for name in isolated if TOTAL_LABEL.fullmatch(name)}
    if not has_arc_values and ((names == "from")[arcs.tail] & (names == "to")[arcs.head]).any():
        ambiguous.add("from")
    return np.array([escape_name(name, in_workbook, name in ambiguous) for name in names], object)


def write_answer(delimiter: str | None, tables: Mapping[str, Table]) -> tuple[bytes, list[str]]:
    """An answer is for calculating with, so every finite number is written as a number."""
    inexact: list[Number] = []

    def usable(value: Value) -> Value:
        if isinstance(value, str | float) or fits(value):
            return value
        inexact.append(value)
        is_small = -(10**99) < value < 10**99
        return parse_number(f"{float(rounded(value, 15)):.15g}") if is_small else value

    sheets = {name: [[*map(usable, row)] for row in _rows(table)] for name, table in tables.items()}
    data = (
        write_sheets(sheets)
        if delimiter is None
        else _as_text(sheets.values(), delimiter, disarmed)
    )
    examples = join_names([*dict.fromkeys(inexact[:1000])], format_number, most=3)
    return data, [
        f"Spreadsheets hold 15 digits, so these are rounded: {examples}."
    ] if inexact else []


def arc_values(network: Network) -> dict[str, Sequence[Value]]:
    """The columns that hold anything. A blank is no limit."""
    arcs, is_profit = network.arc_table, network.extras.profits
    columns: dict[str, tuple[object, Iterable[Value]]] = {
        "lower": (len(arcs.lower.nonzero()), arcs.lower),
        "capacity": (not arcs.upper.infinite.all(), map(_blank_if_infinite, arcs.upper)),
        "profit" if is_profit else "cost": (
            is_profit or len(arcs.cost.nonzero()),
            -arcs.cost if is_profit else arcs.cost,
        ),
        "slope": (len(arcs.slope.nonzero()), arcs.slope),
        "undirected": (arcs.undirected.any(), ("yes" * each for each in arcs.undirected.tolist())),
    }
    return {title: list(values) for title, (is_used, values) in columns.items() if is_used}


def node_values(network: Network) -> dict[str, Sequence[Value]]:
    nodes, has_places = network.node_table, not np.isnan(network.node_table.x).all()
    columns: dict[str, tuple[object, Iterable[Value]]] = {
        "supply": (len(nodes.supply.nonzero()), nodes.supply),
        "role": (
            nodes.role.any(),
            ((Role(role).word if role else "") for role in nodes.role.tolist()),
        ),
        "capacity": (not nodes.capacity.infinite.all(), map(_blank_if_infinite, nodes.capacity)),
        "x": (has_places, map(_coordinate, nodes.x.tolist())),
        "y": (has_places, map(_coordinate, nodes.y.tolist())),
    }
    return {title: list(values) for title, (is_used, values) in columns.items() if is_used}


def _blank_if_infinite(value: Number) -> Value:
    return "" if value == INFINITY else value


def _coordinate(value: float) -> Value:
    return "" if np.isnan(value) else parse_number(f"{value:.6f}")


def _settings(network: Network) -> Iterator[list[Value]]:
    if network.problem != likely_problem(network):
        yield [f"Problem: {network.problem}"]
    if network.epsilon is not None:
        yield [f"Epsilon: {format_number(network.epsilon)}"]


def _rows(table: Table) -> Iterator[Sequence[Value]]:
    yield list(table)
    yield from zip(*table.values(), strict=True)


def _as_text(
    tables: Iterable[Iterable[Sequence[Value]]], delimiter: str, spell: Callable[[Value], str]
) -> bytes:
    """The byte-order mark tells a spreadsheet program that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for index, rows in enumerate(tables):
        writer.writerows([[]] if index else [])
        writer.writerows(map(spell, row) for row in rows)
    return NOT_XML.sub("\ufffd", text.getvalue()).encode("utf-8-sig")


def disarmed(value: Value) -> str:
    """An apostrophe keeps a name from being run as a formula, and a fraction from being a date."""
    return escape_formula(value) if isinstance(value, str) else _with_escaped_fraction(value)


def _with_escaped_fraction(value: Value) -> str:
    if isinstance(value, str):
        return value
    text = format_number(value)
    return f"'{text}" if "/" in text else text
