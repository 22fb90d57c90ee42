"""The columns of nodes, arcs and requirements."""

import functools
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Self

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.model.column_table import Table
from netflow_gui.model.schema import Feature, ValueType, column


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
