"""An answer's flow as routes and cycles. Selecting one highlights it."""

import numpy as np
from PySide6.QtGui import QHideEvent, QShowEvent

from netflow_gui.base.numbers import show
from netflow_gui.model.edits.commodity_edits import colour_of
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import optimal_routing
from netflow_gui.solvers.results.decomposition import RouteFlow, unit_price
from netflow_gui.ui.panels.tables.item_model import TableContext
from netflow_gui.ui.panels.tables.record_table import Column, RecordTable, TableContent


class RouteList(RecordTable):
    """Lists the routes. With commodities, it lists those of the shown one, or of all."""

    def __init__(self, context: TableContext):
        self._task = context.analysis.routes
        self._arc_filter = context.arc_filter
        self._rows = list[int]()
        super().__init__("Routes", context.document, context.session)
        self.setSelectionMode(RecordTable.SelectionMode.SingleSelection)
        self._task.changed.connect(self.reload)

    def showEvent(self, event: QShowEvent) -> None:
        self._task.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._task.set_wanted(False)
        self.clearSelection()
        self._arc_filter.highlight_route(None)

    def is_used(self, network: Network) -> bool:
        return network.problem_type.has_commodities or network.problem_type.is_single_flow

    def content(self, network: Network) -> TableContent:
        result = self.session.result
        if routing := optimal_routing(result):
            return self._of_commodities(routing.network, routing.routes)
        if result is not None and (shares := self._task.value) is not None:
            return _of_one_flow(result.network, shares)
        return TableContent(0, [Column(self._task.failure or "Solve to list the routes.", str)])

    def pick(self, rows: list[int]) -> None:
        if (shares := self._task.value) is not None:
            self._arc_filter.highlight_route(shares[rows[0]].route if rows else None)
        else:
            self.session.view_state.highlight_route(self._rows[rows[0]] if rows else None)

    def _of_commodities(self, network: Network, routes: Routes) -> TableContent:
        known, layer = network.extras.commodities, self.session.view_state.layer
        rows = self._rows = np.flatnonzero((routes.commodity == layer) | (layer is None)).tolist()
        columns = [
            Column(
                "Commodity",
                lambda row: known[routes.commodity[rows[row]]].name,
                colour=lambda row: colour_of(network, int(routes.commodity[rows[row]])),
                width_in_characters=14,
            ),
            Column(
                "Flow",
                lambda row: show(routes.amount[rows[row]]),
                width_in_characters=14,
                is_number=True,
            ),
            Column("Route", lambda row: network.route_name(routes.nodes_of(rows[row]))),
        ]
        return TableContent(len(rows), columns)


def _of_one_flow(network: Network, shares: list[RouteFlow]) -> TableContent:
    word = network.extras.money.word

    def unit_cost(row: int) -> str:
        return show(unit_price(network, shares[row]))

    columns = [
        Column("Kind", lambda row: "cycle" if shares[row].route.closed else "route"),
        Column("Flow", lambda row: show(shares[row].amount), is_number=True),
        *(
            [Column(f"Unit {word}", unit_cost, is_number=True)]
            if network.problem_type.has_costs
            else []
        ),
        Column("Through", lambda row: network.route_name(shares[row].route.nodes)),
    ]
    return TableContent(len(shares), columns)
