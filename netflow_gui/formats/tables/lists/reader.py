"""A network from its lists of arcs and nodes, be they tables or the attributes of a graph."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.coordinates import drawn_positions
from netflow_gui.formats.common.data_loss import plain_columns
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, check_count
from netflow_gui.formats.tables.bad_cells import BadCell, BadCells, BadCellsError
from netflow_gui.formats.tables.cells import NumberParser, parse_flag, parse_name, parse_undirected
from netflow_gui.formats.tables.lists import commodities, supplies
from netflow_gui.formats.tables.lists.columns import ListColumns, check_roles
from netflow_gui.formats.tables.lists.notes import list_notes
from netflow_gui.formats.tables.sheet import Region, TableLayout
from netflow_gui.formats.tables.vocabulary import name_key
from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.schema import ColumnSpec, ValueType
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.validation import (
    FARTHEST,
    check_commodity_numbers,
    check_rules,
    choice_named,
)

NOT_LISTED = "Not in the node list, so flow only passes through"

_BOUNDS = ("lower", "upper", "capacity")
_COLUMNS_OF_ROLE = {
    "profit": ("cost",),
    "directed": ("undirected",),
    "loss": ("gain",),
    **dict.fromkeys(
        ("supply", "demand", "supply_min", "supply_max", "demand_min", "demand_max"),
        supplies.SUPPLY_COLUMNS,
    ),
}


def read_lists(layout: TableLayout, options: ImportOptions, monitor: Monitor) -> Network:
    """Return the network of a layout's lists. Without an arc list it has only nodes."""
    for region in layout.regions:
        check_roles(region, options)
    return _ListReader(layout, options, monitor).read()


def listed_node_count(layout: TableLayout, monitor: Monitor) -> int:
    """The network's first nodes come from the node list, and the rest from the arcs' ends."""
    nodes = _ListReader(layout, ImportOptions(), monitor).nodes
    return len(nodes.rows) if nodes else 0


def stated_columns(layout: TableLayout) -> set[str]:
    """Return the columns of the model for which the lists have values."""
    roles = {role for region in layout.regions for role in region.roles} - {"name", "data"}
    return {name for role in roles for name in _COLUMNS_OF_ROLE.get(role, (role,))}


def similar_name_warnings(names: Iterable[str]) -> Iterator[str]:
    first: dict[str, str] = {}
    similar = [
        (known, name)
        for name in names
        if len(name) > 2 and (known := first.setdefault(name_key(name), name)) != name
    ]
    if similar:
        pairs = join_names(similar, lambda pair: " beside ".join(map(quoted, pair)), most=3)
        yield f"These are different nodes, though their names look alike: {pairs}."


class _ListReader:
    """Builds one network. It goes on past a bad cell, and reports them all at the end."""

    def __init__(self, layout: TableLayout, options: ImportOptions, monitor: Monitor):
        self._layout, self._monitor, self._bad_cells = layout, monitor, BadCells()
        self._commodities = self._columns(layout.region("commodity"))
        self._requirements = self._columns(layout.region("requirement"))
        arcs, nodes = layout.region("arc"), layout.region("node")
        self._arcs = self._columns(arcs)
        ends = {*self._arcs.cells("from"), *self._arcs.cells("to")} if self._arcs and nodes else ()
        self.nodes = self._columns(nodes, ends)
        lists = (self._arcs, self.nodes, self._commodities, self._requirements)
        self._lists = [each for each in lists if each]
        cells = chain.from_iterable(each.numeric_cells() for each in self._lists)
        self._numbers = NumberParser(cells, self._lists[0].region.sheet.delimiter, options)
        self._notes = [*layout.notes, *list_notes(self._lists, layout.is_graph)]
        self._row_of: dict[str, int] = {}

    def _columns(self, region: Region | None, names: Container[str] = ()) -> ListColumns | None:
        if region is None:
            return None
        return ListColumns(region, self._layout.is_graph, self._bad_cells, self._monitor, names)

    def read(self) -> Network:
        nodes = self._node_table(self.nodes) if self.nodes else NodeTable.create(0)
        listed = len(self._row_of)
        arcs = self._arc_table(self._arcs) if self._arcs else ArcTable.create(0)
        added = list(self._row_of)[listed:]
        check_count(len(self._row_of), MAX_NODES, "nodes")
        if added and self.nodes:
            self._notes.append(f"{NOT_LISTED}: {join_names(added)}.")
        nodes = nodes.followed_by(NodeTable.create(len(added), name=added))
        if self._arcs and (self._arcs.has("supply") or self._arcs.has("demand")):
            ends = {"supply": arcs.tail, "demand": arcs.head}
            nodes = supplies.with_repeated_amounts(nodes, self._arcs, ends, self._numbers)
        network = self._with_other_lists(Network().replace(node_table=nodes, arc_table=arcs))
        places = self._map_coordinates(nodes)
        self._bad_cells.raise_any()
        self._check_rules(network)
        if places is not None:
            network = drawn_positions(network, np.append(places, [np.nan] * len(added)))
        notes = [*self._notes, *self._numbers.notes.values(), *similar_name_warnings(self._row_of)]
        return network.replace(reading_notes=tuple(notes))

    def _with_other_lists(self, network: Network) -> Network:
        extras = Extras(profits=bool(self._arcs and self._arcs.has("profit")))
        if self._commodities:
            goods = commodities.read_commodities(self._commodities, self._numbers, self._row_of)
            extras = replace(extras, commodities=goods)
        if self._requirements:
            table = commodities.read_requirements(self._requirements, self._numbers, self._row_of)
            network = network.replace(requirement_table=table)
        return network.replace(extras=extras)

    def _check_rules(self, network: Network) -> None:
        check_commodity_numbers(network.extras, network.arc_table)
        try:
            check_rules(network.node_table, network.arc_table)
        except InputError as error:
            table, rows = (self._arcs, error.arcs) if error.arcs else (self.nodes, error.nodes)
            if table is None or rows[0] >= len(table.rows):
                raise
            message, region = f"{table.place(rows[0])}: {error}", table.region
            column = region.roles.index("from" if error.arcs else "name")
            cell = region.sheet.address(table.rows[rows[0]], column)
            raise BadCellsError(message, [BadCell(cell, message)]) from None

    def _node_table(self, table: ListColumns) -> NodeTable:
        names = self._names(table, "name")
        for index, name in enumerate(names):
            if self._row_of.setdefault(name, index) != index and name:
                table.reject(index, "name", f"{quoted(name)} is listed twice.")
        x, y = self._coordinates(table, "x", "y")
        columns: dict[str, Any] = {"name": names, "x": x, "y": y, "data": table.user_data()}
        columns |= supplies.read_supplies(table, self._numbers)
        return NodeTable.create(len(names), **self._with_plain_columns(table, NodeTable, columns))

    def _arc_table(self, table: ListColumns) -> ArcTable:
        check_count(len(table.rows), MAX_ARCS, "arcs")
        tails, heads, row_of = self._names(table, "from"), self._names(table, "to"), self._row_of
        self._check_spelling(table, {"from": tails, "to": heads})
        for name in dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))):
            row_of.setdefault(name, len(row_of))
        upper = self._plain_column(table, "upper", ArcTable.schema()["upper"])
        cost, forbidden = self._costs(table)
        direction = "directed" if table.has("directed") else "undirected"
        columns = {
            "tail": map(row_of.__getitem__, tails),
            "head": map(row_of.__getitem__, heads),
            "upper": upper.put(forbidden, ExactArray.filled(0, len(forbidden))),
            "cost": cost,
            "gain": self._gains(table),
            "undirected": table.read(
                direction, lambda cell: parse_undirected(cell, direction == "undirected"), False
            ),
        }
        if self._commodities:
            columns["commodities"] = commodities.read_commodity_terms(table, self._numbers)
        if table.own_columns():
            columns["data"] = table.user_data()
        return ArcTable.create(len(tails), **self._with_plain_columns(table, ArcTable, columns))

    def _check_spelling(self, table: ListColumns, ends: dict[str, list[str]]) -> None:
        """Reject an end that differs from a listed node only in case, spaces or a full stop."""
        unlisted = {*chain(*ends.values())} - self._row_of.keys() if self._row_of else ()
        listed = {name_key(name): name for name in self._row_of if unlisted and len(name) > 2}
        meant = {name: listed[key] for name in unlisted if (key := name_key(name)) in listed}
        for role, names in ends.items() if meant else ():
            for index, name in enumerate(names):
                if name in meant:
                    fault = f"{quoted(name)} is not in the node list, but {quoted(meant[name])} is."
                    table.reject(index, role, f"{fault} Spell them alike, or list both.")

    def _with_plain_columns(
        self, table: ListColumns, model: type[Table], special: dict[str, Any]
    ) -> dict[str, Any]:
        """Add the columns that need no code of their own to those that do."""
        return special | {
            name: self._plain_column(table, name, spec)
            for name, spec in plain_columns(model).items()
            if name not in special and table.has(name)
        }

    def _plain_column(self, table: ListColumns, name: str, spec: ColumnSpec) -> Any:
        numbers, default = self._numbers, spec.default

        def choice(cell: str) -> int:
            return default if cell.lower() in ("", "none") else choice_named(spec, cell.lower())

        if spec.value_type is ValueType.FLAG:
            return table.read(name, lambda cell: parse_flag(cell, spec.words), default)
        if spec.value_type is ValueType.CHOICE:
            return table.read(name, choice, default)
        if spec.value_type is ValueType.LIMIT:
            return table.read(name, lambda cell: numbers.value(cell) if cell else None, None)
        parse = numbers.bound if name in _BOUNDS else numbers.amount
        return table.read_exact(name, lambda cell: parse(cell, default), default)

    def _names(self, table: ListColumns, role: str) -> list[str]:
        def name(cell: str) -> str:
            if not self._numbers.stored(cell).strip():
                raise InputError("a node's name is missing.")
            return str(cell) if self._layout.is_graph else parse_name(cell)

        return table.read(role, name, "")

    def _costs(self, table: ListColumns) -> tuple[ExactArray, Array]:
        """Return the arcs' costs, and the rows of those that are forbidden."""
        role = "profit" if table.has("profit") else "cost"
        blank = [index for index, cell in enumerate(table.cells(role)) if not cell]
        if table.has(role) and blank:
            self._notes.append(f"A blank {role} is read as 0: {table.places(blank)}.")
        values = table.read_exact(role, lambda cell: self._numbers.cost(cell, 0), 0)
        if len(forbidden := np.flatnonzero(values.infinite)):
            places = table.places(forbidden)
            self._notes.append(f"An arc without a finite {role} is closed: {places}.")
        finite = ExactArray(values.numerators, values.scale)
        return (-finite if role == "profit" else finite), forbidden

    def _gains(self, table: ListColumns) -> ExactArray:
        if table.has("gain") and table.has("loss"):
            raise InputError("The arcs have both a column of gains and one of losses. Keep one.")
        role = "loss" if table.has("loss") else "gain"
        is_percent = table.has(role) and "%" in table.title(role)

        def gain(cell: str) -> Number:
            if role == "gain":
                return self._numbers.share(cell, 1, is_percent)
            if not -INFINITY < (loss := self._numbers.share(cell, 0, is_percent)) < 1:
                raise InputError(f"{quoted(cell)} is no share of the flow. Write 0.05 or 5%.")
            return 1 - loss

        return table.read_exact(role, gain, 1)

    def _map_coordinates(self, nodes: NodeTable) -> Array | None:
        """Return longitude + latitude·i for the listed nodes, if they have no other positions."""
        if not self.nodes or not self.nodes.has("longitude") or not np.isnan(nodes.x).all():
            return None
        east, north = self._coordinates(self.nodes, "longitude", "latitude")
        return east + 1j * north

    def _coordinates(self, table: ListColumns, *roles: str) -> Any:
        def coordinate(cell: str) -> float:
            if not (cell := self._numbers.stored(cell)):
                return np.nan
            if not -FARTHEST <= (value := self._numbers.value(cell)) <= FARTHEST:
                raise InputError(f"it must lie within ±{FARTHEST:,.0f}.")
            return float(value)

        both = np.array([table.read(role, coordinate, np.nan) for role in roles], float)
        return np.where(np.isnan(both).any(axis=0), np.nan, both)
