"""File > Export. The writing is done in the background."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QFileDialog, QWidget

from netflow_gui import exports
from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.atomic_write import is_same_file
from netflow_gui.formats.excel_solver.cell_columns import has_cells
from netflow_gui.formats.registry import PROJECT
from netflow_gui.solvers.analysis.sensitivity.ranging import Sensitivity, analyse, can_analyse
from netflow_gui.solvers.analysis.summary.summarise import has_plan
from netflow_gui.solvers.results.result import Result
from netflow_gui.ui.common.background import Background, Task
from netflow_gui.ui.common.notice import Notice
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.files.dialogs import Button, ask, choose_target
from netflow_gui.ui.files.save_controller import SaveController
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.solve_session import SolveSession

Write: TypeAlias = Callable[[Path, Monitor], Sequence[str]]
"""Writes a file, and returns the warnings."""

_MAX_ARCS_ANALYSED_UNASKED = 20_000


class DataExporter(QObject):
    noticed = Signal(object)

    def __init__(
        self,
        window: QWidget,
        document: Document,
        session: SolveSession,
        save_controller: SaveController,
        analysis: AnalysisController,
    ):
        super().__init__(window)
        self._window, self._document = window, document
        self._session, self._save_controller, self._analysis = session, save_controller, analysis
        self._last_folder: Path | None = None
        self.background = Background(self)
        self.background.succeeded.connect(self.noticed)
        self.background.failed.connect(self._on_failure)

    def network(self) -> None:
        formats = {s: title for s, title in exports.NETWORK_TITLES.items() if s != PROJECT.suffix}
        write = partial(exports.save_network, self._document.committed)
        self.export("Export the network", "network", formats, write)

    def answer(self) -> None:
        if (result := self._session.result) is not None:
            formats = {s: exports.NETWORK_TITLES[s] for s in exports.ANSWER_DELIMITERS}
            write = partial(_write_answer, result, self._analysis.sensitivity)
            self.export("Export the answer", "answer", formats, write)

    @property
    def can_write_plan(self) -> bool:
        result = self._session.result
        if result is None or not has_cells(result.network):
            return False
        return has_plan(result) and result.flows is not None

    def plan(self) -> None:
        """Write the plan into a copy of the Solver workbook that the network came from."""
        if (result := self._session.result) is None or (workbook := self._workbook()) is None:
            return
        formats = {workbook.suffix.lower(): "Excel workbook"}
        write = partial(exports.save_plan, result, workbook)
        self.export("Write the plan into a copy of the workbook", "plan", formats, write)

    def _workbook(self) -> Path | None:
        """The workbook that was opened. If the network came from a project, the user finds it."""
        for source in self._document.sources:
            if source.suffix.lower() in (".xlsx", ".xlsm") and source.is_file():
                return source
        title, filters = "Choose the Solver workbook", "Excel workbooks (*.xlsx *.xlsm)"
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self.folder), filters)
        return Path(name) if name else None

    def export(self, title: str, what: str, formats: Mapping[str, str], write: Write) -> None:
        """The suggested name says `what` it is, so it is never that of an imported file."""
        stem = self.folder / self._save_controller.stem.name
        if path := choose_target(self._window, title, Path(f"{stem}-{what}"), formats):
            self.write(write, path)

    @property
    def folder(self) -> Path:
        return self._last_folder or self._save_controller.folder

    def write(self, write: Write, path: Path) -> None:
        """One export at a time, since a second would cancel the first."""
        if is_same_file(path, self._document.sources):
            text = f"{path.name} was imported, and would be written over. Choose another name."
            self.noticed.emit(Notice("bad", text))
        elif self.background.is_busy:
            self.noticed.emit(
                Notice("warning", f"{path.name} was not written: another export is running.")
            )
        else:
            self._last_folder = path.parent
            self.background.start(partial(_write, write, path))

    def may_stop(self) -> bool:
        if not self.background.is_busy:
            return True
        buttons = {Button.Cancel: "Let it finish", Button.Close: "Close anyway"}
        text = "An export is still being written. Closing the window cancels it."
        return ask(self._window, "Export", text, buttons) == Button.Close

    @Slot(object)
    def _on_failure(self, error: InputError) -> None:
        self.noticed.emit(Notice("bad", str(error)))


def _write_answer(
    result: Result, known: Sensitivity | None, path: Path, monitor: Monitor
) -> list[str]:
    is_quick = can_analyse(result) and len(result.network.arc_table) <= _MAX_ARCS_ANALYSED_UNASKED
    sensitivity = known or (analyse(result, monitor) if is_quick else None)
    monitor(f"Writing {path.name}")
    warnings = exports.save_answer(result, path, sensitivity, monitor)
    if can_analyse(result) and not sensitivity:
        warnings.append("For the sensitivity of so many arcs, open its tab first.")
    return warnings


def _write(write: Write, path: Path, task: Task) -> Notice:
    with exports.writing(path):
        warnings = tuple(write(path, task.monitor))
    return Notice("warning" if warnings else "good", f"Exported {path}.", warnings)
