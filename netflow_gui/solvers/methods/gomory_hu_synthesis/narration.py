"""What the steps of both algorithms share: the design on the canvas, and the matrix beside it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.graph_search import smaller_side
from netflow_gui.base.linear_number import LinearNumber, show_linear
from netflow_gui.base.numbers import show, show_short, show_with_decimal
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import (
    PairRequirement,
    Preprocessing,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing_steps import (
    pair_extra_edge,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import (
    Inequality,
    Matrix,
    Variable,
    indices_of,
)
from netflow_gui.solvers.problems.synthesis.view import design_view, with_extra_edges
from netflow_gui.solvers.steps.problem_view import ProblemView
from netflow_gui.solvers.steps.step import COST, Step
from netflow_gui.solvers.steps.styles import Highlight, Span, Text
from netflow_gui.solvers.steps.tableau import Cell, Tableau

_MAX_EXTRA_EDGES_BESIDE_ONE = 5
_CAPTION = "The rows below the double line are cuts."


class Narrator:
    """Builds the steps and views that Algorithms I and II have in common."""

    def __init__(self, prepared: Preprocessing):
        self.prepared = prepared
        self.network = prepared.network
        self.iteration = 0
        self._indices = indices_of(prepared.network)
        self.extras: dict[str, Any] = {}
        """What every step has from now on."""

    def step(
        self, kind: str, text: str, line: int, view: Callable[[], ProblemView], **more: Any
    ) -> Step:
        more = {"size": 30 * len(self.prepared.links), **self.extras, **more}
        return Step(kind, text, line, self.iteration, view=view, **more)

    def pivoted(self, line: int, before: Matrix, after: Matrix, row: int, column: int) -> Step:
        entering, leaving = before.independent[column].name, before.variables[row].name
        changed = [r for r in range(1, after.line) if after.rows[r][0] != before.rows[r][0]]
        text = f"{leaving} becomes independent in place of {entering}. "
        if changed:
            values = join_names(
                changed, lambda r: f"{after.variables[r].name} = {show(after.rows[r][0])}"
            )
            text += f"Now {values}, and the cost is {show_with_decimal(after.cost)}."
        else:
            text += f"No capacity changes, and the cost stays {show_with_decimal(after.cost)}."
        highlights = (Highlight([after.variables[r].link for r in changed], "focus", 0.4),)
        rows = sum(new is not old for new, old in zip(after.rows, before.rows, strict=True))
        return self.step(
            "pivot",
            text,
            line,
            lambda: self.view(after, column=column).replace(highlights=highlights),
            measures={COST: after.cost},
            size=30 * rows * after.line,
        )

    def format_inequality(self, matrix: Matrix, inequality: Inequality) -> str:
        names = [matrix.variables[place + 1].name for place in inequality.places]
        terms = " + ".join(names) if sum(map(len, names)) < 40 else f"{names[0]} + … + {names[-1]}"
        return f"{inequality.slack.name} = {terms} − {show(inequality.flow)}"

    def requirement_name(self, requirement: PairRequirement) -> str:
        return self.network.pair_name(requirement.one, requirement.other)

    def cut_name(self, slack: Variable) -> str:
        assert slack.side is not None
        return f"the cut round {self.network.set_name(smaller_side(slack.side))}"

    def view(
        self,
        matrix: Matrix,
        row: int = -1,
        column: int = -1,
        requirement: PairRequirement | None = None,
        is_parametric: bool = False,
    ) -> ProblemView:
        """Draw the design with `row` and `column` emphasised. Given both, they mark the pivot."""
        prepared = self.prepared
        count = len(self.prepared.ends)
        capacities = matrix.capacities(count)
        slopes = (
            [-each for each in matrix.capacities(count, column)] if is_parametric else [0] * count
        )

        def capacity(arc: int) -> str:
            return (
                show_linear(LinearNumber(capacities[arc], slopes[arc]))
                if slopes[arc]
                else show_short(capacities[arc])
            )

        # A link that is about to get capacity is drawn as if it had a little already.
        is_growing = np.asarray(ExactArray.of(slopes).numerators > 0, bool)
        amounts = ExactArray.of(capacities).floats() + 1e-6 * is_growing
        view = design_view(self.network, amounts, capacity, prepared.unreasonable)
        view = self._with_requirements(view, requirement).replace(
            caption=self._caption,
            tableau=_tableau(matrix, row, column),
            readings={"Capacity": capacities.__getitem__},
        )
        variable = matrix.variables[max(row, 0)]
        if variable.side is None:
            highlights = (
                *view.highlights,
                Highlight([variable.link] if variable.link >= 0 else [], "cut", 0.35),
            )
            return view.replace(highlights=highlights)
        sides = (variable.side[[*prepared.ends[link]]] for link in matrix.links)
        crossing = [link for link, (a, b) in zip(matrix.links, sides, strict=True) if a != b]
        meaning = f"the cut of {variable.name}: {pluralise(len(crossing), 'link')}"
        return view.with_cut(smaller_side(variable.side), np.array(crossing, np.int64), meaning)

    def _caption(self, node: int) -> Text:
        index = self._indices[node]
        return () if index == self.network.node_name(node) else ((Span(f"no. {index}"),),)

    def _with_requirements(
        self, view: ProblemView, requirement: PairRequirement | None
    ) -> ProblemView:
        """Draw the tree's requirements if they are few, and otherwise only the current one."""
        requirements: Sequence[PairRequirement] = self.prepared.tree
        if len(requirements) > _MAX_EXTRA_EDGES_BESIDE_ONE:
            requirements = [requirement] if requirement else []
        highlights = (
            (Highlight([len(self.prepared.ends) + requirements.index(requirement)], "focus", 0.5),)
            if requirement
            else ()
        )
        return with_extra_edges(
            view, [*map(pair_extra_edge, requirements)], "requirement of the dominating tree"
        ).replace(highlights=highlights)


def _tableau(matrix: Matrix, marked_row: int, marked_column: int) -> Tableau:
    def cell(row: int, column: int) -> Cell:
        value = matrix.rows[row][column]
        is_pivot = (row, column) == (marked_row, marked_column)
        return Cell(
            show(value) + ("*" if is_pivot else ""),
            emphasised=row == marked_row or column == marked_column,
            faint=not value,
            circled=is_pivot,
            is_margin=not row or not column,
            is_ruled=row == matrix.line - 1,
        )

    return Tableau(
        len(matrix.rows),
        matrix.line,
        lambda row: matrix.variables[row].name,
        lambda column: f"−{matrix.independent[column].name}" if column else "1",
        cell,
        caption=_CAPTION,
        focus=(marked_row, marked_column),
    )
