"""Joining a pasted list to a network, by the names of the nodes."""

import dataclasses
from collections import Counter
from collections.abc import Collection
from typing import TypeVar

import numpy as np

from netflow_gui.model.errors import InputError
from netflow_gui.model.integers import Array
from netflow_gui.model.network import Network
from netflow_gui.model.rules import check_rules, node_rows
from netflow_gui.model.tables import ArcTable, Table
from netflow_gui.model.words import counted

Rows = TypeVar("Rows", bound=Table)


def merged(network: Network, part: Network, columns: Collection[str]) -> tuple[Network, str]:
    """What is new is added, and what is known takes the part's values in `columns`.

    With the network comes a sentence on what was done.
    """
    theirs, arcs = part.node_table, part.arc_table
    if part.extras.profits != network.extras.profits and len(arcs.cost.nonzero()):
        raise InputError("Costs and profits cannot be mixed in one network.")
    row_of = node_rows(network.node_table.name)
    rows = np.array([row_of.get(name, -1) for name in theirs.name], np.int64)
    nodes, new = _joined(network.node_table, theirs, rows, columns), np.flatnonzero(rows < 0)
    rows[new] = len(row_of) + np.arange(len(new))
    arcs = dataclasses.replace(arcs, tail=rows[arcs.tail], head=rows[arcs.head])
    twins = _twins(network.arc_table, arcs)
    arcs, known = _joined(network.arc_table, arcs, twins, columns), int((twins >= 0).sum())
    check_rules(nodes, arcs)
    updated = [counted(known, "arc")] * bool(known)
    updated += [counted(len(rows) - len(new), "node")] * bool({*columns} & {*theirs.KINDS})
    text = f"Added {counted(len(new), 'node')} and {counted(len(twins) - known, 'arc')}"
    text += f", and updated {' and '.join(updated)}" * bool(updated)
    return network.replace(node_table=nodes, arc_table=arcs), f"{text}."


def _joined(mine: Rows, theirs: Rows, rows: Array, columns: Collection[str]) -> Rows:
    known = np.flatnonzero(rows >= 0)
    values = {name: theirs.column(name).take(known) for name in columns if name in mine.KINDS}
    return mine.put(rows[known], **values).followed_by(theirs.take(np.flatnonzero(rows < 0)))


def _twins(mine: ArcTable, theirs: ArcTable) -> Array:
    """For each of their arcs, my arc with its ends if both are the only such, and otherwise -1."""
    own, other = ([*zip(t.tail.tolist(), t.head.tolist(), strict=True)] for t in (mine, theirs))
    row_of, counts = {ends: row for row, ends in enumerate(own)}, Counter(own + other)
    return np.array([row_of.get(ends, -1) if counts[ends] == 2 else -1 for ends in other], np.int64)
