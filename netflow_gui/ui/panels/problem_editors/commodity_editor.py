"""Beside the drawing of many commodities: their lists, and which layer is shown."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QColorDialog, QComboBox, QHBoxLayout, QLabel, QToolButton, QVBoxLayout

from netflow_gui.model.edits import commodity_edits
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.common.widgets import named
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.problem_editors import matrices
from netflow_gui.ui.panels.problem_editors.commodity_tables import CommodityList, SupplyMatrix
from netflow_gui.ui.panels.problem_editors.pair_matrix import PairMatrix
from netflow_gui.ui.panels.problem_editors.tabbed_editor import TabbedEditor
from netflow_gui.ui.session.solve_session import SolveSession


class CommodityEditor(TabbedEditor):
    """The tables of commodities, and the choice of the one that is shown alone."""

    width_share = 0.32
    commands = "add-commodity bundle"

    def __init__(self, document: Document, session: SolveSession):
        self.list = CommodityList(document, session)
        self.supplies = SupplyMatrix(document, session)
        self.trips = PairMatrix(matrices.TRIPS, document, session)
        super().__init__(document, session, [self.list, self.supplies, self.trips], "Table")
        self._names = list[str]()
        self.layer = named(QComboBox(minimumContentsLength=8), "The commodity that is shown")
        self.layer.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.layer.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.layer.addItem("All commodities")
        self.layer.activated.connect(self._choose_layer)
        row, self._for_one = QHBoxLayout(), [QToolButton(), QToolButton()]
        row.addWidget(QLabel("Show"))
        row.addWidget(self.layer, stretch=1)
        for button, title, slot in zip(
            self._for_one, ("Colour…", "Delete"), (self._recolour, self._delete), strict=True
        ):
            button.setText(title)
            button.clicked.connect(slot)
            row.addWidget(button)
        if isinstance(column := self.layout(), QVBoxLayout):
            column.insertLayout(1, row)
        document.changed.connect(self._list_layers)
        session.view_state.layer_changed.connect(self._list_layers)
        self._added: int | None = None
        session.shown_changed.connect(self._leave_added_layer)
        self.tabs.currentChanged.connect(self._on_page)

    def add(self) -> None:
        if self._document.apply("Add commodity", commodity_edits.add_commodity):
            self.tabs.setCurrentWidget(self.list)
            row = len(self._document.network.extras.commodities) - 1
            self.list.type_in(row, "Name")
            self._added = row

    @Slot()
    def _leave_added_layer(self) -> None:
        """A new commodity is shown alone to be filled in, but an answer is about them all."""
        if self._added is None:
            return
        if self._session.view_state.layer != self._added:
            self._added = None
        elif self._session.is_active and not self._session.is_live:
            self._choose_layer(0)

    @Slot()
    def _on_page(self) -> None:
        """A trip is a commodity of its own, which one layer alone would hide."""
        if self.tabs.currentWidget() is self.trips:
            self._choose_layer(0)

    @Slot(int)
    def _choose_layer(self, index: int) -> None:
        self.list.clearSelection()
        self._session.view_state.show_layer(index - 1 if index else None)

    @Slot()
    def _recolour(self) -> None:
        if (layer := self._session.view_state.layer) is not None:
            old = LIGHT.colour(commodity_edits.colour_of(self._document.network, layer))
            if (new := QColorDialog.getColor(old, self, "The commodity's colour")).isValid():
                edit = partial(commodity_edits.set_commodity, index=layer, colour=new.name())
                self._document.apply("Set colour", edit)

    @Slot()
    def _delete(self) -> None:
        if (layer := self._session.view_state.layer) is not None:
            self._document.apply(
                "Delete", partial(commodity_edits.delete_commodities, indices=[layer])
            )

    @Slot()
    def _list_layers(self) -> None:
        names = [each.name for each in self._document.network.extras.commodities]
        if names != self._names:
            has_lost, self._names = len(names) < len(self._names), names
            self.layer.clear()
            self.layer.addItems(["All commodities", *names])
            if has_lost:
                self._session.view_state.show_layer(None)
        layer = self._session.view_state.layer
        self.layer.setCurrentIndex(0 if layer is None else layer + 1)
        for button in self._for_one:
            button.setEnabled(layer is not None)
