"""A plain matrix of amounts between named places, such as the trunks between offices."""

from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, not_negative
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables import delimited, workbook
from netflow_gui.formats.tables.cells import NumberParser, parse_name
from netflow_gui.formats.tables.sheet import Sheet

_MAX_NAMES = 40
_NOTHING = ("-", "–", "−")


class NamedMatrix(NamedTuple):
    names: list[str]
    amounts: dict[tuple[str, str], Number]
    """By row and column, without the diagonal. A blank is 0."""


def read_named_matrix(source: Source) -> NamedMatrix:
    """Read a text file, or a workbook's first sheet, with names in its first row and column."""
    if workbook.recognises(source.data):
        sheets = workbook.read_sheets(source.data, source.monitor)
    else:
        sheets = [delimited.read_sheet(source.text, "", source.monitor)]
    sheet = next(iter(sheets), Sheet([]))
    rows = [row for row, cells in enumerate(sheet.rows) if any(cells)]
    columns = sorted(sheet.filled_columns(rows))
    if min(len(rows), len(columns)) < 2:
        raise InputError("A matrix needs names in its first row and column, and amounts between.")
    if max(len(rows), len(columns)) > _MAX_NAMES + 1:
        raise InputError(f"The matrix may have up to {_MAX_NAMES} rows and columns.")
    (top, *rows), (left, *columns) = rows, columns
    origins = _names(sheet, [(row, left) for row in rows])
    destinations = _names(sheet, [(top, column) for column in columns])
    cells = (sheet.cell(row, column) for row in rows for column in columns)
    numbers, amounts = NumberParser(cells, sheet.delimiter, source.options), {}
    for row, origin in zip(rows, origins, strict=True):
        for column, destination in zip(columns, destinations, strict=True):
            if origin != destination:
                text = sheet.cell(row, column)
                try:
                    amount = 0 if text in _NOTHING else numbers.amount(text, 0)
                    amounts[origin, destination] = not_negative(amount)
                except InputError as error:
                    raise error.at(sheet.place(row, column)) from None
    return NamedMatrix(list(dict.fromkeys([*origins, *destinations])), amounts)


def _names(sheet: Sheet, places: list[tuple[int, int]]) -> list[str]:
    names = list[str]()
    for place in places:
        name = parse_name(sheet.cell(*place)) if sheet.cell(*place) else ""
        if not name or name in names:
            raise InputError("Each row and column needs a name of its own.").at(sheet.place(*place))
        names.append(name)
    return names
