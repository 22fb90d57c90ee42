"""The blocks of a sheet that have a role, and the options that give a role to other cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.excel_solver.cell_columns import CELL
from netflow_gui.formats.excel_solver.reader import SolverLayout
from netflow_gui.formats.tables.cells import FORBIDDEN, is_value
from netflow_gui.formats.tables.column_roles import COST_ROLES, DATA, IGNORE, SIGN, UNCLEAR
from netflow_gui.formats.tables.ranges import (
    NODE_ROLES,
    RANGE_ROLES,
    ROUTE_ROLES,
    CellRange,
    RoleRange,
    letter,
)
from netflow_gui.formats.tables.sheet import LIST_ROLES, Region, Sheet, TableLayout
from netflow_gui.model.network import Network

_COLUMN_TITLES = {
    DATA: "Own column",
    IGNORE: "Not used",
    UNCLEAR: "Supply or demand?",
    SIGN: "Signs",
    "lower": "Lower bound",
    "upper": "Capacity",
    "undirected": "Both ways?",
    "directed": "One way?",
    "slope": "Slope in ε",
    **{
        f"{amount}_{end}": f"{word} {amount}"
        for amount in ("supply", "demand")
        for end, word in (("min", "Least"), ("max", "Greatest"))
    },
}
_ROLES_BY_COLOUR = {
    "path": "costs profits cost profit node-costs",
    "flow": "supplies supply supply_min supply_max amount",
    "focus": f"demands demand demand_min demand_max requirement {UNCLEAR}",
    "cut": "capacities node-capacities lower-bounds capacity upper lower",
    "muted": "origins destinations names from to name commodity",
    "background": f"{DATA} {IGNORE}",
}
_COLOURS = {role: name for name, roles in _ROLES_BY_COLOUR.items() for role in roles.split()}
_OTHER_COLOUR = "#17a2b8"
_GRAPH_TITLES = {"arc": "Arcs", "node": "Nodes"}


class Block(NamedTuple):
    """Cells of one role. A column of a list also knows that list, and its place in it."""

    role: str
    title: str
    cells: CellRange
    region: Region | None = None
    column: int = 0

    @property
    def colour(self) -> str:
        """The name of a colour of the theme."""
        return _COLOURS.get(self.role, _OTHER_COLOUR)


def column_title(role: str) -> str:
    return _COLUMN_TITLES.get(role, role.replace("_", " ").capitalize())


def with_graph_sheets(layout: TableLayout) -> TableLayout:
    """Show the attributes of a graph as two sheets."""
    if not layout.is_graph:
        return layout
    regions = [
        replace(region, sheet=replace(region.sheet, title=_GRAPH_TITLES[region.kind]))
        for region in layout.regions
    ]
    return replace(layout, regions=regions, sheets=[region.sheet for region in regions])


def blocks_of(layout: TableLayout) -> list[Block]:
    """Return the blocks in the order of their precedence, where they overlap."""
    ranges = [each for each in layout.ranges if each.role not in LIST_ROLES.values()]
    ranges.sort(key=lambda each: each.role != IGNORE)
    blocks = [Block(role, RANGE_ROLES[role], cells) for role, cells in ranges]
    if isinstance(layout, SolverLayout) and layout.network is not None:
        blocks += _changing_cells(layout.network)
    for region in layout.regions:
        for part in region.joined_from or [region]:
            # A list that is assembled from single ranges is shown by those ranges.
            if part.roles and not part.sheet.sources:
                blocks += _columns(part)
    return blocks


def _changing_cells(network: Network) -> Iterator[Block]:
    """Yield the cells of a Solver model that hold the flows, joined into rectangles."""
    addresses = {str(row[CELL]) for row in network.arc_table.data if row and CELL in row}
    cells = sorted(
        map(CellRange.parse, addresses), key=lambda at: (at.sheet, at.rows[0], at.columns[0])
    )
    runs = sorted(_joined(cells), key=lambda at: (at.sheet, at.columns[0], at.rows[0]))
    for each in _joined([run.transposed() for run in runs]):
        yield Block("flows", "Solver's changing cells", each.transposed())


def _joined(ranges: Sequence[CellRange]) -> list[CellRange]:
    """Join each range to the one before it, if it continues the same rows."""
    joined: list[CellRange] = []
    for each in ranges:
        last = joined[-1] if joined else None
        if last and (last.sheet, last.rows, last.columns.stop) == (
            each.sheet,
            each.rows,
            each.columns[0],
        ):
            joined[-1] = replace(last, columns=range(last.columns.start, each.columns.stop))
        else:
            joined.append(each)
    return joined


def _columns(part: Region) -> Iterator[Block]:
    cells = part.ranges()[0].cells
    cells = cells.transposed() if part.sheet.is_transposed else cells
    roles = dict(enumerate(part.roles))
    for column in cells.columns:
        role = roles.get(column) or DATA
        own = part.sheet.range_of([cells.rows[0], cells.rows[-1]], [column])
        if column in roles:
            yield Block(role, column_title(role), own, part, column)


def with_column_role(options: ImportOptions, block: Block, role: str) -> ImportOptions:
    """Give a role to a column of a list. The column that had it becomes one of the user's own."""
    region = block.region
    assert region is not None
    rivals = COST_ROLES if role in COST_ROLES else {role} - {DATA, IGNORE}
    roles = {column: DATA for column, held in enumerate(region.roles) if held in rivals}
    chosen = {_key(region, at): each for at, each in (roles | {block.column: role}).items()}
    # Of two keys for one column the later counts, so the new ones go to the end.
    kept = {key: each for key, each in options.columns.items() if key not in chosen}
    return options.replace(columns=kept | chosen)


def _key(region: Region, column: int) -> str:
    """A title finds its column again if columns are moved, so a letter is the last resort."""
    title = region.titles[column].strip()
    titles = [each.strip().casefold() for each in region.titles]
    is_like_letter = title in map(letter, range(len(titles)))
    is_usable = title and titles.count(title.casefold()) == 1 and not is_like_letter
    return f"{region.kind}:{title if is_usable else letter(column)}"


def with_range_role(
    options: ImportOptions, role: str, selected: Sequence[CellRange], sheet: Sheet
) -> ImportOptions:
    """Give a role to the selected cells, instead of the cells that the user gave it before."""
    is_numeric = role in ROUTE_ROLES or role in NODE_ROLES
    chosen = [_trimmed(cells, sheet, is_numeric) for cells in selected]
    rivals = {"costs", "profits"} if role in ("costs", "profits") else {role} - {IGNORE}

    def is_replaced(old: RoleRange) -> bool:
        if old.role in rivals and (old.cells.sheet == sheet.key or role in ROUTE_ROLES):
            return True
        if role == IGNORE:
            return old.cells in chosen
        return any(map(old.cells.overlaps, chosen))

    kept = [each for each in map(RoleRange.parse, options.ranges) if not is_replaced(each)]
    ranges = [*kept, *(RoleRange(role, cells) for cells in chosen)]
    return options.replace(ranges=tuple(map(str, ranges)))


def _trimmed(cells: CellRange, sheet: Sheet, is_numeric: bool) -> CellRange:
    """Leave out the titles and names that were selected with numbers, and empty sheet margins."""
    rows, columns = cells.rows, cells.columns

    def is_wanted(rows: Sequence[int], columns: Sequence[int]) -> bool:
        texts = [sheet.cell(row, column) for row in rows[:200] for column in columns[:200]]
        has_words = any(text.lower() not in FORBIDDEN for text in texts)
        return not (is_numeric and has_words) or any(map(is_value, texts))

    if len(rows) > 1 and not is_wanted(rows[:1], columns):
        rows = rows[1:]
    if len(columns) > 1 and not is_wanted(rows, columns[:1]):
        columns = columns[1:]
    if cells.rows == range(len(sheet.rows)):
        filled = [row for row in rows if any(sheet.rows[row][columns.start : columns.stop])]
        rows = range(filled[0], filled[-1] + 1) if filled else rows
    return replace(cells, rows=rows, columns=columns)
