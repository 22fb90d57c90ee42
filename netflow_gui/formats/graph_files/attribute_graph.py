"""A graph with attributes as text, as GraphML and GML have it, and its conversion to lists."""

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
from netflow_gui.formats.common.data_loss import DATA_PREFIX, PLAIN_DATA, loss_warnings
from netflow_gui.formats.common.exact_json import dumps
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, check_count, check_grid
from netflow_gui.formats.tables import reader
from netflow_gui.formats.tables.column_roles import IGNORE, chosen_role, roles_of
from netflow_gui.formats.tables.escaping import NOT_XML
from netflow_gui.formats.tables.lists.unread import offer_of_attributes
from netflow_gui.formats.tables.sheet import NumberCell, Region, Sheet, TableKind, TableLayout
from netflow_gui.formats.tables.writer import Table, arc_values, needs_data_prefix, node_values
from netflow_gui.model.edits import unused_name
from netflow_gui.model.network import Network
from netflow_gui.model.problems import PROBLEM_TYPES
from netflow_gui.model.tables import ArcTable, NodeTable
from netflow_gui.model.user_data import data_columns

_BOOKKEEPING = frozenset({"id", "key", "r", "g", "b", "size", "edgelabel", "edge label"})
_RESERVED = _BOOKKEEPING | {"label", "name", "graphics"}
_OWN_ROLES = {
    "arc": {"supply", "demand", "loss", "gain", "fixed_cost", "closed"},
    "node": {"cost", "fixed_cost", "closed", "no_through"}
    | {f"{amount}_{end}" for amount in ("supply", "demand") for end in ("min", "max")},
}
"""Roles that count only in our own files, since other programs may mean anything by the words."""
_FLAGS = {"", "0", "1", "true", "false", "yes", "no"}
_WORDS = {"role": {"", "none", "source", "sink", "slack"}, "directed": _FLAGS, "undirected": _FLAGS}


class Item(NamedTuple):
    """A node with its id, or an edge with the ids of its ends."""

    line: int
    ids: tuple[str, ...]
    attributes: dict[str, str]


@dataclass
class Graph:
    """The nodes, edges and attributes of a file, with warnings about reading it."""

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
        _flip_vertically(graph)
    for edge in graph.edges:
        for end in edge.ids:
            if end not in names:
                raise InputError(f"Line {edge.line}: there is no node with the id {quoted(end)}.")
    is_own = graph.attributes.get("problem") in PROBLEM_TYPES
    regions = [
        _region("arc", graph.edges, ("from", "to"), names, options, is_own),
        _region("node", graph.nodes, ("name",), names, options, is_own),
    ]
    stated = ("problem", "epsilon", "whole_units") if is_own else ()
    settings = {key: graph.attributes[key] for key in stated if graph.attributes.get(key)}
    return TableLayout(regions, (), settings, graph.notes, is_graph=True)


def network_of(layout: TableLayout, options: ImportOptions, monitor: Monitor) -> Network:
    """Return the graph's network, with another program's drawing brought to our scale."""
    network, nodes = reader.network_of(layout, options, monitor), layout.regions[1]
    if not layout.settings:
        network = network.replace(
            reading_notes=(*network.reading_notes, *offer_of_attributes(layout))
        )
    if layout.settings or "x" not in nodes.roles:
        return network
    return drawn_positions(network, network.node_table.points.conjugate(), may_be_map=False)


def _flip_vertically(graph: Graph) -> None:
    """In a file from Gephi, which is known by its colour attributes, y grows upward."""
    for node in graph.nodes:
        if y := node.attributes.get("y"):
            node.attributes["y"] = y[1:] if y[0] == "-" else f"-{y}"


def _names(graph: Graph) -> dict[str, str]:
    """Return each node's name by its id. It is the label, with the id if the label repeats."""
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


def _region(
    kind: TableKind,
    items: list[Item],
    ends: tuple[str, ...],
    names: Mapping[str, str],
    options: ImportOptions,
    is_own: bool,
) -> Region:
    keys = list(
        dict.fromkeys(key for item in items for key, value in item.attributes.items() if value)
    )
    try:
        check_grid(len(keys) * len(items), sum(len(item.attributes) for item in items))
    except InputError as error:
        raise error.at(f"The {kind}s have {len(keys):,} different attributes") from None
    titles = [*(f"({end})" for end in ends), *keys]
    as_number = cache(NumberCell)
    rows = [
        (
            *map(names.__getitem__, item.ids),
            *(as_number(item.attributes.get(key, "").strip()) for key in keys),
        )
        for item in items
    ]
    # The ends are known, so no attribute may claim their roles. Editors' own attributes are noise.
    fixed = {f"{kind}:({end})": end for end in ends}
    bookkeeping = {f"{kind}:{key}": IGNORE for key in keys if key.lower() in _BOOKKEEPING}
    roles = roles_of(
        kind, titles, options.replace(columns=bookkeeping | dict(options.columns) | fixed)
    )
    # Editors use "role" and "direction" for things of their own.
    for column, role in enumerate(roles):
        if role in _WORDS and any(row[column].lower() not in _WORDS[role] for row in rows):
            roles[column] = ""
        if role in _OWN_ROLES[kind] and not is_own:
            roles[column] = chosen_role(kind, titles, column, options)
    places = [f"The {kind}s", *(f"Line {item.line}" for item in items)]
    return Region(kind, Sheet([titles, *rows], places=places), 0, len(rows) + 1, titles, roles)


def attributes_of(network: Network, title: str) -> tuple[Table, Table, dict[str, str], list[str]]:
    """Return the attributes of the nodes, arcs and graph as networkx names them, and warnings."""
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
    if network.epsilon is not None:
        graph["epsilon"] = format_number(network.epsilon)
    if network.whole_units:
        graph["whole_units"] = "yes"
    nodes |= _user_attributes(network.node_table)
    arcs |= _user_attributes(network.arc_table)
    return nodes, arcs, graph, warnings


def _user_attributes(table: NodeTable | ArcTable) -> Table:
    attributes = {}
    for title, values in data_columns(table).items():
        is_marked = needs_data_prefix(title) or title.lower() in _RESERVED
        attributes[DATA_PREFIX + title if is_marked else title] = values
    return attributes


def is_undirected(network: Network) -> bool:
    return bool(len(network.arc_table) and network.arc_table.undirected.all())
