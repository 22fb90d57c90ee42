"""The layout that the user's own ranges describe."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables.column_roles import SETTING, is_known
from netflow_gui.formats.tables.lists.headers import assumed_list
from netflow_gui.formats.tables.lists.joining import assemble_list
from netflow_gui.formats.tables.lists.layout import list_layout
from netflow_gui.formats.tables.matrices.labels import find_labels, spans
from netflow_gui.formats.tables.matrices.layout import matrix_layout
from netflow_gui.formats.tables.ranges import NODE_ROLES, ROUTE_ROLES, CellRange, RoleRange
from netflow_gui.formats.tables.sheet import LIST_ROLES, Region, Sheet, TableKind, TableLayout


def parse_ranges(options: ImportOptions, sheets: Sequence[Sheet]) -> list[RoleRange]:
    """Return the options' ranges, each with the key of its sheet and cut to that sheet's size."""
    by_key = {sheet.key.casefold(): sheet for sheet in sheets}
    ranges = []
    for role, cells in map(RoleRange.parse, options.ranges):
        name = (cells.sheet or options.sheet or "").casefold()
        if (sheet := by_key.get(name) if name else sheets[0]) is None:
            known = join_names([quoted(each.key) for each in sheets if each.key])
            advice = f"There are {known}." if known else "A text file needs no sheet's name."
            raise InputError(f"{role}={cells}: there is no sheet {quoted(cells.sheet)}. {advice}")
        rows = range(cells.rows.start, min(cells.rows.stop, len(sheet.rows)))
        columns = range(cells.columns.start, min(cells.columns.stop, max(map(len, sheet.rows))))
        if rows and columns:
            ranges.append(RoleRange(role, CellRange(sheet.key, rows, columns)))
        elif role != "ignore":
            raise InputError(f"{role}={cells}: these cells are all empty.")
    return list(dict.fromkeys(ranges))


def is_list_mapping(ranges: Sequence[RoleRange]) -> bool:
    """Whether the arcs are given as a list, or as columns with one arc in each row."""
    sizes = {role: len(cells.rows) * len(cells.columns) for role, cells in ranges}
    values = [size for role, size in sizes.items() if role in ROUTE_ROLES]
    has_ends = sizes.get("origins", 0) == sizes.get("destinations") != 1
    return "arcs" in sizes or (has_ends and all(size == sizes["origins"] for size in values))


def is_complete(ranges: Sequence[RoleRange]) -> bool:
    """Whether ranges give both the arcs and their amounts, so that nothing is detected."""
    roles = {role for role, _ in ranges}
    has_amounts = {"supplies", "demands"} <= roles or roles & {"nodes", "commodities"}
    return bool(has_amounts and (is_list_mapping(ranges) or roles & ROUTE_ROLES.keys()))


def mapped_layout(
    sheets: Sequence[Sheet], ranges: Sequence[RoleRange], options: ImportOptions
) -> TableLayout:
    if is_list_mapping(ranges):
        layout = list_layout(sheets, mapped_lists(sheets, ranges, options), options, is_given=True)
        return replace(layout, ranges=ranges)
    by_key = {sheet.key: sheet for sheet in sheets}
    expanded = [each for each in ranges if each.role != "nodes"]
    for role, cells in ranges:
        if role == "nodes":
            expanded += _node_columns(_whole_list("node", by_key[cells.sheet], cells, options))
    return matrix_layout(sheets, expanded)


def mapped_lists(
    sheets: Sequence[Sheet], ranges: Sequence[RoleRange], options: ImportOptions
) -> list[Region]:
    """Return the lists that ranges stand for, be they whole lists or single columns."""
    by_key = {sheet.key: sheet for sheet in sheets}
    kinds = {role: kind for kind, role in LIST_ROLES.items()}
    lists = [
        _whole_list(kinds[role], by_key[cells.sheet], cells, options)
        for role, cells in ranges
        if role in kinds
    ]
    if is_list_mapping(ranges) and not any(each.kind == "arc" for each in lists):
        roles = {"origins": "from", "destinations": "to", **ROUTE_ROLES}
        columns = {roles[role]: _places(by_key, cells) for role, cells in ranges if role in roles}
        lists.insert(0, _list_of_columns("arc", columns))
    for role, cells in ranges:
        if role in NODE_ROLES:
            sheet, is_rows = by_key[cells.sheet], len(cells.columns) == 1
            labels = next(find_labels(cells, is_rows, ranges, sheet), None)
            if labels is None or len(spans(cells, is_rows)[1]) > 1:
                raise InputError(f"The {role} in {cells} must be one line, with names beside it.")
            names = [(sheet, *place) for place in labels.places.values()]
            columns = {"name": names, NODE_ROLES[role]: _places(by_key, cells)}
            lists.append(_list_of_columns("node", columns))
    return lists


def _whole_list(kind: TableKind, sheet: Sheet, cells: CellRange, options: ImportOptions) -> Region:
    """The titles are in the first row of the range, or else in its first column."""
    across = [sheet.cell(cells.rows[0], column) for column in cells.columns[:200]]
    down = [sheet.cell(row, cells.columns[0]) for row in cells.rows[:200]]
    is_transposed = _count_titles(down) > _count_titles(across)
    cropped = sheet.cropped(cells.rows, cells.columns)
    if is_transposed:
        return assumed_list(kind, cropped.transposed(), options.replace(header_row=None))
    header_row = cells.rows.start + 1 if any(map(is_known, across)) else None
    region = assumed_list(kind, cropped, options.replace(header_row=header_row))
    # Lines such as "Problem: max-flow" above the list still count.
    above = [tuple(filter(SETTING.fullmatch, row)) for row in sheet.rows[: cells.rows.start]]
    return replace(region, sheet=replace(cropped, rows=[*above, *cropped.rows[len(above) :]]))


def _count_titles(cells: Sequence[str]) -> int:
    """Single letters are titles too, but far more often they are names."""
    return sum(is_known(cell) and len(cell) > 1 for cell in cells)


def _node_columns(nodes: Region) -> list[RoleRange]:
    """Return the columns of a node list as the ranges that a matrix takes its amounts from."""
    roles = {"name": "names"} | {column: role for role, column in NODE_ROLES.items()}
    if not nodes.body or not {"supply", "demand"} & {*nodes.roles}:
        raise InputError(f"The list in {nodes.ranges()[0].cells} has no supplies or demands.")
    return [
        RoleRange(roles[role], nodes.sheet.range_of(nodes.body, [column]))
        for column, role in enumerate(nodes.roles)
        if role in roles
    ]


def _places(sheets: Mapping[str, Sheet], cells: CellRange) -> list[tuple[Sheet, int, int]]:
    return [(sheets[cells.sheet], row, column) for row in cells.rows for column in cells.columns]


def _list_of_columns(
    kind: TableKind, columns: Mapping[str, list[tuple[Sheet, int, int]]]
) -> Region:
    sources = [dict(enumerate(places)) for places in zip(*columns.values(), strict=True)]
    like = Region(kind, sources[0][0][0], 0, 0)
    return assemble_list(like, list(columns), list(columns), [sources[0], *sources])
