"""Node lists as planners keep them: a sheet for each kind of site, and an ID beside each name."""

from collections.abc import Sequence
from dataclasses import replace

from netflow_gui.formats.common.import_options import Choices
from netflow_gui.formats.common.limits import check_grid
from netflow_gui.formats.tables.column_roles import IGNORE, matches
from netflow_gui.formats.tables.sheet import Part, Sheet

_SAMPLE, _TOTAL = 200, "Total"


def joined(parts: Sequence[Part]) -> Part | None:
    """One list, unless two sheets name the same node, as a scenario and its copy do."""
    names = [{*_cells(part, part.roles.index("name"))} - {"", _TOTAL} for part in parts]
    keys = [_keys(part) for part in parts]
    has_twins = any(len({*own}) < len(own) for own in keys)
    if has_twins or len(set[str]().union(*names)) < sum(map(len, names)):
        return None
    titles: dict[str, str] = {}
    for part, own in zip(parts, keys, strict=True):
        for key, title in zip(own, part.titles, strict=True):
            titles.setdefault(key, title)
    height = sum(part.end - part.header for part in parts)
    check_grid(len(titles) * height, sum(part.sheet.filled_count() for part in parts))
    rows, places = [tuple(titles.values())], [parts[0].sheet.place(parts[0].header)]
    for part, own in zip(parts, keys, strict=True):
        for row in range(part.header + 1, part.end):
            cells = dict(zip(own, part.sheet.rows[row], strict=False))
            if cells.get("name") != _TOTAL:
                rows.append(tuple(cells.get(key, "") for key in titles))
                places.append(part.sheet.place(row))
    roles = ["" if key.startswith("(") else key for key in titles]
    return Part("node", Sheet(rows, places=places), 0, len(rows), rows[0], roles, parts)


def named_as_in(arcs: Part, nodes: Part, choices: Choices) -> Part:
    """If the arcs use a spare column's entries and not the names, those are the names."""
    if "name" not in nodes.roles or "from" not in arcs.roles:
        return nodes
    named, ends = (
        nodes.roles.index("name"),
        {*_cells(arcs, arcs.roles.index("from"), _SAMPLE)} - {""},
    )
    is_chosen = any(matches(key, "node", nodes.titles, named) for key in choices.columns)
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


def _keys(part: Part) -> list[str]:
    """Columns of one role are one column, whatever their titles."""
    pairs = enumerate(zip(part.titles, part.roles, strict=True))
    return [f"({title or at})" if role in ("", IGNORE) else role for at, (title, role) in pairs]


def _cells(part: Part, column: int, most: int | None = None) -> list[str]:
    return [part.sheet.cell(row, column) for row in range(part.header + 1, part.end)[:most]]
