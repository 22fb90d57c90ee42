"""A network from a list of arcs and a list of nodes, be they tables or a graph's attributes."""

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, common_scale
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.coordinates import drawn_positions
from netflow_gui.formats.common.import_options import ImportOptions, for_minus_one
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, check_count
from netflow_gui.formats.tables.cells import FORBIDDEN, NumberParser, parse_name, parse_undirected
from netflow_gui.formats.tables.lists.columns import ListColumns
from netflow_gui.formats.tables.sheet import TableLayout
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.validation import FARTHEST, check_rules, role_named

_VAGUE = FORBIDDEN | {"n/a", "na", "none"}
NOT_LISTED = "Not in the node list, and so without a supply"


def network_of(layout: TableLayout, options: ImportOptions, monitor: Monitor) -> Network:
    """A survey without arcs gives the nodes alone."""
    return _Builder(layout, options, monitor).network()


def listed_node_count(layout: TableLayout, monitor: Monitor) -> int:
    """The network's first nodes come from the node list, and the rest from the arcs' ends."""
    nodes = _lists(layout, monitor)[1]
    return len(nodes.rows) if nodes else 0


def _lists(layout: TableLayout, monitor: Monitor) -> tuple[ListColumns | None, ListColumns | None]:
    arc_region, node_region = layout.region("arc"), layout.region("node")
    arcs = ListColumns(arc_region, layout.is_graph, monitor) if arc_region else None
    ends = {*arcs.cells("from"), *arcs.cells("to")} if arcs and node_region else ()
    return arcs, ListColumns(node_region, layout.is_graph, monitor, ends) if node_region else None


class _Builder:
    def __init__(self, layout: TableLayout, options: ImportOptions, monitor: Monitor):
        self._layout, self._options = layout, options
        self._arcs, self._nodes = _lists(layout, monitor)
        given = [each for each in (self._arcs, self._nodes) if each]
        cells = chain.from_iterable(each.numeric_cells() for each in given)
        self._numbers = NumberParser(cells, given[0].region.sheet.delimiter, options)
        self._notes = [*layout.notes, *(note for each in given for note in each.notes)]
        self._row_of: dict[str, int] = {}

    def network(self) -> Network:
        nodes = self._node_table(self._nodes) if self._nodes else NodeTable.create(0)
        arcs = self._arc_table(self._arcs) if self._arcs else ArcTable.create(0)
        added = list(self._row_of)[len(nodes) :]
        check_count(len(self._row_of), MAX_NODES, "nodes")
        if added and self._nodes:
            self._notes.append(f"{NOT_LISTED}: {join_names(added)}.")
        nodes = nodes.followed_by(NodeTable.create(len(added), name=added))
        try:
            check_rules(nodes, arcs)
        except InputError as error:
            table, rows = (self._arcs, error.arcs) if error.arcs else (self._nodes, error.nodes)
            assert table is not None
            raise InputError(f"{table.place(rows[0])}: {error}") from None
        is_profit = bool(self._arcs and self._arcs.has("profit"))
        network = Network().replace(
            node_table=nodes, arc_table=arcs, extras=Extras(profits=is_profit)
        )
        if self._nodes and self._nodes.has("longitude") and np.isnan(nodes.x).all():
            east, north = self._coordinates(self._nodes, "longitude", "latitude")
            network = drawn_positions(network, np.append(east + 1j * north, [np.nan] * len(added)))
        notes = [
            *self._notes,
            *self._numbers.notes.values(),
            *similar_name_warnings(list(self._row_of)),
        ]
        return network.replace(reading_notes=tuple(notes))

    def _node_table(self, table: ListColumns) -> NodeTable:
        names = self._names(table, "name")
        for row, name in enumerate(names):
            if self._row_of.setdefault(name, row) != row:
                raise InputError(f"{table.place(row, 'name')}: {quoted(name)} is listed twice.")
        supply, demand = (self._amounts(table, role, 0) for role in ("supply", "demand"))
        scale, (x, y) = common_scale(supply, demand), self._coordinates(table, "x", "y")
        return NodeTable.create(
            len(names),
            name=names,
            supply=ExactArray(
                supply.over(scale) - demand.over(scale), scale, supply.infinite | demand.infinite
            ),
            capacity=self._amounts(table, "capacity", INFINITY, is_bound=True),
            role=table.read(
                "role",
                lambda cell: role_named(cell.lower() if cell.lower() not in ("", "none") else None),
            ),
            x=x,
            y=y,
        )

    def _arc_table(self, table: ListColumns) -> ArcTable:
        check_count(len(table.rows), MAX_ARCS, "arcs")
        tails, heads, row_of = self._names(table, "from"), self._names(table, "to"), self._row_of
        for name in dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))):
            row_of.setdefault(name, len(row_of))
        role = "profit" if table.has("profit") else "cost"
        upper, cost = (
            self._amounts(table, "upper", INFINITY, is_bound=True),
            self._costs(table, role),
        )
        closed = np.flatnonzero(cost.infinite)
        if len(closed):
            self._notes.append(f"An arc without a finite {role} is closed: {table.places(closed)}.")
        cost, flagged = (
            ExactArray(cost.numerators, cost.scale),
            "directed" if table.has("directed") else "undirected",
        )
        return ArcTable.create(
            len(tails),
            tail=map(row_of.__getitem__, tails),
            head=map(row_of.__getitem__, heads),
            lower=self._amounts(table, "lower", 0, is_bound=True),
            upper=upper.put(closed, ExactArray.filled(0, len(closed))),
            cost=-cost if role == "profit" else cost,
            slope=self._amounts(table, "slope", 0),
            undirected=table.read(
                flagged, lambda cell: parse_undirected(cell, flagged == "undirected")
            ),
        )

    def _names(self, table: ListColumns, role: str) -> list[str]:
        def name(cell: str) -> str:
            if not self._numbers.settled(cell).strip():
                raise InputError("a node's name is missing.")
            return str(cell) if self._layout.is_graph else parse_name(cell)

        return table.read(role, name)

    def _costs(self, table: ListColumns, role: str) -> ExactArray:
        if table.has(role) and (
            blank := [row for row, cell in enumerate(table.cells(role)) if not cell]
        ):
            self._notes.append(f"A blank {role} is read as 0: {table.places(blank)}.")
        return self._amounts(table, role, 0, closes=True)

    def _amounts(
        self,
        table: ListColumns,
        role: str,
        blank: Number,
        is_bound: bool = False,
        closes: bool = False,
    ) -> ExactArray:
        def amount(cell: str) -> Number:
            if not (cell := self._numbers.settled(cell)):
                return blank
            if is_bound and cell.lower() in _VAGUE:
                meaning = "no limit" if blank else "0"
                raise InputError(
                    f"{quoted(cell)} is unclear. Write a number; a blank is {meaning}."
                )
            value = INFINITY if closes and cell.lower() in FORBIDDEN else self._numbers.value(cell)
            if value == -INFINITY:
                raise InputError("−∞ is not allowed.")
            return for_minus_one(self._options, blank) if is_bound and value == -1 else value

        return (
            table.exact(role, amount)
            if table.has(role)
            else ExactArray.filled(blank, len(table.rows))
        )

    def _coordinates(self, table: ListColumns, *roles: str) -> Any:
        def coordinate(cell: str) -> float:
            if not (cell := self._numbers.settled(cell)):
                return np.nan
            if not -FARTHEST <= (value := self._numbers.value(cell)) <= FARTHEST:
                raise InputError(f"it must lie within ±{FARTHEST:,.0f}.")
            return float(value)

        both = np.array([table.read(role, coordinate) for role in roles], float)
        return np.where(np.isnan(both).any(axis=0), np.nan, both)


def _likeness(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def similar_name_warnings(names: Iterable[str]) -> Iterator[str]:
    first: dict[str, str] = {}
    twins = [
        (known, name)
        for name in names
        if len(name) > 2 and (known := first.setdefault(_likeness(name), name)) != name
    ]
    if twins:
        pairs = join_names(twins, lambda pair: " beside ".join(map(quoted, pair)), most=3)
        yield f"These are different nodes, though their names look alike: {pairs}."
