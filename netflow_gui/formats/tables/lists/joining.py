"""Joining lists as planners keep them: one for each kind of site, or for each stage of lanes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import check_grid
from netflow_gui.formats.tables.column_roles import DATA, IGNORE, NEEDED, SIGN, matches
from netflow_gui.formats.tables.escaping import TOTAL_LABEL
from netflow_gui.formats.tables.sheet import Region, Sheet

_SAMPLE = 200
_NO_ROLE = ("", IGNORE, DATA)


def row_keys(region: Region) -> list[tuple[str, ...]]:
    """Return what identifies each row: a node's name, or the two ends of an arc."""
    roles = ("from", "to", "name", "commodity")
    columns = [region.cells(region.roles.index(role)) for role in roles if role in region.roles]
    return list(zip(*columns, strict=True))


def _is_data_row(key: tuple[str, ...]) -> bool:
    return all(key) and not (len(key) == 1 and TOTAL_LABEL.fullmatch(key[0]))


def stated_values(region: Region) -> dict[tuple[str, ...], list[str]]:
    """Return the cells that have a role, by that role and by the key of their row."""
    values: dict[tuple[str, ...], list[str]] = {}
    keys = row_keys(region)
    for column, role in enumerate(region.roles):
        if role not in (*_NO_ROLE, SIGN, *NEEDED[region.kind]):
            for key, cell in zip(keys, region.cells(column), strict=True):
                if cell and _is_data_row(key):
                    values.setdefault((role, *key), []).append(cell)
    return values


def join_lists(regions: Sequence[Region]) -> Region:
    """Return one list with the rows of all. A node that several of them name gets one row."""
    if len(regions) == 1:
        return regions[0]
    first, keys = regions[0], [_column_keys(region) for region in regions]
    columns = {key: None for own in keys for key in own}
    order = _signs_first(columns)
    height = sum(len(region.body) + 1 for region in regions)
    check_grid(len(order) * height, sum(region.sheet.filled_count() for region in regions))
    titles, roles = [""] * len(order), [""] * len(order)
    sources: list[dict[int, tuple[Sheet, int, int]]] = [{}]
    row_of: dict[tuple[str, ...], int] = {}
    for region, own in zip(regions, keys, strict=True):
        places = [order.index(key) for key in own]
        for column, place in enumerate(places):
            if place not in sources[0]:
                sources[0][place] = region.sheet, max(region.header, 0), column
                titles[place], roles[place] = region.titles[column], region.roles[column]
        earlier = dict(row_of) if first.kind == "node" else {}
        for row, key in zip(region.body, row_keys(region), strict=True):
            cells = region.sheet.rows[row]
            if not _is_data_row(key) and (sum(map(bool, cells)) < 2 or _is_total(cells, key)):
                continue
            if key not in earlier:
                row_of[key] = len(sources)
                sources.append({})
            target = sources[earlier.pop(key, row_of[key])]
            for column, place in enumerate(places[: len(cells)]):
                if cells[column]:
                    target.setdefault(place, (region.sheet, row, column))
    return assemble_list(first, titles, roles, sources, regions)


def _is_total(cells: Sequence[str], key: tuple[str, ...]) -> bool:
    return not any(key) or any(map(TOTAL_LABEL.fullmatch, cells))


def assemble_list(
    like: Region,
    titles: Sequence[str],
    roles: Sequence[str],
    sources: Sequence[dict[int, tuple[Sheet, int, int]]],
    joined_from: Sequence[Region] = (),
) -> Region:
    """Make a list of cells that lie elsewhere. `sources` begins with the cells of the titles."""
    rows = [tuple(titles)]
    for own in sources[1:]:
        cells = [""] * len(titles)
        for place, (sheet, row, column) in own.items():
            cells[place] = sheet.cell(row, column)
        rows.append(tuple(cells))
    sheet = Sheet(rows, like.sheet.name, like.sheet.delimiter, sources=sources)
    return Region(like.kind, sheet, 0, len(rows), titles, roles, joined_from)


def _column_keys(region: Region) -> list[tuple[str, str]]:
    """Columns of one role are one column, whatever their titles. Others go by their titles."""
    keys: list[tuple[str, str]] = []
    for column, (title, role) in enumerate(zip(region.titles, region.roles, strict=True)):
        if role == SIGN:
            key = SIGN, region.roles[column + 1]
        else:
            key = ("", title or str(column)) if role in _NO_ROLE else (role, "")
        keys.append((role, f"{title} {column}") if key in keys else key)
    return keys


def _signs_first(keys: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Order the columns so that each column of signs stands just before its amounts."""
    keys = list(keys)
    order = []
    for key in keys:
        if (SIGN, key[0]) in keys and not key[1]:
            order.append((SIGN, key[0]))
        if key[0] != SIGN:
            order.append(key)
    return order


def with_names_of(arcs: Region, nodes: Region, options: ImportOptions) -> Region:
    """If the arcs use the entries of a spare column and not the names, take those as the names."""
    if "name" not in nodes.roles or "from" not in arcs.roles:
        return nodes
    named = nodes.roles.index("name")
    ends = {*arcs.cells(arcs.roles.index("from"), _SAMPLE)} - {""}
    is_chosen = any(matches(key, "node", nodes.titles, named) for key in options.columns)
    if is_chosen or not ends or not ends.isdisjoint(nodes.cells(named)):
        return nodes
    entries: dict[int, set[str]] = {}
    for row in nodes.sheet.rows[nodes.header + 1 : nodes.end]:
        for column, cell in enumerate(row):
            if cell in ends:
                entries.setdefault(column, set()).add(cell)
    for column, role in enumerate(nodes.roles):
        if not role and entries.get(column) == ends:
            roles = list(nodes.roles)
            roles[named], roles[column] = "", "name"
            return replace(nodes, roles=roles)
    return nodes
