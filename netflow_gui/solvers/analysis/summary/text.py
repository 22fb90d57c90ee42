"""A summary, and any other table, as aligned plain text."""

from collections.abc import Callable, Container, Iterable, Iterator

from netflow_gui.base.numbers import Number, format_number, show_readable
from netflow_gui.solvers.analysis.summary.section import Section
from netflow_gui.solvers.results.solution import Table


def summary_lines(
    sections: Iterable[Section], most: int | None, without_tables: Container[str] = ()
) -> Iterator[str]:
    """Each section's sentence, and up to `most` lines of its table."""
    for section in sections:
        yield from ("", f"{section.title}: {section.sentence}".removesuffix(": "))
        if section.title not in without_tables and (len(section.items) > 1 or not section.sentence):
            yield from first_lines(section.table, most, show_readable)


def first_lines(table: Table, most: int | None, spell: Callable[[Number], str]) -> Iterator[str]:
    count = len(next(iter(table.values())))
    yield from aligned({title: cells[:most] for title, cells in table.items()}, spell)
    if most is not None and count > most:
        yield f"… and {count - most:,} more"


def aligned(table: Table, spell: Callable[[Number], str] = format_number) -> Iterator[str]:
    """Text to the left and numbers to the right."""
    columns = []
    for title, values in table.items():
        texts = [
            title,
            *(each if isinstance(each, str) else spell(each) for each in values),
        ]
        align = str.ljust if all(isinstance(each, str) for each in values) else str.rjust
        width = max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return ("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))
