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
    is_row, is_column = _sides(reduction)
    rows, columns = np.flatnonzero(is_row).tolist(), np.flatnonzero(is_column).tolist()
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
        is_route = is_row[arcs.tail] & is_column[arcs.head]
        return np.flatnonzero(is_route & ((arcs.tail == node) | (arcs.head == node))).tolist()

    @cache
    def routes(row: int) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for arc in arcs_at(row):
            found.setdefault(int(arcs.head[arc]), []).append(arc)
        return found

    def route(row: int, column: int) -> Cell:
        """Parallel routes show their flow together, and the terms of the one that matters now."""
        if column not in routes(row):
            return Cell("–", faint=True)
        parallel = routes(row)[column]
        rise = state.prices[column] - state.prices[row]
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
        sign = notation.row_sign if is_row[node] else 1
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
def _sides(reduction: ReducedNetwork) -> tuple[Array, Array]:
    """Masks of the rows and the columns. Of a split node, it is the half that the routes meet."""
    kind, origin = reduction.nodes.kind, reduction.nodes.origin
    is_origin = np.append(origin_mask(reduction.network), False)[origin]
    is_row = is_origin & (kind != int(NodeKind.ENTRY))
    is_column = ~is_origin & (origin >= 0) & (kind != int(NodeKind.EXIT))
    return is_row | (kind == int(NodeKind.SHORTAGE)), is_column | (kind == int(NodeKind.SURPLUS))
