"""Reading a `.netflow` file."""

import math
import re
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from functools import partial
from json import JSONDecodeError
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array, int_array
from netflow_gui.base.numbers import Number, not_negative, parse_number, to_number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common import exact_json
from netflow_gui.formats.common.exact_json import Batches, Spelling, as_object
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, check_count
from netflow_gui.formats.project.versions import LATEST_VERSION, NEW_TOP_FIELDS, take_back
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.records import COLOUR, Bundle, Commodity, Extras, MapFrame
from netflow_gui.model.schema import Feature, ValueType
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable, SomeTable, Table
from netflow_gui.model.validation import (
    FARTHEST,
    check_commodity_numbers,
    check_rules,
    choice_named,
    node_rows,
)

Parser: TypeAlias = Callable[[Any], Any]

_ENDS = {"from": "tail", "to": "head"}
_LISTS = {
    "nodes": "node",
    "arcs": "arc",
    "commodities": "commodity",
    "bundles": "bundle",
    "requirements": "requirement",
}


def recognises(text: str) -> bool:
    return re.match(r"\s*\{", text) is not None


def read(text: str, monitor: Monitor) -> Network:
    # The quick way leaves anything unusual to the one that can name places.
    with suppress(InputError, JSONDecodeError):
        if top := exact_json.loads_in_batches(text, ("nodes", "arcs")):
            return _Reader(text, top, monitor).network()
    return _Reader(text, as_object(exact_json.loads(text), "The project"), monitor).network()


class _Reader:
    def __init__(self, text: str, top: dict[str, Any], monitor: Monitor):
        self._text, self._top, self._monitor = text, top, monitor
        self._node_rows: dict[str, int] = {}

    def network(self) -> Network:
        self._version = self._checked_version()
        try:
            nodes = self._nodes()
            self._node_rows = node_rows(nodes.name)
            extras = self._extras()
            arcs = self._arcs(extras)
            check_rules(nodes, arcs)
            check_commodity_numbers(extras, arcs)
        except InputError as error:
            if not error.nodes and not error.arcs:
                raise
            path = ("nodes", error.nodes[0]) if error.nodes else ("arcs", error.arcs[0])
            raise InputError(f"{self._line(*path)}: {error}") from None
        problem = self._top_field("problem", problem_type_named)
        return Network(problem=problem.name if problem else "min-cost").replace(
            node_table=nodes, arc_table=arcs, requirement_table=self._requirements(), extras=extras
        )

    def _checked_version(self) -> int:
        if self._top.get("format") != "netflow":
            raise InputError('This JSON is not a project: it lacks "format": "netflow".')
        version = self._top_field("version", _number)
        if type(version) is not int or version < 1:
            raise InputError('The project needs a format version: "version": 1.')
        if version > LATEST_VERSION:
            raise InputError(
                f"{self._line('version')}: the file has format version {version}, and this "
                f"program reads up to version {LATEST_VERSION}. Open it in a newer netflow-gui."
            )
        return version

    def _nodes(self) -> NodeTable:
        parsers = {"name": _name, **_plain_parsers(NodeTable, self._version)}
        table = self._plain_table("nodes", NodeTable, parsers, {"name": _plain_names}, MAX_NODES)
        return table or _table(NodeTable, self._items("nodes", parsers, required=("name",)))

    def _arcs(self, extras: Extras) -> ArcTable:
        commodities = {each.name for each in extras.commodities}
        bundles = {each.name for each in extras.bundles}
        parsers: dict[str, Parser] = {
            **dict.fromkeys(("from", "to"), lambda name: self._node_rows[self._node(name)]),
            **_plain_parsers(ArcTable, self._version),
            "commodities": lambda value: _terms(value, commodities),
            "bundles": lambda value: _members(value, bundles),
        }
        ends = dict.fromkeys(("from", "to"), self._plain_ends)
        if table := self._plain_table("arcs", ArcTable, parsers, ends, MAX_ARCS):
            return table
        arcs = self._items("arcs", parsers, required=("from", "to"))
        for arc in arcs:
            arc["tail"], arc["head"] = arc.pop("from"), arc.pop("to")
        return _table(ArcTable, arcs)

    def _requirements(self) -> RequirementTable:
        parsers: dict[str, Parser] = {"between": self._pair, "flow": _amount}
        needs = self._items("requirements", parsers, required=("between", "flow"))
        for need in needs:
            need["tail"], need["head"] = (self._node_rows[end] for end in need.pop("between"))
        return _table(RequirementTable, needs)

    def _extras(self) -> Extras:
        commodities = self._items("commodities", {"name": _name, "supply": self._supply}, ("name",))
        bundles = self._items("bundles", {"name": _name, "upper": _amount}, ("name", "upper"))
        for key, items in (("commodities", commodities), ("bundles", bundles)):
            first: dict[str, int] = {}
            for index, item in enumerate(items):
                if first.setdefault(item["name"], index) != index:
                    raise InputError(f"{self._place(key, index)}: that name is taken.")
        known = {"format", "version", "problem", "epsilon", "profits", *_LISTS}
        known |= NEW_TOP_FIELDS if self._version > 1 else set()
        texts = {k: self._top[k] for k in ("title", "note") if isinstance(self._top.get(k), str)}
        unknown = {key: value for key, value in self._top.items() if key not in {*known, *texts}}
        exact_json.check_writable(unknown)
        return Extras(
            tuple(_commodity(item) for item in commodities),
            tuple(Bundle(**item) for item in bundles),
            self._top_field("epsilon", _amount),
            bool(self._top_field("profits", _flag)),
            take_back(unknown) if self._version > 1 else unknown,
            whole_units=self._version > 1 and bool(self._top_field("whole_units", _flag)),
            map_frame=self._top_field("map", _map_frame) if self._version > 1 else None,
            **texts,
        )

    def _top_field(self, key: str, parse: Parser) -> Any:
        try:
            return None if self._top.get(key) is None else parse(self._top[key])
        except InputError as error:
            raise error.at(f"{self._line(key)}, {key}") from None

    def _plain_table(
        self,
        key: str,
        kind: type[SomeTable],
        parsers: Mapping[str, Parser],
        required: Mapping[str, Callable[[list[Any]], Any]],
        most: int,
    ) -> SomeTable | None:
        given, parts, count = self._top.get(key), list[SomeTable](), 0
        for items in given if isinstance(given, Batches) else [self._top_field(key, _list) or []]:
            self._monitor(f"Reading {key}")
            check_count(count := count + len(items), most, key)
            if (columns := _plain_columns(items, parsers, required, kind)) is None:
                return None
            parts.append(kind.create(len(items), **columns))
        for name, spec in kind.schema().items():
            if spec.element is ExactArray:
                check_denominators(
                    [getattr(part, name) for part in parts], count, f"The field “{name}”"
                )
        return parts[0].followed_by(*parts[1:])

    def _items(
        self, key: str, parsers: Mapping[str, Parser], required: tuple[str, ...]
    ) -> list[dict[str, Any]]:
        """Each item's fields, parsed, with those that have no parser under "unknown"."""
        items = []
        for index, given in enumerate(self._top_field(key, _list) or ()):
            if index % 4096 == 0:
                self._monitor(f"Reading {key}")
            item, field = dict[str, Any](), ""
            try:
                for field, value in as_object(given, "it").items():
                    if field not in parsers:
                        exact_json.check_writable(value)
                        item.setdefault("unknown", {})[field] = value
                    elif value is not None or field not in ("x", "y"):
                        item[field] = parsers[field](value)
                for field in required:
                    if field not in item:
                        raise InputError("this field is missing.")
            except InputError as error:
                raise error.at(", ".join(filter(None, [self._place(key, index), field]))) from None
            if self._version > 1 and "unknown" in item and key in ("nodes", "arcs"):
                item["unknown"] = take_back(item["unknown"])
            items.append(item)
        return items

    def _place(self, key: str, index: int) -> str:
        item, names = self._top[key][index], ""
        if isinstance(item, dict):
            names = " → ".join(str(item[end]) for end in ("name", "from", "to") if item.get(end))
        return f"{self._line(key, index)}, {_LISTS[key]} {index + 1}" + (
            f" ({names})" if names else ""
        )

    def _line(self, *path: str | int) -> str:
        return f"Line {exact_json.line_of(self._text, path)}"

    def _plain_ends(self, names: list[Any]) -> Array:
        return np.fromiter(map(self._node_rows.__getitem__, names), np.int64, len(names))

    def _node(self, value: Any) -> str:
        return _known(value, self._node_rows, "node")

    def _supply(self, value: Any) -> dict[str, Number]:
        return {self._node(node): _signed(b) for node, b in as_object(value, "it").items()}

    def _pair(self, value: Any) -> tuple[str, str]:
        if len(_list(value)) != 2:
            raise InputError("give the names of two nodes.")
        return self._node(value[0]), self._node(value[1])


def _plain_parsers(table: type[Table], version: int) -> dict[str, Parser]:
    """A parser for each column of that version which does not refer to other things by name."""
    by_type: dict[ValueType, Parser] = {
        ValueType.NUMBER: _number,
        ValueType.LIMIT: _signed,
        ValueType.FLAG: _flag,
        ValueType.COORDINATE: _coordinate,
    }
    parsers = {}
    for name, spec in table.schema().items():
        if spec.since > version:
            continue
        if spec.value_type in by_type:
            parsers[name] = by_type[spec.value_type]
        elif spec.choices:
            parsers[name] = partial(choice_named, spec)
        elif spec.feature is Feature.USER_DATA:
            parsers[name] = _user_data
    return parsers


def _plain_columns(
    items: list[Any],
    parsers: Mapping[str, Parser],
    required: Mapping[str, Callable[[list[Any]], Any]],
    kind: type[Table],
) -> dict[str, Any] | None:
    """Read whole columns at once. Anything unusual is left to the reading that can name places."""
    if set(map(type, items)) != {dict}:
        return None
    fields = set[str]().union(*items)
    if not fields <= parsers.keys():
        return None
    try:
        columns = {
            _ENDS.get(name, name): read(list(map(itemgetter(name), items)))
            for name, read in required.items()
        }
        for name in fields - required.keys():
            spec, absent = kind.schema()[name], object()
            try:
                values = list(map(itemgetter(name), items))
            except KeyError:
                values = [item.get(name, absent) for item in items]
            if spec.element is ExactArray and set(map(type, values)) == {int}:
                columns[name] = ExactArray(int_array(np.fromiter(values, np.int64, len(values))))
            else:
                columns[name] = [
                    spec.default if each is absent else parsers[name](each) for each in values
                ]
    except (InputError, LookupError, TypeError, OverflowError):
        return None
    return columns


def _commodity(item: dict[str, Any]) -> Commodity:
    """A colour in any other form stays an unknown field."""
    unknown = item.get("unknown", {})
    is_colour = isinstance(unknown.get("colour"), str) and COLOUR.fullmatch(unknown["colour"])
    colour = unknown.pop("colour") if is_colour else None
    return Commodity(item["name"], item.get("supply", {}), colour=colour, unknown=unknown)


def _plain_names(values: list[Any]) -> list[str]:
    return values if set(map(type, values)) == {str} else list(map(_name, values))


def _table(kind: type[SomeTable], items: list[dict[str, Any]]) -> SomeTable:
    used = set[str]().union(*items)
    columns = {
        name: [item.get(name, kind.schema()[name].default) for item in items] for name in used
    }
    return kind.create(len(items), **columns)


def _name(value: Any) -> str:
    if type(value) not in (str, int, Spelling):
        raise InputError("a name must be text in quotation marks.")
    return str(value)


def _known(value: Any, names: Container[str], what: str) -> str:
    name = _name(value)
    if name not in names:
        raise InputError(f"there is no {what} {quoted(name)}.")
    return name


def _signed(value: Any) -> Number:
    """Any number, and either infinity."""
    if type(value) is int:
        return to_number(value)
    if not isinstance(value, str | Spelling):
        raise InputError("this must be a number.")
    return parse_number(str(value))


def _number(value: Any) -> Number:
    if (number := _signed(value)) == -math.inf:
        raise InputError("−∞ is not allowed.")
    return number


def _amount(value: Any) -> Number:
    return not_negative(_number(value))


def _coordinate(value: Any) -> float:
    number = _number(value)
    if not -FARTHEST <= number <= FARTHEST:
        raise InputError(f"it must lie within ±{FARTHEST:,.0f}.")
    return float(number)


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError("write true or false, without quotation marks.")
    return value


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError("this must be a list in square brackets.")
    return value


def _user_data(value: Any) -> dict[str, str | Number] | None:
    def cell(title: str, given: Any) -> str | Number:
        if type(given) not in (str, int, Spelling):
            raise InputError(f"the value of {quoted(title)} must be text or a number.")
        return given if type(given) is str else _signed(given)

    return {title: cell(title, given) for title, given in as_object(value, "it").items()} or None


def _members(value: Any, bundles: Container[str]) -> tuple[str, ...] | None:
    return tuple(_known(name, bundles, "bundle") for name in _list(value)) or None


def _terms(value: Any, commodities: Container[str]) -> dict[str, dict[str, Any]] | None:
    exact_json.check_writable(value)
    parsers = {"upper": _amount, "cost": _number}
    return {
        _known(name, commodities, "commodity"): {
            field: parsers[field](given) if field in parsers else given
            for field, given in as_object(terms, quoted(name)).items()
        }
        for name, terms in as_object(value, "it").items()
    } or None


def _map_frame(value: Any) -> MapFrame:
    given = as_object(value, "The map")
    if given.keys() != set(MapFrame._fields):
        raise InputError(f"the map needs the fields {join_names(MapFrame._fields)}.")
    numbers = {name: _number(given[name]) for name in MapFrame._fields}
    is_on_globe = -180 <= numbers["west"] <= 180 and -90 <= numbers["north"] <= 90
    scales = numbers["x_per_degree"], numbers["y_per_degree"]
    if not is_on_globe or not all(1e-6 <= scale <= 1e30 for scale in scales):
        raise InputError("the map needs a corner on the globe, and positive finite scales.")
    return MapFrame(**{name: float(number) for name, number in numbers.items()})
