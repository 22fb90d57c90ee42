"""Copying cells to a spreadsheet, and pasting them from one."""

import csv
import io
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView

from netflow_gui.formats.tables.cells import FORBIDDEN
from netflow_gui.formats.tables.writer import as_safe_text

_NUMBER = re.compile(r"[-−+]?([0-9.][0-9./eE+-]*|inf|∞)")
_COMPARISON = re.compile(r"^[<>≤≥]=?\s*")


def copy_cells(table: QTableView) -> None:
    """Copy the selected cells. Whole rows are copied with the column titles."""
    model, blocks = table.model(), [*table.selectionModel().selection()]  # type: ignore[misc]
    rows = sorted({row for each in blocks for row in range(each.top(), each.bottom() + 1)})
    columns = sorted({at for each in blocks for at in range(each.left(), each.right() + 1)})
    lines = [[model.index(row, column).data() for column in columns] for row in rows]
    if table.selectionBehavior() == QTableView.SelectionBehavior.SelectRows:
        lines.insert(0, [model.headerData(at, Qt.Orientation.Horizontal) for at in columns])
    writer = csv.writer(text := io.StringIO(), delimiter="\t", lineterminator="\n")
    writer.writerows([_as_text(cell or "") for cell in line] for line in lines)
    QGuiApplication.clipboard().setText(text.getvalue())


def clipboard_cells() -> list[list[str]]:
    lines = QGuiApplication.clipboard().text().splitlines()
    return [[cell.strip() for cell in line.split("\t")] for line in lines]


def clipboard_numbers() -> list[list[str]]:
    """The clipboard's cells if they are all numbers or ranges, and otherwise none."""
    cells = clipboard_cells()
    flat = [cell for row in cells for cell in row]
    are_numbers = all(_is_amount(cell) or cell.lower() in FORBIDDEN for cell in flat)
    return cells if are_numbers and any(flat) else []


def _is_amount(cell: str) -> bool:
    ends = _COMPARISON.sub("", cell).split("..")
    return all(_NUMBER.fullmatch(end.strip()) for end in ends)


def _as_text(cell: str) -> str:
    is_number = _NUMBER.fullmatch(cell) and "/" not in cell and ".." not in cell
    return cell.replace("−", "-") if is_number else as_safe_text(cell)
