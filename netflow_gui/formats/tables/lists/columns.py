"""The body of a list, column by column, with the place of every cell for messages."""

import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.data_loss import DATA_PREFIX
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions, ask_to_choose
from netflow_gui.formats.tables.bad_cells import BadCells
from netflow_gui.formats.tables.cells import is_value, parse_user_value
from netflow_gui.formats.tables.column_roles import (
    DATA,
    IGNORE,
    NEEDED,
    SIGN,
    UNCLEAR,
)
from netflow_gui.formats.tables.escaping import TOTAL_LABEL, unescape
from netflow_gui.formats.tables.ranges import CellRange, letter
from netflow_gui.formats.tables.sheet import NumberCell, Region
from netflow_gui.formats.tables.vocabulary import title_key
from netflow_gui.model.edits import unused_name

Value = TypeVar("Value")

_TEXT_ROLES = frozenset({"from", "to", "name", "commodity", "role", IGNORE, DATA, ""})
_INDEX_TITLE = re.compile("(unnamed[0-9]*|index|no|nr|row)?")


def is_index(region: Region, column: int) -> bool:
    """Whether a column only numbers the rows, as those of pandas and R do."""
    return column == 0 and bool(_INDEX_TITLE.fullmatch(title_key(region.titles[0])))


def column_name(region: Region, column: int) -> str:
    """Return what a message calls a column."""
    title = region.titles[column]
    return quoted(title) if title else f"column {letter(column)}"


def column_key(region: Region, column: int) -> str:
    """Return what `--column` calls a column."""
    title = region.titles[column]
    is_unique = title and region.titles.count(title) == 1
    return title if is_unique else f"{region.kind}:{letter(column)}"


class ColumnQuestion(AmbiguousInput):
    """A question about one column, with the cell of its title for the preview to turn to."""

    def __init__(self, asked: AmbiguousInput, cell: CellRange):
        super().__init__(asked.question, asked.choice, asked.flags, asked.readings)
        self.cell = cell


def ask_about_column(
    question: str,
    region: Region,
    column: int,
    options: ImportOptions,
    answers: Mapping[str, Mapping[str, str]],
) -> ColumnQuestion:
    cell = region.sheet.address(max(region.header, 0), column)
    return ColumnQuestion(ask_to_choose(question, options, "columns", answers), cell)


def check_roles(region: Region, options: ImportOptions) -> None:
    """Ask about a role that no column has, that two have, or that is unclear."""
    where = region.sheet.place(max(region.header, 0))
    if missing := [role for role in NEEDED[region.kind] if role not in region.roles]:
        question = f"{where}: no column is known as {join_names([*map(quoted, missing)])}."
        if titles := [quoted(title) for title in region.titles if title]:
            question += f" The titles are {join_names(titles, most=8)}."
        flags = " ".join(f"--column TITLE={role}" for role in missing)
        raise AmbiguousInput(question, "columns", f"{flags}, where a letter can stand for a title")
    for column, role in enumerate(region.roles):
        title, key = region.titles[column], column_key(region, column)
        if role == UNCLEAR:
            place = region.sheet.place(region.header, column, title)
            question = f"{place}: a positive number here may be a supply or a demand."
            answers = {f"It is a {each}": {key: each} for each in ("supply", "demand")}
            raise ask_about_column(question, region, column, options, answers)
        if role not in ("", IGNORE, DATA, SIGN) and (first := region.roles.index(role)) != column:
            one, other = column_name(region, first), column_name(region, column)
            question = f"{where}: both {one} and {other} may be the column for “{role}”."
            answers = {
                f"Use {other}": {column_key(region, first): DATA},
                f"Use {one}": {key: DATA},
            }
            raise ask_about_column(question, region, column, options, answers)


class ListColumns:
    """Reads the columns of one list by their roles, and records the cells that are bad."""

    def __init__(
        self,
        region: Region,
        is_graph: bool,
        bad_cells: BadCells,
        monitor: Monitor,
        node_names: Container[str] = (),
    ):
        """A last row that begins with one of `node_names` is data, even if it says "Total"."""
        self.region = region
        self._bad_cells, self._monitor = bad_cells, monitor
        self.footer: list[int] = []
        """The totals and remarks under the list, from the last row upward."""
        self.rows = list(region.body) if is_graph else self._data_rows(node_names)

    def has(self, role: str) -> bool:
        return role in self.region.roles

    def title(self, role: str) -> str:
        return self.region.titles[self.region.roles.index(role)]

    def cells(self, role: str) -> list[str]:
        if not self.has(role):
            return [""] * len(self.rows)
        return self.cells_at(self.region.roles.index(role))

    def cells_at(self, column: int) -> list[str]:
        rows = map(self.region.sheet.rows.__getitem__, self.rows)
        return [row[column] if column < len(row) else "" for row in rows]

    def numeric_cells(self) -> Iterator[str]:
        for role in self.region.roles:
            if role not in _TEXT_ROLES:
                yield from self.cells(role)

    def read(self, role: str, parse: Callable[[str], Value], if_bad: Value) -> list[Value]:
        if not self.has(role):
            return [parse("")] * len(self.rows)
        values, which = self._parse_distinct(role, parse, if_bad)
        return [values[index] for index in which]

    def read_exact(self, role: str, parse: Callable[[str], Number], blank: Number) -> ExactArray:
        if not self.has(role):
            return ExactArray.filled(blank, len(self.rows))
        values, which = self._parse_distinct(role, parse, blank)
        check_denominators(values, len(which), f"The column for “{role}”")
        return ExactArray.of(values).take(np.array(which, np.int64))

    def reject(self, index: int, role: str, fault: object) -> None:
        """Record a fault in the cell that the row of this index has for a role."""
        column = self.region.roles.index(role)
        self._bad_cells.add(self.region.sheet, self.rows[index], column, fault, self.title(role))

    def place(self, index: int) -> str:
        return self.region.sheet.place(self.rows[index])

    def places(self, indices: Sequence[int] | Array) -> str:
        """Name some rows, for the middle of a sentence."""
        return join_names(
            indices, lambda index: (place := self.place(index))[0].lower() + place[1:], most=4
        )

    def own_columns(self) -> list[int]:
        """Return the columns that have no role and are not empty."""
        region = self.region
        spare = [column for column, role in enumerate(region.roles) if role in ("", DATA)]
        filled = region.sheet.filled_columns(self.rows) if spare else set()
        return [column for column in spare if column in filled]

    def user_data(self) -> list[dict[str, Any] | None]:
        """Return each row's values in the user's own columns, by their titles."""
        columns: dict[str, list[Any]] = {}
        for column in self.own_columns():
            title = self.region.titles[column]
            if is_index(self.region, column) and (not title or title.startswith("Unnamed")):
                continue
            title = unescape(title.removeprefix(DATA_PREFIX)) or f"Column {letter(column)}"
            self._monitor(f"Reading the column {quoted(title)}")
            values = [*map(parse_user_value, self.cells_at(column))]
            columns[unused_name(title, set(columns))] = values
        if not columns:
            return [None] * len(self.rows)
        return [
            {title: value for title, value in zip(columns, row, strict=True) if value != ""} or None
            for row in zip(*columns.values(), strict=True)
        ]

    def _parse_distinct(
        self, role: str, parse: Callable[[str], Value], if_bad: Value
    ) -> tuple[list[Value], list[int]]:
        """Parse each different cell once. Return the values, and each row's index among them."""
        cells = self.cells(role)
        keys: Sequence[object] = cells
        if set(map(type, cells)) not in ({str}, {NumberCell}):
            # The same text can mean one thing in a number's cell and another in a text's.
            keys = [(type(cell), cell, getattr(cell, "shown", "")) for cell in cells]
        distinct = dict(zip(keys, cells, strict=True))
        values, faults = list[Value](), dict[int, InputError]()
        for place, cell in enumerate(distinct.values()):
            if place % 20_000 == 0:
                self._monitor(f"Reading the column for “{role}”")
            try:
                values.append(parse(cell))
            except InputError as error:
                values.append(if_bad)
                faults[place] = error
        places = dict(zip(distinct, range(len(distinct)), strict=True))
        which = list(map(places.__getitem__, keys))
        for index, place in enumerate(which) if faults else ():
            if place in faults:
                self.reject(index, role, faults[place])
        return values, which

    def _data_rows(self, node_names: Container[str]) -> list[int]:
        """Return the rows without blanks, repeated headers, comments and the footer."""
        region, sheet, rows = self.region, self.region.sheet, self.region.sheet.rows
        width, header = len(region.titles), rows[region.header] if region.header >= 0 else None
        kept = [
            row
            for row in region.body
            if any(cells := rows[row])
            and cells != header
            and not (cells[0][:1] == "#" and not any(cells[1:]))
        ]
        remarks = self._remarks_begin(kept)
        self.footer, kept = kept[remarks:][::-1], kept[:remarks]
        while kept and self._is_footer(kept[-1], node_names):
            self.footer.append(kept.pop())
        for row in (row for row in kept if len(rows[row]) != width):
            if any(rows[row][width:]):
                raise InputError(
                    f"{sheet.place(row)} has more cells than there are titles. A number or a name "
                    "with the separator in it needs quotation marks."
                )
            if sheet.is_ragged:
                raise InputError(
                    f"{sheet.place(row)} has {len(rows[row])} of {width} cells, and the columns "
                    "are not aligned well enough to tell which is blank."
                )
        return kept

    def _remarks_begin(self, kept: list[int]) -> int:
        """Return the index of a heading after a gap, if no row under it has a number to read."""
        region, rows = self.region, self.region.sheet.rows
        numeric = [at for at, role in enumerate(region.roles) if role not in _TEXT_ROLES]
        found = len(kept)
        for index in range(len(kept) - 1, 0, -1) if numeric and region.kind == "arc" else ():
            row = kept[index]
            if any(is_value(region.sheet.cell(row, column)) for column in numeric):
                break
            if sum(map(bool, rows[row])) == 1 and not any(rows[row - 1]):
                found = index
        return found

    def _is_footer(self, row: int, node_names: Container[str]) -> bool:
        """Whether the last row is a total or a remark."""
        region, rows = self.region, self.region.sheet.rows
        names = [region.sheet.cell(row, region.roles.index(each)) for each in NEEDED[region.kind]]
        if names[0] in node_names:
            return False
        filled = [cell for cell in rows[row] if cell]
        is_apart = not any(rows[row - 1]) or row - 1 == region.header
        is_prose = " " in filled[0] or filled[0].startswith("```")
        is_remark = len(filled) == 1 and len(names) > 1 and (is_apart or is_prose)
        has_label = any(map(TOTAL_LABEL.fullmatch, filled[:2])) and region.kind != "commodity"
        is_total = has_label and (len(names) == 1 or not all(names))
        return is_remark or is_total or not any(names)
