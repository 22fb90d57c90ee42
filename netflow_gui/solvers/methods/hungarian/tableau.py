"""The reduced matrix, with its assigned zeros and its covering lines."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from netflow_gui.solvers.methods.cost_matrix import table_with_margins
from netflow_gui.solvers.methods.hungarian.matrix import FORBIDDEN, Matrix
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.step import RunState, Step
from netflow_gui.solvers.steps.tableau import Cell, Tableau

_CAPTION = "Costs, less what is taken from their row and column. Assigned zeros are circled."


class Workings(NamedTuple):
    """The matrix at one step."""

    matrix: Matrix
    """Only what never changes is read from it."""
    from_rows: Sequence[int]
    from_columns: Sequence[int]
    row_of: Mapping[int, int]
    cover: Collection[int]

    @classmethod
    def of(cls, matrix: Matrix, cover: Collection[int] = ()) -> "Workings":
        taken = matrix.from_rows.tolist(), matrix.from_columns.tolist()
        return cls(matrix, *taken, matrix.row_of.copy(), cover)

    def entry(self, row: int, column: int) -> int:
        return int(self.matrix.costs[row, column]) - self.from_rows[row] - self.from_columns[column]


def tableau(reduction: ReducedNetwork, _state: RunState, step: Step) -> Tableau:
    workings: Workings = step.workings or Workings.of(Matrix(reduction))
    matrix, cover = workings.matrix, workings.cover

    def body(row: int, column: int) -> Cell:
        arc = int(matrix.arcs[row, column])
        return Cell(
            "–" if arc == FORBIDDEN else reduction.show_price(workings.entry(row, column)),
            emphasised=arc in step.decisive_arcs,
            faint=arc == FORBIDDEN,
            circled=workings.row_of.get(column) == row,
            is_row_crossed=matrix.rows[row] in cover,
            is_column_crossed=matrix.columns[column] in cover,
            arc=arc,
        )

    def taken(node: int, amount: int) -> Cell:
        return Cell(reduction.show_price(amount), note="covered" if node in cover else "")

    return table_with_margins(
        ([*map(reduction.node_name, matrix.rows)], [*map(reduction.node_name, matrix.columns)]),
        body,
        {"Taken": lambda row: taken(matrix.rows[row], workings.from_rows[row])},
        {"Taken": lambda column: taken(matrix.columns[column], workings.from_columns[column])},
        _CAPTION,
    )
