"""The inspector: the values of whatever is selected, one item or many."""

from functools import partial
from typing import cast

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from netflow_gui.base.numbers import show
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model.tables import Role
from netflow_gui.solvers.analysis.sensitivity.wording import sentences
from netflow_gui.ui.common.widgets import ValueBox, named, plain_label
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.fields import Field, apply_texts, edit_title
from netflow_gui.ui.document.selection import KINDS, Kind, Selection
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.result_columns import users_of
from netflow_gui.ui.session.solve_session import SolveSession

_MIXED = "mixed"
_MAX_USERS = 500


class Inspector(QScrollArea):
    """A form for the selected items, or a summary of the network if there are none."""

    def __init__(self, document: Document, session: SolveSession, analysis: AnalysisController):
        super().__init__(widgetResizable=True)
        self._task, self.sensitivity = analysis.arc, plain_label()
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self._document, self._session, self._shown = document, session, Selection()
        self._shown_in = document.network
        self.inputs: dict[Field, QLineEdit | QComboBox] = {}
        self._summary = plain_label()
        self.users = plain_label()
        self._titles = {kind: plain_label(bold=True) for kind in KINDS}
        self._form = QFormLayout(verticalSpacing=4)
        for kind in KINDS:
            self._form.addRow(self._titles[kind])
        page = QWidget()
        column = QVBoxLayout(page)
        column.addWidget(self._summary)
        column.addWidget(self.sensitivity)
        column.addLayout(self._form)
        column.addWidget(self.users)
        column.addStretch()
        self.setWidget(page)
        document.changed.connect(self._on_change)
        document.selection_changed.connect(self._on_selection)
        session.settings_changed.connect(self._on_selection)
        session.view_state.layer_changed.connect(self._on_selection)
        session.shown_changed.connect(self._list_users)
        self._task.changed.connect(self._show_sensitivity)
        self._refresh()
        self._show_sensitivity()

    def finish_typing(self) -> None:
        for field in list(self.inputs):
            self._apply_text(field)

    def _add(self, field: Field, after: QWidget) -> None:
        """Insert a row for the field below the row of the given widget."""
        self.inputs[field] = self._input_for(field)
        title = plain_label(field.title)
        title.setWordWrap(False)
        place, _ = cast(tuple[int, object], self._form.getWidgetPosition(after))
        self._form.insertRow(place + 1, title, self.inputs[field])
        if after in self.inputs.values():
            self.setTabOrder(after, self.inputs[field])

    def _input_for(self, field: Field) -> QLineEdit | QComboBox:
        box: QLineEdit | QComboBox
        if field.choices:
            box = QComboBox(placeholderText=_MIXED)
            box.addItems(field.choices)
            box.textActivated.connect(partial(self._apply, field))
        else:
            box = ValueBox()
            box.editingFinished.connect(partial(self._apply_text, field))
        return named(box, f"{field.title} of the selected {field.kind}s", field.hint)

    def _apply_text(self, field: Field) -> None:
        box = self.inputs.get(field)
        if isinstance(box, QLineEdit) and box.isModified():
            box.setModified(False)
            if "key" not in Change.between(self._shown_in, self._document.network).columns:
                self._apply(field, box.text())

    def _apply(self, field: Field, text: str) -> None:
        rows, texts = self._shown.rows(field.kind), {field: text}
        self._document.apply(edit_title(texts), lambda network: apply_texts(network, rows, texts))
        self._refresh()

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.alters_answer:
            self._refresh()

    @Slot()
    def _on_selection(self) -> None:
        self.finish_typing()
        self._refresh()

    def _refresh(self) -> None:
        network, self._shown = self._document.network, self._document.selection
        self._shown_in = network
        self._summary.setVisible(not self._shown)
        if not self._shown:
            self._summary.setText(self._overview())
        for kind in KINDS:
            self._show_fields(kind)
        self._list_users()

    def _show_fields(self, kind: Kind) -> None:
        rows, title = self._shown.rows(kind), self._titles[kind]
        self._form.setRowVisible(title, len(rows) > 0)
        title.setText(kind.title() if len(rows) == 1 else pluralise(len(rows), kind))
        used = self._session.fields(kind, self._session.settings.start_columns) if len(rows) else []
        above: QWidget = title
        for field in used:
            if field not in self.inputs:
                self._add(field, above)
            above = self.inputs[field]
        for field, box in self.inputs.items():
            if field.kind != kind:
                continue
            is_shown = field in used and (len(rows) == 1 or not field.is_name)
            text = field.shared_text(self._document.network, rows) if is_shown else ""
            if isinstance(box, QComboBox):
                box.setCurrentIndex(box.findText(text or ""))
            else:
                box.setText(text or "")
                box.setPlaceholderText(_MIXED if text is None else "")
            self._form.setRowVisible(box, is_shown)

    @Slot()
    def _list_users(self) -> None:
        arcs, network = self._document.selection.arcs, self._document.network
        is_one = len(arcs) == 1 and network.problem_type.has_commodities
        users = users_of(self._session.view, int(arcs[0]), _MAX_USERS) if is_one else []
        self.users.setText("\n".join(["Used by", *users]))
        self.users.setVisible(bool(users))

    @Slot()
    def _show_sensitivity(self) -> None:
        """The old text stays, greyed, until the new one is ready, so the fields do not jump."""
        found = self._task.value
        self.sensitivity.setVisible(self._task.has_arguments)
        self.sensitivity.setEnabled(found is not None)
        if found is not None:
            self.sensitivity.setText("\n".join(sentences(self._document.network, found)))

    def _overview(self) -> str:
        network = self._document.network
        nodes, supply = network.node_table, network.supplies()
        lines = [f"{pluralise(len(nodes), 'node')} and {pluralise(len(network.arc_table), 'arc')}."]
        if network.problem_type.has_requirements:
            lines.append(f"{pluralise(len(network.requirement_table), 'requirement')}.")
        elif network.problem_type.has_commodities:
            count = len(network.extras.commodities)
            lines.append(f"{count:,} {'commodity' if count == 1 else 'commodities'}.")
        elif network.problem_type.maximises_flow:
            for role in (Role.SOURCE, Role.SINK):
                names = join_names(nodes.having(role).tolist(), network.node_name, most=4)
                lines.append(f"{role.word.title()}: {names or 'none yet; right-click a node'}.")
        elif network.problem_type.has_supplies:
            offered = supply.positive_sum()
            lines.append(f"Supply {show(offered)}, demand {show(offered - supply.sum())}.")
        return "\n".join([*lines, "", "Select nodes or arcs to edit them here, many at once."])
