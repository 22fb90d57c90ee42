"""Functions of ε, each against its requirement. On a whole curve, ε can be dragged."""

import html
import math
from fractions import Fraction
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QMouseEvent

from netflow_gui.base.numbers import Number, ratio
from netflow_gui.solvers.problems.parametric.solution import curve_of
from netflow_gui.solvers.steps.problem_view import Trace
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.scene.text import shortened
from netflow_gui.ui.panels.plots.plot_panel import PlotPanel, height_of, plot_pen
from netflow_gui.ui.session.solve_session import SolveSession

_SNAP_PIXELS = 6
_MAX_MARKERS = 40


class EpsilonPlot(PlotPanel):
    """Plots the functions of ε in the problem's current view."""

    def __init__(self, session: SolveSession, when_empty: str):
        super().__init__("f(ε)", when_empty)
        self._session = session
        session.shown_changed.connect(self.refresh_soon)

    def build(self) -> None:
        self.plot = self.add_plot()
        self.others, self.levels, self.level, self.curve, self.point = (
            self.plot.plot(antialias=True) for _ in range(5)
        )
        self._mark = self.plot.addLine(x=0)
        self.plot.viewport().installEventFilter(self)

    def draw(self, theme: Theme) -> bool:
        view, result = self._session.view, self._session.result
        if view is None or (plot := view.plot) is None:
            return False
        *others, current = plot.traces
        end, mark = height_of(plot.end) or 1.0, height_of(plot.mark)
        x, y = _joined([current])
        for item, traces, pen in (
            (self.others, others, plot_pen(theme.tint("flow", 0.45), width=1.5)),
            (
                self.levels,
                _levels(others, plot.end),
                plot_pen(theme.tint("limit", 0.45), is_dashed=True),
            ),
            (
                self.level,
                _levels([current], plot.end),
                plot_pen(theme.limit, width=2, is_dashed=True),
            ),
        ):
            item.setData(*_joined(traces), pen=pen, connect="finite")
        dot: dict[str, Any] = {"symbolPen": None, "symbolBrush": theme.flow, "symbolSize": 7}
        symbol = "o" if len(x) <= _MAX_MARKERS else None
        self.curve.setData(x[:-1], y[:-1], pen=plot_pen(theme.flow, width=3), symbol=symbol, **dot)
        here = [mark] if len(x) > 1 else []
        dot |= {"symbolBrush": theme.cut, "symbolSize": 14}
        value = np.interp(here, x[:-1], y[:-1]) if here else []
        self.point.setData(here, value, pen=None, symbol="o", **dot)
        self._mark.setPos(mark)
        self._mark.setPen(plot_pen(theme.cut, width=1.5))
        top = np.nanmax([0, *_joined(plot.traces)[1]]) or 1
        self.plot.setRange(xRange=(0, end), yRange=(0, top), padding=0.07)
        size = f"{self.font().pointSizeF():.0f}pt"
        self.plot.setTitle(
            html.escape(shortened(plot.title, 40)), color=theme.foreground, size=size
        )
        style = {"color": theme.muted, "font-size": size}
        self.plot.setLabel("bottom", "ε", **style)
        self.plot.setLabel(
            "left", "maximum flow" + (", and r dashed" if current.level else ""), **style
        )
        is_whole = curve_of(result) is not None
        self.plot.viewport().setCursor(
            Qt.CursorShape.SizeHorCursor if is_whole else Qt.CursorShape.ArrowCursor
        )
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        curve = curve_of(self._session.result)
        if not isinstance(event, QMouseEvent) or curve is None:
            return False
        if event.buttons() & Qt.MouseButton.LeftButton:
            box = self.plot.getViewBox()
            at = box.mapSceneToView(self.plot.mapToScene(event.position().toPoint())).x()
            corners = [epsilon for epsilon, _ in curve.corners]
            self._session.view_state.set_epsilon(_snapped(at, box.viewPixelSize()[0], corners))
            self.refresh()
        return True


def _snapped(at: float, pixel: float, corners: list[Number]) -> Number:
    """A corner if one is near, and otherwise a round number."""
    nearest = min(corners, key=lambda corner: abs(height_of(corner) - at))
    if abs(height_of(nearest) - at) <= _SNAP_PIXELS * pixel:
        return nearest
    power = Fraction(10) ** math.floor(math.log10(pixel))
    unit = next(power * digit for digit in (2, 5, 10) if power * digit >= pixel)
    return ratio(round(Fraction(at) / unit) * unit, 1)


def _levels(traces: list[Trace], end: Number) -> list[Trace]:
    levels = (trace.level for trace in traces if trace.level is not None)
    return [Trace([(0, level), (end, level)]) for level in levels]


def _joined(traces: Any) -> tuple[Any, Any]:
    """All points, with a gap after each trace."""
    points = [
        point
        for trace in traces
        for point in (*((height_of(x), height_of(y)) for x, y in trace.points), (np.nan, np.nan))
    ]
    x, y = np.array(points or [(np.nan, np.nan)]).T
    return (x, y) if len(x) > 1 else (x[:0], y[:0])
