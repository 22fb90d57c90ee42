"""An answer's flow as routes and cycles. Picking one lights it."""

import numpy as np
from PySide6.QtGui import QHideEvent, QShowEvent

from netflow_gui.base.numbers import show, show_with_decimal
from netflow_gui.model.commodity_edits import colour_of
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.multicommodity.routes import Routes
from netflow_gui.solvers.problems.multicommodity.solution import optimal_routing
from netflow_gui.solvers.results.decomposition import RouteFlow, unit_price
from netflow_gui.ui.panels.tables.item_model import Sources
from netflow_gui.ui.panels.tables.record_table import Column, Listing, RecordTable


class RouteList(RecordTable):
    """With commodities: of the one that is shown, or of all."""

    def __init__(self, sources: Sources):
        self._study, self._arc_filter, self._rows = (
            sources.analysis.routes,
            sources.arc_filter,
            list[int](),
        )
        super().__init__("Routes", sources.document, sources.session)
        self.setSelectionMode(RecordTable.SelectionMode.SingleSelection)
        self._study.changed.connect(self.relist)

    def showEvent(self, event: QShowEvent) -> None:
        self._study.set_wanted(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._study.set_wanted(False)
        self.clearSelection()
        self._arc_filter.light(None)

    def is_used(self, network: Network) -> bool:
        return network.problem_type.has_commodities or network.problem_type.is_single_flow

    def listing(self, network: Network) -> Listing:
        result = self.session.result
        if routing := optimal_routing(result):
            return self._of_commodities(routing.network, routing.routes)
        if result is not None and (shares := self._study.found) is not None:
            return _of_one_flow(result.network, shares)
        return Listing(0, [Column(self._study.failure or "Solve to list the routes.", str)])

    def pick(self, rows: list[int]) -> None:
        if (shares := self._study.found) is not None:
            self._arc_filter.light(shares[rows[0]].route if rows else None)
        else:
            self.session.view_state.highlight_route(self._rows[rows[0]] if rows else None)

    def _of_commodities(self, network: Network, routes: Routes) -> Listing:
        known, layer = network.extras.commodities, self.session.view_state.layer
        rows = self._rows = np.flatnonzero((routes.commodity == layer) | (layer is None)).tolist()
        columns = [
            Column(
                "Commodity",
                lambda row: known[routes.commodity[rows[row]]].name,
                ink=lambda row: colour_of(network, int(routes.commodity[rows[row]])),
                letters=14,
            ),
            Column("Flow", lambda row: show_with_decimal(routes.amount[rows[row]]), letters=14),
            Column("Route", lambda row: network.route_name(routes.nodes_of(rows[row]))),
        ]
        return Listing(len(rows), columns)


def _of_one_flow(network: Network, shares: list[RouteFlow]) -> Listing:
    word = network.extras.money.word

    def unit_cost(row: int) -> str:
        return show(unit_price(network, shares[row]))

    columns = [
        Column("Kind", lambda row: "cycle" if shares[row].route.closed else "route"),
        Column("Flow", lambda row: show_with_decimal(shares[row].amount)),
        *([Column(f"Unit {word}", unit_cost)] if network.problem_type.has_costs else []),
        Column("Through", lambda row: network.route_name(shares[row].route.nodes)),
    ]
    return Listing(len(shares), columns)
