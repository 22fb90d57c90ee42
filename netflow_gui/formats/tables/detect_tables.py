"""Finding the tables in a file: which is what, where its header is, and what its columns mean."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.common.import_options import Choices, Unsettled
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
from netflow_gui.formats.tables.columns import NEEDED
from netflow_gui.formats.tables.detect_transportation import Frame, frame_of
from netflow_gui.formats.tables.node_lists import joined, named_as_in
from netflow_gui.formats.tables.sheet import Part, Sheet, Survey, TableKind

_MAX_TITLE_ROWS = 30
_NUMBER = re.compile(r"[-+$€£]?[0-9][0-9.,]*")


def survey_of(source: Source) -> Survey:
    sheets, choices = _sheets(source, ""), source.choices
    found = _find_parts(_chosen(sheets, choices.sheet), choices)
    main = [part for part in found if part.kind != "node"]
    nodes, notes = [part for part in found if part.kind == "node"], list(_text_notes(source))
    if choices.nodes is not None:
        try:
            other = source.beside(choices.nodes)
            nodes = [_node_list(_sheets(other, choices.nodes.name), choices)]
        except InputError as error:
            raise error.at(choices.nodes.name) from None
        notes += _text_notes(other)
    elif choices.node_sheet is not None:
        nodes = [_node_list(sheets, choices)]
    elif choices.sheet is not None and not nodes:
        nodes = [part for part in _all_parts(sheets, Choices()) if part.kind == "node"]
    spare = [
        s
        for s in _chosen(sheets, choices.sheet)
        if all(s is not p.sheet for p in nodes) and max(map(len, s.rows)) > 1
    ]
    if not main and (spare or not nodes or choices.nodes or choices.node_sheet or choices.table):
        widest = max(spare or _chosen(sheets, choices.sheet), key=lambda s: max(map(len, s.rows)))
        main = [_guessed("arc", widest, choices)]
    if main and main[0].kind == "transportation":
        if choices.nodes is not None:
            raise InputError(
                "A transportation table has its own supplies, and takes no node table."
            )
        nodes = []
    used = {part.sheet.title for part in (*main[:1], *nodes[:1])}
    if main and len(nodes) > 1 and (whole := joined(nodes)):
        used, nodes = used | {part.sheet.title for part in nodes}, [whole]
    main, nodes = (
        [_with_choices(_widened(part), choices) for part in each[:1]] for each in (main, nodes)
    )
    if main and nodes:
        nodes = [named_as_in(main[0], nodes[0], choices)]
    parts = [*main, *nodes]
    notes += [note for sheet in sheets if sheet.title in used for note in sheet.notes]
    if others := [s.title for s in sheets if s.title not in used and any(map(any, s.rows))]:
        notes.append(f"These sheets are not read: {join_names([*map(quoted, others)])}.")
    above = (row for row in parts[0].sheet.rows[: max(parts[0].header, 0)])
    stated = (SETTING.fullmatch(cell) for row in above for cell in row)
    settings = {match[1].lower(): match[2] for match in stated if match}
    return Survey(parts, [sheet.title for sheet in sheets if sheet.title], settings, notes)


def _text_notes(source: Source) -> Sequence[str]:
    return () if workbook.recognises(source.data) else source.notes


def _sheets(source: Source, name: str) -> list[Sheet]:
    if workbook.recognises(source.data):
        sheets = workbook.read_sheets(source.data, source.monitor)
    else:
        sheets = [delimited.sheet_of(source.text, name, source.monitor)]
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


def _node_list(sheets: list[Sheet], choices: Choices) -> Part:
    sheets, own = _chosen(sheets, choices.node_sheet), choices.but(header_row=None, table=None)
    found = (part for sheet in sheets for part in _lists(sheet, own) if part.kind == "node")
    return next(found, None) or _guessed("node", sheets[0], own)


def _find_parts(sheets: list[Sheet], choices: Choices) -> list[Part]:
    """A letter means a column of one table, so it must not make lists of the other sheets."""
    by_title = without_letters(choices)
    if len(sheets) == 1 or by_title == choices:
        return _all_parts(sheets, choices)
    found = [part for part in _all_parts(sheets, by_title) if part.kind != "transportation"]
    others = [sheet for sheet in sheets if all(sheet is not part.sheet for part in found)]
    known = {part.kind for part in found}
    if "arc" not in known and not others:
        return _all_parts(sheets, choices)
    if {"name", "node"} & {*choices.columns.values()}:
        known.discard("node")
    return [*found, *(part for part in _all_parts(others, choices) if part.kind not in known)]


def _widened(part: Part) -> Part:
    """A workbook's header ends at its last title, so columns without one may follow."""
    if part.kind == "transportation" or not part.sheet.title:
        return part
    width = max(map(len, part.sheet.rows[part.header + 1 : part.end]), default=0)
    blanks = [""] * (width - len(part.titles))
    return replace(part, titles=[*part.titles, *blanks], roles=[*part.roles, *blanks])


def _with_choices(part: Part, choices: Choices) -> Part:
    if part.kind == "transportation" or not choices.columns:
        return part
    roles = likely_roles(part.kind, part.titles, choices)
    for column, role in enumerate(part.roles):
        # The names may have been found by their place, and not by their title.
        if role == "name" and "name" not in roles and not roles[column]:
            roles[column] = role
    return replace(part, roles=roles)


def _all_parts(sheets: list[Sheet], choices: Choices) -> list[Part]:
    if choices.table == "assignment":
        return [Part("transportation", sheet, -1, len(sheet.rows)) for sheet in sheets]
    lists = [[] if choices.table == "transportation" else [*_lists(s, choices)] for s in sheets]
    has_arcs = any(part.kind == "arc" for own in lists for part in own)
    return [
        part
        for sheet, own in zip(sheets, lists, strict=True)
        for part in _parts(sheet, own, has_arcs, choices)
    ]


def _is_list(lists: list[Part], frame: Frame, file_has_arcs: bool) -> bool:
    """Whether the words "Supply" and "Demand" are only titles and names within lists."""
    if len(lists) != 1:
        return bool(lists)
    part, sheet = lists[0], lists[0].sheet
    roles = [sure_role(part.kind, title) for title in part.titles]
    columns = sheet.filled_columns(range(part.header + 1, part.end)[:1])
    titled = {column for column, title in enumerate(part.titles) if title}
    ends = {column for column, role in enumerate(part.roles) if role in NEEDED[part.kind]}
    if not ends <= columns <= titled:
        return False
    if frame.names_row != part.header or not frame.columns:
        return True
    # A list of coordinates looks just like a table whose destinations are X and Y.
    is_clear = file_has_arcs or not {"x", "y"} & {*roles}
    return is_clear and all(roles[column] for column in titled - {min(ends)})


def _parts(sheet: Sheet, lists: list[Part], file_has_arcs: bool, choices: Choices) -> list[Part]:
    """Choose between the lists that a sheet may hold and a transportation table."""
    frame = None if choices.table == "arcs" else frame_of(sheet)
    if frame is not None and _is_list(lists, frame, file_has_arcs):
        return lists
    is_titled = frame is not None and is_known(
        sheet.cell(frame.amounts_row, max(frame.names_column, 0))
    )
    has_arcs = any(part.kind == "arc" for part in lists)
    # A corner such as "From  To" must not make a list of a table that has its margins.
    if frame is not None and is_titled and has_arcs:
        has_arcs = all(
            sheet.cell(frame.amounts_row, c) and not _NUMBER.match(sheet.cell(frame.amounts_row, c))
            for c in frame.columns[:1]
        )
    if choices.table == "transportation" or (
        frame and not has_arcs and (is_titled or not (lists or choices.columns))
    ):
        return [Part("transportation", sheet, frame.names_row if frame else -1, len(sheet.rows))]
    return lists


def _lists(sheet: Sheet, choices: Choices) -> Iterator[Part]:
    """A list begins near the top. One of the other kind may follow it after an empty row."""
    rows = sheet.rows
    if choices.header_row is not None:
        yield _guessed("arc", sheet, choices)
        return
    top = islice((row for row, cells in enumerate(rows) if any(cells)), _MAX_TITLE_ROWS)
    first = next((part for row in top if (part := _headed(sheet, row, choices))), None)
    if first is None:
        return
    by_title = without_letters(choices)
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
        _headed(sheet, row, by_title) or _headed(sheet, row, choices)
        for row in tried
        if sum(map(is_known, rows[row][:40])) > 1
    )
    second = next((part for part in following if part and part.kind != first.kind), None)
    if second is None:
        yield first
        return
    end = max(row for row in range(first.header, second.header) if not any(rows[row]))
    yield from (Part(first.kind, sheet, first.header, end, first.titles, first.roles), second)


def _headed(sheet: Sheet, row: int, choices: Choices) -> Part | None:
    titles = _titles(sheet, row)
    if not any(is_known(t) or guess_of("arc", t) for t in titles[:200]) and not {
        t.casefold() for t in titles
    } & {k.casefold() for k in choices.columns}:
        return None
    kind: TableKind
    for kind in ("arc", "node"):
        roles = likely_roles(kind, titles, choices)
        if any(role and _NUMBER.fullmatch(t) for role, t in zip(roles, titles, strict=True)):
            continue
        # A lone "u" or "n" is a title only beside others.
        if {*NEEDED[kind]} <= {*roles} and len({*roles} - {"", IGNORE}) > 1:
            return Part(kind, sheet, row, len(sheet.rows), titles, roles)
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


def _guessed(kind: TableKind, sheet: Sheet, choices: Choices) -> Part:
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
    if choices.header_row is not None:
        if not 0 <= choices.header_row <= len(sheet.rows):
            raise Unsettled(
                f"There is no row {choices.header_row}.", "header_row", "--header-row N"
            )
        has_header = choices.header_row > 0
        header = choices.header_row - 1 if has_header else header
    width = max(len(sheet.rows[row]) for row in filled)
    titles = list(sheet.rows[header]) if has_header else [""] * width
    roles = likely_roles(kind, titles, choices)
    if kind == "node" and "name" not in roles and roles[:1] == [""]:
        roles[0] = "name"
    return Part(kind, sheet, header - (not has_header), len(sheet.rows), titles, roles)
