"""What a reading comes to: a summary, a small drawing, the key to the tints, and the bad cells."""

from PySide6.QtCore import QRect, QSize, QSizeF, Qt, Signal, Slot
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from netflow_gui.base.phrases import pluralise
from netflow_gui.formats.tables.bad_cells import MAX_BAD_CELLS
from netflow_gui.formats.tables.ranges import CellRange
from netflow_gui.model.network import Network
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import named, plain_label
from netflow_gui.ui.export.images.export_figure import ExportFigure, ExportFigureFactory
from netflow_gui.ui.files.importing.blocks import Block
from netflow_gui.ui.files.importing.preview import Preview
from netflow_gui.ui.files.importing.sheet_view import tint_of

_WIDTH, _SWATCH, _MAX_KEYS = 370, 14, 200
_LIST_MARGINS = 36
_DRAWING_SCALE = 0.8


class SmallDrawing(QWidget):
    """The network as the canvas will show it, or a sentence in its place."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Drawing of the network")
        self.setMinimumHeight(150)
        self.figure: ExportFigure | None = None
        self._fitted: ExportFigure | None = None
        self._instead = ""

    def show_network(self, network: Network | None, instead: str) -> None:
        self.figure = self._fitted = None
        if network is not None:
            self.figure = ExportFigureFactory(network, current_theme()).of_answer(None)
        self._instead = instead
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, page = current_theme(), QSizeF(self.size()) / _DRAWING_SCALE
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("background"))
            if self.figure is None:
                painter.setPen(theme.colour("muted"))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._instead)
                return
            if self._fitted is None or self._fitted.page != page:
                self._fitted = self.figure.fitted_to(page)
            painter.scale(_DRAWING_SCALE, _DRAWING_SCALE)
            self._fitted.paint(painter)


class OutcomePanel(QWidget):
    """The bad cells take the drawing's place, since there is no network while they remain."""

    cells_picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(_WIDTH)
        self.summary, self.drawing = plain_label(bold=True), SmallDrawing()
        self.summary.setMinimumHeight(self.fontMetrics().height() + 8)
        self.faults = named(QListWidget(), "Cells that cannot be read")
        self.faults.setWordWrap(True)
        self.faults.setSpacing(2)
        self.faults.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.key = named(QListWidget(), "Key to the colours")
        self._places: dict[QListWidget, list[CellRange]] = {self.faults: [], self.key: []}
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.summary)
        column.addWidget(self.drawing, stretch=1)
        column.addWidget(self.faults, stretch=1)
        column.addWidget(self.key)
        for each in self._places:
            each.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            each.itemSelectionChanged.connect(self._pick)
            each.itemClicked.connect(self._pick)

    def show_preview(self, preview: Preview) -> None:
        faults = preview.bad_cells
        count = pluralise(len(faults), "cell")
        count = f"At least {count}" if len(faults) >= MAX_BAD_CELLS else count
        self.summary.setText(f"{count} cannot be read" if faults else preview.summary)
        has_network = preview.attempt.network is not None
        instead = "Too large for a small drawing" if has_network else "No network yet"
        self.drawing.show_network(preview.drawn, instead)
        self.drawing.setVisible(not faults)
        self.faults.setVisible(bool(faults))
        self.faults.clear()
        for fault in faults:
            self.faults.addItem(item := QListWidgetItem(fault.message))
            item.setSizeHint(self._size_of(fault.message))
        self._places[self.faults] = [fault.cell for fault in faults]
        blocks = preview.blocks[:_MAX_KEYS]
        has_sheets = len({block.cells.sheet for block in blocks}) > 1
        self.key.clear()
        for block in blocks:
            self.key.addItem(_key_item(block, has_sheets))
        self._places[self.key] = [block.cells for block in blocks]
        self.key.setVisible(bool(blocks))
        self.key.setFixedHeight(
            min(len(blocks), 8) * self.key.sizeHintForRow(0) + 6 if blocks else 0
        )

    def _size_of(self, text: str) -> QSize:
        """Qt's own measure of a wrapped item can be a line short."""
        room = QRect(0, 0, _WIDTH - _LIST_MARGINS, 0)
        height = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
        return QSize(room.width(), height + 2)

    @Slot()
    def _pick(self) -> None:
        if isinstance(items := self.sender(), QListWidget) and items.selectedItems():
            self.cells_picked.emit(self._places[items][items.currentRow()])


def _key_item(block: Block, has_sheets: bool) -> QListWidgetItem:
    swatch = QPixmap(_SWATCH, _SWATCH)
    swatch.fill(tint_of(block))
    with QPainter(swatch) as painter:
        painter.setPen(current_theme().colour("idle"))
        painter.drawRect(0, 0, _SWATCH - 1, _SWATCH - 1)
    cells = block.cells if has_sheets else CellRange("", block.cells.rows, block.cells.columns)
    return QListWidgetItem(QIcon(swatch), f"{block.title}   {cells}")
