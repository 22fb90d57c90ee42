"""A transportation table, with its supplies and demands in the first or last column and row."""

from collections.abc import Sequence
from typing import NamedTuple

from netflow_gui.formats.choices import Choices
from netflow_gui.formats.limits import MOST_ARCS, check_count
from netflow_gui.formats.tables.cells import FORBIDDEN, Numbers, name_in
from netflow_gui.formats.tables.sheet import Part, Sheet
from netflow_gui.formats.tables.titles import DEMAND_TITLES, SUPPLY_TITLES, plain
from netflow_gui.model.edits import unused_name
from netflow_gui.model.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.model.numbers import INFINITY, Number
from netflow_gui.model.progress import Monitor
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.words import listed, quoted

_MOST_TITLE_ROWS = 30


class Frame(NamedTuple):
    """Where the parts of the table lie. A column or row of names is −1 if there is none."""

    names_row: int
    names_column: int
    amounts_row: int
    amounts_column: int
    rows: list[int]
    columns: list[int]
    rows_supply: bool = True
    shift: int = 0
    """How far the row of names lies to the left, for lack of a corner cell."""


def frame_of(sheet: Sheet, is_forced: bool = False) -> Frame | None:
    filled = [row for row, cells in enumerate(sheet.rows) if any(cells)]
    for across, down in ((SUPPLY_TITLES, DEMAND_TITLES), (DEMAND_TITLES, SUPPLY_TITLES)):
        header = next(
            (
                r
                for r in filled[:_MOST_TITLE_ROWS]
                if sum(map(bool, sheet.rows[r])) > 1 and _place_of(across, sheet.rows[r]) >= 0
            ),
            None,
        )
        margins = [
            row
            for row in filled
            if row != header and _place_of(down, _leading(sheet.rows[row])) >= 0
        ]
        if header is not None and len(margins) == 1:
            names_column = _place_of(down, sheet.rows[margins[0]])
            frame = _framed(
                sheet,
                filled,
                header,
                names_column,
                margins[0],
                _place_of(across, sheet.rows[header]),
            )
            if frame:
                return frame._replace(rows_supply=across is SUPPLY_TITLES)
    return _untitled(
        sheet, [row for row in filled if sum(map(bool, sheet.rows[row])) > 1], is_forced
    )


def _place_of(titles: frozenset[str], cells: Sequence[str]) -> int:
    """The last cell with such a title, so that a corner such as "Supply \\ Demand" is passed by."""
    return next(
        (place for place in reversed(range(len(cells))) if plain(cells[place]) in titles), -1
    )


def _leading(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells[:6] if cell][:1]


def _framed(
    sheet: Sheet,
    filled: list[int],
    header: int,
    names_column: int,
    margin: int,
    amounts_column: int,
) -> Frame | None:
    # A row of demands that is under the others ends the table.
    rows = [row for row in filled if row > header and row != margin]
    rows = [row for row in rows if row < margin] or [
        row for row in rows if sum(map(bool, sheet.rows[row])) > 1
    ]
    if not rows:
        return None
    width = max(_width(sheet.rows[row]) for row in rows)
    shift = int(sheet.is_ragged and len(sheet.rows[header]) == width - 1)
    width = max(width, _width(sheet.rows[header]) + shift)
    columns = [
        column for column in range(names_column + 1, width) if column != amounts_column + shift
    ]
    columns = [
        c
        for c in columns
        if any(sheet.cell(row, c - shift * (row == header)) for row in (header, *rows))
    ]
    return Frame(header, names_column, margin, amounts_column + shift, rows, columns, shift=shift)


def _untitled(sheet: Sheet, filled: list[int], is_forced: bool) -> Frame | None:
    """Without the words, it takes the last column and row, if the corner between them is empty."""
    if len(filled) < 3:
        return None
    width = _width(sheet.rows[filled[-2]])
    if not is_forced and (_width(sheet.rows[filled[-1]]) != width - 1 or width < 3):
        return None
    has_header = not _is_number(sheet.cell(filled[0], 1)) or not sheet.cell(filled[0], 0)
    has_names = not _is_number(sheet.cell(filled[1], 0)) or not sheet.cell(filled[0], 0)
    rows, columns = filled[has_header:-1], list(range(has_names, width - 1))
    body = (sheet.cell(row, column) for row in rows for column in columns)
    if not is_forced and not all(_is_number(cell) or cell.lower() in FORBIDDEN for cell in body):
        return None
    if not is_forced and has_header and sheet.cell(filled[0], width - 1) and not sheet.is_ragged:
        return None
    return Frame(
        filled[0] if has_header else -1, has_names - 1, filled[-1], width - 1, rows, columns
    )


def _is_number(cell: str) -> bool:
    return cell.lstrip("$€£ -")[:1].isdigit()


def _width(cells: Sequence[str]) -> int:
    return next((place + 1 for place in reversed(range(len(cells))) if cells[place]), 0)


def network_of(part: Part, choices: Choices, monitor: Monitor) -> Network:
    sheet = part.sheet
    if (frame := frame_of(sheet, is_forced=True)) is None or not frame.columns:
        raise InputError(
            "A transportation table needs a column titled “Supply” and a row titled “Demand”."
        )
    asides = [column for column in frame.columns if _is_aside(sheet, frame, column)]
    frame = frame._replace(columns=[column for column in frame.columns if column not in asides])
    rows, columns = frame.rows, frame.columns
    notes = [
        f"{sheet.place(frame.names_row, column, sheet.cell(frame.names_row, column))} is not used."
        for column in asides
    ]
    check_count(len(rows) * len(columns), MOST_ARCS, "routes")
    places = [*columns, frame.amounts_column]
    cells = (sheet.cell(row, column) for row in (*rows, frame.amounts_row) for column in places)
    numbers = Numbers(cells, sheet.delimiter, choices)
    for row in rows if sheet.is_ragged else ():
        if len(sheet.rows[row]) != max(places) + 1:
            raise InputError(
                f"{sheet.place(row)} has {len(sheet.rows[row])} of {max(places) + 1} cells, and "
                "the columns are not aligned well enough to tell why. Write - for a forbidden "
                "route."
            )

    def number(row: int, column: int, is_cost: bool) -> Number:
        try:
            cell = numbers.settled(sheet.cell(row, column))
            if is_cost and cell.lower() in FORBIDDEN:
                return INFINITY
            if not cell:
                raise InputError("this supply or demand is missing.")
            value = numbers.value(cell)
            if value == -INFINITY or (not is_cost and not 0 <= value < INFINITY):
                raise InputError(
                    f"{quoted(cell)} must be finite" + " and not negative" * (not is_cost) + "."
                )
        except InputError as error:
            raise error.at(sheet.place(row, column)) from None
        return value

    routes = []
    for one, row in enumerate(rows):
        monitor(f"Reading row {row + 1:,}")
        costs = enumerate((number(row, column, True) for column in columns), len(rows))
        routes += [(one, other, cost) for other, cost in costs if cost != INFINITY]
    sign = 1 if frame.rows_supply else -1
    # In loose text, a row of demands has nothing under a first column of supplies.
    gap = (
        sheet.is_ragged
        and frame.amounts_column < columns[0]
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
        reading_notes=(*notes, *numbers.notes.values()),
    )


def _is_aside(sheet: Sheet, frame: Frame, column: int) -> bool:
    """Remarks or totals: without a demand, and either all words or beyond the last amounts."""
    if sheet.is_ragged or frame.names_row < 0 or sheet.cell(frame.amounts_row, column):
        return False
    cells = [sheet.cell(row, column) for row in frame.rows]
    is_words = not any(map(_is_number, cells)) and bool({*map(str.lower, cells)} - FORBIDDEN)
    has_demand = [each for each in frame.columns if sheet.cell(frame.amounts_row, each)]
    return bool(has_demand) and (is_words or max(has_demand) < frame.amounts_column < column)


def _names(sheet: Sheet, frame: Frame, notes: list[str]) -> list[str]:
    down, across = ("O", "D") if frame.rows_supply else ("D", "O")
    given = [
        (frame.names_column >= 0 and name_in(sheet.cell(row, frame.names_column))) or f"{down}{n}"
        for n, row in enumerate(frame.rows, 1)
    ]
    given += [
        (frame.names_row >= 0 and name_in(sheet.cell(frame.names_row, column - frame.shift)))
        or f"{across}{n}"
        for n, column in enumerate(frame.columns, 1)
    ]
    taken, names = set(given), dict[str, str]()
    for index, name in enumerate(given):
        is_origin = (index < len(frame.rows)) == frame.rows_supply
        free = (
            unused_name(f"{name} ({'from' if is_origin else 'to'})", taken)
            if name in names
            else name
        )
        names[free] = name
        taken.add(free)
    if renamed := [name for name, old in names.items() if name != old]:
        notes.append(f"Names that occur twice are told apart: {listed(renamed, most=4)}.")
    return list(names)
