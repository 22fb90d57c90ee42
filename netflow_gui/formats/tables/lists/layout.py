"""The layout of a file that holds lists: which of them are read, and which are joined."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions, ask_to_choose
from netflow_gui.formats.tables.cells import is_value
from netflow_gui.formats.tables.column_roles import (
    AMOUNT_ROLES,
    COST_ROLES,
    DATA,
    IGNORE,
    SETTING,
    UNCLEAR,
    chosen_role,
    likely_roles,
    sure_role,
    without_letters,
)
from netflow_gui.formats.tables.lists.commodities import with_commodity_columns
from netflow_gui.formats.tables.lists.detect import find_lists
from netflow_gui.formats.tables.lists.headers import (
    SAMPLE_ROWS,
    assumed_list,
    has_sure_ends,
    with_signs,
)
from netflow_gui.formats.tables.lists.joining import (
    join_lists,
    row_keys,
    stated_values,
    with_names_of,
)
from netflow_gui.formats.tables.sheet import LIST_ROLES, Region, Sheet, TableLayout
from netflow_gui.formats.tables.vocabulary import title_key, words_in

_PER_UNIT = re.compile(r"unit|\bper\b|/", re.IGNORECASE)


def find_arc_lists(sheets: Sequence[Sheet], options: ImportOptions) -> list[Region]:
    if options.header_row is not None:
        fitting = [sheet for sheet in sheets if options.header_row <= len(sheet.rows)]
        lists = [assumed_list("arc", s, options) for s in fitting if max(map(len, s.rows)) > 1]
        return [region for region in lists if {"from", "to"} <= {*region.roles}][:1]
    # Node lists beside or under the arcs may be known only by their names, so look again.
    arcs = _arc_lists(sheets, options, set())
    if all(map(_is_lone_list, arcs)):
        return arcs
    return _arc_lists(sheets, options, node_names(arcs))


def _is_lone_list(region: Region) -> bool:
    """Whether a list has no empty row or title at which another could begin."""
    rows = region.sheet.rows[max(region.header, 0) : region.end]
    is_titled = all(region.titles[1:]) and max(map(len, rows)) <= len(region.titles)
    return is_titled and all(map(any, rows))


def fills_sheet(region: Region, sheet: Sheet) -> bool:
    """Whether a sheet has nothing but this list and a heading, and so needs no more searching."""
    is_whole = region.sheet is sheet and region.end == len(sheet.rows)
    above = sheet.rows[: max(region.header, 0)]
    return is_whole and all(sum(map(bool, row)) < 2 for row in above) and _is_lone_list(region)


def _arc_lists(sheets: Sequence[Sheet], options: ImportOptions, names: set[str]) -> list[Region]:
    """A column's letter is meant for one list, and must not make an arc list of every sheet."""

    def arcs_in(own: Sequence[Sheet]) -> list[Region]:
        return [r for sheet in own for r in find_lists(sheet, options, names) if r.kind == "arc"]

    by_title = without_letters(options)
    if len(sheets) == 1 or by_title == options:
        return arcs_in(sheets)
    found = [(sheet, find_lists(sheet, by_title, names)) for sheet in sheets]
    arcs = [region for _, own in found for region in own if region.kind == "arc"]
    return arcs or arcs_in([sheet for sheet, own in found if not own] or sheets)[:1]


def node_names(arcs: Sequence[Region]) -> set[str]:
    """Return the ends of the arcs, as far as the first empty row of each list."""
    names = set[str]()
    for region in arcs:
        rows = dropwhile(
            lambda row: not any(row), region.sheet.rows[region.header + 1 : region.end]
        )
        ends = [column for column, role in enumerate(region.roles) if role in ("from", "to")]
        body = list(takewhile(any, rows))
        for column in ends:
            names.update([row[column] for row in body if column < len(row)])
    return names - {""}


def is_convincing(arcs: Region) -> bool:
    """Whether the rows are arcs too. Titles such as "Source, Dest 1" also stand above matrices."""
    sheet, ends = arcs.sheet, [arcs.roles.index(role) for role in ("from", "to")]
    rows = [row for row in arcs.body[:SAMPLE_ROWS] if any(sheet.rows[row])]
    filled = sheet.filled_columns(rows[:1])
    if not rows or not filled.issuperset(ends):
        return not rows
    is_titled = filled - {0} <= {column for column, title in enumerate(arcs.titles) if title}
    if is_titled and has_sure_ends(arcs):
        return True
    heads = [*filter(None, arcs.cells(ends[1], SAMPLE_ROWS))]
    return 2 * sum(map(is_value, heads)) <= len(heads)


def find_other_lists(
    sheets: Sequence[Sheet], arcs: Sequence[Region], options: ImportOptions
) -> list[Region]:
    """Return the lists of nodes, commodities and requirements that go with the arcs."""
    sheets = [sheet for sheet in sheets if not any(fills_sheet(each, sheet) for each in arcs)]
    names = node_names(arcs) if sheets else set()
    own = options.replace(header_row=None)
    found: list[Region] = []
    for sheet in sheets:
        is_pointed_at = bool(sheet.file) or options.node_sheet is not None
        by_letter = is_pointed_at or {"name", "node"} & {*own.columns.values()}
        has_arcs = any(region.sheet.key == sheet.key for region in arcs)
        lists = find_lists(
            sheet, own if by_letter and not has_arcs else without_letters(own), names
        )
        lists = [each for each in lists if each.kind != "arc" and not _is_among(each, arcs)]
        if not lists and is_pointed_at and not (sheet.file and sheet.title and found):
            lists = [assumed_list("node", sheet, own)]
        found += [each for each in lists if is_pointed_at or _is_about(each, arcs)]
    return found


def _is_among(region: Region, arcs: Sequence[Region]) -> bool:
    cells = region.ranges()[0].cells
    return any(cells.overlaps(each.cells) for other in arcs for each in other.ranges())


def _is_about(region: Region, arcs: Sequence[Region]) -> bool:
    """Whether a list says anything of the network, unlike a list of staff with a column "Name"."""
    if region.kind != "node" or AMOUNT_ROLES & {*region.roles}:
        return True
    names = {name for each in arcs for key in row_keys(each) for name in key} - {""}
    rows = region.sheet.rows[region.header + 1 : region.end]
    return not names or not any(map(any, rows)) or any(not names.isdisjoint(row) for row in rows)


def list_layout(
    sheets: Sequence[Sheet], lists: Sequence[Region], options: ImportOptions, is_given: bool = False
) -> TableLayout:
    """Join the lists of each kind. Unless they were all given, ask about those that disagree."""
    regions: list[Region] = []
    question: InputError | None = None
    for kind in LIST_ROLES:
        own = [_widened(region) for region in lists if region.kind == kind]
        if regions and kind == "node":
            own = [with_names_of(regions[0], region, options) for region in own]
        if kind == "node":
            own = [_with_net_amounts_unclear(region, options) for region in own]
        if len(own) > 1 and not is_given:
            own, rivals = _compatible(own, options)
            question = question or rivals
        if own:
            regions.append(_with_chosen_roles(join_lists(own), options))
    if regions[0].kind == "arc":
        others = {role for region in regions[1:] for role in region.roles}
        regions[0] = _with_evident_roles(regions[0], others, options)
        for listed in regions[1:]:
            if listed.kind == "commodity" and "commodity" in listed.roles:
                regions[0] = with_commodity_columns(regions[0], listed)
    first = (regions[0].joined_from or regions)[0]
    above = (cell for row in first.sheet.rows[: max(first.header, 0)] for cell in row)
    stated = filter(None, map(SETTING.fullmatch, above))
    settings = {match[1].lower().replace(" ", "_"): match[2] for match in stated}
    ranges = [each for region in regions for each in region.ranges()]
    return TableLayout(regions, sheets, settings, ranges=ranges, question=question)


def _compatible(
    regions: Sequence[Region], options: ImportOptions
) -> tuple[list[Region], AmbiguousInput | None]:
    """Return the lists that complete each other, and a question about one that contradicts them."""
    is_arcs = regions[0].kind == "arc"
    if is_arcs:
        # A list of arcs without any numbers that are read is an answer or a note.
        regions = [each for each in regions if stated_values(each)] or regions[:1]
    kept, question = [regions[0]], None
    values, keys = stated_values(regions[0]), {*row_keys(regions[0])}
    for region in regions[1:]:
        if region.sheet.is_hidden and not kept[0].sheet.is_hidden:
            continue
        own, own_keys = stated_values(region), {*row_keys(region)}
        differing = next((key for key in own if values.get(key, own[key]) != own[key]), None)
        shared = [key for key in own_keys & keys if all(key)]
        is_linked = {name for key in own_keys for name in key} & {n for key in keys for n in key}
        if differing:
            reason = f"differ in the {differing[0]} of {quoted(' → '.join(differing[1:]))}"
        elif shared and own.keys() <= values.keys():
            continue
        elif is_arcs and (shared or not is_linked - {""}):
            reason = "may be different networks"
        else:
            kept.append(region)
            values, keys = values | own, keys | own_keys
            continue
        question = question or _ask_which_list(kept[0], region, reason, options)
    return kept, question


def _ask_which_list(
    one: Region, other: Region, reason: str, options: ImportOptions
) -> AmbiguousInput:
    first, second = (region.ranges()[0].cells for region in (one, other))
    question = f"The lists in {first} and {second} {reason}."
    if one.kind == "arc" and first.sheet != second.sheet:
        answers = {f"Read {cells.sheet}": cells.sheet for cells in (first, second)}
        return ask_to_choose(question, options, "sheet", answers)
    pairs = (first, second), (second, first)
    ignoring = {f"Read {kept}": [f"ignore={dropped}"] for kept, dropped in pairs}
    return ask_to_choose(question, options, "ranges", ignoring)


def _widened(region: Region) -> Region:
    """A workbook's header ends at its last title, so columns without one may follow."""
    if not region.sheet.title:
        return region
    width = max(map(len, region.sheet.rows[region.header + 1 : region.end]), default=0)
    blanks = [""] * (width - len(region.titles))
    return replace(region, titles=[*region.titles, *blanks], roles=[*region.roles, *blanks])


def _with_net_amounts_unclear(nodes: Region, options: ImportOptions) -> Region:
    """Under "Required", numbers of both signs are as often net outflows as they are demands."""
    roles = list(nodes.roles)
    for column, title in enumerate(nodes.titles):
        is_vague = roles[column] == "demand" and title_key(title) in ("required", "needed")
        if is_vague and not chosen_role("node", nodes.titles, column, options):
            is_net = any(cell[:1] in ("-", "−") and cell[1:] for cell in nodes.cells(column))
            roles[column] = UNCLEAR if is_net else "demand"
    return replace(nodes, roles=roles)


def _with_chosen_roles(region: Region, options: ImportOptions) -> Region:
    if not options.columns or region.kind not in ("arc", "node"):
        return region
    roles = likely_roles(region.kind, region.titles, options)
    for column, role in enumerate(region.roles):
        # A role may have been found by a column's cells or by its range, and not by its title.
        is_chosen = chosen_role(region.kind, region.titles, column, options)
        if role == "name" and "name" not in roles and not is_chosen:
            roles[column] = role
        elif role and role not in (*roles, IGNORE, DATA) and not roles[column]:
            roles[column] = "" if role in COST_ROLES and COST_ROLES & {*roles} else role
    return with_signs(replace(region, roles=roles))


def _with_evident_roles(arcs: Region, other_roles: set[str], options: ImportOptions) -> Region:
    """Settle the roles of an arc list that its titles alone leave open."""
    roles = list(arcs.roles)
    is_free = [not chosen_role("arc", arcs.titles, at, options) for at in range(len(roles))]
    costs = [column for column, role in enumerate(roles) if role == "cost" and is_free[column]]
    unit_costs = [column for column in costs if _PER_UNIT.search(arcs.titles[column])]
    has_flows = any(words_in(title) & {"flow", "shipped", "quantity"} for title in arcs.titles)
    for column, role in enumerate(roles):
        is_spent = column in costs and column not in unit_costs and unit_costs and has_flows
        if is_spent:
            roles[column] = ""
        elif role in ("supply", "demand") and is_free[column]:
            is_meant = sure_role("arc", arcs.titles[column]) or _is_repeated(arcs, column, role)
            roles[column] = role if is_meant and not other_roles & {*AMOUNT_ROLES, "role"} else ""
    if "demand" in roles and "supply" not in roles and "upper" in roles and not other_roles:
        # A capacity that is the same for all routes of an origin is what that origin can supply.
        column = roles.index("upper")
        if is_free[column] and _is_repeated(arcs, column, "supply"):
            roles[column] = "supply"
    return replace(arcs, roles=roles)


def _is_repeated(arcs: Region, column: int, role: str) -> bool:
    """Whether a column has one value for each origin, or for demands, for each destination."""
    end = "from" if role == "supply" else "to"
    if end not in arcs.roles:
        return False
    pairs = {*filter(all, zip(arcs.cells(arcs.roles.index(end)), arcs.cells(column), strict=True))}
    return len(pairs) == len(dict(pairs))
