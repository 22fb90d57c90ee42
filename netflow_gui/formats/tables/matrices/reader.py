"""A transportation table, with its supplies and demands in the first or last column and row."""

import re
from collections.abc import Iterator

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_ARCS, check_count, check_grid
from netflow_gui.formats.tables.cells import FORBIDDEN, NumberParser, parse_name
from netflow_gui.formats.tables.column_roles import is_known
from netflow_gui.formats.tables.matrices.blocks import (
    Frame,
    bare_frame,
    frame_of,
    is_number,
    title_of,
    twins_of,
    without_asides,
)
from netflow_gui.formats.tables.sheet import Region, Sheet
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.tables import ArcTable, NodeTable

_COSTS = re.compile("cost|rate|price|tariff|freight|distance|miles|kosten|coût", re.IGNORECASE)
_PROFITS = re.compile("profit|revenue|margin|gewinn", re.IGNORECASE)


def network_of(region: Region, options: ImportOptions, monitor: Monitor) -> Network:
    sheet = region.sheet
    is_bare = options.table == "assignment"
    whole = bare_frame(sheet) if is_bare else frame_of(sheet, is_forced=True)
    if whole is None or not whole.columns or not whole.rows:
        raise InputError(
            "An assignment needs a table of costs."
            if is_bare
            else "A transportation table needs a column titled “Supply” and a row titled “Demand”."
        )
    check_grid(len(whole.rows) * len(whole.columns), sheet.filled_count())
    frame = without_asides(sheet, whole)
    rows, columns, priced = frame.rows, frame.columns, _priced_block(sheet, frame)
    notes, title = [*_notes(sheet, whole, frame, priced)], title_of(sheet, priced)
    if is_profit := bool(_PROFITS.search(title)) and not _COSTS.search(title):
        notes.append(f"Going by {quoted(title)}, the cells are profits, and are maximised.")
    check_count(len(rows) * len(columns), MAX_ARCS, "routes")
    places = [*columns, *([frame.amounts_column] if not is_bare else [])]
    read = dict.fromkeys((*priced.rows, *rows, *([frame.amounts_row] if not is_bare else [])))
    cells = (sheet.cell(row, column) for row in read for column in places)
    numbers = NumberParser(cells, sheet.delimiter, options)
    for row in rows if sheet.is_ragged else ():
        if len(sheet.rows[row]) != max(places) + 1:
            raise InputError(
                f"{sheet.place(row)} has {len(sheet.rows[row])} of {max(places) + 1} cells, and "
                "the columns are not aligned well enough to tell why. Write - for a forbidden "
                "route."
            )

    def number(row: int, column: int, is_cost: bool) -> Number:
        if min(row, column) < 0:
            return 1
        try:
            cell = numbers.settled(sheet.cell(row, column))
            if is_cost and cell.lower() in FORBIDDEN:
                return INFINITY
            if not cell:
                raise InputError("this supply or demand is missing.")
            value = numbers.value(cell)
            if value == -INFINITY or (not is_cost and not 0 <= value < INFINITY):
                raise InputError(
                    f"{quoted(cell)} must be finite"
                    + (" and not negative" if not is_cost else "")
                    + "."
                )
        except InputError as error:
            raise error.at(sheet.place(row, column)) from None
        return value

    routes = []
    for one, row in enumerate(priced.rows):
        monitor(f"Reading row {row + 1:,}")
        costs = (
            (other, number(row, column, True))
            for other, column in enumerate(columns, len(rows))
            if sheet.cell(row, column)
        )
        routes += [
            (one, other, -cost if is_profit else cost) for other, cost in costs if cost != INFINITY
        ]
    sign = 1 if frame.rows_supply else -1
    # In loose text, a row of demands has nothing under a first column of supplies.
    gap = (
        sheet.is_ragged
        and 0 <= frame.amounts_column < columns[0]
        and len(sheet.rows[frame.amounts_row]) == columns[-1]
    )
    supplies = [sign * number(row, frame.amounts_column, False) for row in rows]
    supplies += [-sign * number(frame.amounts_row, column - gap, False) for column in columns]
    down, across, costs_of = ([route[place] for route in routes] for place in range(3))
    tail, head = (down, across) if frame.rows_supply else (across, down)
    return Network(problem="transportation").replace(
        node_table=NodeTable.create(
            len(supplies), name=_names(sheet, frame, notes), supply=supplies
        ),
        arc_table=ArcTable.create(len(routes), tail=tail, head=head, cost=costs_of),
        extras=Extras(profits=is_profit),
        reading_notes=(*notes, *numbers.notes.values()),
    )


def _priced_block(sheet: Sheet, frame: Frame) -> Frame:
    """The margins often stand at a block of shipments, with the costs in a block of their own."""
    blocks = [frame, *twins_of(sheet, frame)]
    titles = [title_of(sheet, block) for block in blocks]
    priced = [
        b for b, t in zip(blocks, titles, strict=True) if _COSTS.search(t) or _PROFITS.search(t)
    ]
    return priced[0] if len(priced) == 1 else frame


def _notes(sheet: Sheet, whole: Frame, frame: Frame, priced: Frame) -> Iterator[str]:
    """All that a reader of the sheet might expect otherwise."""
    if priced is not frame:
        yield (
            f"The costs are read from row {priced.rows[0] + 1} on. The block from row "
            f"{frame.rows[0] + 1} gives only supplies and demands."
        )
    if frame.amounts_row >= 0 and is_number(sheet.cell(frame.amounts_row, frame.amounts_column)):
        corner = sheet.place(frame.amounts_row, frame.amounts_column)
        if not is_known(sheet.cell(frame.amounts_row, max(frame.names_column, 0))):
            yield (
                f"{corner}: this row is read as the demands, and this column as the supplies. "
                "For costs alone, read the table as an assignment."
            )
    for column in sorted({*whole.columns} - {*frame.columns}):
        top = max(frame.names_row, 0)
        yield f"{sheet.place(top, column, sheet.cell(top, column))} is not used."
    used = {frame.names_row, frame.amounts_row, priced.names_row, *frame.rows, *priced.rows}
    if left := [
        row
        for row, cells in enumerate(sheet.rows)
        if row not in used and sum(map(bool, cells)) > 1 and any(map(is_number, cells))
    ]:
        rows = join_names(left, lambda row: f"row {row + 1}", most=4)
        yield f"No part of the transportation table, and left out: {rows}."


def _names(sheet: Sheet, frame: Frame, notes: list[str]) -> list[str]:
    down, across = ("O", "D") if frame.rows_supply else ("D", "O")
    given = [
        (frame.names_column >= 0 and parse_name(sheet.cell(row, frame.names_column)))
        or f"{down}{n}"
        for n, row in enumerate(frame.rows, 1)
    ]
    given += [
        (frame.names_row >= 0 and parse_name(sheet.cell(frame.names_row, column - frame.shift)))
        or f"{across}{n}"
        for n, column in enumerate(frame.columns, 1)
    ]
    taken, names, latest = set(given), dict[str, str](), dict[str, str]()
    for index, name in enumerate(given):
        is_origin = (index < len(frame.rows)) == frame.rows_supply
        free = name
        if name in names:
            # Going on from the latest number keeps many repeats of one name quick.
            marked = f"{name} ({'from' if is_origin else 'to'})"
            free = latest[marked] = unused_name(latest.get(marked, marked), taken)
        names[free] = name
        taken.add(free)
    if renamed := [name for name, old in names.items() if name != old]:
        notes.append(f"Names that occur twice are told apart: {join_names(renamed, most=4)}.")
    return list(names)
