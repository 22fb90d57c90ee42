"""A network from the ranges of its matrices, names, supplies and demands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, not_negative
from netflow_gui.base.phrases import quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_ARCS, check_count, check_grid
from netflow_gui.formats.tables.bad_cells import BadCells
from netflow_gui.formats.tables.cells import FORBIDDEN, SIGNS, NumberParser, parse_name
from netflow_gui.formats.tables.matrices import sites
from netflow_gui.formats.tables.matrices.distances import distance_network
from netflow_gui.formats.tables.matrices.labels import (
    Labels,
    find_labels,
    labels_elsewhere,
    place_of,
    spans,
)
from netflow_gui.formats.tables.matrices.sites import Site
from netflow_gui.formats.tables.ranges import NODE_ROLES, ROUTE_ROLES, CellRange, RoleRange
from netflow_gui.formats.tables.sheet import Sheet
from netflow_gui.formats.tables.vocabulary import name_key
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras
from netflow_gui.model.tables import ArcTable
from netflow_gui.model.validation import check_rules

_NAME_ROLE = {True: "origins", False: "destinations"}


def read_matrices(
    sheets: Sequence[Sheet], ranges: Sequence[RoleRange], options: ImportOptions, monitor: Monitor
) -> Network:
    """Return the network of a mapping. Without supplies and demands, each amount is 1."""
    return _MatrixReader(sheets, ranges, options, monitor).read()


@dataclass(frozen=True)
class _Edge:
    """The rows or the columns of a matrix of costs, each with its site."""

    cells: CellRange
    is_rows: bool
    is_origin: bool
    sites: dict[int, Site]


class _MatrixReader:
    """The costs make the sites and the routes. All other ranges are then matched to those."""

    def __init__(
        self,
        sheets: Sequence[Sheet],
        ranges: Sequence[RoleRange],
        options: ImportOptions,
        monitor: Monitor,
    ):
        self._sheets = {sheet.key: sheet for sheet in sheets}
        self._ranges, self._monitor, self._bad_cells = ranges, monitor, BadCells()
        self._holds_distances = options.table == "distances"
        self._ignored = [cells for role, cells in ranges if role == "ignore"]
        numeric = [cells for role, cells in ranges if role in ROUTE_ROLES or role in NODE_ROLES]
        size = sum(len(cells.rows) * len(cells.columns) for cells in numeric)
        check_grid(size, sum(sheet.filled_count() for sheet in sheets))
        texts = (text for cells in numeric for text in self._texts(cells))
        self._numbers = NumberParser(texts, self._sheets[numeric[0].sheet].delimiter, options)
        self._sites: list[Site] = []
        self._named: dict[tuple[bool, str], Site] = {}
        self._edges: list[_Edge] = []
        self._routes: dict[tuple[Site, Site], dict[str, Number]] = {}

    def read(self) -> Network:
        matrices = [each for each in self._ranges if each.role in ROUTE_ROLES]
        costs = [each for each in matrices if each.role in ("costs", "profits")] or matrices[:1]
        if len({each.role for each in costs}) > 1:
            raise InputError("Costs and profits cannot be mixed in one network.")
        for role, cells in costs:
            self._read_routes(role, cells, self._add_edges(cells), is_new=True)
        for role, cells in (each for each in matrices if each not in costs):
            self._read_routes(role, cells, self._matched_edges(cells), is_new=False)
        for role, cells in self._ranges:
            if role in NODE_ROLES:
                self._read_node_values(role, cells)
        if self._holds_distances:
            return self._distances()
        if not any(role in ("supplies", "demands") for role, _ in self._ranges):
            for site in self._sites:
                site.amount = 1, 1
        return self._network(is_profit=costs[0].role == "profits")

    def _distances(self) -> Network:
        self._bad_cells.raise_any()
        lengths = {ends: own.get("cost", 0) for ends, own in self._routes.items()}
        network = distance_network(self._sites, lengths)
        notes = *network.reading_notes, *self._numbers.notes.values()
        return network.replace(reading_notes=notes)

    def _network(self, is_profit: bool) -> Network:
        hubs = sites.find_hubs(self._sites)
        sites.check_amounts(self._sites, hubs, self._bad_cells)
        routes = {
            ends: own for ends, own in self._routes.items() if hubs.get(ends[1]) is not ends[0]
        }
        is_plain = not hubs and not any(own.get("fixed_cost") for own in routes.values())
        may_gain = any(own.get("cost", 0) < 0 for own in routes.values())
        is_plain = is_plain and sites.is_transportation(self._sites, may_gain)
        notes: list[str] = []
        nodes, row_of = sites.node_table(self._sites, hubs, not is_plain, notes)
        columns: dict[str, Any] = {
            name: [own.get(name, ArcTable.schema()[name].default) for own in routes.values()]
            for name in {name for own in routes.values() for name in own}
        }
        tails, heads = ([row_of[ends[end]] for ends in routes] for end in (0, 1))
        arcs = ArcTable.create(len(routes), tail=tails, head=heads, **columns)
        check_rules(nodes, arcs)
        return Network(problem="transportation" if is_plain else "min-cost").replace(
            node_table=nodes,
            arc_table=arcs,
            extras=Extras(profits=is_profit),
            reading_notes=(*notes, *self._numbers.notes.values()),
        )

    def _texts(self, cells: CellRange) -> Iterator[str]:
        for row in self._sheets[cells.sheet].rows[cells.rows.start : cells.rows.stop]:
            yield from row[cells.columns.start : cells.columns.stop]

    def _labels(self, cells: CellRange, is_rows: bool) -> list[Labels]:
        return list(find_labels(cells, is_rows, self._ranges, self._sheets[cells.sheet]))

    def _lines(self, cells: CellRange, is_rows: bool, labels: Labels | None) -> list[int]:
        """Return the rows or columns of a range, without those that are ignored or empty."""
        sheet, (lines, across) = self._sheets[cells.sheet], spans(cells, is_rows)
        ignored = [spans(each, is_rows) for each in self._ignored if each.sheet == cells.sheet]
        whole = [own for own, width in ignored if across[0] in width and across[-1] in width]
        return [
            line
            for line in lines
            if not any(line in each for each in whole)
            and (
                (labels and labels.text(line))
                or any(sheet.cell(*place_of(line, each, is_rows)) for each in across)
            )
        ]

    def _rows_are_origins(self, cells: CellRange) -> bool:
        """Go by the names in line with a matrix, or else by the amounts in line with it."""
        for is_rows in (True, False):
            roles = [each.role for each in self._labels(cells, is_rows)]
            if roles and roles[0] in _NAME_ROLE.values():
                return (roles[0] == "origins") == is_rows
        for role, amounts in self._ranges:
            is_beside = amounts.sheet == cells.sheet and role in ("supplies", "demands")
            if is_beside and (amounts.rows == cells.rows or amounts.columns == cells.columns):
                return (role == "supplies") == (amounts.rows == cells.rows)
        for role, other in self._ranges:
            size = len(other.rows) * len(other.columns)
            if role in ("supplies", "origins") and len(cells.rows) != size == len(cells.columns):
                return False
        return True

    def _add_edges(self, cells: CellRange) -> tuple[_Edge, _Edge]:
        """Make the sites of a matrix of costs. A name that an earlier one has is the same site."""
        rows_are_origins = self._rows_are_origins(cells)
        for is_rows in (True, False):
            is_origin, found = is_rows == rows_are_origins, self._labels(cells, is_rows)
            labels = found[0] if found else None
            if not labels or not labels.role:
                lines, role = spans(cells, is_rows)[0], _NAME_ROLE[is_origin]
                labels = labels_elsewhere(lines, role, self._ranges, self._sheets) or labels
            earlier, own = dict(self._named), {}
            count = sum(site.is_origin == is_origin for site in self._sites)
            for number, line in enumerate(self._lines(cells, is_rows, labels), count + 1):
                given = self._name(labels, line)
                name = given or f"{'O' if is_origin else 'D'}{number}"
                if (site := earlier.pop((is_origin, name_key(name)), None)) is None:
                    self._sites.append(site := Site(name, is_origin, bool(given)))
                    self._named.setdefault((is_origin, name_key(name)), site)
                own[line] = site
            self._edges.append(_Edge(cells, is_rows, is_origin, own))
        return self._edges[-2], self._edges[-1]

    def _name(self, labels: Labels | None, line: int) -> str:
        if labels:
            with self._bad_cells.at(labels.sheet, *labels.places[line]):
                return parse_name(self._numbers.stored(labels.text(line)))
        return ""

    def _matched_edges(self, cells: CellRange) -> tuple[_Edge, _Edge]:
        """Find the sites of a further matrix, which may lie the other way round."""
        rows_are_origins = self._edges[0].is_origin
        if labels := self._best_labels(cells, True):
            keys = [name_key(labels.text(row)) for row in cells.rows]
            known = [sum((side, key) in self._named for key in keys) for side in (True, False)]
            if labels.role in _NAME_ROLE.values():
                rows_are_origins = labels.role == "origins"
            elif known[0] != known[1]:
                rows_are_origins = known[0] > known[1]
        rows, columns = (
            _Edge(cells, is_rows, side, self._match(cells, is_rows, [side]))
            for is_rows, side in ((True, rows_are_origins), (False, not rows_are_origins))
        )
        return rows, columns

    def _best_labels(self, cells: CellRange, is_rows: bool) -> Labels | None:
        """Prefer a range's own labels to names that stand farther off, if they are all known."""
        found, lines = self._labels(cells, is_rows), spans(cells, is_rows)[0]
        known = {key for _, key in self._named}
        if found and all(name_key(found[-1].text(line)) in known for line in lines):
            return max(found, key=lambda labels: labels.places[lines[0]])
        return found[0] if found and (found[0].role or self._has_known(found[0], known)) else None

    def _has_known(self, labels: Labels, known: set[str]) -> bool:
        return any(name_key(labels.text(line)) in known for line in labels.places)

    def _match(self, cells: CellRange, is_rows: bool, sides: Sequence[bool]) -> dict[int, Site]:
        """Return the site of each line of a range: by its name, or else by its place."""
        labels, span = self._best_labels(cells, is_rows), spans(cells, is_rows)[0]
        edges = [edge for side in sides for edge in self._edges if edge.is_origin == side]
        for edge in edges:
            is_in_line = edge.cells.sheet == cells.sheet and edge.is_rows == is_rows
            if is_in_line and spans(edge.cells, is_rows)[0] == span:
                texts = [labels.text(line) if labels else "" for line in edge.sites]
                if self._are_in_order(texts, edge):
                    return edge.sites
        lines = self._lines(cells, is_rows, labels)
        texts = [labels.text(line) if labels else "" for line in lines]
        for edge in edges:
            if len(edge.sites) == len(lines) and self._are_in_order(texts, edge):
                return dict(zip(lines, edge.sites.values(), strict=True))
        if labels is None:
            raise InputError(
                f"{cells} has {len(lines):,} {'rows' if is_rows else 'columns'} without names, "
                f"but the costs have {len(edges[0].sites):,} {_NAME_ROLE[sides[0]]}."
            )
        found: dict[int, Site] = {}
        seen = set[Site]()
        for line in lines:
            name = self._name(labels, line)
            named = (self._named.get((side, name_key(name))) for side in sides)
            if (site := next(filter(None, named), None)) is None or site in seen:
                fault = "is listed twice" if site else f"is none of the {_NAME_ROLE[sides[0]]}"
                self._bad_cells.add(labels.sheet, *labels.places[line], f"{quoted(name)} {fault}.")
            else:
                found[line] = site
                seen.add(site)
        return found

    def _are_in_order(self, texts: Sequence[str], edge: _Edge) -> bool:
        """Whether labels name an edge's sites in turn, apart from a few that name nothing else."""
        keys = [*map(name_key, texts)]
        pairs = zip(keys, edge.sites.values(), strict=True)
        others = [key for key, site in pairs if key and key != name_key(site.name)]
        is_named = any((side, key) in self._named for key in others for side in (True, False))
        is_generated = not any(each.role for each in self._labels(edge.cells, edge.is_rows))
        is_anonymous = is_generated and len(others) == len(keys)
        return not is_named and (2 * len(others) < len(keys) or is_anonymous)

    def _read_routes(
        self, role: str, cells: CellRange, edges: tuple[_Edge, _Edge], is_new: bool
    ) -> None:
        sheet, (rows, columns) = self._sheets[cells.sheet], edges
        check_count(len(self._routes) + len(rows.sites) * len(columns.sites), MAX_ARCS, "routes")
        column_name = "cost" if role == "profits" else ROUTE_ROLES[role]
        value_of = lru_cache(maxsize=None, typed=True)(partial(self._route_value, role, is_new))
        for row, one in rows.sites.items():
            self._monitor(f"Reading row {row + 1:,}")
            _check_aligned(sheet, row, cells)
            for column, other in columns.sites.items():
                ends = (one, other) if rows.is_origin else (other, one)
                if not (cell := sheet.cell(row, column)) or not (is_new or ends in self._routes):
                    continue
                try:
                    if is_new and ends in self._routes:
                        raise InputError("another range gives this route too.")
                    if (value := value_of(cell)) is not None:
                        self._routes.setdefault(ends, {})[column_name] = value
                except InputError as error:
                    self._bad_cells.add(sheet, row, column, error)

    def _route_value(self, role: str, is_new: bool, cell: str) -> Number | None:
        """Return the number in a cell of a matrix, or None if it makes no route or no limit."""
        if not self._numbers.stored(cell) or (is_new and cell.lower() in FORBIDDEN):
            return None
        if role in ("capacities", "lower-bounds"):
            return not_negative(self._numbers.bound(cell, INFINITY if role == "capacities" else 0))
        if (value := self._numbers.amount(cell, 0)) == INFINITY and is_new:
            return None
        return -value if role == "profits" else value

    def _read_node_values(self, role: str, cells: CellRange) -> None:
        if len(cells.rows) > 1 and len(cells.columns) > 1:
            raise InputError(f"The {role} must be one row or one column, unlike {cells}.")
        sheet, sides = self._sheets[cells.sheet], [role != "demands", role == "demands"]
        is_rows = len(cells.rows) > 1
        if len(cells.rows) == len(cells.columns):
            is_rows = self._is_in_a_row_of_sites(cells, sides[0])
        across = spans(cells, is_rows)[1].start
        for line, site in self._match(cells, is_rows, sides).items():
            place = place_of(line, across, is_rows)
            cell = sheet.cell(*place)
            try:
                if role in ("supplies", "demands"):
                    sign = SIGNS.get(sheet.cell(*place_of(line, across - 1, is_rows)), "")
                    self._set_amount(site, role, cell, sign)
                    site.cell = site.cell or (sheet, *place)
                elif self._numbers.stored(cell):
                    parse = (
                        self._numbers.bound if role == "node-capacities" else self._numbers.amount
                    )
                    site.values[NODE_ROLES[role]] = parse(cell, INFINITY)
            except InputError as error:
                self._bad_cells.add(sheet, *place, error)

    def _is_in_a_row_of_sites(self, cell: CellRange, is_origin: bool) -> bool:
        """Whether a single amount takes its name from its row rather than from its column."""
        for is_rows in (True, False):
            for labels in self._labels(cell, is_rows):
                if (is_origin, name_key(labels.text(*labels.places))) in self._named:
                    return is_rows
        return self._edges[0].is_origin == is_origin

    def _set_amount(self, site: Site, role: str, cell: str, sign: str) -> None:
        amount = None if cell in ("-", "–", "—") else self._numbers.limits(cell)
        if amount is None or (amount == (0, 0) and site.is_origin != (role == "supplies")):
            return
        if role == "supplies" and amount[0] < 0:
            # A list of net supplies gives a demand as a negative number.
            site = self._named.get((False, name_key(site.name)), site)
            amount, role = (-amount[1], -amount[0]), "demands"
            sign = {"<=": ">=", ">=": "<="}.get(sign, sign)
        if not 0 <= amount[0] < INFINITY or (role == "demands" and site.is_origin and "-" in cell):
            raise InputError(f"{quoted(cell)} must be finite and not negative.")
        if site.is_origin != (role == "supplies"):
            what = "an origin" if site.is_origin else "a destination"
            raise InputError(f"{quoted(site.name)} is {what}, and cannot have {role}.")
        if site.amount not in (None, amount):
            raise InputError(f"another cell gives {quoted(site.name)} a different amount.")
        site.amount, site.sign = amount, sign or site.sign


def _check_aligned(sheet: Sheet, row: int, cells: CellRange) -> None:
    """In roughly aligned text, a short row does not show which of its cells is missing."""
    if sheet.is_ragged:
        width = max(map(len, sheet.rows[max(cells.rows.start - 1, 0) : cells.rows.start + 2]))
        if (count := len(sheet.rows[row])) != width:
            raise InputError(
                f"{sheet.place(row)} has {count} of {width} cells, and the columns are not "
                "aligned well enough to tell why. Write - for a forbidden route."
            )
