"""Algorithm II: the primal simplex method, which has a feasible design at every step."""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_number import LinearNumber, show_linear
from netflow_gui.base.numbers import Number, show, show_with_decimal
from netflow_gui.base.phrases import join_names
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
from netflow_gui.solvers.methods.gomory_hu_synthesis.ratio_test import (
    FlowCurve,
    curves_of,
    first_row_to_block,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import (
    Inequality,
    Matrix,
    MatrixBuilder,
)
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import Plot, ProblemView, Trace
from netflow_gui.solvers.steps.questions import Chooser
from netflow_gui.solvers.steps.step import Step

NAME = "gomory-hu-primal"
PSEUDOCODE = (
    *LINES,
    "build the tree; trade each u for a cut",
    "while a column lowers the cost:",
    "  raise it by ε, until a y reaches 0",
    "  or some f(ε) falls below its r",
    "  pivot on the row that sets ε max",
    "no column lowers the cost: optimal",
)
_SET_UP, _ENTER, _LINKS, _FLOWS, _PIVOT = range(2, 7)


def run_stepwise(
    network: Network, choose: Chooser, monitor: Monitor
) -> Generator[Step, None, Solution]:
    prepared = Preprocessing(network, monitor)
    run = _Run(prepared, monitor)
    yield from PreprocessingSteps(prepared).steps(run.matrix.cost)
    yield from run.preliminary_pivots()
    stalled_at = set[frozenset[object]]()
    has_cycled = False
    while columns := _entering(run.matrix, has_cycled):
        before = run.matrix
        yield from run.enter(
            choose(columns[0], partial(questions.entering_column, before, columns)), choose
        )
        # While the design stays the same its cuts are kept, so Bland's rule has a fixed problem.
        stalled_at.add(frozenset(before.independent))
        has_cycled |= frozenset(run.matrix.independent) in stalled_at
        if run.matrix.cost < before.cost:
            stalled_at = set()
            has_cycled = False
    capacities = run.matrix.capacities(len(prepared.ends))
    return design_solution(network, NAME, capacities, run.matrix.priced_cuts(), monitor)


def _entering(matrix: Matrix, by_rank: bool) -> list[int]:
    top = matrix.rows[0]
    columns = range(1, matrix.line)
    if preliminary := [column for column in columns if matrix.independent[column].is_preliminary]:
        return preliminary
    gaining = [column for column in columns if top[column] < 0]
    return sorted(gaining, key=lambda j: matrix.independent[j].rank if by_rank else top[j])


class _Run:
    """One run of Algorithm II, with its current matrix."""

    def __init__(self, prepared: Preprocessing, monitor: Monitor):
        self._prepared = prepared
        self._narrator = _Narrator(prepared)
        self._builder = MatrixBuilder(prepared.network, prepared.links, monitor)
        capacities: list[Number] = [0] * len(prepared.ends)
        for requirement in prepared.tree:
            for link, _ in prepared.path(requirement.one, requirement.other):
                capacities[link] = max(capacities[link], requirement.flow)
        self.matrix = self._builder.start(capacities)

    def preliminary_pivots(self) -> Iterator[Step]:
        tree, narrator = self._prepared.tree, self._narrator
        for requirement, (side, _) in zip(
            tree, self._builder.minimum_cuts(self.matrix, tree), strict=True
        ):
            extended = self.matrix.with_inequality(self._builder.inequality(requirement, side))
            if extended.rows[-1][0] == 0:
                self.matrix = extended
        yield narrator.set_up(self.matrix)
        for row in range(self.matrix.line, len(self.matrix.rows)):
            values, independent = self.matrix.rows[row], self.matrix.independent
            columns = [j for j, each in enumerate(independent) if each.is_preliminary and values[j]]
            if columns:
                yield narrator.preliminary(self.matrix, row, columns[0])
                before = self.matrix
                self.matrix = self.matrix.pivoted(row, columns[0])
                yield narrator.pivoted(_SET_UP, before, self.matrix, row, columns[0])

    def enter(self, column: int, choose: Chooser) -> Iterator[Step]:
        matrix, narrator = self.matrix, self._narrator
        if matrix.rows[0][column] > 0:
            matrix = matrix.reversed_at(column)
        yield narrator.entering(matrix, column)
        limit, row = first_row_to_block(matrix, column)
        choose(limit, partial(questions.ratio_test, matrix, column))
        end = limit
        if limit:
            yield narrator.first_limit(matrix, row, column, limit)
        if curves := curves_of(self._prepared, matrix, column, end):
            limit = curves[-1][1].limit
            choose(limit, partial(questions.epsilon_max, self._prepared, matrix, row, end, curves))
        # The last requirement that lowered the limit is the one whose cut sets ε max.
        cut = None
        for requirement, curve in reversed(curves):
            if curve.side is not None:
                cut = self._chosen_cut(matrix, column, limit, requirement, curve.side, choose)
                break
        traces = list[Trace]()
        tightest = None
        for requirement, curve in curves:
            traces.append(Trace(curve.corners, requirement.flow))
            if curve.side is not None:
                tightest = traces[-1]
            plot = Plot("", tuple(traces), end, curve.limit)
            yield narrator.curve(matrix, column, requirement, curve, plot)
        if cut is not None:
            matrix = matrix.with_inequality(cut)
            row = matrix.variables.index(cut.slack)
            traces.sort(key=lambda trace: trace is tightest)
        plot = Plot(f"ε max = {show(limit)}", traces, end, limit)
        yield narrator.pivot(matrix, row, column, cut, plot)
        variable = matrix.independent[column]
        if not limit and not variable.is_preliminary:
            own_row = tuple(-1 if j == column else 0 for j in range(matrix.line))
            matrix = matrix.with_row(variable, own_row)
        after = matrix.pivoted(row, column)
        narrator.keep(after)
        yield narrator.pivoted(_PIVOT, matrix, after, row, column)
        self.matrix = after.without_inequalities() if limit else after

    def _chosen_cut(
        self,
        matrix: Matrix,
        column: int,
        limit: Number,
        requirement: PairRequirement,
        side: Array,
        choose: Chooser,
    ) -> Inequality:
        default = np.flatnonzero(side).tolist()
        nodes = choose(
            default, partial(questions.setting_cut, self._prepared, matrix, column, limit)
        )
        if nodes != default:
            side = mask(nodes, len(side))
            requirement = self._prepared.requirement_across(side) or requirement
        return self._builder.inequality(requirement, side)


class _Narrator(Narrator):
    """Describes the steps of Algorithm II."""

    def keep(self, matrix: Matrix) -> None:
        """Make this design the one that is kept if the user stops the run."""
        capacities = matrix.capacities(len(self.prepared.ends))
        self.extras = {"interim": partial(design_solution, self.network, NAME, capacities, None)}

    def set_up(self, matrix: Matrix) -> Step:
        self.keep(matrix)
        has_detours = any(
            len(self.prepared.path(*requirement[:2])) > 1 for requirement in self.prepared.tree
        )
        way = "a cheapest path" if has_detours else "its own link"
        text = (
            f"Build each requirement of the tree on {way}. That is feasible, and costs "
            f"{show_with_decimal(matrix.cost)}. Each such capacity is written as its value less a "
            "variable u. Every design from here on is feasible, should the run be stopped."
        )
        return self.step("starting design", text, _SET_UP, partial(self.view, matrix))

    def preliminary(self, matrix: Matrix, row: int, column: int) -> Step:
        self.iteration += 1
        slack = matrix.variables[row]
        text = (
            f"{slack.name} is the slack of {self.cut_name(slack)}, which has just enough. "
            f"It can take the place of {matrix.independent[column].name}."
        )
        return self.step(
            "preliminary", text, _SET_UP, partial(self.view, matrix, row, column), is_key=True
        )

    def entering(self, matrix: Matrix, column: int) -> Step:
        self.iteration += 1
        variable, gain = matrix.independent[column], matrix.rows[0][column]
        changing = [row for row in range(1, matrix.line) if matrix.rows[row][column]]

        def capacity(row: int) -> str:
            line = LinearNumber(matrix.rows[row][0], -matrix.rows[row][column])
            return f"{matrix.variables[row].name} = {show_linear(line)}"

        reason = (
            "is still preliminary: it only says how far a capacity is from the starting design, "
            "and is no slack of a cut, so it must leave the columns whatever its sign"
            if variable.is_preliminary
            else f"has {show(gain)} in the top row"
        )
        text = (
            f"{variable.name} {reason}. Raised to ε, it makes the cost "
            f"{show_linear(LinearNumber(matrix.cost, gain))}, with "
            f"{join_names(changing, capacity, most=4)}."
        )
        return self.step(
            "entering column", text, _ENTER, partial(self._parametric_view, matrix, -1, column)
        )

    def first_limit(self, matrix: Matrix, row: int, column: int, limit: Number) -> Step:
        text = (
            f"{matrix.variables[row].name} is the first to reach 0, at ε = {show(limit)}. "
            "ε max can be no greater."
        )
        return self.step(
            "ratio test", text, _LINKS, partial(self._parametric_view, matrix, row, column)
        )

    def curve(
        self,
        matrix: Matrix,
        column: int,
        requirement: PairRequirement,
        curve: FlowCurve,
        plot: Plot,
    ) -> Step:
        name = self.requirement_name(requirement)
        limit = show(curve.limit)
        text = (
            f"The maximum flow for {name} stays at {show(requirement.flow)} or more up to ε = "
            f"{limit}"
        )
        if curve.side is None:
            text += ". ε max does not change."
        else:
            text += (
                f". Beyond that it is {show_linear(curve.line)}, too little. So ε max ≤ {limit}."
            )
        plot = plot._replace(title=f"{name}; ε max ≤ {limit}")
        return self.step(
            "f(ε)",
            text,
            _FLOWS,
            partial(self._parametric_view, matrix, -1, column, requirement, plot),
        )

    def pivot(
        self, matrix: Matrix, row: int, column: int, cut: Inequality | None, plot: Plot
    ) -> Step:
        variable = matrix.variables[row]
        text = f"ε max = {show(plot.mark)}, "
        if cut is not None:
            text += (
                f"set by {self.cut_name(variable)}. Add its row, "
                f"{self.format_inequality(matrix, cut)}."
            )
        elif variable.side is not None:
            text += f"since {self.cut_name(variable)} has no slack."
        else:
            text += f"where {variable.name} reaches 0."
        text += f" The pivot is {show(matrix.rows[row][column])}."
        view = partial(
            self._parametric_view, matrix, row, column, None, plot if plot.traces else None
        )
        return self.step("ε max", text, _PIVOT, view, is_key=True)

    def _parametric_view(
        self,
        matrix: Matrix,
        row: int,
        column: int,
        requirement: PairRequirement | None = None,
        plot: Plot | None = None,
    ) -> ProblemView:
        return self.view(matrix, row, column, requirement, is_parametric=True).replace(plot=plot)
