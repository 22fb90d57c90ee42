"""Reading SNDlib's native network format as a synthesis problem."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import not_negative, parse_finite, ratio
from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.coordinates import drawn_positions
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Node, Requirement

_NAME = r"[^\s()]+"
_PAIR = rf"({_NAME})\s*\(\s*({_NAME})\s+({_NAME})\s*\)"
_SECTION = re.compile(r"([A-Z_]+)\s*\(")
_LINE_FORMS = {
    "NODES": (rf"({_NAME})(?:\s*\(\s*({_NAME})\s+({_NAME})\s*\))?", "NAME ( LONGITUDE LATITUDE )"),
    "LINKS": (
        rf"{_PAIR}((?:\s*{_NAME}(?![^\s(])){{4}})\s*\(([^()]*)\)",
        "NAME ( FROM TO ), four numbers, and ( CAPACITY COST … )",
    ),
    "DEMANDS": (
        rf"{_PAIR}\s*{_NAME}\s+({_NAME})\s+({_NAME})",
        "NAME ( FROM TO ) UNIT VALUE LENGTH",
    ),
}
_READING = (
    "SNDlib is read as a synthesis problem: a link's unit cost is that of its cheapest module per "
    "unit, and a pair's requirement is its largest demand in either direction. Requirements are "
    "met one at a time, not all at once."
)
_UNUSED = ("installed capacities", "costs of installed capacity", "routing costs", "set-up costs")


def recognises(text: str) -> bool:
    sections = (
        re.search(rf"^[ \t]*{name}\s*\(", text, re.MULTILINE) for name in ("NODES", "LINKS")
    )
    return text.lstrip().startswith("?SNDlib") or all(sections)


def read(text: str, monitor: Monitor) -> Network:
    builder = _NetworkBuilder()
    for number, section, line in _entries(text):
        monitor("Reading")
        try:
            builder.add_line(section, line)
        except InputError as error:
            raise error.at(f"Line {number}") from None
    return builder.network()


def _entries(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line within a section: its number, the section's name, and its text."""
    section, depth, opened = "", 0, 0
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.partition("#")[0].strip()
        if line.startswith("?") and re.search(r"type:\s*(?!network)\w", line):
            raise InputError(f"Line {number}: only SNDlib files of the type “network” can be read.")
        if not line or line.startswith("?"):
            continue
        if not depth:
            if not (heading := _SECTION.match(line)):
                raise InputError(f"Line {number}: {quoted(line)} stands outside every section.")
            section, opened = heading[1], number
        elif line != ")" or depth > 1:
            yield number, section, line
        depth = max(depth + line.count("(") - line.count(")"), 0)
    if depth:
        raise InputError(f"Line {opened}: the section {section} is not closed.")


class _NetworkBuilder:
    """Collects the lines of each section, and what they hold that is not used."""

    def __init__(self) -> None:
        self._positions: dict[str, complex] = {}
        self._links: list[Arc] = []
        self._requirements: dict[frozenset[str], Requirement] = {}
        self._unused: dict[str, None] = {}
        self._without_modules: list[str] = []

    def add_line(self, section: str, line: str) -> None:
        if section not in _LINE_FORMS:
            if section == "ADMISSIBLE_PATHS":
                self._unused["admissible paths"] = None
            return
        pattern, form = _LINE_FORMS[section]
        if not (match := re.fullmatch(pattern, line)):
            raise InputError(f"in {section}, write {form}.")
        handlers: dict[str, Callable[..., None]] = {
            "NODES": self._add_node,
            "LINKS": self._add_link,
        }
        handlers.get(section, self._add_demand)(*match.groups())

    def network(self) -> Network:
        if not self._positions:
            raise InputError("The file has no section NODES with a node in it.")
        nodes, requirements = list(map(Node, self._positions)), self._requirements.values()
        network = Network(nodes, self._links, "synthesis", requirements=requirements)
        notes = [_READING]
        if self._unused:
            notes.append(f"The file's {join_names(list(self._unused))} are not used.")
        if self._without_modules:
            notes.append(
                f"Links without a module are left out: {join_names(self._without_modules)}."
            )
        positions = np.array(list(self._positions.values()))
        return drawn_positions(network, positions).replace(reading_notes=tuple(notes))

    def _add_node(self, name: str, east: str | None, north: str | None) -> None:
        if name in self._positions:
            raise InputError(f"there is already a node called {quoted(name)}.")
        self._positions[name] = (
            complex(parse_finite(east), parse_finite(north))
            if east and north
            else complex(np.nan, np.nan)
        )

    def _add_link(self, name: str, one: str, other: str, terms: str, modules: str) -> None:
        numbers = [not_negative(parse_finite(word)) for word in modules.split()]
        if len(numbers) % 2 or 0 in numbers[::2]:
            raise InputError("each module needs a positive capacity and a cost.")
        self._check_ends(one, other)
        given = zip(_UNUSED, terms.split(), strict=True)
        self._unused |= {what: None for what, word in given if parse_finite(word)}
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        if costs := [ratio(cost, size) for size, cost in pairs]:
            self._links.append(Arc(one, other, cost=min(costs), undirected=True))
        else:
            self._without_modules.append(name)

    def _add_demand(self, _name: str, one: str, other: str, value: str, length: str) -> None:
        self._check_ends(one, other)
        if length.upper() != "UNLIMITED":
            self._unused["limits on path lengths"] = None
        flow, pair = not_negative(parse_finite(value)), frozenset((one, other))
        known = self._requirements.setdefault(pair, Requirement((one, other), flow))
        if flow > Fraction(known.flow):
            self._requirements[pair] = Requirement(known.between, flow)

    def _check_ends(self, *ends: str) -> None:
        for end in ends:
            if end not in self._positions:
                raise InputError(f"there is no node {quoted(end)}.")
