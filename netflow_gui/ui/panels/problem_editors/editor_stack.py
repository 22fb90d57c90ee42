"""What lies beside the drawing: the board of the open problem, if it has one."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QStackedWidget, QWidget

from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.problem_editors import matrices
from netflow_gui.ui.panels.problem_editors.commodity_editor import CommodityEditor
from netflow_gui.ui.panels.problem_editors.pair_matrix import PairMatrix
from netflow_gui.ui.panels.problem_editors.parametric_editor import ParametricEditor
from netflow_gui.ui.panels.problem_editors.tabbed_editor import TabbedEditor
from netflow_gui.ui.panels.problem_editors.transportation_editor import TransportationEditor
from netflow_gui.ui.session.solve_session import SolveSession


class EditorStack(QStackedWidget):
    def __init__(self, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._is_wanted = document, True
        self.costs, self.requirements, self.capacities, self.maximal_flows = (
            PairMatrix(pairs, document, session)
            for pairs in (
                matrices.COSTS,
                matrices.REQUIREMENTS,
                matrices.CAPACITIES,
                matrices.MAXIMAL_FLOWS,
            )
        )
        self.transportation, self.curve = (
            TransportationEditor(document, session),
            ParametricEditor(document, session),
        )
        self.synthesis = TabbedEditor(session, [self.costs, self.requirements], "Tableau")
        self.cut_tree = TabbedEditor(
            session, [self.capacities, self.maximal_flows], "So far", self.maximal_flows
        )
        self.commodities = CommodityEditor(document, session)
        self._by_problem: dict[str, tuple[QWidget, float]] = {
            "multi-commodity": (self.commodities, 0.37),
            "multi-commodity-max": (self.commodities, 0.37),
            "transportation": (self.transportation, 0.58),
            "synthesis": (self.synthesis, 0.42),
            "cut-tree": (self.cut_tree, 0.36),
            "parametric": (self.curve, 0.38),
        }
        for board, _ in self._by_problem.values():
            self.addWidget(board)
        self.tables = (
            self.transportation.costs,
            self.costs,
            self.requirements,
            self.capacities,
            self.maximal_flows,
            *self.commodities.pages,
        )
        self.setMinimumWidth(260)
        document.changed.connect(self._refresh)
        self.hide()

    @property
    def share(self) -> float:
        """How much of the width the open problem's board should have at first."""
        return self._by_problem.get(self._document.network.problem, (None, 0))[1]

    def set_wanted(self, is_wanted: bool) -> None:
        self._is_wanted = is_wanted
        self._refresh()

    def finish_typing(self) -> None:
        for table in self.tables:
            table.finish_typing()
        self.curve.finish_typing()

    @Slot()
    def _refresh(self) -> None:
        if self.share:
            self.setCurrentWidget(self._by_problem[self._document.network.problem][0])
        self.setVisible(self._is_wanted and bool(self.share))
