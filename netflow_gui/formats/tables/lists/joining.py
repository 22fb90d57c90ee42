"""Node lists as planners keep them: a sheet for each kind of site, and an ID beside each name."""

from collections.abc import Sequence
from dataclasses import replace

from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import check_grid
from netflow_gui.formats.tables.column_roles import IGNORE, matches
from netflow_gui.formats.tables.sheet import Region, Sheet

_SAMPLE, _TOTAL = 200, "Total"


def joined(regions: Sequence[Region]) -> Region | None:
    """One list, unless two sheets name the same node, as a scenario and its copy do."""
    names = [{*_cells(region, region.roles.index("name"))} - {"", _TOTAL} for region in regions]
    keys = [_keys(region) for region in regions]
    has_twins = any(len({*own}) < len(own) for own in keys)
    if has_twins or len(set[str]().union(*names)) < sum(map(len, names)):
        return None
    titles: dict[str, str] = {}
    for region, own in zip(regions, keys, strict=True):
        for key, title in zip(own, region.titles, strict=True):
            titles.setdefault(key, title)
    height = sum(region.end - region.header for region in regions)
    check_grid(len(titles) * height, sum(region.sheet.filled_count() for region in regions))
    rows, places = [tuple(titles.values())], [regions[0].sheet.place(regions[0].header)]
    for region, own in zip(regions, keys, strict=True):
        for row in range(region.header + 1, region.end):
            cells = dict(zip(own, region.sheet.rows[row], strict=False))
            if cells.get("name") != _TOTAL:
                rows.append(tuple(cells.get(key, "") for key in titles))
                places.append(region.sheet.place(row))
    roles = ["" if key.startswith("(") else key for key in titles]
    return Region("node", Sheet(rows, places=places), 0, len(rows), rows[0], roles, regions)


def named_as_in(arcs: Region, nodes: Region, options: ImportOptions) -> Region:
    """If the arcs use a spare column's entries and not the names, those are the names."""
    if "name" not in nodes.roles or "from" not in arcs.roles:
        return nodes
    named, ends = (
        nodes.roles.index("name"),
        {*_cells(arcs, arcs.roles.index("from"), _SAMPLE)} - {""},
    )
    is_chosen = any(matches(key, "node", nodes.titles, named) for key in options.columns)
    if is_chosen or not ends.isdisjoint(_cells(nodes, named)):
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


def _keys(region: Region) -> list[str]:
    """Columns of one role are one column, whatever their titles."""
    pairs = enumerate(zip(region.titles, region.roles, strict=True))
    return [f"({title or at})" if role in ("", IGNORE) else role for at, (title, role) in pairs]


def _cells(region: Region, column: int, most: int | None = None) -> list[str]:
    return [region.sheet.cell(row, column) for row in range(region.header + 1, region.end)[:most]]
