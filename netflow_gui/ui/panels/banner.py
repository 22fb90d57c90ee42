"""The banner over the top of the canvas: the answer, work in progress, or what went wrong."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer, Slot
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout

from netflow_gui.base.phrases import pluralise
from netflow_gui.ui.canvas.canvas import Canvas
from netflow_gui.ui.common.notice import Notice, Offer
from netflow_gui.ui.common.theme import Theme, current_theme
from netflow_gui.ui.common.widgets import as_menu_text, as_tooltip, named, plain_label

_COLOUR_ROLES = {"good": "path", "bad": "wrong", "warning": "focus", "busy": "flow"}
_MAX_DETAILS, _MAX_SHARE = 3, 0.35
_MARGIN = 6
_BUSY_DELAY_MILLISECONDS = 200


class Banner(QFrame):
    """Floats over the canvas, so that a message never shifts the drawing under the mouse."""

    def __init__(self, canvas: Canvas):
        super().__init__(canvas)
        self.setObjectName("banner")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self._canvas, self._styled_as = canvas, ("", current_theme())
        self.notice: Notice | None = None
        self._text, self._details = plain_label(), plain_label()
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.buttons: list[QPushButton] = []
        self.closer = named(QToolButton(autoRaise=True), "Hide the message")
        self.closer.setText("✕")
        self.closer.clicked.connect(self.hide)
        texts = QVBoxLayout()
        texts.setSpacing(1)
        texts.addWidget(self._text)
        texts.addWidget(self._details)
        self._beside, self._below = QHBoxLayout(), QHBoxLayout()
        self._below.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self._below.setSpacing(6)
        texts.addLayout(self._below)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 3, 4, 3)
        row.addLayout(texts, 1)
        row.addLayout(self._beside)
        row.addWidget(self.closer)
        # Work that ends at once should not flash a message.
        self._delay = QTimer(self, singleShot=True, interval=_BUSY_DELAY_MILLISECONDS)
        self._delay.timeout.connect(self.show)
        canvas.resized.connect(self._fit)
        self.hide()

    def show_notice(self, notice: Notice | None) -> None:
        was_busy = self.notice is not None and self.notice.severity == "busy"
        self.notice = notice
        if notice is None or notice.severity != "busy":
            self._delay.stop()
            self.setVisible(notice is not None)
        elif not was_busy:
            self.hide()
            self._delay.start()
        if notice is None:
            return
        self._text.setText(notice.text)
        self._text.setToolTip(as_tooltip(notice.exact_text))
        self._details.setVisible(bool(notice.details))
        self._show_offers(notice.offers)
        self.restyle(current_theme())
        self._fit()

    @Slot()
    def _fit(self) -> None:
        """Write out as many warnings as leave most of the canvas to the drawing."""
        if (notice := self.notice) is None:
            return
        # The line that points to more warnings would take the room of a single one.
        most = len(notice.details) if len(notice.details) <= _MAX_DETAILS + 1 else _MAX_DETAILS
        for count in range(most, -1, -1):
            lines = [f"⚠ {detail}" for detail in notice.details[:count]]
            if hidden := notice.details[count:]:
                rest = f"{len(hidden)} more" if count else pluralise(len(hidden), "warning")
                lines.append(f"{'' if count else '⚠ '}Point here for {rest}.")
            self._details.setText("\n".join(lines))
            self._details.setToolTip(as_tooltip("\n".join(hidden[:30])))
            self._place()
            if self.height() <= _MAX_SHARE * self._canvas.height():
                break
        if notice.is_lasting and not self.isHidden():
            self._canvas.make_room(self.height())

    def _show_offers(self, offers: tuple[Offer, ...]) -> None:
        """A single button stands beside the text. Several would squeeze it, so they go below."""
        while len(self.buttons) < len(offers):
            button = QPushButton(self)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(partial(self._accept_offer, len(self.buttons)))
            self.buttons.append(button)
        for index, button in enumerate(self.buttons):
            self._beside.removeWidget(button)
            self._below.removeWidget(button)
            if index < len(offers):
                button.setText(as_menu_text(offers[index].title))
                (self._beside if len(offers) == 1 else self._below).addWidget(button)
            button.setVisible(index < len(offers))

    def restyle(self, theme: Theme) -> None:
        role = _COLOUR_ROLES[self.notice.severity] if self.notice else "flow"
        if (role, theme) != self._styled_as:
            self._styled_as = role, theme
            self.setStyleSheet(
                f"#banner {{ background: {theme.tint(role, 0.12).name()}; border-radius: 6px;"
                f" border: 1px solid {theme.tint(role, 0.6).name()}; }}"
                f" QLabel, QToolButton {{ color: {theme.foreground}; }}"
            )

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._place()
        return super().event(event)

    def _place(self) -> None:
        width = self._canvas.width() - 2 * _MARGIN
        self.setGeometry(_MARGIN, _MARGIN, width, max(self.heightForWidth(width), 32))

    def _accept_offer(self, index: int, _checked: bool = False) -> None:
        if self.notice is not None and index < len(self.notice.offers):
            self.notice.offers[index].accept()
