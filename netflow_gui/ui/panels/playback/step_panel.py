"""The current step in words, and its line of the method's pseudocode."""

from PySide6.QtCore import QRectF, QSize, Qt, Slot
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.solvers.dispatch.registry import AUTO
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import fill_choices, named, plain_label
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.session.narration import step_title, unbroken
from netflow_gui.ui.session.solve_session import SolveSession

_MAX_LINES, _MIN_STEP_LINES, _STEP_CHARACTERS = 6, 3, 270


class StepPanel(QWidget):
    """The top of the side panel, which describes the step, or else the network."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._session = document, session
        self.title = plain_label(bold=True)
        self.sentence = named(QPlainTextEdit(readOnly=True), "This step")
        self.sentence.setFrameShape(QPlainTextEdit.Shape.NoFrame)
        self.sentence.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.sentence.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sentence.viewport().setAutoFillBackground(False)
        self.sentence.document().setDocumentMargin(0)
        self.pseudocode = Pseudocode()
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 4)
        self.rule = named(QComboBox(), "Rule", "Which variant of the method runs")
        self.rule.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.rule.activated.connect(self._set_rule)
        self.options = QWidget()
        self.option_row = QHBoxLayout(self.options)
        self.option_row.setContentsMargins(0, 0, 0, 4)
        self._rule_title = QLabel()
        self.option_row.addWidget(self._rule_title)
        self.option_row.addWidget(self.rule, stretch=1)
        for widget in (self.title, self.sentence, self.pseudocode, self.options):
            column.addWidget(widget)
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._refresh)
        session.settings_changed.connect(self._refresh)
        self._is_wanted = self._has_room_for_pseudocode = True
        self.set_text_size(1)

    def set_text_size(self, factor: float) -> None:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.1 * factor)
        self.sentence.setFont(font)
        self._fit_sentence()

    def set_wanted(self, is_wanted: bool, with_pseudocode: bool) -> None:
        self._is_wanted, self._has_room_for_pseudocode = is_wanted, with_pseudocode
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_sentence()

    @Slot()
    def _set_rule(self) -> None:
        self._session.settings.choose_rule(self.rule.currentData())

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.is_new_document or change.columns & {"extras", "title", "note"}:
            self._refresh()

    @Slot()
    def _refresh(self) -> None:
        settings, step = self._session.settings, self._session.player.step
        method = settings.method
        is_in_use = step is not None or settings.algorithm != AUTO
        rules = dict(method.rules) if method and is_in_use else {}
        self.options.setVisible(bool(rules))
        self._rule_title.setText(method.rule_title if method else "")
        for basis_button in self.options.findChildren(QToolButton):
            basis_button.setVisible("start_basis" in settings.start_columns)
        fill_choices(self.rule, rules, settings.rule or next(iter(rules), ""))
        title, text = self._title_and_text()
        self.title.setText(title)
        self.title.setVisible(bool(title))
        self.sentence.setPlainText(unbroken(text))
        self.sentence.setVisible(bool(text) or step is not None)
        self._fit_sentence()
        self.pseudocode.setVisible(step is not None and self._has_room_for_pseudocode)
        self.pseudocode.show_lines(method.pseudocode if method else (), step.line if step else None)
        self.setVisible(self._is_wanted and bool(title or text or rules))

    def _title_and_text(self) -> tuple[str, str]:
        method, step = self._session.settings.method, self._session.player.step
        if method is None or step is None:
            extras = self._document.network.extras
            return extras.title, extras.note
        text = step.text
        if step.result is not None:
            # The banner has the answer, so this says only what the step adds to it.
            text = text.replace(step.result.message, "").strip()
            if not text and step.result.status == "optimal":
                text = step.result.solution.explain_proof()
        return step_title(method, step), text

    def _fit_sentence(self) -> None:
        """Every step gets the same height, so that nothing below it jumps during a run."""
        metrics, width = self.sentence.fontMetrics(), max(self.width() - 16, 1)
        if self._session.player.step is not None:
            needed = round(_STEP_CHARACTERS * metrics.averageCharWidth() / width)
            lines = max(needed, _MIN_STEP_LINES)
        else:
            text = self.sentence.toPlainText()
            box = metrics.boundingRect(0, 0, width - 4, 0, Qt.TextFlag.TextWordWrap, text)
            lines = round(box.height() / metrics.lineSpacing())
        self.sentence.setFixedHeight(min(lines, _MAX_LINES) * (metrics.lineSpacing() + 1) + 4)


class Pseudocode(QWidget):
    """Paints the lines of a method, with the current one highlighted."""

    def __init__(self) -> None:
        super().__init__(accessibleName="Pseudocode")
        self._lines: tuple[str, ...] = ()
        self.current: int | None = None

    def show_lines(self, lines: tuple[str, ...], current: int | None) -> None:
        if lines != self._lines:
            self._lines = lines
            self.setMinimumSize(self.sizeHint())
        self.current = current
        self.setAccessibleDescription("" if current is None else lines[current])
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        widths = (
            self._indent(line) + metrics.horizontalAdvance(line.strip()) for line in self._lines
        )
        return QSize(max(widths, default=0) + 6, _row_height(metrics) * len(self._lines))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, height = current_theme(), _row_height(self.fontMetrics())
        with QPainter(self) as painter:
            for index, line in enumerate(self._lines):
                row = QRectF(0, index * height, self.width(), height)
                if index == self.current:
                    painter.fillRect(row, theme.tint("focus", 0.3))
                    painter.fillRect(QRectF(0, row.top(), 4, height), theme.colour("focus"))
                painter.setPen(theme.colour("foreground" if index == self.current else "muted"))
                row.setLeft(self._indent(line))
                painter.drawText(row, Qt.AlignmentFlag.AlignVCenter, line.strip())

    @staticmethod
    def _indent(line: str) -> int:
        return 10 + 7 * (len(line) - len(line.lstrip()))


def _row_height(metrics: QFontMetrics) -> int:
    return metrics.height() + 2
