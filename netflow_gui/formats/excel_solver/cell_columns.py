"""The user's columns that tie arcs and nodes to changing cells, through edits and saving."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.numbers import Number, to_number
from netflow_gui.formats.excel_solver.formulas.values import Cell
from netflow_gui.model.network import Network

CELL = "Cell"
CELL_PER_UNIT = "Cell per unit"
"""What the cell gains for each unit of flow, where that is not 1."""
OPEN_CELL = "Open cell"
"""The binary cell that is 1 if the arc or the node is used."""


def columns_for(
    cell: Cell | None = None, per_unit: Number = 1, switch: Cell | None = None
) -> dict[str, str | Number]:
    columns: dict[str, str | Number] = {}
    if cell is not None:
        columns[CELL] = cell.full_address
        if per_unit != 1:
            columns[CELL_PER_UNIT] = per_unit
    if switch is not None:
        columns[OPEN_CELL] = switch.full_address
    return columns


def has_cells(network: Network) -> bool:
    """Whether the network was read from a Solver model, so that its plan can be written back."""
    return any("!" in str(row.get(CELL, "")) for row in filter(None, network.arc_table.data))


def cell_values(network: Network, flows: Sequence[Number]) -> dict[str, Number]:
    """What a plan puts into each cell that the network names, by the cell's full address."""
    arcs, values = network.arc_table, dict[str, Number]()
    is_used = np.array([flow != 0 for flow in flows], bool)
    used_nodes = {*arcs.tail[is_used].tolist(), *arcs.head[is_used].tolist()}
    for row, flow in zip(arcs.data, flows, strict=True):
        if row and CELL in row:
            amount = flow * to_number(row.get(CELL_PER_UNIT, 1))
            values[str(row[CELL])] = values.get(str(row[CELL]), 0) + amount
    for table, used in (
        (arcs, set(np.flatnonzero(is_used).tolist())),
        (network.node_table, used_nodes),
    ):
        for index, row in enumerate(table.data):
            if row and OPEN_CELL in row:
                address = str(row[OPEN_CELL])
                values[address] = max(values.get(address, 0), int(index in used))
    return values
