"""A Sankey diagram: bands as wide as their flows, from sources through depots to sinks."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from netflow_gui.base.numbers import show_readable
from netflow_gui.model.records import COLOURS
from netflow_gui.solvers.analysis.summary.sankey import Band, Block
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_tooltip
from netflow_gui.ui.document.selection import Selection

_MARGIN, _BLOCK_WIDTH, _MIN_COLUMN_WIDTH = 8, 7, 90
_MIN_FLOW_HEIGHT, _MAX_FLOW_HEIGHT = 120, 340


class Shape(NamedTuple):
    """A block or a band as it is drawn."""

    outline: QPainterPath
    colour: str
    text: str
    selection: Selection


class SankeyView(QWidget):
    """Paints the diagram. A click picks the nodes of a block, or the arcs of a band."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__(accessibleName="Sankey diagram", mouseTracking=True)
        self._columns: list[list[Block]] = []
        self._boxes: dict[Block, QRectF] = {}
        self.shapes: list[Shape] = []
        self._hovered: Shape | None = None

    def show_columns(self, columns: list[list[Block]]) -> None:
        self._columns, longest = columns, max(map(len, columns), default=0)
        self.setMinimumSize(
            _MIN_COLUMN_WIDTH * max(len(columns) - 1, 0),
            longest * self.fontMetrics().height() + _MIN_FLOW_HEIGHT if columns else 0,
        )
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("background"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for shape in self.shapes:
                colour = theme.colour(shape.colour)
                if not len(shape.selection.nodes):
                    is_hovered = self._hovered and self._hovered.text == shape.text
                    colour.setAlphaF(0.65 if is_hovered else 0.3)
                painter.fillPath(shape.outline, colour)
            painter.setPen(theme.colour("foreground"))
            backing = theme.colour("background")
            backing.setAlphaF(0.6)
            for box, text in self._labels():
                painter.fillRect(box, backing)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hovered = self._shape_at(event.position())
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._hovered = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if shape := self._shape_at(event.position()):
            self.picked.emit(shape.selection)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            shape = self._shape_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), as_tooltip(shape.text if shape else ""), self)
            return True
        return super().event(event)

    def _shape_at(self, point: QPointF) -> Shape | None:
        near = QRectF(point - QPointF(2, 2), point + QPointF(2, 2))
        return next((each for each in self.shapes[::-1] if each.outline.intersects(near)), None)

    @property
    def _column_step(self) -> float:
        return (self.width() - 2 * _MARGIN - _BLOCK_WIDTH) / max(len(self._columns) - 1, 1)

    def _arrange(self) -> None:
        """Blocks lie at least a line of text apart, so that their names never overlap."""
        self._boxes, self.shapes, self._hovered = {}, [], None
        if self._columns:
            gap, room = self.fontMetrics().height(), self.height() - _MARGIN
            most = max(sum(block.amount for block in column) for column in self._columns)
            full = min(room - gap * max(map(len, self._columns)), _MAX_FLOW_HEIGHT)
            for index, column in enumerate(self._columns):
                heights = [full * float(block.amount / most) for block in column]
                spacing = (room - sum(heights)) / len(column)
                left, top = _MARGIN + index * self._column_step, (_MARGIN + spacing) / 2
                for block, height in zip(column, heights, strict=True):
                    self._boxes[block] = QRectF(left, top, _BLOCK_WIDTH, height)
                    top += height + spacing
            self.shapes = [*self._band_shapes(), *self._block_shapes()]
        self.update()

    def _block_shapes(self) -> Iterator[Shape]:
        for block, box in self._boxes.items():
            if block.nodes:
                outline = QPainterPath()
                outline.addRect(box.adjusted(0, -0.5, 0, 0.5))
                text = f"{block.name}: {show_readable(block.amount)}"
                yield Shape(outline, "idle", text, Selection(block.nodes))

    def _band_shapes(self) -> Iterator[Shape]:
        """The bands that leave one node share a colour."""
        colours: dict[Block, str] = {}
        for place, block in enumerate(self._boxes):
            colours[block] = COLOURS[place % len(COLOURS)]
            if not block.nodes:
                colours[block] = colours[block.entering[0].start]
            for band in block.leaving:
                text = f"{band.name}: {show_readable(band.amount)}"
                yield Shape(self._outline(band), colours[block], text, Selection(arcs=band.arcs))

    def _outline(self, band: Band) -> QPainterPath:
        start, end = self._boxes[band.start], self._boxes[band.end]
        width = max(start.height() * float(band.amount / band.start.amount), 1)
        left, right = start.center().x(), end.center().x()
        first = self._top_of(band, band.start, band.start.leaving)
        last = self._top_of(band, band.end, band.end.entering)
        middle = (left + right) / 2
        outline = QPainterPath(QPointF(left, first))
        outline.cubicTo(middle, first, middle, last, right, last)
        outline.lineTo(right, last + width)
        outline.cubicTo(middle, last + width, middle, first + width, left, first + width)
        outline.closeSubpath()
        return outline

    def _top_of(self, band: Band, block: Block, side: list[Band]) -> float:
        above = sum(each.amount for each in side[: side.index(band)])
        box = self._boxes[block]
        return box.top() + box.height() * float(above / block.amount)

    def _labels(self) -> Iterator[tuple[QRectF, str]]:
        """Each column's names keep to an equal share of the width, beside their blocks."""
        metrics, last = self.fontMetrics(), len(self._columns) - 1
        room = (self.width() - 2 * _MARGIN - 2 * _BLOCK_WIDTH) / max(last + 1, 1) - 4
        for index, column in enumerate(self._columns):
            # The amounts go under the names if there is height for that, and else in tooltips.
            has_amounts = self.height() - _MAX_FLOW_HEIGHT > len(column) * metrics.height() * 2
            for block in (block for block in column if block.nodes):
                box, lines = self._boxes[block], [block.name, show_readable(block.amount)]
                text = "\n".join(
                    metrics.elidedText(
                        " ".join(line.split()), Qt.TextElideMode.ElideMiddle, int(room)
                    )
                    for line in (lines if has_amounts else lines[:1])
                )
                size = metrics.size(0, text)
                width = size.width() + 2
                left = box.right() + 2
                if index == last:
                    left = box.left() - 2 - width
                elif index:
                    left = min(left, (index + 1) * (room + 4) + _MARGIN + _BLOCK_WIDTH - width)
                yield QRectF(left, box.center().y() - size.height() / 2, width, size.height()), text
