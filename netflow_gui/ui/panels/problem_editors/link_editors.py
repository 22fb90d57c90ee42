"""The editors of the problems on undirected links: synthesis and the cut tree."""

from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.problem_editors import matrices
from netflow_gui.ui.panels.problem_editors.pair_matrix import PairMatrix
from netflow_gui.ui.panels.problem_editors.tabbed_editor import TabbedEditor
from netflow_gui.ui.session.solve_session import SolveSession


class SynthesisEditor(TabbedEditor):
    """The matrices of the links' costs and of the requirements."""

    title = "Matrices"
    width_share = 0.38
    commands = "requirement-tool link-all"

    def __init__(self, document: Document, session: SolveSession):
        self.costs = PairMatrix(matrices.COSTS, document, session)
        self.requirements = PairMatrix(matrices.REQUIREMENTS, document, session)
        super().__init__(document, session, [self.costs, self.requirements], "Tableau")


class CutTreeEditor(TabbedEditor):
    """The matrices of the links' capacities and of the maximum flows between all pairs."""

    title = "Matrices"
    width_share = 0.34

    def __init__(self, document: Document, session: SolveSession):
        self.capacities = PairMatrix(matrices.CAPACITIES, document, session)
        self.maximum_flows = PairMatrix(matrices.MAXIMUM_FLOWS, document, session)
        pages = [self.capacities, self.maximum_flows]
        super().__init__(document, session, pages, "So far", self.maximum_flows)
