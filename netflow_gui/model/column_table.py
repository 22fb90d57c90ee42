"""A table of immutable columns. A changed table shares the columns that did not change."""

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self, TypeAlias, TypeVar
from weakref import WeakValueDictionary

import numpy as np

from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.model.schema import ColumnSpec, ValueType

Column: TypeAlias = Array | ExactArray

_key_blocks = itertools.count()

_NO_ROWS = np.zeros(0, np.int64)
_UNUSED = WeakValueDictionary[tuple[str, int], Column]()
"""The columns known to hold only their default, by name and id. Edits share most columns."""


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
        columns: dict[str, Any] = {"key": fresh_keys(count)}
        for name, spec in cls.schema().items():
            if name in given:
                columns[name] = _column(name, spec.element, given[name])
            elif spec.element is ExactArray:
                columns[name] = ExactArray.filled(spec.default, count)
            else:
                columns[name] = np.full(count, spec.default, dtype=spec.element)
            if name not in given and spec.element in (ExactArray, object):
                _UNUSED[name, id(columns[name])] = columns[name]
        return cls(**columns)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Keys must ascend, so those made from now on lie beyond the unpickled ones."""
        vars(self).update(state)
        while len(self.key) and fresh_keys(1)[0] <= self.key[-1]:
            pass

    def __len__(self) -> int:
        return len(self.key)

    def column(self, name: str) -> Column:
        return getattr(self, name)

    def filled_rows(self, name: str) -> Array:
        """The rows whose value in the column is not its default."""
        values = self.column(name)
        if _UNUSED.get((name, id(values))) is values:
            return _NO_ROWS
        if not len(rows := self._find_filled_rows(name)):
            _UNUSED[name, id(values)] = values
        return rows

    def _find_filled_rows(self, name: str) -> Array:
        values, spec = self.column(name), self.schema()[name]
        if isinstance(values, ExactArray):
            if isinstance(spec.default, float):
                return np.flatnonzero(~values.infinite)
            return (
                np.flatnonzero(values.infinite | (values.numerators != spec.default * values.scale))
                if spec.default
                else values.nonzero()
            )
        if spec.value_type is ValueType.LIMIT:
            return np.flatnonzero(np.not_equal(values, None))  # type: ignore[call-overload]
        return np.flatnonzero(~np.isnan(values) if spec.element is float else values)

    def take(self, rows: Array) -> Self:
        return self._with({name: self.column(name).take(rows) for name in ("key", *self.schema())})

    def followed_by(self, *others: Self) -> Self:
        """These rows, then copies of the others' under new keys."""
        keys = np.concatenate([self.key, fresh_keys(sum(map(len, others)))])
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


SomeTable = TypeVar("SomeTable", bound=Table)


def fresh_keys(count: int) -> Array:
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
