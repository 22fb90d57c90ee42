"""Parting a block into its matrix and its margins, the rows and columns that name no node."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.cells import SIGNS, NumberParser
from netflow_gui.formats.tables.matrices.blocks import (
    Block,
    CellType,
    are_labels,
    cell_type,
    count_of,
)
from netflow_gui.formats.tables.ranges import CellRange
from netflow_gui.formats.tables.sheet import UnstoredFormula
from netflow_gui.formats.tables.vocabulary import name_key, title_key, words_in


class LineKind(Enum):
    """What the label of a row or column says that it holds."""

    UNKNOWN = auto()
    """A node, or numbers under a title that is not known."""
    UNLABELLED = auto()
    SUPPLY = auto()
    DEMAND = auto()
    CAPACITY = auto()
    MINIMUM = auto()
    COST = auto()
    TOTAL = auto()


AMOUNT_KINDS = (LineKind.SUPPLY, LineKind.DEMAND, LineKind.CAPACITY)

_SAMPLE = 50
_PLAIN_TOTALS = frozenset({"total", "totals", "gesamt", "totale", "totales", "totais"})
_KINDS = (
    (LineKind.TOTAL, (vocabulary.TOTAL | {"met", "unmet", "remaining"}) - _PLAIN_TOTALS),
    (LineKind.COST, vocabulary.COST | vocabulary.RATE | vocabulary.PROFIT | vocabulary.FIXED),
    (LineKind.MINIMUM, vocabulary.LOWER),
    (LineKind.SUPPLY, vocabulary.SUPPLY | {"ai", "si"}),
    (LineKind.DEMAND, vocabulary.DEMAND | {"bj", "dj"}),
    (LineKind.CAPACITY, vocabulary.CAPACITY | vocabulary.UPPER),
    (LineKind.TOTAL, _PLAIN_TOTALS | {"grandtotal"}),
)
_KNOWN_WORDS = frozenset().union(*(words for _, words in _KINDS))
_SUMMARIES = _PLAIN_TOTALS | {
    "sum",
    "subtotal",
    "average",
    "mean",
    "summe",
    "suma",
    "soma",
    "somme",
}
_SERIAL = re.compile(r"\d+$|\b[A-Za-z]$")
_NUMBERED_NAME = re.compile(r"[^(\[]*(?:[^\W\d][ _-]?\d{1,2}|\s[A-Z])")


class Corner(Enum):
    """How far the last row and column are taken for margins although their labels are unknown."""

    KEEP = auto()
    IF_EVIDENT = auto()
    """They are margins if the cell where they meet is empty or holds their total."""
    ALWAYS = auto()


def line_kind(label: str) -> LineKind:
    if not label:
        return LineKind.UNLABELLED
    words = words_in(label) | {title_key(label)}
    if words & vocabulary.SUPPLY and words & vocabulary.DEMAND:
        return LineKind.CAPACITY
    if words & vocabulary.COST and words & _PLAIN_TOTALS:
        return LineKind.TOTAL
    return next((kind for kind, known in _KINDS if words & known), LineKind.UNKNOWN)


def _is_exact_title(label: str) -> bool:
    """Whether a label has only words such as "Supply" and "Total", and so is hardly a name."""
    words = words_in(label)
    is_known = title_key(label) in _KNOWN_WORDS or (words and words <= _KNOWN_WORDS)
    return (
        bool(is_known) and words not in ({"max"}, {"min"}) and not _NUMBERED_NAME.fullmatch(label)
    )


@lru_cache(maxsize=65_536, typed=True)
def rough_value(cell: str, delimiter: str) -> float:
    """Return a cell's finite number for weighing evidence, or NaN. Nothing is asked or reported."""
    if cell_type(cell) is CellType.VALUE and not isinstance(cell, UnstoredFormula):
        for decimal in ("comma", "point") if delimiter == ";" else ("point", "comma"):
            try:
                limits = NumberParser((), delimiter, ImportOptions(decimal=decimal)).limits(cell)
            except InputError:
                continue
            ends = [float(end) for end in limits or () if math.isfinite(end)]
            return max(ends, key=math.fabs, default=math.nan)
    return math.nan


def are_close(one: Array | float, other: Array | float) -> bool:
    """Whether numbers agree up to the rounding of a spreadsheet. A blank counts as 0."""
    return np.allclose(np.nan_to_num(one), np.nan_to_num(other), rtol=1e-6, atol=0.006)


@dataclass(frozen=True, eq=False)
class Axis:
    """The rows of a block, or its columns, that stand for nodes."""

    block: Block
    is_rows: bool
    lines: Sequence[int]

    @property
    def label_line(self) -> int:
        return self.block.label_column if self.is_rows else self.block.header

    @cached_property
    def keys(self) -> list[str]:
        """The nodes' names in a form for comparing them, or nothing if there are no labels."""
        return [*map(name_key, self.cells(self.label_line))] if self.label_line >= 0 else []

    def cell(self, line: int, across: int) -> str:
        return self.block.sheet.cell(*((line, across) if self.is_rows else (across, line)))

    def cells(self, across: int) -> list[str]:
        """Return each node's cell in a line that crosses them all."""
        return [self.cell(line, across) for line in self.lines]

    def values(self, across: int) -> Array:
        delimiter = self.block.sheet.delimiter
        return np.array([rough_value(cell, delimiter) for cell in self.cells(across)], float)

    def range_of(self, across: Sequence[int], lines: Sequence[int] = ()) -> CellRange:
        spans = lines or self.lines, across
        return self.block.sheet.range_of(*(spans if self.is_rows else spans[::-1]))


@dataclass(frozen=True, eq=False)
class Matrix:
    """The cells of a block that have a node on each side."""

    rows: Axis
    columns: Axis

    @property
    def block(self) -> Block:
        return self.rows.block

    @property
    def cells(self) -> CellRange:
        return self.rows.range_of(self.columns.lines)

    @cached_property
    def values(self) -> Array:
        return np.column_stack([self.rows.values(column) for column in self.columns.lines])

    def sums(self, axis: Axis) -> Array:
        """Return the total of each row, or of each column."""
        return np.nansum(self.values, axis=1 if axis.is_rows else 0)

    def gaps(self) -> Iterator[CellRange]:
        """Yield the rows and columns within it that are no nodes, such as subtotals."""
        for axis, other in ((self.rows, self.columns), (self.columns, self.rows)):
            for line in sorted({*range(axis.lines[0], axis.lines[-1])} - {*axis.lines}):
                if any(other.cells(line)) or other.cell(axis.label_line, line):
                    yield other.range_of([line])


@dataclass(frozen=True, eq=False)
class Margin:
    """A row or column with a number for each node of an axis."""

    axis: Axis
    line: int
    label: str
    kind: LineKind
    matrix: Matrix | None
    """The matrix beside it, if there is one."""

    @cached_property
    def values(self) -> Array:
        return self.axis.values(self.line)

    @property
    def sign(self) -> str:
        """The sign before its numbers, if they are the right sides of constraints."""
        return _sign_in(self.axis.cells(self.line - 1))

    @property
    def is_left_side(self) -> bool:
        return bool(_sign_in(self.axis.cells(self.line + 1)))

    @cached_property
    def is_sum(self) -> bool:
        """Whether it adds up the matrix beside it."""
        cells = self.axis.cells(self.line)
        if all(isinstance(cell, UnstoredFormula) and "SUM" in cell.upper() for cell in cells):
            return True
        return self.matrix is not None and are_close(self.values, self.matrix.sums(self.axis))


def _sign_in(cells: Sequence[str]) -> str:
    signs = [SIGNS[cell] for cell in cells if cell in SIGNS]
    return signs[0] if 2 * len(signs) > len(cells) else ""


def split_block(block: Block, corner: Corner) -> tuple[Matrix | None, list[Margin]]:
    """Return a block's matrix, if it has one, and its other rows and columns of numbers."""
    whole = Axis(block, True, block.rows), Axis(block, False, block.columns)
    nodes = [_node_lines(whole[0], whole[1]), _node_lines(whole[1], whole[0])]
    if corner is not Corner.KEEP:
        nodes = _without_unknown_margins(whole, nodes, corner is Corner.ALWAYS)
    rows, columns = Axis(block, True, nodes[0]), Axis(block, False, nodes[1])
    spare = [_spare_lines(whole[0], rows, columns), _spare_lines(whole[1], columns, rows)]
    shortest = min(map(len, nodes))
    # One row or column is a matrix only with amounts on both sides. Otherwise it is a list.
    matrix = Matrix(rows, columns) if shortest > 1 or (shortest and all(spare)) else None
    margins = []
    for axis, other, lines in ((rows, columns, spare[1]), (columns, rows, spare[0])):
        is_list = matrix is None and len(other.lines) <= len(axis.lines)
        for line in sorted([*lines, *other.lines] if is_list else lines) if axis.lines else ():
            label = other.cell(line, other.label_line)
            kind = line_kind(label)
            if matrix is None and kind in (LineKind.UNKNOWN, LineKind.UNLABELLED):
                named = (each for each in map(line_kind, block.headings) if each in AMOUNT_KINDS)
                kind = next(named, kind) if len(other.lines) + len(lines) == 1 else kind
            margins.append(Margin(axis, line, label, kind, matrix))
    return matrix, margins


def _spare_lines(whole: Axis, nodes: Axis, other: Axis) -> list[int]:
    """Return the lines that are no nodes and have numbers for the nodes of the other axis."""
    others = sorted({*whole.lines} - {*nodes.lines})
    return [line for line in others if count_of(other.cells(line), CellType.VALUE)]


def _node_lines(axis: Axis, other: Axis) -> list[int]:
    """Return the first run of lines that stand for nodes, as opposed to margins."""
    labels = dict(zip(axis.lines, axis.cells(axis.label_line), strict=True))
    crossing, last_amounts = _amount_lines(other), max(_amount_lines(axis), default=-1)
    found, sample = list[int](), list(labels.values())[:_SAMPLE]
    with_amount = set[int]()
    first = Axis(other.block, other.is_rows, other.lines[:_SAMPLE])
    for line, label in labels.items():
        cells = first.cells(line)
        cells = cells if count_of(cells, CellType.VALUE) else other.cells(line)
        has_signs = count_of(cells, CellType.SIGN) > count_of(cells, CellType.VALUE)
        if has_signs or _sign_in(first.cells(line + 1)) or _sign_in(first.cells(line - 1)):
            if found:
                break
            continue
        has_numbers = count_of(cells, CellType.VALUE)
        if (are_labels(cells) and not has_numbers) or not (label or any(cells)):
            continue
        kind = line_kind(label)
        if kind is not LineKind.UNKNOWN and any(
            _is_own_amount(axis, other, line, across) for across in crossing
        ):
            with_amount.add(line)
        is_inside = line in with_amount and line < last_amounts and not words_in(label) & _SUMMARIES
        if is_inside or not _is_margin_label(label, line in with_amount, sample):
            found.append(line)
        elif found and kind in AMOUNT_KINDS:
            break
    # Among labelled lines, an outer one without a label holds totals or amounts.
    named = [
        line for line in found if labels[line] or (line in with_amount and line < last_amounts)
    ]
    return [line for line in found if named[0] <= line <= named[-1]] if named else found


def _amount_lines(axis: Axis) -> list[int]:
    pairs = zip(axis.lines, axis.cells(axis.label_line), strict=True)
    return [
        at for at, label in pairs if _is_exact_title(label) and line_kind(label) in AMOUNT_KINDS
    ]


def _is_margin_label(label: str, has_amount: bool, labels: Sequence[str]) -> bool:
    """A label such as "Stock Yard" or "Demand 2" is a name, despite the known word in it."""
    if line_kind(label) in (LineKind.UNKNOWN, LineKind.UNLABELLED):
        return False
    if _is_exact_title(label):
        return True
    known = (words_in(label) & _KNOWN_WORDS) - _PLAIN_TOTALS
    alike = sum(bool(words_in(each) & known) and not _is_exact_title(each) for each in labels)
    is_common = alike > 1 and 2 * alike >= len(labels)
    return not (has_amount or is_common or _NUMBERED_NAME.fullmatch(label))


def _is_own_amount(axis: Axis, other: Axis, line: int, across: int) -> bool:
    """Whether a line has a number in a margin of amounts, other than a grand total."""
    value = rough_value(axis.cell(line, across), axis.block.sheet.delimiter)
    if math.isnan(value):
        return False
    before = Axis(axis.block, axis.is_rows, [each for each in axis.lines if each < line])
    totals = [np.nansum(before.values(across))] if len(before.lines) > 1 else []
    if line_kind(axis.cell(line, axis.label_line)) in (*AMOUNT_KINDS, LineKind.UNLABELLED):
        totals.append(np.nansum(other.values(line)) - value)
    return not any(are_close(total, value) for total in totals)


def _is_like_its_neighbour(axis: Axis, line: int) -> bool:
    """Whether a label continues a series, as "Job 3" and "C" do."""
    neighbour = axis.lines[1] if line == axis.lines[0] else axis.lines[-2]
    one, other = (axis.cell(each, axis.label_line) for each in (line, neighbour))
    return bool(one and other) and _SERIAL.sub("", one) == _SERIAL.sub("", other)


def _without_unknown_margins(
    whole: tuple[Axis, Axis], nodes: list[list[int]], is_forced: bool
) -> list[list[int]]:
    """Take an outer row and column for margins, going by the cell in which they meet."""
    if min(map(len, nodes)) < 2:
        return nodes
    rows, columns = Axis(whole[0].block, True, nodes[0]), Axis(whole[0].block, False, nodes[1])
    spare = _spare_lines(whole[0], rows, columns), _spare_lines(whole[1], columns, rows)
    choices = []
    for axis, lines in zip((rows, columns), spare, strict=True):
        outer = axis.lines[-1], axis.lines[0]
        choices.append(
            lines or [at for at in outer if is_forced or not _is_like_its_neighbour(axis, at)]
        )
    for row in choices[0]:
        for column in choices[1]:
            kept = [at for at in nodes[0] if at != row], [at for at in nodes[1] if at != column]
            cell = rows.cell(row, column)
            value = rough_value(cell, rows.block.sheet.delimiter)
            down = Axis(rows.block, True, kept[0]).values(column)
            across = Axis(rows.block, False, kept[1]).values(row)
            fits = [are_close(np.nansum(each), value) for each in (down, across)]
            is_last = (row, column) == (nodes[0][-1], nodes[1][-1])
            is_total = any(fits) if any(spare) else all(fits) and is_last
            is_filled = not np.isnan(down).all() and not np.isnan(across).all()
            is_empty = cell_type(cell) in (CellType.BLANK, CellType.TEXT)
            if is_forced or (is_filled and (is_empty or (is_total and not math.isnan(value)))):
                return list(kept)
    return nodes
