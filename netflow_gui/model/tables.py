"""Nodes and arcs as immutable columns. A changed table shares the columns that did not change."""

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Self, TypeAlias

import numpy as np

from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY
from netflow_gui.model.schema import ColumnSpec, Feature, ValueType, column

Column: TypeAlias = Array | ExactArray

_key_blocks = itertools.count()


class Role(IntEnum):
    NONE = 0
    SOURCE = 1
    SINK = 2
    SLACK = 3

    @property
    def word(self) -> str:
        return self.name.lower()


class Basis(IntEnum):
    """An arc's part in a basis of the simplex method."""

    LOWER = 0
    TREE = 1
    UPPER = 2

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of one length. `key` identifies a row through edits; it is never saved."""

    key: Array

    @classmethod
    @functools.cache
    def schema(cls) -> Mapping[str, ColumnSpec]:
        """The description of each column but `key`, in the order of a project file."""
        fields = dataclasses.fields(cls)
        return {each.name: each.metadata["spec"] for each in fields if each.metadata}

    @classmethod
    def create(cls, count: int, **given: Column | Iterable[Any]) -> Self:
        columns: dict[str, Any] = {"key": _fresh_keys(count)}
        for name, spec in cls.schema().items():
            if name in given:
                columns[name] = _column(name, spec.element, given[name])
            elif spec.element is ExactArray:
                columns[name] = ExactArray.filled(spec.default, count)
            else:
                columns[name] = np.full(count, spec.default, dtype=spec.element)
        return cls(**columns)

    def __len__(self) -> int:
        return len(self.key)

    def column(self, name: str) -> Column:
        return getattr(self, name)

    def filled_rows(self, name: str) -> Array:
        """The rows whose value in the column is not its default."""
        values, spec = self.column(name), self.schema()[name]
        if isinstance(values, ExactArray):
            if isinstance(spec.default, float):
                return np.flatnonzero(~values.infinite)
            return (
                np.flatnonzero(values.infinite | (values.numerators != spec.default * values.scale))
                if spec.default
                else values.nonzero()
            )
        return np.flatnonzero(~np.isnan(values) if spec.element is float else values)

    def take(self, rows: Array) -> Self:
        return self._with({name: self.column(name).take(rows) for name in ("key", *self.schema())})

    def followed_by(self, *others: Self) -> Self:
        """These rows, then copies of the others' under new keys."""
        keys = np.concatenate([self.key, _fresh_keys(sum(map(len, others)))])
        joined: dict[str, Column] = {"key": keys}
        for name in self.schema():
            first, *rest = (getattr(table, name) for table in (self, *others))
            exact = isinstance(first, ExactArray)
            joined[name] = first.followed_by(*rest) if exact else np.concatenate([first, *rest])
        return self._with(joined)

    def put(self, rows: Array, **values: Column | Iterable[Any]) -> Self:
        """The table with one new value for each of the rows, in each named column."""
        changed: dict[str, Any] = {}
        for name, given in values.items():
            old, new = getattr(self, name), _column(name, self.schema()[name].element, given)
            if isinstance(old, ExactArray):
                changed[name] = old.put(rows, new)
            else:
                changed[name] = old.copy()
                changed[name][rows] = new
        return self._with(changed)

    def differences(self, other: Self) -> set[str]:
        """The names of the columns that differ."""
        names = ("key", *self.schema())
        return {name for name in names if not _same(getattr(self, name), getattr(other, name))}

    def rows_of(self, keys: Array) -> Array:
        """The row of each key, or -1. Keys ascend, since rows are only appended or removed."""
        if not len(self):
            return np.full(len(keys), -1)
        rows = np.searchsorted(self.key, keys).clip(max=len(self) - 1)
        return np.where(self.key[rows] == keys, rows, -1)

    def _with(self, columns: Mapping[str, Any]) -> Self:
        return dataclasses.replace(self, **columns)


@dataclass(frozen=True, eq=False)
class NodeTable(Table):
    name: Array = column(ValueType.OBJECT, "", "Name", "Unique text")
    supply: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Supply",
        "Positive for a supply, negative for a demand",
        feature=Feature.SUPPLY,
        phrase="the supplies of",
        if_infinite="a supply must be finite; a slack node gives or takes any amount",
    )
    role: Array = column(
        ValueType.CHOICE, Role.NONE, "Role", "A slack node balances all other supplies"
    )
    capacity: ExactArray = column(
        ValueType.NUMBER,
        INFINITY,
        "Capacity",
        "The most that may enter, and leave",
        feature=Feature.CAPACITY,
        phrase="the capacities of",
        if_negative="a capacity cannot be negative",
    )
    no_through: Array = column(
        ValueType.FLAG,
        False,
        "Passing",
        "Whether flow may pass through",
        feature=Feature.NO_THROUGH,
        phrase="the ban on passing",
        words=("allowed", "banned"),
    )
    start_price: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Start price",
        "The price that a method starts from",
        if_infinite="a starting price must be finite",
        is_start=True,
    )
    x: Array = column(ValueType.COORDINATE, np.nan)
    y: Array = column(ValueType.COORDINATE, np.nan)
    unknown: Array = column(ValueType.OBJECT, None)

    def having(self, role: Role) -> Array:
        return np.flatnonzero(self.role == int(role))

    @property
    def positions(self) -> Array:
        return np.column_stack([self.x, self.y])

    @property
    def points(self) -> Array:
        """The positions as complex numbers."""
        return self.x + 1j * self.y


@dataclass(frozen=True, eq=False)
class PairTable(Table):
    """`tail` and `head` are node rows."""

    tail: Array
    head: Array

    def among(self, kept_nodes: Array, kept_rows: Array | bool = True) -> Self:
        """The rows whose ends are both kept, with the ends' rows among the kept nodes."""
        kept = self.take(np.flatnonzero(kept_rows & kept_nodes[self.tail] & kept_nodes[self.head]))
        row = np.cumsum(kept_nodes) - 1
        return kept._with({"tail": row[kept.tail], "head": row[kept.head]})

    def shifted(self, offset: int) -> Self:
        return self._with({"tail": self.tail + offset, "head": self.head + offset})


@dataclass(frozen=True, eq=False)
class RequirementTable(PairTable):
    tail: Array = column(ValueType.NODE, 0, "Between", "One node")
    head: Array = column(ValueType.NODE, 0, "And", "The other node")
    flow: ExactArray = column(ValueType.NUMBER, 0, "Requirement", "The flow that must be possible")
    unknown: Array = column(ValueType.OBJECT, None)


@dataclass(frozen=True, eq=False)
class ArcTable(PairTable):
    """NaN leaves a bend or a label's place to the drawing."""

    tail: Array = column(ValueType.NODE, 0, "From", "The node that the arc leaves")
    head: Array = column(ValueType.NODE, 0, "To", "The node that the arc enters")
    undirected: Array = column(
        ValueType.FLAG, False, "Direction", "Which way flow may go", words=("one way", "both ways")
    )
    lower: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Lower",
        "The least flow",
        feature=Feature.LOWER,
        phrase="the lower bounds of",
        if_infinite="the lower bound must be finite",
        if_negative="the lower bound {value} is negative",
    )
    upper: ExactArray = column(
        ValueType.NUMBER,
        INFINITY,
        "Upper",
        "The most flow; blank or inf for no limit",
        feature=Feature.UPPER,
        phrase="the upper bounds of",
        if_negative="the upper bound {value} is negative; write inf for no limit",
    )
    cost: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Cost",
        "The cost of each unit, such as 3, 2.5 or 1/3",
        feature=Feature.COST,
        phrase="the costs of",
        if_infinite="the cost must be finite; an upper bound of 0 closes an arc",
    )
    slope: ExactArray = column(
        ValueType.NUMBER,
        0,
        feature=Feature.SLOPE,
        phrase="the slopes of",
        if_infinite="the slope must be finite",
    )
    start_flow: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Start flow",
        "The flow that a method starts from",
        if_infinite="the starting flow must be finite",
        is_start=True,
    )
    start_basis: Array = column(
        ValueType.CHOICE, Basis.LOWER, "Start basis", "In the tree, or at a bound", is_start=True
    )
    commodities: Array = column(ValueType.OBJECT, None)
    bundles: Array = column(ValueType.OBJECT, None)
    bend: Array = column(ValueType.COORDINATE, np.nan)
    label_along: Array = column(ValueType.COORDINATE, np.nan)
    label_aside: Array = column(ValueType.COORDINATE, np.nan)
    unknown: Array = column(ValueType.OBJECT, None)

    def name_of(self, row: int, nodes: NodeTable) -> str:
        link = "–" if self.undirected[row] else "→"
        return f"{nodes.name[self.tail[row]]} {link} {nodes.name[self.head[row]]}"


DRAWING_COLUMNS = frozenset(
    name
    for table in (NodeTable, ArcTable)
    for name, spec in table.schema().items()
    if spec.value_type is ValueType.COORDINATE
)
"""The columns that no answer depends on."""


def _fresh_keys(count: int) -> Array:
    return (next(_key_blocks) << 32) + np.arange(count, dtype=np.int64)


def _column(name: str, kind: type, values: Column | Iterable[Any]) -> Any:
    if kind is ExactArray:
        if isinstance(values, ExactArray):
            return values
        numbers = list(values)
        check_denominators(numbers, len(numbers), f"The field “{name}”")
        return ExactArray.of(numbers)
    if isinstance(values, np.ndarray):
        return np.ascontiguousarray(values, dtype=kind)
    return np.fromiter(values, dtype=kind)


def _same(left: Any, right: Any) -> bool:
    if left is right:
        return True
    if isinstance(left, ExactArray):
        return left.equals(right)
    return np.array_equal(left, right, equal_nan=left.dtype.kind == "f")
