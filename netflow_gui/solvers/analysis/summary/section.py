"""One part of a summary."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import max_abs
from netflow_gui.base.numbers import (
    Number,
    magnitude,
    places_shown,
    ratio,
    show_readable,
    with_places,
)
from netflow_gui.solvers.results.solution import Table


class Items(NamedTuple):
    """The nodes and arcs that a line is about."""

    nodes: Sequence[int] = ()
    arcs: Sequence[int] = ()


@dataclass(frozen=True)
class Section:
    """A table whose first column names its lines, with the most important line first.

    A cell of empty text has no value, as for a limit that does not exist.
    """

    title: str
    sentence: str
    table: Table
    items: Sequence[Items]
    """One for each line."""
    bar: str = ""
    """The column that a chart draws as bars, if any."""
    bar_limit: str = ""
    """The column that each bar is measured against, if any."""
    total: Number | None = None
    """What the bars add up to, if they are the parts of the answer's total."""

    @property
    def is_worth_a_table(self) -> bool:
        """A total that has only one part would repeat its own number."""
        return self.total is None or len(self.items) > 1

    @property
    def has_ceiling(self) -> bool:
        """Whether a bar that reaches its limit is held back by it, and has not just met a wish."""
        return self.bar_limit in ("Limit", "Capacity")

    @cached_property
    def longest_bar(self) -> Number:
        """The largest finite amount. An infinite one fills the whole width."""
        cells = (*self.table.get(self.bar, ()), *self.table.get(self.bar_limit, ()))
        finite = ExactArray.of(x for x in cells if not isinstance(x, str | float))
        return ratio(max_abs(finite.numerators), finite.scale)

    def bar_shares(self, count: int) -> list[tuple[float | None, float | None]]:
        """For each of the first lines its bar and its limit, as shares of the longest bar."""
        blank = [""] * len(self.items)
        bars, limits = self.table.get(self.bar, blank), self.table.get(self.bar_limit, blank)
        longest = self.longest_bar

        def share(cell: str | Number) -> float | None:
            if isinstance(cell, str) or not longest:
                return None
            return float(min(magnitude(cell), longest) / longest)

        return [
            (share(bar), share(limit))
            for bar, limit in islice(zip(bars, limits, strict=True), count)
        ]


def section_of(
    title: str,
    sentence: str,
    titles: Sequence[str],
    lines: Sequence[tuple[Items, Sequence[str | Number]]],
    bar: str = "",
    bar_limit: str = "",
) -> list[Section]:
    """The section as a list, which is empty if there are no lines. Empty columns are left out."""
    if not lines:
        return []
    columns = zip(titles, zip(*(cells for _, cells in lines), strict=True), strict=True)
    table: Table = {title: list(cells) for title, cells in columns if any(x != "" for x in cells)}
    items = [each for each, _ in lines]
    return [Section(title, sentence, table, items, bar, bar_limit if bar_limit in table else "")]


def readable(cell: str | Number) -> str:
    return cell if isinstance(cell, str) else show_readable(cell)


def readable_column(cells: Sequence[str | Number]) -> list[str]:
    """The numbers are padded so that their points line up.

    >>> readable_column([Fraction("12.71"), Fraction("7.8"), 1500, "7"])
    ['12.71', '7.80', '1,500.00', '7']
    """
    numbers = {line: readable(cell) for line, cell in enumerate(cells) if not isinstance(cell, str)}
    places = max(map(places_shown, numbers.values()), default=0)
    return [
        cell if isinstance(cell, str) else with_places(numbers[line], places)
        for line, cell in enumerate(cells)
    ]


def finite(value: Number) -> str | Number:
    return "" if isinstance(value, float) else value


def percent(part: Number, whole: Number) -> str | Number:
    """To one decimal place, and empty if there is no whole to take a share of."""
    if isinstance(whole, float) or not whole:
        return ""
    return ratio(round(Fraction(part) * 1000 / whole), 10)
