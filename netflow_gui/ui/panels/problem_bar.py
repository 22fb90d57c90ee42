"""The choice of problem, method and start."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QWidget

from netflow_gui.solvers.dispatch.registry import AUTO
from netflow_gui.ui.common.widgets import named
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.problem_change import change_problem
from netflow_gui.ui.panels.method_list import MethodList, ProblemList
from netflow_gui.ui.session.solve_session import SolveSession
from netflow_gui.ui.session.solve_settings import Start

_STARTS = list(Start)


class ProblemBar(QWidget):
    """The toolbar's three lists: problem, method and start."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._session = document, session
        self._row, self._titles = QHBoxLayout(self), dict[QComboBox, QLabel]()
        self._row.setContentsMargins(0, 0, 6, 0)
        self.problem = ProblemList()
        self.method = MethodList()
        self.start = QComboBox()
        self._add(self.problem, "Problem", "What to ask of the network")
        self._add(
            self.method, "Method", "Automatic animates the first method, and solves by the fastest"
        )
        self._add(self.start, "Start", "What the method starts from")
        # In a narrow window this list gives way, so that the toolbar's buttons stay in view.
        self.problem.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 16)
        self.start.addItems([each.value for each in Start])
        self.problem.activated.connect(self._set_problem)
        self.method.activated.connect(self._set_method)
        self.start.activated.connect(self._set_method)
        session.settings_changed.connect(self._refresh)
        self._refresh()

    def choose_problem(self, problem: str) -> None:
        change_problem(self, self._document, problem)
        self._refresh()

    def _show(self, box: QComboBox, is_shown: bool) -> None:
        box.setVisible(is_shown)
        self._titles[box].setVisible(is_shown)

    def _add(self, box: QComboBox, title: str, hint: str) -> None:
        named(box, title, hint)
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._row.addSpacing(6)
        self._titles[box] = QLabel(title)
        self._row.addWidget(self._titles[box])
        self._row.addWidget(box)

    @Slot()
    def _set_problem(self) -> None:
        self.choose_problem(self.problem.currentData())

    @Slot()
    def _set_method(self) -> None:
        self._session.settings.choose(self.method.currentData(), _STARTS[self.start.currentIndex()])

    @Slot()
    def _refresh(self) -> None:
        current, session = self._document.network.problem, self._session
        self.problem.setCurrentIndex(self.problem.findData(current))
        self.method.show_methods(current, session.settings.algorithm)
        self._show(self.method, session.settings.method is not None)
        # Solve ignores the start of the automatic method, so it is offered only once it matters.
        is_chosen = session.settings.algorithm != AUTO or session.settings.start != Start.ZERO
        self._show(self.start, is_chosen and bool(session.settings.start_columns))
        self.start.setCurrentIndex(_STARTS.index(session.settings.start))
        is_picked = "start_basis" in session.settings.start_columns
        self.start.setItemText(
            _STARTS.index(Start.TYPED), "from picked basis" if is_picked else Start.TYPED.value
        )
        if isinstance(starts := self.start.model(), QStandardItemModel):
            last = starts.item(self.start.findText(Start.LAST_ANSWER.value))
            last.setEnabled(session.settings.can_resume)
