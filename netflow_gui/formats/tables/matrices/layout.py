"""The layout of a file that holds matrices: its ranges, what they leave out, and any question."""

from collections.abc import Iterator, Sequence

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import (
    AmbiguousInput,
    ImportOptions,
    Reading,
    ask_to_choose,
)
from netflow_gui.formats.tables.cells import is_number
from netflow_gui.formats.tables.matrices.detect import MatrixDetector
from netflow_gui.formats.tables.matrices.groups import Doubt, Findings
from netflow_gui.formats.tables.matrices.labels import find_labels
from netflow_gui.formats.tables.ranges import NODE_ROLES, ROUTE_ROLES, CellRange, RoleRange
from netflow_gui.formats.tables.sheet import Region, Sheet, TableLayout
from netflow_gui.formats.tables.vocabulary import name_key

WITHOUT_AMOUNTS = ("assignment", "distances")
"""The kinds of table that are a matrix alone."""


def detect_matrices(
    sheets: Sequence[Sheet],
    given: Sequence[RoleRange],
    options: ImportOptions,
    monitor: Monitor,
    needs_amounts: bool = True,
) -> TableLayout | None:
    """Return the layout of a matrix with its amounts, or of costs alone if that is allowed."""
    detector = MatrixDetector(sheets, given, monitor)
    is_alone = options.table in WITHOUT_AMOUNTS
    findings = None if is_alone else detector.transportation(options.table == "transportation")
    if findings is not None:
        return _layout(sheets, findings, options)
    if (needs_amounts and not is_alone) or (found := detector.costs_alone()) is None:
        return None
    findings, is_clear = found
    costs = _costs_among([*given, *findings.ranges])
    if is_alone or (is_clear and not options.nodes):
        note = f"{costs} has no supplies or demands, and is read as an assignment."
        findings.notes += [] if is_alone else [note]
        return _layout(sheets, findings, options)
    readings = [Reading("It is an assignment", options.replace(table="assignment"))]
    if is_square := _may_be_distances(costs, [*given, *findings.ranges], sheets):
        readings.append(Reading("These are distances", options.replace(table="distances")))
    question = AmbiguousInput(
        f"{costs} looks like a matrix of costs, but its supplies or its demands were not found.",
        "ranges",
        "--range supplies=CELLS --range demands=CELLS, or --nodes FILE, or --table assignment"
        + (" or distances" if is_square else ""),
        readings,
    )
    return matrix_layout(sheets, [*given, *findings.ranges], question=question)


def _may_be_distances(
    costs: CellRange, ranges: Sequence[RoleRange], sheets: Sequence[Sheet]
) -> bool:
    """Whether the rows and the columns of a matrix can be the same places."""
    sheet = next(each for each in sheets if each.key == costs.sheet)
    sides = [next(find_labels(costs, is_rows, ranges, sheet), None) for is_rows in (True, False)]
    names = [{name_key(side.text(line)) for line in side.places} for side in sides if side]
    if len(names) < 2:
        return len(costs.rows) == len(costs.columns)
    # Half of a square matrix may lack its first row and its last column, or the reverse.
    rows, columns = names
    return bool(rows & columns) and max(len(rows - columns), len(columns - rows)) <= 1


def _layout(sheets: Sequence[Sheet], findings: Findings, options: ImportOptions) -> TableLayout:
    question = _question(findings.doubts[0], options) if findings.doubts else None
    notes = [f"{join_names(findings.untitled)}."] if findings.untitled else []
    notes += dict.fromkeys(findings.notes)
    return matrix_layout(sheets, [*findings.given, *findings.ranges], notes, question)


def _question(doubt: Doubt, options: ImportOptions) -> AmbiguousInput:
    """Rivals that each have a sheet of their own are chosen by that sheet."""
    if not doubt.answers:
        flags = "--range costs=CELLS --range origins=CELLS for each of them"
        return AmbiguousInput(doubt.question, "ranges", flags)
    firsts = [own[0] for own in doubt.answers.values() if own and own[0].role in ROUTE_ROLES]
    sheets = [each.cells.sheet for each in firsts]
    if len(sheets) > 1 and len({*sheets}) == len(doubt.answers):
        return ask_to_choose(doubt.question, options, "sheet", {f"Read {s}": s for s in sheets})
    answers = {text: [*map(str, ranges)] for text, ranges in doubt.answers.items()}
    return ask_to_choose(doubt.question, options, "ranges", answers)


def matrix_layout(
    sheets: Sequence[Sheet],
    ranges: Sequence[RoleRange],
    notes: Sequence[str] = (),
    question: AmbiguousInput | None = None,
) -> TableLayout:
    costs = _costs_among(ranges)
    if (sheet := next((each for each in sheets if each.key == costs.sheet), None)) is None:
        raise InputError(f"{costs} is not on the sheet that is read.")
    region = Region("transportation", sheet, -1, len(sheet.rows))
    notes = [
        *notes,
        *_unread_notes(sheet, [each for each in ranges if each.cells.sheet == sheet.key]),
    ]
    return TableLayout([region], sheets, notes=notes, ranges=ranges, question=question)


def _costs_among(ranges: Sequence[RoleRange]) -> CellRange:
    costs = next((cells for role, cells in ranges if role in ROUTE_ROLES), None)
    if costs is None:
        raise InputError("The given ranges leave no matrix of costs. Give its range too.")
    return costs


def _unread_notes(sheet: Sheet, ranges: Sequence[RoleRange]) -> Iterator[str]:
    """Name the columns beside the costs, and the rows of numbers, that are not read."""
    read = [cells for role, cells in ranges if role != "ignore"]
    costs = next(cells for role, cells in ranges if role in ROUTE_ROLES)
    header = costs.rows.start - 1
    for column, title in enumerate(sheet.rows[header] if header >= 0 else ()):
        is_filled = sheet.cell(costs.rows.start, column)
        is_name = column < costs.columns.start and not any(c.columns.start < column for c in read)
        if title and is_filled and not is_name and not any(column in c.columns for c in read):
            yield f"{sheet.place(header, column, title)} is not used."
    numeric = [cells for role, cells in ranges if role in ROUTE_ROLES or role in NODE_ROLES]
    skipped = [c for role, c in ranges if role == "ignore" and c.columns == costs.columns]
    left = [
        row
        for row, cells in enumerate(sheet.rows)
        if sum(map(bool, cells)) > 1
        and (
            not any(row in c.rows for c in (*read, *numeric)) or any(row in c.rows for c in skipped)
        )
        and any(map(is_number, cells))
    ]
    if left:
        rows = join_names(left, lambda row: f"row {row + 1}", most=4)
        yield f"No part of the transportation table, and left out: {rows}."
