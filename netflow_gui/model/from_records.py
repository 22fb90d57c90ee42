"""From the records that a script gives to a network's tables."""

import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, not_negative, to_number
from netflow_gui.base.phrases import quoted
from netflow_gui.model.column_table import Table
from netflow_gui.model.records import (
    COLOUR,
    Arc,
    Bundle,
    Commodity,
    Extras,
    Node,
    NumberLike,
    Requirement,
)
from netflow_gui.model.schema import Feature, ValueType
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable
from netflow_gui.model.user_data import data_value
from netflow_gui.model.validation import choice_named


def extras_of(
    commodities: Iterable[Commodity],
    bundles: Iterable[Bundle],
    epsilon: NumberLike | None,
    whole_units: bool,
    row_of: dict[str, int],
) -> Extras:
    extras = Extras(
        tuple(_commodity(each, row_of) for each in commodities),
        tuple(
            dataclasses.replace(b, upper=_amount(b.upper, f"Bundle {b.name}"), scenarios={})
            for b in bundles
        ),
        None if epsilon is None else _amount(epsilon, "epsilon"),
        whole_units=bool(whole_units),
    )
    for what, items in (("commodity", extras.commodities), ("bundle", extras.bundles)):
        names = [each.name for each in items]
        if not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
            raise InputError(f"Each {what} needs a name of its own, as text.")
    return extras


def _parsed(records: Sequence[Node | Arc], field: str, parse: Callable[[Any], Any]) -> list[Any]:
    values = []
    for row, record in enumerate(records):
        try:
            values.append(parse(getattr(record, field)))
        except InputError as error:
            place = f"Node {record.name}" if isinstance(record, Node) else _place(row, record)
            raise error.at(f"{place}, {field}") from None
    return values


def _above_minus_infinity(value: NumberLike) -> Number:
    if (number := to_number(value)) == -math.inf:
        raise InputError("−∞ is not allowed.")
    return number


def _limit(value: NumberLike | None) -> Number | None:
    return None if value is None else to_number(value)


def _user_data(given: Mapping[str, NumberLike]) -> dict[str, str | Number] | None:
    if not isinstance(given, Mapping) or not all(isinstance(title, str) for title in given):
        raise InputError("give a dict whose keys are the columns' titles.")
    return {title: data_value(value) for title, value in given.items()} or None


def _plain_columns(records: Sequence[Node | Arc], table: type[Table]) -> dict[str, Any]:
    """The columns that the records have, apart from those that refer to other things by name."""
    columns: dict[str, Any] = {}
    for name, spec in table.schema().items():
        if not records or not hasattr(records[0], name):
            continue
        values = [getattr(record, name) for record in records]
        if spec.value_type is ValueType.NUMBER:
            columns[name] = _parsed(records, name, _above_minus_infinity)
        elif spec.value_type is ValueType.LIMIT:
            columns[name] = _parsed(records, name, _limit)
        elif spec.feature is Feature.USER_DATA:
            columns[name] = _parsed(records, name, _user_data)
        elif spec.value_type is ValueType.CHOICE:
            columns[name] = [choice_named(spec, word) for word in values]
        elif spec.value_type in (ValueType.FLAG, ValueType.COORDINATE):
            columns[name] = [spec.default if value is None else value for value in values]
    return columns


def node_table(nodes: list[Node]) -> NodeTable:
    names = (node.name for node in nodes)
    return NodeTable.create(len(nodes), name=names, **_plain_columns(nodes, NodeTable))


def arc_table(arcs: list[Arc], row_of: dict[str, int], extras: Extras) -> ArcTable:
    for row, arc in enumerate(arcs):
        for end in (arc.tail, arc.head):
            if end not in row_of:
                raise InputError(f"{_place(row, arc)}: there is no node {quoted(str(end))}.")
    return ArcTable.create(
        len(arcs),
        tail=(row_of[arc.tail] for arc in arcs),
        head=(row_of[arc.head] for arc in arcs),
        commodities=[_terms(row, arc, extras) for row, arc in enumerate(arcs)]
        if extras.commodities
        else [None] * len(arcs),
        bundles=[_bundles(row, arc, extras) for row, arc in enumerate(arcs)]
        if extras.bundles
        else [None] * len(arcs),
        **_plain_columns(arcs, ArcTable),
    )


def requirement_table(needs: list[Requirement], row_of: dict[str, int]) -> RequirementTable:
    flows = []
    for row, need in enumerate(needs):
        place = f"Requirement {row + 1}"
        if len(need.between) != 2:
            raise InputError(f"{place}: give the names of two nodes.")
        for end in need.between:
            if end not in row_of:
                raise InputError(f"{place}: there is no node {quoted(str(end))}.")
        flows.append(_amount(need.flow, place))
    tail, head = ([row_of[need.between[end]] for need in needs] for end in (0, 1))
    return RequirementTable.create(len(needs), tail=tail, head=head, flow=flows)


def _amount(value: NumberLike, place: str) -> Number:
    try:
        return not_negative(to_number(value))
    except InputError as error:
        raise error.at(place) from None


def _number(value: NumberLike, place: str) -> Number:
    try:
        return to_number(value)
    except InputError as error:
        raise error.at(place) from None


def _finite(value: NumberLike, place: str) -> Number:
    if isinstance(number := _number(value, place), float):
        raise InputError(f"{place}: this must be finite.")
    return number


def _place(row: int, arc: Arc) -> str:
    return f"Arc {row + 1} ({arc.tail} → {arc.head})"


def _commodity(given: Commodity, row_of: dict[str, int]) -> Commodity:
    place = f"Commodity {given.name}"
    for node in given.supply.keys() - row_of.keys():
        raise InputError(f"{place}: there is no node {quoted(str(node))}.")
    if given.colour is not None and not COLOUR.fullmatch(str(given.colour)):
        raise InputError(f"{place}: write a colour as #0072b2.")
    supply = {node: _number(b, f"{place}, {node}") for node, b in given.supply.items()}
    return dataclasses.replace(given, supply=supply, scenarios={})


def _terms(row: int, arc: Arc, extras: Extras) -> dict[str, Any] | None:
    terms, parsers = {}, {"upper": _amount, "cost": _finite}
    for name, given in arc.commodities.items():
        if not any(each.name == name for each in extras.commodities):
            raise InputError(f"{_place(row, arc)}: there is no commodity {quoted(str(name))}.")
        place = f"{_place(row, arc)}, {name}"
        terms[name] = {
            key: parsers[key](v, place) if key in parsers else v for key, v in given.items()
        }
    return terms or None


def _bundles(row: int, arc: Arc, extras: Extras) -> tuple[str, ...] | None:
    for name in set(arc.bundles) - {each.name for each in extras.bundles}:
        raise InputError(f"{_place(row, arc)}: there is no bundle {quoted(str(name))}.")
    return tuple(arc.bundles) or None
