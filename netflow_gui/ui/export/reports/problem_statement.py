"""A problem as a sheet states it: its words, its picture and its tables."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.transportation import origin_mask
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.export.images.export_figure import ExportFigureFactory
from netflow_gui.ui.export.reports.report import ReportTable, Section


def problem_section(network: Network, theme: Theme) -> Section:
    size = (
        f"{pluralise(len(network.node_table), 'node')} and "
        f"{pluralise(len(network.arc_table), 'arc')}"
    )
    paragraphs = [
        *network.extras.note.split("\n"),
        f"{network.problem_type.task} The network has {size}.",
    ]
    paragraphs += [
        f"The bundle {each.name} carries at most {show(each.upper)}."
        for each in network.bundles[:9]
        if network.problem_type.has_commodities
    ]
    if Feature.EPSILON in network.problem_type.uses and network.epsilon is not None:
        paragraphs.append(f"ε runs from 0 to {show(network.epsilon)}.")
    return Section(
        "The problem",
        [*filter(None, paragraphs)],
        ExportFigureFactory(network, theme).of_answer(None),
        [*_tables(network)],
    )


def _tables(network: Network) -> Iterator[ReportTable]:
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
