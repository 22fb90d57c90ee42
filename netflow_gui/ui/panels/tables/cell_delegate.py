"""Painting a tableau's cell as a textbook does: the cost in a corner, and the flow in a circle."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QBrush, QFont, QHelpEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolTip,
    QWidget,
)

from netflow_gui.base.numbers import readable_text
from netflow_gui.solvers.steps.tableau import Cell
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import EditableTable, as_tooltip
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.panels.tables.item_model import CENTRED, Index

CELL = int(Qt.ItemDataRole.UserRole)

_Align = Qt.AlignmentFlag
_SMALLEST_TEXT = 0.7
_CLOSED_OPACITY = 0.45
_NARROWEST, _WIDEST, _WIDEST_FOR_TITLE = 44, 110, 170
_HEIGHTS, _COMPACT_HEIGHTS = (38, 62), (24, 38)


@dataclass(frozen=True)
class CellValue:
    """Wraps a Cell, because Qt would turn the bare tuple into a list."""

    cell: Cell
    is_closed: bool = False


class CellDelegate(QStyledItemDelegate):
    """Paints the Cell that a model returns for the role CELL."""

    def __init__(self, table: QTableView):
        super().__init__(table)
        table.setShowGrid(False)
        # A method's tableau is followed by hand, so its numbers stay as they are.
        self._rounds = isinstance(table, EditableTable)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        """The text stays in the middle of its cell, and a frame shows that it is being typed."""
        editor = super().createEditor(parent, option, index)
        if isinstance(editor, QLineEdit):
            editor.setAlignment(_Align.AlignCenter)
            editor.setFrame(True)
        return editor

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        if index.isValid() and self._shown(cell := index.data(CELL).cell) != cell:
            exact = "\n".join(filter(None, [cell.corner, cell.text]))
            QToolTip.showText(event.globalPos(), as_tooltip(exact), view)
            return True
        return super().helpEvent(event, view, option, index)

    def _shown(self, cell: Cell) -> Cell:
        if not self._rounds:
            return cell
        return cell._replace(text=readable_text(cell.text), corner=readable_text(cell.corner))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        value, theme, area = index.data(CELL), current_theme(), QRectF(option.rect)
        cell, scale = self._shown(value.cell), _scale_of(option.font)
        painter.save()
        painter.setClipRect(area)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, option.palette.highlight())
        elif cell.emphasised:
            painter.fillRect(area, theme.tint("path", 0.25))
        elif cell.is_margin:
            painter.fillRect(area, theme.tint("idle", 0.12))
        painter.fillRect(
            QRectF(area.left(), area.bottom() - 1, area.width(), 1), theme.colour("line")
        )
        painter.fillRect(
            QRectF(area.right() - 1, area.top(), 1, area.height()), theme.colour("line")
        )
        for above in (1, 4) if cell.is_ruled else ():
            line = QRectF(area.left(), area.bottom() - above, area.width(), 1)
            painter.fillRect(line, theme.colour("muted"))
        crossing, centre = theme.tint("cut", 0.4), area.center()
        if cell.is_row_crossed:
            painter.fillRect(QRectF(area.left(), centre.y() - 1.5, area.width(), 3), crossing)
        if cell.is_column_crossed:
            painter.fillRect(QRectF(centre.x() - 1.5, area.top(), 3, area.height()), crossing)
        small, main = QFont(option.font), QFont(option.font)
        if value.is_closed:
            painter.fillRect(area, QBrush(theme.colour("line"), Qt.BrushStyle.BDiagPattern))
            painter.setOpacity(_CLOSED_OPACITY)
        small.setPointSizeF(small.pointSizeF() * 0.92)
        painter.setFont(small)
        corners = area.adjusted(4, 1, -4, 0)
        painter.setPen(theme.colour("foreground"))
        corner = _fitted(painter, cell.corner, corners.width())
        painter.drawText(corners, _Align.AlignLeft | _Align.AlignTop, corner)
        is_sign = cell.note in ("+", "−")
        small.setBold(is_sign)
        painter.setFont(small)
        painter.setPen(theme.colour("path" if is_sign else "muted"))
        painter.drawText(
            corners,
            _Align.AlignRight | (_Align.AlignBottom if cell.corner else _Align.AlignTop),
            cell.note,
        )
        middle = area.adjusted(0, 12 * scale if cell.corner else 0, 0, 0)
        main.setBold(bool(cell.corner))
        painter.setFont(main)
        text = _fitted(painter, cell.text, area.width() - 4)
        if cell.circled:
            radius = min(middle.height() / 2 - 2.5, 14 * scale)
            half = complex(
                max(radius, painter.fontMetrics().horizontalAdvance(text) / 2 + 5), radius
            )
            painter.setPen(primitives.pen(theme.colour("foreground"), 1.3))
            primitives.draw_pill(painter, complex(middle.center().x(), middle.center().y()), half)
        painter.setPen(
            theme.colour("idle" if cell.faint else "flow" if cell.corner else "foreground")
        )
        painter.drawText(middle, CENTRED, text)
        painter.restore()


def _scale_of(font: QFont) -> float:
    """How much larger than the usual font it is."""
    return font.pointSizeF() / QApplication.font().pointSizeF()


def _fitted(painter: QPainter, text: str, room: float) -> str:
    """Shrink the painter's font for a long text, and cut the text only if that is not enough."""
    needed, font = painter.fontMetrics().size(0, text).width(), painter.font()
    if needed <= room:
        return text
    font.setPointSizeF(font.pointSizeF() * max(0.95 * room / needed, _SMALLEST_TEXT))
    painter.setFont(font)
    metrics, mode = painter.fontMetrics(), Qt.TextElideMode.ElideRight
    return "\n".join(metrics.elidedText(line, mode, int(room) + 3) for line in text.split("\n"))


class CellFitter(QObject):
    """Sizes a table's cells to fill it, within what stays readable."""

    def __init__(self, table: QTableView, is_compact: bool = False):
        super().__init__(table)
        self._table, self._heights = table, _COMPACT_HEIGHTS if is_compact else _HEIGHTS
        table.installEventFilter(self)
        table.model().modelReset.connect(self._fit)
        table.model().headerDataChanged.connect(self._fit)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.FontChange):
            self._fit()
        return False

    def _fit(self) -> None:
        table, model = self._table, self._table.model()
        across, down = table.horizontalHeader(), table.verticalHeader()
        count, room = model.columnCount(), table.width() - down.sizeHint().width() - 2
        scale = _scale_of(table.font())
        narrowest, widest, widest_for_title, lowest, highest = (
            round(size * scale) for size in (_NARROWEST, _WIDEST, _WIDEST_FOR_TITLE, *self._heights)
        )
        titles = [
            min(across.sectionSizeHint(each), widest_for_title) for each in range(min(count, 60))
        ]
        wide = [title for title in titles if title > room // count]
        width = min(max((room - sum(wide)) // max(count - len(wide), 1), narrowest), widest)
        height = (table.height() - across.sizeHint().height() - 2) // max(model.rowCount(), 1)
        across.setDefaultSectionSize(max([width, *titles]) if count > len(titles) else width)
        for column, title in enumerate(titles):
            across.resizeSection(column, max(width, title))
        down.setDefaultSectionSize(min(max(height, lowest), highest))
