"""Reading a `.netflow` file."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from json import JSONDecodeError
from operator import itemgetter
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array, int_array
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common import exact_json
from netflow_gui.formats.common.exact_json import Batches, as_object
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, check_count
from netflow_gui.formats.project.annotations_field import annotations_from_json
from netflow_gui.formats.project.source_field import source_from_json
from netflow_gui.formats.project.values import (
    Parser,
    column_parsers,
    read_amount,
    read_bundle_names,
    read_change,
    read_changes,
    read_commodity_terms,
    read_flag,
    read_known_name,
    read_limit,
    read_list,
    read_map_frame,
    read_name,
    read_number,
    read_scenario_names,
)
from netflow_gui.formats.project.versions import LATEST_VERSION, NEW_TOP_FIELDS, take_back
from netflow_gui.model.column_table import SomeTable, Table
from netflow_gui.model.network import Network
from netflow_gui.model.problems import problem_type_named
from netflow_gui.model.records import COLOUR, Bundle, Commodity, Extras
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable
from netflow_gui.model.validation import (
    check_commodity_numbers,
    check_rules,
    node_rows,
)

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
            self._scenarios = self._new_top_field("scenarios", read_scenario_names) or ()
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
        if self._version > 1:
            source = self._top_field("source", partial(source_from_json, nodes, arcs))
            extras = replace(extras, source=source)
        problem = self._top_field("problem", problem_type_named)
        return Network(problem=problem.name if problem else "min-cost").replace(
            node_table=nodes, arc_table=arcs, requirement_table=self._requirements(), extras=extras
        )

    def _checked_version(self) -> int:
        if self._top.get("format") != "netflow":
            raise InputError('This JSON is not a project: it lacks "format": "netflow".')
        version = self._top_field("version", read_number)
        if type(version) is not int or version < 1:
            raise InputError('The project needs a format version: "version": 1.')
        if version > LATEST_VERSION:
            raise InputError(
                f"{self._line('version')}: the file has format version {version}, and this "
                f"program reads up to version {LATEST_VERSION}. Open it in a newer netflow-gui."
            )
        return version

    def _nodes(self) -> NodeTable:
        parsers = {"name": read_name, **column_parsers(NodeTable, self._version, self._scenarios)}
        table = self._plain_table("nodes", NodeTable, parsers, {"name": _plain_names}, MAX_NODES)
        return table or _table(NodeTable, self._items("nodes", parsers, required=("name",)))

    def _arcs(self, extras: Extras) -> ArcTable:
        commodities = {each.name for each in extras.commodities}
        bundles = {each.name for each in extras.bundles}
        parsers: dict[str, Parser] = {
            **dict.fromkeys(("from", "to"), lambda name: self._node_rows[self._node(name)]),
            **column_parsers(ArcTable, self._version, self._scenarios),
            "commodities": lambda value: read_commodity_terms(value, commodities),
            "bundles": lambda value: read_bundle_names(value, bundles),
        }
        ends = dict.fromkeys(("from", "to"), self._plain_ends)
        if table := self._plain_table("arcs", ArcTable, parsers, ends, MAX_ARCS):
            return table
        arcs = self._items("arcs", parsers, required=("from", "to"))
        for arc in arcs:
            arc["tail"], arc["head"] = arc.pop("from"), arc.pop("to")
        return _table(ArcTable, arcs)

    def _requirements(self) -> RequirementTable:
        parsers: dict[str, Parser] = {"between": self._pair, "flow": read_amount}
        parsers |= self._changes_of("flow", partial(read_change, read_amount))
        needs = self._items("requirements", parsers, required=("between", "flow"))
        for need in needs:
            need["tail"], need["head"] = (self._node_rows[end] for end in need.pop("between"))
        return _table(RequirementTable, needs)

    def _extras(self) -> Extras:
        changes = self._changes_of(
            "supply", partial(self._supply, parse=partial(read_change, read_limit))
        )
        commodities = self._items(
            "commodities", {"name": read_name, "supply": self._supply, **changes}, ("name",)
        )
        changes = self._changes_of("upper", partial(read_change, read_amount))
        bundles = self._items(
            "bundles", {"name": read_name, "upper": read_amount, **changes}, ("name", "upper")
        )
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
            self._top_field("epsilon", read_amount),
            bool(self._top_field("profits", read_flag)),
            take_back(unknown) if self._version > 1 else unknown,
            whole_units=bool(self._new_top_field("whole_units", read_flag)),
            map_frame=self._new_top_field("map", read_map_frame),
            scenarios=self._scenarios,
            annotations=self._new_top_field("annotations", annotations_from_json) or (),
            **texts,
        )

    def _changes_of(self, field: str, parse: Parser) -> dict[str, Parser]:
        """In a project without scenarios, an item's "scenarios" is an unknown field."""
        if not self._scenarios:
            return {}
        return {
            "scenarios": lambda value: read_changes({field: parse}, self._scenarios, value) or {}
        }

    def _new_top_field(self, key: str, parse: Parser) -> Any:
        """None in version 1, where the name is an unknown field."""
        return self._top_field(key, parse) if self._version > 1 else None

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
        for items in (
            given if isinstance(given, Batches) else [self._top_field(key, read_list) or []]
        ):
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
        for index, given in enumerate(self._top_field(key, read_list) or ()):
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
            if "unknown" in item and (
                self._scenarios or (self._version > 1 and key in ("nodes", "arcs"))
            ):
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
        return read_known_name(value, self._node_rows, "node")

    def _supply(self, value: Any, parse: Parser = read_limit) -> dict[str, Number]:
        return {self._node(node): parse(b) for node, b in as_object(value, "it").items()}

    def _pair(self, value: Any) -> tuple[str, str]:
        if len(read_list(value)) != 2:
            raise InputError("give the names of two nodes.")
        return self._node(value[0]), self._node(value[1])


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
    changes = {name: own["supply"] for name, own in item.get("scenarios", {}).items() if own}
    return Commodity(
        item["name"], item.get("supply", {}), colour=colour, unknown=unknown, scenarios=changes
    )


def _plain_names(values: list[Any]) -> list[str]:
    return values if set(map(type, values)) == {str} else list(map(read_name, values))


def _table(kind: type[SomeTable], items: list[dict[str, Any]]) -> SomeTable:
    used = set[str]().union(*items)
    columns = {
        name: [item.get(name, kind.schema()[name].default) for item in items] for name in used
    }
    return kind.create(len(items), **columns)
