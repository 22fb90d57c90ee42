"""Finding the names that belong to the rows or columns of a range."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from netflow_gui.formats.tables.matrices.blocks import are_labels
from netflow_gui.formats.tables.ranges import NAME_ROLES, CellRange, RoleRange
from netflow_gui.formats.tables.sheet import Sheet


@dataclass(frozen=True)
class Labels:
    """The cells that name the lines of a range, by the number of each line."""

    sheet: Sheet
    places: Mapping[int, tuple[int, int]]
    role: str = ""
    """The role of their range, if the mapping has one for them."""

    def text(self, line: int) -> str:
        return self.sheet.cell(*self.places[line])


def spans(cells: CellRange, is_rows: bool) -> tuple[range, range]:
    """Return the lines of a range that are to be named, and those that cross them."""
    return (cells.rows, cells.columns) if is_rows else (cells.columns, cells.rows)


def place_of(line: int, across: int, is_rows: bool) -> tuple[int, int]:
    return (line, across) if is_rows else (across, line)


def find_labels(
    cells: CellRange, is_rows: bool, ranges: Sequence[RoleRange], sheet: Sheet
) -> Iterator[Labels]:
    """Yield the names in line with a range: those of the mapping, and then the nearest words."""
    lines, across = spans(cells, is_rows)

    def labels_in(line: int, role: str = "") -> Labels:
        return Labels(sheet, {each: place_of(each, line, is_rows) for each in lines}, role)

    aligned = []
    for role, names in ranges:
        own, width = spans(names, is_rows)
        is_along = own.start <= lines.start and lines.stop <= own.stop and len(width) == 1
        if role in NAME_ROLES and names.sheet == cells.sheet and is_along:
            aligned.append((width.start > across.start, abs(across.start - width.start), role))
    if aligned:
        is_after, distance, role = min(aligned)
        yield labels_in(across.start + distance if is_after else across.start - distance, role)
    for line in range(across.start - 1, -1, -1):
        texts = [sheet.cell(*place_of(each, line, is_rows)) for each in lines]
        if are_labels(texts) and 2 * texts.count("") < len(texts):
            yield labels_in(line)
            return


def labels_elsewhere(
    lines: range, role: str, ranges: Sequence[RoleRange], sheets: Mapping[str, Sheet]
) -> Labels | None:
    """Return names of the mapping that are not in line with a range, but as many as its lines."""
    for own, names in ranges:
        if own == role and len(names.rows) * len(names.columns) == len(lines):
            places = [(row, column) for row in names.rows for column in names.columns]
            return Labels(sheets[names.sheet], dict(zip(lines, places, strict=True)), role)
    return None
