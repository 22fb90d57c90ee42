"""A problem as a sheet states it: its words, its picture and its tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.supply_ranges import show_supply
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.transportation import origin_mask
from netflow_gui.solvers.results.solution import Table
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.export.images.export_figure import ExportFigureFactory
from netflow_gui.ui.export.reports.report import FIGURE_ROOM, ReportTable, Section


def problem_section(network: Network, theme: Theme) -> Section:
    figure = ExportFigureFactory(network, theme, FIGURE_ROOM).of_answer(None)
    paragraphs = [*network.extras.note.split("\n"), network.problem_type.task]
    if not figure.scene.figure.topology.is_classroom:
        nodes = pluralise(len(network.node_table), "node")
        arcs = pluralise(len(network.arc_table), "arc")
        paragraphs[-1] += f" The network has {nodes} and {arcs}."
    paragraphs += [
        f"The bundle {each.name} carries at most {show(each.upper)}."
        for each in network.bundles[:9]
        if Feature.BUNDLES in network.problem_type.uses
    ]
    paragraphs += _rules(network)
    if Feature.EPSILON in network.problem_type.uses and network.epsilon is not None:
        paragraphs.append(f"ε runs from 0 to {show(network.epsilon)}.")
    return Section("The problem", [*filter(None, paragraphs)], figure, [*_tables(network)])


def _rules(network: Network) -> Iterator[str]:
    """Sentences that say what the ranges, costs, gains and closures in the tables mean."""
    nodes, arcs, uses = network.node_table, network.arc_table, network.problem_type.uses
    if Feature.SUPPLY_RANGE in uses and len(nodes.ranged_rows):
        yield "A node whose supply or demand is a range may send or take any amount within it."
    if Feature.NODE_COST in uses and len(nodes.cost.nonzero()):
        yield "A node's cost is paid for each unit that leaves it."
    if Feature.FIXED_COST in uses and len(nodes.fixed_cost.nonzero()):
        yield "A node's fixed cost is paid once if any flow enters or leaves it."
    if Feature.FIXED_COST in uses and len(arcs.fixed_cost.nonzero()):
        yield "An arc's fixed cost is paid once if it carries any flow."
    if Feature.GAIN in uses and len(arcs.filled_rows("gain")):
        yield "What arrives on an arc is its flow times its gain."
    if Feature.WHOLE_UNITS in uses and network.whole_units:
        yield "Every flow must be a whole number."
    closed = [
        *map(network.node_name, np.flatnonzero(nodes.closed).tolist()),
        *map(network.arc_name, np.flatnonzero(arcs.closed).tolist()),
    ]
    if closed:
        yield f"{join_names(closed, most=26)} {'is' if len(closed) == 1 else 'are'} closed."


def _terms_tables(network: Network) -> Iterator[ReportTable]:
    """The nodes and the arcs that have ranges, costs or gains of their own."""
    nodes, arcs = network.node_table, network.arc_table
    rows, columns = _terms(network, nodes, ("cost", "fixed_cost"))
    if Feature.SUPPLY_RANGE in network.problem_type.uses:
        rows = np.union1d(rows, nodes.ranged_rows)
    if len(rows):
        supplies = [show_supply(*nodes.supply_range(row)) for row in rows]
        table: Table = {"Node": nodes.name[rows].tolist(), "Supply": supplies}
        table |= {title: list(column.take(rows)) for title, column in columns.items()}
        yield ReportTable.of_table("Nodes with ranges or costs", table)
    rows, columns = _terms(network, arcs, ("fixed_cost", "gain"))
    if len(rows):
        table = {"Arc": [network.arc_name(row) for row in rows]}
        table |= {title: list(column.take(rows)) for title, column in columns.items()}
        yield ReportTable.of_table("Arcs with fixed costs or gains", table)


def _terms(
    network: Network, table: NodeTable | ArcTable, names: Sequence[str]
) -> tuple[Array, dict[str, ExactArray]]:
    """The rows that have a value in any of these columns, and the columns in use by title."""
    rows, columns = np.zeros(0, np.int64), {}
    for name in names:
        spec, filled = table.schema()[name], table.filled_rows(name)
        if len(filled) and spec.feature in network.problem_type.uses:
            rows, columns[spec.title] = np.union1d(rows, filled), getattr(table, name)
    return rows, columns


def _tables(network: Network) -> Iterator[ReportTable]:
    yield from _terms_tables(network)
    if network.problem_type.is_transportation:
        yield _cost_table(network)
    if network.problem_type.has_requirements and (needs := network.requirements):
        pairs = ["–".join(need.between) for need in needs]
        flows = list(network.requirement_table.flow)
        yield ReportTable.of_table("Requirements", {"Between": pairs, "Flow": flows})
    if network.problem_type.has_commodities and (commodities := network.commodities):

        def amounts(sign: int) -> list[str]:
            return [
                join_names(
                    [f"{show(sign * b)} at {at}" for at, b in each.supply.items() if sign * b > 0],
                    most=26,
                )
                for each in commodities
            ]

        names = [each.name for each in commodities]
        yield ReportTable.of_table(
            "Commodities", {"Commodity": names, "Supplies": amounts(1), "Demands": amounts(-1)}
        )


def _cost_table(network: Network) -> ReportTable:
    is_origin, arcs, supply = origin_mask(network), network.arc_table, network.supplies()
    origins, destinations = (np.flatnonzero(side).tolist() for side in (is_origin, ~is_origin))
    word, sign = network.extras.money

    def cell(row: int, column: int) -> Cell:
        if row == len(origins) or column == len(destinations):
            nodes = [*origins[row : row + 1], *destinations[column : column + 1]]
            return Cell("".join(show(supply[n]).lstrip("−") for n in nodes), is_margin=True)
        routes = np.flatnonzero((arcs.tail == origins[row]) & (arcs.head == destinations[column]))
        return Cell("; ".join(show(sign * arcs.cost[arc]) for arc in routes.tolist()) or "–")

    rows = [*map(network.node_name, origins), "Demand"]
    columns = [*map(network.node_name, destinations), "Supply"]
    table = Tableau(len(rows), len(columns), rows.__getitem__, columns.__getitem__, cell)
    return ReportTable.of_tableau(table, f"The unit {word}s.")
