"""The body of a list, column by column, with the place of every cell for messages."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from typing import TypeVar

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import AmbiguousInput
from netflow_gui.formats.tables.column_roles import IGNORE, UNCLEAR, guess_of, plain
from netflow_gui.formats.tables.escaping import TOTAL_LABEL
from netflow_gui.formats.tables.sheet import Region, letter

Value = TypeVar("Value")

NEEDED = {"arc": ("from", "to"), "node": ("name",)}

_TEXTS = frozenset({"from", "to", "name", "role", "directed", "undirected", IGNORE, ""})
_INDEX_TITLE = re.compile("(unnamed[0-9]*|index|no|nr|row)?")


class ListColumns:
    def __init__(
        self, region: Region, is_graph: bool, monitor: Monitor, names: Container[str] = ()
    ):
        """`names` are known to be nodes, and so no footer."""
        self._names = names
        self.region, self._monitor, self.notes = region, monitor, list[str]()
        self._check_roles()
        rows, body = region.sheet.rows, range(region.header + 1, region.end)
        self.rows = (
            list(body) if is_graph else self._data_rows([row for row in body if any(rows[row])])
        )
        filled = region.sheet.filled_columns(self.rows) if "" in region.titles else set()
        unused = [
            quoted(title) if title else f"column {letter(column)}"
            for column, (title, role) in enumerate(zip(region.titles, region.roles, strict=True))
            if not role and (column or not _INDEX_TITLE.fullmatch(plain(title)))
            if title or column in filled
        ]
        guesses = [
            f"{quoted(title)} as {role}"
            for title, role in zip(region.titles, region.roles, strict=True)
            if role and role == guess_of(region.kind, title) and not is_graph
        ]
        if guesses:
            self.notes.append(f"Going by a word in the title, this reads {join_names(guesses)}.")
        if unused:
            what = "attributes" if is_graph else "columns"
            self.notes.append(
                f"Of the {region.kind}s' {what}, these are not used: {join_names(unused, most=12)}."
            )

    def has(self, role: str) -> bool:
        return role in self.region.roles

    def cells(self, role: str) -> list[str]:
        if not self.has(role):
            return [""] * len(self.rows)
        column, rows = (
            self.region.roles.index(role),
            map(self.region.sheet.rows.__getitem__, self.rows),
        )
        return [row[column] if column < len(row) else "" for row in rows]

    def numeric_cells(self) -> Iterator[str]:
        for role in self.region.roles:
            yield from self.cells(role) if role not in _TEXTS else ()

    def read(self, role: str, parse: Callable[[str], Value]) -> list[Value]:
        values, which = self._distinct(role, parse)
        return [values[index] for index in which]

    def exact(self, role: str, parse: Callable[[str], Number]) -> ExactArray:
        values, which = self._distinct(role, parse)
        check_denominators(values, len(which), f"The column for “{role}”")
        return ExactArray.of(values).take(np.array(which, np.int64))

    def place(self, index: int, role: str = "") -> str:
        if not role:
            return self.region.sheet.place(self.rows[index])
        column = self.region.roles.index(role)
        return self.region.sheet.place(self.rows[index], column, self.region.titles[column])

    def places(self, indices: Sequence[int] | Array) -> str:
        return join_names(
            indices, lambda index: (place := self.place(index))[0].lower() + place[1:], most=4
        )

    def _distinct(self, role: str, parse: Callable[[str], Value]) -> tuple[list[Value], list[int]]:
        """Each different cell is parsed once."""
        known, values, which = dict[object, int](), list[Value](), []
        for row, cell in enumerate(self.cells(role)):
            key = cell if type(cell) is str else (type(cell), cell, getattr(cell, "shown", ""))
            if key not in known:
                if len(known) % 20_000 == 0:
                    self._monitor(f"Reading the column for “{role}”")
                try:
                    values.append(parse(cell))
                except InputError as error:
                    raise error.at(self.place(row, role)) from None
                known[key] = len(known)
            which.append(known[key])
        return values, which

    def _check_roles(self) -> None:
        region, counts = self.region, Counter(self.region.roles)
        where = region.sheet.place(max(region.header, 0))
        if missing := [role for role in NEEDED[region.kind] if role not in counts]:
            titles = join_names([quoted(title) for title in region.titles if title], most=8)
            question = f"{where}: no column is known as {join_names([*map(quoted, missing)])}."
            flags = " ".join(f"--column TITLE={role}" for role in missing)
            raise AmbiguousInput(
                question + (f" The titles are {titles}." if titles else ""),
                "columns",
                f"{flags}, where a letter can stand for a title",
            )
        for column, role in enumerate(region.roles):
            title = region.titles[column]
            if role == UNCLEAR:
                raise AmbiguousInput(
                    f"{region.sheet.place(region.header, column, title)}: a positive number here "
                    "may be a supply or a demand.",
                    "columns",
                    f'--column "{title}=supply" or --column "{title}=demand"',
                )
            if role not in ("", IGNORE) and (first := region.roles.index(role)) != column:
                raise AmbiguousInput(
                    f"{where}: both {quoted(region.titles[first])} and {quoted(title)} may be the "
                    f"column for “{role}”.",
                    "columns",
                    f"--column {letter(first)}={IGNORE} or --column {letter(column)}={IGNORE}",
                )

    def _data_rows(self, filled: list[int]) -> list[int]:
        """Without repeated headers, comments, and the totals or notes under the table."""
        region, sheet = self.region, self.region.sheet
        width, header = (
            len(region.titles),
            sheet.rows[region.header] if region.header >= 0 else None,
        )
        ends = [region.roles.index(role) for role in NEEDED[region.kind]]
        rows = sheet.rows
        kept = [
            row
            for row in filled
            if rows[row] != header and not (rows[row][0][:1] == "#" and not any(rows[row][1:]))
        ]
        footer = []
        while kept:
            cells = [sheet.cell(kept[-1], column) for column in ends]
            is_apart = not any(rows[kept[-1] - 1]) or kept[-1] - 1 == region.header
            is_note = (
                sum(map(bool, rows[kept[-1]])) == 1
                and len(ends) > 1
                and (is_apart or " " in max(rows[kept[-1]]))
            )
            is_total = any(TOTAL_LABEL.fullmatch(cell) for cell in rows[kept[-1]][:2]) and (
                len(ends) == 1 or not all(cells)
            )
            if not (is_note or is_total or not any(cells)) or cells[0] in self._names:
                break
            footer.append(kept.pop())
        if footer:
            places = join_names(footer[::-1], lambda row: f"row {row + 1}", most=4)
            self.notes.append(f"Left out under the table: {places}.")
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
