"""A plot of f(ε) as plain lines and texts, for a plate to draw under its network."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from netflow_gui.model.numbers import INFINITY, Number, brief
from netflow_gui.solvers.signs import Line, Span
from netflow_gui.solvers.sketch import Plot
from netflow_gui.ui.canvas import lettering, strokes
from netflow_gui.ui.theme import Theme

HEIGHT = 230
_WIDEST, _SIDE, _TOP, _FOOT, _TICK = 560, 70, 40, 34, 4


class Stroke(NamedTuple):
    points: Sequence[complex]
    ink: str
    width: float = 1
    dashed: bool = False


class Chart(NamedTuple):
    strokes: list[Stroke]
    texts: list[tuple[Line, complex]]
    """Each with its centre."""

    def paint(self, painter: QPainter, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for points, ink, width, dashed in self.strokes:
            painter.setPen(strokes.pen(theme.colour(ink), width, dashed))
            strokes.draw_polylines(painter, np.array([points]))
        for line, centre in self.texts:
            lettering.paint_text(painter, (line,), centre, theme)


def chart_of(plot: Plot, sheet_width: float) -> Chart:
    """The axes are marked at the stressed curve's corners, in exact numbers."""
    traces = [
        trace._replace(points=[point for point in trace.points if INFINITY not in point])
        for trace in plot.traces
    ]
    stressed, wide, high = traces[-1], min(sheet_width, _WIDEST) - 2 * _SIDE, HEIGHT - _TOP - _FOOT
    origin = complex((sheet_width - wide) / 2, _TOP + high)
    end = max((x for trace in traces for x, _ in trace.points), default=0) or 1
    levels = [] if stressed.level is None else [stressed.level]
    top = max([*levels, *(y for trace in traces for _, y in trace.points)], default=0) or 1

    def at(x: Number, y: Number) -> complex:
        return origin + complex(wide * float(x / end), -high * float(y / top))

    mark = min(plot.mark, end)
    drawn = [
        Stroke([at(0, top) - 8j, origin, at(end, 0) + 8], "muted"),
        *(Stroke([at(*point) for point in trace.points], "idle") for trace in traces[:-1]),
        *(Stroke([at(0, level), at(end, level)], "need", 1.5, True) for level in levels),
        Stroke([at(mark, 0), at(mark, top)], "cut", 1.2, True),
        Stroke([at(*point) for point in stressed.points], "flow", 3),
    ]
    texts: list[tuple[Line, complex]] = [
        ((Span(lettering.shortened(plot.title, 48), "ink", True),), complex(sheet_width / 2, 16)),
        ((Span("ε"),), at(end, 0) + 18),
    ]
    across = [mark, 0, end, *(x for x, _ in stressed.points)]
    for line, spot in _apart(across, lambda x: at(x, 0)):
        drawn.append(Stroke([spot, spot + _TICK * 1j], "muted"))
        texts.append((line, spot + 15j))
    for line, spot in _apart([*levels, 0, *(y for _, y in stressed.points)], lambda y: at(0, y)):
        drawn.append(Stroke([spot, spot - _TICK], "muted"))
        texts.append((line, spot - 2 * _TICK - lettering.line_width(line) / 2))
    return Chart([stroke for stroke in drawn if len(stroke.points) > 1], texts)


def _apart(
    values: Iterable[Number], place: Callable[[Number], complex]
) -> Iterator[tuple[Line, complex]]:
    """The values as labels, without those that would touch an earlier one."""
    taken: list[tuple[complex, complex]] = []
    for value in values:
        line, spot = (Span(brief(value)),), place(value)
        half = lettering.half_size((line,))
        if all(
            abs((spot - other).real) > (half + size).real
            or abs((spot - other).imag) > (half + size).imag
            for other, size in taken
        ):
            taken.append((spot, half))
            yield line, spot
