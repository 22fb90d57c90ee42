"""What the pyqtgraph panels share. The library is slow to import, so it waits for a first plot."""

from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Slot
from PySide6.QtGui import QColor, QPen, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QWidget

from netflow_gui.base.numbers import Number, show_approximately
from netflow_gui.ui.common.theme import Theme, current_theme
from netflow_gui.ui.common.widgets import plain_label

_PAUSE_MILLISECONDS = 150
_AXES = ("left", "bottom")
_HIGHEST = 10**300


def height_of(value: Number) -> float:
    return value if isinstance(value, float) else float(min(max(value, -_HIGHEST), _HIGHEST))


def plot_pen(colour: QColor | str, width: float = 1, is_dashed: bool = False) -> QPen:
    pen = QPen(QColor(colour), width, Qt.PenStyle.DashLine if is_dashed else Qt.PenStyle.SolidLine)
    pen.setCosmetic(True)
    return pen


class PlotPanel(QWidget):
    """Shows plots, or a line on why there are none. It draws only while visible, and not often."""

    def __init__(self, name: str, when_empty: str):
        super().__init__(accessibleName=name)
        self._page, self._views = QWidget(), list[Any]()
        self._row = QHBoxLayout(self._page)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(0)
        self._empty = plain_label(when_empty, muted=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._empty.setMargin(12)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self._page)
        self._is_built = False
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._timer.timeout.connect(self.refresh)

    def add_plot(self) -> Any:
        """A plot without pyqtgraph's menus, buttons and dragging. Give it finite data only."""
        from pyqtgraph import PlotWidget

        view = PlotWidget(enableMenu=False)
        view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        view.setMouseEnabled(False, False)
        view.hideButtons()
        view.plotItem.setContentsMargins(2, 2, 10, 2)
        for side in _AXES:
            view.getAxis(side).enableAutoSIPrefix(False)
            view.getAxis(side).setStyle(maxTickLevel=0)
            view.getAxis(side).tickStrings = _tick_labels
        self._views.append(view)
        self._row.addWidget(view, stretch=1)
        return view

    def set_empty_text(self, text: str) -> None:
        self._empty.setText(text)

    def build(self) -> None:
        """Add the plots and their items. This is called once, before the first `draw`."""

    def draw(self, theme: Theme) -> bool:
        """Bring the plots up to date, and say whether there is anything in them."""
        raise NotImplementedError

    @Slot()
    def refresh_soon(self) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start()

    @Slot()
    def refresh(self) -> None:
        if not self._is_built:
            self._is_built = True
            self.build()
        theme = current_theme()
        self._stack.setCurrentWidget(self._page if self.draw(theme) else self._empty)
        for view in self._views:
            view.setBackground(theme.background)
            for side in _AXES:
                view.getAxis(side).setPen(theme.idle)
                view.getAxis(side).setTextPen(theme.muted)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh_soon()


def _tick_labels(values: list[float], _scale: float, spacing: float) -> list[str]:
    """Grouped digits, as elsewhere in the window. Rounding leaves a tick at 0 slightly off."""
    return [show_approximately(x if abs(x) > spacing / 1000 else 0) for x in values]


def whole_spacing(count: int) -> int:
    spacings = (digit * 10**power for power in range(10) for digit in (1, 2, 5))
    return next(spacing for spacing in spacings if count <= 6 * spacing)
