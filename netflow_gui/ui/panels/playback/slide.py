"""What stands round the drawing in a presentation: the step's sentence and the tableau."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.panels.plots.epsilon_plot import EpsilonPlot
from netflow_gui.ui.panels.tables.cell_delegate import CellFitter
from netflow_gui.ui.panels.tables.tableau_view import TableauView
from netflow_gui.ui.session.narration import for_reading, step_title
from netflow_gui.ui.session.solve_session import SolveSession

_SENTENCE_LINES, _SENTENCE_SIZE = 2, 2.0
_SMALLEST_POINTS, _MARGIN = 9, 20
_TABLEAU_SHARE, _PLOT_SHARE = 0.46, 0.38
_ROW_LINES, _COLUMN_DIGITS = 3, 9
_MAX_ROWS, _MAX_COLUMNS = 16, 12
"""A larger tableau cannot be read from afar, and leaves its room to the drawing."""


class Slide(QWidget):
    """Holds the workspace, and adds the sentence and the tableau while it is presenting."""

    def __init__(self, workspace: QWidget, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._session = document, session
        self._scale: float | None = None
        self._wants_tableau = True
        self.title, self.position = plain_label(bold=True), plain_label(muted=True)
        self.sentence = plain_label()
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.position.setWordWrap(False)
        self.title.setWordWrap(False)
        for label in (self.title, self.sentence):
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.tableau, self.plot = TableauView(session), EpsilonPlot(session, "")
        self._fitter = CellFitter(self.tableau)
        self._caption = QWidget()
        heading, lines = QHBoxLayout(), QVBoxLayout(self._caption)
        heading.addWidget(self.title, stretch=1)
        heading.addWidget(self.position)
        lines.setContentsMargins(32, 18, 32, 8)
        lines.addLayout(heading)
        lines.addWidget(self.sentence)
        self._row, column = QHBoxLayout(), QVBoxLayout(self)
        self._row.addWidget(workspace)
        self._row.addWidget(self.tableau, alignment=Qt.AlignmentFlag.AlignVCenter)
        self._row.addWidget(self.plot)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._caption)
        column.addLayout(self._row, stretch=1)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        workspace.setBackgroundRole(QPalette.ColorRole.Window)
        session.shown_changed.connect(self._refresh)
        session.player.grew.connect(self._refresh)
        self.present(None)

    def present(self, scale: float | None, with_tableau: bool = True) -> None:
        """Show the additions with their type enlarged by `scale`, or hide them if it is None."""
        self._scale, self._wants_tableau = scale, with_tableau
        self.setAutoFillBackground(scale is not None)
        self._caption.setVisible(scale is not None)
        margin = 0 if scale is None else _MARGIN
        self._row.setContentsMargins(margin, 0, margin, margin // 2)
        if scale is None:
            self.tableau.hide()
            self.plot.hide()
            return
        self.title.setFont(_font(_SENTENCE_SIZE * scale, bold=True))
        self.position.setFont(_font(1.3 * scale))
        self.sentence.setFont(_font(_SENTENCE_SIZE * scale))
        self.sentence.setFixedHeight(_SENTENCE_LINES * self.sentence.fontMetrics().lineSpacing())
        self.plot.setFont(_font(1.3 * scale))
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        if self._scale is None:
            return
        player, view = self._session.player, self._session.view
        title, text = self._title_and_text()
        self.title.setText(title)
        self._show_sentence(text, self._scale)
        total = f" / {player.last:,}" if player.is_complete else ""
        self.position.setText(f"{player.index:,}{total}" if player.timeline else "")
        tableau = player.snapshot.tableau if player.snapshot and self._wants_tableau else None
        if tableau and (tableau.rows > _MAX_ROWS or not 0 < tableau.columns <= _MAX_COLUMNS):
            tableau = None
        self.plot.setFixedWidth(round(_PLOT_SHARE * self.width()))
        if tableau is not None:
            self._size_tableau(tableau.rows, tableau.columns, self._scale)
        self.tableau.setVisible(tableau is not None)
        has_plot = view is not None and view.plot is not None
        self.plot.setVisible(self._wants_tableau and has_plot and tableau is None)

    def _title_and_text(self) -> tuple[str, str]:
        network, session = self._document.network, self._session
        method, step, result = session.settings.method, session.player.step, session.result
        title = network.extras.title or network.problem_type.title
        if network.scenario:
            title = f"{title}: {network.scenario}"
        if result is not None:
            lines = [for_reading(result.message, network)]
            lines += [f"⚠ {warning}" for warning in result.warnings[:1]]
            return title, "\n".join(lines)
        if method is not None and step is not None:
            return step_title(method, step), step.text
        return title, network.extras.note

    def _show_sentence(self, text: str, scale: float) -> None:
        """A long sentence gets smaller type, so that the drawing below it never moves."""
        font, width = _font(_SENTENCE_SIZE * scale), self.width() - 64
        self.sentence.setText(text)
        self.sentence.setFont(font)
        while font.pointSizeF() > _SMALLEST_POINTS:
            box = self.sentence.fontMetrics().boundingRect(
                0, 0, width, 0, Qt.TextFlag.TextWordWrap, text
            )
            if box.height() <= self.sentence.maximumHeight():
                break
            font.setPointSizeF(0.92 * font.pointSizeF())
            self.sentence.setFont(font)

    def _size_tableau(self, rows: int, columns: int, scale: float) -> None:
        """Use the largest type at which the whole tableau is in view."""
        height = self.height() - self._caption.sizeHint().height() - _MARGIN
        width = round(_TABLEAU_SHARE * self.width())
        fitting = self._fitter.largest_scale(rows, columns, width, height)
        font = _font(max(min(1.7 * scale, fitting), 0.9))
        if font != self.tableau.font():
            self.tableau.setFont(font)
        column_width = _COLUMN_DIGITS * self.tableau.fontMetrics().horizontalAdvance("0")
        self.tableau.setFixedWidth(min((columns + 1) * column_width, width))
        row_height = _ROW_LINES * self.tableau.fontMetrics().height()
        titles_height = self.tableau.horizontalHeader().sizeHint().height()
        self.tableau.setFixedHeight(min(rows * row_height + titles_height + 2, height))


def _font(scale: float, bold: bool = False) -> QFont:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    return font
