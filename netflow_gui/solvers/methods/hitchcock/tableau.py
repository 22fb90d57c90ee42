"""The m by n array of section 4, with supplies, demands, α, β and the labels in its margins."""

from functools import cache

import numpy as np

from netflow_gui.solvers.methods.cost_matrix import rows_and_columns
from netflow_gui.solvers.methods.ford_fulkerson.narration import format_label
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.step import RunState, Step
from netflow_gui.solvers.steps.tableau import Cell, Tableau

_ROW_MARGINS = ("Supply", "α", "(v, μ)")
_COLUMN_MARGINS = ("Demand", "β", "(w, λ)")


def tableau(reduction: ReducedNetwork, state: RunState, step: Step) -> Tableau:
    arcs = reduction.arcs
    rows, columns = rows_and_columns(reduction)
    signs = {arc: "+" if forward else "−" for arc, forward in step.path}
    emphasised = {
        *signs,
        *step.decisive_arcs,
        *(each.move.arc for each in step.labels if each.move),
    }
    newly_labelled = {label.node for label in step.labels}

    @cache
    def arcs_at(node: int) -> list[int]:
        return np.flatnonzero((arcs.tail == node) | (arcs.head == node)).tolist()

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

    def margin(node: int, which: int, sign: int) -> Cell:
        if which == 0:
            whole = abs(int(reduction.nodes.supply[node]))
            done = sum(state.flows[arc] for arc in arcs_at(node))
            return Cell(
                f"{reduction.show_amount(done)}/{reduction.show_amount(whole)}", faint=done == whole
            )
        if which == 1:
            changed = bool(step.prices) and node in state.labels
            return Cell(reduction.show_price(sign * state.prices[node]), emphasised=changed)
        label = state.labels.get(node)
        return Cell(
            "" if label is None else format_label(reduction, label),
            emphasised=node in newly_labelled,
        )

    def cell(row: int, column: int) -> Cell:
        if row < len(rows) and column < len(columns):
            return route(rows[row], columns[column])
        if row < len(rows):
            return margin(rows[row], column - len(columns), -1)._replace(is_margin=True)
        if column < len(columns):
            return margin(columns[column], row - len(rows), 1)._replace(is_margin=True)
        return Cell("", is_margin=True)

    def titles(nodes: list[int], margins: tuple[str, ...], index: int) -> str:
        return (
            reduction.node_name(nodes[index]) if index < len(nodes) else margins[index - len(nodes)]
        )

    return Tableau(
        len(rows) + len(_COLUMN_MARGINS),
        len(columns) + len(_ROW_MARGINS),
        lambda index: titles(rows, _COLUMN_MARGINS, index),
        lambda index: titles(columns, _ROW_MARGINS, index),
        cell,
    )
