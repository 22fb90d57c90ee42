"""A plot of f(ε) or a tableau as plain lines and texts, to be drawn under an exported network."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from netflow_gui.base.numbers import INFINITY, Number, show_short
from netflow_gui.solvers.steps.problem_view import Plot
from netflow_gui.solvers.steps.styles import Line, Span
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.common.theme import Theme
from netflow_gui.ui.drawing.painting import primitives
from netflow_gui.ui.drawing.scene.text import (
    LINE_HEIGHT,
    half_size,
    line_width,
    paint_text,
    shortened,
)

_HEIGHT = 230
_MAX_ROWS, _MAX_COLUMNS, _PADDING = 30, 16, 7
_WIDTH, _SIDE, _TOP, _FOOT, _TICK = 520, 70, 40, 34, 4


class Stroke(NamedTuple):
    """A polyline with its colour and width."""

    points: Sequence[complex]
    colour: str
    width: float = 1
    dashed: bool = False


class Chart(NamedTuple):
    """Lines and texts that both QPainter and TikZ can draw."""

    strokes: list[Stroke]
    texts: list[tuple[Line, complex]]
    """Each with its centre."""
    size: complex

    def paint(self, painter: QPainter, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for points, colour, width, dashed in self.strokes:
            painter.setPen(primitives.pen(theme.colour(colour), width, dashed))
            primitives.draw_polylines(painter, np.array([points]))
        for line, centre in self.texts:
            paint_text(painter, (line,), centre, theme)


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


def titled_cells(tableau: Tableau, rows: Sequence[int], columns: Sequence[int]) -> list[list[Cell]]:
    """These cells of the tableau, under a row of titles and after a column of titles."""
    cells = [[Cell(""), *(Cell(tableau.column_title(column)) for column in columns)]]
    for row in rows:
        title = Cell(tableau.row_title(row), is_margin=True)
        cells.append([title, *(tableau.cell(row, column) for column in columns)])
    return cells


def tableau_chart(tableau: Tableau) -> Chart | None:
    if tableau.rows > _MAX_ROWS or not 0 < tableau.columns <= _MAX_COLUMNS:
        return None
    cells = titled_cells(tableau, range(tableau.rows), range(tableau.columns))
    lines = [[_line(cell) for cell in row] for row in cells]
    widths = [max(map(line_width, column)) for column in zip(*lines, strict=True)]
    across = np.cumsum([_PADDING, *(width + 2 * _PADDING for width in widths)]).tolist()
    down = [2 * _PADDING + row * (LINE_HEIGHT + _PADDING) for row in range(len(cells) + 1)]
    ruled = [down[row + 1] - 3 for row, each in enumerate(cells) if each[-1].is_ruled]
    rules = [[complex(across[0], y), complex(across[-1], y)] for y in (*down[1:], *ruled)]
    rules += [[complex(x, down[0]), complex(x, down[-1])] for x in across[1:]]
    texts = [
        (line, complex(left + right, top + bottom) / 2)
        for row, (top, bottom) in zip(lines, pairwise(down), strict=True)
        for line, (left, right) in zip(row, pairwise(across), strict=True)
    ]
    size = complex(across[-1] + _PADDING, down[-1] + 2 * _PADDING)
    return Chart([Stroke(rule, "idle") for rule in rules], texts, size)


def _line(cell: Cell) -> Line:
    colour = "path" if cell.emphasised else "idle" if cell.faint else "foreground"
    text = "○" if cell.circled and not cell.text else cell.text
    is_badge = cell.circled and bool(cell.text)
    main = Span(text, colour, cell.emphasised or cell.circled, is_badge)
    spans = (
        Span(f"[{cell.corner}] " if cell.corner else ""),
        main,
        Span(f" {cell.note}" if cell.note else ""),
    )
    return tuple(span for span in spans if span.text)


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
