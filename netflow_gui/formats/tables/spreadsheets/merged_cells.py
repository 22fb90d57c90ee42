"""Merged cells of a workbook, of which only the first holds the value."""

from collections.abc import Sequence
from dataclasses import replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.limits import MAX_COLUMNS, GridSize
from netflow_gui.formats.tables.sheet import NumberCell, Sheet


def unmerged(sheet: Sheet, spans: Sequence[str], size: GridSize) -> Sheet:
    """Copy each merged value into the cells of its span.

    A number fills the whole span. Text fills only its first column, because text that is merged
    across columns is a title.
    """
    if not spans:
        return sheet
    from openpyxl.utils import range_boundaries  # It takes long to import.

    rows, filled = dict[int, list[str]](), []
    for span in spans:
        left, top, right, bottom = ((each or 0) - 1 for each in range_boundaries(span))
        if not 0 <= top < len(sheet.rows) or not (value := sheet.cell(top, left)):
            continue
        down = range(top, min(bottom + 1, len(sheet.rows)))
        across = range(
            left, min(right + 1, MAX_COLUMNS) if isinstance(value, NumberCell) else left + 1
        )
        try:
            size.add(len(down) * across.stop, 0)
        except InputError as error:
            raise error.at(f"{sheet.name}, merged cells {span}") from None
        for row in down:
            if row not in rows:
                rows[row] = list(sheet.rows[row])
            cells = rows[row]
            cells += [""] * (across.stop - len(cells))
            cells[across.start : across.stop] = [value] * len(across)
        if len(down) * len(across) > 1:
            filled.append(span)
    if not filled:
        return sheet
    note = (
        f"{sheet.name}: where cells are merged, each has the value: {join_names(filled, most=4)}."
    )
    whole = [tuple(rows[row]) if row in rows else cells for row, cells in enumerate(sheet.rows)]
    return replace(sheet, rows=whole, notes=(*sheet.notes, note))
