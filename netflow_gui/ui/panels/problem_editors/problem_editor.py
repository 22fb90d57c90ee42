"""The base class of the editors that stand beside the drawing."""

from collections.abc import Sequence
from typing import ClassVar

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from netflow_gui.ui.common.widgets import EditableTable
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.session.solve_session import SolveSession


class ProblemEditor(QWidget):
    """A problem's own tables or plot. `PROBLEM_EDITORS` says which problem has which."""

    title: ClassVar[str]
    """The name of its tab, when it has left its place to the summary."""
    width_share: ClassVar[float]
    """The share of the window's width that the side panel takes for it at first."""
    commands: ClassVar[str] = ""
    """The names of the commands whose buttons the window puts into `buttons`."""

    rename_requested = Signal(int)
    """Emitted with the row of a node that the user wants to rename."""
    refilled = Signal()
    """Emitted when a file has been read into it, which may have moved all the nodes."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._session = document, session
        self.buttons = QHBoxLayout()
        self.tables: Sequence[EditableTable] = ()
        session.player.mode_changed.connect(self._show_buttons)

    @Slot()
    def _show_buttons(self) -> None:
        """An edit would end a run, so during one the buttons leave their room to the tableau."""
        for place in range(self.buttons.count()):
            if (item := self.buttons.itemAt(place)) and (button := item.widget()):
                button.setVisible(self._session.player.timeline is None)

    def finish_typing(self) -> None:
        for table in self.tables:
            table.finish_typing()
