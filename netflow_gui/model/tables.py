"""Nodes and arcs as immutable columns. A changed table shares the columns that did not change."""

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Self, TypeAlias, TypeVar
from weakref import WeakValueDictionary

import numpy as np

from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.model.schema import ColumnSpec, Feature, ValueType, column

Column: TypeAlias = Array | ExactArray

_key_blocks = itertools.count()

_NO_ROWS = np.zeros(0, np.int64)
_UNUSED = WeakValueDictionary[tuple[str, int], Column]()
"""The columns known to hold only their default, by name and id. Edits share most columns."""


class Role(IntEnum):
    """A node's part in a problem. The slack node gives or takes whatever balances the rest."""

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


class Colour(IntEnum):
    """The colour that the user has given a node or an arc."""

    NONE = 0
    BLUE = 1
    GREEN = 2
    GOLD = 3
    ORANGE = 4
    PINK = 5
    PURPLE = 6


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


def _fixed_cost(hint: str) -> Any:
    return column(
        ValueType.NUMBER,
        0,
        "Fixed cost",
        hint,
        feature=Feature.FIXED_COST,
        phrase="the fixed costs of",
        if_infinite="the fixed cost must be finite",
        if_negative="the fixed cost {value} is negative",
        since=2,
    )


def _closed() -> Any:
    return column(
        ValueType.FLAG,
        False,
        "State",
        "What is closed counts as deleted, but keeps its numbers",
        feature=Feature.CLOSED,
        phrase="the closing of",
        words=("open", "closed"),
        since=2,
    )


def _colour() -> Any:
    return column(ValueType.CHOICE, Colour.NONE, is_drawing=True, since=2)


def _scenarios() -> Any:
    """For each row None, or by scenario and column what differs there: a value or a `Factor`."""
    return column(
        ValueType.OBJECT,
        None,
        feature=Feature.SCENARIOS,
        phrase="the scenarios' changes to",
        since=2,
    )


def _user_data() -> Any:
    """The user's own columns: for each row None, or a dict from titles to text or numbers."""
    return column(
        ValueType.OBJECT, None, feature=Feature.USER_DATA, phrase="the own columns of", since=2
    )


@dataclass(frozen=True, eq=False)
class NodeTable(Table):
    """The nodes. `unknown` keeps the fields of a file that this program does not know."""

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
    supply_min: Array = column(
        ValueType.LIMIT, None, feature=Feature.SUPPLY_RANGE, phrase="the least supplies of", since=2
    )
    supply_max: Array = column(
        ValueType.LIMIT,
        None,
        feature=Feature.SUPPLY_RANGE,
        phrase="the greatest supplies of",
        since=2,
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
    cost: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Cost",
        "The cost of making or handling each unit that leaves the node",
        feature=Feature.NODE_COST,
        phrase="the costs at",
        if_infinite="the cost must be finite",
        since=2,
    )
    fixed_cost: ExactArray = _fixed_cost("Paid once if any flow enters or leaves the node")
    closed: Array = _closed()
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
    data: Array = _user_data()
    scenarios: Array = _scenarios()
    colour: Array = _colour()
    x: Array = column(ValueType.COORDINATE, np.nan)
    y: Array = column(ValueType.COORDINATE, np.nan)
    unknown: Array = column(ValueType.OBJECT, None)

    def supply_range(self, row: int) -> tuple[Number, Number]:
        """The least and the greatest net outflow."""
        least, most, supply = self.supply_min[row], self.supply_max[row], self.supply[row]
        return supply if least is None else least, supply if most is None else most

    @functools.cached_property
    def ranged_rows(self) -> Array:
        """The nodes that have `supply_min` or `supply_max`."""
        least, most = self.filled_rows("supply_min"), self.filled_rows("supply_max")
        return np.union1d(least, most) if len(least) else most

    def having(self, role: Role) -> Array:
        return (self.role == int(role)).nonzero()[0]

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
    """For network synthesis: the flow that must be possible between pairs of nodes."""

    tail: Array = column(ValueType.NODE, 0, "Between", "One node")
    head: Array = column(ValueType.NODE, 0, "And", "The other node")
    flow: ExactArray = column(
        ValueType.NUMBER,
        0,
        "Requirement",
        "The flow that must be possible",
        feature=Feature.REQUIREMENTS,
    )
    scenarios: Array = _scenarios()
    unknown: Array = column(ValueType.OBJECT, None)


@dataclass(frozen=True, eq=False)
class ArcTable(PairTable):
    """The arcs. NaN leaves a bend or a label's place to the drawing."""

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
    fixed_cost: ExactArray = _fixed_cost("Paid once if the arc carries any flow")
    gain: ExactArray = column(
        ValueType.NUMBER,
        1,
        "Gain",
        "What arrives for each unit sent, such as 0.95 for a loss of 5%",
        feature=Feature.GAIN,
        phrase="the gains of",
        if_infinite="the gain must be finite",
        since=2,
    )
    closed: Array = _closed()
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
    data: Array = _user_data()
    scenarios: Array = _scenarios()
    colour: Array = _colour()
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
    if spec.is_drawing or spec.value_type is ValueType.COORDINATE
)
"""The columns that no answer depends on."""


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
