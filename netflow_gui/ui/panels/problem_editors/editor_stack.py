"""The area beside the drawing, which shows the editor of the open problem if it has one."""

from typing import TypeVar, cast

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QStackedWidget

from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.problem_editors.commodity_editor import CommodityEditor
from netflow_gui.ui.panels.problem_editors.link_editors import CutTreeEditor, SynthesisEditor
from netflow_gui.ui.panels.problem_editors.parametric_editor import ParametricEditor
from netflow_gui.ui.panels.problem_editors.problem_editor import ProblemEditor
from netflow_gui.ui.panels.problem_editors.transportation_editor import TransportationEditor
from netflow_gui.ui.session.solve_session import SolveSession

Editor = TypeVar("Editor", bound=ProblemEditor)

PROBLEM_EDITORS: dict[str, type[ProblemEditor]] = {
    "transportation": TransportationEditor,
    "multi-commodity": CommodityEditor,
    "multi-commodity-max": CommodityEditor,
    "synthesis": SynthesisEditor,
    "cut-tree": CutTreeEditor,
    "parametric": ParametricEditor,
}
"""A new editor needs only its entry here."""


class EditorStack(QStackedWidget):
    """Holds one editor of each class, and hides itself while the problem has none."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._is_wanted = document, True
        classes = dict.fromkeys(PROBLEM_EDITORS.values())
        self._by_class = {each: each(document, session) for each in classes}
        self.all = list(self._by_class.values())
        for editor in self.all:
            self.addWidget(editor)
        self.setMinimumWidth(260)
        document.changed.connect(self._refresh)
        self.hide()

    @property
    def current(self) -> ProblemEditor | None:
        editor_class = PROBLEM_EDITORS.get(self._document.network.problem)
        return self._by_class[editor_class] if editor_class else None

    @property
    def shown(self) -> ProblemEditor | None:
        return self.current if self._is_wanted else None

    def of_class(self, editor_class: type[Editor]) -> Editor:
        return cast(Editor, self._by_class[editor_class])

    def set_wanted(self, is_wanted: bool) -> None:
        self._is_wanted = is_wanted
        self._refresh()

    def finish_typing(self) -> None:
        for editor in self.all:
            editor.finish_typing()

    @Slot()
    def _refresh(self) -> None:
        if self.current is not None:
            self.setCurrentWidget(self.current)
        self.setVisible(self.shown is not None)
