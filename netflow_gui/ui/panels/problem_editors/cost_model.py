"""A transportation problem as its table of costs, supplies and demands."""

import re
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Slot

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, magnitude, parse_number, show, show_short
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.model.transportation import is_assignment, origin_mask, stray_arcs
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.fields import Field, apply_texts, field_of
from netflow_gui.ui.panels.tables.cell_delegate import CELL, CellValue
from netflow_gui.ui.panels.tables.item_model import DISPLAY, EDIT, EDITABLE, ROOT, Index
from netflow_gui.ui.session.solve_session import SolveSession

_FORBIDDEN = ("", "-", "–", "−", "m", "x")
_LIMIT = re.compile(r"\(?\s*(?:≤|<=?)")


class CostModel(QAbstractTableModel):
    """The last column holds the supplies, and the last row the demands.

    An assignment has neither, so that typing costs cannot change an amount.
    """

    def __init__(self, document: Document, session: SolveSession):
        super().__init__(document)
        self._document, self._session = document, session
        # Qt may ask for cells before the change signal arrives, so keep the rows' own network.
        self._network = document.network
        self.origins: Array = np.zeros(0, np.int64)
        self.destinations = self._routes = self._places = self.origins
        self.has_amounts = True
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._on_values)

    @property
    def stray_count(self) -> int:
        """The arcs that are no cell of the table."""
        return len(self._network.arc_table) - len(self._routes)

    def arcs_at(self, row: int, column: int) -> Array:
        """The cell's arcs: none for a forbidden route, and several for parallel ones."""
        place = row * len(self.destinations) + column
        return self._routes[slice(*np.searchsorted(self._places, [place, place + 1]))]

    def arcs_within(self, rows: range, columns: range) -> Array:
        row, column = np.divmod(self._places, max(len(self.destinations), 1))
        across = (column >= columns.start) & (column < columns.stop)
        return self._routes[across & (row >= rows.start) & (row < rows.stop)]

    def cells_of(self, arcs: Array) -> list[tuple[int, int]]:
        places = self._places[np.isin(self._routes, arcs)].tolist()
        return [divmod(place, len(self.destinations)) for place in places]

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.origins) + self.has_amounts

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.destinations) + self.has_amounts

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return None
        is_across = orientation == Qt.Orientation.Horizontal
        nodes = self.destinations if is_across else self.origins
        if section < len(nodes):
            return self._network.node_name(nodes[section])
        return "Supply" if is_across else "Demand"

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_corner = (index.row(), index.column()) == (len(self.origins), len(self.destinations))
        return Qt.ItemFlag.NoItemFlags if is_corner else EDITABLE

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, EDIT, CELL):
            return None
        row, column = index.row(), index.column()
        is_route = row < len(self.origins) and column < len(self.destinations)
        cell = self._route(row, column) if is_route else self._margin(row, column)
        if role == EDIT and is_route:
            return self._terms(self.arcs_at(row, column))
        return CellValue(cell, self._is_closed(row, column)) if role == CELL else cell.text

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        row, column, text = index.row(), index.column(), str(value).strip()
        if text == self.data(index, EDIT):
            return False
        is_route = row < len(self.origins) and column < len(self.destinations)
        title = "Set route" if is_route else "Set amount"
        return self._document.apply(title, partial(self.with_cells, index, [[text]]))

    def with_cells(self, corner: Index, block: list[list[str]], network: Network) -> Network:
        origins, destinations, forbidden = len(self.origins), len(self.destinations), list[int]()
        for row, texts in enumerate(block, corner.row()):
            for column, text in enumerate(texts, corner.column()):
                if row >= self.rowCount() or column >= self.columnCount():
                    raise InputError("The pasted cells reach beyond the table.")
                if row < origins and column < destinations:
                    if text.lower() in _FORBIDDEN:
                        forbidden += self.arcs_at(row, column).tolist()
                    else:
                        network = self._with_route(row, column, text, network)
                elif row < origins or column < destinations:
                    node = self.origins[row] if row < origins else self.destinations[column]
                    network = _with_amount(node, row < origins, text, network)
        # Last, since it moves the rows of the other arcs.
        return edits.delete(network, [], forbidden) if forbidden else network

    def _is_closed(self, row: int, column: int) -> bool:
        """Whether the cell's origin, its destination or all of its arcs are closed."""
        ends = [*self.origins[row : row + 1], *self.destinations[column : column + 1]]
        if self._network.node_table.closed[ends].any():
            return True
        arcs = self.arcs_at(row, column) if len(ends) == 2 else self._routes[:0]
        return len(arcs) > 0 and bool(self._network.arc_table.closed[arcs].all())

    def _route(self, row: int, column: int) -> Cell:
        arcs, snapshot = self.arcs_at(row, column), self._session.snapshot
        if not len(arcs):
            return Cell("–", faint=True)
        lower = self._network.arc_table.lower[arcs[0]]
        note = f"×{len(arcs)}" if len(arcs) > 1 else f"≥{show(lower)}" if lower else ""
        terms = self._terms(arcs, is_brief=True)
        if snapshot is None:
            return Cell(terms, note=note)
        flow = snapshot.user_flows.take(arcs).sum()
        text = show(flow) if flow else ""
        is_known = snapshot.unknowns.flows.isdisjoint(arcs.tolist())
        return Cell(text if is_known else "?", corner=terms, note=note)

    def _margin(self, row: int, column: int) -> Cell:
        network, result = self._network, self._session.result
        supply = network.node_table.supply
        if row == len(self.origins) and column == len(self.destinations):
            closed = network.node_table.closed
            offered = supply.take(self.origins[~closed[self.origins]]).sum()
            needed = -supply.take(self.destinations[~closed[self.destinations]]).sum()
            totals = f"supply {show(offered)}\ndemand {show(needed)}"
            return Cell(totals, faint=offered == needed, is_margin=True)
        node = self.origins[row] if row < len(self.origins) else self.destinations[column]
        left = (result.remainders or {}).get(network.node_name(node), 0) if result else 0
        note = f"keeps {show(left)}" if left > 0 else f"{show(-left)} short" if left else ""
        return Cell(show(magnitude(supply[node])), note=note, is_margin=True)

    def _terms(self, arcs: Array, is_brief: bool = False) -> str:
        if not len(arcs):
            return ""
        network = self._network
        upper = network.arc_table.upper[arcs[0]]
        if is_brief:
            cost = show_short(network.extras.money.sign * network.arc_table.cost[arcs[0]])
        else:
            cost = self._field("cost").text(network, arcs[0])
        return cost if upper == INFINITY else f"{cost} (≤{show(upper)})"

    def _with_route(self, row: int, column: int, text: str, network: Network) -> Network:
        arcs = self.arcs_at(row, column)
        if not len(arcs):
            arcs = np.array([len(network.arc_table)])
            network = edits.add_arcs(network, [self.origins[row]], [self.destinations[column]])
        cost, upper = [*_LIMIT.split(text.removesuffix(")"), maxsplit=1), ""][:2]
        return apply_texts(
            network, arcs[:1], {self._field("cost"): cost, self._field("upper"): upper}
        )

    def _field(self, column: str) -> Field:
        field = field_of(self._network, "arc", column)
        assert field is not None
        return field

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if not change.alters_answer:
            return
        network, arcs = self._document.network, self._document.network.arc_table
        origins = destinations = routes = places = np.zeros(0, np.int64)
        if network.problem_type.is_transportation:
            is_origin = origin_mask(network)
            origins, destinations = np.flatnonzero(is_origin), np.flatnonzero(~is_origin)
            routes = np.flatnonzero(~stray_arcs(network, is_origin))
            row, column = np.cumsum(is_origin) - 1, np.cumsum(~is_origin) - 1
            places = row[arcs.tail[routes]] * len(destinations) + column[arcs.head[routes]]
        # The cursor stays where it is unless rows or columns come or go.
        resized = (len(origins), len(destinations)) != (len(self.origins), len(self.destinations))
        has_amounts = not is_assignment(network)
        resized |= has_amounts != self.has_amounts
        if resized:
            self.beginResetModel()
        self.has_amounts = has_amounts
        order = np.argsort(places, kind="stable")
        self._network, self.origins, self.destinations = network, origins, destinations
        self._routes, self._places = routes[order], places[order]
        if resized:
            self.endResetModel()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(self.columnCount() - 1, 0))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, max(self.rowCount() - 1, 0))
        self._on_values()

    @Slot()
    def _on_values(self) -> None:
        self.dataChanged.emit(
            self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
        )


def _with_amount(node: int, is_origin: bool, text: str, network: Network) -> Network:
    amount = parse_number(text or "0")
    if amount < 0 or amount == INFINITY:
        raise InputError(
            f"{network.node_name(node)}: in the table, an amount is finite and not negative."
        )
    supply = amount if is_origin else -amount
    return edits.set_nodes(network, [node], **supply_columns(supply, supply))
