"""The examples by topic, each with a small picture. It also welcomes a first start."""

import dataclasses
from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.project import reader
from netflow_gui.solvers.steps.styles import ArcStyle
from netflow_gui.ui.common.resources import Example, examples_by_topic
from netflow_gui.ui.common.theme import Theme, current_theme
from netflow_gui.ui.common.widgets import as_menu_text, plain_label
from netflow_gui.ui.drawing.figures.figure_factory import FigureFactory
from netflow_gui.ui.drawing.painting.painter import EditorState, paint_scene
from netflow_gui.ui.drawing.scene.scene import Scene

_CARD_WIDTH, _PICTURE_HEIGHT, _PADDING, _GAP, _MARGIN = 228, 112, 10, 12, 28
_TEXT_LINES = 4
_WELCOME = (
    "Draw a network or open your spreadsheets, get an exact answer, and watch how it is found."
)


class Gallery(QScrollArea):
    """A page of cards. They are made when it is first shown, so they cost a start nothing."""

    chosen = Signal(object)
    """Emitted with an Example."""
    dismissed = Signal()

    def __init__(self, buttons: Sequence[QWidget]):
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Examples")
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._topics: list[tuple[QGridLayout, list[Card]]] = []
        back = QToolButton()
        back.setText("Go to the drawing")
        back.clicked.connect(self.dismissed)
        row = QHBoxLayout()
        for button in (*buttons, back):
            button.setMinimumHeight(2 * self.fontMetrics().height())
            row.addWidget(button)
        row.addStretch()
        page = QWidget()
        self._column = QVBoxLayout(page)
        self._column.setContentsMargins(_MARGIN, _MARGIN // 2, 0, _MARGIN)
        self._column.addWidget(_heading("Welcome to netflow-gui", 1.7))
        self._column.addWidget(plain_label(_WELCOME, muted=True))
        self._column.addLayout(row)
        self.setWidget(page)

    @property
    def cards(self) -> list["Card"]:
        return [card for _, cards in self._topics for card in cards]

    def fill(self) -> None:
        if self._topics:
            return
        for topic, examples in examples_by_topic().items():
            grid, cards = QGridLayout(), [Card(example) for example in examples]
            grid.setSpacing(_GAP)
            grid.setAlignment(Qt.AlignmentFlag.AlignLeft)
            for card in cards:
                card.clicked.connect(partial(self._choose, card.example))
            self._column.addSpacing(_GAP)
            self._column.addWidget(_heading(topic, 1.25))
            self._column.addLayout(grid)
            self._topics.append((grid, cards))
        self._column.addStretch()
        self._place_cards()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_cards()
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismissed.emit()
        else:
            super().keyPressEvent(event)

    def _choose(self, example: Example, _checked: bool = False) -> None:
        self.chosen.emit(example)

    def _place_cards(self) -> None:
        columns = max((self.width() - 2 * _MARGIN) // (_CARD_WIDTH + _GAP), 1)
        for grid, cards in self._topics:
            for card in cards:
                grid.removeWidget(card)
            for place, card in enumerate(cards):
                grid.addWidget(card, *divmod(place, columns))


class Card(QAbstractButton):
    """An example's picture, title and lesson. The picture is drawn once the card is in view."""

    def __init__(self, example: Example):
        super().__init__()
        self.setAccessibleDescription(example.teaches)
        self.example, self.pictures = example, dict[Theme, QPixmap]()
        self.setText(as_menu_text(example.title))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        text_height = _TEXT_LINES * self.fontMetrics().lineSpacing()
        self.setFixedSize(_CARD_WIDTH, _PICTURE_HEIGHT + text_height + 2 * _PADDING + 4)
        self._drawing = QTimer(self, singleShot=True, interval=0)
        self._drawing.timeout.connect(self._draw_picture)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, is_lit = current_theme(), self.underMouse() or self.hasFocus()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("flow" if is_lit else "line"))
            painter.setBrush(theme.colour("background"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            if theme in self.pictures:
                painter.drawPixmap(_PADDING, _PADDING, self.pictures[theme])
            else:
                self._drawing.start()
            area = self.rect().adjusted(_PADDING, _PADDING + _PICTURE_HEIGHT + 4, -_PADDING, 0)
            lesson = area.adjusted(0, self.fontMetrics().lineSpacing() + 2, 0, 0)
            painter.setPen(theme.colour("muted"))
            painter.drawText(lesson, Qt.TextFlag.TextWordWrap, self.example.teaches)
            font = self.font()
            font.setBold(True)
            needed = QFontMetrics(font).horizontalAdvance(self.example.title)
            font.setPointSizeF(font.pointSizeF() * min(0.96 * area.width() / needed, 1))
            painter.setFont(font)
            painter.setPen(theme.colour("foreground"))
            painter.drawText(area, 0, self.example.title)

    @Slot()
    def _draw_picture(self) -> None:
        theme, size = current_theme(), QSize(_CARD_WIDTH - 2 * _PADDING, _PICTURE_HEIGHT)
        self.pictures[theme] = _thumbnail(self.example, theme, size, self.devicePixelRatioF())
        self.update()


def _thumbnail(example: Example, theme: Theme, size: QSize, density: float) -> QPixmap:
    """The example's nodes and arcs, without their numbers."""
    network = reader.read(example.path.read_text(encoding="utf-8"), unmonitored)
    figure = FigureFactory().plain(network, None)
    figure = dataclasses.replace(
        figure,
        label=lambda _arc: (),
        caption=lambda _node: (),
        arc_style=np.full_like(figure.arc_style, ArcStyle.FLOW),
        load=np.full(len(figure.load), 0.25),
    )
    scene = Scene(figure, text_size=1.4)
    picture = QPixmap(size * density)
    picture.setDevicePixelRatio(density)
    picture.fill(theme.colour("background"))
    if (bounds := scene.bounds()) is not None:
        box = bounds.grown(6)
        zoom = box.zoom_to_fit(complex(size.width(), size.height()), 1)
        with QPainter(picture) as painter:
            painter.translate(size.width() / 2, size.height() / 2)
            painter.scale(zoom, zoom)
            painter.translate(-box.centre.real, -box.centre.imag)
            paint_scene(painter, scene, box, 1, theme, EditorState())
    return picture


def _heading(text: str, scale: float) -> QLabel:
    label = plain_label(text, bold=True)
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label
