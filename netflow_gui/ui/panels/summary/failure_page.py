"""What if this fails? Each node or arc of the answer is closed in turn, in the background."""

from functools import partial
from typing import Literal

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from netflow_gui.base.errors import InputError
from netflow_gui.solvers.analysis.failures import (
    Failure,
    failure_sections,
    rows_to_try,
    try_failures,
)
from netflow_gui.solvers.results.result import Result
from netflow_gui.ui.common.background import Background, Task
from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.panels.summary.section_list import SectionList

_FIRST_LINES = 50
_INVITATION = "Close each in turn and solve again, to see which failure would hurt the most."


class FailurePage(QWidget):
    """Lists the failures, the worst first, while they are being tried."""

    def __init__(self) -> None:
        super().__init__()
        self._result: Result | None = None
        self._kind: Literal["node", "arc"] = "node"
        self._found: list[Failure] = []
        self.background = Background(self)
        self.status, self.progress = plain_label(muted=True), QProgressBar(format="%v of %m")
        self.lines = SectionList("Failures", _FIRST_LINES)
        nodes, arcs = QPushButton("Try each node"), QPushButton("Try each arc")
        self._stop = QPushButton("Stop")
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 0, 6, 6)
        for widgets in ((nodes, arcs), (self.progress, self._stop), (self.status,)):
            column.addLayout(row := QHBoxLayout())
            for widget in widgets:
                row.addWidget(widget)
        column.addWidget(self.lines, stretch=1)
        nodes.clicked.connect(lambda: self._begin("node"))
        arcs.clicked.connect(lambda: self._begin("arc"))
        self._stop.clicked.connect(self._on_stop)
        self.background.posted.connect(self._show_found)
        self.background.succeeded.connect(self._show_found)
        self.background.failed.connect(self._on_failure)
        self._reset()

    def set_result(self, result: Result | None) -> None:
        if result is not self._result:
            self._result = result
            self._reset()

    def _reset(self) -> None:
        self.background.cancel()
        self._show_found([])
        self._show_status(_INVITATION)

    def _begin(self, kind: Literal["node", "arc"]) -> None:
        if self._result is not None:
            self._kind, count = kind, len(rows_to_try(self._result, kind))
            self.progress.setMaximum(count)
            self.background.start(partial(_try_all, self._result, kind))
            self._show_found([])
            self._show_status("" if count else f"No {kind} carries any flow.")

    @Slot(object)
    def _show_found(self, found: list[Failure]) -> None:
        self._found, sections = found, []
        if self._result is not None:
            is_complete = len(found) == self.progress.maximum()
            sections = failure_sections(self._result, self._kind, found, is_complete=is_complete)
        self.progress.setValue(len(found))
        self.lines.show_sections(sections)
        self._show_controls()

    def _show_status(self, text: str) -> None:
        self.status.setText(text)
        self.status.setVisible(bool(text))
        self._show_controls()

    def _show_controls(self) -> None:
        for widget in (self.progress, self._stop):
            widget.setVisible(self.background.is_busy)

    @Slot()
    def _on_stop(self) -> None:
        self.background.cancel()
        self._show_status(
            f"Stopped after {len(self._found):,} of {self.progress.maximum():,}. "
            "A worse failure may be among the rest."
        )

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        self._show_status(str(error))


def _try_all(result: Result, kind: Literal["node", "arc"], task: Task) -> list[Failure]:
    found = []
    for failure in try_failures(result, kind, task.monitor):
        found.append(failure)
        if task.report_is_due():
            task.post(found.copy())
    return found
