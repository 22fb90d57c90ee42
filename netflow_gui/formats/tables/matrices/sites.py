"""From the origins and destinations of matrices to nodes, and to the problem that they pose."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.tables.bad_cells import BadCells
from netflow_gui.formats.tables.cells import limits_by_sign
from netflow_gui.formats.tables.ranges import NODE_ROLES
from netflow_gui.formats.tables.sheet import Sheet
from netflow_gui.formats.tables.vocabulary import name_key
from netflow_gui.model.edits import unused_name
from netflow_gui.model.supply_ranges import supply_columns
from netflow_gui.model.tables import NodeTable


@dataclass(eq=False)
class Site:
    """An origin or a destination. A hub is one of each, and the two become one node."""

    name: str
    is_origin: bool
    is_named: bool = True
    """Whether the name is the file's own."""
    amount: tuple[Number, Number] | None = None
    """The least and the most that it supplies or demands."""
    sign: str = ""
    cell: tuple[Sheet, int, int] | None = None
    """Where its amount is, or should be."""
    values: dict[str, Number] = field(default_factory=dict)
    """Its other numbers, by the names of the model's columns."""

    @property
    def has_amount(self) -> bool:
        return self.amount not in (None, (0, 0))


def find_hubs(sites: Sequence[Site]) -> dict[Site, Site]:
    """Return the destinations that are the same node as an origin, each with that origin.

    A name on both sides that both supplies and demands is two nodes, as in a table of cities.
    """
    origins = {name_key(site.name): site for site in reversed(sites) if site.is_origin}
    pairs = {
        site: origin
        for site in sites
        if not site.is_origin and (origin := origins.pop(name_key(site.name), None))
    }
    counts = {site: site.has_amount + origin.has_amount for site, origin in pairs.items()}
    has_two = 2 in counts.values()
    return {site: origin for site, origin in pairs.items() if not counts[site] or not has_two}


def check_amounts(sites: Sequence[Site], hubs: dict[Site, Site], bad_cells: BadCells) -> None:
    passed = {*hubs, *hubs.values()}
    missing = [site for site in sites if site.amount is None and site not in passed]
    for site in missing:
        if site.cell:
            bad_cells.add(*site.cell, "this supply or demand is missing.")
    bad_cells.raise_any()
    if missing:
        names = join_names([quoted(site.name) for site in missing], most=4)
        raise InputError(f"There is no supply or demand for {names}.")


def is_transportation(sites: Sequence[Site], may_gain: bool) -> bool:
    """Whether shipping as much as the totals allow is what the amounts and their signs ask for.

    `may_gain` says that shipping more than is needed could pay.
    """
    if any(site.amount and site.amount[0] != site.amount[1] for site in sites):
        return False
    if any(site.values.get(name) for site in sites for name in ("cost", "fixed_cost")):
        return False
    sides = [[site for site in sites if site.is_origin == side] for side in (True, False)]
    totals = [sum(site.amount[0] for site in side if site.amount) for side in sides]
    signs = [{site.sign for site in side} for side in sides]
    if max(map(len, signs)) > 1:
        return False
    smaller, larger = (
        min(each, default="") for each in signs[:: 1 if totals[0] <= totals[1] else -1]
    )
    if smaller == larger == "<=":
        return not may_gain
    if totals[0] == totals[1]:
        return not smaller == larger == ">="
    if smaller == "<=":
        return not larger
    return larger in ("", "<=") and not (smaller == ">=" and may_gain)


def node_table(
    sites: Sequence[Site], hubs: dict[Site, Site], has_ranges: bool, notes: list[str]
) -> tuple[NodeTable, dict[Site, int]]:
    """Return the nodes, and the row of each site among them."""
    own = [site for site in sites if site not in hubs]
    row_of = {site: row for row, site in enumerate(own)}
    row_of |= {site: row_of[origin] for site, origin in hubs.items()}
    limits = _ranges(sites, notes) if has_ranges else [site.amount or (0, 0) for site in sites]
    net: list[tuple[Number, Number]] = [(0, 0)] * len(own)
    schema = NodeTable.schema()
    others = {*NODE_ROLES.values()} - {"supply", "demand"}
    columns = {name: [schema[name].default] * len(own) for name in others}
    for site, (least, most) in zip(sites, limits, strict=True):
        row = row_of[site]
        least, most = (least, most) if site.is_origin else (-most, -least)
        net[row] = net[row][0] + least, net[row][1] + most
        for name, value in site.values.items():
            columns[name][row] = value
    for ends in net:
        for name, value in supply_columns(*ends).items():
            columns.setdefault(name, []).append(value)
    if hubs:
        names = join_names([site.name for site in hubs], most=4)
        notes.append(f"Flow may pass through what is both an origin and a destination: {names}.")
    return NodeTable.create(len(own), name=_distinct_names(own, notes), **columns), row_of


def _ranges(sites: Sequence[Site], notes: list[str]) -> list[tuple[Number, Number]]:
    """Apply the signs. As in a transportation table, amounts beyond the other side's are limits."""
    ranges = []
    for site in sites:
        least, most = site.amount or (0, 0)
        ranges.append(limits_by_sign(site.sign, least) if least == most else (least, most))
    for is_origin, what in ((True, "supplies"), (False, "demands")):
        pairs = list(zip(sites, ranges, strict=True))
        offered = sum(ends[0] for site, ends in pairs if site.is_origin == is_origin)
        taken = sum(ends[1] for site, ends in pairs if site.is_origin != is_origin)
        free = [
            index
            for index, (site, ends) in enumerate(pairs)
            if site.is_origin == is_origin and not site.sign and ends[0] == ends[1] > 0
        ]
        if offered > taken and free:
            for index in free:
                ranges[index] = 0, ranges[index][1]
            notes.append(
                f"The {what} add up to {show(offered)} and the other side to {show(taken)}, so "
                f"the {what} are read as limits."
            )
    return ranges


def _distinct_names(sites: Sequence[Site], notes: list[str]) -> list[str]:
    taken = {site.name for site in sites}
    names, latest = dict[str, str](), dict[str, str]()
    for site in sites:
        name = site.name
        if name in names:
            # Going on from the latest number keeps many repeats of one name quick.
            marked = f"{name} ({'from' if site.is_origin else 'to'})"
            name = latest[marked] = unused_name(latest.get(marked, marked), taken)
        names[name] = site.name
        taken.add(name)
    if renamed := [name for name, old in names.items() if name != old]:
        notes.append(f"Names that occur twice are told apart: {join_names(renamed, most=4)}.")
    return list(names)
