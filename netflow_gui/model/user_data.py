"""The user's own columns, such as a lane's id or a region. No answer depends on them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, format_number, is_decimal, to_number
from netflow_gui.model.tables import ArcTable, NodeTable

if TYPE_CHECKING:
    from netflow_gui.model.network import Network

NOTE_EXTRAS = frozenset({"title", "note", "source"})
"""The extras that, like the user's own columns, only say something about the network."""


def data_value(value: object) -> str | Number:
    """Text stays text. So does a number that no decimal spells, since files write it as text."""
    if isinstance(value, str):
        return value
    number = to_number(value)
    return number if is_decimal(number) else format_number(number)


def data_titles(table: NodeTable | ArcTable) -> list[str]:
    """The titles of the user's columns, in the order in which they first appear."""
    return list(dict.fromkeys(title for row in filter(None, table.data) for title in row))


def data_columns(table: NodeTable | ArcTable) -> dict[str, Sequence[str | Number]]:
    """Each of the user's columns by its title, with empty text where a row has no value."""
    rows = [row or {} for row in table.data]
    return {title: [row.get(title, "") for row in rows] for title in data_titles(table)}


def with_value(data: Array, rows: Array, title: str, value: str | Number | None) -> Array:
    """A copy of a `data` column with the value in each of the rows. None removes it."""
    data = data.copy()
    for row in np.asarray(rows).tolist():
        values = {**(data[row] or {}), title: value}
        data[row] = {key: each for key, each in values.items() if each is not None} or None
    return data


def with_notes_of(network: "Network", other: "Network") -> "Network":
    """The network with the own columns and `NOTE_EXTRAS` of another that has the same rows."""
    notes = {name: getattr(other.extras, name) for name in NOTE_EXTRAS}
    return network.replace(
        node_table=replace(network.node_table, data=other.node_table.data),
        arc_table=replace(network.arc_table, data=other.arc_table.data),
        extras=replace(network.extras, **notes),
    )
