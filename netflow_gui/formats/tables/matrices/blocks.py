"""Finding the blocks of numbers in a sheet, each with its labels and the headings above it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import check_grid
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.cells import FORBIDDEN, SIGNS, is_value
from netflow_gui.formats.tables.column_roles import sure_role
from netflow_gui.formats.tables.sheet import Sheet
from netflow_gui.formats.tables.vocabulary import title_key, words_in

AMOUNT_WORDS = vocabulary.SUPPLY | vocabulary.DEMAND | vocabulary.CAPACITY

_MAX_BLOCKS = 200
_MAX_GAP = 2
_MAX_HEADINGS = 3


class CellType(Enum):
    BLANK = auto()
    VALUE = auto()
    SIGN = auto()
    MARK = auto()
    """The mark of a forbidden route. Some of these, such as X, can also be names."""
    TEXT = auto()


@lru_cache(maxsize=65_536, typed=True)
def cell_type(cell: str) -> CellType:
    if not cell:
        return CellType.BLANK
    if is_value(cell):
        return CellType.VALUE
    if cell in SIGNS:
        return CellType.SIGN
    return CellType.MARK if cell.lower() in FORBIDDEN else CellType.TEXT


def count_of(cells: Iterable[str], *types: CellType) -> int:
    """Count the filled cells of these types."""
    found = [*map(cell_type, filter(None, cells))]
    return sum(map(found.count, types))


def are_labels(cells: Sequence[str]) -> bool:
    """Whether a row or column holds words rather than numbers."""
    return count_of(cells, CellType.TEXT) > count_of(cells, CellType.VALUE, CellType.SIGN)


def is_numbering(cells: Sequence[str]) -> bool:
    """Whether the numbers among these cells count up from 0 or 1."""
    numbers = [cell for cell in cells if cell_type(cell) is CellType.VALUE]
    return len(numbers) > 1 and any(
        numbers == [str(start + step) for step in range(len(numbers))] for start in (0, 1)
    )


@dataclass(frozen=True, eq=False)
class Block:
    """A rectangle of numbers, with its totals and margins."""

    sheet: Sheet
    rows: range
    columns: range
    header: int = -1
    """The row of the columns' labels, or −1."""
    label_column: int = -1
    """The column of the rows' labels, or −1."""
    headings: tuple[str, ...] = ()
    """The text in its corner and above it, the nearest first."""

    @property
    def top(self) -> int:
        return self.header if self.header >= 0 else self.rows.start

    @property
    def left(self) -> int:
        return (
            self.label_column if 0 <= self.label_column < self.columns.start else self.columns.start
        )

    def covers(self, row: int, column: int) -> bool:
        return self.top <= row < self.rows.stop and self.left <= column < self.columns.stop


def find_blocks(sheet: Sheet, monitor: Monitor) -> list[Block]:
    return _BlockFinder(sheet).blocks(monitor)


def with_aligned_rows(sheet: Sheet) -> Sheet:
    """Put back the empty corner cells that text loses if it is only roughly aligned."""
    filled = [row for row, cells in enumerate(sheet.rows) if len(cells) > 1]
    if not sheet.is_ragged or len(filled) < 2:
        return sheet
    rows, header = list(sheet.rows), filled[0]
    width = max(len(rows[row]) for row in filled)
    if len(rows[header]) == width - 1 and are_labels(rows[header]):
        rows[header] = ("", *rows[header])
    # A row of demands has nothing under a first column of supplies.
    for row in filled[1:] if title_key(rows[header][1]) in AMOUNT_WORDS else ():
        if len(rows[row]) == width - 1 and title_key(rows[row][0]) in AMOUNT_WORDS:
            rows[row] = (rows[row][0], "", *rows[row][1:])
    return replace(sheet, rows=rows)


class _BlockFinder:
    """Grows a block from each number that no earlier block covers, in reading order."""

    def __init__(self, sheet: Sheet):
        self._sheet, self._blocks = sheet, list[Block]()
        self._filled_count, self._cell_count = sheet.filled_count(), 0

    def blocks(self, monitor: Monitor) -> list[Block]:
        for row, cells in enumerate(self._sheet.rows):
            if row % 2_000 == 0:
                monitor(f"Reading row {row + 1:,}")
            column = 0
            while column < len(cells) and len(self._blocks) < _MAX_BLOCKS:
                if cell_type(cells[column]) is not CellType.VALUE:
                    column += 1
                    continue
                if (block := self._block_at(row, column)) is None:
                    self._blocks.append(block := self._grow(row, column))
                column = max(column + 1, block.columns.stop)
        return [replace(block, headings=self._headings(block)) for block in self._blocks]

    def _block_at(self, row: int, column: int) -> Block | None:
        return next((each for each in reversed(self._blocks) if each.covers(row, column)), None)

    def _type(self, row: int, column: int) -> CellType:
        return cell_type(self._sheet.cell(row, column))

    def _across(self, row: int, columns: range) -> list[str]:
        cells = self._sheet.rows[row] if 0 <= row < len(self._sheet.rows) else ()
        own = [*cells[max(columns.start, 0) : columns.stop]]
        return own + [""] * (len(columns) - len(own))

    def _down(self, rows: Iterable[int], column: int) -> list[str]:
        return [self._sheet.cell(row, column) for row in rows]

    def _grow(self, row: int, column: int) -> Block:
        header = self._header_above(row, column)
        if header < 0 and self._is_numeric_header(row, column):
            header = row
        top = header + 1 if header >= 0 else row
        columns = self._first_columns(header, max(row, top), column)
        rows = self._rows(header, top, columns)
        label_column, left = self._left_edge(header, rows, columns.start)
        columns = range(left, self._right_edge(header, rows, left, columns.stop, label_column))
        rows = self._rows(header, top, columns, label_column)
        if label_column < 0 <= header and self._has_labels_on_right(rows, columns.stop):
            label_column = columns.stop
        self._cell_count += len(rows) * len(columns)
        check_grid(self._cell_count, self._filled_count)
        return Block(self._sheet, rows, columns, header, label_column)

    def _has_labels_on_right(self, rows: range, column: int) -> bool:
        cells = self._down(rows, column)
        is_full = 2 * count_of(cells, CellType.TEXT) > len(rows)
        return is_full and not any(self._down(rows, column + 1))

    def _run(self, row: int, column: int, *types: CellType) -> range:
        """Return the neighbouring cells of these types, around a cell of a row."""
        left, right = column, column + 1
        while self._type(row, left - 1) in types and not self._block_at(row, left - 1):
            left -= 1
        while self._type(row, right) in types:
            right += 1
        return range(left, right)

    def _header_above(self, row: int, column: int) -> int:
        """Return the row of words above the first numbers of a block, or −1."""
        numbers, gap = self._run(row, column, CellType.VALUE), 0
        for above in range(row - 1, -1, -1):
            gap += not any(self._sheet.rows[above])
            if gap > _MAX_GAP or self._block_at(above, numbers[-1]):
                break
            # The first row may begin with blanks, as that of a plan often does.
            left = numbers.start
            while self._sheet.cell(above, left - 1) and not self._sheet.cell(row, left - 1):
                left -= 1
            cells = self._across(above, range(left, numbers.stop))
            labels = count_of(cells, CellType.TEXT, CellType.MARK)
            has_words = count_of(self._sheet.rows[above][column:], CellType.TEXT)
            if labels and (has_words or labels < len(numbers)):
                # The first number may be a label itself, with an empty corner above it.
                needed = max(len(numbers) // 2 + 1, 2) if cells[0] else len(numbers) // 2
                return above if labels >= min(needed, len(numbers)) else -1
        return -1

    def _is_numeric_header(self, row: int, column: int) -> bool:
        """Whether a row with numbers labels the columns under it."""
        run = self._run(row, column, CellType.VALUE, CellType.TEXT, CellType.MARK)
        below = self._across(row + 1, run)
        if not count_of(below, CellType.VALUE):
            return False
        has_empty_corner = run.start == column and self._sheet.cell(row + 1, column - 1)
        has_titles = any(
            self._type(row, at) is CellType.TEXT and self._type(row + 1, at) is CellType.VALUE
            for at in run[1:]
        )
        is_numbered = run.start < column and is_numbering(self._across(row, run))
        return len(run) > 1 and bool(has_empty_corner or has_titles or is_numbered)

    def _first_columns(self, header: int, row: int, column: int) -> range:
        """Return the columns that belong to the block for certain, going by its first row."""
        numbers = self._run(row, column, CellType.VALUE)
        if header < 0:
            return numbers
        left, right = numbers.start, numbers.stop
        while self._sheet.cell(header, right) and self._type(row, right) is not CellType.TEXT:
            right += 1
        while self._sheet.cell(header, left - 1) and self._type(row, left - 1) is CellType.BLANK:
            left -= 1
        repeats = (at for at in range(left + 2, right) if self._repeats_titles(header, left, at))
        return range(left, next(repeats, right))

    def _repeats_titles(self, header: int, left: int, column: int) -> bool:
        """Whether the titles of a block begin anew at a column, where a second block begins."""
        first = self._across(header, range(left, left + 2))
        return all(first) and first == self._across(header, range(column, column + 2))

    def _rows(self, header: int, top: int, columns: range, label_column: int = -1) -> range:
        """Return the rows down to the next header, or to a gap before something else."""
        label_column = label_column if label_column >= 0 else columns.start - 1
        titles, first_label = self._across(header, columns), self._sheet.cell(top, label_column)
        end, gap = top, 0
        for row in range(top, len(self._sheet.rows)):
            check_grid(self._cell_count + (row - top) * len(columns), self._filled_count)
            cells, label = self._across(row, columns), self._sheet.cell(row, label_column)
            if not any(cells):
                gap += not label
                if gap > _MAX_GAP or (label and gap and end > top):
                    break
                continue
            values = count_of(cells, CellType.VALUE, CellType.SIGN, CellType.MARK)
            has_new_label = label and not values and len(columns) == 1 and not gap
            is_header = cells == titles or (are_labels(cells) and not has_new_label)
            if end > top and (is_header or self._block_at(row, columns[-1])):
                break
            if end > top and row > end:
                is_sparse = gap and (values < 2 or 2 * values < len(columns) - 2)
                is_numbered = not label and is_numbering(cells)
                if is_sparse or is_numbered or (label and label == first_label):
                    break
            # A table may begin under a lone number, or under a short row of numbers.
            is_wider = self._type(row, columns.stop) is CellType.VALUE
            if end > top and header < 0 and (gap or len(columns) == 1) and is_wider:
                break
            end, gap = row + 1, 0
        return range(top, max(end, top + 1))

    def _left_edge(self, header: int, rows: range, left: int) -> tuple[int, int]:
        """Return the column of the rows' labels, or −1, and the first column of numbers."""
        for column in range(left - 1, -1, -1):
            cells = self._down(rows, column)
            if self._block_at(rows.start, column) or left - column > _MAX_GAP:
                break
            if are_labels(cells) or (column == 0 and count_of(cells, CellType.MARK) == len(rows)):
                return self._best_labels(rows, column), left
            if any(cells) or self._sheet.cell(header, column):
                left = column
        cells, title = self._down(rows, left), self._sheet.cell(header, left)
        is_labels = (
            (header >= 0 and not title)
            or any(words_in(cell) & AMOUNT_WORDS for cell in cells)
            or (header >= 0 and (is_numbering(cells) or sure_role("node", title) == "name"))
        )
        has_more = any(self._down(rows, left + 1))
        return (left, left + 1) if is_labels and has_more else (-1, left)

    def _best_labels(self, rows: range, column: int) -> int:
        """Of several columns of words, take the leftmost that tells the rows apart."""
        best, most = column, 0
        while are_labels(cells := self._down(rows, column)):
            if self._block_at(rows.start, column):
                break
            if (distinct := len({*cells} - {""})) >= most:
                best, most = column, distinct
            column -= 1
        return best

    def _right_edge(self, header: int, rows: range, left: int, right: int, labels: int) -> int:
        """Return the column after the last, passing over a gap before totals or amounts."""
        right = max(right, left + 1)
        height = sum(any(self._sheet.rows[row]) for row in rows if row < len(self._sheet.rows))
        own_labels, column = self._down(rows, labels), right
        while column - right <= _MAX_GAP and not self._block_at(rows.start, column):
            cells, title = self._down(rows, column), self._sheet.cell(header, column)
            is_apart = column > right
            has_same_labels = any(cells) and cells[:2] == own_labels[:2]
            if has_same_labels or self._repeats_titles(header, left, column):
                break
            if are_labels(cells) and not (title and count_of(cells, CellType.VALUE)):
                has_amounts_next = title_key(self._sheet.cell(header, column + 1)) in AMOUNT_WORDS
                if is_apart or (count_of(cells, CellType.TEXT) > 1 and not has_amounts_next):
                    break
            elif is_apart:
                is_full = 2 * count_of(cells, CellType.VALUE, CellType.SIGN) >= height - 1
                right = column + 1 if is_full and any(cells) else right
            elif title or any(cells):
                right = column + 1
            column += 1
        return right

    def _headings(self, block: Block) -> tuple[str, ...]:
        top = block.top
        left = block.left if self._block_at(top, block.left - 1) else block.left - 1
        corner = self._across(block.header, range(left, block.columns.start))
        texts = [[*dict.fromkeys([*corner, self._sheet.cell(block.header, block.label_column)])]]
        columns = range(left, block.columns.stop)
        for row in range(top - 1, max(top - 2 - _MAX_HEADINGS, -1), -1):
            if any(self._block_at(row, column) for column in columns[:3]):
                break
            texts.append(self._across(row, columns))
        lines = (" ".join(c for c in cells if cell_type(c) is CellType.TEXT) for cells in texts)
        return tuple(filter(None, lines))[:_MAX_HEADINGS]
