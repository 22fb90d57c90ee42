"""A chart of plain lines and texts that goes with an exported network, and the plot of f(ε)."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from netflow_gui.base.numbers import INFINITY, Number, show_short
from netflow_gui.solvers.steps.problem_view import Plot
from netflow_gui.solvers.steps.styles import Line, Span
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.text import (
    half_size,
    line_width,
    paint_text,
    shortened,
)

_HEIGHT = 230
_WIDTH, _SIDE, _TOP, _FOOT, _TICK = 520, 70, 40, 34, 4


class Stroke(NamedTuple):
    """A polyline with its colour and width."""

    points: Sequence[complex]
    colour: str
    width: float = 1
    dashed: bool = False
    strength: float = 1
    """Below 1 it is a pale band with square ends, which can shade a cell."""


class Chart(NamedTuple):
    """Lines and texts that both QPainter and TikZ can draw."""

    strokes: list[Stroke]
    texts: list[tuple[Line, complex]]
    """Each with its centre."""
    size: complex

    def paint(self, painter: QPainter, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for points, colour, width, dashed, strength in self.strokes:
            pen = primitives.pen(theme.tint(colour, strength), width, dashed)
            if strength < 1:
                pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(pen)
            primitives.draw_polylines(painter, np.array([points]))
        for line, centre in self.texts:
            paint_text(painter, (line,), centre, theme)

    def scale_in(self, room: QRectF, most: float) -> float:
        """The largest scale, up to `most`, at which it fits into the room."""
        return min(room.width() / self.size.real, room.height() / self.size.imag, most)

    def paint_in(self, painter: QPainter, room: QRectF, scale: float, theme: Theme) -> None:
        """Paint it in the middle of the room."""
        painter.save()
        painter.translate(room.center())
        painter.scale(scale, scale)
        painter.translate(-self.size.real / 2, -self.size.imag / 2)
        self.paint(painter, theme)
        painter.restore()


def plot_chart(plot: Plot) -> Chart | None:
    """The plot as a chart. The axes are marked at the last curve's corners, in exact numbers."""
    traces = [
        trace._replace(points=[point for point in trace.points if INFINITY not in point])
        for trace in plot.traces
    ]
    if not any(len({x for x, _ in trace.points}) > 1 for trace in traces):
        return None
    stressed, wide, high = traces[-1], _WIDTH - 2 * _SIDE, _HEIGHT - _TOP - _FOOT
    origin = complex(_SIDE, _TOP + high)
    end = max((x for trace in traces for x, _ in trace.points), default=0) or 1
    levels = [] if stressed.level is None else [stressed.level]
    top = max([*levels, *(y for trace in traces for _, y in trace.points)], default=0) or 1

    def at(x: Number, y: Number) -> complex:
        return origin + complex(wide * float(x / end), -high * float(y / top))

    mark = min(plot.mark, end)
    drawn = [
        Stroke([at(0, top) - 8j, origin, at(end, 0) + 8], "muted"),
        *(Stroke([at(*point) for point in trace.points], "idle") for trace in traces[:-1]),
        *(Stroke([at(0, level), at(end, level)], "limit", 1.5, True) for level in levels),
        Stroke([at(mark, 0), at(mark, top)], "cut", 1.2, True),
        Stroke([at(*point) for point in stressed.points], "flow", 3),
    ]
    texts: list[tuple[Line, complex]] = [
        ((Span(shortened(plot.title, 48), "foreground", True),), complex(_WIDTH / 2, 16)),
        ((Span("ε"),), at(end, 0) + 18),
    ]
    across = [mark, 0, end, *(x for x, _ in stressed.points)]
    for line, spot in _apart(across, lambda x: at(x, 0)):
        drawn.append(Stroke([spot, spot + _TICK * 1j], "muted"))
        texts.append((line, spot + 15j))
    for line, spot in _apart([*levels, 0, *(y for _, y in stressed.points)], lambda y: at(0, y)):
        drawn.append(Stroke([spot, spot - _TICK], "muted"))
        texts.append((line, spot - 2 * _TICK - line_width(line) / 2))
    return Chart(
        [stroke for stroke in drawn if len(stroke.points) > 1], texts, complex(_WIDTH, _HEIGHT)
    )


def _apart(
    values: Iterable[Number], place: Callable[[Number], complex]
) -> Iterator[tuple[Line, complex]]:
    """The values as labels, without those that would touch an earlier one."""
    taken: list[tuple[complex, complex]] = []
    for value in values:
        line, spot = (Span(show_short(value)),), place(value)
        half = half_size((line,))
        if all(
            abs((spot - other).real) > (half + size).real
            or abs((spot - other).imag) > (half + size).imag
            for other, size in taken
        ):
            taken.append((spot, half))
            yield line, spot
