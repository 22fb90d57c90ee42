"""The controls of a run: step buttons, the timeline, the size of a step and the speed."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QSlider, QStyle, QToolButton, QWidget

from netflow_gui.ui.common.widgets import named
from netflow_gui.ui.session.player import SPEEDS, Player


class _TimelineSlider(QSlider):
    """The timeline's slider."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The handle jumps to the pointer, and can be dragged on from there."""
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        offset, span = round(event.position().x()) - handle // 2, self.width() - handle
        self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), offset, span))
        super().mousePressEvent(event)


class PlaybackBar(QWidget):
    """The row of controls under the canvas, which is there only during a run."""

    def __init__(self, player: Player, buttons: Sequence[QToolButton]):
        super().__init__()
        self._player = player
        self.slider = named(_TimelineSlider(Qt.Orientation.Horizontal), "Timeline")
        self.position = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.position.setMinimumWidth(self.fontMetrics().horizontalAdvance("Step 000 of 000"))
        self.step_size = named(QComboBox(), "Size of a step", "How far one press of an arrow goes")
        self.step_size.addItems(["Every step", "Whole iterations"])
        self.speed = named(QComboBox(maxVisibleItems=len(SPEEDS)), "Speed", "Speed")
        self.speed.addItems([f"{speed:g}×" for speed in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(player.speed))
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 2, 6, 2)
        row.setSpacing(2)
        for button in buttons:
            button.setAutoRaise(True)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            button.setIconSize(button.iconSize() * 1.3)
            row.addWidget(button)
        for widget in (self.slider, self.position, self.step_size, self.speed):
            if widget is not self.position:
                widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addSpacing(6)
            row.addWidget(widget, stretch=int(widget is self.slider))

        self.slider.valueChanged.connect(player.seek)
        self.step_size.currentIndexChanged.connect(self._set_pace)
        self.speed.currentIndexChanged.connect(self._set_pace)
        player.moved.connect(self._refresh)
        player.grew.connect(self._refresh)
        self._refresh()

    def change_speed(self, notches: int) -> None:
        self.speed.setCurrentIndex(
            min(max(self.speed.currentIndex() + notches, 0), len(SPEEDS) - 1)
        )

    @Slot()
    def _set_pace(self) -> None:
        self._player.by_iteration = self.step_size.currentIndex() == 1
        self._player.speed = SPEEDS[self.speed.currentIndex()]

    @Slot()
    def _refresh(self) -> None:
        player = self._player
        self.slider.blockSignals(True)
        self.slider.setRange(0, player.last)
        self.slider.setValue(player.index)
        self.slider.blockSignals(False)
        total = f" of {player.last:,}" if player.is_complete else ""
        self.position.setText(f"Step {player.index:,}{total}")
