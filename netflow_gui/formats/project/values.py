"""Parsers for the values in a `.netflow` file. Each refuses a bad value with the reason."""

import math
from collections.abc import Callable, Container, Mapping
from functools import partial
from typing import Any, TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import (
    Number,
    format_number,
    not_negative,
    parse_finite,
    parse_number,
    to_number,
)
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common import exact_json
from netflow_gui.formats.common.exact_json import Spelling, as_object
from netflow_gui.model.column_table import Table
from netflow_gui.model.records import Factor, MapFrame
from netflow_gui.model.scenarios import BASE_TITLE
from netflow_gui.model.scenarios.row_changes import variable_columns
from netflow_gui.model.schema import Feature, ValueType
from netflow_gui.model.validation import FARTHEST, choice_named

Parser: TypeAlias = Callable[[Any], Any]


def column_parsers(
    table: type[Table], version: int, scenarios: Container[str]
) -> dict[str, Parser]:
    """A parser for each column of that version, apart from the ends, commodities and bundles."""
    by_type: dict[ValueType, Parser] = {
        ValueType.NUMBER: read_number,
        ValueType.LIMIT: read_limit,
        ValueType.FLAG: read_flag,
        ValueType.COORDINATE: read_coordinate,
    }
    parsers: dict[str, Parser] = {}
    for name, spec in table.schema().items():
        if spec.since > version:
            continue
        if spec.value_type in by_type:
            parsers[name] = by_type[spec.value_type]
        elif spec.choices:
            parsers[name] = partial(choice_named, spec)
        elif spec.feature is Feature.USER_DATA:
            parsers[name] = _user_data
        elif spec.feature is Feature.SCENARIOS:
            parsers[name] = partial(read_changes, _change_parsers(table), scenarios)
    return parsers


def read_name(value: Any) -> str:
    if type(value) not in (str, int, Spelling):
        raise InputError("a name must be text in quotation marks.")
    return str(value)


def read_known_name(value: Any, names: Container[str], what: str) -> str:
    name = read_name(value)
    if name not in names:
        raise InputError(f"there is no {what} {quoted(name)}.")
    return name


def read_limit(value: Any) -> Number:
    """Any number, and either infinity."""
    if type(value) is int:
        return to_number(value)
    if not isinstance(value, str | Spelling):
        raise InputError("this must be a number.")
    return parse_number(str(value))


def read_number(value: Any) -> Number:
    if (number := read_limit(value)) == -math.inf:
        raise InputError("−∞ is not allowed.")
    return number


def read_amount(value: Any) -> Number:
    return not_negative(read_number(value))


def read_coordinate(value: Any) -> float:
    number = read_number(value)
    if not -FARTHEST <= number <= FARTHEST:
        raise InputError(f"it must lie within ±{FARTHEST:,.0f}.")
    return float(number)


def read_flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError("write true or false, without quotation marks.")
    return value


def read_list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError("this must be a list in square brackets.")
    return value


def read_scenario_names(value: Any) -> tuple[str, ...]:
    names = tuple(map(read_name, read_list(value)))
    if len({BASE_TITLE, *names}) <= len(names) or not all(map(str.strip, names)):
        raise InputError(f"each scenario needs a name of its own, other than {quoted(BASE_TITLE)}.")
    return names


def read_changes(
    parsers: Mapping[str, Parser], names: Container[str], value: Any
) -> dict[str, dict[str, Any]] | None:
    """By scenario, the fields that differ there. `parsers` has those that can."""
    what = "value that a scenario can change called"
    return {
        read_known_name(name, names, "scenario"): {
            read_known_name(field, parsers, what): parsers[field](given)
            for field, given in as_object(changes, quoted(name)).items()
        }
        for name, changes in as_object(value, "it").items()
    } or None


def read_change(parse: Parser, value: Any) -> Any:
    """A number of the scenario's own, or a factor on the base's."""
    if isinstance(value, dict) and value.keys() == {"times"}:
        return Factor(not_negative(parse_finite(format_number(read_number(value["times"])))))
    return parse(value)


def _change_parsers(table: type[Table]) -> dict[str, Parser]:
    by_type: dict[ValueType, Parser] = {
        ValueType.NUMBER: partial(read_change, read_number),
        ValueType.LIMIT: lambda value: None if value is None else read_change(read_limit, value),
        ValueType.FLAG: read_flag,
    }
    return {name: by_type[table.schema()[name].value_type] for name in variable_columns(table)}


def _user_data(value: Any) -> dict[str, str | Number] | None:
    def cell(title: str, given: Any) -> str | Number:
        if type(given) not in (str, int, Spelling):
            raise InputError(f"the value of {quoted(title)} must be text or a number.")
        return given if type(given) is str else read_limit(given)

    return {title: cell(title, given) for title, given in as_object(value, "it").items()} or None


def read_bundle_names(value: Any, bundles: Container[str]) -> tuple[str, ...] | None:
    return tuple(read_known_name(name, bundles, "bundle") for name in read_list(value)) or None


def read_commodity_terms(
    value: Any, commodities: Container[str]
) -> dict[str, dict[str, Any]] | None:
    exact_json.check_writable(value)
    parsers = {"upper": read_amount, "cost": read_number}
    return {
        read_known_name(name, commodities, "commodity"): {
            field: parsers[field](given) if field in parsers else given
            for field, given in as_object(terms, quoted(name)).items()
        }
        for name, terms in as_object(value, "it").items()
    } or None


def read_map_frame(value: Any) -> MapFrame:
    given = as_object(value, "The map")
    if given.keys() != set(MapFrame._fields):
        raise InputError(f"the map needs the fields {join_names(MapFrame._fields)}.")
    numbers = {name: read_number(given[name]) for name in MapFrame._fields}
    is_on_globe = -180 <= numbers["west"] <= 180 and -90 <= numbers["north"] <= 90
    scales = numbers["x_per_degree"], numbers["y_per_degree"]
    if not is_on_globe or not all(1e-6 <= scale <= 1e30 for scale in scales):
        raise InputError("the map needs a corner on the globe, and positive finite scales.")
    return MapFrame(**{name: float(number) for name, number in numbers.items()})
