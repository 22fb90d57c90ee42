"""Nodes and arcs as immutable columns. A changed table shares the columns that did not change."""

import dataclasses
import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np

from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY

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

    KINDS: ClassVar[Mapping[str, tuple[type, Any]]] = {}
    """For each column, its element type (or Exact) and its default."""

    key: Array

    @classmethod
    def create(cls, count: int, **given: Column | Iterable[Any]) -> Self:
        columns: dict[str, Any] = {"key": _fresh_keys(count)}
        for name, (kind, default) in cls.KINDS.items():
            if name in given:
                columns[name] = _column(name, kind, given[name])
            elif kind is ExactArray:
                columns[name] = ExactArray.filled(default, count)
            else:
                columns[name] = np.full(count, default, dtype=kind)
        return cls(**columns)

    def __len__(self) -> int:
        return len(self.key)

    def column(self, name: str) -> Column:
        return getattr(self, name)

    def take(self, rows: Array) -> Self:
        return self._with({name: self.column(name).take(rows) for name in ("key", *self.KINDS)})

    def followed_by(self, *others: Self) -> Self:
        """These rows, then copies of the others' under new keys."""
        keys = np.concatenate([self.key, _fresh_keys(sum(map(len, others)))])
        joined: dict[str, Column] = {"key": keys}
        for name in self.KINDS:
            first, *rest = (getattr(table, name) for table in (self, *others))
            exact = isinstance(first, ExactArray)
            joined[name] = first.followed_by(*rest) if exact else np.concatenate([first, *rest])
        return self._with(joined)

    def put(self, rows: Array, **values: Column | Iterable[Any]) -> Self:
        """The table with one new value for each of the rows, in each named column."""
        changed: dict[str, Any] = {}
        for name, given in values.items():
            old, new = getattr(self, name), _column(name, self.KINDS[name][0], given)
            if isinstance(old, ExactArray):
                changed[name] = old.put(rows, new)
            else:
                changed[name] = old.copy()
                changed[name][rows] = new
        return self._with(changed)

    def differences(self, other: Self) -> set[str]:
        """The names of the columns that differ."""
        names = ("key", *self.KINDS)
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
    KINDS: ClassVar[Mapping[str, tuple[type, Any]]] = {
        "name": (object, ""),
        "supply": (ExactArray, 0),
        "role": (np.int8, Role.NONE),
        "capacity": (ExactArray, INFINITY),
        "no_through": (bool, False),
        "start_price": (ExactArray, 0),
        "x": (float, np.nan),
        "y": (float, np.nan),
        "unknown": (object, None),
    }

    name: Array
    supply: ExactArray
    role: Array
    capacity: ExactArray
    no_through: Array
    start_price: ExactArray
    x: Array
    y: Array
    unknown: Array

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
    KINDS: ClassVar[Mapping[str, tuple[type, Any]]] = {
        "tail": (np.int64, 0),
        "head": (np.int64, 0),
        "flow": (ExactArray, 0),
        "unknown": (object, None),
    }

    flow: ExactArray
    unknown: Array


@dataclass(frozen=True, eq=False)
class ArcTable(PairTable):
    """NaN leaves a bend or a label's place to the drawing."""

    KINDS: ClassVar[Mapping[str, tuple[type, Any]]] = {
        "tail": (np.int64, 0),
        "head": (np.int64, 0),
        "undirected": (bool, False),
        "lower": (ExactArray, 0),
        "upper": (ExactArray, INFINITY),
        "cost": (ExactArray, 0),
        "slope": (ExactArray, 0),
        "start_flow": (ExactArray, 0),
        "start_basis": (np.int8, Basis.LOWER),
        "commodities": (object, None),
        "bundles": (object, None),
        "bend": (float, np.nan),
        "label_along": (float, np.nan),
        "label_aside": (float, np.nan),
        "unknown": (object, None),
    }

    undirected: Array
    lower: ExactArray
    upper: ExactArray
    cost: ExactArray
    slope: ExactArray
    start_flow: ExactArray
    start_basis: Array
    commodities: Array
    bundles: Array
    bend: Array
    label_along: Array
    label_aside: Array
    unknown: Array

    def name_of(self, row: int, nodes: NodeTable) -> str:
        link = "–" if self.undirected[row] else "→"
        return f"{nodes.name[self.tail[row]]} {link} {nodes.name[self.head[row]]}"


DRAWING_COLUMNS = frozenset({"x", "y", "bend", "label_along", "label_aside"})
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
