"""What a worked solution or an exercise sheet is made of, whatever it is written as."""

from collections.abc import Sequence
from dataclasses import dataclass

from netflow_gui.base.numbers import show
from netflow_gui.solvers.results.solution import Table
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.drawing.painting.chart import Chart
from netflow_gui.ui.drawing.painting.tableau_chart import tableau_chart, titled_cells
from netflow_gui.ui.export.images.export_figure import ExportFigure

FIGURE_ROOM = 760 + 620j
"""The pixels to which a real network is fitted, so that its names are legible on a page."""
_MAX_ROWS, _MAX_COLUMNS = 60, 16


@dataclass(frozen=True)
class ReportTable:
    """A table of a report, cut down to a size that fits a page."""

    caption: str
    titles: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    alignments: Sequence[str] = ()
    """For each column "left" or "right". Without them, all cells are centred."""
    bars: Sequence[float] = ()
    """For each row the length of a bar, from 0 to 1."""
    bar_column: int = 0
    """The column that the bars follow."""
    chart: Chart | None = None
    """A tableau with its circles and lines, for a format that can draw them."""

    @property
    def has_covering_lines(self) -> bool:
        return any(
            each.is_row_crossed or each.is_column_crossed for row in self.rows for each in row
        )

    @classmethod
    def of_table(cls, caption: str, table: Table) -> "ReportTable":
        count = len(next(iter(table.values())))
        table = {title: column for title, column in table.items() if any(x != "" for x in column)}
        rows = zip(*(column[:_MAX_ROWS] for column in table.values()), strict=True)
        cells = [[Cell(x if isinstance(x, str) else show(x)) for x in row] for row in rows]
        if count > _MAX_ROWS:
            caption += f" (the first {_MAX_ROWS} of {count:,})"
        return cls(caption, list(table), cells)

    @classmethod
    def of_tableau(cls, tableau: Tableau, caption: str) -> "ReportTable":
        rows = _first(tableau.rows, _MAX_ROWS, tableau.focus[0])
        columns = _first(tableau.columns, _MAX_COLUMNS, tableau.focus[1])
        caption = tableau.caption or caption
        if (len(rows), len(columns)) != (tableau.rows, tableau.columns):
            caption += f" Shown in part, of {tableau.rows} × {tableau.columns}."
        titles, *cells = titled_cells(tableau, rows, columns)
        return cls(caption, [title.text for title in titles], cells, chart=tableau_chart(tableau))


def _first(count: int, most: int, kept: int) -> list[int]:
    """The first `most` indices. The last of them gives way to `kept`, if that lies beyond."""
    if count < most:
        return list(range(count))
    return [*range(most - 1), max(kept, most - 1)]


@dataclass(frozen=True)
class Section:
    """A heading, followed by a figure, paragraphs and tables."""

    title: str
    paragraphs: Sequence[str]
    figure: ExportFigure | None = None
    tables: Sequence[ReportTable] = ()
    closing: Sequence[str] = ()
    """The paragraphs after the tables."""
    begins_page: bool = False


@dataclass(frozen=True)
class Report:
    """A titled document, in a form that each format's writer can write."""

    title: str
    sections: Sequence[Section]
    subtitle: str = ""
    is_stepped: bool = False
    """Whether a web page shows one section at a time."""
