"""Taking a file's new numbers into a network, while all that the file does not give stays."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.model import edits
from netflow_gui.model.column_table import Column
from netflow_gui.model.network import Network
from netflow_gui.model.records import Extras, MapFrame, SourceLink
from netflow_gui.model.scenarios import base_of, with_scenario
from netflow_gui.model.tables import DRAWING_COLUMNS, ArcTable, NodeTable, PairTable
from netflow_gui.model.user_data import data_titles
from netflow_gui.model.validation import check_commodity_numbers, check_rules

Items = TypeVar("Items", NodeTable, ArcTable)
Pairs = TypeVar("Pairs", bound=PairTable)

_NEVER_TAKEN = DRAWING_COLUMNS | {"name", "tail", "head"}
_SUPPLY_COLUMNS = frozenset({"node.supply", "node.supply_min", "node.supply_max"})


class Reloaded(NamedTuple):
    network: Network
    changes: list[str]
    """Phrases such as "1 node added (Kiel)"."""
    notes: list[str]


def with_source(network: Network, link: SourceLink, stated: Collection[str] = ()) -> Network:
    """Link a network to the file that it has just been read from.

    `stated` are columns that the file has, even if all their values are the default.
    """
    columns = set[str]()
    for kind, table in (("node", network.node_table), ("arc", network.arc_table)):
        names = table.schema().keys() - _NEVER_TAKEN
        given = (n for n in names if f"{kind}.{n}" in stated or len(table.filled_rows(n)))
        columns.update(f"{kind}.{name}" for name in given)
    link = replace(
        link,
        columns=tuple(sorted(columns)),
        problem=network.problem,
        profits=network.extras.profits,
        last_node_key=int(network.node_table.key.max(initial=-1)),
        last_arc_key=int(network.arc_table.key.max(initial=-1)),
    )
    return edits.set_extras(network, source=link)


def merge_reloaded(network: Network, fresh: Network) -> Reloaded:
    """Return `network` with the rows and values of `fresh`. Both are linked to their source.

    Nodes are matched by name, and arcs by their ends and their order. New nodes have no position
    unless the file gives one.
    """
    old = base_of(network)
    before, link = old.extras.source, fresh.extras.source
    assert before is not None
    assert link is not None
    if old.extras.profits != before.profits and link.profits == before.profits:
        fresh = edits.swap_costs_and_profits(fresh)
    # A column that was given last time may have nothing but default values now.
    columns = {*before.columns, *link.columns}
    columns |= _SUPPLY_COLUMNS if columns & _SUPPLY_COLUMNS else set()
    their_nodes = _on_same_map(fresh, old.extras.map_frame)
    matches = _matches(old.node_table.name, their_nodes.name)
    nodes = _merged("node", old.node_table, their_nodes, matches, columns, before.last_node_key)
    row_of = {name: row for row, name in enumerate(nodes.table.name)}
    my_rows, their_rows = (
        np.array([row_of.get(name, -1) for name in each.node_table.name], np.int64)
        for each in (old, fresh)
    )
    mine, theirs = _with_ends(old.arc_table, my_rows), _with_ends(fresh.arc_table, their_rows)
    matches = _matches(_ends(mine), _ends(theirs))
    has_ends = (mine.tail >= 0) & (mine.head >= 0)
    arcs = _merged("arc", mine, theirs, matches, columns, before.last_arc_key, has_ends)
    needs, rows = (fresh, their_rows) if len(fresh.requirement_table) else (old, my_rows)
    pairs = _with_ends(needs.requirement_table, rows)
    twins = _matches(_ends(_with_ends(old.requirement_table, my_rows)), _ends(pairs))
    pairs = replace(pairs, scenarios=np.append(old.requirement_table.scenarios, [None])[twins])
    link = replace(link, last_node_key=nodes.last_file_key, last_arc_key=arcs.last_file_key)
    merged = old.replace(
        problem=fresh.problem if old.problem == before.problem else old.problem,
        node_table=nodes.table,
        arc_table=arcs.table,
        requirement_table=pairs.take(np.flatnonzero((pairs.tail >= 0) & (pairs.head >= 0))),
        extras=replace(_merged_extras(old.extras, fresh.extras, row_of), source=link),
    )
    check_rules(merged.node_table, merged.arc_table)
    check_commodity_numbers(merged.extras, merged.arc_table)
    changes = [
        *nodes.changes(old.node_name, fresh.node_name),
        *arcs.changes(old.arc_name, fresh.arc_name),
        *_other_changes(old, merged),
    ]
    own = [*nodes.own_rows(old.node_name), *arcs.own_rows(old.arc_name)]
    notes = [f"Added by hand, and kept unchanged: {' and '.join(own)}."] if own else []
    if not changes and link == before:
        return Reloaded(network, changes, notes)
    return Reloaded(with_scenario(merged, network.scenario), changes, notes)


@dataclass(frozen=True)
class _Merged(Generic[Items]):
    """A merged table. `added` has rows of the file's table, and the others rows of the old one."""

    kind: str
    table: Items
    last_file_key: int
    added: Array
    removed: Array
    own: Array
    changed: dict[str, Array]

    def changes(self, old_name: Callable[[int], str], new_name: Callable[[int], str]) -> list[str]:
        phrases = []
        if len(self.added):
            phrases.append(self._counted(self.added, new_name, " added"))
        if len(self.removed):
            phrases.append(self._counted(self.removed, old_name, " removed"))
        by_title: dict[str, Array] = {}
        for name, rows in self.changed.items():
            is_supply = f"{self.kind}.{name}" in _SUPPLY_COLUMNS
            title = "supply or demand" if is_supply else _COLUMN_WORDS.get(name, name)
            by_title[title] = np.union1d(by_title.get(title, rows), rows)
        for title, rows in by_title.items():
            if len(rows):
                phrases.append(f"new {title.replace('_', ' ')} at {self._counted(rows, old_name)}")
        return phrases

    def own_rows(self, old_name: Callable[[int], str]) -> list[str]:
        return [self._counted(self.own, old_name)] if len(self.own) else []

    def _counted(self, rows: Array, name: Callable[[int], str], verb: str = "") -> str:
        return f"{pluralise(len(rows), self.kind)}{verb} ({join_names(rows, name, most=3)})"


_COLUMN_WORDS = {
    "lower": "lower bound",
    "upper": "capacity",
    "undirected": "direction",
    "closed": "state",
    "data": "values of your own columns",
    "commodities": "terms for commodities",
}


def _merged(
    kind: str,
    mine: Items,
    theirs: Items,
    matches: Array,
    columns: Collection[str],
    last_file_key: int,
    may_stay: Array | bool = True,
) -> _Merged[Items]:
    """`matches` has my row for each of theirs, or -1. The file's rows come before the user's."""
    known, added = np.flatnonzero(matches >= 0), np.flatnonzero(matches < 0)
    rows, changed = matches[known], {}
    for name in mine.schema():
        if f"{kind}.{name}" not in columns or name in _NEVER_TAKEN:
            continue
        values = theirs.column(name).take(known)
        if name == "data":
            values = _merged_data(mine.data[rows], theirs.data[known], {*data_titles(theirs)})
        changed[name] = rows[_differ(mine.column(name).take(rows), values)]
        if len(changed[name]):
            mine = mine.put(rows, **{name: values})
    is_matched = np.isin(np.arange(len(mine)), rows)
    is_own = mine.key > last_file_key
    is_kept_own = is_own & ~is_matched & may_stay
    table = mine.take(np.flatnonzero(is_matched & ~is_own))
    table = table.followed_by(mine.take(np.flatnonzero(is_matched & is_own)), theirs.take(added))
    own, removed = np.flatnonzero(is_kept_own), np.flatnonzero(~is_matched & ~is_kept_own)
    last_key = int(table.key.max(initial=-1))
    return _Merged(kind, table.followed_by(mine.take(own)), last_key, added, removed, own, changed)


def _matches(mine: Iterable[Hashable], theirs: Iterable[Hashable]) -> Array:
    """For each of theirs, the row of mine that equals it, or -1. Repeats pair off in order."""
    row_of = {each: row for row, each in enumerate(_numbered(mine))}
    return np.array([row_of.get(each, -1) for each in _numbered(theirs)], np.int64)


def _numbered(items: Iterable[Hashable]) -> Iterable[tuple[Hashable, int]]:
    seen = Counter[Hashable]()
    for item in items:
        seen[item] += 1
        yield item, seen[item]


def _with_ends(arcs: Pairs, node_rows: Array) -> Pairs:
    return replace(arcs, tail=node_rows[arcs.tail], head=node_rows[arcs.head])


def _ends(arcs: PairTable) -> Iterable[tuple[int, int]]:
    return zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)


def _differ(old: Column, new: Column) -> Array:
    if isinstance(old, ExactArray) and isinstance(new, ExactArray):
        return exceeds(old, new) | exceeds(new, old)
    return np.asarray(old != new)


def _merged_data(mine: Array, theirs: Array, titles: Collection[str]) -> Array:
    """The file's own columns take their new values, and those made in the window stay."""
    rows = (
        {title: value for title, value in (old or {}).items() if title not in titles} | (new or {})
        for old, new in zip(mine, theirs, strict=True)
    )
    return np.fromiter((row or None for row in rows), object)


def _on_same_map(fresh: Network, frame: MapFrame | None) -> NodeTable:
    """Each reading scales a map anew, so new nodes must be placed in the drawing's own frame."""
    nodes, own = fresh.node_table, fresh.extras.map_frame
    if own == frame:
        return nodes
    points = np.full(len(nodes), complex(np.nan, np.nan))
    if own is not None and frame is not None:
        east, north = own.west + nodes.x / own.x_per_degree, own.north - nodes.y / own.y_per_degree
        points = np.round(frame.positions(east + 1j * north))
    return replace(nodes, x=points.real.copy(), y=points.imag.copy())


def _merged_extras(mine: Extras, theirs: Extras, names: Collection[str]) -> Extras:
    colours = {each.name: each.colour for each in mine.commodities}
    commodities = tuple(
        replace(
            each,
            supply={node: amount for node, amount in each.supply.items() if node in names},
            colour=each.colour or colours.get(each.name),
        )
        for each in theirs.commodities or mine.commodities
    )
    return replace(
        mine,
        commodities=commodities,
        bundles=tuple({each.name: each for each in (*mine.bundles, *theirs.bundles)}.values()),
        epsilon=mine.epsilon if theirs.epsilon is None else theirs.epsilon,
        profits=theirs.profits,
        whole_units=mine.whole_units or theirs.whole_units,
    ).with_changes_of(mine, names)


def _other_changes(old: Network, new: Network) -> list[str]:
    changed = {
        "new commodities or amounts of them": old.extras.commodities != new.extras.commodities,
        "new requirements": old.requirements != new.requirements,
        "new bundles": old.extras.bundles != new.extras.bundles,
        "a new range of ε": old.epsilon != new.epsilon,
        "whole units": old.whole_units != new.whole_units,
        f"{new.extras.money.word}s instead": old.extras.profits != new.extras.profits,
        f"the problem is now “{new.problem_type.title}”": old.problem != new.problem,
    }
    return [phrase for phrase, is_changed in changed.items() if is_changed]
