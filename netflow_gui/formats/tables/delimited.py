"""From text to a sheet: separated by commas, semicolons, tabs or bars, or aligned by spaces."""

import csv
import io
import re
from collections import Counter
from itertools import dropwhile, islice, pairwise, takewhile

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats.common.limits import MAX_CELLS, MAX_COLUMNS, check_count, check_grid
from netflow_gui.formats.tables.cells import is_number
from netflow_gui.formats.tables.column_roles import SETTING, is_known, sure_role
from netflow_gui.formats.tables.sheet import Sheet

_DELIMITERS = "\t;|,"
_SAMPLE_LINES, _SAMPLE_LETTERS, _MAX_TITLE_LINES = 60, 400_000, 12
_BLOCK = 20_000
_STATED = re.compile(r"\"?sep=(.)\"?[^\S\n]*(?=\n)", re.IGNORECASE)
_RULE = re.compile(r"[-=+|: ]*[-=]{3}[-=+|: ]*")
_WORDS, _PHRASES = re.compile(r"\S+"), re.compile(r"\S+(?: \S+)*")


def read_sheet(text: str, name: str, monitor: Monitor) -> Sheet:
    if "\0" in text[:_SAMPLE_LETTERS]:
        raise InputError("This is no text, nor any other format that can be read.")
    if stated := _STATED.match(text):
        return _split(text[stated.end() :], stated[1], name, monitor)
    if delimiter := arc_list_delimiter(text):
        return _split(text, delimiter, name, monitor)
    lines = (line for line in io.StringIO(text[:_SAMPLE_LETTERS]) if line.strip())
    sample = "".join(islice(lines, _SAMPLE_LINES))
    if delimiter := _delimiter_between_numbers(sample):
        return _split(text, delimiter, name, monitor)
    fits = {
        each: _fit(_split(sample, each, "", unmonitored, False))
        for each in _DELIMITERS
        if each in sample
    }
    if plain := [
        each
        for each, (is_split, _, changes) in fits.items()
        if is_split and not changes and each != ","
    ]:
        return _split(text, max(plain, key=fits.__getitem__), name, monitor)
    fits[" "] = _fit(Sheet([line.split() for line in sample.split("\n")]))
    if (
        "," in fits
        and fits[","][::2] == (True, 0)
        and not re.search(r"  |\t", sample.replace(", ", ","))
    ):
        del fits[" "]
    best = max(fits, key=fits.__getitem__)
    return _aligned(text, name, monitor) if best == " " else _split(text, best, name, monitor)


def arc_list_delimiter(text: str) -> str | None:
    """Return the delimiter of text that opens with the titles of an arc list over even rows.

    Such a header settles the matter, whatever the names below it look like.
    """
    if not text[:1].isalpha():
        return None
    sample = text[:_SAMPLE_LETTERS]
    for delimiter in _DELIMITERS:
        rows = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
        body = dropwhile(lambda row: len(row) == 1 and SETTING.fullmatch(row[0]), rows)
        try:
            table = list(islice(takewhile(bool, body), _SAMPLE_LINES))
        except csv.Error:
            continue
        if table and {"from", "to"} <= {sure_role("arc", title) for title in table[0][:40]}:
            # The sample may end in the middle of a row.
            whole = table if len(sample) == len(text) else table[:-1]
            if all(table[0]) and all(len(row) == len(table[0]) for row in whole):
                return delimiter
    return None


def _delimiter_between_numbers(sample: str) -> str | None:
    """Return the delimiter that lays bare far more numbers than any other, if there is one.

    This settles a sheet of several blocks, whose rows are uneven whatever the delimiter.
    """
    counts = {}
    for each in _DELIMITERS:
        rows = _split(sample, each, "", unmonitored, False).rows if each in sample else ()
        numbers = (sum(map(is_number, row[:40])) for row in rows)
        counts[each] = sum(count for count in numbers if count > 1)
    best, second = sorted(counts, key=counts.__getitem__, reverse=True)[:2]
    # In a single table, several tabs in a row may only align the text.
    lines = [line for line in sample.split("\n") if "\t" in line.strip()]
    padded = sum("\t\t" in line.strip() for line in lines)
    widths = {len(re.findall(r"[^\t]+", line)) for line in lines}
    is_aligned = best == "\t" and 3 * padded > len(lines) and len(widths) < 3
    return best if counts[best] > 2 * counts[second] + 3 and not is_aligned else None


def _fit(sheet: Sheet) -> tuple[bool, int, int]:
    """Rate a split: whether it splits most rows, the titles that it finds, and its evenness."""
    rows = [row for row in sheet.rows if any(row)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return False, 0, 0
    width = widths.most_common(1)[0][0]
    alike = (
        row
        for row in rows
        if abs(len(row) - width) <= 1 + (3 if width > 4 else 0) or sheet.delimiter
    )
    titles = max(sum(map(is_known, row[:40])) for row in alike)
    body = dropwhile(lambda row: len(row) < 2, rows)
    changes = sum(len(above) != len(below) for above, below in pairwise(body))
    return 2 * widths.total() >= len(rows) or titles > 1, min(titles, 2), -changes


def _split(text: str, delimiter: str, name: str, monitor: Monitor, is_whole: bool = True) -> Sheet:
    check_count(text.count(delimiter) + text.count("\n"), MAX_CELLS, "cells")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")
    rows: list[tuple[str, ...]] = []
    try:
        while block := [tuple(map(str.strip, row)) for row in islice(reader, _BLOCK)]:
            monitor(f"Reading row {len(rows) + 1:,}")
            rows += block
    except (csv.Error, ValueError):
        if is_whole:
            raise InputError(
                f"Line {reader.line_num}: a cell is too long, or a quotation mark is not closed."
            ) from None
    if delimiter == "|":
        rows = [() if _RULE.fullmatch("|".join(row)) else row for row in rows]
    if is_whole:
        check_count(max(map(len, rows), default=0), MAX_COLUMNS, "columns")
    return Sheet(rows, name, delimiter)


def _aligned(text: str, name: str, monitor: Monitor) -> Sheet:
    """Split at the gaps that run through all lines, which keeps blank cells, or else at spaces."""
    monitor("Reading")
    lines = [
        "" if _RULE.fullmatch(line) else line.rstrip() for line in text.expandtabs().split("\n")
    ]
    check_count(len(text) // 2, 4 * MAX_CELLS, "cells")
    filled = [row for row, line in enumerate(lines) if line]
    titled = (
        row for row in filled[:_MAX_TITLE_LINES] if sum(map(is_known, lines[row].split()[:40])) > 1
    )
    start = next(titled, None)
    for first in filled[:_MAX_TITLE_LINES][:-1] if start is None else [start]:
        monitor("Reading")
        if edges := _edges(lines[first:]):
            above = [tuple(_PHRASES.findall(line)) for line in lines[:first]]
            if start is not None or (
                all(len(row) <= 1 for row in above)
                and not _has_words_of(lines[:first], len(edges) - 1)
            ):
                check_count(len(edges) - 1, MAX_COLUMNS, "columns")
                check_grid(len(edges) * len(lines), sum(len(line.split()) for line in lines))
                cells = (
                    tuple(line[a:b].strip() for a, b in pairwise(edges)) for line in lines[first:]
                )
                return Sheet([*above, *cells], name, " ")
    body = [lines[row] for row in filled[:_SAMPLE_LINES] if row >= (start or 0)]
    pattern = max((_WORDS, _PHRASES), key=lambda each: _agreement(each, body))
    rows = [tuple(pattern.findall(line)) for line in lines]
    check_count(max(map(len, rows)), MAX_COLUMNS, "columns")
    return Sheet(rows, name, " ", is_ragged=True)


def _has_words_of(lines: list[str], columns: int) -> bool:
    """Whether the last line could be a header that is out of line with the rest."""
    last = next((line for line in reversed(lines) if line), "")
    return columns - 1 <= len(last.split()) <= columns and any(map(is_known, last.split()))


def _agreement(pattern: re.Pattern[str], lines: list[str]) -> int:
    counts = Counter(len(pattern.findall(line)) for line in lines)
    return max((count for cells, count in counts.items() if cells > 1), default=0)


def _edges(lines: list[str]) -> list[int]:
    """Return where the columns begin and the last ends, or nothing if a line has more cells."""
    shapes = {re.sub(r"\S", "x", line) for line in lines if line}
    width, used = max(map(len, shapes)), 0
    if width > 20 * MAX_COLUMNS:
        return []
    for shape in shapes:
        used |= int(shape[::-1].replace("x", "1").replace(" ", "0"), 2)
    outline = f"{used:0{width}b}"[::-1].replace("0", " ")
    for pattern in (_PHRASES, _WORDS):
        starts = [match.start() for match in pattern.finditer(outline)]
        most = max(len(pattern.findall(shape)) for shape in shapes)
        if (
            len(starts) > 1
            and len(starts) >= most
            and (pattern is _WORDS or _is_even(shapes, starts))
        ):
            return [*starts, width]
    return []


def _is_even(shapes: set[str], starts: list[int]) -> bool:
    """Single spaces are within cells only if some line has a word for each column and no more."""
    return min(len(shape.split()) for shape in shapes) <= len(starts)
