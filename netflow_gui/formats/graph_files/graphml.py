"""GraphML, with the labels and positions of yEd and Gephi."""

import html
import re
from collections.abc import Sequence
from xml.parsers import expat

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import format_number, is_decimal
from netflow_gui.base.phrases import pluralise
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.limits import MAX_DEPTH
from netflow_gui.formats.graph_files.attribute_graph import (
    Graph,
    Item,
    attributes_of,
    is_undirected,
)
from netflow_gui.formats.tables.escaping import NOT_XML
from netflow_gui.formats.tables.writer import Table, Value
from netflow_gui.model.network import Network

_CHUNK = 1 << 20
_LABELS = ("NodeLabel", "EdgeLabel")


def recognises(text: str) -> bool:
    return re.match(r"\s*<[?!a-zA-Z]", text) is not None and not re.match(r"\s*<[A-Z ]+>", text)


def read(text: str, monitor: Monitor) -> Graph:
    reader = _Reader()
    blank = len(text) - len(text.lstrip())
    try:
        for begin in range(blank, len(text), _CHUNK):
            monitor(f"Reading, {100 * begin // len(text)}%")
            reader.parser.Parse(text[begin : begin + _CHUNK], begin + _CHUNK >= len(text))
    except expat.ExpatError as error:
        raise InputError(
            f"Line {error.lineno}: the XML is damaged: {expat.ErrorString(error.code)}."
        ) from None
    except InputError as error:
        raise error.at(f"Line {reader.parser.CurrentLineNumber}") from None
    return reader.finished()


class _Reader:
    """Builds a graph from the events of an XML parser."""

    def __init__(self) -> None:
        self._graph, self._path, self._text = (
            Graph(),
            list[tuple[str, dict[str, str]]](),
            list[str](),
        )
        self._keys: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._items: list[Item] = []
        """The nodes and edges that are open, since a group holds a graph of its own."""
        self._groups, self._hyperedges = set[str](), 0
        parser = self.parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._text.append, _refuse_entity

    def finished(self) -> Graph:
        graph = self._graph
        ends = {end for edge in graph.edges for end in edge.ids} if self._groups else set()
        graph.nodes = [
            node for node in graph.nodes if node.ids[0] not in self._groups or node.ids[0] in ends
        ]
        if self._hyperedges:
            graph.notes.append(
                f"The file's {pluralise(self._hyperedges, 'hyperedge')} cannot be read."
            )
        return graph

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag, parent = tag.rpartition(":")[2], self._path[-1] if self._path else ("", {})
        if not self._path and tag != "graphml":
            raise InputError(f"this XML is no GraphML: it begins with <{tag[:40]}>.")
        self._path.append((tag, given))
        if len(self._path) > MAX_DEPTH:
            raise InputError(f"the XML is nested more than {MAX_DEPTH} deep.")
        if parent[0] not in _LABELS:
            self._text.clear()
        if tag in ("node", "edge") and parent[0] == "graph":
            self._open(tag, given, parent[1])
        elif tag == "key" and "attr.name" in given:
            self._keys[given.get("id", "")] = given["attr.name"]
        elif tag == "graph" and self._items:
            self._groups.add(self._items[-1].ids[0])
        elif tag == "hyperedge":
            self._hyperedges += 1
        elif tag == "Geometry" and self._items:
            self._items[-1].attributes.update(_centre(given))
        elif tag == "Arrows" and self._items and given.get("source") == given.get("target"):
            self._items[-1].attributes["undirected"] = "true"

    def _open(self, tag: str, given: dict[str, str], graph: dict[str, str]) -> None:
        needed = ("id",) if tag == "node" else ("source", "target")
        if not all(key in given for key in needed):
            raise InputError(f"a <{tag}> needs {' and '.join(needed)}.")
        item = Item(
            self.parser.CurrentLineNumber,
            tuple(given[key] for key in needed),
            dict(self._defaults[tag]),
        )
        usual = "false" if graph.get("edgedefault") == "undirected" else "true"
        if tag == "edge" and given.get("directed", usual) == "false":
            item.attributes["undirected"] = "true"
        self._graph.add(item)
        self._items.append(item)

    def _end(self, _tag: str) -> None:
        (tag, given), text = self._path.pop(), "".join(self._text)
        parent, about = self._path[-1] if self._path else ("", {})
        if tag in ("node", "edge") and parent == "graph":
            self._items.pop()
        elif tag == "data" and (name := self._keys.get(given.get("key", ""))):
            if parent in ("node", "edge") and self._items:
                self._items[-1].attributes[name] = text
            elif not self._items:
                self._graph.attributes[name] = text.strip()
        elif tag == "default" and "attr.name" in about:
            for kind in self._defaults if about.get("for", "all") == "all" else [about["for"]]:
                self._defaults.get(kind, {})[about["attr.name"]] = text
        elif tag in _LABELS and self._items and text.strip():
            self._items[-1].attributes.setdefault("label", " ".join(text.split()))


def _refuse_entity(*_declaration: object) -> None:
    raise InputError("XML entities are refused, since they can unpack without end.")


def _centre(box: dict[str, str]) -> dict[str, str]:
    try:
        sizes = {"x": "width", "y": "height"}
        return {
            axis: f"{float(box[axis]) + float(box.get(size, 0)) / 2:.3f}"
            for axis, size in sizes.items()
        }
    except (KeyError, ValueError):
        raise InputError("a node's geometry needs numbers for x and y.") from None


def write(network: Network) -> tuple[bytes, list[str]]:
    from xml.sax.saxutils import quoteattr  # It imports urllib and email, which takes long.

    nodes, arcs, graph, warnings = attributes_of(network, "GraphML")
    names, table = [quoteattr(name) for name in network.node_table.name], network.arc_table
    tables: dict[str, Table] = {
        "graph": {k: [v] for k, v in graph.items()},
        "node": nodes,
        "edge": arcs,
    }
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f' <key id="{kind}{number}" for="{kind}" attr.name={quoteattr(name)} '
            f'attr.type="{_type(values)}"/>'
            for kind, columns in tables.items()
            for number, (name, values) in enumerate(columns.items())
        ),
        f' <graph edgedefault="{"un" if is_undirected(network) else ""}directed">',
        f"  {_data('graph', tables['graph'], 0)}",
        *(
            f"  <node id={name}>{_data('node', nodes, row)}</node>"
            for row, name in enumerate(names)
        ),
        *(
            f"  <edge source={names[tail]} target={names[head]}>{_data('edge', arcs, row)}</edge>"
            for row, (tail, head) in enumerate(
                zip(table.tail.tolist(), table.head.tolist(), strict=True)
            )
        ),
        " </graph>",
        "</graphml>\n",
    ]
    return NOT_XML.sub("\ufffd", "\n".join(lines)).encode(), warnings


def _type(values: Sequence[Value]) -> str:
    given = [value for value in values if value != ""]
    if all(isinstance(value, int) and abs(value) < 2**63 for value in given):
        return "long"
    return "double" if all(not isinstance(v, str) and is_decimal(v) for v in given) else "string"


def _data(kind: str, columns: Table, row: int) -> str:
    elements = []
    for number, column in enumerate(columns.values()):
        if (value := column[row]) != "":
            text = (
                html.escape(value, quote=False) if isinstance(value, str) else format_number(value)
            )
            elements.append(f'<data key="{kind}{number}">{text}</data>')
    return "".join(elements)
