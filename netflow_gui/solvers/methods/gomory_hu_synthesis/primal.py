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
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import Need, Preliminaries
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing_steps import LINES, Opening
from netflow_gui.solvers.methods.gomory_hu_synthesis.ratio_test import (
    Course,
    courses_of,
    first_row_to_block,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import Catalogue, Inequality, Matrix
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
    given = Preliminaries(network, monitor)
    run = _Run(given, monitor)
    yield from Opening(given).steps(run.matrix.cost)
    yield from run.preliminary_pivots()
    stalled_at, has_cycled = set[frozenset[object]](), False
    while columns := _entering(run.matrix, has_cycled):
        before = run.matrix
        yield from run.enter(
            choose(columns[0], partial(questions.entering_column, before, columns)), choose
        )
        # While the design stays the same its cuts are kept, so Bland's rule has a fixed problem.
        stalled_at.add(frozenset(before.independent))
        has_cycled |= frozenset(run.matrix.independent) in stalled_at
        if run.matrix.cost < before.cost:
            stalled_at, has_cycled = set(), False
    built = run.matrix.capacities(len(given.ends))
    return design_solution(network, NAME, built, run.matrix.priced_cuts(), monitor)


def _entering(matrix: Matrix, by_rank: bool) -> list[int]:
    top, columns = matrix.rows[0], range(1, matrix.line)
    if preliminary := [column for column in columns if matrix.independent[column].is_preliminary]:
        return preliminary
    gaining = [column for column in columns if top[column] < 0]
    return sorted(gaining, key=lambda j: matrix.independent[j].rank if by_rank else top[j])


class _Run:
    def __init__(self, given: Preliminaries, monitor: Monitor):
        self._given, self._narrator = given, _Narrator(given)
        self._catalogue = Catalogue(given.network, given.links, monitor)
        built: list[Number] = [0] * len(given.ends)
        for need in given.tree:
            for link, _ in given.path(need.one, need.other):
                built[link] = max(built[link], need.flow)
        self.matrix = self._catalogue.start(built)

    def preliminary_pivots(self) -> Iterator[Step]:
        tree, narrator = self._given.tree, self._narrator
        for need, (side, _) in zip(
            tree, self._catalogue.minimal_cuts(self.matrix, tree), strict=True
        ):
            fuller = self.matrix.with_inequality(self._catalogue.inequality(need, side))
            self.matrix = self.matrix if fuller.rows[-1][0] else fuller
        yield narrator.set_up(self.matrix)
        for row in range(self.matrix.line, len(self.matrix.rows)):
            values, independent = self.matrix.rows[row], self.matrix.independent
            columns = [j for j, each in enumerate(independent) if each.is_preliminary and values[j]]
            if columns:
                yield narrator.preliminary(self.matrix, row, columns[0])
                before, self.matrix = self.matrix, self.matrix.pivoted(row, columns[0])
                yield narrator.pivoted(_SET_UP, before, self.matrix, row, columns[0])

    def enter(self, column: int, choose: Chooser) -> Iterator[Step]:
        matrix, narrator = self.matrix, self._narrator
        if matrix.rows[0][column] > 0:
            matrix = matrix.reversed_at(column)
        yield narrator.entering(matrix, column)
        limit, row = first_row_to_block(matrix, column)
        choose(limit, partial(questions.ratio_test, matrix, column))
        end, traces, cut, tightest = limit, list[Trace](), None, None
        if limit:
            yield narrator.first_limit(matrix, row, column, limit)
        if courses := courses_of(self._given, matrix, column, end):
            limit = courses[-1][1].limit
            choose(limit, partial(questions.epsilon_max, self._given, matrix, row, end, courses))
        for need, course in reversed(courses):
            if cut is None and course.side is not None:
                cut = self._chosen_cut(matrix, column, limit, need, course.side, choose)
        for need, course in courses:
            traces.append(Trace(course.corners, need.flow))
            tightest = tightest if course.side is None else traces[-1]
            plot = Plot("", tuple(traces), end, course.limit)
            yield narrator.course(matrix, column, need, course, plot)
        if cut is not None:
            matrix = matrix.with_inequality(cut)
            row = matrix.variables.index(cut.slack)
            traces.sort(key=lambda trace: trace is tightest)
        plot = Plot(f"ε max = {show(limit)}", traces, end, limit)
        yield narrator.pivot(matrix, row, column, cut, plot)
        variable = matrix.independent[column]
        if not limit and not variable.is_preliminary:
            matrix = matrix.with_row(variable, tuple(-(j == column) for j in range(matrix.line)))
        after = matrix.pivoted(row, column)
        narrator.keep(after)
        yield narrator.pivoted(_PIVOT, matrix, after, row, column)
        self.matrix = after.without_inequalities() if limit else after

    def _chosen_cut(
        self, matrix: Matrix, column: int, limit: Number, need: Need, side: Array, choose: Chooser
    ) -> Inequality:
        ruled = np.flatnonzero(side).tolist()
        nodes = choose(ruled, partial(questions.setting_cut, self._given, matrix, column, limit))
        if nodes != ruled:
            side = mask(nodes, len(side))
            need = self._given.need_across(side) or need
        return self._catalogue.inequality(need, side)


class _Narrator(Narrator):
    def keep(self, matrix: Matrix) -> None:
        built = matrix.capacities(len(self.given.ends))
        self.extras = {"interim": partial(design_solution, self.network, NAME, built, None)}

    def set_up(self, matrix: Matrix) -> Step:
        self.keep(matrix)
        has_detours = any(len(self.given.path(*need[:2])) > 1 for need in self.given.tree)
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
        moving = [row for row in range(1, matrix.line) if matrix.rows[row][column]]

        def capacity(row: int) -> str:
            line = LinearNumber(matrix.rows[row][0], -matrix.rows[row][column])
            return f"{matrix.variables[row].name} = {show_linear(line)}"

        reason = (
            "is still preliminary"
            if variable.is_preliminary
            else f"has {show(gain)} in the top row"
        )
        text = (
            f"{variable.name} {reason}. Raised to ε, it makes the cost "
            f"{show_linear(LinearNumber(matrix.cost, gain))}, with "
            f"{join_names(moving, capacity, most=4)}."
        )
        return self.step("entering column", text, _ENTER, partial(self._moving, matrix, -1, column))

    def first_limit(self, matrix: Matrix, row: int, column: int, limit: Number) -> Step:
        text = (
            f"{matrix.variables[row].name} is the first to reach 0, at ε = {show(limit)}. "
            "ε max can be no greater."
        )
        return self.step("ratio test", text, _LINKS, partial(self._moving, matrix, row, column))

    def course(self, matrix: Matrix, column: int, need: Need, course: Course, plot: Plot) -> Step:
        name, limit = self.need_name(need), show(course.limit)
        text = f"The maximal flow for {name} stays at {show(need.flow)} or more up to ε = {limit}"
        if course.side is None:
            text += ". ε max does not change."
        else:
            text += (
                f". Beyond that it is {show_linear(course.line)}, too little. So ε max ≤ {limit}."
            )
        plot = plot._replace(title=f"{name}; ε max ≤ {limit}")
        return self.step(
            "f(ε)", text, _FLOWS, partial(self._moving, matrix, -1, column, need, plot)
        )

    def pivot(
        self, matrix: Matrix, row: int, column: int, cut: Inequality | None, plot: Plot
    ) -> Step:
        variable, text = matrix.variables[row], f"ε max = {show(plot.mark)}, "
        if cut is not None:
            text += f"set by {self.cut_name(variable)}. Add its row, {self.spell(matrix, cut)}."
        elif variable.side is not None:
            text += f"since {self.cut_name(variable)} has no slack."
        else:
            text += f"where {variable.name} reaches 0."
        text += f" The pivot is {show(matrix.rows[row][column])}."
        view = partial(self._moving, matrix, row, column, None, plot if plot.traces else None)
        return self.step("ε max", text, _PIVOT, view, is_key=True)

    def _moving(
        self,
        matrix: Matrix,
        row: int,
        column: int,
        need: Need | None = None,
        plot: Plot | None = None,
    ) -> ProblemView:
        return self.view(matrix, row, column, need, is_parametric=True).replace(plot=plot)
