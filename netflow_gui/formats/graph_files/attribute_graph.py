"""A graph as its files have it, with attributes as text, and the same as lists for the reader."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import format_number
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.coordinates import drawn_positions
from netflow_gui.formats.common.data_loss import PLAIN_DATA, loss_warnings
from netflow_gui.formats.common.exact_json import dumps
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, check_count, check_grid
from netflow_gui.formats.tables import reader
from netflow_gui.formats.tables.column_roles import IGNORE, roles_of
from netflow_gui.formats.tables.escaping import NOT_XML
from netflow_gui.formats.tables.sheet import NumberCell, Region, Sheet, TableKind, TableLayout
from netflow_gui.formats.tables.writer import Table, arc_values, node_values
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.problems import PROBLEM_TYPES

_BOOKKEEPING = frozenset({"id", "key", "r", "g", "b", "size", "edgelabel", "edge label"})
_FLAGS = {"", "0", "1", "true", "false", "yes", "no"}
_WORDS = {"role": {"", "none", "source", "sink", "slack"}, "directed": _FLAGS, "undirected": _FLAGS}


class Item(NamedTuple):
    """A node with its id, or an edge with the ids of its ends."""

    line: int
    ids: tuple[str, ...]
    attributes: dict[str, str]


@dataclass
class Graph:
    nodes: list[Item] = field(default_factory=list)
    edges: list[Item] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, item: Item) -> None:
        items, most, what = (
            (self.nodes, MAX_NODES, "nodes")
            if len(item.ids) == 1
            else (self.edges, MAX_ARCS, "edges")
        )
        items.append(item)
        check_count(len(items), most, what)


def detect_layout(graph: Graph, options: ImportOptions) -> TableLayout:
    names = _names(graph)
    if "problem" not in graph.attributes and all(
        {"r", "g", "b"} <= node.attributes.keys() for node in graph.nodes[:9]
    ):
        _turn_over(graph)
    for edge in graph.edges:
        for end in edge.ids:
            if end not in names:
                raise InputError(f"Line {edge.line}: there is no node with the id {quoted(end)}.")
    regions = [
        _part("arc", graph.edges, ("from", "to"), names, options),
        _part("node", graph.nodes, ("name",), names, options),
    ]
    settings = {
        key: graph.attributes[key] for key in ("problem", "epsilon") if graph.attributes.get(key)
    }
    if settings.get("problem") not in PROBLEM_TYPES:
        settings = {}
    return TableLayout(regions, (), settings, graph.notes, is_graph=True)


def network_of(layout: TableLayout, options: ImportOptions, monitor: Monitor) -> Network:
    """Another program's drawing is brought to our scale."""
    network, nodes = reader.network_of(layout, options, monitor), layout.regions[1]
    if layout.settings or "x" not in nodes.roles:
        return network
    return drawn_positions(network, network.node_table.points.conjugate(), may_be_map=False)


def _turn_over(graph: Graph) -> None:
    """Gephi, which shows by its colours, has y growing upward."""
    for node in graph.nodes:
        if y := node.attributes.get("y"):
            node.attributes["y"] = y[1:] if y[0] == "-" else f"-{y}"


def _names(graph: Graph) -> dict[str, str]:
    """By id. A node is named by its label, with its id if the label is not its own."""
    labels = {}
    for node in graph.nodes:
        if node.ids[0] in labels:
            raise InputError(f"Line {node.line}: the id {quoted(node.ids[0])} is used twice.")
        key = next(
            (key for key in ("label", "Label", "name") if node.attributes.get(key, "").strip()), ""
        )
        labels[node.ids[0]] = node.attributes.pop(key) if key else node.ids[0]
    counts, taken = Counter(labels.values()), set(labels.values())
    for key, label in labels.items():
        if counts[label] > 1:
            labels[key] = unused_name(f"{label} ({key})", taken)
            taken.add(labels[key])
    if repeated := [quoted(label) for label, count in counts.items() if count > 1]:
        graph.notes.append(
            f"Labels that repeat are followed by their ids: {join_names(repeated, most=4)}."
        )
    return labels


def _part(
    kind: TableKind,
    items: list[Item],
    ends: tuple[str, ...],
    names: Mapping[str, str],
    options: ImportOptions,
) -> Region:
    keys = list(
        dict.fromkeys(key for item in items for key, value in item.attributes.items() if value)
    )
    try:
        check_grid(len(keys) * len(items), sum(len(item.attributes) for item in items))
    except InputError as error:
        raise error.at(f"The {kind}s have {len(keys):,} different attributes") from None
    titles = [*(f"({end})" for end in ends), *keys]
    plain = cache(NumberCell)
    rows = [
        (
            *map(names.__getitem__, item.ids),
            *(plain(item.attributes.get(key, "").strip()) for key in keys),
        )
        for item in items
    ]
    # The ends are known, so no attribute may claim their roles. Editors' own attributes are noise.
    fixed = {f"{kind}:({end})": end for end in ends}
    quiet = {f"{kind}:{key}": IGNORE for key in keys if key.lower() in _BOOKKEEPING}
    roles = roles_of(kind, titles, options.replace(columns=quiet | dict(options.columns) | fixed))
    # Editors use "role" and "direction" for things of their own.
    for column, role in enumerate(roles):
        if role in _WORDS and any(row[column].lower() not in _WORDS[role] for row in rows):
            roles[column] = ""
    places = [f"The {kind}s", *(f"Line {item.line}" for item in items)]
    return Region(kind, Sheet([titles, *rows], places=places), 0, len(rows) + 1, titles, roles)


def attributes_of(network: Network, title: str) -> tuple[Table, Table, dict[str, str], list[str]]:
    """Those of the nodes, the arcs and the graph, as networkx names them, and the warnings."""
    warnings = list(loss_warnings(network, PLAIN_DATA, title, has_positions=True))
    if changed := [name for name in network.node_table.name if NOT_XML.search(name)]:
        warnings.append(
            f"{title} cannot keep these names as they are: {join_names(changed, dumps, most=4)}."
        )
    nodes, arcs = node_values(network), arc_values(network)
    if nodes.pop("supply", None):
        nodes["demand"] = list(-network.node_table.supply)
    if "cost" in arcs:
        arcs["weight"] = arcs.pop("cost")
    if is_undirected(network):
        del arcs["undirected"]
    graph = {"problem": network.problem}
    return (
        nodes,
        arcs,
        graph | ({} if network.epsilon is None else {"epsilon": format_number(network.epsilon)}),
        warnings,
    )


def is_undirected(network: Network) -> bool:
    return bool(len(network.arc_table) and network.arc_table.undirected.all())
