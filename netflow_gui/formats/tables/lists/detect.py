"""Finding the lists of a sheet, which may stand under each other or side by side."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice

from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_COLUMNS
from netflow_gui.formats.tables.cells import is_number
from netflow_gui.formats.tables.column_roles import is_known, sure_role, without_letters
from netflow_gui.formats.tables.lists.headers import SAMPLE_ROWS, list_at
from netflow_gui.formats.tables.sheet import Region, Sheet

_MAX_TITLE_ROWS = 30
_MAX_LISTS = 50
_MAX_SIDE_BY_SIDE = 12


def find_lists(
    sheet: Sheet, options: ImportOptions, node_names: Collection[str] = ()
) -> list[Region]:
    """Return the lists of a sheet. One whose titles are in a column is on the transposed sheet."""
    found = _ListFinder(options, node_names).lists(sheet)
    if found or len(sheet.rows) > _MAX_TITLE_ROWS or sheet.is_ragged:
        return found
    return _ListFinder(without_letters(options), node_names).lists(sheet.transposed())


class _ListFinder:
    """Cuts a sheet at the empty rows and columns beyond which another list begins."""

    def __init__(self, options: ImportOptions, node_names: Collection[str]):
        self._options, self._by_title = options, without_letters(options)
        self._node_names = node_names

    def lists(self, sheet: Sheet, depth: int = 0) -> list[Region]:
        found: list[Region] = []
        top, region = 0, self._first(sheet)
        while region is not None:
            following = self._next(region) if len(found) < _MAX_LISTS else None
            if following is not None:
                above = range(region.header, following.header)
                region = replace(region, end=max(row for row in above if not any(sheet.rows[row])))
            panels = self._panels(region, top) if depth < _MAX_SIDE_BY_SIDE else []
            found += [each for panel in panels for each in self.lists(panel, depth + 1)] or [region]
            top, region = region.end, following
        return found

    def _first(self, sheet: Sheet) -> Region | None:
        filled = (row for row, cells in enumerate(sheet.rows) if any(cells))
        for row in islice(filled, _MAX_TITLE_ROWS):
            names = self._node_names if _begins_block(sheet, row) else ()
            if (region := list_at(sheet, row, self._options, names)) is None:
                continue
            if list_at(sheet, row, self._by_title, names) is None:
                # With letters any row fits that holds a known word, so it must be the widest yet.
                width = sum(map(bool, region.titles))
                if any(sum(map(bool, cells)) >= width for cells in sheet.rows[:row]):
                    return None
            return region
        return None

    def _next(self, region: Region) -> Region | None:
        """Return the list that follows after an empty row, and perhaps after a heading."""
        sheet = region.sheet
        for row in _rows_after_gaps(sheet, region.header + 2):
            cells = sheet.rows[row][:40]
            if sum(map(is_known, cells)) < 2 and not self._node_names:
                continue
            following = list_at(sheet, row, self._by_title, self._node_names)
            if following is None and self._options != self._by_title:
                # Letters that were meant for this list would make the next look like its kind.
                following = list_at(sheet, row, self._options)
                following = following if following and following.kind != region.kind else None
            if following and not any(map(is_number, cells)):
                return following
        return None

    def _panels(self, region: Region, top: int) -> list[Sheet]:
        """Cut the rows of a list in two, if there is a list on each side of some column."""
        sheet, rows = region.sheet, range(top, region.end)
        sample = range(top, min(region.end, region.header + SAMPLE_ROWS))
        filled = sheet.filled_columns(range(region.header, sample.stop))
        cuts = [column for column in sorted(filled)[1:] if column - 1 not in filled]
        # A list of nodes may also begin directly after the last column of the arcs.
        cuts += [
            column
            for column, title in enumerate(region.titles)
            if region.kind == "arc" and _begins_node_list(region, column, title)
        ]
        for cut in cuts[:_MAX_SIDE_BY_SIDE]:
            sides = range(cut), range(cut, MAX_COLUMNS)
            if all(self._first(sheet.cropped(sample, side)) for side in sides):
                return [sheet.cropped(rows, side) for side in sides]
        return []


def _begins_node_list(arcs: Region, column: int, title: str) -> bool:
    if sure_role("node", title) != "name":
        return False
    ends = {cell for role in ("from", "to") for cell in arcs.cells(arcs.roles.index(role))}
    names = [cell for cell in arcs.cells(column) if cell]
    return len(names) == len({*names}) and 2 * len(ends.intersection(names)) > len(names)


def _begins_block(sheet: Sheet, row: int) -> bool:
    return row == 0 or sum(map(bool, sheet.rows[row - 1])) <= 1


def _rows_after_gaps(sheet: Sheet, start: int) -> Iterator[int]:
    rows = sheet.rows
    for row in range(start, len(rows)):
        if not any(rows[row - 1]) and any(rows[row]):
            yield row
            # This row may be a heading, or one heading for each of two lists.
            if sum(map(bool, rows[row])) <= 2 and not any(map(is_number, rows[row])):
                yield from range(row + 1, min(row + 2, len(rows)))
