"""Finding out how a file of tables is to be read: as lists or as matrices, and from which cells."""

from collections.abc import Sequence
from dataclasses import replace

from netflow_gui.base.errors import InputError
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import ImportOptions, ask_to_choose
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.tables import delimited, workbook
from netflow_gui.formats.tables.column_roles import AMOUNT_ROLES, COST_ROLES, without_letters
from netflow_gui.formats.tables.lists.detect import find_lists
from netflow_gui.formats.tables.lists.headers import assumed_list
from netflow_gui.formats.tables.lists.layout import (
    fills_sheet,
    find_arc_lists,
    find_other_lists,
    is_convincing,
    list_layout,
)
from netflow_gui.formats.tables.mapped_layout import (
    is_complete,
    is_list_mapping,
    mapped_layout,
    mapped_lists,
    parse_ranges,
)
from netflow_gui.formats.tables.matrices.blocks import with_aligned_rows
from netflow_gui.formats.tables.matrices.layout import (
    WITHOUT_AMOUNTS,
    detect_matrices,
    matrix_layout,
)
from netflow_gui.formats.tables.ranges import ROUTE_ROLES, RoleRange
from netflow_gui.formats.tables.sheet import Region, Sheet, TableLayout


def detect_layout(source: Source) -> TableLayout:
    """Return the layout that the options give, with whatever they leave open detected.

    Where the evidence allows several readings, the layout has the likeliest and a question.
    """
    options = source.options
    sheets, notes = read_all_sheets(source)
    return layout_of_sheets(sheets, options, source.monitor, notes)


def layout_of_sheets(
    sheets: list[Sheet], options: ImportOptions, monitor: Monitor, notes: list[str]
) -> TableLayout:
    """The same for sheets that are in memory already. `notes` are the warnings so far."""
    given = parse_ranges(options, sheets)
    ignored = [cells for role, cells in given if role == "ignore"]
    cleared = [sheet.without(ignored) for sheet in sheets]
    if is_complete(given):
        aligned = cleared if is_list_mapping(given) else [*map(with_aligned_rows, cleared)]
        layout = mapped_layout(aligned, given, options)
    else:
        layout = _Detector(cleared, given, options, monitor).layout()
    if layout.region("transportation"):
        sheets = [*map(with_aligned_rows, sheets)]
    ranges = list(dict.fromkeys([*layout.ranges, *given]))
    used = {cells.sheet for role, cells in ranges if role != "ignore"}
    notes += [note for sheet in sheets if sheet.key in used for note in sheet.notes]
    if others := [quoted(sheet.key) for sheet in sheets if sheet.key not in used]:
        notes.append(f"These sheets are not read: {join_names(others)}.")
    return replace(layout, sheets=sheets, ranges=ranges, notes=[*notes, *layout.notes])


def read_all_sheets(source: Source) -> tuple[list[Sheet], list[str]]:
    """Return the sheets of a file and of its node files, with warnings about their text."""
    sheets, notes = _read_sheets(source, ""), [*_text_notes(source)]
    for path in source.options.nodes:
        try:
            other = source.beside(path)
            is_taken = any(sheet.file == path.name for sheet in sheets)
            sheets += _read_sheets(other, str(path) if is_taken else path.name)
        except InputError as error:
            raise error.at(path.name) from None
        notes += _text_notes(other)
    return sheets, notes


def _text_notes(source: Source) -> Sequence[str]:
    return () if workbook.recognises(source.data) else source.notes


def _read_sheets(source: Source, file: str) -> list[Sheet]:
    if workbook.recognises(source.data):
        sheets = workbook.read_sheets(source.data, source.monitor)
    else:
        sheets = [delimited.read_sheet(source.text, file, source.monitor)]
    if not (sheets := [replace(sheet, file=file) for sheet in sheets if any(map(any, sheet.rows))]):
        raise InputError("The file has no cell with anything in it.")
    return sheets


def _chosen(sheets: Sequence[Sheet], title: str | None) -> list[Sheet]:
    chosen = [each for each in sheets if title is None or each.title.casefold() == title.casefold()]
    if not chosen:
        titles = join_names([quoted(each.title) for each in sheets if each.title])
        advice = f" There are {titles}." if titles else ""
        raise InputError(f"There is no sheet {quoted(str(title))}.{advice}")
    return chosen


class _Detector:
    """Tries the readings of a file in the order of their evidence, and guesses last."""

    def __init__(
        self,
        sheets: list[Sheet],
        given: Sequence[RoleRange],
        options: ImportOptions,
        monitor: Monitor,
    ):
        self._sheets, self._given, self._options, self._monitor = sheets, given, options, monitor
        self._own = [sheet for sheet in sheets if not sheet.file]
        self._node_files = [sheet for sheet in sheets if sheet.file]
        self._main = _chosen(self._own, options.sheet)

    def layout(self) -> TableLayout:
        options, given = self._options, self._given
        if is_list_mapping(given):
            return self._lists([r for r in self._given_lists() if r.kind == "arc"])
        if options.table not in (None, "arcs") or any(role in ROUTE_ROLES for role, _ in given):
            return self._requested_matrix()
        found = find_arc_lists(self._main, options)
        if options.table == "arcs" or options.header_row is not None:
            return self._lists(found or self._assumed_arcs())
        if arcs := [region for region in found if is_convincing(region)]:
            return self._lists_or_matrix(arcs)
        has_ends = bool({"from", "to"} & {*options.columns.values()})
        if not has_ends and (layout := self._matrices(needs_amounts=True)):
            return layout
        nodes = [] if found else self._node_lists()
        layout = None if found or nodes or has_ends else self._matrices(needs_amounts=False)
        if layout and not (layout.question and self._has_two_name_columns(layout)):
            return layout
        if nodes and not (self._spare_sheets(nodes) or options.nodes or options.node_sheet):
            return list_layout(self._sheets, nodes, options)
        return self._lists(found or self._assumed_arcs(nodes))

    def _given_lists(self) -> list[Region]:
        return mapped_lists(self._sheets, self._given, self._options)

    def _node_lists(self) -> list[Region]:
        """Return the node lists of a file without arcs, unless they may be matrices."""
        by_title = without_letters(self._options)
        lists = [each for sheet in self._main for each in find_lists(sheet, by_title)]
        return [
            region
            for region in lists
            if region.kind == "node" and 2 * region.roles.count("") <= len(region.roles) + 1
        ]

    def _has_two_name_columns(self, layout: TableLayout) -> bool:
        """Whether numbers without amounts are more likely an arc list with unknown titles."""
        costs = next(cells for role, cells in layout.ranges if role in ROUTE_ROLES)
        sheet = layout.regions[0].sheet
        before = sheet.filled_columns(costs.rows[-1:]) & {*range(costs.columns.start)}
        names = [sheet.cell(row, min(before)) for row in costs.rows] if before else []
        return len(before) != 1 or len({*names}) < len(names)

    def _spare_sheets(self, nodes: Sequence[Region]) -> list[Sheet]:
        taken = {region.sheet.key for region in nodes}
        return [s for s in self._main if s.key not in taken and max(map(len, s.rows)) > 1]

    def _assumed_arcs(self, nodes: Sequence[Region] = ()) -> list[Region]:
        sheets = self._spare_sheets(nodes) or self._main
        widest = max(sheets, key=lambda sheet: max(map(len, sheet.rows)))
        return [assumed_list("arc", widest, self._options)]

    def _lists(self, arcs: Sequence[Region]) -> TableLayout:
        options = self._options
        others = [region for region in self._given_lists() if region.kind != "arc"]
        if not others and (self._node_files or options.node_sheet is not None):
            sheets = self._node_files or self._own
            others = find_other_lists(_chosen(sheets, options.node_sheet), arcs, options)
            kinds = {"node", *(region.kind for region in others)}
            own = find_other_lists(self._main, arcs, options.replace(node_sheet=None))
            others += [region for region in own if region.kind not in kinds]
        elif not others:
            others = find_other_lists(self._main, arcs, options)
            if not others and options.sheet is not None:
                others = find_other_lists(self._own, arcs, options)
        return list_layout(self._sheets, [*arcs, *others], options)

    def _lists_or_matrix(self, arcs: Sequence[Region]) -> TableLayout:
        """An arc list may be only the answer to a matrix that stands elsewhere in the file."""
        lists = self._lists(arcs)
        roles = {role for region in lists.regions for role in region.roles}
        is_whole = roles & {"upper", *COST_ROLES} and roles & {*AMOUNT_ROLES, "role"}
        if lists.settings or (is_whole and len(self._main) == 1):
            return lists
        taken = [cells for role, cells in lists.ranges if role == "arcs" or is_whole]
        rest = [s for s in self._main if not any(fills_sheet(region, s) for region in arcs)]
        sheets = [with_aligned_rows(sheet.without(taken)) for sheet in (*rest, *self._node_files)]
        matrix = detect_matrices(sheets, self._given, self._options, self._monitor)
        if matrix is None or _is_node_list(matrix, lists):
            return lists
        if not is_whole:
            return matrix
        titles = [layout.ranges[0].cells.sheet for layout in (lists, matrix)]
        if titles[0] == titles[1] or matrix.regions[0].sheet.is_hidden:
            return lists
        question = f"{quoted(titles[0])} has a list of arcs, and {quoted(titles[1])} has a matrix."
        answers = {f"Read {title}": title for title in titles}
        return replace(lists, question=ask_to_choose(question, self._options, "sheet", answers))

    def _matrices(self, needs_amounts: bool) -> TableLayout | None:
        """Look at the chosen or visible sheets first, and then at the others too."""
        visible = [sheet for sheet in self._main if not sheet.is_hidden] or self._main
        attempts = [visible] if len(visible) == len(self._own) else [visible, self._own]
        for sheets in attempts if needs_amounts else attempts[:1]:
            aligned = [*map(with_aligned_rows, (*sheets, *self._node_files))]
            layout = detect_matrices(
                aligned, self._given, self._options, self._monitor, needs_amounts
            )
            if layout and any(layout.regions[0].sheet.key == each.key for each in self._main):
                return layout
        return None

    def _requested_matrix(self) -> TableLayout:
        """Return the matrix that an option says there is."""
        has_costs = any(role in ROUTE_ROLES for role, _ in self._given)
        if has_costs and self._options.table in WITHOUT_AMOUNTS:
            return matrix_layout([*map(with_aligned_rows, self._sheets)], self._given)
        if layout := self._matrices(needs_amounts=True) or self._matrices(needs_amounts=False):
            return layout
        if has_costs:
            raise InputError("Give the ranges of the supplies and of the demands too.")
        raise InputError("There is no matrix of costs, with at least two rows and two columns.")


def _is_node_list(matrix: TableLayout, lists: TableLayout) -> bool:
    """Whether the costs of a matrix are really columns of a node list, such as X and Y."""
    costs = next(cells for role, cells in matrix.ranges if role in ROUTE_ROLES)
    return any(
        region.ranges()[0].cells.overlaps(costs) and region.roles.count("") < len(costs.columns)
        for whole in lists.regions[1:]
        for region in whole.joined_from or [whole]
    )
