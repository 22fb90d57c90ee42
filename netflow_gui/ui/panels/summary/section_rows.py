"""The sections of a summary as the rows of a list."""

from collections.abc import Iterator
from dataclasses import dataclass

from netflow_gui.base.numbers import Number, show_readable
from netflow_gui.solvers.analysis.summary.section import Items, Section, readable, readable_column
from netflow_gui.solvers.analysis.summary.sites import NO_MORE

MORE_LINES = 100

_PHRASES = {
    "For units": "for {} more",
    "Limit": "limit {}",
    "Fixed cost avoided": "not opened; it would cost {}",
    "Served by": "from {}",
    "Via": "via {}",
    "Cost of one more": "one more costs {}",
    "Profit of one more": "one more earns {}",
}
"""How a column reads in the note under a line."""


@dataclass(frozen=True)
class Row:
    """A name and a value on one line, and under them perhaps a bar and a note."""

    section: str
    name: str
    value: str = ""
    note: str = ""
    items: Items | None = None
    """What a line is about. A heading has none, nor has the row that shows more lines."""
    bar: float | None = None
    limit: float | None = None
    """The bar and its limit are shares of the list's width."""
    is_full: bool = False
    is_heading: bool = False
    is_total: bool = False
    has_scale: bool = False
    """Whether it is the last line of a chart, with the scale under it."""

    @property
    def shows_more(self) -> bool:
        return self.items is None and not self.is_heading


def rows_of(section: Section, line_count: int) -> Iterator[Row]:
    table, title, count = section.table, section.title, len(section.items)
    if section.total is not None:
        # The banner has the sentence.
        yield Row(
            title,
            f"{title} {section.bar.lower()}",
            readable(section.total),
            is_heading=True,
            is_total=True,
        )
        if not section.is_worth_a_table:
            return
    else:
        caption = section.bar if section.bar in table else ""
        yield Row(title, title, caption, section.sentence, is_heading=True)
    # The row that offers more lines would take the room of a single one.
    line_count = count if count <= line_count + 1 else line_count
    bars, limits = (table.get(column, [""] * count) for column in (section.bar, section.bar_limit))
    # An amount that is followed by its limit or its share has no column to line up in.
    is_followed = section.bar_limit or any(column.endswith(" %") for column in table)
    values = (
        [*map(readable, bars[:line_count])] if is_followed else readable_column(bars[:line_count])
    )
    for line, (bar, limit) in enumerate(section.bar_shares(line_count)):
        (_, name), *others = ((column, cells[line]) for column, cells in table.items())
        value, notes = values[line], []
        if limits[line] != "":
            value += f" of {readable(limits[line])}"
        for column, cell in others:
            if cell == "" or column in (section.bar, section.bar_limit):
                continue
            if column.endswith(" %"):
                value += f" ({readable(cell)}%)"
            else:
                notes.append(_phrase(column, cell))
        items, is_full = section.items[line], section.has_ceiling and bars[line] == limits[line]
        note = " · ".join(notes)
        has_scale = line == line_count - 1 > 0 and bool(section.longest_bar)
        yield Row(
            title,
            readable(name),
            value,
            note[:1].upper() + note[1:],
            items,
            bar,
            limit,
            is_full,
            has_scale=has_scale,
        )
    if (left := count - line_count) > MORE_LINES:
        yield Row(title, f"Show {MORE_LINES} more of {show_readable(left)}")
    elif left:
        yield Row(title, f"Show {left} more")


def _phrase(column: str, cell: str | Number) -> str:
    if cell == NO_MORE:
        return NO_MORE
    if column in _PHRASES and (column in ("Served by", "Via") or not isinstance(cell, str)):
        return _PHRASES[column].format(readable(cell))
    return f"{column}: {readable(cell)}"
