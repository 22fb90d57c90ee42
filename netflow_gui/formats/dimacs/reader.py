"""Reading DIMACS `min`, `max` and `asn` files."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.exact_array import ExactArray, check_denominators
from netflow_gui.base.int_arrays import Array, int_array
from netflow_gui.base.numbers import INFINITY, Number, parse_number
from netflow_gui.base.phrases import pluralise, quoted
from netflow_gui.formats.common.import_options import for_minus_one
from netflow_gui.formats.common.limits import MAX_ARCS, MAX_NODES, MAX_UNUSED_NODES, check_count
from netflow_gui.formats.common.source import Source
from netflow_gui.model.network import Network
from netflow_gui.model.tables import ArcTable, NodeTable, Role
from netflow_gui.model.validation import check_rules

PROBLEM_OF = {"min": "min-cost", "max": "max-flow", "asn": "transportation"}
ARC_FIELDS = {"min": ("lower", "upper", "cost"), "max": ("upper",), "asn": ("cost",)}

_PROBLEM_LINE = re.compile(r"^[^\S\n]*p[^\S\n]+[a-z]+[^\S\n]+\S+[^\S\n]+\S", re.I | re.MULTILINE)
_COMMENT = re.compile(r"(\sc(\s|$)|#|%|//).*", re.IGNORECASE)
_ROLES = {"s": Role.SOURCE, "t": Role.SINK}
_BLOCK = 65_536


def recognises(text: str) -> bool:
    return _PROBLEM_LINE.search(text) is not None


def read(source: Source) -> Network:
    return _Reader(source).network()


class _Reader:
    """Sorts the lines of a file by their kind, and then reads each kind in bulk."""

    def __init__(self, source: Source):
        self._lines, self._monitor = source.text.split("\n"), source.monitor
        self._options, self._notes = source.options, list[str]()
        self._kind, self._node_count, self._arc_count = "", 0, 0
        self._node_lines: list[int] = []
        self._arc_lines: list[int] = []

    def network(self) -> Network:
        self._sort_lines()
        check_count(len(self._arc_lines), MAX_ARCS, "arcs")
        values, arcs = self._node_values(), self._arcs()
        numbers = self._node_numbers(values, arcs)
        nodes = self._nodes(values, numbers)
        arcs = replace(
            arcs, tail=numbers.searchsorted(arcs.tail), head=numbers.searchsorted(arcs.head)
        )
        try:
            check_rules(nodes, arcs)
        except InputError as error:
            raise _at(self._arc_lines[error.arcs[0]], error) from None
        notes = self._notes
        if len(arcs) != self._arc_count:
            promised = pluralise(self._arc_count, "arc")
            notes.append(f"The problem line promises {promised}, but the file has {len(arcs):,}.")
        return Network(problem=PROBLEM_OF[self._kind]).replace(
            node_table=nodes, arc_table=arcs, reading_notes=tuple(notes)
        )

    def _sort_lines(self) -> None:
        for index, line in enumerate(self._lines):
            if line[:2] == "a ":
                self._arc_lines.append(index)
                continue
            words = line.lower().split()
            if not words or words[0][0] in "c#%":
                continue
            if words[0] == "a":
                self._arc_lines.append(index)
            elif words[0] == "n":
                self._node_lines.append(index)
            elif words[0] == "p":
                self._read_problem(index, _words(line.lower()))
            else:
                raise _at(index, f"a line begins with c, p, n or a, not {quoted(words[0])}.")
        if not self._kind:
            raise InputError("There is no problem line, such as “p min 9 14”.")

    def _read_problem(self, index: int, words: list[str]) -> None:
        if self._kind:
            raise _at(index, "this is a second problem line.")
        if len(words) != 4 or not all(re.fullmatch("[0-9]{1,18}", word) for word in words[2:]):
            raise _at(index, "write “p min NODES ARCS”, or max or asn for min.")
        if words[1] not in PROBLEM_OF:
            raise _at(
                index, f"the problem is {quoted(words[1])}; only min, max and asn can be read."
            )
        self._kind, self._node_count, self._arc_count = words[1], int(words[2]), int(words[3])
        try:
            check_count(self._node_count, MAX_NODES, "nodes")
        except InputError as error:
            raise _at(index, error) from None

    def _node_numbers(self, values: dict[int, Number | Role], arcs: ArcTable) -> Array:
        """Return the numbers of the network's nodes in ascending order."""
        numbers = np.concatenate([arcs.tail, arcs.head, np.array(list(values), np.int64)])
        first = int(numbers.min(initial=1))
        count = max(self._node_count, int(numbers.max(initial=0)) + 1 - first)
        if count > self._node_count:
            promised = pluralise(self._node_count, "node")
            self._notes.append(
                f"The problem line promises {promised}, but the file has nodes {first} to "
                f"{first + count - 1}."
            )
        is_used = np.zeros(count, bool)
        is_used[numbers - first] = True
        used = np.flatnonzero(is_used) + first
        if (unused := count - len(used)) <= MAX_UNUSED_NODES:
            return np.arange(first, first + count)
        fault = f"Of the nodes {first} to {first + count - 1}, {unused:,} occur in no line"
        if self._kind == "asn":
            # Each of them has a demand, so leaving them out would change the problem.
            raise InputError(f"{fault}, which is over the limit of {MAX_UNUSED_NODES:,}.")
        self._notes.append(f"{fault} and are left out.")
        return used

    def _node_values(self) -> dict[int, Number | Role]:
        values: dict[int, Number | Role] = {}
        for index in self._node_lines:
            words = _words(self._lines[index])
            try:
                row, value = self._node_line(words)
                if row in values:
                    raise InputError(f"node {words[1]} is described twice.")
            except InputError as error:
                raise _at(index, error) from None
            values[row] = value
        return values

    def _nodes(self, values: dict[int, Number | Role], numbers: Array) -> NodeTable:
        unlisted = ExactArray.filled(-1 if self._kind == "asn" else 0, len(numbers))
        nodes = NodeTable.create(len(numbers), name=map(str, numbers.tolist()), supply=unlisted)
        if self._kind == "min":
            check_denominators(values.values(), len(numbers), "The supplies")
        column = "role" if self._kind == "max" else "supply"
        return nodes.put(numbers.searchsorted(list(values)), **{column: values.values()})

    def _node_line(self, words: list[str]) -> tuple[int, Number | Role]:
        if self._kind == "max":
            if len(words) != 3 or words[2].lower() not in _ROLES:
                raise InputError("write “n NODE s” for a source or “n NODE t” for a sink.")
            return self._node_number(words[1]), _ROLES[words[2].lower()]
        if self._kind == "asn":
            if len(words) != 2:
                raise InputError("write “n NODE” for each node of the first set.")
            return self._node_number(words[1]), 1
        if len(words) != 3:
            raise InputError("write “n NODE SUPPLY”.")
        supply = parse_number(words[2])
        if isinstance(supply, float):
            raise InputError("a supply must be finite.")
        return self._node_number(words[1]), supply

    def _node_number(self, word: str) -> int:
        if not re.fullmatch("[0-9]{1,18}", word) or int(word) > MAX_NODES:
            raise InputError(f"{quoted(word)} is no node's number, from 0 to {MAX_NODES:,}.")
        return int(word)

    def _arcs(self) -> ArcTable:
        fields, count = ARC_FIELDS[self._kind], len(self._arc_lines)
        ends, columns = [np.zeros((0, 2), np.int64)], [ExactArray.of([]) for _ in fields]
        for begin in range(0, count, _BLOCK):
            self._monitor(f"Reading arc {begin + 1:,} of {count:,}")
            block = self._arc_lines[begin : begin + _BLOCK]
            block_ends, values = self._plain_arcs(block) or self._any_arcs(block)
            ends.append(block_ends)
            for field, old, new in zip(fields, columns, values, strict=True):
                check_denominators([old, new], count, f"The field “{field}”")
            columns = [old.followed_by(new) for old, new in zip(columns, values, strict=True)]
        tail, head = np.concatenate(ends).T
        values_of = dict(zip(fields, columns, strict=True))
        return ArcTable.create(count, tail=tail, head=head, **values_of)

    def _plain_arcs(self, block: Sequence[int]) -> tuple[Array, list[ExactArray]] | None:
        """Read lines of 64-bit integers at numpy's speed, or decline."""
        shape = [("tag", "U1"), ("numbers", np.int64, 2 + len(ARC_FIELDS[self._kind]))]
        try:
            lines = [self._lines[index] for index in block]
            rows = np.loadtxt(lines, dtype=shape, comments=None, ndmin=1)["numbers"]
        except ValueError:
            return None
        ends = rows[:, :2]
        # A negative bound needs a decision or a message.
        bounds = rows[:, 2 : 2 + len(set(ARC_FIELDS[self._kind]) - {"cost"})]
        if ends.min() < 0 or ends.max() > MAX_NODES or (bounds < 0).any():
            return None
        return ends, [ExactArray(int_array(column)) for column in rows[:, 2:].T]

    def _any_arcs(self, block: Sequence[int]) -> tuple[Array, list[ExactArray]]:
        fields, ends, rows = ARC_FIELDS[self._kind], [], []
        for index in block:
            words = _words(self._lines[index])
            try:
                if len(words) != 3 + len(fields):
                    raise InputError(f"write “a FROM TO {' '.join(fields).upper()}”.")
                ends.append([self._node_number(word) for word in words[1:3]])
                rows.append([parse_number(word) for word in words[3:]])
                if "upper" in fields and rows[-1][upper := fields.index("upper")] == -1:
                    rows[-1][upper] = for_minus_one(self._options, INFINITY)
                if -INFINITY in rows[-1]:
                    raise InputError("−∞ is not allowed.")
            except InputError as error:
                raise _at(index, error) from None
        columns = list(zip(*rows, strict=True))
        for field, column in zip(fields, columns, strict=True):
            check_denominators(column, len(self._arc_lines), f"The field “{field}”")
        return np.array(ends, np.int64), [ExactArray.of(column) for column in columns]


def _at(index: int, fault: object) -> InputError:
    error = fault if isinstance(fault, InputError) else InputError(str(fault))
    return error.at(f"Line {index + 1}")


def _words(line: str) -> list[str]:
    return _COMMENT.sub("", line).split()
