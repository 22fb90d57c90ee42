"""A method's tableau as a textbook sets it, for slides, documents and presentations."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from netflow_gui.solvers.steps.styles import Line, Span
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.drawing.painting.chart import Chart, Stroke
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.text import LINE_HEIGHT, line_width, shortened

_MAX_ROWS, _MAX_COLUMNS = 30, 16
_MARGIN, _PADDING, _NARROWEST = 7, 4, 26
_ONE_LINE, _TWO_LINES = 25, 39
_CIRCLE_RADIUS = 9.5
_HALF_CIRCLE = _CIRCLE_RADIUS * np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 9))


def titled_cells(tableau: Tableau, rows: Sequence[int], columns: Sequence[int]) -> list[list[Cell]]:
    """These cells of the tableau, under a row of titles and after a column of titles."""
    cells = [[Cell(""), *(Cell(tableau.column_title(column)) for column in columns)]]
    for row in rows:
        title = Cell(tableau.row_title(row), is_margin=True)
        cells.append([title, *(tableau.cell(row, column) for column in columns)])
    return cells


def tableau_chart(tableau: Tableau) -> Chart | None:
    """Return None if the tableau is empty, or too large to read."""
    if tableau.rows > _MAX_ROWS or not 0 < tableau.columns <= _MAX_COLUMNS:
        return None
    cells = titled_cells(tableau, range(tableau.rows), range(tableau.columns))
    for row, line in enumerate(cells):
        for column in range(len(line) if row == 0 else 1):
            line[column] = Cell(shortened(line[column].text))
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    heights = [_TWO_LINES if any(map(_has_two_lines, row)) else _ONE_LINE for row in cells]
    across, down = (np.cumsum([_MARGIN, *sizes]).tolist() for sizes in (widths, heights))
    placed = [
        (cell, Box(complex(left, top), complex(right, bottom)))
        for row, (top, bottom) in zip(cells, pairwise(down), strict=True)
        for cell, (left, right) in zip(row, pairwise(across), strict=True)
    ]
    ruled = [down[row + 1] - 3 for row, each in enumerate(cells) if each[-1].is_ruled]
    rules = [[complex(across[0], y), complex(across[-1], y)] for y in (*down[1:], *ruled)]
    rules += [[complex(x, down[0]), complex(x, down[-1])] for x in across[1:]]
    strokes = [
        *(band for each in placed for band in _bands(*each)),
        *(Stroke(rule, "idle") for rule in rules),
        *(_circle(cell, box) for cell, box in placed if cell.circled),
    ]
    texts = [text for each in placed for text in _texts(*each)]
    return Chart(strokes, texts, complex(across[-1] + _MARGIN, down[-1] + _MARGIN))


def _main_line(cell: Cell) -> Line:
    colour = "idle" if cell.faint else "flow" if cell.corner else "foreground"
    main = Span(cell.text.replace("\n", " "), colour, bold=bool(cell.corner) or cell.emphasised)
    return (main,) if cell.text else ()


def _has_two_lines(cell: Cell) -> bool:
    return bool(cell.corner or cell.note)


def _note(cell: Cell) -> Span:
    is_sign = cell.note in ("+", "−")
    return Span(cell.note, "path" if is_sign else "muted", bold=is_sign)


def _width(cell: Cell) -> float:
    above = line_width((Span(f"{cell.corner} "), _note(cell)))
    main = line_width(_main_line(cell)) + (10 if cell.circled else 2)
    return max(above, main, _NARROWEST) + 2 * _PADDING


def _middle(cell: Cell, box: Box) -> complex:
    """Where the cell's own value goes. It keeps clear of the small texts above."""
    return box.centre + (7j if _has_two_lines(cell) else 0)


def _texts(cell: Cell, box: Box) -> Iterator[tuple[Line, complex]]:
    if line := _main_line(cell):
        yield line, _middle(cell, box)
    top = box.top + LINE_HEIGHT / 2
    if cell.corner:
        line = (Span(cell.corner, "foreground"),)
        yield line, complex(box.left + _PADDING + line_width(line) / 2, top)
    if cell.note:
        line = (_note(cell),)
        yield line, complex(box.right - _PADDING - line_width(line) / 2, top)


def _bands(cell: Cell, box: Box) -> Iterator[Stroke]:
    """The cell's shade, and the lines that cover its row and its column."""
    centre, half = box.centre, box.size / 2
    across = [centre - half.real, centre + half.real]
    if cell.emphasised:
        yield Stroke(across, "path", box.size.imag, strength=0.22)
    elif cell.is_margin:
        yield Stroke(across, "idle", box.size.imag, strength=0.12)
    if cell.is_row_crossed:
        yield Stroke(across, "cut", 4, strength=0.35)
    if cell.is_column_crossed:
        yield Stroke([centre - 1j * half.imag, centre + 1j * half.imag], "cut", 4, strength=0.35)


def _circle(cell: Cell, box: Box) -> Stroke:
    flat = max(line_width(_main_line(cell)) / 2 + 5 - _CIRCLE_RADIUS, 0)
    points = np.concatenate([_HALF_CIRCLE + flat, -_HALF_CIRCLE - flat, _HALF_CIRCLE[:1] + flat])
    return Stroke((_middle(cell, box) + points).tolist(), "foreground", 1.1)
