"""The values of an item that can be typed: on the canvas, in the inspector or in a table.

The fields follow from the column schema, so a new plain column needs no code here.
"""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_number import LinearNumber, parse_linear, show_linear
from netflow_gui.base.numbers import INFINITY, magnitude, parse_number, show
from netflow_gui.base.phrases import quoted
from netflow_gui.model import edits
from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network
from netflow_gui.model.schema import ColumnSpec, Feature
from netflow_gui.model.supply_ranges import show_supply, supply_columns
from netflow_gui.model.tables import ArcTable, NodeTable, RequirementTable
from netflow_gui.ui.document.extension import extra_features
from netflow_gui.ui.document.selection import KINDS, Kind, table_of
from netflow_gui.ui.document.supply_text import RANGE_HINT, describe_range, parse_typed_supply


@dataclass(frozen=True)
class Field:
    """Converts between a column of nodes, arcs or requirements and the text that a user sees."""

    kind: Kind
    column: str
    title: str
    hint: str
    choices: tuple[str, ...] = ()
    """The words for the values 0, 1, and so on."""
    sign: int = 1
    """The stored number is multiplied by this to show it."""

    is_wide: ClassVar[bool] = False
    """Whether its text needs more room than a number."""

    @property
    def is_name(self) -> bool:
        return self.column in ("name", "tail", "head")

    def text(self, network: Network, row: int) -> str:
        value: Any = table_of(network, self.kind).column(self.column)[row]
        if self.choices:
            return self.choices[int(value)]
        if self.is_name:
            return value if self.column == "name" else network.node_name(value)
        return show(value * self.sign)

    def shown_text(self, network: Network, row: int) -> str:
        """What a table shows while the cell is not being edited."""
        return self.text(network, row)

    def explain(self, network: Network, row: int) -> str:
        """The value in words, where its short text could be misread."""
        return ""

    def shared_text(self, network: Network, rows: Array) -> str | None:
        """The text of the rows if they all have the same, and otherwise None."""
        is_shared = all((part == part[0]).all() for part in self.stored_arrays(network, rows))
        return self.text(network, rows[0]) if is_shared else None

    def stored_arrays(self, network: Network, rows: Array) -> list[Array]:
        """The arrays that determine the texts of the rows."""
        column = table_of(network, self.kind).column(self.column).take(rows)
        return [column.numerators, column.infinite] if isinstance(column, ExactArray) else [column]

    def apply_directly(self, network: Network, rows: edits.Rows, text: str) -> Network | None:
        """The edited network, for a field that cannot state its edit through `values`."""
        return None

    def values(self, network: Network, text: str) -> dict[str, Any]:
        """The value that typing the text gives to each column."""
        try:
            return self.parse(network, text)
        except InputError as error:
            raise error.at(self.title) from None

    def parse(self, network: Network, text: str) -> dict[str, Any]:
        return {self.column: self._value(network, text)}

    def _value(self, network: Network, text: str) -> Any:
        if self.choices:
            return self.choices.index(text)
        if self.column == "name":
            return text.strip()
        if self.is_name:
            found = np.flatnonzero(network.node_table.name == text.strip())
            if not len(found):
                raise InputError(f"there is no node {quoted(text)}.")
            return found[0]
        if not text.strip():
            return table_of(network, self.kind).schema()[self.column].default
        number = parse_number(text)
        if number == -INFINITY:
            raise InputError("−∞ is not allowed.")
        return number if number == INFINITY else number * self.sign

    def order(self, network: Network) -> Array:
        """The rows from the least value to the greatest."""
        column = table_of(network, self.kind).column(self.column)
        if isinstance(column, ExactArray):
            return column.order()[:: self.sign]
        if self.is_name:
            names = network.node_table.name.tolist()
            ranks = np.argsort(sorted(range(len(names)), key=lambda row: natural_key(names[row])))
            column = ranks if self.column == "name" else ranks[column]
        return np.argsort(column, kind="stable")


class LinearCapacityField(Field):
    """An arc's upper bound and slope, typed together as a + bε."""

    is_wide = True

    def text(self, network: Network, row: int) -> str:
        arcs = network.arc_table
        return show_linear(LinearNumber(arcs.upper[row], arcs.slope[row]))

    def stored_arrays(self, network: Network, rows: Array) -> list[Array]:
        return [*super().stored_arrays(network, rows), network.arc_table.slope.numerators[rows]]

    def parse(self, network: Network, text: str) -> dict[str, Any]:
        upper, slope = parse_linear(text.strip() or "inf")
        return {"upper": upper, "slope": slope}


class ArcStateField(Field):
    """An arc that is not closed itself still counts as closed while one of its ends is."""

    def shown_text(self, network: Network, row: int) -> str:
        return "node closed" if self.explain(network, row) else self.text(network, row)

    def explain(self, network: Network, row: int) -> str:
        arcs, closed = network.arc_table, network.node_table.closed
        ends = [end for end in (arcs.tail[row], arcs.head[row]) if closed[end]]
        if arcs.closed[row] or not ends:
            return ""
        return f"It is out of use while {network.node_name(ends[0])} is closed."


class SupplyField(Field):
    """A supply in a problem without ranges. Typing one replaces a range that the node had."""

    def parse(self, network: Network, text: str) -> dict[str, Any]:
        least, most = parse_typed_supply(text)
        if least != most and not network.problem_type.heeds(Feature.SUPPLY_RANGE):
            problem = network.problem_type.title
            raise InputError(f"the problem “{problem}” takes a single amount, not a range.")
        return supply_columns(least, most)


class SupplyRangeField(SupplyField):
    """A supply that may be a range, which is stored in three columns."""

    def text(self, network: Network, row: int) -> str:
        return show_supply(*network.node_table.supply_range(row))

    def explain(self, network: Network, row: int) -> str:
        return describe_range(*network.node_table.supply_range(row))

    def stored_arrays(self, network: Network, rows: Array) -> list[Array]:
        nodes = network.node_table
        limits = [nodes.supply_min[rows], nodes.supply_max[rows]]
        return [*super().stored_arrays(network, rows), *limits]

    def order(self, network: Network) -> Array:
        """A range is placed by its finite end that is farthest from 0, which its text shows."""
        nodes = network.node_table
        ends = []
        for row in nodes.ranged_rows.tolist():
            finite = [end for end in nodes.supply_range(row) if -INFINITY < end < INFINITY]
            ends.append(max(finite, key=magnitude, default=0))
        return nodes.supply.put(nodes.ranged_rows, ExactArray.of(ends)).order()


def _schema_fields() -> Iterator[tuple[Field, ColumnSpec]]:
    tables: tuple[type[Table], ...] = (NodeTable, ArcTable, RequirementTable)
    for kind, table in zip(KINDS, tables, strict=True):
        for name, spec in table.schema().items():
            if spec.title:
                words = spec.words or tuple(choice.name.lower() for choice in spec.choices)
                yield Field(kind, name, spec.title, spec.hint, words), spec


# An arc's numbers are read most often, so its direction comes after them.
FIELDS = dict(
    sorted(_schema_fields(), key=lambda each: (each[1].is_start, each[0].column == "undirected"))
)
"""A field for each column that has a title, with the column's description."""


def fields_for(
    kind: Kind, network: Network, starts: Iterable[str] = (), *, with_extension: bool = False
) -> list[Field]:
    """The fields that the network's problem uses, and those of the given starting values.

    A field that only the problem's extension uses is included if it holds a value, or on request.
    """
    if kind == "requirement" and not network.problem_type.has_requirements:
        return []
    return [
        _adapted(field, network)
        for field, spec in FIELDS.items()
        if field.kind == kind
        and (
            field.column in starts
            if spec.is_start
            else _is_used(field, spec, network, with_extension)
        )
    ]


def is_rare(field: Field, network: Network) -> bool:
    """Whether a table should leave the field out until the user asks for it.

    That holds for an empty column which is newer than the problem, for the state of items
    while none is closed, and for the direction of a transportation problem's routes.
    """
    table = table_of(network, field.kind)
    spec = table.schema()[field.column]
    is_optional = spec.since > network.problem_type.since or spec.feature is Feature.CLOSED
    is_optional |= field.column == "undirected" and network.problem_type.is_transportation
    return is_optional and not len(table.filled_rows(field.column))


def field_of(network: Network, kind: Kind, column: str) -> Field | None:
    return next((field for field in fields_for(kind, network) if field.column == column), None)


def apply_texts(network: Network, rows: edits.Rows, texts: Mapping[Field, str]) -> Network:
    """The network with the texts in each of the rows. All fields belong to one kind of item."""
    values: dict[str, Any] = {}
    for field, text in texts.items():
        if (edited := field.apply_directly(network, rows, text)) is not None:
            network = edited
        else:
            values |= field.values(network, text)
    change = (edits.set_nodes, edits.set_arcs, edits.set_requirements)[KINDS.index(field.kind)]
    return change(network, rows, **values)


def edit_title(texts: Mapping[Field, str]) -> str:
    """The name of the edit in the Undo menu."""
    first, *others = texts
    return f"Edit {first.kind}" if others else f"Set {first.title.lower()}"


def natural_key(name: str) -> tuple[str, int, str]:
    """A sort key that puts P2 before P10."""
    stem = name.rstrip("0123456789")
    return stem.casefold(), len(name), name


def _is_used(field: Field, spec: ColumnSpec, network: Network, with_extension: bool) -> bool:
    problem = network.problem_type
    if field.column == "role":
        has_roles = problem.heeds(Feature.SLACK) or problem.heeds(Feature.TERMINALS)
        return has_roles or bool(network.node_table.role.any())
    if field.column == "undirected":
        return not problem.has_links
    if spec.feature is Feature.LOWER and problem.has_commodities:
        return len(network.arc_table.filled_rows(field.column)) > 0
    if spec.feature is Feature.UPPER and problem.is_shortest_path:
        # Only a bound of 0 matters there.
        upper = network.arc_table.upper
        return bool(((upper.numerators == 0) & ~upper.infinite).any())
    if spec.feature in extra_features(problem):
        return with_extension or len(table_of(network, field.kind).filled_rows(field.column)) > 0
    return spec.feature is None or problem.heeds(spec.feature)


def _adapted(field: Field, network: Network) -> Field:
    """The field as the network's problem words it."""
    problem, feature = network.problem_type, FIELDS[field].feature
    if feature is Feature.CLOSED and field.kind == "arc":
        return ArcStateField(field.kind, field.column, field.title, field.hint, field.choices)
    if feature is Feature.SUPPLY and problem.heeds(Feature.SUPPLY_RANGE):
        return SupplyRangeField(field.kind, field.column, field.title, RANGE_HINT)
    if feature is Feature.SUPPLY:
        return SupplyField(field.kind, field.column, field.title, field.hint)
    if feature is Feature.UPPER and problem.heeds(Feature.SLOPE):
        hint = "Such as 5, e or 6 - 2e, where e is ε"
        return LinearCapacityField(field.kind, field.column, "Capacity", hint)
    if feature is Feature.UPPER and problem.has_links:
        return dataclasses.replace(field, title="Capacity")
    if feature is Feature.COST and problem.is_shortest_path:
        return dataclasses.replace(field, title="Length", hint="The distance, time or cost")
    if feature is Feature.COST and network.extras.profits and problem.is_single_flow:
        return dataclasses.replace(field, title="Profit", hint="The profit on each unit", sign=-1)
    return field
