"""GML. Labels may repeat, and parallel edges need not be declared."""

import html
import re
from collections.abc import Sequence

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import format_number, is_decimal
from netflow_gui.base.phrases import quoted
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

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[A-Za-z_][\w.-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w{2,8});")
_DRAWN = {("graphics", "x"): "x", ("graphics", "y"): "y", ("LabelGraphics", "text"): "label"}


def recognises(text: str) -> bool:
    return re.search(r"^[^\S\n]*graph\s*\[", text[:20_000], re.MULTILINE) is not None


def read(text: str, monitor: Monitor) -> Graph:
    graph, path, line, key = Graph(), list[str](), 1, ""
    attributes, begins, is_seen = dict[str, str](), 0, False
    for count, match in enumerate(_TOKEN.finditer(text)):
        token = match[0]
        if count % 200_000 == 0:
            monitor(f"Reading, {100 * match.start() // len(text)}%")
        is_item = len(path) > 1 and path[0] == "graph" and path[1] in ("node", "edge")
        if token[0] in "\n#":
            line += token == "\n"
        elif not key and token == "]" and path:
            if is_item and len(path) == 2:
                graph.add(_item(path[1], begins, attributes))
            path.pop()
        elif not key:
            if not _KEY.fullmatch(key := token):
                raise InputError(f"Line {line}: a key is expected, not {quoted(token)}.")
        elif token == "[":
            path.append(key)
            if len(path) > MAX_DEPTH or (is_seen and path == ["graph"]):
                raise InputError(
                    f"Line {line}: GML can be read with one graph, nested up to {MAX_DEPTH} deep."
                )
            attributes, begins = ({}, line) if len(path) == 2 else (attributes, begins)
            key, is_seen = "", is_seen or path == ["graph"]
        else:
            value = _value(token, key, line)
            if is_item and len(path) == 2:
                attributes[key] = value
            elif is_item and (drawn := _DRAWN.get((path[2], key))) and len(path) == 3:
                attributes.setdefault(drawn, value)
            elif path == ["graph"]:
                graph.attributes[key] = value
            key, line = "", line + token.count("\n")
    if path or key:
        raise InputError(f"Line {line}: the file ends within {quoted(key or path[-1])}.")
    is_directed = graph.attributes.get("directed") == "1"
    for edge in graph.edges:
        if edge.attributes.pop("directed", str(int(is_directed))) == "0":
            edge.attributes["undirected"] = "true"
    return graph


def _value(token: str, key: str, line: int) -> str:
    if token == "]" or (token[0] == '"' and token.count('"') == 1):
        raise InputError(
            f"Line {line}: {quoted(key)} has no value, or its quotation mark is not closed."
        )
    return _ENTITY.sub(_character, token[1:-1]) if token[0] == '"' else token


def _character(entity: re.Match[str]) -> str:
    """Decode an entity. `html.unescape` alone would take some numbers for Windows characters."""
    number = entity[0][2:-1]
    return (
        chr(int(number)) if number.isdigit() and int(number) < 0xD800 else html.unescape(entity[0])
    )


def _item(kind: str, line: int, attributes: dict[str, str]) -> Item:
    needed = ("id",) if kind == "node" else ("source", "target")
    if not all(key in attributes for key in needed):
        raise InputError(f"Line {line}: this {kind} needs {' and '.join(needed)}.")
    return Item(line, tuple(map(attributes.pop, needed)), attributes)


def write(network: Network) -> tuple[bytes, list[str]]:
    nodes, arcs, graph, warnings = attributes_of(network, "GML")
    nodes, arcs = _with_valid_keys(nodes, warnings), _with_valid_keys(arcs, warnings)
    table, places = network.arc_table, {axis: nodes[axis] for axis in "xy" if axis in nodes}
    nodes = {
        "label": network.node_table.name.tolist(),
        **{k: v for k, v in nodes.items() if k not in places},
    }
    arcs = {"source": table.tail.tolist(), "target": table.head.tolist(), **arcs}

    def graphics(row: int) -> str:
        return f" graphics [{place} ]" if (place := _pairs(places, row)) else ""

    lines = [
        "graph [",
        f"  directed {int(not is_undirected(network))}",
        "  multigraph 1",
        *(f"  {key} {_spelt(value)}" for key, value in graph.items()),
        *(
            f"  node [ id {row}{_pairs(nodes, row)}{graphics(row)} ]"
            for row in range(len(network.node_table))
        ),
        *(f"  edge [{_pairs(arcs, row)} ]" for row in range(len(table))),
        "]\n",
    ]
    return "\n".join(lines).encode("ascii"), warnings


def _with_valid_keys(columns: Table, warnings: list[str]) -> Table:
    """A key in GML is a letter followed by letters, digits and underscores."""
    valid: dict[str, Sequence[Value]] = {}
    for title, values in columns.items():
        key = re.sub("[^A-Za-z0-9_]", "_", title)
        key = key if key[:1].isalpha() else f"data_{key}"
        while key != title and (key in columns or key in valid):
            key += "_"
        if key != title:
            warnings.append(f"GML cannot keep the title {quoted(title)}, which becomes {key}.")
        valid[key] = values
    return valid


def _pairs(columns: Table, row: int) -> str:
    return "".join(
        f" {key} {_spelt(values[row])}" for key, values in columns.items() if values[row] != ""
    )


def _spelt(value: Value) -> str:
    if not isinstance(value, str) and is_decimal(value):
        return format_number(value)
    text = NOT_XML.sub("\ufffd", value) if isinstance(value, str) else format_number(value)
    return '"' + re.sub('[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", text) + '"'
