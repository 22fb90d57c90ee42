"""Lists of commodities and of requirements, and the commodities' own columns in an arc list."""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, not_negative
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.tables.cells import NumberParser, parse_name
from netflow_gui.formats.tables.column_roles import commodity_term
from netflow_gui.formats.tables.escaping import unescape
from netflow_gui.formats.tables.lists.columns import ListColumns
from netflow_gui.formats.tables.sheet import Region
from netflow_gui.model.records import COLOUR, Commodity
from netflow_gui.model.tables import RequirementTable


def read_commodities(
    table: ListColumns, numbers: NumberParser, nodes: Container[str]
) -> tuple[Commodity, ...]:
    """Each row gives a commodity's amount at one node, or an amount between two nodes."""

    def amount(cell: str) -> Number | None:
        return numbers.value(cell) if numbers.stored(cell) else None

    names = table.read("commodity", _commodity_name, "")
    supplies: dict[str, dict[str, Number]] = {name: {} for name in names}
    if table.has("from") and table.has("to"):
        given = "amount" if table.has("amount") else "demand"
        entries = [("from", given, 1), ("to", given, -1)]
    else:
        entries = [("name", "supply", 1), ("name", "demand", -1)]
    for node_role, role, sign in entries:
        places = table.read(node_role, _node_parser(nodes), "")
        for index, value in enumerate(table.read(role, amount, None)):
            if value is None:
                continue
            supply, node = supplies[names[index]], places[index]
            if not node:
                table.reject(index, node_role if table.has(node_role) else role, _NO_NODE)
            elif node in supply and INFINITY in (abs(value), abs(supply[node])):
                table.reject(index, role, f"{quoted(node)} has another amount beside ∞.")
            else:
                supply[node] = supply.get(node, 0) + sign * value
    if table.has("from") and len(supplies) < len(names):
        _check_one_trip_each(table, names, supplies)
    colours = dict(filter(all, zip(names, table.read("colour", _colour, ""), strict=True)))
    return tuple(Commodity(name, own, colour=colours.get(name)) for name, own in supplies.items())


_NO_NODE = "a node's name is missing."


def _check_one_trip_each(
    table: ListColumns, names: list[str], supplies: dict[str, dict[str, Number]]
) -> None:
    """With several origins and destinations, one commodity would lose who sends to whom."""
    for name, supply in supplies.items():
        origins = sum(amount > 0 for amount in supply.values())
        if min(origins, len(supply) - origins) > 1:
            fault = (
                f"{quoted(name)} has several origins and several destinations. Give each pair a "
                "name of its own, or list the commodity's supplies by node."
            )
            table.reject(names.index(name), "commodity", fault)


def _commodity_name(cell: str) -> str:
    if not cell:
        raise InputError("a commodity's name is missing.")
    return parse_name(cell)


def _node_parser(nodes: Container[str]) -> Callable[[str], str]:
    def parse(cell: str) -> str:
        if (name := parse_name(cell)) and name not in nodes:
            raise InputError(f"there is no node {quoted(name)}.")
        return name

    return parse


def _colour(cell: str) -> str:
    return cell if COLOUR.fullmatch(cell) else ""


def with_commodity_columns(region: Region, listed: Region) -> Region:
    """Give each column such as "cost: salt" its own title as a role."""
    commodities = {*map(unescape, listed.cells(listed.roles.index("commodity")))}
    roles = list(region.roles)
    for column, title in enumerate(region.titles):
        if (term := commodity_term(title)) and unescape(term[1]) in commodities:
            roles[column] = roles[column] or title
    return replace(region, roles=roles)


def read_commodity_terms(table: ListColumns, numbers: NumberParser) -> list[dict[str, Any] | None]:
    """Return each arc's limits and costs for single commodities."""

    def bound(cell: str) -> Number | None:
        return not_negative(numbers.bound(cell, INFINITY)) if cell else None

    def cost(cell: str) -> Number | None:
        return _finite(numbers.amount(cell, 0)) if cell else None

    terms: dict[int, dict[str, Any]] = {}
    for role in table.region.roles:
        if term := commodity_term(role):
            field, name = term[0], unescape(term[1])
            values = table.read(role, bound if field == "upper" else cost, None)
            for index, value in enumerate(values):
                if value is not None:
                    terms.setdefault(index, {}).setdefault(name, {})[field] = value
    return [*map(terms.get, range(len(table.rows)))]


def _finite(value: Number) -> Number:
    if value == INFINITY:
        raise InputError("this must be finite.")
    return value


def read_requirements(
    table: ListColumns, numbers: NumberParser, row_of: dict[str, int]
) -> RequirementTable:
    def node_row(cell: str) -> int:
        if not cell:
            raise InputError(_NO_NODE)
        return row_of[_node_parser(row_of)(cell)]

    return RequirementTable.create(
        len(table.rows),
        tail=table.read("from", node_row, 0),
        head=table.read("to", node_row, 0),
        flow=table.read_exact("requirement", lambda cell: not_negative(numbers.amount(cell, 0)), 0),
    )
