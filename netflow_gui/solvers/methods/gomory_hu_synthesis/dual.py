"""Algorithm I: the dual simplex method, on the n − 1 minimum cuts of the design so far."""

from collections.abc import Generator, Iterator
from functools import partial

from netflow_gui.base.numbers import ratio, show
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.gomory_hu_synthesis import questions
from netflow_gui.solvers.methods.gomory_hu_synthesis.design import design_solution
from netflow_gui.solvers.methods.gomory_hu_synthesis.narration import Narrator
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import (
    PairRequirement,
    Preprocessing,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing_steps import (
    LINES,
    PreprocessingSteps,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import (
    Inequality,
    Matrix,
    MatrixBuilder,
    Row,
)
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step

NAME = "gomory-hu-dual"
PSEUDOCODE = (
    *LINES,
    "set up the matrix, with all y = 0",
    "do the n − 1 flow problems; add their cuts",
    "while a constant is negative:",
    "  pivot where the ratio to z is least",
    "if there was a pivot, do the flows again",
    "all requirements are met: optimal",
)
_SET_UP, _FLOWS, _CHOOSE, _PIVOT = range(2, 6)


def run_stepwise(
    network: Network, choose: Chooser, monitor: Monitor
) -> Generator[Step, None, Solution]:
    prepared = Preprocessing(network, monitor)
    yield from PreprocessingSteps(prepared).steps(0)
    builder = MatrixBuilder(network, prepared.links, monitor)
    narrator = _Narrator(prepared)
    matrix = builder.start()
    yield narrator.set_up(matrix)
    while True:
        matrix = matrix.without_inequalities()
        narrator.iteration += 1
        for requirement, sides in zip(
            prepared.tree, builder.minimum_cuts(matrix, prepared.tree), strict=True
        ):
            inequality = builder.inequality(requirement, min(sides, key=builder.link_count))
            matrix = matrix.with_inequality(inequality)
            yield narrator.flow_problem(matrix, requirement, inequality)
        if not _violated(matrix):
            capacities = matrix.capacities(len(prepared.ends))
            return design_solution(network, NAME, capacities, matrix.priced_cuts(), monitor)
        narrator.iteration -= 1
        while rows := _violated(matrix):
            narrator.iteration += 1
            row = choose(rows[0], partial(questions.violated_row, matrix))
            column = choose(_entering(matrix, row), partial(questions.pivot_column, matrix, row))
            yield narrator.pivot(matrix, row, column)
            before = matrix
            matrix = matrix.pivoted(row, column)
            yield narrator.pivoted(_PIVOT, before, matrix, row, column)


def _violated(matrix: Matrix) -> list[int]:
    rows = (row for row in range(1, len(matrix.rows)) if matrix.rows[row][0] < 0)
    return sorted(rows, key=lambda row: matrix.rows[row][0])


def _entering(matrix: Matrix, row: int) -> int:
    """The dual ratio test. Ties are broken lexicographically, which prevents cycling."""
    pivots = matrix.rows[row]
    columns = [column for column in range(1, matrix.line) if pivots[column] < 0]
    for above in _signed_rows(matrix):
        ratios = [ratio(above[column], -pivots[column]) for column in columns]
        least = min(ratios)
        columns = [column for column, each in zip(columns, ratios, strict=True) if each == least]
        if len(columns) == 1:
            break
    return columns[0]


def _signed_rows(matrix: Matrix) -> Iterator[Row]:
    yield matrix.rows[0]
    yield from (tuple(-value for value in row) for row in matrix.rows[1 : matrix.line])


class _Narrator(Narrator):
    """Describes the steps of Algorithm I."""

    def set_up(self, matrix: Matrix) -> Step:
        text = (
            "Maximise z, the cost's negative. All capacities start as independent variables at 0, "
            "which is as cheap as can be and meets no requirement."
        )
        return self.step("set up", text, _SET_UP, partial(self.view, matrix))

    def flow_problem(
        self, matrix: Matrix, requirement: PairRequirement, inequality: Inequality
    ) -> Step:
        row = matrix.variables.index(inequality.slack)
        slack = matrix.rows[row][0]
        text = (
            f"{self.requirement_name(requirement)} requires {show(requirement.flow)} and gets "
            f"{show(requirement.flow + slack)}{'' if slack < 0 else ', enough'}. The limit is "
            f"{self.cut_name(inequality.slack)}. Add its row, "
            f"{self.format_inequality(matrix, inequality)}."
        )
        return self.step(
            "flow problem", text, _FLOWS, partial(self.view, matrix, row, requirement=requirement)
        )

    def pivot(self, matrix: Matrix, row: int, column: int) -> Step:
        price, element = matrix.rows[0][column], matrix.rows[row][column]
        text = (
            f"{matrix.variables[row].name} = {show(matrix.rows[row][0])} is negative. Raising "
            f"{matrix.independent[column].name} mends that most cheaply, at "
            f"{show(ratio(price, -element))} a unit. The pivot is {show(element)}."
        )
        return self.step(
            "choose pivot", text, _CHOOSE, partial(self.view, matrix, row, column), is_key=True
        )
