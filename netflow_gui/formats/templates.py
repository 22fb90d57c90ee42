"""Workbooks for the user to fill in. Each holds a small example, and opens without a question."""

import io
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from netflow_gui.formats.tables.sheet import letter

Rows = Sequence[Sequence[str | float | None]]

_INK, _TITLE_FILL, _NAME_FILL, _LINE = "FFFFFF", "2F5D8A", "E8EFF6", "C5CED8"
_NARROWEST = 12


class Page(NamedTuple):
    """A sheet of a template: a hint, an empty row, and a table with its titles first."""

    hint: str
    rows: Rows
    name_columns: int = 1


class Template(NamedTuple):
    title: str
    pages: Mapping[str, Page]


TEMPLATES = {
    "transportation": Template(
        "Transportation table",
        {
            "Transportation": Page(
                "Type the cost of each route. Insert rows and columns as you need them.",
                [
                    [None, "Bristol", "Leeds", "Norwich", "Oxford", "Supply"],
                    ["Cardiff", 3, 11, 13, 6, 120],
                    ["Hull", 12, 4, 8, 10, 90],
                    ["Ipswich", 11, 10, 3, 7, 70],
                    ["Demand", 80, 70, 50, 60, None],
                ],
            )
        },
    ),
    "assignment": Template(
        "Assignment table",
        {
            "Assignment": Page(
                "Type the cost of each pair. A 1 at the edge assigns that row or column once.",
                [
                    [None, "Cutting", "Drilling", "Welding", "Painting", "Supply"],
                    ["Team A", 14, 9, 12, 16, 1],
                    ["Team B", 11, 8, 15, 10, 1],
                    ["Team C", 13, 12, 9, 14, 1],
                    ["Team D", 10, 11, 13, 15, 1],
                    ["Demand", 1, 1, 1, 1, None],
                ],
            )
        },
    ),
    "lists": Template(
        "Lists of arcs and nodes",
        {
            "Arcs": Page(
                "Give each route a row. A blank capacity is no limit.",
                [
                    ["From", "To", "Cost", "Capacity"],
                    ["Mill", "Port", 4, 60],
                    ["Mill", "Railhead", 3, 50],
                    ["Farm", "Railhead", 2, None],
                    ["Railhead", "Port", 1, 30],
                    ["Port", "City", 2, None],
                    ["Railhead", "City", 5, None],
                    ["Railhead", "Town", 3, 45],
                ],
                name_columns=2,
            ),
            "Nodes": Page(
                "Give each place a row. One that only passes goods on needs no amount.",
                [
                    ["Node", "Supply", "Demand"],
                    ["Mill", 80, None],
                    ["Farm", 40, None],
                    ["Railhead", None, None],
                    ["Port", None, None],
                    ["City", None, 85],
                    ["Town", None, 35],
                ],
            ),
        },
    ),
    "depots": Template(
        "Depots to open",
        {
            "Arcs": Page(
                "Give each route from a depot to a customer a row.",
                [
                    ["From", "To", "Cost"],
                    ["North depot", "Carlisle", 2],
                    ["North depot", "Derby", 6],
                    ["North depot", "Exeter", 12],
                    ["Central depot", "Carlisle", 7],
                    ["Central depot", "Derby", 2],
                    ["Central depot", "Exeter", 7],
                    ["South depot", "Carlisle", 12],
                    ["South depot", "Derby", 6],
                    ["South depot", "Exeter", 2],
                ],
                name_columns=2,
            ),
            "Nodes": Page(
                "A depot sends up to its limit, and its fixed cost is paid only if it is used.",
                [
                    ["Node", "Supply max", "Fixed cost", "Demand"],
                    ["North depot", 100, 300, None],
                    ["Central depot", 120, 450, None],
                    ["South depot", 100, 280, None],
                    ["Carlisle", None, None, 50],
                    ["Derby", None, None, 60],
                    ["Exeter", None, None, 45],
                ],
            ),
        },
    ),
}


def write_template(template: Template) -> bytes:
    import openpyxl  # It takes long to import.

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, page in template.pages.items():
        _fill(book.create_sheet(title), page)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _fill(sheet: Any, page: Page) -> None:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    for row in ([page.hint], [], *page.rows):
        sheet.append(row)
    sheet["A1"].font = Font(name="Calibri", size=11, italic=True, color=_TITLE_FILL)
    line = Side("thin", color=_LINE)
    for index, cells in enumerate(sheet.iter_rows(min_row=3)):
        for column, cell in enumerate(cells):
            is_name = column < page.name_columns
            cell.border = Border(line, line, line, line)
            cell.alignment = Alignment(horizontal="left" if is_name else "right")
            if index == 0:
                cell.font = Font(name="Calibri", size=11, bold=True, color=_INK)
                cell.fill = PatternFill("solid", fgColor=_TITLE_FILL)
            elif is_name:
                cell.fill = PatternFill("solid", fgColor=_NAME_FILL)
    for column, values in enumerate(zip(*page.rows, strict=True)):
        longest = max(len(str(value)) for value in values)
        sheet.column_dimensions[letter(column)].width = max(longest + 4, _NARROWEST)
    sheet.freeze_panes = "A4"
    sheet.sheet_view.showGridLines = False
