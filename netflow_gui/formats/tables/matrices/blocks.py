"""Finding a transportation table in a sheet: its names, its margins, and what is no part of it."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from netflow_gui.formats.common.limits import is_too_sparse
from netflow_gui.formats.tables.cells import FORBIDDEN
from netflow_gui.formats.tables.column_roles import DEMAND_TITLES, SUPPLY_TITLES, plain
from netflow_gui.formats.tables.sheet import Sheet

_SUMMARY = re.compile("(sub|grand)?totals?|sum|average|mean|(total)?(shipped|received|sent)")
_MAX_TITLE_ROWS, _MAX_BLOCKS = 30, 50


class Frame(NamedTuple):
    """Where the parts of the table lie. A row or column that it lacks is −1."""

    names_row: int
    names_column: int
    amounts_row: int
    amounts_column: int
    rows: list[int]
    columns: list[int]
    rows_supply: bool = True
    shift: int = 0
    """How far the row of names lies to the left, for lack of a corner cell."""


def frame_of(sheet: Sheet, is_forced: bool = False) -> Frame | None:
    filled = [row for row, cells in enumerate(sheet.rows) if any(cells)]
    for across, down in ((SUPPLY_TITLES, DEMAND_TITLES), (DEMAND_TITLES, SUPPLY_TITLES)):
        header = next(
            (
                r
                for r in filled[:_MAX_TITLE_ROWS]
                if sum(map(bool, sheet.rows[r])) > 1 and _place_of(across, sheet.rows[r]) >= 0
            ),
            None,
        )
        margins = [
            row
            for row in filled
            if row != header and _place_of(down, _leading(sheet.rows[row])) >= 0
        ]
        if header is not None and len(margins) == 1:
            names_column = _place_of(down, sheet.rows[margins[0]])
            frame = _framed(
                sheet,
                filled,
                header,
                names_column,
                margins[0],
                _place_of(across, sheet.rows[header]),
            )
            if frame:
                return frame._replace(rows_supply=across is SUPPLY_TITLES)
    return _untitled(
        sheet, [row for row in filled if sum(map(bool, sheet.rows[row])) > 1], is_forced
    )


def _place_of(titles: frozenset[str], cells: Sequence[str]) -> int:
    """The last cell with such a title, so that a corner such as "Supply \\ Demand" is passed by."""
    return next(
        (place for place in reversed(range(len(cells))) if plain(cells[place]) in titles), -1
    )


def _leading(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells[:6] if cell][:1]


def _framed(
    sheet: Sheet,
    filled: list[int],
    header: int,
    names_column: int,
    margin: int,
    amounts_column: int,
) -> Frame | None:
    # A row of demands that is under the others ends the table.
    rows = [row for row in filled if row > header and row != margin]
    rows = [row for row in rows if row < margin] or [
        row for row in rows if sum(map(bool, sheet.rows[row])) > 1
    ]
    if not rows:
        return None
    width = max(_width(sheet.rows[row]) for row in rows)
    shift = int(sheet.is_ragged and len(sheet.rows[header]) == width - 1)
    used = sheet.filled_columns(rows) | {at + shift for at in sheet.filled_columns([header])}
    columns = [at for at in sorted(used - {amounts_column + shift}) if at > names_column]
    return Frame(header, names_column, margin, amounts_column + shift, rows, columns, shift=shift)


def _untitled(sheet: Sheet, filled: list[int], is_forced: bool) -> Frame | None:
    """Without the words, it takes the last column and row, if the corner between them is empty."""
    if len(filled) < 3:
        return None
    width = _width(sheet.rows[filled[-2]])
    if not is_forced and (_width(sheet.rows[filled[-1]]) != width - 1 or width < 3):
        return None
    has_header = not is_number(sheet.cell(filled[0], 1)) or not sheet.cell(filled[0], 0)
    has_names = not is_number(sheet.cell(filled[1], 0)) or not sheet.cell(filled[0], 0)
    rows, columns = filled[has_header:-1], list(range(has_names, width - 1))
    if not is_forced and is_too_sparse(len(rows) * len(columns), sheet.filled_count()):
        return None
    body = (sheet.cell(row, column) for row in rows for column in columns)
    if not is_forced and not all(is_number(cell) or cell.lower() in FORBIDDEN for cell in body):
        return None
    if not is_forced and has_header and sheet.cell(filled[0], width - 1) and not sheet.is_ragged:
        return None
    return Frame(
        filled[0] if has_header else -1, has_names - 1, filled[-1], width - 1, rows, columns
    )


def is_number(cell: str) -> bool:
    return cell.lstrip("$€£ -")[:1].isdigit()


def _width(cells: Sequence[str]) -> int:
    return next((place + 1 for place in reversed(range(len(cells))) if cells[place]), 0)


def bare_frame(sheet: Sheet) -> Frame | None:
    """Costs alone, under and beside their names if they have any."""
    if not (filled := [row for row, cells in enumerate(sheet.rows) if sum(map(bool, cells)) > 1]):
        return None
    corner, width = sheet.cell(filled[0], 0), max(_width(sheet.rows[row]) for row in filled)
    has_header = not corner or not all(map(_is_cost, sheet.rows[filled[0]]))
    has_names = not corner or not all(_is_cost(sheet.cell(r, 0)) for r in filled[has_header:])
    columns = list(range(has_names, width))
    return Frame(
        filled[0] if has_header else -1, has_names - 1, -1, -1, filled[has_header:], columns
    )


def _is_cost(cell: str) -> bool:
    return is_number(cell) or cell.lower() in FORBIDDEN


def without_asides(sheet: Sheet, frame: Frame) -> Frame:
    """Remarks, totals, and the signs of a sheet that is laid out for a solver."""

    def is_summary(row: int, column: int) -> bool:
        return min(row, column) >= 0 and bool(_SUMMARY.fullmatch(plain(sheet.cell(row, column))))

    def is_words(cells: list[str]) -> bool:
        return not any(map(is_number, cells)) and not all(map(_is_cost, cells))

    def keeps_row(row: int) -> bool:
        has_amount = frame.amounts_column < 0 or sheet.cell(row, frame.amounts_column)
        is_remark = not has_amount and is_words([sheet.cell(row, at) for at in frame.columns])
        return not is_remark and not is_summary(row, frame.names_column)

    def has_amount(column: int) -> bool:
        return frame.amounts_row < 0 or bool(sheet.cell(frame.amounts_row, column))

    def keeps_column(column: int) -> bool:
        margin = [frame.amounts_row] if frame.amounts_row >= 0 else []
        is_remark = is_words([sheet.cell(row, column) for row in (*rows, *margin)])
        is_beyond = last < frame.amounts_column < column and not has_amount(column)
        return not (is_remark or is_beyond or is_summary(frame.names_row, column))

    if sheet.is_ragged or not (amounts := [*filter(has_amount, frame.columns)]):
        return frame
    rows, last = [*filter(keeps_row, frame.rows)], amounts[-1]
    columns = [*filter(keeps_column, frame.columns)]
    return frame._replace(rows=rows, columns=columns) if rows and columns else frame


def twins_of(sheet: Sheet, frame: Frame) -> Iterator[Frame]:
    """The blocks above or below it that have the same names."""

    def names(block: Frame) -> list[str]:
        across = (sheet.cell(block.names_row, column) for column in block.columns)
        return [*across, *(sheet.cell(row, block.names_column) for row in block.rows)]

    if min(frame.names_row, frame.names_column) >= 0:
        own = names(frame)
        across, body = own[: len(frame.columns)], {frame.names_row, *frame.rows}
        headers = (
            row
            for row in range(len(sheet.rows) - len(frame.rows))
            if row not in body
            and all(
                sheet.cell(row, at) == name for at, name in zip(frame.columns, across, strict=True)
            )
        )
        for row in islice(headers, _MAX_BLOCKS):
            twin = frame._replace(names_row=row, rows=[*range(row + 1, row + 1 + len(frame.rows))])
            if names(twin) == own:
                yield twin


def title_of(sheet: Sheet, frame: Frame) -> str:
    """The words in its corner, and alone in the row above."""
    if frame.names_row < 0:
        return ""
    above = [cell for cell in sheet.rows[frame.names_row - 1] if cell and frame.names_row]
    corner = sheet.rows[frame.names_row][: frame.names_column + 1]
    return " ".join([*above * (len(above) == 1), *corner]).strip()
