"""The matrix A of section 3: the capacity left from each node to each other, beside the labels."""

from functools import cache

import numpy as np

from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.residual import room_of
from netflow_gui.solvers.steps.step import RunState, Step
from netflow_gui.solvers.steps.tableau import Cell, Tableau


def residual_matrix(reduction: ReducedNetwork, state: RunState, step: Step) -> Tableau:
    arcs = reduction.arcs
    size = len(reduction.nodes)

    @cache
    def entries(row: int) -> dict[int, Number]:
        left: dict[int, Number] = {}
        for forward, starts in ((True, arcs.tail), (False, arcs.head)):
            for arc in np.flatnonzero(starts == row).tolist():
                move = Move(arc, forward)
                column = reduction.ends_of(*move)[1]
                room = room_of(reduction, state.flows[arc], move)
                so_far = left.get(column, 0)
                left[column] = INFINITY if INFINITY in (so_far, room) else so_far + room
        return left

    emphasised = {reduction.ends_of(*move) for move in step.path}
    emphasised |= {(column, row) for row, column in emphasised}
    emphasised |= {reduction.ends_of(*label.move) for label in step.labels if label.move}
    newly_labelled = {label.node for label in step.labels}

    def cell(row: int, column: int) -> Cell:
        if column < size:
            if row == column:
                return Cell("")
            left = entries(row).get(column, 0)
            return Cell(reduction.show_amount(left), (row, column) in emphasised, faint=left == 0)
        label = state.labels.get(row)
        if label is None:
            return Cell("")
        if column == size:
            return Cell(reduction.show_amount(label.amount), row in newly_labelled)
        return Cell(
            "–" if label.parent is None else reduction.node_name(label.parent),
            row in newly_labelled,
        )

    def column_title(column: int) -> str:
        return reduction.node_name(column) if column < size else "vμ"[column - size]

    return Tableau(size, size + 2, reduction.node_name, column_title, cell)
