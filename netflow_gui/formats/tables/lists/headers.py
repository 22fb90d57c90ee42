"""Telling whether a row holds the titles of a list, and of which kind of list."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice, takewhile

from netflow_gui.base.errors import InputError
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions
from netflow_gui.formats.tables.cells import SIGNS, is_number, is_value
from netflow_gui.formats.tables.column_roles import (
    AMOUNT_ROLES,
    COST_ROLES,
    DATA,
    IGNORE,
    NEEDED,
    SIGN,
    chosen_role,
    guessed_role,
    is_known,
    likely_roles,
    roles_of,
    sure_role,
)
from netflow_gui.formats.tables.escaping import TOTAL_LABEL
from netflow_gui.formats.tables.sheet import Region, Sheet, TableKind

SAMPLE_ROWS = 200

_MAX_TITLES = 200
_NUMBER = re.compile(r"[-+$€£]?[0-9][0-9.,]*")


def list_at(
    sheet: Sheet, row: int, options: ImportOptions, node_names: Collection[str] = ()
) -> Region | None:
    """Return the list whose titles are in this row, if there is one. It runs to the last row.

    A list is known by its titles, or as a node list by a column that holds `node_names`.
    """
    titles = _titles(sheet, row)
    chosen = {key.casefold() for key in options.columns}
    has_known_title = any(
        is_known(title) or guessed_role("arc", title) or title.casefold() in chosen
        for title in titles[:_MAX_TITLES]
    )
    kinds: Sequence[TableKind] = ("commodity", "requirement", "arc", "node")
    for kind in kinds if has_known_title else ():
        roles = (likely_roles if kind in ("arc", "node") else roles_of)(kind, titles, options)
        region = Region(kind, sheet, row, len(sheet.rows), titles, roles)
        has_number = any(r and _NUMBER.fullmatch(t) for r, t in zip(roles, titles, strict=True))
        if not has_number and _is_complete(region, options):
            return with_signs(region)
    return _list_of_names(sheet, row, titles, options, node_names) if node_names else None


def _is_complete(region: Region, options: ImportOptions) -> bool:
    roles = {*region.roles} - {"", IGNORE, DATA}
    # A lone "u" or "n" is a title only beside others.
    if not {*NEEDED[region.kind]} <= roles or len(roles) < 2:
        return False
    if region.kind == "arc":
        # Titles such as "Store" and "Warehouse" with a gap between them belong to two tables.
        left, right = sorted(region.roles.index(role) for role in ("from", "to"))
        is_chosen = any(chosen_role("arc", region.titles, at, options) for at in (left, right))
        return is_chosen or has_sure_ends(region) or all(region.titles[left:right])
    if region.kind == "node":
        return True
    has_ends = {"from", "to"} <= roles
    if has_ends and {"upper", *COST_ROLES} & {*likely_roles("arc", region.titles, options)}:
        return False
    if region.kind == "requirement":
        return True
    is_sure = bool(sure_role("commodity", region.titles[region.roles.index("commodity")]))
    if has_ends:
        return "demand" in roles or (is_sure and "amount" in roles)
    has_amounts = "name" in roles and bool({"supply", "demand"} & roles)
    return has_amounts and (is_sure or _has_several_products(region))


def has_sure_ends(arcs: Region) -> bool:
    return all(sure_role("arc", arcs.titles[arcs.roles.index(role)]) for role in ("from", "to"))


def _has_several_products(region: Region) -> bool:
    """Whether a column such as "Product" parts the nodes into several flows."""
    column, rows = region.roles.index("commodity"), _first_rows(region.sheet, region.header)
    products = Counter(row[column] if column < len(row) else "" for row in rows)
    return len(products) > 1 and "" not in products and min(products.values()) > 1


def _first_rows(sheet: Sheet, header: int) -> list[Sequence[str]]:
    """Return some rows under a header, as far as the first empty one."""
    return list(takewhile(any, sheet.rows[header + 1 : header + 1 + SAMPLE_ROWS]))


def _list_of_names(
    sheet: Sheet,
    row: int,
    titles: Sequence[str],
    options: ImportOptions,
    node_names: Collection[str],
) -> Region | None:
    """Find a node list whose column of names has an unknown title, such as "Plant", or none."""
    if not any(titles) or any(is_number(title) or title in node_names for title in titles):
        return None
    region = Region("node", sheet, row, row + 1 + len(_first_rows(sheet, row)), titles)
    roles = likely_roles("node", titles, options)
    named, has_numbers = list[int](), False
    for column in range(min(len(titles), _MAX_TITLES)):
        cells = [cell for cell in region.cells(column) if cell and not TOTAL_LABEL.fullmatch(cell)]
        is_names = 2 * sum(cell in node_names for cell in cells) > len(cells) == len({*cells})
        if is_names and roles[column] in ("", "name") and (not named or not is_number(cells[0])):
            named.append(column)
        elif titles[column] and cells and all(map(is_value, cells)):
            has_numbers = True
    if len(named) != 1 or not has_numbers or "name" in roles[: named[0]] + roles[named[0] + 1 :]:
        return None
    roles[named[0]] = "name"
    return with_signs(replace(region, end=len(sheet.rows), roles=roles))


def with_signs(region: Region) -> Region:
    """Give a column of signs such as <= its role, if it stands before supplies or demands."""
    roles = list(region.roles)
    for column in range(len(roles) - 1) if region.kind == "node" else ():
        if not roles[column] and roles[column + 1] in AMOUNT_ROLES:
            cells = list(takewhile(bool, region.cells(column, SAMPLE_ROWS)))
            roles[column] = SIGN if cells and all(cell in SIGNS for cell in cells) else ""
    return replace(region, roles=roles)


def _titles(sheet: Sheet, row: int) -> list[str]:
    """Return a row as titles. R leaves its column of row numbers without even an empty one."""
    titles = list(sheet.rows[row])
    below = [cells for cells in sheet.rows[row + 1 : row + 6] if cells]
    is_numbered = below and all(
        len(cells) == len(titles) + 1 and cells[0] == str(number)
        for number, cells in enumerate(below, 1)
    )
    return ["", *titles] if is_numbered and titles[:1] != [""] and sheet.delimiter else titles


def assumed_list(kind: TableKind, sheet: Sheet, options: ImportOptions) -> Region:
    """Take a sheet for a list, whatever its titles are.

    The first row of the usual width is the header, unless it holds a number.
    """
    filled = list(islice((row for row, cells in enumerate(sheet.rows) if any(cells)), SAMPLE_ROWS))
    if not filled:
        raise InputError("There is no cell with anything in it.")
    widths = Counter(sum(map(bool, sheet.rows[row])) for row in filled)
    usual = max(widths, key=lambda width: (width > 1, widths[width], width))
    if usual < 2 and kind == "arc":
        raise InputError(
            "This is no format that can be read: no project, DIMACS, GraphML, GML, SNDlib or TNTP "
            "file, and no table of two columns or more."
        )
    header = next(row for row in filled if sum(map(bool, sheet.rows[row])) >= usual)
    above = sheet.rows[header - 1] if header else ()
    # The title of an index column is empty, which makes the header narrower than the rest.
    if sum(map(bool, above)) == usual - 1 and not any(above[:1]) and any(map(is_known, above)):
        header -= 1
    has_header = not any(map(_NUMBER.fullmatch, sheet.rows[header]))
    if options.header_row is not None:
        if not 0 <= options.header_row <= len(sheet.rows):
            question = f"There is no row {options.header_row}."
            raise AmbiguousInput(question, "header_row", "--header-row N")
        has_header = options.header_row > 0
        header = options.header_row - 1 if has_header else header
    width = max(len(sheet.rows[row]) for row in filled)
    titles = list(sheet.rows[header]) if has_header else [""] * width
    roles = likely_roles(kind, titles, options)
    first = min(sheet.filled_columns(filled))
    if kind == "node" and "name" not in roles and roles[first : first + 1] == [""]:
        roles[first] = "name"
    header = header if has_header else header - 1
    return with_signs(Region(kind, sheet, header, len(sheet.rows), titles, roles))
