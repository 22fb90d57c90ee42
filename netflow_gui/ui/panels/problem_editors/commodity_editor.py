"""Beside the drawing of many commodities: their lists, and which layer is shown."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QColorDialog,
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QToolButton,
    QVBoxLayout,
)

from netflow_gui.base.errors import InputError
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables.named_matrix import read_named_matrix
from netflow_gui.model.edits import commodity_edits, trunking
from netflow_gui.model.network import Network
from netflow_gui.model.validation import node_rows
from netflow_gui.ui.common.theme import LIGHT
from netflow_gui.ui.common.widgets import named
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.panels.problem_editors import matrices
from netflow_gui.ui.panels.problem_editors.commodity_tables import CommodityList, SupplyMatrix
from netflow_gui.ui.panels.problem_editors.pair_matrix import PairMatrix
from netflow_gui.ui.panels.problem_editors.tabbed_editor import TabbedEditor
from netflow_gui.ui.session.solve_session import SolveSession

_ALL, _LAYERS = "All commodities", "Layers and feeders"


class CommodityEditor(TabbedEditor):
    """The tables of commodities, and the choice of the one that is shown alone."""

    title = "Commodities"
    width_share = 0.32
    commands = "add-commodity bundle"

    def __init__(self, document: Document, session: SolveSession):
        self.list = CommodityList(document, session)
        self.supplies = SupplyMatrix(document, session)
        self.trips = PairMatrix(matrices.TRIPS, document, session)
        self.trunks = PairMatrix(matrices.TRUNKS, document, session)
        self.channels = PairMatrix(matrices.CHANNELS, document, session)
        pages = [self.trunks, self.channels, self.list, self.supplies, self.trips]
        super().__init__(document, session, pages, "Table")
        self._items, self._count = list[str](), 0
        self._open = QToolButton()
        self._open.setText("Open a matrix…")
        self._open.setToolTip("Read this table from a file with names in its first row and column")
        self._open.clicked.connect(self._choose_matrix)
        self._is_trunking = self._was_trunking = False
        self._show_trunking_pages()
        document.changed.connect(self._follow_trunking)
        self.layer = named(QComboBox(minimumContentsLength=8), "The commodity that is shown")
        self.layer.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.layer.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.layer.addItem(_ALL)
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
        row.addWidget(self._open)
        if isinstance(column := self.layout(), QVBoxLayout):
            column.insertLayout(1, row)
        document.changed.connect(self._list_layers)
        session.view_state.layer_changed.connect(self._list_layers)
        session.player.mode_changed.connect(self._list_layers)
        self._added: int | None = None
        session.shown_changed.connect(self._leave_added_layer)
        self.tabs.currentChanged.connect(self._on_page)
        self._list_layers()

    def add(self) -> None:
        if self._document.apply("Add commodity", commodity_edits.add_commodity):
            self.tabs.setCurrentWidget(self.list)
            row = len(self._document.network.extras.commodities) - 1
            self.list.type_in(row, "Name")
            self._added = row

    def open_matrix(self, path: Path) -> None:
        """Fill the matrix of channels if that is in front, and otherwise the one of trunks."""
        is_channels = self.tabs.currentWidget() is self.channels
        put = trunking.with_channels if is_channels else trunking.with_trunks

        def filled(network: Network) -> Network:
            try:
                matrix = read_named_matrix(Source.of_file(path))
            except InputError as error:
                raise error.at(path.name) from None
            network = trunking.with_offices(network, matrix.names)
            row = node_rows(network.node_table.name)
            # The greatest come last, so that the blank half of a symmetric matrix erases nothing.
            by_size = sorted(matrix.amounts.items(), key=lambda cell: cell[1])
            for (one, other), amount in by_size if is_channels else matrix.amounts.items():
                network = put(network, row[one], row[other], amount)
            return network

        if self._document.apply("Open a matrix", filled):
            self.refilled.emit()

    @Slot()
    def _choose_matrix(self) -> None:
        folder = self._document.path.parent if self._document.path else ""
        kinds = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)"
        if name := QFileDialog.getOpenFileName(self, "Open a matrix", str(folder), kinds)[0]:
            self.open_matrix(Path(name))

    @Slot(object)
    def _follow_trunking(self, change: Change) -> None:
        """The matrices never appear in the middle of other typing, but go once they do not fit."""
        may_be = change.is_new_document or "problem" in change.columns or self._was_trunking
        is_trunking = may_be and trunking.is_trunking(self._document.network)
        self._was_trunking = is_trunking or (self._was_trunking and not change.is_new_document)
        if is_trunking != self._is_trunking:
            self._is_trunking = is_trunking
            self._show_trunking_pages()

    def _show_trunking_pages(self) -> None:
        tabs, is_trunking = self.tabs, self._is_trunking
        for page in (self.trunks, self.channels, self.trips):
            tabs.setTabVisible(tabs.indexOf(page), is_trunking != (page is self.trips))
        tabs.setCurrentWidget(self.trunks if is_trunking else self.list)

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
        self._list_layers()

    @Slot(int)
    def _choose_layer(self, index: int) -> None:
        self.list.clearSelection()
        is_one = 0 < index <= len(self._document.network.extras.commodities)
        in_layers = index > 0 and not is_one
        self._session.view_state.show_layer(index - 1 if is_one else None, in_layers)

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
        view_state = self._session.view_state
        names = [each.name for each in self._document.network.extras.commodities]
        has_lost, self._count = len(names) < self._count, len(names)
        # In practice a path is clicked on the network itself.
        has_layers = view_state.can_separate and self._session.practice_controller.practice is None
        if (items := [_ALL, *names, *([_LAYERS] if has_layers else [])]) != self._items:
            self._items = items
            self.layer.clear()
            self.layer.addItems(items)
        is_gone = not has_layers if view_state.is_in_layers else has_lost
        if is_gone:
            view_state.show_layer(None)
        layer = view_state.layer
        whole = len(items) - 1 if view_state.is_in_layers else 0
        self.layer.setCurrentIndex(whole if layer is None else layer + 1)
        is_matrix = self.tabs.currentWidget() in (self.trunks, self.channels)
        self._open.setVisible(is_matrix)
        for button in self._for_one:
            button.setEnabled(layer is not None)
            button.setVisible(not is_matrix)
