"""The preview of a table or graph, in which the user maps its columns and settles what is open."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QLabel,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.base.phrases import pluralise
from netflow_gui.formats.common.code_pages import CODE_PAGES
from netflow_gui.formats.common.import_options import ANSWERS, AmbiguousInput
from netflow_gui.formats.registry import WORKBOOK
from netflow_gui.ui.common.background import Background
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_menu_text, fill_choices, named, plain_label
from netflow_gui.ui.files.reading import ReadAttempt
from netflow_gui.ui.files.table_preview import RegionPreview

_AUTOMATIC, _MAX_NOTES = "Automatic", 4
_QUESTIONS = {
    "table": "Read as",
    "header_row": "Titles in row",
    "decimal": "Numbers like",
    "minus_one": "A bound of −1 is",
    "sheet": "Sheet",
    "node_sheet": "Sheet of nodes",
    "unstored": "Empty formulas are",
    "encoding": "Encoding",
    "nodes": "Node table",
}
_PAGES = {"arc": "Arcs", "node": "Nodes", "transportation": "Transportation table"}
_NEW_COLUMNS = ("sheet", "header_row", "table")


class ImportDialog(QDialog):
    """Each change reads the file again. `attempt` has a network once the dialog is accepted."""

    def __init__(self, window: QWidget, attempt: ReadAttempt):
        super().__init__(window)
        self.setWindowTitle(f"Import {attempt.title}")
        self.attempt, self._options = attempt, attempt.source.options
        self.background = Background(self)
        self.background.succeeded.connect(self._show)
        self.background.failed.connect(self._show_failure)
        self.pages, self.previews = QTabWidget(), dict[str, RegionPreview]()
        for kind, title in _PAGES.items():
            preview = self.previews[kind] = RegionPreview(title)
            # Queued, since the answer replaces the box that is still handling its click.
            preview.roles_chosen.connect(self._set_roles, Qt.ConnectionType.QueuedConnection)
            self.pages.addTab(preview, title)
        self.inputs = {name: self._input_for(name) for name in _QUESTIONS}
        self._labels = {name: QLabel(title) for name, title in _QUESTIONS.items()}
        self._grid, self.message = QGridLayout(), plain_label()
        self.message.setMargin(8)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addLayout(self._grid)
        column.addWidget(self.pages, stretch=1)
        column.addWidget(self.message)
        column.addWidget(buttons)
        self.resize(880, 560)
        self._show(attempt)

    def done(self, result: int) -> None:
        self.background.shut_down()
        super().done(result)

    def _input_for(self, name: str) -> QWidget:
        box: QSpinBox | QPushButton | QComboBox
        if name == "header_row":
            box = QSpinBox(minimum=-1, maximum=9999, value=-1)
            box.setSpecialValueText(_AUTOMATIC)
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._set_header_row)
            return named(box, _QUESTIONS[name], "0 if the table has no titles")
        if name == "nodes":
            box = QPushButton(autoDefault=False)
            box.clicked.connect(self._choose_nodes)
        else:
            box = QComboBox()
            box.activated.connect(partial(self._set_answer, name, box))
        return named(box, _QUESTIONS[name])

    def _set_answer(self, name: str, box: QComboBox, _index: int) -> None:
        self._change(**{name: box.currentData() or None})

    @Slot(int)
    def _set_header_row(self, row: int) -> None:
        self._change(header_row=row if row >= 0 else None)

    @Slot(object)
    def _set_roles(self, roles: dict[str, str]) -> None:
        self._change(columns={**self._options.columns, **roles})

    @Slot()
    def _choose_nodes(self) -> None:
        if self._options.nodes:
            self._change(nodes=())
            return
        folder = str(self.attempt.source.path.parent)
        if name := QFileDialog.getOpenFileName(self, "Node table", folder)[0]:
            self._change(nodes=(Path(name),))

    def _change(self, **changes: Any) -> None:
        columns = self._options.columns
        if changes.keys() & {"nodes", "node_sheet"}:
            changes["columns"] = {k: v for k, v in columns.items() if not k.startswith("node:")}
        if changes.keys() & _NEW_COLUMNS:
            changes["columns"] = {}
        options = self._options = self._options.replace(**changes)
        self.confirm.setEnabled(False)
        self._say("flow", "Reading…")
        attempt = self.attempt
        self.background.start(lambda task: attempt.read_with(options, task.monitor))

    @Slot(object)
    def _show(self, attempt: ReadAttempt) -> None:
        self.attempt, layout, error = attempt, attempt.layout, attempt.error
        regions = {region.kind: region for region in layout.regions} if layout else {}
        for index, (kind, preview) in enumerate(self.previews.items()):
            self.pages.setTabVisible(index, kind in regions)
            if region := regions.get(kind):  # type: ignore[call-overload]
                preview.show_region(region)
        if error is not None and regions:
            node_region = regions.get("node")
            is_about_nodes = (
                node_region and node_region.sheet.name and node_region.sheet.name in str(error)
            )
            self.pages.setCurrentWidget(
                self.previews["node" if is_about_nodes else next(iter(regions))]
            )
        asked = error.choice if isinstance(error, AmbiguousInput) else ""
        self._show_inputs(asked)
        self.confirm.setEnabled(attempt.network is not None)
        if isinstance(error, AmbiguousInput):
            where = f"Choose “{_QUESTIONS[asked]}”" if asked in _QUESTIONS else "Set “Use as”"
            advice = "" if asked == "ranges" else f" {where} above."
            self._say("focus", f"{error.question}{advice}")
        elif (network := attempt.network) is None:
            self._show_failure(error)
        else:
            nodes, arcs = len(network.node_table), len(network.arc_table)
            size = (
                f"{pluralise(nodes, 'node')} and {pluralise(arcs, 'arc')}: "
                f"{network.problem_type.title}."
            )
            notes = [f"⚠ {note}" for note in network.reading_notes[:_MAX_NOTES]]
            self._say("path", "\n".join([size, *notes]))

    @Slot(object)
    def _show_failure(self, error: Exception | None) -> None:
        self._say("wrong", str(error))

    def _show_inputs(self, asked: str) -> None:
        """Only the questions that this kind of file can raise."""
        attempt, options = self.attempt, self._options
        is_transportation = not (attempt.layout and attempt.layout.is_graph) and attempt.has_columns
        is_book = attempt.format is WORKBOOK
        sheets = {name: name for name in attempt.layout.sheet_names} if attempt.layout else {}
        pages = {"utf-8": "UTF-8"} | {page: f"{name} ({page})" for page, name in CODE_PAGES.items()}
        answers = {**ANSWERS, "sheet": sheets, "node_sheet": sheets, "encoding": pages}
        relevant = {
            **dict.fromkeys(("table", "header_row", "decimal"), is_transportation),
            **dict.fromkeys(("sheet", "node_sheet"), len(sheets) > 1),
            "encoding": not is_book and not attempt.is_pasted,
            "nodes": is_transportation and not attempt.is_pasted,
        }
        place = 0
        for name, box in self.inputs.items():
            label, chosen = self._labels[name], getattr(options, name)
            is_shown = relevant.get(name) or name == asked or chosen not in (None, ())
            if isinstance(box, QComboBox):
                first = "Choose…" if name in ("minus_one", "unstored") else _AUTOMATIC
                fill_choices(box, {"": first} | answers[name], chosen or "")
            elif isinstance(box, QPushButton):
                box.setText(as_menu_text(f"{chosen[0].name}  ✕") if chosen else "Choose a file…")
            mark = f"background: {current_theme().tint('focus', 0.5).name()}"
            box.setStyleSheet(mark if name == asked else "")
            for offset, widget in enumerate((label, box)):
                self._grid.addWidget(widget, place // 3, place % 3 * 2 + offset)
                self._grid.setColumnStretch(place % 3 * 2 + 1, 1)
                widget.setVisible(bool(is_shown))
            place += bool(is_shown)

    def _say(self, ink: str, text: str) -> None:
        self.message.setText(text)
        self.message.setStyleSheet(
            f"background: {current_theme().tint(ink, 0.15).name()};"
            f" color: {current_theme().foreground}"
        )
