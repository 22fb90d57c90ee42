"""The inspector: the values of whatever is selected, one item or many."""

from functools import partial
from typing import cast

import numpy as np
from PySide6.QtCore import QEvent, QObject, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.base.graph_search import mask
from netflow_gui.base.numbers import readable_text
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.supply_ranges import show_supply
from netflow_gui.model.tables import Role
from netflow_gui.solvers.dispatch.registry import AUTO
from netflow_gui.ui.common.widgets import ValueBox, as_tooltip, named, plain_label
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.document.fields import Field, apply_texts, edit_title
from netflow_gui.ui.document.selection import KINDS, Kind, Selection
from netflow_gui.ui.document.user_columns import user_fields
from netflow_gui.ui.drawing.scene.text import shortened
from netflow_gui.ui.session.analysis_controller import AnalysisController
from netflow_gui.ui.session.narration import for_reading
from netflow_gui.ui.session.result_columns import users_of
from netflow_gui.ui.session.solve_session import SolveSession

_MIXED = "mixed"
_MAX_USERS = 500
_LONGEST_TITLE = 18


class Inspector(QScrollArea):
    """A form for the selected items, or a summary of the network if there are none."""

    def __init__(self, document: Document, session: SolveSession, analysis: AnalysisController):
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Inspector")
        self._task, self.sensitivity = analysis.selected, plain_label()
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self._document, self._session, self._shown = document, session, Selection()
        self._shown_in = document.network
        self.inputs: dict[Field, QLineEdit | QComboBox] = {}
        self._summary, self.advice = plain_label(), plain_label(muted=True)
        self.users, self.hint = plain_label(), plain_label(muted=True)
        self.hint.hide()
        self.whole_units = named(
            QCheckBox("Whole units"), "Whole units", "Every flow is an integer"
        )
        self.whole_units.clicked.connect(self._set_whole_units)
        self._titles = {kind: plain_label(bold=True) for kind in KINDS}
        self._form = QFormLayout(verticalSpacing=4)
        for kind in KINDS:
            self._form.addRow(self._titles[kind])
        page = QWidget()
        column = QVBoxLayout(page)
        column.addWidget(self._summary)
        column.addWidget(self.whole_units)
        column.addWidget(self.advice)
        column.addWidget(self.sensitivity)
        column.addLayout(self._form)
        column.addWidget(self.hint)
        column.addWidget(self.users)
        column.addStretch()
        self.setWidget(page)
        document.changed.connect(self._on_change)
        document.selection_changed.connect(self._on_selection)
        session.settings_changed.connect(self._on_selection)
        session.view_state.layer_changed.connect(self._on_selection)
        session.shown_changed.connect(self._list_users)
        session.shown_changed.connect(self._show_advice)
        self._task.changed.connect(self._show_sensitivity)
        self._refresh()
        self._show_sensitivity()

    def finish_typing(self) -> None:
        for field in list(self.inputs):
            self._apply_text(field)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Show the hint of the field that has the focus, since few people wait for a tooltip."""
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            focused = [field for field, box in self.inputs.items() if box.hasFocus()]
            self.hint.setText(focused[0].hint if focused else "")
            self.hint.setVisible(bool(focused))
        return super().eventFilter(watched, event)

    def _add(self, field: Field, after: QWidget) -> None:
        """Insert a row for the field below the row of the given widget."""
        self.inputs[field] = self._input_for(field)
        title = plain_label(shortened(field.title, _LONGEST_TITLE))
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
        box.installEventFilter(self)
        return named(box, f"{field.title} of the selected {field.kind}s", as_tooltip(field.hint))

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

    @Slot(bool)
    def _set_whole_units(self, is_on: bool) -> None:
        self._document.apply("Set whole units", partial(edits.set_extras, whole_units=is_on))

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        # Each document brings columns of its own, whose rows would pile up.
        while change.is_new_document and self.inputs:
            self._form.removeRow(self.inputs.popitem()[1])
        if change.alters_data:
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
        has_whole_units = network.problem_type.heeds(Feature.WHOLE_UNITS) or network.whole_units
        self.whole_units.setVisible(has_whole_units and not self._shown)
        self.whole_units.setChecked(network.whole_units)
        for kind in KINDS:
            self._show_fields(kind)
        self._list_users()
        self._show_advice()

    @Slot()
    def _show_advice(self) -> None:
        """Say what can be done next, or how the answer is proved."""
        result, why_no_steps = self._session.result, self._session.settings.why_no_steps
        lines = ["Select nodes or arcs to edit them here, many at once."]
        if not self._session.is_active:
            watch = "Animate shows the method at work, and Your turn lets you work it yourself."
            lines.insert(0, f"Solve gives the answer. {why_no_steps or watch}")
        elif result is not None and result.status == "optimal" and why_no_steps:
            lines.insert(0, result.solution.explain_proof())
        self.advice.setText("\n\n".join(lines))
        self.advice.setVisible(not self._shown)

    def _fields(self, kind: Kind) -> list[Field]:
        """All that can be typed, including the rare fields that the tables leave out."""
        settings = self._session.settings
        # Starting values mean nothing to someone who has not chosen a method.
        starts = settings.typed_columns if settings.algorithm == AUTO else settings.start_columns
        built_in = self._session.fields(kind, starts, with_extension=True)
        return [*built_in, *user_fields(kind, self._document.network)]

    def _show_fields(self, kind: Kind) -> None:
        rows, title = self._shown.rows(kind), self._titles[kind]
        self._form.setRowVisible(title, len(rows) > 0)
        used = self._fields(kind) if len(rows) else []
        title.setText(self._heading(kind, used))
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

    def _heading(self, kind: Kind, fields: list[Field]) -> str:
        """The number of selected items, or for a single one the meaning of its range."""
        rows = self._shown.rows(kind)
        if len(rows) != 1:
            return pluralise(len(rows), kind)
        words = " ".join(field.explain(self._document.network, rows[0]) for field in fields).strip()
        return f"{kind.title()}. {words}" if words else kind.title()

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
        self.sensitivity.setEnabled(found is not None or bool(self._task.failure))
        if self._task.failure:
            self.sensitivity.setText(self._task.failure)
        if found is not None:
            exact = "\n".join(found)
            text = for_reading(exact, self._document.network)
            self.sensitivity.setText(text)
            self.sensitivity.setToolTip(as_tooltip(exact) if "≈" in text else "")

    def _overview(self) -> str:
        network = self._document.network
        nodes = network.node_table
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
            lines.append(_totals(network))
        closed_nodes, closed_arcs = int(nodes.closed.sum()), int(network.closed_arcs.sum())
        if closed_nodes or closed_arcs:
            counts = f"{pluralise(closed_nodes, 'node')} and {pluralise(closed_arcs, 'arc')}"
            lines.append(f"Closed: {counts}.")
        return "\n".join(lines)


def _totals(network: Network) -> str:
    """The total supply and demand of the open nodes, each as a range if some node has one."""
    nodes = network.node_table
    has_ranges = network.problem_type.heeds(Feature.SUPPLY_RANGE)
    ranged = nodes.ranged_rows if has_ranges else nodes.ranged_rows[:0]
    fixed = network.supplies().take(np.flatnonzero(~nodes.closed & ~mask(ranged, len(nodes))))
    ranges = [nodes.supply_range(row) for row in ranged[~nodes.closed[ranged]].tolist()]
    sent, taken = fixed.positive_sum(), fixed.positive_sum() - fixed.sum()
    supply = show_supply(
        sent + sum(max(least, 0) for least, _ in ranges),
        sent + sum(max(most, 0) for _, most in ranges),
    )
    demand = show_supply(
        taken + sum(max(-most, 0) for _, most in ranges),
        taken + sum(max(-least, 0) for least, _ in ranges),
    )
    return readable_text(f"Supply {supply}, demand {demand}.")
