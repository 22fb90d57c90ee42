"""What a worked solution or an exercise sheet is made of, whatever it is written as."""

from collections.abc import Sequence
from dataclasses import dataclass

from netflow_gui.base.numbers import show
from netflow_gui.solvers.results.solution import Table
from netflow_gui.solvers.steps.tableau import Cell, Tableau
from netflow_gui.ui.export.images.export_figure import ExportFigure

_MAX_ROWS, _MAX_COLUMNS = 60, 16


@dataclass(frozen=True)
class Grid:
    caption: str
    titles: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @classmethod
    def of_table(cls, caption: str, table: Table) -> "Grid":
        count = len(next(iter(table.values())))
        table = {title: column for title, column in table.items() if any(x != "" for x in column)}
        rows = zip(*(column[:_MAX_ROWS] for column in table.values()), strict=True)
        cells = [[Cell(x if isinstance(x, str) else show(x)) for x in row] for row in rows]
        return cls(
            caption + (f" (the first {_MAX_ROWS} of {count:,})" if count > _MAX_ROWS else ""),
            list(table),
            cells,
        )

    @classmethod
    def of_tableau(cls, tableau: Tableau, caption: str) -> "Grid":
        rows = _first(tableau.rows, _MAX_ROWS, tableau.focus[0])
        columns = _first(tableau.columns, _MAX_COLUMNS, tableau.focus[1])
        is_cut = (len(rows), len(columns)) != (tableau.rows, tableau.columns)
        return cls(
            (tableau.caption or caption)
            + (f" Shown in part, of {tableau.rows} × {tableau.columns}." if is_cut else ""),
            ["", *map(tableau.column_title, columns)],
            [
                [
                    Cell(tableau.row_title(row), is_margin=True),
                    *(tableau.cell(row, column) for column in columns),
                ]
                for row in rows
            ],
        )


def _first(count: int, most: int, kept: int) -> list[int]:
    return [*range(min(count, most - 1)), *([max(kept, most - 1)] if count >= most else [])]


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str]
    plate: ExportFigure | None = None
    grids: Sequence[Grid] = ()
    closing: Sequence[str] = ()
    """The paragraphs after the grids."""
    begins_page: bool = False


@dataclass(frozen=True)
class Report:
    title: str
    sections: Sequence[Section]
    is_stepped: bool = False
    """Whether a web page shows one section at a time."""
