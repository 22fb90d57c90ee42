"""Reading a TNTP road network, with the trips and the positions in the files beside it."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import check_denominators
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import (
    Number,
    not_negative,
    parse_finite,
    parse_number,
    show,
    to_number,
)
from netflow_gui.base.phrases import pluralise, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.coordinates import drawn_positions
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, MAX_UNUSED_NODES, check_count
from netflow_gui.formats.common.source import Source
from netflow_gui.model.network import Network
from netflow_gui.model.records import Commodity, Extras
from netflow_gui.model.tables import ArcTable, NodeTable

Region = TypeVar("Region")

_METADATA = re.compile(r"^[^\S\n]*<([^>\n]+)>[^\S\n]*(\S*)", re.MULTILINE)
_PART = re.compile(r"(.*?)(net|trips|nodes?)((?:\.tntp|\.txt)*)", re.IGNORECASE | re.DOTALL)
_READING = (
    "TNTP is read as a linear routing, not a traffic equilibrium: the most trips that the "
    "capacities allow, at the least free-flow time."
)


def recognises(text: str) -> bool:
    return re.search(r"^\s*<NUMBER OF (NODES|ZONES|LINKS)>", text[:4000], re.I | re.M) is not None


def read(source: Source) -> Network:
    """Given the trips or the nodes, it reads the network beside them."""
    text, path, monitor = source.text, source.path, source.monitor
    if "NUMBER OF NODES" not in _metadata(text) and (beside := _sibling(path, "net")) not in (
        None,
        path,
    ):
        network = _within(beside, _roads)
    else:
        network = _roads(text)
    notes, count = [_READING, *network.reading_notes], len(network.node_table)
    if trips := _sibling(path, "trips"):
        commodities, local = _within(trips, lambda text: _trips(text, count, monitor))
        network = network.replace(extras=Extras(commodities))
        if local:
            notes.append(f"{show(local)} trips within their own zones are left out.")
    else:
        notes.append(
            "There are no trips, since no file ending in _trips.tntp lies beside this one."
        )
    if nodes := _sibling(path, "node") or _sibling(path, "nodes"):
        network = drawn_positions(network, _within(nodes, lambda text: _places(text, count)))
    return network.replace(reading_notes=tuple(notes))


def _sibling(path: Path, part: str) -> Path | None:
    if not (match := _PART.fullmatch(path.name)) or not os.access(path.parent, os.R_OK):
        return None
    wanted = f"{match[1]}{part}{match[3]}"
    alike = (each for each in path.parent.iterdir() if each.name.lower() == wanted.lower())
    return min(alike, key=lambda each: (each.name != wanted, each), default=None)


def _within(path: Path, read: Callable[[str], Region]) -> Region:
    try:
        return read(Source.of_file(path).text)
    except InputError as error:
        raise error.at(path.name) from None


def _metadata(text: str) -> dict[str, str]:
    return {" ".join(key.upper().split()): value for key, value in _METADATA.findall(text)}


def _lines(text: str) -> Iterator[tuple[str, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.partition("~")[0].strip()) and not line.startswith("<"):
            yield f"Line {number}", line


def _roads(text: str) -> Network:
    given = _metadata(text)
    count, first_through = (given.get(key, "1") for key in ("NUMBER OF NODES", "FIRST THRU NODE"))
    if "NUMBER OF NODES" not in given or not re.fullmatch(
        "[0-9]{1,30} [0-9]{1,9}", f"{count} {first_through}"
    ):
        raise InputError(
            "A TNTP network needs whole numbers after <NUMBER OF NODES> and <FIRST THRU NODE>. "
            "Open the file that ends in _net.tntp."
        )
    check_count(int(count), MAX_NODES, "nodes")
    check_count(text.count(";"), 2 * MAX_ARCS, "links")
    links = []
    for place, line in _lines(text):
        words = line.replace(";", " ").split()
        try:
            if len(words) < 5:
                raise InputError("write a link as FROM TO CAPACITY LENGTH FREE-FLOW-TIME.")
            ends = [_node(word, int(count)) for word in words[:2]]
            links.append((*ends, not_negative(parse_number(words[2])), parse_finite(words[4])))
        except InputError as error:
            raise error.at(place) from None
    unused = int(count) - len({end for link in links for end in link[:2]})
    check_count(unused, MAX_UNUSED_NODES, "nodes of <NUMBER OF NODES> without a link")
    numbers = np.arange(1, int(count) + 1)
    nodes = NodeTable.create(
        len(numbers), name=map(str, numbers), no_through=numbers < int(first_through)
    )
    columns = dict(zip(("tail", "head", "upper", "cost"), zip(*links, strict=True), strict=False))
    promised = given.get("NUMBER OF LINKS", str(len(links)))
    note = f"The file promises {promised} links, but has {pluralise(len(links), 'link')}."
    return Network(problem="multi-commodity-max").replace(
        node_table=nodes,
        arc_table=ArcTable.create(len(links), **columns),
        reading_notes=(note,) if promised != str(len(links)) else (),
    )


def _trips(text: str, count: int, monitor: Monitor) -> tuple[tuple[Commodity, ...], Number]:
    """A commodity for each pair of zones, and the trips that go nowhere."""
    trips, origin = dict[tuple[int, int], Number](), None
    for place, line in _lines(text):
        try:
            if line.lower().startswith("origin"):
                monitor("Reading trips")
                origin = _node(line[len("origin") :].strip(), count) + 1
                continue
            for entry in filter(str.strip, line.split(";")):
                zone, colon, amount = entry.partition(":")
                if origin is None or not colon:
                    raise InputError("write “Origin ZONE”, and then “ZONE : TRIPS;” for each.")
                pair = origin, _node(zone.strip(), count) + 1
                trips[pair] = to_number(trips.get(pair, 0) + not_negative(parse_finite(amount)))
        except InputError as error:
            raise error.at(place) from None
    check_denominators(trips.values(), len(trips), "The trips")
    commodities = tuple(
        Commodity(f"{a} → {b}", {str(a): amount, str(b): -amount})
        for (a, b), amount in trips.items()
        if amount and a != b
    )
    return commodities, sum(amount for (a, b), amount in trips.items() if a == b)


def _places(text: str, count: int) -> Array:
    places = np.full(count, complex(np.nan, np.nan))
    for index, (place, line) in enumerate(_lines(text)):
        words = line.replace(";", " ").split()
        if index or not line[0].isalpha():
            try:
                if len(words) < 3:
                    raise InputError("write a node as NUMBER X Y.")
                places[_node(words[0], count)] = complex(*map(parse_finite, words[1:3]))
            except InputError as error:
                raise error.at(place) from None
    return places


def _node(word: str, count: int) -> int:
    if not re.fullmatch("[0-9]{1,18}", word) or not 1 <= int(word) <= count:
        raise InputError(f"there is no node {quoted(word)}. The network has nodes 1 to {count}.")
    return int(word) - 1
