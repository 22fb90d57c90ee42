"""A run's measures by iteration, drawn boldly as far as the current step."""

from bisect import bisect_right
from typing import Any

import numpy as np
from PySide6.QtCore import Slot

from netflow_gui.base.numbers import Number, show_readable
from netflow_gui.solvers.steps.step import TOTAL_KILTER
from netflow_gui.solvers.teaching.timeline import Timeline
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.panels.plots.plot_panel import PlotPanel, height_of, plot_pen, whole_spacing
from netflow_gui.ui.session.player import Player

_MAX_POINTS = 600
_MAX_MARKERS = 60


class ProgressPlots(PlotPanel):
    """A chart for each measure of the run. A click seeks to that iteration."""

    def __init__(self, player: Player):
        super().__init__("Progress", "No iteration has ended, so there is nothing to plot.")
        self._player = player
        self._timeline: Timeline | None = None
        self._steps: list[int] = []
        self.charts: dict[str, Chart] = {}
        player.moved.connect(self.refresh_soon)
        player.grew.connect(self.refresh_soon)

    def draw(self, theme: Theme) -> bool:
        timeline = self._player.timeline
        if timeline is not self._timeline:
            self._timeline, self._steps = timeline, []
            for chart in self.charts.values():
                chart.clear()
        if timeline is None:
            return False
        known = bisect_right(timeline.iteration_ends, self._player.last)
        for index in timeline.iteration_ends[len(self._steps) : known]:
            self._steps.append(index)
            for name, value in (timeline.steps[index].measures or {}).items():
                if name not in self.charts:
                    self.charts[name] = Chart(name, self.add_plot())
                    self.charts[name].plot.scene().sigMouseClicked.connect(self._go_to_click)
                self.charts[name].values.append(value)
        for chart in self.charts.values():
            chart.plot.setVisible(bool(chart.values))
            if chart.values:
                now = bisect_right(self._steps, self._player.index) - 1
                is_past_gap = timeline.has_gap and self._player.is_at_end
                chart.draw(now, theme, is_past_gap or self._steps[now] != self._player.index)
        return any(chart.values for chart in self.charts.values())

    @Slot(object)
    def _go_to_click(self, click: Any) -> None:
        for chart in self.charts.values():
            if chart.values and chart.plot.underMouse():
                iteration = round(chart.plot.getViewBox().mapSceneToView(click.scenePos()).x())
                self._player.seek(self._steps[min(max(iteration, 0), len(chart.values) - 1)])


class Chart:
    """One measure. An infinite value is a triangle along the top."""

    def __init__(self, name: str, plot: Any):
        self._name, self.plot = name, plot
        self.values: list[Number] = []
        self._heights = np.zeros(0)
        self._whole, self.so_far, self._infinite = (
            self.plot.plot(antialias=True) for _ in range(3)
        )
        self._cursor = self.plot.addLine(x=0)

    def clear(self) -> None:
        self.values, self._heights = [], np.zeros(0)

    def draw(self, now: int, theme: Theme, is_behind: bool = False) -> None:
        """`is_behind` says that the step shown lies after value `now`, which is -1 before any."""
        fresh = [height_of(value) for value in self.values[len(self._heights) :]]
        heights = self._heights = np.concatenate([self._heights, fresh])
        now, role = min(now, len(heights) - 1), "wrong" if self._name == TOTAL_KILTER else "flow"
        colour, is_finite = theme.colour(role), np.isfinite(heights)
        finite = heights[is_finite] if is_finite.any() else np.zeros(1)
        low, high = finite.min(), finite.max()
        if high == low:
            high += max(1, abs(high) / 10)
        top = high if is_finite.all() else high + (high - low) * 0.15
        shown = np.union1d(
            np.arange(0, len(heights), len(heights) // _MAX_POINTS + 1), [max(now, 0)]
        )
        x, beyond = shown[is_finite[shown]], shown[~is_finite[shown] & (shown <= now)]
        done, is_few = x[x <= now], len(heights) <= _MAX_MARKERS
        pen = plot_pen(colour, width=2 if is_few else 1)
        marker = {"symbolPen": None, "symbolBrush": colour, "symbolSize": 7}
        self._whole.setData(x, heights[x], pen=plot_pen(theme.tint(role, 0.5)))
        self.so_far.setData(done, heights[done], pen=pen, symbol="o" if is_few else None, **marker)
        self._infinite.setData(beyond, np.full(len(beyond), top), pen=None, symbol="t1", **marker)
        self._cursor.setPos(max(now, 0))
        self._cursor.setPen(plot_pen(theme.muted, is_dashed=True))
        self.plot.setRange(xRange=(0, max(len(heights) - 1, 1)), yRange=(low, top), padding=0.06)
        self.plot.getAxis("bottom").setTickSpacing(*[whole_spacing(len(heights))] * 2)
        name = f"Last {self._name.lower()}" if is_behind else self._name
        title = f"{name}: {show_readable(self.values[now])}" if now >= 0 else self._name
        self.plot.setTitle(title, color=theme.foreground, size="9pt")
