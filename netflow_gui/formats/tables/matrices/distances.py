"""A matrix of distances, whose rows and columns are the same places, as a shortest-path problem."""

from collections.abc import Mapping, Sequence

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.tables.matrices.sites import Site
from netflow_gui.formats.tables.vocabulary import name_key
from netflow_gui.model.network import Network
from netflow_gui.model.tables import ArcTable, NodeTable


def distance_network(sites: Sequence[Site], cells: Mapping[tuple[Site, Site], Number]) -> Network:
    """A symmetric matrix, or one half of it, gives arcs that go both ways."""
    names, row_of = _places(sites)
    lengths = {(row_of[one], row_of[other]): length for (one, other), length in cells.items()}
    lengths = {ends: length for ends, length in lengths.items() if ends[0] != ends[1]}
    count, notes = len(names), []
    is_half = len({tail < head for tail, head in lengths}) == 1
    is_full = len(lengths) * (1 + is_half) == count * (count - 1)
    if is_full and 0 in lengths.values():
        notes.append("No cell marks a missing arc in another way, so a 0 is read as no arc.")
        lengths = {ends: length for ends, length in lengths.items() if length}
    is_symmetric = all(lengths.get(ends[::-1]) == length for ends, length in lengths.items())
    both_ways = (is_half or is_symmetric) and min(lengths.values(), default=0) >= 0
    if both_ways and is_half:
        notes.append("Only half of the matrix is filled, so each distance holds both ways.")
    elif both_ways:
        lengths = {ends: length for ends, length in lengths.items() if ends[0] < ends[1]}
    arcs = ArcTable.create(
        len(lengths),
        tail=[tail for tail, _ in lengths],
        head=[head for _, head in lengths],
        cost=lengths.values(),
        undirected=[both_ways] * len(lengths),
    )
    return Network(problem="shortest-path").replace(
        node_table=NodeTable.create(count, name=names), arc_table=arcs, reading_notes=tuple(notes)
    )


def _places(sites: Sequence[Site]) -> tuple[list[str], dict[Site, int]]:
    """Rows and columns are matched by name, or by their order if one side has no names."""
    rows, columns = ([site for site in sites if site.is_origin == side] for side in (True, False))
    if not all(site.is_named for site in sites):
        if len(rows) != len(columns):
            raise InputError("A matrix of distances without names must be square.")
        for number, pair in enumerate(zip(rows, columns, strict=True), 1):
            name = next((site.name for site in pair if site.is_named), str(number))
            pair[0].name = pair[1].name = name
    for side in (rows, columns):
        seen = set[str]()
        for site in side:
            if name_key(site.name) in seen:
                raise InputError(f"The matrix of distances lists {quoted(site.name)} twice.")
            seen.add(name_key(site.name))
    names = dict[str, str]()
    for site in sites:
        names.setdefault(name_key(site.name), site.name)
    row_of = {key: row for row, key in enumerate(names)}
    return list(names.values()), {site: row_of[name_key(site.name)] for site in sites}
