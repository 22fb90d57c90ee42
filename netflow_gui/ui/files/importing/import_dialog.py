"""The dialog that shows how a table or graph is read, and in which the user corrects that."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions, Reading
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.lists.columns import ColumnQuestion
from netflow_gui.ui.common.background import Background, Task
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_menu_text, as_tooltip, named, plain_label
from netflow_gui.ui.files.importing.options_panel import (
    OPTION_TITLES,
    OptionsPanel,
    with_node_files,
)
from netflow_gui.ui.files.importing.outcome_panel import OutcomePanel
from netflow_gui.ui.files.importing.preview import Preview
from netflow_gui.ui.files.importing.reading import ReadAttempt
from netflow_gui.ui.files.importing.sheet_panel import SheetPanel

_MAX_NOTES, _MAX_READINGS, _READINGS_DOWN = 4, 12, 3
_FROM_MODEL = "Read from the Solver model that the workbook stores. "
_MEND_PASTED = "Mend the marked cells and paste again, or give them another role."
_POINT_INSTEAD = "To read the sheet as tables instead, select cells and say what they are."
_POINT = "Select cells, and say what they are."


class ImportDialog(QDialog):
    """Each change reads the file again. `preview` has a network once the dialog is accepted."""

    def __init__(self, window: QWidget, preview: Preview, reason: str = ""):
        """`reason` says why the dialog has opened, if the file itself raises no question."""
        super().__init__(window)
        self.setWindowTitle(f"Import {preview.attempt.title}")
        self.preview, self._reason = preview, reason
        self._options = preview.attempt.source.options
        self._history: list[ImportOptions] = []
        self._readings: Sequence[Reading] = ()
        self._question = ""
        self.background = Background(self)
        self.background.succeeded.connect(self._show)
        self.background.failed.connect(self._show_failure)
        self.sheets, self.outcome = SheetPanel(preview), OutcomePanel()
        self.options = OptionsPanel()
        self.sheets.options_chosen.connect(self._choose)
        self.options.options_chosen.connect(self._choose)
        self.outcome.cells_picked.connect(self.sheets.go_to)
        middle = QHBoxLayout()
        middle.addWidget(self.sheets, stretch=1)
        middle.addWidget(self.outcome)
        column = QVBoxLayout(self)
        column.addLayout(middle, stretch=1)
        column.addWidget(self._make_message())
        column.addWidget(self.options)
        column.addLayout(self._make_buttons())
        self.options.hide()
        self.resize(self.screen().availableSize().boundedTo(QSize(1160, 700)) - QSize(40, 70))
        self._show(preview)
        self.sheets.view.setFocus()

    def done(self, result: int) -> None:
        self.background.shut_down()
        super().done(result)

    def _make_message(self) -> QFrame:
        self._message_frame, self.message = QFrame(), plain_label()
        self._message_frame.setObjectName("message")
        self.choices = QButtonGroup(self)
        self.choices.idClicked.connect(self._choose_reading)
        column = QVBoxLayout(self._message_frame)
        column.setSpacing(3)
        column.addWidget(self.message)
        column.addLayout(grid := QGridLayout())
        for index in range(_MAX_READINGS):
            self.choices.addButton(button := QRadioButton(), index)
            grid.addWidget(button, index % _READINGS_DOWN, index // _READINGS_DOWN)
        return self._message_frame

    def _make_buttons(self) -> QHBoxLayout:
        self.options_button = QPushButton("&Options", autoDefault=False)
        self.options_button.setCheckable(True)
        self.options_button.toggled.connect(self.options.setVisible)
        self.add_button = QPushButton("&Add a file…", autoDefault=False)
        named(self.add_button, "Add a file", "Take nodes, supplies or demands from another file")
        self.add_button.clicked.connect(self._add_files)
        self.undo_button = QPushButton("&Undo", autoDefault=False)
        self.undo_button.clicked.connect(self._undo)
        QShortcut(QKeySequence.StandardKey.Undo, self).activated.connect(self._undo)
        self.reset_button = QPushButton("&Start again", autoDefault=False)
        named(self.reset_button, "Start again", "Forget all roles, options and added files")
        self.reset_button.clicked.connect(self._start_again)
        self.reread_button = QPushButton("Read a&gain", autoDefault=False)
        self.reread_button.clicked.connect(self._read_from_disk)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        row = QHBoxLayout()
        for each in (self.options_button, self.add_button, self.undo_button, self.reset_button):
            row.addWidget(each)
        row.addWidget(self.reread_button)
        row.addWidget(buttons, stretch=1)
        return row

    @Slot(object)
    def _choose(self, options: ImportOptions) -> None:
        self._history.append(self._options)
        self._read(options)

    @Slot(int)
    def _choose_reading(self, index: int) -> None:
        self._choose(self._readings[index].options)

    @Slot()
    def _undo(self) -> None:
        if self._history:
            self._read(self._history.pop())

    @Slot()
    def _start_again(self) -> None:
        self._choose(ImportOptions())

    @Slot()
    def _add_files(self) -> None:
        folder = str(self.preview.attempt.source.path.parent)
        if names := QFileDialog.getOpenFileNames(self, "Nodes, supplies or demands", folder)[0]:
            nodes = tuple(dict.fromkeys([*self._options.nodes, *map(Path, names)]))
            self._choose(with_node_files(self._options, nodes))

    @Slot()
    def _read_from_disk(self) -> None:
        self._read(self._options, is_from_disk=True)

    def _read(self, options: ImportOptions, is_from_disk: bool = False) -> None:
        self._options, self._reason, attempt = options, "", self.preview.attempt
        self.confirm.setEnabled(False)
        # A role that was given now would build on the reading that is being replaced.
        self.sheets.role_button.setEnabled(False)
        self.outcome.summary.setText("Reading…")

        def read(task: Task) -> Preview:
            own = ReadAttempt(Source.of_file(attempt.source.path)) if is_from_disk else attempt
            return Preview.of(own.read_with(options, task.monitor), task.monitor)

        self.background.start(read)

    @Slot(object)
    def _show(self, preview: Preview) -> None:
        self.preview, attempt = preview, preview.attempt
        error = attempt.error
        asked = error.choice if isinstance(error, AmbiguousInput) else ""
        self.sheets.show_preview(preview)
        self.outcome.show_preview(preview)
        self.options.show_preview(preview, "" if preview.readings else asked)
        if preview.bad_cells:
            self.sheets.go_to(preview.bad_cells[0].cell)
        elif isinstance(error, ColumnQuestion) and not preview.is_graph:
            self.sheets.go_to(error.cell)
        self.confirm.setEnabled(attempt.network is not None)
        self.add_button.setVisible(not preview.is_graph and not attempt.is_pasted)
        self.reread_button.setVisible(attempt.network is None and not attempt.is_pasted)
        self.undo_button.setEnabled(bool(self._history))
        self.reset_button.setEnabled(self._options != ImportOptions())
        self._show_readings()
        if isinstance(error, AmbiguousInput):
            advice = "" if preview.readings else _POINT
            if asked in OPTION_TITLES and not 0 < len(preview.readings) <= _MAX_READINGS:
                advice = f"Choose “{OPTION_TITLES[asked]}” below."
                self.options_button.setChecked(True)
            self._say("focus", [f"{error.question} {advice}".strip()])
        elif preview.bad_cells:
            advice = (
                "Mend the marked cells in the file and press Read again, or give them another role."
            )
            self._say("wrong", [_MEND_PASTED if attempt.is_pasted else advice, self._question])
        elif attempt.network is None:
            advice = _POINT_INSTEAD if attempt.is_solver_model else _POINT
            self._say("wrong", [str(error), advice, self._question])
        else:
            notes = [f"⚠ {note}" for note in attempt.network.reading_notes]
            origin = _FROM_MODEL if attempt.is_solver_model else ""
            problem = f"{origin}Problem: {attempt.network.problem_type.title}."
            lines = [problem, *notes]
            if len(notes) > _MAX_NOTES:
                lines[_MAX_NOTES:] = [f"Point here for {len(lines) - _MAX_NOTES} more."]
            self._say("focus" if self._reason else "path", [*lines, self._question])
            self.message.setToolTip(as_tooltip("\n".join(notes)))

    def _show_readings(self) -> None:
        """A question stays once it is answered, so that its answers can be compared."""
        error = self.preview.attempt.error
        if isinstance(error, AmbiguousInput):
            self._readings, self._question = self.preview.readings[:_MAX_READINGS], error.question
        elif all(reading.options != self._options for reading in self._readings):
            self._readings, self._question = (), ""
        self.choices.setExclusive(False)
        for index, button in enumerate(self.choices.buttons()):
            button.setVisible(index < len(self._readings))
            if index < len(self._readings):
                text, options = self._readings[index]
                room = self.width() // math.ceil(len(self._readings) / _READINGS_DOWN) - 80
                text = text[:1].upper() + text[1:]
                shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, room)
                button.setText(as_menu_text(shown))
                button.setToolTip(as_tooltip(text))
                button.setChecked(options == self._options)
        self.choices.setExclusive(True)

    @Slot(object)
    def _show_failure(self, error: Exception) -> None:
        self.outcome.summary.clear()
        self._say("wrong", [str(error)])

    def _say(self, colour: str, lines: Sequence[str]) -> None:
        self.message.setText("\n".join(filter(None, [self._reason, *lines])))
        self.message.setToolTip("")
        tint = current_theme().tint(colour, 0.15).name()
        self._message_frame.setStyleSheet(f"#message {{ background: {tint} }}")
