"""Fitting last week's ranges to this week's sheet, in which lists may have grown or moved.

A range is remembered with its edges: its title, and the cells below it and to its right. Each
is stretched to the same edges, and the ranges in line with them follow.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from netflow_gui.formats.tables.cells import is_value
from netflow_gui.formats.tables.ranges import NAME_ROLES, CellRange, RoleRange
from netflow_gui.formats.tables.sheet import LIST_ROLES, Sheet

_NUMBER = "#"
_LONGEST = 40


class _Edges(NamedTuple):
    title: str = ""
    below: str = ""
    right: str = ""


def edges_of(ranges: Sequence[RoleRange], sheets: Sequence[Sheet]) -> tuple[str, ...]:
    """Return three texts for each range, to be kept with it."""
    return tuple(text for each in ranges for text in _edges(each, _sheet_of(each, sheets)))


def refitted(
    ranges: Sequence[RoleRange], edges: Sequence[str], sheets: Sequence[Sheet]
) -> tuple[list[RoleRange], list[RoleRange]]:
    """Return the ranges as they lie now, and those among them whose edges are no longer found."""
    if len(edges) != 3 * len(ranges):
        return list(ranges), []
    known = [_Edges(*edges[at : at + 3]) for at in range(0, len(edges), 3)]
    fitted = list(ranges)
    # Names and matrices lead, because a blank among a line of numbers can look like its end.
    order = sorted(range(len(ranges)), key=lambda at: not _leads(ranges[at]))
    done: set[tuple[str, bool, range]] = set()
    for index in order:
        role, cells = fitted[index]
        sheet = _sheet_of(fitted[index], sheets)
        if role in LIST_ROLES.values():
            fitted[index] = RoleRange(role, _found_list(cells, known[index], sheet))
        elif role != "ignore":
            if len(cells.rows) > 1 and (cells.sheet, True, cells.rows) not in done:
                guide = _guide(cells)
                rows = _stretched(guide, known[index].below, sheet)
                fitted = _following(fitted, guide, rows)
                done.add((cells.sheet, True, rows))
            if len(cells.columns) > 1 and (cells.sheet, False, cells.columns) not in done:
                guide = _guide(fitted[index].cells.transposed())
                row = (
                    sheet.rows[guide.columns.start] if guide.columns.start < len(sheet.rows) else ()
                )
                upright = Sheet([(cell,) for cell in row])
                columns = _stretched(replace(guide, columns=range(1)), known[index].right, upright)
                fitted = _transposed(_following(_transposed(fitted), guide, columns))
                done.add((cells.sheet, False, columns))
    pairs = zip(fitted, known, strict=True)
    return fitted, [each for each, old in pairs if _edges(each, _sheet_of(each, sheets)) != old]


def _sheet_of(given: RoleRange, sheets: Sequence[Sheet]) -> Sheet:
    key = given.cells.sheet.casefold()
    found = (sheet for sheet in sheets if sheet.key.casefold() == key or not key)
    return next(found, Sheet([]))


def _mark(text: str) -> str:
    """Numbers change from week to week, so all of them count as the same."""
    return _NUMBER if is_value(text) else text[:_LONGEST]


def _edges(given: RoleRange, sheet: Sheet) -> _Edges:
    role, cells = given
    top, left = cells.rows.start, cells.columns.start
    first, above = _mark(sheet.cell(top, left)), _mark(sheet.cell(top - 1, left))
    bottom, end = cells.rows.stop, cells.columns.stop
    if role == "ignore":
        # What is left out must not come to cover other cells, as data does that moves over a sum.
        return _Edges(first, _mark(sheet.cell(bottom, left)))
    if role in LIST_ROLES.values():
        last = "".join(sheet.cell(bottom - 1, column) for column in cells.columns)
        below = _end(last, sheet.cell(bottom, left))
        if not below and any(sheet.cell(bottom, column) for column in cells.columns):
            below = _NUMBER
        return _Edges(first, below, _mark(sheet.cell(top, end)))
    column, row = _guide(cells).columns.start, _guide(cells.transposed()).columns.start
    below = _end(sheet.cell(bottom - 1, column), sheet.cell(bottom, column))
    right = _end(sheet.cell(row, end - 1), sheet.cell(row, end))
    if len(cells.columns) == 1:
        return _Edges(above, below)
    if len(cells.rows) == 1:
        return _Edges(_mark(sheet.cell(top, left - 1)), right=right)
    return _Edges(_NUMBER if above == _NUMBER else "", below, right)


def _end(last: str, following: str) -> str:
    """Nothing shows where a range ends that ends among empty cells, as among numbers."""
    return _mark(following) if last or following else _NUMBER


def _leads(given: RoleRange) -> bool:
    return given.role in NAME_ROLES or min(len(given.cells.rows), len(given.cells.columns)) > 1


def _guide(cells: CellRange) -> CellRange:
    """Return the column that shows how far a range goes: the names left of a matrix, or its own."""
    column = max(cells.columns.start - 1, 0) if len(cells.columns) > 1 else cells.columns.start
    return replace(cells, columns=range(column, column + 1))


def _found_list(cells: CellRange, edges: _Edges, sheet: Sheet) -> CellRange:
    """Look for the list under the nearest cell that has its first title."""
    column, top = cells.columns.start, cells.rows.start
    if edges.title not in ("", _NUMBER) and _mark(sheet.cell(top, column)) != edges.title:
        rows = (row for row in range(len(sheet.rows)) if sheet.cell(row, column) == edges.title)
        top = min(rows, key=lambda row: abs(row - cells.rows.start), default=top)
    moved = replace(cells, rows=range(top, top + len(cells.rows)))
    return replace(moved, rows=_stretched(moved, edges.below, sheet, is_list=True))


def _stretched(cells: CellRange, below: str, sheet: Sheet, is_list: bool = False) -> range:
    """Return the rows from the first of a range down to the cell that stood below it."""
    rows, column = cells.rows, cells.columns.start

    def is_end(row: int) -> bool:
        if below:
            return _mark(sheet.cell(row, column)) == below
        return not any(sheet.cell(row, each) for each in cells.columns)

    if below == _NUMBER or (below and is_end(rows.stop)):
        return rows
    ends = (row for row in range(rows.start + 1, len(sheet.rows) + 1) if is_end(row))
    stop = next(ends, rows.stop)
    # After an empty row, the rest may be more of this list or the beginning of the next.
    is_interrupted = not below and any(not is_end(row) for row in range(stop, rows.stop))
    if is_interrupted and not (is_list and _begins_list(sheet, stop, cells)):
        stop = next(row for row in count(rows.stop) if is_end(row))
    return range(rows.start, stop)


def _begins_list(sheet: Sheet, start: int, cells: CellRange) -> bool:
    """Whether the first filled row from `start` on has only titles."""
    filled = next((row for row in sheet.rows[start : cells.rows.stop] if any(row)), ())
    return not any(map(is_value, filled))


def _following(ranges: Sequence[RoleRange], names: CellRange, rows: range) -> list[RoleRange]:
    """Give the new rows to the ranges in line with the names, and shift those that lie below."""
    growth, moved = len(rows) - len(names.rows), []
    for role, cells in ranges:
        own = cells.rows
        if cells.sheet == names.sheet and own.start >= names.rows.stop:
            own = range(own.start + growth, own.stop + growth)
        elif cells.sheet == names.sheet and own == names.rows:
            own = rows
        moved.append(RoleRange(role, replace(cells, rows=own)))
    return moved


def _transposed(ranges: Sequence[RoleRange]) -> list[RoleRange]:
    return [RoleRange(role, cells.transposed()) for role, cells in ranges]
