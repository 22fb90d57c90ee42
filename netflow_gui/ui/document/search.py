"""Finding nodes by their names, and nodes and arcs by the values in the user's own columns."""

import heapq
from typing import NamedTuple

from netflow_gui.model.network import Network
from netflow_gui.ui.document.selection import KINDS, Kind, Selection
from netflow_gui.ui.document.user_columns import user_fields


class Match(NamedTuple):
    """A node's name, or a value in one of the user's columns, with the rows that have it."""

    text: str
    kind: Kind
    rows: list[int]
    title: str = ""

    @property
    def label(self) -> str:
        return f"{self.text} ({self.title} of {self.kind}s)" if self.title else self.text

    @property
    def selection(self) -> Selection:
        return Selection.of(self.kind, self.rows)


class Search:
    """Keeps the searchable texts of a network, since every typed letter starts a search."""

    def __init__(self) -> None:
        self._network: Network | None = None
        self._values: list[Match] = []

    def find(self, network: Network, typed: str, most: int) -> list[Match]:
        """Exact matches come first, then texts that begin so, then texts that contain it."""
        if not (typed := typed.strip()):
            return []
        if network is not self._network:
            self._network, self._values = network, _user_values(network)
        wanted, names = typed.casefold(), network.node_table.name.tolist()
        found = [
            Match(name, "node", [row])
            for row, name in enumerate(names)
            if wanted in name.casefold()
        ]
        found += [
            each for each in self._values if wanted in each.text.casefold() or each.label == typed
        ]

        def rank(match: Match) -> tuple[bool, bool, int]:
            begins_so = match.text.casefold().startswith(wanted)
            return match.label != typed, not begins_so, len(match.text)

        return heapq.nsmallest(most, found, key=rank)


def _user_values(network: Network) -> list[Match]:
    matches = []
    for kind in KINDS:
        for field in user_fields(kind, network):
            rows_of: dict[str, list[int]] = {}
            for row, text in enumerate(field.texts(network)):
                if text:
                    rows_of.setdefault(text, []).append(row)
            matches += [Match(text, kind, rows, field.title) for text, rows in rows_of.items()]
    return matches
