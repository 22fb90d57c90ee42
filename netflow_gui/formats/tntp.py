"""Reading a TNTP road network, with the trips and the positions in the files beside it."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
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
from netflow_gui.formats.common.source import GZIP_SUFFIX, Source
from netflow_gui.model.network import Network
from netflow_gui.model.records import Commodity, Extras
from netflow_gui.model.tables import ArcTable, NodeTable

Content = TypeVar("Content")

_METADATA = re.compile(r"^[^\S\n]*<([^>\n]+)>[^\S\n]*(\S*)", re.MULTILINE)
_FILE_NAME = re.compile(
    r"(.*?)(net|trips|nodes?)((?:\.tntp|\.txt)*)(?:\.gz)?", re.IGNORECASE | re.DOTALL
)
_READING = (
    "TNTP is read as a linear routing, not a traffic equilibrium: the most trips that the "
    "capacities allow, at the least free-flow time."
)
_UNIT_CAPACITIES = (
    "Every link has the capacity 1. Such files keep the real capacities in the coefficients of "
    "their delay function, which are not read, so hardly any trips will fit."
)


def recognises(text: str) -> bool:
    return re.search(r"^\s*<NUMBER OF (NODES|ZONES|LINKS)>", text[:4000], re.I | re.M) is not None


def read(source: Source) -> Network:
    """Read the network with its trips and positions, whichever of the three files is given."""
    path = source.path
    network_path = _sibling(path, "net")
    if "NUMBER OF NODES" in _metadata(source.text) or network_path in (None, path):
        network = _roads(source.text)
    else:
        assert network_path is not None
        network = _read_sibling(network_path, _roads)
    notes = [_READING, *network.reading_notes]
    rows = {int(name): row for row, name in enumerate(network.node_table.name)}
    if trips_path := _sibling(path, "trips"):
        commodities, local = _read_sibling(
            trips_path, lambda text: _trips(text, rows, source.monitor)
        )
        network = network.replace(extras=Extras(commodities))
        if local:
            notes.append(f"{show(local)} trips within their own zones are left out.")
    else:
        notes.append(
            "There are no trips, since no file ending in _trips.tntp lies beside this one."
        )
    if nodes_path := _sibling(path, "node") or _sibling(path, "nodes"):
        positions = _read_sibling(nodes_path, lambda text: _positions(text, rows))
        network = drawn_positions(network, positions)
    return network.replace(reading_notes=tuple(notes))


def _sibling(path: Path, kind: str) -> Path | None:
    """The file of that kind beside `path`, in any letter case, and gzipped or not."""
    if not (match := _FILE_NAME.fullmatch(path.name)) or not os.access(path.parent, os.R_OK):
        return None
    wanted = f"{match[1]}{kind}{match[3]}"
    alike = (
        each
        for each in path.parent.iterdir()
        if each.name.lower().removesuffix(GZIP_SUFFIX) == wanted.lower()
    )
    return min(alike, key=lambda each: (each.name != wanted, each), default=None)


def _read_sibling(path: Path, read: Callable[[str], Content]) -> Content:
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
    first_places: dict[int, str] = {}
    for place, line in _lines(text):
        words = line.replace(";", " ").split()
        try:
            if len(words) < 5:
                raise InputError("write a link as FROM TO CAPACITY LENGTH FREE-FLOW-TIME.")
            tail, head = map(_node_number, words[:2])
            links.append((tail, head, not_negative(parse_number(words[2])), parse_finite(words[4])))
        except InputError as error:
            raise error.at(place) from None
        first_places.setdefault(tail, place)
        first_places.setdefault(head, place)
    numbers = _node_numbers(first_places, int(count))
    nodes = NodeTable.create(
        len(numbers), name=map(str, numbers), no_through=numbers < int(first_through)
    )
    tails, heads, capacities, times = zip(*links, strict=True) if links else ((), (), (), ())
    arcs = ArcTable.create(
        len(links),
        tail=np.searchsorted(numbers, tails),
        head=np.searchsorted(numbers, heads),
        upper=capacities,
        cost=times,
    )
    notes = []
    if (promised := given.get("NUMBER OF LINKS", str(len(links)))) != str(len(links)):
        notes.append(
            f"The file promises {promised} links, but has {pluralise(len(links), 'link')}."
        )
    if set(capacities) == {1}:
        notes.append(_UNIT_CAPACITIES)
    return Network(problem="multi-commodity-max").replace(
        node_table=nodes, arc_table=arcs, reading_notes=tuple(notes)
    )


def _node_numbers(first_places: Mapping[int, str], count: int) -> Array:
    """The numbers from 1 to `count`, or those that the links use if the numbering has gaps."""
    if max(first_places, default=0) <= count:
        unused = count - len(first_places)
        check_count(unused, MAX_UNUSED_NODES, "nodes of <NUMBER OF NODES> without a link")
        return np.arange(1, count + 1)
    numbers = sorted(first_places)
    if len(numbers) > count:
        raise InputError(
            f"{first_places[numbers[-1]]}: there is no node “{numbers[-1]}”. The network has "
            f"{pluralise(count, 'node')}, and its links name {len(numbers):,}."
        )
    return np.array(numbers)


def _trips(
    text: str, rows: Mapping[int, int], monitor: Monitor
) -> tuple[tuple[Commodity, ...], Number]:
    """A commodity for each pair of zones, and the trips that go nowhere."""
    trips, origin = dict[tuple[int, int], Number](), None
    for place, line in _lines(text):
        try:
            if line.lower().startswith("origin"):
                monitor("Reading trips")
                origin = _known_node(line[len("origin") :].strip(), rows)
                continue
            for entry in filter(str.strip, line.split(";")):
                zone, colon, amount = entry.partition(":")
                if origin is None or not colon:
                    raise InputError("write “Origin ZONE”, and then “ZONE : TRIPS;” for each.")
                pair = origin, _known_node(zone.strip(), rows)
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


def _positions(text: str, rows: Mapping[int, int]) -> Array:
    positions = np.full(len(rows), complex(np.nan, np.nan))
    for index, (place, line) in enumerate(_lines(text)):
        words = line.replace(";", " ").split()
        if index or not line[0].isalpha():
            try:
                if len(words) < 3:
                    raise InputError("write a node as NUMBER X Y.")
                row = rows[_known_node(words[0], rows)]
                positions[row] = complex(*map(parse_finite, words[1:3]))
            except InputError as error:
                raise error.at(place) from None
    return positions


def _node_number(word: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", word) or not int(word):
        raise InputError(f"there is no node {quoted(word)}. Nodes are numbered from 1.")
    return int(word)


def _known_node(word: str, rows: Mapping[int, int]) -> int:
    if (number := _node_number(word)) not in rows:
        raise InputError(f"there is no node {quoted(word)} in the network.")
    return number
