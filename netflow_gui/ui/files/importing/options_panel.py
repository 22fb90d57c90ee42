"""The import options that few files need. They stay out of sight until they are asked for."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QSpinBox, QWidget

from netflow_gui.formats.common.code_pages import CODE_PAGES
from netflow_gui.formats.common.import_options import ANSWERS, ImportOptions
from netflow_gui.formats.registry import WORKBOOK
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import fill_choices, named
from netflow_gui.ui.files.importing.preview import Preview

OPTION_TITLES = {
    "table": "Read as",
    "header_row": "Titles in row",
    "decimal": "Numbers like",
    "minus_one": "A bound of −1 is",
    "sheet": "Sheet",
    "node_sheet": "Sheet of nodes",
    "unstored": "Empty formulas are",
    "encoding": "Encoding",
}
_AUTOMATIC = "Automatic"
_ACROSS = 4
_ENCODINGS = {"utf-8": "UTF-8"} | {page: f"{name} ({page})" for page, name in CODE_PAGES.items()}


class OptionsPanel(QWidget):
    """An input for each option that this kind of file can need."""

    options_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._options = ImportOptions()
        self.inputs = {name: self._input_for(name) for name in OPTION_TITLES}
        self._labels = {name: QLabel(title) for name, title in OPTION_TITLES.items()}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)

    def show_preview(self, preview: Preview, asked: str) -> None:
        attempt = preview.attempt
        self._options = attempt.source.options
        is_table = attempt.has_columns and not preview.is_graph
        titles = [each.title for each in preview.sheets if each.title and not each.file]
        sheets = {title: title for title in titles if is_table}
        answers = {**ANSWERS, "sheet": sheets, "node_sheet": sheets, "encoding": _ENCODINGS}
        relevant = {
            **dict.fromkeys(("table", "header_row", "decimal"), is_table),
            **dict.fromkeys(("sheet", "node_sheet"), len(sheets) > 1),
            "encoding": attempt.format is not WORKBOOK and not attempt.is_pasted,
        }
        place = 0
        for name, box in self.inputs.items():
            chosen = getattr(self._options, name)
            is_shown = bool(relevant.get(name)) or name == asked or chosen is not None
            if isinstance(box, QComboBox):
                fill_choices(box, {"": _AUTOMATIC} | answers[name], chosen or "")
            else:
                box.blockSignals(True)
                box.setValue(-1 if chosen is None else chosen)
                box.blockSignals(False)
            mark = f"background: {current_theme().tint('focus', 0.5).name()}"
            box.setStyleSheet(mark if name == asked else "")
            row, column = divmod(place, _ACROSS)
            self._grid.setColumnStretch(2 * column + 1, 1)
            for offset, widget in enumerate((self._labels[name], box)):
                self._grid.addWidget(widget, row, 2 * column + offset)
                widget.setVisible(is_shown)
            place += is_shown

    def _input_for(self, name: str) -> QSpinBox | QComboBox:
        if name == "header_row":
            rows = QSpinBox(minimum=-1, maximum=9999, value=-1)
            rows.setSpecialValueText(_AUTOMATIC)
            rows.setKeyboardTracking(False)
            rows.valueChanged.connect(self._set_header_row)
            return named(rows, OPTION_TITLES[name], "0 if the table has no titles")
        box = QComboBox(minimumContentsLength=10)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.activated.connect(partial(self._set_answer, name, box))
        return named(box, OPTION_TITLES[name])

    def _set_answer(self, name: str, box: QComboBox, _index: int) -> None:
        self._change(name, box.currentData() or None)

    @Slot(int)
    def _set_header_row(self, row: int) -> None:
        self._change("header_row", row if row >= 0 else None)

    def _change(self, name: str, value: Any) -> None:
        """Roles are forgotten once the option makes them refer to other cells."""
        options = self._options.replace(**{name: value})
        if name == "node_sheet":
            options = with_node_files(options, options.nodes)
        elif name in ("sheet", "header_row", "table"):
            options = options.replace(columns={})
        if name == "sheet":
            options = options.replace(ranges=())
        self.options_chosen.emit(options)


def with_node_files(options: ImportOptions, nodes: tuple[Path, ...]) -> ImportOptions:
    """Return the options for other node lists, without the roles of the former ones' columns."""
    columns = {key: role for key, role in options.columns.items() if not key.startswith("node:")}
    return options.replace(nodes=nodes, columns=columns)
