"""Beside the drawing of a parametric problem: its range, its curve, and the ε that is shown."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, not_negative, parse_number, show
from netflow_gui.model import edits
from netflow_gui.solvers.problems.parametric.solution import curve_of
from netflow_gui.ui.common.widgets import ValueBox, named, plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.plots.epsilon_plot import EpsilonPlot
from netflow_gui.ui.panels.problem_editors.problem_editor import ProblemEditor
from netflow_gui.ui.session.solve_session import SolveSession

_EMPTY = "Type capacities such as 6 - 2e. Solve then plots the maximum flow against ε."


class ParametricEditor(ProblemEditor):
    """The plot of the maximum flow against ε, with the boxes for ε and its range."""

    title = "Curve"
    width_share = 0.34

    def __init__(self, document: Document, session: SolveSession):
        super().__init__(document, session)
        self.plot = EpsilonPlot(session, _EMPTY)
        self.end = named(ValueBox(placeholderText="automatic"), "End of the range of ε")
        self.epsilon = named(ValueBox(), "The ε that is shown")
        self._advice = plain_label("Drag along the plot to move ε.", muted=True)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for title, box in (("Range: 0 to", self.end), ("Show ε =", self.epsilon)):
            row.addWidget(QLabel(title))
            row.addWidget(box, stretch=1)
            box.editingFinished.connect(self.finish_typing)
        column.setContentsMargins(6, 4, 4, 2)
        column.addLayout(row)
        column.addWidget(self.plot, stretch=1)
        column.addWidget(self._advice)
        document.changed.connect(self._refresh)
        session.shown_changed.connect(self._refresh)

    @Slot()
    def finish_typing(self) -> None:
        try:
            if self.epsilon.isModified():
                self._session.view_state.set_epsilon(wanted := _read_number(self.epsilon) or 0)
                if wanted != self._session.view_state.epsilon:
                    raise InputError(f"the range ends at {show(self._session.view_state.epsilon)}.")
            if self.end.isModified():
                end = _read_number(self.end)
                edit = partial(edits.set_extras, epsilon=None if end == INFINITY else end)
                self._document.apply("Set the range", edit)
        except InputError as error:
            self._document.refused.emit(error.at("ε"))
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        end, result = self._document.network.epsilon, self._session.result
        is_solved = curve_of(result) is not None
        for box, value in (
            (self.end, end),
            (self.epsilon, self._session.view_state.epsilon if is_solved else None),
        ):
            if not box.isModified():
                box.setText("" if value is None else show(value))
        self.epsilon.setEnabled(is_solved)
        self.epsilon.setPlaceholderText("" if is_solved else "solve first")
        self._advice.setVisible(is_solved)


def _read_number(box: ValueBox) -> Number | None:
    box.setModified(False)
    return not_negative(parse_number(box.text())) if box.text().strip() else None
