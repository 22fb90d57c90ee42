"""Finding the tables in a file: which is what, where its header is, and what its columns mean."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common.import_options import AmbiguousInput, ImportOptions
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables import delimited, workbook
from netflow_gui.formats.tables.column_roles import (
    IGNORE,
    SETTING,
    guess_of,
    is_known,
    likely_roles,
    sure_role,
    without_letters,
)
from netflow_gui.formats.tables.lists.columns import NEEDED
from netflow_gui.formats.tables.lists.joining import joined, named_as_in
from netflow_gui.formats.tables.matrices.blocks import Frame, frame_of
from netflow_gui.formats.tables.sheet import Region, Sheet, TableKind, TableLayout

_MAX_TITLE_ROWS = 30
_NUMBER = re.compile(r"[-+$€£]?[0-9][0-9.,]*")


def detect_layout(source: Source) -> TableLayout:
    sheets, options = _sheets(source, ""), source.options
    found = _find_regions(_chosen(sheets, options.sheet), options)
    main = [region for region in found if region.kind != "node"]
    nodes, notes = [region for region in found if region.kind == "node"], list(_text_notes(source))
    if options.nodes is not None:
        try:
            other = source.beside(options.nodes)
            nodes = [_node_list(_sheets(other, options.nodes.name), options)]
        except InputError as error:
            raise error.at(options.nodes.name) from None
        notes += _text_notes(other)
    elif options.node_sheet is not None:
        nodes = [_node_list(sheets, options)]
    elif options.sheet is not None and not nodes:
        nodes = [
            region for region in _all_regions(sheets, ImportOptions()) if region.kind == "node"
        ]
    spare = [
        s
        for s in _chosen(sheets, options.sheet)
        if all(s is not p.sheet for p in nodes) and max(map(len, s.rows)) > 1
    ]
    if not main and (spare or not nodes or options.nodes or options.node_sheet or options.table):
        widest = max(spare or _chosen(sheets, options.sheet), key=lambda s: max(map(len, s.rows)))
        main = [_guessed("arc", widest, options)]
    if main and main[0].kind == "transportation":
        if options.nodes is not None:
            raise InputError(
                "A transportation table has its own supplies, and takes no node table."
            )
        nodes = []
    used = {region.sheet.title for region in (*main[:1], *nodes[:1])}
    if main and len(nodes) > 1 and (whole := joined(nodes)):
        used, nodes = used | {region.sheet.title for region in nodes}, [whole]
    main, nodes = (
        [_with_chosen_roles(_widened(region), options) for region in each[:1]]
        for each in (main, nodes)
    )
    if main and nodes:
        nodes = [named_as_in(main[0], nodes[0], options)]
    regions = [*main, *nodes]
    notes += [note for sheet in sheets if sheet.title in used for note in sheet.notes]
    if others := [s.title for s in sheets if s.title not in used and any(map(any, s.rows))]:
        notes.append(f"These sheets are not read: {join_names([*map(quoted, others)])}.")
    above = (row for row in regions[0].sheet.rows[: max(regions[0].header, 0)])
    stated = (SETTING.fullmatch(cell) for row in above for cell in row)
    settings = {match[1].lower(): match[2] for match in stated if match}
    return TableLayout(regions, [sheet.title for sheet in sheets if sheet.title], settings, notes)


def _text_notes(source: Source) -> Sequence[str]:
    return () if workbook.recognises(source.data) else source.notes


def _sheets(source: Source, name: str) -> list[Sheet]:
    if workbook.recognises(source.data):
        sheets = workbook.read_sheets(source.data, source.monitor)
    else:
        sheets = [delimited.read_sheet(source.text, name, source.monitor)]
    if not (sheets := [sheet for sheet in sheets if any(map(any, sheet.rows))]):
        raise InputError("The file has no cell with anything in it.")
    return sheets


def _chosen(sheets: list[Sheet], title: str | None) -> list[Sheet]:
    chosen = [each for each in sheets if title is None or each.title.casefold() == title.casefold()]
    if not chosen:
        titles = join_names([quoted(each.title) for each in sheets if each.title])
        raise InputError(
            f"There is no sheet {quoted(str(title))}." + (f" There are {titles}." if titles else "")
        )
    return chosen


def _node_list(sheets: list[Sheet], options: ImportOptions) -> Region:
    sheets, own = _chosen(sheets, options.node_sheet), options.replace(header_row=None, table=None)
    found = (region for sheet in sheets for region in _lists(sheet, own) if region.kind == "node")
    return next(found, None) or _guessed("node", sheets[0], own)


def _find_regions(sheets: list[Sheet], options: ImportOptions) -> list[Region]:
    """A letter means a column of one table, so it must not make lists of the other sheets."""
    by_title = without_letters(options)
    if len(sheets) == 1 or by_title == options:
        return _all_regions(sheets, options)
    found = [region for region in _all_regions(sheets, by_title) if region.kind != "transportation"]
    others = [sheet for sheet in sheets if all(sheet is not region.sheet for region in found)]
    known = {region.kind for region in found}
    if "arc" not in known and not others:
        return _all_regions(sheets, options)
    if {"name", "node"} & {*options.columns.values()}:
        known.discard("node")
    return [
        *found,
        *(region for region in _all_regions(others, options) if region.kind not in known),
    ]


def _widened(region: Region) -> Region:
    """A workbook's header ends at its last title, so columns without one may follow."""
    if region.kind == "transportation" or not region.sheet.title:
        return region
    width = max(map(len, region.sheet.rows[region.header + 1 : region.end]), default=0)
    blanks = [""] * (width - len(region.titles))
    return replace(region, titles=[*region.titles, *blanks], roles=[*region.roles, *blanks])


def _with_chosen_roles(region: Region, options: ImportOptions) -> Region:
    if region.kind == "transportation" or not options.columns:
        return region
    roles = likely_roles(region.kind, region.titles, options)
    for column, role in enumerate(region.roles):
        # The names may have been found by their place, and not by their title.
        if role == "name" and "name" not in roles and not roles[column]:
            roles[column] = role
    return replace(region, roles=roles)


def _all_regions(sheets: list[Sheet], options: ImportOptions) -> list[Region]:
    if options.table == "assignment":
        return [Region("transportation", sheet, -1, len(sheet.rows)) for sheet in sheets]
    lists = [[] if options.table == "transportation" else [*_lists(s, options)] for s in sheets]
    has_arcs = any(region.kind == "arc" for own in lists for region in own)
    return [
        region
        for sheet, own in zip(sheets, lists, strict=True)
        for region in _regions(sheet, own, has_arcs, options)
    ]


def _is_list(lists: list[Region], frame: Frame, file_has_arcs: bool) -> bool:
    """Whether the words "Supply" and "Demand" are only titles and names within lists."""
    if len(lists) != 1:
        return bool(lists)
    region, sheet = lists[0], lists[0].sheet
    roles = [sure_role(region.kind, title) for title in region.titles]
    columns = sheet.filled_columns(range(region.header + 1, region.end)[:1])
    titled = {column for column, title in enumerate(region.titles) if title}
    ends = {column for column, role in enumerate(region.roles) if role in NEEDED[region.kind]}
    if not ends <= columns <= titled:
        return False
    if frame.names_row != region.header or not frame.columns:
        return True
    # A list of coordinates looks just like a table whose destinations are X and Y.
    is_clear = file_has_arcs or not {"x", "y"} & {*roles}
    return is_clear and all(roles[column] for column in titled - {min(ends)})


def _regions(
    sheet: Sheet, lists: list[Region], file_has_arcs: bool, options: ImportOptions
) -> list[Region]:
    """Choose between the lists that a sheet may hold and a transportation table."""
    frame = None if options.table == "arcs" else frame_of(sheet)
    if frame is not None and _is_list(lists, frame, file_has_arcs):
        return lists
    is_titled = frame is not None and is_known(
        sheet.cell(frame.amounts_row, max(frame.names_column, 0))
    )
    has_arcs = any(region.kind == "arc" for region in lists)
    # A corner such as "From  To" must not make a list of a table that has its margins.
    if frame is not None and is_titled and has_arcs:
        has_arcs = all(
            sheet.cell(frame.amounts_row, c) and not _NUMBER.match(sheet.cell(frame.amounts_row, c))
            for c in frame.columns[:1]
        )
    if options.table == "transportation" or (
        frame and not has_arcs and (is_titled or not (lists or options.columns))
    ):
        return [Region("transportation", sheet, frame.names_row if frame else -1, len(sheet.rows))]
    return lists


def _lists(sheet: Sheet, options: ImportOptions) -> Iterator[Region]:
    """A list begins near the top. One of the other kind may follow it after an empty row."""
    rows = sheet.rows
    if options.header_row is not None:
        yield _guessed("arc", sheet, options)
        return
    top = islice((row for row, cells in enumerate(rows) if any(cells)), _MAX_TITLE_ROWS)
    first = next((region for row in top if (region := _headed(sheet, row, options))), None)
    if first is None:
        return
    by_title = without_letters(options)
    if _headed(sheet, first.header, by_title) is None:
        # With letters any row fits that holds a known word, so only the first full one counts.
        width = sum(map(bool, first.titles))
        if any(sum(map(bool, cells)) >= width for cells in rows[: first.header]):
            return
    starts = (
        row
        for row in range(first.header + 2, len(rows))
        if not any(rows[row - 1]) and any(rows[row])
    )
    tried = (
        row + down
        for row in starts
        for down in range(1 + (sum(map(bool, rows[row])) == 1))
        if row + down < len(rows)
    )
    # Letters that were meant for the first list would make the second look like its kind.
    following = (
        _headed(sheet, row, by_title) or _headed(sheet, row, options)
        for row in tried
        if sum(map(is_known, rows[row][:40])) > 1
    )
    second = next((region for region in following if region and region.kind != first.kind), None)
    if second is None:
        yield first
        return
    end = max(row for row in range(first.header, second.header) if not any(rows[row]))
    yield from (Region(first.kind, sheet, first.header, end, first.titles, first.roles), second)


def _headed(sheet: Sheet, row: int, options: ImportOptions) -> Region | None:
    titles = _titles(sheet, row)
    if not any(is_known(t) or guess_of("arc", t) for t in titles[:200]) and not {
        t.casefold() for t in titles
    } & {k.casefold() for k in options.columns}:
        return None
    kind: TableKind
    for kind in ("arc", "node"):
        roles = likely_roles(kind, titles, options)
        if any(role and _NUMBER.fullmatch(t) for role, t in zip(roles, titles, strict=True)):
            continue
        # A lone "u" or "n" is a title only beside others.
        if {*NEEDED[kind]} <= {*roles} and len({*roles} - {"", IGNORE}) > 1:
            return Region(kind, sheet, row, len(sheet.rows), titles, roles)
    return None


def _titles(sheet: Sheet, row: int) -> list[str]:
    """R leaves the column of row numbers without even an empty title."""
    titles, below = (
        list(sheet.rows[row]),
        [cells for cells in sheet.rows[row + 1 : row + 6] if cells],
    )
    is_numbered = below and all(
        len(cells) == len(titles) + 1 and cells[0] == str(n) for n, cells in enumerate(below, 1)
    )
    return ([""] if is_numbered and titles[0] and sheet.delimiter else []) + titles


def _guessed(kind: TableKind, sheet: Sheet, options: ImportOptions) -> Region:
    """The first row of the usual width is the header, unless it holds a number."""
    filled = list(islice((row for row, cells in enumerate(sheet.rows) if any(cells)), 200))
    widths = Counter(sum(map(bool, sheet.rows[row])) for row in filled)
    usual = max(widths, key=lambda width: (width > 1, widths[width], width))
    if usual < 2 and kind == "arc":
        raise InputError(
            "This is no format that can be read: no project, DIMACS, GraphML, GML, SNDlib or TNTP "
            "file, and no table of two columns or more."
        )
    header = next(row for row in filled if sum(map(bool, sheet.rows[row])) >= usual)
    has_header = not any(map(_NUMBER.fullmatch, sheet.rows[header]))
    if options.header_row is not None:
        if not 0 <= options.header_row <= len(sheet.rows):
            raise AmbiguousInput(
                f"There is no row {options.header_row}.", "header_row", "--header-row N"
            )
        has_header = options.header_row > 0
        header = options.header_row - 1 if has_header else header
    width = max(len(sheet.rows[row]) for row in filled)
    titles = list(sheet.rows[header]) if has_header else [""] * width
    roles = likely_roles(kind, titles, options)
    if kind == "node" and "name" not in roles and roles[:1] == [""]:
        roles[0] = "name"
    return Region(kind, sheet, header - (not has_header), len(sheet.rows), titles, roles)
