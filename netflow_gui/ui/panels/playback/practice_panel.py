"""Your turn: the question, a way to answer it by keyboard too, and the reply."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.questions import PracticeQuestion
from netflow_gui.ui.common.theme import current_theme
from netflow_gui.ui.common.widgets import as_menu_text, named, plain_label
from netflow_gui.ui.session.practice_controller import PracticeController

_COLOUR_ROLES = {"wrong": "wrong", "hint": "focus"}
_MAX_BUTTONS, _MAX_LETTERS = 6, 26


class PracticePanel(QWidget):
    """The Your turn tab. The last question stands with its verdict, above the open one."""

    def __init__(self, practice_controller: PracticeController):
        super().__init__()
        self._practice_controller = practice_controller
        self._asked: PracticeQuestion | None = None
        self.prompt, self.remark, self._draft = plain_label(bold=True), plain_label(), plain_label()
        self.verdict = plain_label()
        for label in (self.verdict, self.remark):
            label.setMargin(4)
        self.number = named(QLineEdit(placeholderText="such as 3, 1/2 or inf"), "Your number")
        self.options = named(QComboBox(placeholderText="Or pick from this list"), "Your choice")
        self.options.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.words = [QPushButton() for _ in range(_MAX_BUTTONS)]
        self._check, self._back = QPushButton("Check"), QPushButton("Take back")
        self._hint, self._show = QPushButton("Hint"), QPushButton("Show me")
        self._again = QPushButton("Choose differently from here")
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for row in (
            [self.verdict],
            [self.prompt],
            [self._draft],
            self.words,
            [self.number, self.options, self._check, self._back],
            [self.remark],
        ):
            line = QHBoxLayout()
            for widget in row:
                line.addWidget(widget, stretch=int(widget in (self.number, self.options)))
                widget.setVisible(widget is self.prompt)
            column.addLayout(line)
        column.addStretch()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setWidget(page)
        # The buttons stay in one place, however long the texts above them are.
        buttons, whole = QHBoxLayout(), QVBoxLayout(self)
        for button in (self._hint, self._show, self._again):
            buttons.addWidget(button)
            button.hide()
        whole.setContentsMargins(6, 6, 6, 4)
        whole.setSpacing(4)
        whole.addWidget(self._scroll, stretch=1)
        whole.addLayout(buttons)
        for index, button in enumerate(self.words):
            button.setMinimumWidth(30)
            button.clicked.connect(partial(self._pick, index))
        for signal, slot in (
            (self.number.returnPressed, self._submit),
            (self._check.clicked, self._submit),
            (self._back.clicked, practice_controller.take_back),
            (self._hint.clicked, practice_controller.hint),
            (self._show.clicked, practice_controller.show),
            (self._again.clicked, practice_controller.go_back),
            (self.options.activated, self._pick_option),
            (practice_controller.changed, self._refresh),
            (self._scroll.verticalScrollBar().rangeChanged, self._show_open_question),
        ):
            signal.connect(slot)

    @Slot()
    def _show_open_question(self) -> None:
        bar = self._scroll.verticalScrollBar()
        bar.setValue(bar.maximum())

    @Slot()
    def _submit(self) -> None:
        if self._asked is not None and self._asked.form == "nodes":
            self._practice_controller.answer(self._practice_controller.draft)
        else:
            self.number.selectAll()
            self._practice_controller.type_number(self.number.text())

    def _pick(self, index: int, _checked: bool = False) -> None:
        self._practice_controller.answer(index)

    @Slot()
    def _pick_option(self) -> None:
        form = self._asked.form if self._asked else ""
        chosen = self.options.currentData()
        self.options.setCurrentIndex(-1)
        if form in ("arc", "path"):
            self._practice_controller.pick_arc(chosen)
        elif form == "nodes":
            self._practice_controller.pick_node(chosen)
        else:
            self._practice_controller.answer(chosen)

    @Slot()
    def _refresh(self) -> None:
        practice_controller = self._practice_controller
        question = self._practice_controller.question
        practice = self._practice_controller.practice
        if practice is None:
            return
        form, words = (question.form, question.words) if question else ("", ())
        has_buttons = (
            form == "word" and len(words) <= _MAX_BUTTONS and len("".join(words)) <= _MAX_LETTERS
        )
        is_past = question is None and not practice_controller.is_at_end
        idle = (
            "This is an earlier step. Press End to return to your turn."
            if is_past
            else f"Done: {practice.score}"
        )
        self.prompt.setText(question.prompt if question else idle)
        for index, button in enumerate(self.words):
            button.setVisible(has_buttons and index < len(words))
            button.setText(as_menu_text(words[index]) if index < len(words) else "")
        self._draft.setText(
            self._draft_text(question, practice.timeline.reduction) if question else ""
        )
        self.remark.setText(practice_controller.remark)
        _tint(self.remark, _COLOUR_ROLES[practice_controller.tone])
        if verdict := practice_controller.verdict:
            self.verdict.setText(f"{verdict.prompt}\n{verdict.text}")
            _tint(self.verdict, "idle" if verdict.was_shown else "path")
        for widget, is_shown in (
            (self.verdict, verdict and not is_past),
            (self._draft, self._draft.text()),
            (self.number, form == "number"),
            (self.options, form not in ("", "number") and not has_buttons),
            (self._check, form in ("number", "nodes")),
            (self._back, form == "path" and practice_controller.draft),
            (self._hint, question),
            (self._show, question),
            (self._again, is_past and practice.turns),
            (self.remark, practice_controller.remark and not is_past),
        ):
            widget.setVisible(bool(is_shown))
        if question is not self._asked:
            self._asked = question
            self._offer(question, practice.timeline.reduction)

    def _offer(self, question: PracticeQuestion | None, reduction: ReducedNetwork) -> None:
        self.options.clear()
        self.number.clear()
        if question is None:
            return
        names = question.words
        if question.form in ("arc", "path"):
            names = [*map(reduction.arc_name, range(len(reduction.arcs)))]
        elif question.form in ("node", "nodes"):
            names = [*map(reduction.node_name, range(len(reduction.nodes)))]
        for index, name in enumerate(names):
            if name:
                self.options.addItem(name, index)
        if question.form == "number":
            self.number.setFocus(Qt.FocusReason.OtherFocusReason)

    def _draft_text(self, question: PracticeQuestion, reduction: ReducedNetwork) -> str:
        draft = self._practice_controller.draft
        if question.path_rules is not None and draft:
            return format_route([*map(reduction.node_name, question.path_rules.nodes(draft)), "…"])
        return f"Picked: {join_names(draft, reduction.node_name, most=12)}" if draft else ""


def _tint(label: QLabel, colour: str) -> None:
    theme = current_theme()
    label.setStyleSheet(f"background: {theme.tint(colour, 0.22).name()}; color: {theme.foreground}")
