"""The user's own columns as fields, and the edits that add, rename and remove them."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, format_number, parse_finite
from netflow_gui.base.phrases import quoted
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.user_data import data_titles, data_value, with_value
from netflow_gui.ui.document.fields import FIELDS, Field, natural_key
from netflow_gui.ui.document.selection import Kind

_TITLES = WeakKeyDictionary[NodeTable | ArcTable, list[str]]()
"""Finding the titles reads every row, and the views ask for them often."""


class UserField(Field):
    """One of the user's own columns, which is identified by its title."""

    def text(self, network: Network, row: int) -> str:
        return _as_text(self._stored(_table(network, self.kind).data[row]))

    def texts(self, network: Network) -> list[str]:
        return [_as_text(self._stored(values)) for values in _table(network, self.kind).data]

    def stored_arrays(self, network: Network, rows: Array) -> list[Array]:
        data = _table(network, self.kind).data[rows]
        return [np.array([self._stored(values) for values in data], object)]

    def apply_directly(self, network: Network, rows: edits.Rows, text: str) -> Network:
        data = _table(network, self.kind).data
        edited = with_value(data, np.asarray(rows), self.title, _as_value(text.strip()))
        return _with_data(network, self.kind, edited)

    def order(self, network: Network) -> Array:
        """Numbers come first, then text, and blank cells last."""
        keys: list[tuple[Any, ...]] = []
        for value in map(self._stored, _table(network, self.kind).data):
            if isinstance(value, str):
                keys.append((1 if value else 2, natural_key(value)))
            else:
                keys.append((0, value))
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)

    def _stored(self, values: dict[str, str | Number] | None) -> str | Number:
        return values.get(self.title, "") if values else ""


def user_fields(kind: Kind, network: Network) -> list[UserField]:
    if kind == "requirement":
        return []
    table = _table(network, kind)
    if table not in _TITLES:
        _TITLES[table] = data_titles(table)
    hint = "Your own column. No answer depends on it"
    return [UserField(kind, "data", title, hint) for title in _TITLES[table]]


def add_column(network: Network, kind: Kind, title: str) -> Network:
    """Give every row a blank value, because a column exists only through its values."""
    _check_title(network, kind, title)
    data = _table(network, kind).data
    if not len(data):
        raise InputError(f"Add some {kind}s before you add a column for them.")
    return _with_data(network, kind, with_value(data, np.arange(len(data)), title, ""))


def rename_column(network: Network, kind: Kind, old: str, new: str) -> Network:
    if new == old:
        return network
    _check_title(network, kind, new)
    data = (
        values and {new if title == old else title: value for title, value in values.items()}
        for values in _table(network, kind).data
    )
    return _with_data(network, kind, data)


def remove_column(network: Network, kind: Kind, title: str) -> Network:
    data = _table(network, kind).data
    return _with_data(network, kind, with_value(data, np.arange(len(data)), title, None))


def _check_title(network: Network, kind: Kind, title: str) -> None:
    if not title:
        raise InputError("A column needs a title.")
    built_in = {field.title.casefold() for field in FIELDS if field.kind == kind}
    if title.casefold() in built_in or title in data_titles(_table(network, kind)):
        raise InputError(f"The {kind}s already have a column {quoted(title)}.")


def _as_text(value: str | Number) -> str:
    return value if isinstance(value, str) else format_number(value)


def _as_value(text: str) -> str | Number:
    """Text becomes a number only if the number is written the same way, so 007 stays text."""
    with suppress(InputError):
        if format_number(number := parse_finite(text)) == text:
            return data_value(number)
    return text


def _table(network: Network, kind: Kind) -> NodeTable | ArcTable:
    return network.node_table if kind == "node" else network.arc_table


def _with_data(network: Network, kind: Kind, data: Iterable[Any]) -> Network:
    table = _table(network, kind)
    return network.replace(**{f"{kind}_table": table.put(np.arange(len(table)), data=data)})
