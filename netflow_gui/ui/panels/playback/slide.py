"""What stands round the drawing in a presentation: the step's sentence and the tableau."""

from PySide6.QtCore import QRectF, Qt, Slot
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.drawing.painting.chart import Chart
from netflow_gui.ui.drawing.painting.tableau_chart import tableau_chart
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.panels.plots.epsilon_plot import EpsilonPlot
from netflow_gui.ui.session.narration import for_reading, step_title, unbroken
from netflow_gui.ui.session.solve_session import SolveSession

_SENTENCE_LINES, _SENTENCE_SIZE = 2.45, 2.0
_SMALLEST_POINTS, _MARGIN = 9, 20
_TABLEAU_SHARE, _PLOT_SHARE = 0.54, 0.38
_DRAWING_SIZE, _CAPTION_ROOM = 1.2, 300 + 150j
_LEAST_TABLEAU_SIZE, _TABLEAU_SIZE, _MAX_ROWS = 1.25, 1.6, 20
"""A larger tableau cannot be read from afar, and leaves its room to the drawing."""


class Slide(QWidget):
    """Holds the workspace, and adds the sentence and the tableau while it is presenting."""

    def __init__(self, workspace: QWidget, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._session = document, session
        self._scale: float | None = None
        self._wants_tableau, self._has_steps = True, False
        self.title, self.position = plain_label(bold=True), plain_label(muted=True)
        self.sentence = plain_label()
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.position.setWordWrap(False)
        self.title.setWordWrap(False)
        for label in (self.title, self.sentence):
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.tableau, self.plot = _TableauPicture(), EpsilonPlot(session, "")
        self._caption = QWidget()
        heading, lines = QHBoxLayout(), QVBoxLayout(self._caption)
        heading.addWidget(self.title, stretch=1)
        heading.addWidget(self.position)
        lines.setContentsMargins(32, 18, 32, 8)
        lines.addLayout(heading)
        lines.addWidget(self.sentence)
        self._row, column = QHBoxLayout(), QVBoxLayout(self)
        self._row.addWidget(workspace)
        self._row.addWidget(self.tableau)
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

    def present(
        self, scale: float | None, with_tableau: bool = True, has_steps: bool = False
    ) -> None:
        """Show the additions with their type enlarged by `scale`, or hide them if it is None."""
        self._scale, self._wants_tableau, self._has_steps = scale, with_tableau, has_steps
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
        line = self.sentence.fontMetrics().lineSpacing()
        self.sentence.setFixedHeight(round(_SENTENCE_LINES * line))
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
        self.position.setText("   ·   ".join(self._keys_and_position()))
        tableau = player.snapshot.tableau if player.snapshot and self._wants_tableau else None
        chart = tableau_chart(tableau) if tableau and tableau.rows <= _MAX_ROWS else None
        height = self.height() - self._caption.sizeHint().height() - _MARGIN
        room = QRectF(0, 0, _TABLEAU_SHARE * self.width(), height)
        spare = self.width() - self._drawing_width(height, self._scale)
        self.tableau.show_chart(chart, player.timeline, room, spare, self._scale)
        self.plot.setFixedWidth(round(_PLOT_SHARE * self.width()))
        has_plot = view is not None and view.plot is not None
        self.plot.setVisible(self._wants_tableau and has_plot and chart is None)

    def _keys_and_position(self) -> list[str]:
        """The keys are named only until the first step has been taken."""
        player = self._session.player
        if player.timeline is None:
            return ["→ shows the steps", "Esc leaves"] if self._has_steps else ["Esc leaves"]
        position = f"{player.index:,}" + (f" / {player.last:,}" if player.is_complete else "")
        return [position] if player.index else ["→ next step", "Esc leaves", position]

    def _drawing_width(self, height: int, scale: float) -> float:
        """The width that the drawing needs to be read as well as the tableau."""
        if not len(points := self._document.network.node_table.points):
            return 0
        size, captions = Box.around(points).size, _CAPTION_ROOM * scale
        zoom = min((height - captions.imag) / max(size.imag, 1), _DRAWING_SIZE * scale)
        return zoom * size.real + captions.real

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
            return step_title(method, step), unbroken(step.text)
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
            font.setPointSizeF(0.95 * font.pointSizeF())
            self.sentence.setFont(font)


class _TableauPicture(QWidget):
    """The tableau in the largest type that has room. In a run it never grows narrower."""

    def __init__(self) -> None:
        super().__init__(accessibleName="The method's table")
        self._chart: Chart | None = None
        self._subject: object = None
        self._largest = 0j
        self.scale = 1.0

    def show_chart(
        self, chart: Chart | None, run: object, room: QRectF, spare: float, scale: float
    ) -> None:
        """It takes more than the `spare` width only to stay legible, and never more than `room`."""
        self._chart = chart
        if run is not self._subject:
            self._subject, self._largest = run, 0j
        if chart is not None:
            size, before = chart.size, self._largest
            self._largest = complex(max(size.real, before.real), max(size.imag, before.imag))
            most = min(
                max(spare / self._largest.real, _LEAST_TABLEAU_SIZE * scale), _TABLEAU_SIZE * scale
            )
            self.scale = chart._replace(size=self._largest).scale_in(room, most)
            self.setFixedWidth(round(self.scale * self._largest.real))
        self.setVisible(chart is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._chart is not None:
            with QPainter(self) as painter:
                self._chart.paint_in(painter, QRectF(self.rect()), self.scale, current_theme())


def _font(scale: float, bold: bool = False) -> QFont:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    return font
