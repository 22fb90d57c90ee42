"""Joining a pasted list to a network, by the names of the nodes."""

import dataclasses
from collections import Counter
from collections.abc import Collection
from typing import TypeVar

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.phrases import pluralise
from netflow_gui.model.column_table import Table
from netflow_gui.model.network import Network
from netflow_gui.model.tables import ArcTable
from netflow_gui.model.validation import check_rules, node_rows

Rows = TypeVar("Rows", bound=Table)


def merge_pasted(
    network: Network, part: Network, columns: Collection[str], listed_nodes: int
) -> tuple[Network, str]:
    """What is new is added, and what is known takes the part's values in `columns`.

    Only the part's first `listed_nodes` have values; the others are mere ends of arcs.
    With the network comes a sentence on what was done.
    """
    theirs, arcs = part.node_table, part.arc_table
    if part.extras.profits != network.extras.profits and len(arcs.cost.nonzero()):
        raise InputError("Costs and profits cannot be mixed in one network.")
    row_of = node_rows(network.node_table.name)
    rows = np.array([row_of.get(name, -1) for name in theirs.name], np.int64)
    known, new = np.flatnonzero(rows[:listed_nodes] >= 0), np.flatnonzero(rows < 0)
    placed = known[~np.isnan(theirs.x[known])]
    nodes = _updated(network.node_table, theirs, rows, known, {*columns} - {"x", "y"})
    nodes = _updated(nodes, theirs, rows, placed, ("x", "y")).followed_by(theirs.take(new))
    rows[new] = len(row_of) + np.arange(len(new))
    arcs = dataclasses.replace(arcs, tail=rows[arcs.tail], head=rows[arcs.head])
    twins = _matching_arcs(network.arc_table, arcs, "undirected" in columns)
    matched, added = np.flatnonzero(twins >= 0), np.flatnonzero(twins < 0)
    # A forbidden cost closes an arc, also where no upper bounds were pasted.
    limited = matched[~arcs.upper.infinite[matched]]
    joined = _updated(network.arc_table, arcs, twins, matched, columns)
    joined = _updated(joined, arcs, twins, limited, ("upper",)).followed_by(arcs.take(added))
    check_rules(nodes, joined)
    updated = [pluralise(len(matched), "arc")] if len(matched) else []
    if len(known):
        updated.append(pluralise(len(known), "node"))
    text = f"Added {pluralise(len(new), 'node')} and {pluralise(len(added), 'arc')}"
    if updated:
        text += f", and updated {' and '.join(updated)}"
    return network.replace(node_table=nodes, arc_table=joined), f"{text}."


def _updated(mine: Rows, theirs: Rows, rows: Array, taken: Array, columns: Collection[str]) -> Rows:
    """`rows` has my row for each of theirs."""
    values = {name: theirs.column(name).take(taken) for name in columns if name in mine.schema()}
    return mine.put(rows[taken], **values)


def _matching_arcs(mine: ArcTable, theirs: ArcTable, says_direction: bool) -> Array:
    """For each of their arcs, my arc with its ends if both are the only such, and otherwise -1."""
    own, other = ([*zip(t.tail.tolist(), t.head.tolist(), strict=True)] for t in (mine, theirs))
    row_of = {ends: row for row, ends in enumerate(own)}
    for index, (tail, head) in enumerate(other):
        may_turn = (tail, head) not in row_of and (theirs.undirected[index] or not says_direction)
        if may_turn and (head, tail) in row_of and mine.undirected[row_of[head, tail]]:
            other[index] = head, tail
    counts = Counter(own + other)
    return np.array([row_of.get(ends, -1) if counts[ends] == 2 else -1 for ends in other], np.int64)
