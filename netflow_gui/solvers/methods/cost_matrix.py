"""What the methods that work on a transportation problem's table of costs share."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import unmonitored
from netflow_gui.model.network import Network
from netflow_gui.model.transportation import origin_mask
from netflow_gui.solvers.methods.network_simplex.fast import feasible_flow
from netflow_gui.solvers.reduction.reduced_network import NodeKind, ReducedNetwork
from netflow_gui.solvers.reduction.reductions import reduce_to_supplies
from netflow_gui.solvers.results.start_values import from_zero
from netflow_gui.solvers.steps.method import Outcome
from netflow_gui.solvers.steps.tableau import Cell, Tableau

Margins = Mapping[str, Callable[[int], Cell]]
"""For each title of a margin, its cell for a row or a column."""


def reduce_to_table(network: Network, method: str) -> ReducedNetwork:
    """The balanced table, with every cell at its lower bound."""
    if len(limited := np.flatnonzero(~network.node_table.capacity.infinite)):
        names = join_names(limited.tolist(), network.node_name)
        raise InputError(
            f"The {method} method cannot honour the capacity of {names}. "
            "Remove it, or choose another method.",
            nodes=limited,
        )
    reduction = reduce_to_supplies(from_zero(network)).replace(network=network)
    return reduction.with_arcs(flow=reduction.arcs.lower)


@lru_cache(maxsize=1)
def row_mask(reduction: ReducedNetwork) -> Array:
    is_origin = origin_mask(reduction.network)
    return np.concatenate(
        [is_origin, reduction.nodes.kind[len(is_origin) :] == int(NodeKind.SHORTAGE)]
    )


def rows_and_columns(reduction: ReducedNetwork) -> tuple[list[int], list[int]]:
    is_row = row_mask(reduction)
    return np.flatnonzero(is_row).tolist(), np.flatnonzero(~is_row).tolist()


def usable_cells(reduction: ReducedNetwork) -> dict[tuple[int, int], list[int]]:
    """For each row and column, the arcs between them that can carry flow, the cheapest first."""
    arcs, cells = reduction.arcs, dict[tuple[int, int], list[int]]()
    tail, head = arcs.tail.tolist(), arcs.head.tolist()
    usable = np.flatnonzero(arcs.unlimited | (arcs.upper > 0))
    for arc in usable[np.argsort(arcs.cost[usable], kind="stable")].tolist():
        cells.setdefault((tail[arc], head[arc]), []).append(arc)
    return cells


def infeasible_outcome(reduction: ReducedNetwork) -> Outcome:
    """The outcome of a table found infeasible, with the origins that the answer is to name."""
    return Outcome("infeasible", stuck=feasible_flow(reduction, unmonitored).stuck)


def table_with_margins(
    titles: tuple[Sequence[str], Sequence[str]],
    body: Callable[[int, int], Cell],
    right: Margins,
    below: Margins,
    caption: str,
) -> Tableau:
    rows, columns = titles
    row_titles, column_titles = [*rows, *below], [*columns, *right]

    def cell(row: int, column: int) -> Cell:
        if row < len(rows) and column < len(columns):
            return body(row, column)
        if row < len(rows):
            return right[column_titles[column]](row)._replace(is_margin=True)
        if column < len(columns):
            return below[row_titles[row]](column)._replace(is_margin=True)
        return Cell("", is_margin=True)

    return Tableau(
        len(row_titles),
        len(column_titles),
        row_titles.__getitem__,
        column_titles.__getitem__,
        cell,
        caption,
    )
