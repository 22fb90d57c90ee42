"""The tables of commodities, of their supplies and of bundles."""

from functools import partial

import numpy as np

from netflow_gui.base.numbers import not_negative, parse_number, show
from netflow_gui.base.phrases import join_names
from netflow_gui.model.edits import commodity_edits
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.multicommodity.solution import RoutingSolution, optimal_routing
from netflow_gui.solvers.results.result import solution_in
from netflow_gui.ui.document.commodity_fields import supply_field
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.tables.record_table import Column, RecordTable, TableContent
from netflow_gui.ui.session.solve_session import SolveSession


class CommodityList(RecordTable):
    """A row for each commodity, with its totals."""

    advice = "Type the amounts in Supplies. Pick one to see its layer and type its own terms."

    def __init__(self, document: Document, session: SolveSession):
        super().__init__("Commodities", document, session)

    def content(self, network: Network) -> TableContent:
        known, result = network.extras.commodities, self.session.result
        solution = solution_in(result, RoutingSolution)
        routes = solution.routes if solution else None

        def total(sign: int, row: int) -> str:
            return show(sum(b * sign for b in known[row].supply.values() if b * sign > 0))

        def renamed(row: int, name: str, network: Network) -> Network:
            return commodity_edits.set_commodity(network, row, name=name)

        columns = [
            Column(
                "Name",
                lambda row: known[row].name,
                renamed,
                partial(commodity_edits.colour_of, network),
                12,
            ),
            Column("Supply", partial(total, 1), width_in_characters=5, is_number=True),
            Column("Demand", partial(total, -1), width_in_characters=6, is_number=True),
            Column(
                "Carried",
                lambda row: show(routes.delivered[row]) if routes else "",
                width_in_characters=5,
                is_number=True,
            ),
        ]
        return TableContent(
            len(known), columns, lambda rows, net: commodity_edits.delete_commodities(net, {*rows})
        )

    def pick(self, rows: list[int]) -> None:
        self.session.view_state.show_layer(rows[0] if len(rows) == 1 else None)


class SupplyMatrix(RecordTable):
    """The supply of each commodity at each node."""

    advice = "A supply is positive and a demand is negative."
    shows_answer = False

    def __init__(self, document: Document, session: SolveSession):
        super().__init__("Supplies", document, session)
        self.setSelectionBehavior(RecordTable.SelectionBehavior.SelectItems)
        self.horizontalHeader().setStretchLastSection(False)

    def content(self, network: Network) -> TableContent:
        def text(layer: int, row: int) -> str:
            supply = network.extras.commodities[layer].supply.get(network.node_name(row))
            return show(supply) if supply else ""

        def typed(layer: int, row: int, text: str, network: Network) -> Network:
            return supply_field(network, layer).apply_directly(network, [row], text) or network

        columns = [
            Column(each.name, partial(text, layer), partial(typed, layer), is_number=True)
            for layer, each in enumerate(network.extras.commodities)
        ]
        nodes = network.node_table
        return TableContent(
            len(nodes), columns, row_title=network.node_name, is_closed=nodes.closed.__getitem__
        )


class BundleList(RecordTable):
    """A row for each bundle, with its limit and its load."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__("Bundles", document, session)

    def is_used(self, network: Network) -> bool:
        return network.problem_type.heeds(Feature.BUNDLES) and bool(network.extras.bundles)

    def content(self, network: Network) -> TableContent:
        known, result, first = network.extras.bundles, self.session.result, len(network.arc_table)
        routing = optimal_routing(result)
        loads = routing.routes.commodity_flows.loads if routing else None
        prices = routing.cheapest.of_limits if routing else None

        def renamed(row: int, name: str, network: Network) -> Network:
            return commodity_edits.set_bundle(network, row, name=name)

        def limited(row: int, text: str, network: Network) -> Network:
            return commodity_edits.set_bundle(
                network, row, upper=not_negative(parse_number(text or "inf"))
            )

        def load(row: int) -> str:
            if routing is None and result is not None and result.solution.flows is not None:
                members = np.array(commodity_edits.bundle_members(network, row), np.int64)
                return show(abs(result.solution.flows.take(members)).sum())
            if loads is None or isinstance(known[row].upper, float):
                return ""
            return show(loads[first + row])

        def price(row: int) -> str:
            return "" if prices is None else show(prices[first + row])

        def member_names(row: int) -> str:
            return join_names(commodity_edits.bundle_members(network, row), network.arc_name)

        columns = [
            Column("Name", lambda row: known[row].name, renamed, width_in_characters=14),
            Column("Limit", lambda row: show(known[row].upper), limited, is_number=True),
            Column("Load", load, is_number=True),
        ]
        if network.problem_type.has_commodities:
            columns.append(Column("Price U", price, is_number=True))
        columns.append(Column("Arcs", member_names))
        return TableContent(
            len(known), columns, lambda rows, net: commodity_edits.delete_bundles(net, rows)
        )

    def pick(self, rows: list[int]) -> None:
        members = (commodity_edits.bundle_members(self.document.network, row) for row in rows)
        self.document.select(Selection(arcs=(arc for each in members for arc in each)))
