"""The bar above the canvas that says which scenario is being edited."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QSizePolicy, QToolButton, QWidget

from netflow_gui.base.phrases import join_names
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.scenarios import BASE_TITLE, describe_scenario
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_tooltip, fill_choices, named
from netflow_gui.ui.document.document import Change
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.panels.scenarios.dialogs import ask_for_new_name, ask_for_scenario
from netflow_gui.ui.session.scenario_controller import ScenarioController

_MAX_CHOICE_WIDTH = 230
_IN_BASE = "An edit here reaches every scenario."
_UNCHANGED = "Numbers and closures that you edit now belong to this scenario."
_SHARED = "That edit reached the base and every scenario."
_SHARED_COLUMNS = {"problem", "role", "undirected", "tail", "head", "commodities", "bundles"}


class ScenarioBar(QWidget):
    """It is hidden in a project without scenarios, and coloured while one of them is in view."""

    compare_requested = Signal()

    def __init__(self, controller: ScenarioController):
        super().__init__(accessibleName="Scenarios")
        self._controller, self._document = controller, controller.document
        self._before = self._now = self._document.committed
        self._undo_index = 0
        self._deleted, self._was_shared, self.text = Selection(), False, ""
        self.choice = named(QComboBox(), "Scenario", "The scenario that is shown and edited")
        self.choice.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setMaximumWidth(_MAX_CHOICE_WIDTH)
        self.setFocusProxy(self.choice)
        self._label = QLabel(textFormat=Qt.TextFormat.PlainText)
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 3, 4, 3)
        self._row.addWidget(QLabel("Scenario"))
        self._row.addWidget(self.choice)
        self._row.addWidget(self._label, stretch=1)
        self._close_instead = self._button("Close here instead", self._close_deleted)
        self._compare = self._button("Compare all", self.compare_requested.emit)
        self._new = self._button("New…", partial(ask_for_scenario, self, controller))
        self._rename = self._button("Rename…", partial(ask_for_new_name, self, controller))
        self._delete = self._button("Delete", controller.delete)
        self._delete.setToolTip("Delete this scenario")
        self.choice.activated.connect(self._switch)
        controller.changed.connect(self._on_change)
        self._document.undo_stack.indexChanged.connect(self._note_undo_index)
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._controller.current is not None:
            with QPainter(self) as painter:
                colour = "wrong" if self._deleted or self._was_shared else "cut"
                painter.fillRect(self.rect(), current_theme().tint(colour, 0.22))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_text()

    def _button(self, text: str, run: Callable[[], object]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(lambda: run())
        self._row.addWidget(button)
        return button

    @Slot()
    def _switch(self) -> None:
        self._controller.switch_to(self.choice.currentData() or None)
        self._refresh()

    @Slot()
    def _on_change(self) -> None:
        self._before, self._now = self._now, self._document.committed
        self._deleted, self._was_shared = Selection(), False
        self._refresh()

    @Slot(int)
    def _note_undo_index(self, index: int) -> None:
        """Say so if an edit, and not an undo, has reached the base and every scenario."""
        is_edit, self._undo_index = index >= self._undo_index and index > 0, index
        if is_edit and self._controller.current is not None:
            self._deleted = _deleted_between(self._before, self._document.committed)
            self._was_shared = _is_shared(self._before, self._document.committed)
            self._refresh()

    def _close_deleted(self) -> None:
        deleted = self._deleted
        self._document.undo_stack.undo()
        edit = partial(edits.set_closed, nodes=deleted.nodes, arcs=deleted.arcs, closed=True)
        self._document.apply("Close", edit)

    def _refresh(self) -> None:
        names, current = self._controller.names, self._controller.current
        self.setVisible(bool(names))
        fill_choices(self.choice, {"": BASE_TITLE} | {name: name for name in names}, current or "")
        for button in (self._rename, self._delete):
            button.setEnabled(current is not None)
        for button in (self._compare, self._new, self._rename, self._delete):
            button.setVisible(not self._deleted)
        self._close_instead.setVisible(bool(self._deleted))
        self.text = self._text()
        self._label.setToolTip(as_tooltip(self.text))
        self._row.activate()
        self._fit_text()
        self.update()

    def _text(self) -> str:
        if (current := self._controller.current) is None:
            return _IN_BASE
        if deleted := self._deleted:
            names = [*map(self._before.node_name, deleted.nodes[:3])]
            names += map(self._before.arc_name, deleted.arcs[:3])
            what = join_names(names) if len(deleted) <= 2 else f"{len(deleted):,} items"
            return f"Deleted from the base and every scenario: {what}."
        if self._was_shared:
            return _SHARED
        changes = describe_scenario(self._document.committed, current, if_none="")
        return changes[:1].upper() + changes[1:] or _UNCHANGED

    def _fit_text(self) -> None:
        metrics, mode = self._label.fontMetrics(), Qt.TextElideMode.ElideRight
        self._label.setText(metrics.elidedText(self.text, mode, self._label.width()))


def _is_shared(before: Network, after: Network) -> bool:
    """Whether an edit changed the problem in a way that no scenario can keep to itself."""
    old, new, columns = before.extras, after.extras, Change.between(before, after).columns
    return (
        len(new.commodities) < len(old.commodities)
        or len(new.bundles) < len(old.bundles)
        or (old.epsilon, old.whole_units, old.profits)
        != (new.epsilon, new.whole_units, new.profits)
        or ("key" not in columns and bool(columns & _SHARED_COLUMNS))
    )


def _deleted_between(before: Network, after: Network) -> Selection:
    """The rows that `before` had. Arcs that went with their nodes are left out."""
    is_node_gone = after.node_table.rows_of(before.node_table.key) < 0
    arcs = before.arc_table
    is_arc_gone = after.arc_table.rows_of(arcs.key) < 0
    is_arc_gone &= ~(is_node_gone[arcs.tail] | is_node_gone[arcs.head])
    return Selection(np.flatnonzero(is_node_gone), np.flatnonzero(is_arc_gone))
