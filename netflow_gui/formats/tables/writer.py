"""Writing a network or an answer as tables."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, format_number, parse_number, rounded
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.data_loss import (
    DATA_PREFIX,
    PLAIN_DATA,
    loss_warnings,
    plain_columns,
)
from netflow_gui.formats.tables.answer_workbook import write_tables
from netflow_gui.formats.tables.cells import is_number
from netflow_gui.formats.tables.column_roles import commodity_term, guessed_role, is_known
from netflow_gui.formats.tables.escaping import NOT_XML, TOTAL_LABEL, escape_formula, escape_name
from netflow_gui.formats.tables.lists.supplies import plants_without_supply
from netflow_gui.formats.tables.lists.unread import may_raise_question
from netflow_gui.formats.tables.reader import likely_problem
from netflow_gui.formats.tables.workbook import fits, write_sheets
from netflow_gui.model.network import Network
from netflow_gui.model.schema import ColumnSpec, Feature, ValueType
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.user_data import data_columns

Value: TypeAlias = str | Number
Table: TypeAlias = Mapping[str, Sequence[Value]]
"""Columns, by their titles."""

_HOLDS = PLAIN_DATA | {Feature.COMMODITIES, Feature.REQUIREMENTS}


def write_network(delimiter: str | None, network: Network) -> tuple[bytes, list[str]]:
    """Write a workbook with a sheet for each list, or with a delimiter, one list under another."""
    nodes, arcs, in_workbook = network.node_table, network.arc_table, delimiter is None
    arc_columns = arc_values(network) | _commodity_terms(network) | _user_cells(arcs, in_workbook)
    node_columns = node_values(network) | _user_cells(nodes, in_workbook)
    first_seen = dict.fromkeys(np.column_stack([arcs.tail, arcs.head]).ravel().tolist())
    has_nodes = (
        in_workbook or list(first_seen) != list(range(len(nodes))) or {*node_columns} - {"x", "y"}
    )
    warnings = list(loss_warnings(network, _HOLDS, "A table", has_positions=bool(has_nodes)))
    names = _name_cells(network, in_workbook, has_arc_values=bool(arc_columns))
    ends = {"from": names[arcs.tail].tolist(), "to": names[arcs.head].tolist()}
    sheets = {"Arcs": [*_settings(network), *_rows(ends | arc_columns)]}
    if has_nodes:
        first = {"node": names.tolist(), "supply": [0] * len(nodes)}
        sheets["Nodes"] = list(_rows(first | node_columns))
    if network.extras.commodities:
        sheets["Commodities"] = list(_commodity_rows(network, names, in_workbook))
    if len(pairs := network.requirement_table):
        ends = {"between": names[pairs.tail].tolist(), "and": names[pairs.head].tolist()}
        sheets["Requirements"] = list(_rows(ends | {"requirement": list(pairs.flow)}))
    if delimiter is None:
        return write_sheets(sheets), warnings
    return _as_text(sheets.values(), delimiter, _with_escaped_fraction), warnings


def _commodity_rows(network: Network, names: Array, in_workbook: bool) -> Iterator[Sequence[Value]]:
    commodities = network.extras.commodities
    cell_of = dict(zip(network.node_table.name, names, strict=True))
    width = 4 if any(each.colour for each in commodities) else 3
    yield ["commodity", "node", "supply", "colour"][:width]
    for each in commodities:
        amounts = [(cell_of[node], amount) for node, amount in each.supply.items()]
        for node, amount in amounts or [("", "")]:
            yield [escape_name(each.name, in_workbook), node, amount, each.colour or ""][:width]


def _commodity_terms(network: Network) -> dict[str, Sequence[Value]]:
    """Return a column such as "cost: salt" for each limit or cost that a commodity has."""
    columns: dict[str, list[Value]] = {}
    arcs = network.arc_table
    for row in np.flatnonzero(arcs.commodities).tolist():
        for name, terms in arcs.commodities[row].items():
            for field, word in (("upper", "capacity"), ("cost", "cost")):
                if field in terms:
                    title = f"{word}: {escape_name(name, in_workbook=True)}"
                    if title not in columns:
                        columns[title] = [""] * len(arcs)
                    columns[title][row] = terms[field]
    return {**columns}


def _user_cells(table: NodeTable | ArcTable, in_workbook: bool) -> dict[str, Sequence[Value]]:
    def cell(value: Value) -> Value:
        is_text = isinstance(value, str) and value.strip()
        return escape_name(str(value), in_workbook) if is_text else value

    columns = {}
    for title, values in data_columns(table).items():
        text = escape_name(title, in_workbook) if title.strip() else title
        is_marked = needs_data_prefix(title) or text != title
        columns[DATA_PREFIX + text if is_marked else text] = [*map(cell, values)]
    return {**columns}


def needs_data_prefix(title: str) -> bool:
    """Whether the title of one of the user's own columns would be read as something else."""
    has_role = is_known(title) or guessed_role("arc", title) or guessed_role("node", title)
    is_special = commodity_term(title) or title.startswith(DATA_PREFIX) or is_number(title)
    return bool(has_role or is_special or may_raise_question(title))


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

    usable_tables = {
        name: {title: [*map(usable, cells)] for title, cells in table.items()}
        for name, table in tables.items()
    }
    if delimiter is None:
        data = write_tables(usable_tables)
    else:
        data = _as_text(map(_rows, usable_tables.values()), delimiter, as_safe_text)
    examples = join_names([*dict.fromkeys(inexact[:1000])], format_number, most=3)
    return data, [
        f"Spreadsheets hold 15 digits, so these are rounded: {examples}."
    ] if inexact else []


def arc_values(network: Network) -> dict[str, Sequence[Value]]:
    """Return the arcs' plain columns that hold anything, under their titles in a file."""
    arcs = network.arc_table
    columns = _plain_values(arcs)
    if network.extras.profits:
        columns.pop("cost", None)
        columns["profit"] = list(-arcs.cost)
    elif "gain" in columns or len(arcs.filled_rows("data")):
        # Without a column of costs, other numbers could be taken for them.
        columns.setdefault("cost", list(arcs.cost))
    return {"capacity" if name == "upper" else name: values for name, values in columns.items()}


def node_values(network: Network) -> dict[str, Sequence[Value]]:
    """Return the nodes' plain columns that hold anything, and their positions."""
    nodes = network.node_table
    # A limit that is not given equals the supply, so that must be stated.
    columns: dict[str, Sequence[Value]] = (
        {"supply": list(nodes.supply)} if len(nodes.ranged_rows) else {}
    )
    columns |= _plain_values(nodes)
    if not np.isnan(nodes.x).all():
        columns |= {axis: [*map(_coordinate, getattr(nodes, axis).tolist())] for axis in "xy"}
    return columns


def _plain_values(table: NodeTable | ArcTable) -> dict[str, Sequence[Value]]:
    return {
        name: _cells(table.column(name), spec)
        for name, spec in plain_columns(table).items()
        if len(table.filled_rows(name))
    }


def _cells(column: Any, spec: ColumnSpec) -> list[Value]:
    """Spell a column's values. A blank stands for no limit, for no, and for the default choice."""
    if spec.value_type is ValueType.FLAG:
        return ["yes" if value else "" for value in column.tolist()]
    if spec.value_type is ValueType.CHOICE:
        words = {each: each.name.lower() for each in spec.choices if each != spec.default}
        return [words.get(value, "") for value in column.tolist()]
    if spec.value_type is ValueType.LIMIT:
        return ["" if value is None else value for value in column]
    return ["" if value == INFINITY == spec.default else value for value in column]


def _coordinate(value: float) -> Value:
    return "" if np.isnan(value) else parse_number(f"{value:.6f}")


def _settings(network: Network) -> Iterator[list[Value]]:
    """Yield the lines above the titles. Reading guesses nothing if they state the problem."""
    supplies = network.node_table.supply.numerators
    is_one_sided = (supplies > 0).any() != (supplies < 0).any()
    has_data = len(network.node_table.filled_rows("data"))
    may_be_guessed = plants_without_supply(network) or (is_one_sided and has_data)
    if network.problem != likely_problem(network) or may_be_guessed:
        yield [f"Problem: {network.problem}"]
    if network.epsilon is not None:
        yield [f"Epsilon: {format_number(network.epsilon)}"]
    if network.whole_units:
        yield ["Whole units: yes"]


def _rows(table: Table) -> Iterator[Sequence[Value]]:
    yield list(table)
    yield from zip(*table.values(), strict=True)


def _as_text(
    tables: Iterable[Iterable[Sequence[Value]]], delimiter: str, spell: Callable[[Value], str]
) -> bytes:
    """Write UTF-8 with a byte-order mark, by which a spreadsheet program knows it."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for index, rows in enumerate(tables):
        writer.writerows([[]] if index else [])
        writer.writerows(map(spell, row) for row in rows)
    return NOT_XML.sub("\ufffd", text.getvalue()).encode("utf-8-sig")


def as_safe_text(value: Value) -> str:
    """An apostrophe keeps a name from being run as a formula, and a fraction from being a date."""
    return escape_formula(value) if isinstance(value, str) else _with_escaped_fraction(value)


def _with_escaped_fraction(value: Value) -> str:
    if isinstance(value, str):
        return value
    text = format_number(value)
    return f"'{text}" if "/" in text else text
