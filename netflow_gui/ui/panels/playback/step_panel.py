"""The current step in words, and its line of the method's pseudocode."""

from PySide6.QtCore import QRectF, QSize, Qt, Slot
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.solvers.dispatch.registry import METHODS
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import fill_choices, named, plain_label
from netflow_gui.ui.document.document import Change, Document
from netflow_gui.ui.session.solve_session import SolveSession

_SENTENCE_LINES, _LINES_WITHOUT_PSEUDOCODE = 6, 11


class StepPanel(QWidget):
    """The top of the side panel, which describes the step, the answer or the network."""

    def __init__(self, document: Document, session: SolveSession):
        super().__init__()
        self._document, self._session = document, session
        self.title = plain_label(bold=True)
        self.sentence = named(QPlainTextEdit(readOnly=True), "This step")
        self.sentence.setFrameShape(QPlainTextEdit.Shape.NoFrame)
        self.sentence.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.1)
        self.sentence.setFont(font)
        self.pseudocode = Pseudocode()
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 2)
        self.rule = named(QComboBox(), "Rule", "Which variant of the method runs")
        self.rule.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.rule.activated.connect(self._set_rule)
        self.options = QWidget()
        self.option_row = QHBoxLayout(self.options)
        self.option_row.setContentsMargins(0, 0, 0, 4)
        self.option_row.addWidget(QLabel("Rule"))
        self.option_row.addWidget(self.rule, stretch=1)
        for widget in (self.title, self.sentence, self.pseudocode, self.options):
            column.addWidget(widget)
        document.changed.connect(self._on_change)
        session.shown_changed.connect(self._refresh)
        session.settings_changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _set_rule(self) -> None:
        self._session.settings.choose_rule(self.rule.currentData())

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        if change.is_new_document or "extras" in change.columns:
            self._refresh()

    @Slot()
    def _refresh(self) -> None:
        method, step = self._session.settings.method, self._session.player.step
        rules = dict(method.rules) if method else {}
        self.options.setVisible(bool(rules))
        for basis_button in self.options.findChildren(QToolButton):
            basis_button.setVisible("start_basis" in self._session.settings.start_columns)
        fill_choices(self.rule, rules, self._session.settings.rule or next(iter(rules), ""))
        title, text = self._title_and_text()
        self.title.setText(title)
        self.sentence.setPlainText(text)
        lines = _SENTENCE_LINES if method else _LINES_WITHOUT_PSEUDOCODE
        self.sentence.setFixedHeight(lines * self.sentence.fontMetrics().lineSpacing() + 12)
        self.pseudocode.show_lines(method.pseudocode if method else (), step.line if step else None)

    def _title_and_text(self) -> tuple[str, str]:
        settings, network = self._session.settings, self._document.network
        method, step, result = settings.method, self._session.player.step, self._session.result
        if method is not None and step is not None:
            is_iteration = step.iteration and not step.result
            place = f"Iteration {step.iteration:,}" if is_iteration else method.title
            return f"{place}: {step.kind}", step.text
        if result is not None:
            titles = {each.name: each.title for each in METHODS}
            other = result.algorithm.replace("-", " ").capitalize()
            if method is None:
                proof = result.solution.explain_proof() if result.status == "optimal" else ""
                return "Answer", f"{result.message}\n{proof}".strip()
            title = f"Answer ({titles.get(result.algorithm, other)})"
            return title, f"{result.message}\nAnimate shows the method below: {method.title}."
        if method is None:
            title, advice = network.problem_type.title, f"Press Solve. {settings.why_no_steps}"
        else:
            title = method.title
            advice = "Press Animate to watch the method, Your turn to work it yourself, or Solve."
        text = "\n\n".join(filter(None, [network.extras.note, advice]))
        return network.extras.title or title, text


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
