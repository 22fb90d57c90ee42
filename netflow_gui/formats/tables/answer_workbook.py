"""Tables as a workbook for people: with bold, frozen and filterable headers, widths and formats."""

import itertools
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from textwrap import wrap
from typing import Any

from netflow_gui.base.numbers import Number, show_readable
from netflow_gui.formats.common.limits import MAX_ROWS, check_count
from netflow_gui.formats.tables.escaping import NOT_XML
from netflow_gui.formats.tables.workbook import new_cell, write_book

_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\\x00-\x1f]|^'|'$")
_MAX_TITLE, _MIN_WIDTH, _MAX_WIDTH, _ROWS_MEASURED = 31, 9, 70, 500
_MAX_LINES, _LINE_POINTS = 27, 15
_MAX_NUMBER_WIDTH, _UPRIGHT_WIDTH = 28, 110
_NO_LIMIT = "no limit"

Cells = Sequence[str | Number]


def write_tables(tables: Mapping[str, Mapping[str, Cells]]) -> bytes:
    """A sheet for each table. Every finite number must fit a cell."""
    sheets: dict[str, Any] = {}
    for title, table in tables.items():
        check_count(max(map(len, table.values()), default=0) + 1, MAX_ROWS, "rows")
        sheets[_sheet_title(title, sheets)] = partial(_fill, table)
    return write_book(sheets)


def _fill(table: Mapping[str, Cells], page: Any) -> None:
    from openpyxl.styles import DEFAULT_FONT, Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    columns = [
        [_NO_LIMIT if isinstance(x, float) else x for x in cells] for cells in table.values()
    ]
    formats = [*map(_number_format, columns)]
    is_numeric = [*map(_is_numeric, columns)]
    wanted = [_width(title, cells) for title, cells in zip(table, columns, strict=True)]
    # A remark among numbers, such as a scenario's changes, must not pull their columns apart.
    widths = [
        min(width, max(_MAX_NUMBER_WIDTH, len(title) + 6) if has_numbers else _MAX_WIDTH)
        for title, width, has_numbers in zip(table, wanted, is_numeric, strict=True)
    ]
    for place, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(place)].width = width
    page.freeze_panes = "A2"
    page.auto_filter.ref = f"A1:{get_column_letter(len(table))}{len(columns[0]) + 1}"
    _set_up_printing(page, sum(widths))
    wide = [place for place, width in enumerate(widths) if width < wanted[place]]
    right = Alignment(horizontal="right", vertical="top", wrap_text=True)
    left = Alignment(horizontal="left", vertical="top", indent=1, wrap_text=True)
    # Aligning a cell is slow, so text is left alone unless it wraps or would touch a number.
    alignments = [
        right if has_numbers else left if wide or follows_numbers else None
        for has_numbers, follows_numbers in zip(is_numeric, [False, *is_numeric], strict=False)
    ]
    headers = [new_cell(page, title) for title in table]
    for header, alignment in zip(headers, alignments, strict=True):
        header.font = Font(name=DEFAULT_FONT.name, size=DEFAULT_FONT.size, bold=True)
        header.fill = PatternFill("solid", fgColor="E8EEF4")
        if alignment is not None:
            # The indent keeps a title clear of its filter's button.
            header.alignment = left if alignment is left else Alignment("right", indent=2)
    page.append(headers)
    for row, values in enumerate(zip(*columns, strict=True), 2):
        cells = [new_cell(page, value, each) for value, each in zip(values, formats, strict=True)]
        for cell, value, alignment in zip(cells, values, alignments, strict=True):
            if alignment is left or (alignment is right and value and isinstance(value, str)):
                cell.alignment = alignment
        # Not every spreadsheet program makes room for wrapped text by itself.
        lines = max((len(wrap(str(values[at]), widths[at] - 4)) for at in wide), default=1)
        if lines > 1:
            page.row_dimensions[row].height = min(lines, _MAX_LINES) * _LINE_POINTS
        page.append(cells)


def _set_up_printing(page: Any, width: int) -> None:
    from openpyxl.worksheet.properties import PageSetupProperties

    page.print_title_rows = "1:1"
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.fitToHeight = 0
    page.page_setup.orientation = "landscape" if width > _UPRIGHT_WIDTH else "portrait"
    # These are Excel's codes for the sheet's title and the page's number.
    page.oddHeader.left.text, page.oddFooter.right.text = "&A", "&P"


def _is_numeric(cells: Cells) -> bool:
    filled = [cell for cell in cells[:_ROWS_MEASURED] if cell != ""]
    return 2 * sum(isinstance(cell, str) and cell is not _NO_LIMIT for cell in filled) < len(filled)


def _number_format(cells: Cells) -> str:
    """Grouped digits, with as many places as the column needs, up to four."""
    places = 0
    for denominator in {cell.denominator for cell in cells if isinstance(cell, Fraction)}:
        places = max(places, next((n for n in range(4) if 10**n % denominator == 0), 4))
    if any(isinstance(cell, Fraction) and abs(cell) * 10**4 < 1 for cell in cells):
        return "General"
    return "#,##0" + ("." + "0" * places if places else "")


def _width(title: str, cells: Cells) -> int:
    texts = (
        each if isinstance(each, str) else show_readable(each) for each in cells[:_ROWS_MEASURED]
    )
    # A header needs room for its filter's button.
    return max(_MIN_WIDTH, len(title) + 6, *(len(text) + 5 for text in texts))


def _sheet_title(wanted: str, taken: Mapping[str, Any]) -> str:
    """A user's column can give a sheet its title, and Excel allows only some."""
    stem = _NOT_IN_A_TITLE.sub(" ", NOT_XML.sub(" ", wanted)[: _MAX_TITLE - 3]).strip()
    titles = itertools.chain([stem], (f"{stem} {number}" for number in itertools.count(2)))
    return next(title for title in titles if title.lower() not in map(str.lower, taken))
