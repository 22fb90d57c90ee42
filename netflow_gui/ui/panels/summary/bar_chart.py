"""The small bar chart of one section of a summary. Importing this module imports pyqtgraph."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPen
from PySide6.QtWidgets import QWidget

from netflow_gui.base.numbers import Number, ratio, show_readable
from netflow_gui.ui.common.theme import current_theme

_LONGEST_LABEL = 11


class Bar(NamedTuple):
    """The length and the limit are shares of the chart's full width."""

    box: QRect
    """Where a bar of the full width would be, in the pixels of the chart's parent."""
    length: float
    limit: float
    is_full: bool


class BarChart(pg.GraphicsView):  # type: ignore[misc]
    """Bars against their limits, over a scale.

    It is transparent and lies over the lines of a list, which has the names and takes the clicks.
    """

    def __init__(self, parent: QWidget):
        super().__init__(parent, background=None)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCacheMode(pg.GraphicsView.CacheModeFlag.CacheNone)
        self.viewport().setAutoFillBackground(False)
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False, invertY=True)
        self.axis = pg.AxisItem("bottom", linkView=self._box, maxTickLength=3)
        font = QFont(parent.font())
        font.setPointSizeF(0.85 * parent.fontInfo().pointSizeF())
        self.axis.setStyle(tickFont=font, tickTextOffset=0, tickAlpha=255)
        no_pen = QPen(Qt.PenStyle.NoPen)
        self.limits, self.bars = (
            pg.BarGraphItem(x0=0, width=[0], y0=[0], height=0, pen=no_pen) for _ in range(2)
        )
        self._box.addItem(self.limits, ignoreBounds=True)
        self._box.addItem(self.bars, ignoreBounds=True)
        self.addItem(self._box)
        self.addItem(self.axis)

    def show_bars(
        self, area: QRect, bars: Sequence[Bar], longest: Number, axis_height: int
    ) -> None:
        """`longest` is the amount that the full width stands for. The scale ends the area."""
        theme, first = current_theme(), bars[0].box
        plot = QRectF(first.left() - area.left(), 0, first.width(), area.height() - axis_height)
        self.setGeometry(area)
        self._box.setGeometry(plot)
        self._box.setRange(xRange=(0, 1), yRange=(0, plot.height()), padding=0)
        rows = {"y0": [bar.box.top() - area.top() for bar in bars], "height": first.height()}
        self.limits.setOpts(**rows, width=[bar.limit for bar in bars], brush=theme.line)
        # An amount that is not 0 gets at least one pixel.
        lengths = [bar.length and max(bar.length, 1 / max(plot.width(), 1)) for bar in bars]
        colours = [theme.wrong if bar.is_full else theme.flow for bar in bars]
        self.bars.setOpts(**rows, width=lengths, brushes=colours)
        # A label is left out if it would reach beyond this margin.
        self.axis.setStyle(hideOverlappingLabels=area.right() - first.right())
        self.axis.setVisible(axis_height > 0)
        self.axis.setGeometry(QRectF(plot.left(), plot.bottom(), plot.width(), axis_height))
        self.axis.setPen(theme.line)
        self.axis.setTextPen(theme.muted)
        self.axis.setTicks([self._ticks_that_fit(longest, plot.width())])

    def _ticks_that_fit(self, longest: Number, width: float) -> list[tuple[float, str]]:
        """Every tick, or every second or fourth if their labels would touch."""
        ticks, metrics = _ticks(longest), QFontMetrics(self.axis.style["tickFont"])
        needed = max(metrics.horizontalAdvance(f"{text}0") for _, text in ticks)
        while len(ticks) > 1 and ticks[1][0] * width < needed:
            ticks = ticks[::2]
        return ticks


def _ticks(longest: Number) -> list[tuple[float, str]]:
    """Round amounts, each at its share of the longest. They are exact, however large.

    >>> _ticks(500)
    [(0.0, '0'), (0.4, '200'), (0.8, '400')]
    """
    power = Fraction(1)
    while 10 * power <= longest:
        power *= 10
    while power > longest:
        power /= 10
    steps = (power * factor for factor in (Fraction(1, 2), 1, 2, 5))
    step = next(each for each in steps if longest < 5 * each)
    amounts = [ratio(count * step, 1) for count in range(int(longest / step) + 1)]
    ticks = [(float(amount / longest), show_readable(amount)) for amount in amounts]
    return [(place, text if len(text) <= _LONGEST_LABEL else "") for place, text in ticks]
