"""Ranges of cells and their roles. A list of these is all that it takes to read a sheet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted

RANGE_ROLES = {
    "costs": "Costs",
    "profits": "Profits",
    "capacities": "Route capacities",
    "lower-bounds": "Route minimums",
    "fixed-costs": "Fixed costs of routes",
    "supplies": "Supplies",
    "demands": "Demands",
    "node-capacities": "Capacities of nodes",
    "node-costs": "Unit costs at nodes",
    "node-fixed-costs": "Fixed costs of nodes",
    "origins": "Names of origins",
    "destinations": "Names of destinations",
    "names": "Names of nodes",
    "arcs": "List of arcs",
    "nodes": "List of nodes",
    "commodities": "List of commodities",
    "requirements": "List of requirements",
    "ignore": "Not used",
}
"""Each role that a range can have, with its title for the window."""

ROUTE_ROLES = {
    "costs": "cost",
    "profits": "profit",
    "capacities": "upper",
    "lower-bounds": "lower",
    "fixed-costs": "fixed_cost",
}
"""The roles of ranges with a number for each route, and the same roles as columns of a list."""
NODE_ROLES = {
    "supplies": "supply",
    "demands": "demand",
    "node-capacities": "capacity",
    "node-costs": "cost",
    "node-fixed-costs": "fixed_cost",
}
"""The roles of a row or column with a number for each node, and the same as columns of a list."""
NAME_ROLES = ("origins", "destinations", "names")

_CELL = r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})"
_RANGE = re.compile(rf"(?:(.*)!)?{_CELL}(?::{_CELL})?", re.IGNORECASE | re.DOTALL)


def letter(column: int) -> str:
    """
    >>> letter(0), letter(26)
    ('A', 'AA')
    """
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _column_of(letters: str) -> int:
    number = 0
    for each in letters.upper():
        number = 26 * number + ord(each) - 64
    return number - 1


@dataclass(frozen=True)
class CellRange:
    """A rectangle of cells, counted from 0. `sheet` is a `Sheet.key`, and empty for a text file.

    >>> cells = CellRange.parse("Plan!B2:E4")
    >>> cells.rows, cells.columns, str(cells)
    (range(1, 4), range(1, 5), 'Plan!B2:E4')
    """

    sheet: str
    rows: range
    columns: range

    @classmethod
    def parse(cls, text: str) -> "CellRange":
        if not (match := _RANGE.fullmatch(text.strip())):
            raise InputError(f"{quoted(text)} is no range of cells. Write B2:E4 or Sheet1!B2:E4.")
        sheet, left, top, right, bottom = match.groups("")
        if len(sheet) > 1 and sheet[0] == sheet[-1] == "'":
            sheet = sheet[1:-1].replace("''", "'")
        rows = [int(top) - 1, int(bottom or top) - 1]
        return cls.around(sheet, rows, [_column_of(left), _column_of(right or left)])

    @classmethod
    def around(cls, sheet: str, rows: Iterable[int], columns: Iterable[int]) -> "CellRange":
        """The smallest range that holds these rows and columns."""
        rows, columns = list(rows), list(columns)
        return cls(sheet, range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))

    def __str__(self) -> str:
        first = f"{letter(self.columns[0])}{self.rows[0] + 1}"
        last = f"{letter(self.columns[-1])}{self.rows[-1] + 1}"
        cells = first if first == last else f"{first}:{last}"
        return f"{self.sheet}!{cells}" if self.sheet else cells

    def overlaps(self, other: "CellRange") -> bool:
        pairs = (self.rows, other.rows), (self.columns, other.columns)
        return self.sheet == other.sheet and all(
            one.start < two.stop and two.start < one.stop for one, two in pairs
        )

    def transposed(self) -> "CellRange":
        return CellRange(self.sheet, self.columns, self.rows)


class RoleRange(NamedTuple):
    """A range and what it holds. `ImportOptions.ranges` has these as text.

    >>> print(RoleRange.parse("Costs = b2:e4"))
    costs=B2:E4
    """

    role: str
    cells: CellRange

    @classmethod
    def parse(cls, text: str) -> "RoleRange":
        role, equals, cells = text.partition("=")
        if not equals:
            raise InputError(f"{quoted(text)} needs a role and its cells, such as costs=B2:E4.")
        if (role := role.strip().lower()) not in RANGE_ROLES:
            known = join_names(list(RANGE_ROLES), most=len(RANGE_ROLES))
            raise InputError(f"{quoted(role)} is no role of a range. The roles are {known}.")
        return cls(role, CellRange.parse(cells))

    def __str__(self) -> str:
        return f"{self.role}={self.cells}"
