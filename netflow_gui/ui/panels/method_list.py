"""The toolbar's lists of problems and methods, which describe their entries when they are open."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import QComboBox, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.solvers.dispatch.registry import AUTO, METHOD_GROUPS, methods_for
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import fill_choices
from netflow_gui.ui.panels.tables.item_model import Index

SUMMARY = Qt.ItemDataRole.AccessibleDescriptionRole
HEADING = Qt.ItemDataRole.UserRole + 1
"""The title of the group that begins with this method."""
_MARGIN = 6


class DescribedList(QComboBox):
    """Shows each entry over its `SUMMARY`."""

    def __init__(self) -> None:
        super().__init__()
        self.setItemDelegate(_DescribedItems(self))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 2 * _MARGIN)
        super().showPopup()


class ProblemList(DescribedList):
    """Offers every problem."""

    def __init__(self) -> None:
        super().__init__()
        for row, problem in enumerate(PROBLEM_TYPES.values()):
            self.addItem(problem.title, problem.name)
            self.setItemData(row, problem.task, SUMMARY)


class MethodList(DescribedList):
    """Offers the automatic choice and a problem's methods."""

    def show_methods(self, problem: str, current: str) -> None:
        methods = methods_for(problem)
        fill_choices(
            self, {AUTO: "Automatic"} | {each.name: each.title for each in methods}, current
        )
        animated = f", and animates {methods[0].title}" if methods else ""
        self.setItemData(0, f"Solves in the fastest way{animated}", SUMMARY)
        for group, members in METHOD_GROUPS.items():
            offered = [entry for entry in members if problem in entry.method.problems]
            for place, (method, summary) in enumerate(offered):
                row = self.findData(method.name)
                self.setItemData(row, summary, SUMMARY)
                self.setItemData(row, "" if place else group, HEADING)


class _DescribedItems(QStyledItemDelegate):
    """Paints an entry's title over its summary, under the heading of any group that it begins."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        metrics, heading = option.fontMetrics, index.data(HEADING)
        width = metrics.horizontalAdvance(index.data(SUMMARY) or "") + 4 * _MARGIN
        line = metrics.height()
        return QSize(width, 2 * line + _MARGIN + (line + _MARGIN if heading else 0))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, line, area = current_theme(), option.fontMetrics.height(), QRect(option.rect)
        bold = QFont(option.font)
        bold.setBold(True)

        def write(text: str, top: int, indent: int, colour: str, font: QFont) -> None:
            painter.setFont(font)
            painter.setPen(theme.colour(colour))
            box = QRect(area.left() + indent, top, area.width() - indent, line)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)

        painter.save()
        painter.fillRect(area, option.palette.base())
        if heading := index.data(HEADING):
            painter.fillRect(area.left(), area.top(), area.width(), 1, theme.colour("line"))
            write(heading, area.top() + _MARGIN - 1, _MARGIN, "muted", bold)
            area.setTop(area.top() + line + _MARGIN)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme.tint("flow", 0.2))
        top = area.top() + _MARGIN // 2
        write(index.data(), top, 3 * _MARGIN, "foreground", option.font)
        write(index.data(SUMMARY), top + line, 3 * _MARGIN, "muted", option.font)
        painter.restore()
