"""The values of an item that can be typed: on the canvas, in the inspector or in a table."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_number import LinearNumber, parse_linear, show_linear
from netflow_gui.base.numbers import INFINITY, parse_number, show
from netflow_gui.base.phrases import quoted
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Basis, Role
from netflow_gui.ui.document.selection import KINDS, Kind, table_of


@dataclass(frozen=True)
class Field:
    kind: Kind
    column: str
    title: str
    hint: str
    use: str | None = None
    """What the problem or the method must use for the field to be shown."""
    choices: tuple[str, ...] = ()
    """The words for the values 0, 1, and so on."""
    sign: int = 1
    """What is shown is the stored number times this."""

    @property
    def is_name(self) -> bool:
        return self.column in ("name", "tail", "head")

    def text(self, network: Network, row: int) -> str:
        value: Any = table_of(network, self.kind).column(self.column)[row]
        if self.choices:
            return self.choices[int(value)]
        if self.is_name:
            return value if self.column == "name" else network.node_name(value)
        if self.use == "slope":
            return show_linear(LinearNumber(value, network.arc_table.slope[row]))
        return show(value * self.sign)

    def shared_text(self, network: Network, rows: Array) -> str | None:
        """The text, if all of the rows have the same."""
        column = table_of(network, self.kind).column(self.column).take(rows)
        parts: tuple[Array, ...] = (
            (column.numerators, column.infinite) if isinstance(column, ExactArray) else (column,)
        )
        if self.use == "slope":
            parts = (*parts, network.arc_table.slope.numerators[rows])
        same = all((part == part[0]).all() for part in parts)
        return self.text(network, rows[0]) if same else None

    def typed_alone(self, network: Network, rows: edits.Rows, text: str) -> Network | None:
        """For a field that is no column of a table: the network with the text in it."""
        return None

    def values(self, network: Network, text: str) -> dict[str, Any]:
        """What typing the text sets, by column."""
        if self.use != "slope":
            return {self.column: self._value(network, text)}
        try:
            return dict(zip(("upper", "slope"), parse_linear(text.strip() or "inf"), strict=True))
        except InputError as error:
            raise error.at(self.title) from None

    def _value(self, network: Network, text: str) -> Any:
        if self.choices:
            return self.choices.index(text)
        if self.column == "name":
            return text.strip()
        if self.is_name:
            found = np.flatnonzero(network.node_table.name == text.strip())
            if not len(found):
                raise InputError(f"{self.title}: there is no node {quoted(text)}.")
            return found[0]
        if not text.strip():
            return table_of(network, self.kind).schema()[self.column].default
        try:
            number = parse_number(text)
        except InputError as error:
            raise error.at(self.title) from None
        number = number if isinstance(number, float) else number * self.sign
        if number == -INFINITY:
            raise InputError(f"{self.title}: −∞ is not allowed.")
        return number

    def order(self, network: Network) -> Array:
        """The rows from the least value to the greatest."""
        column = table_of(network, self.kind).column(self.column)
        if isinstance(column, ExactArray):
            return column.order()[:: self.sign]
        if self.is_name:
            names = network.node_table.name.tolist()
            ranks = np.argsort(sorted(range(len(names)), key=lambda row: _natural(names[row])))
            column = ranks if self.column == "name" else ranks[column]
        return np.argsort(column, kind="stable")


_ROLES = tuple(role.word for role in Role)
FIELDS = (
    Field("node", "name", "Name", "Unique text"),
    Field("node", "supply", "Supply", "Positive for a supply, negative for a demand", "supply"),
    Field("node", "role", "Role", "A slack node balances all other supplies", "role", _ROLES),
    Field("node", "capacity", "Capacity", "The most that may enter, and leave", "capacity"),
    Field(
        "node",
        "no_through",
        "Passing",
        "Whether flow may pass through",
        "no_through",
        ("allowed", "banned"),
    ),
    Field(
        "node", "start_price", "Start price", "The price that a method starts from", "start_price"
    ),
    Field("arc", "tail", "From", "The node that the arc leaves"),
    Field("arc", "head", "To", "The node that the arc enters"),
    Field("arc", "lower", "Lower", "The least flow", "lower"),
    Field("arc", "upper", "Upper", "The most flow; blank or inf for no limit", "upper"),
    Field("arc", "upper", "Capacity", "The most flow; blank or inf for no limit", "link"),
    Field("arc", "upper", "Capacity", "Such as 5, e or 6 - 2e, where e is ε", "slope"),
    Field("arc", "cost", "Cost", "The cost of each unit, such as 3, 2.5 or 1/3", "cost"),
    Field("arc", "cost", "Profit", "The profit on each unit", "profit", sign=-1),
    Field(
        "arc",
        "undirected",
        "Direction",
        "Which way flow may go",
        "direction",
        ("one way", "both ways"),
    ),
    Field("arc", "start_flow", "Start flow", "The flow that a method starts from", "start_flow"),
    Field(
        "arc",
        "start_basis",
        "Start basis",
        "In the tree, or at a bound",
        "start_basis",
        tuple(part.word for part in Basis),
    ),
    Field("requirement", "tail", "Between", "One node", "requirements"),
    Field("requirement", "head", "And", "The other node", "requirements"),
    Field("requirement", "flow", "Requirement", "The flow that must be possible", "requirements"),
)


def fields_for(kind: Kind, network: Network, starts: Iterable[str] = ()) -> list[Field]:
    uses: set[str | None] = {None, *network.problem_type.uses, *starts}
    if network.extras.profits and "cost" in uses and network.problem_type.is_single_flow:
        uses ^= {"cost", "profit"}
    uses |= {"role"} if uses & {"supply", "terminals"} or network.node_table.role.any() else set()
    uses -= {"upper"} if "slope" in uses else set()
    if network.problem_type.has_commodities and not network.arc_table.lower.numerators.any():
        uses -= {"lower"}
    uses ^= {"upper", "link"} if network.problem_type.has_links and "upper" in uses else set()
    uses |= set() if network.problem_type.has_links else {"direction"}
    return [field for field in FIELDS if field.kind == kind and field.use in uses]


def field_of(network: Network, kind: Kind, column: str) -> Field | None:
    return next((field for field in fields_for(kind, network) if field.column == column), None)


def typed(network: Network, rows: edits.Rows, texts: Mapping[Field, str]) -> Network:
    """The network with the texts, all of one kind of item, in each of the rows."""
    values: dict[str, Any] = {}
    for field, text in texts.items():
        if (edited := field.typed_alone(network, rows, text)) is not None:
            network = edited
        else:
            values |= field.values(network, text)
    change = (edits.set_nodes, edits.set_arcs, edits.set_requirements)[KINDS.index(field.kind)]
    return change(network, rows, **values)


def edit_title(texts: Mapping[Field, str]) -> str:
    first, *others = texts
    return f"Edit {first.kind}" if others else f"Set {first.title.lower()}"


def _natural(name: str) -> tuple[str, int, str]:
    """Sorts P2 before P10."""
    stem = name.rstrip("0123456789")
    return stem.casefold(), len(name), name
