"""A transportation table with reduced costs, and with amounts, prices and labels in its margins."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.transportation import origin_mask
from netflow_gui.solvers.methods.cost_matrix import Margins, table_with_margins
from netflow_gui.solvers.reduction.reduced_network import NodeKind, ReducedNetwork
from netflow_gui.solvers.steps.step import Label, RunState, Step
from netflow_gui.solvers.steps.tableau import Cell, Tableau


class TableNotation(NamedTuple):
    """A method's titles for the price and the label of a row and of a column."""

    of_rows: tuple[str, str]
    of_columns: tuple[str, str]
    row_sign: int
    """What a row's price is multiplied by to be shown."""
    format_label: Callable[[ReducedNetwork, Label], str]
    caption: str


def priced_table(
    notation: TableNotation, reduction: ReducedNetwork, state: RunState, step: Step
) -> Tableau:
    arcs, nodes = reduction.arcs, reduction.nodes
    rows, columns, tails, heads = _layout(reduction)
    signs = {arc: "+" if forward else "−" for arc, forward in step.path}
    emphasised = {
        *signs,
        *step.decisive_arcs,
        *(each.move.arc for each in step.labels if each.move),
    }
    newly_labelled = {label.node for label in step.labels}
    repriced = {int(node) for shift in step.prices for node in shift.rows}

    @cache
    def arcs_at(node: int) -> list[int]:
        return np.flatnonzero((tails == node) | (heads == node)).tolist()

    @cache
    def routes(row: int) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for arc in arcs_at(row):
            found.setdefault(int(heads[arc]), []).append(arc)
        return found

    def route(row: int, column: int) -> Cell:
        """Parallel routes show their flow together, and the terms of the one that matters now."""
        if column not in routes(row):
            return Cell("–", faint=True)
        parallel = routes(row)[column]
        rise = state.prices[arcs.head[parallel[0]]] - state.prices[arcs.tail[parallel[0]]]
        arc = min(
            parallel, key=lambda each: (each not in emphasised, abs(int(arcs.cost[each]) - rise))
        )
        flow = sum(state.flows[each] for each in parallel)
        difference = int(arcs.cost[arc]) - rise
        limit = "" if arcs.unlimited[arc] else f" (≤{reduction.show_amount(arcs.upper[arc])})"
        return Cell(
            reduction.show_amount(flow) if flow else "",
            emphasised=arc in emphasised,
            corner=reduction.show_price(arcs.cost[arc]) + limit,
            note=signs.get(arc) or (f"({reduction.show_price(difference)})" if difference else ""),
            circled=difference == 0,
            arc=arc,
        )

    def amount(node: int) -> Cell:
        halves = nodes.origin == nodes.origin[node] if nodes.origin[node] >= 0 else [node]
        whole = abs(int(nodes.supply[halves].sum()))
        done = sum(state.flows[arc] for arc in arcs_at(node))
        text = f"{reduction.show_amount(done)}/{reduction.show_amount(whole)}"
        return Cell(text, faint=done == whole)

    def price(node: int) -> Cell:
        sign = notation.row_sign if node in rows else 1
        return Cell(reduction.show_price(sign * state.prices[node]), emphasised=node in repriced)

    def label(node: int) -> Cell:
        text = notation.format_label(reduction, state.labels[node]) if node in state.labels else ""
        return Cell(text, emphasised=node in newly_labelled)

    def margins(titles: tuple[str, ...], lines: list[int]) -> Margins:
        def cell(of_node: Callable[[int], Cell], place: int) -> Cell:
            return of_node(lines[place])

        pairs = zip(titles, (amount, price, label), strict=True)
        return {title: partial(cell, of_node) for title, of_node in pairs}

    return table_with_margins(
        ([*map(reduction.node_name, rows)], [*map(reduction.node_name, columns)]),
        lambda row, column: route(rows[row], columns[column]),
        margins(("Supply", *notation.of_rows), rows),
        margins(("Demand", *notation.of_columns), columns),
        notation.caption,
    )


@lru_cache(maxsize=1)
def _layout(reduction: ReducedNetwork) -> tuple[list[int], list[int], Array, Array]:
    """The nodes of the rows and of the columns, and each arc's two among them, or -1 for no cell.

    Of a split node, the half that the user's routes meet stands for both.
    """
    kind, origin, arcs = reduction.nodes.kind, reduction.nodes.origin, reduction.arcs
    is_origin = np.append(origin_mask(reduction.network), False)[origin]
    is_row = (is_origin & (kind != int(NodeKind.ENTRY))) | (kind == int(NodeKind.SHORTAGE))
    is_column = ~is_origin & (origin >= 0) & (kind != int(NodeKind.EXIT))
    is_column |= kind == int(NodeKind.SURPLUS)
    whole = np.where(origin >= 0, origin, np.arange(len(origin)))
    lines = np.flatnonzero(is_row | is_column)
    lines = lines[np.argsort(whole[lines])]
    line_of = np.arange(len(origin))
    line_of[whole[lines]] = lines
    tails, heads = line_of[whole[arcs.tail]], line_of[whole[arcs.head]]
    is_cell = is_row[tails] & is_column[heads]
    rows, columns = lines[is_row[lines]].tolist(), lines[is_column[lines]].tolist()
    return rows, columns, np.where(is_cell, tails, -1), np.where(is_cell, heads, -1)
