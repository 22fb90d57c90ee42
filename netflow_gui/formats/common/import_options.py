"""The options that say how to read a file, and the error that asks the user for one."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import Number

ANSWERS = {
    "decimal": {"point": "1,250.5", "comma": "1.250,5"},
    "minus_one": {"unlimited": "no bound", "zero": "0"},
    "unstored": {"blank": "blank cells"},
    "table": {
        "arcs": "a list of arcs",
        "transportation": "a transportation table",
        "assignment": "an assignment: costs alone",
        "distances": "distances between places",
    },
}
"""The options that have a few fixed values, with the meaning of each value."""


@dataclass(frozen=True)
class ImportOptions:
    """What the user has said about a file. An option that is None or empty is detected."""

    nodes: tuple[Path, ...] = ()
    """Further files that hold node lists."""
    sheet: str | None = None
    node_sheet: str | None = None
    header_row: int | None = None
    """Counted from 1. It is 0 for a table without titles."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Roles, by a column's title or letter, or by an attribute's name."""
    ranges: tuple[str, ...] = ()
    """Roles of cell ranges, each written like "costs=Sheet1!B2:E4". See `tables/ranges.py`."""
    table: str | None = None
    decimal: str | None = None
    minus_one: str | None = None
    unstored: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, answers in ANSWERS.items():
            if getattr(self, name) not in (None, *answers):
                raise InputError(f"{name} must be {' or '.join(answers)}.")

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "ImportOptions":
        """Take the options as a script, the command line or `to_dict` gives them.

        >>> ImportOptions.from_dict({"ranges": {"costs": "B2:E4"}}).to_dict()
        {'ranges': ['costs=B2:E4']}
        """
        ranges = given.get("ranges")
        if isinstance(ranges, Mapping):
            ranges = [f"{role}={each}" for role in ranges for each in _as_list(ranges[role])]
        converted = {
            "nodes": tuple(map(Path, _as_list(given.get("nodes")))),
            "columns": dict(given.get("columns") or {}),
            "ranges": tuple(map(str, _as_list(ranges))),
        }
        return cls(**{**given, **converted})

    def to_dict(self) -> dict[str, Any]:
        """The options that are given, as values that JSON can hold."""
        values = vars(self) | {
            "nodes": [str(path) for path in self.nodes],
            "columns": dict(self.columns),
            "ranges": list(self.ranges),
        }
        return {name: value for name, value in values.items() if value not in (None, [], {})}

    def replace(self, **changes: Any) -> "ImportOptions":
        return dataclasses.replace(self, **changes)


def _as_list(value: Any) -> list[Any]:
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple) else [value]


class Reading(NamedTuple):
    """One way to read an ambiguous file."""

    description: str
    """A clause such as "B2:E4 are the costs"."""
    options: ImportOptions
    """All the options that read the file in this way."""


class AmbiguousInput(InputError):
    """The file can be read in several ways, and the user must choose.

    `choice` names the option that settles it, and `flags` says how on the command line. Where the
    candidates are known, `readings` lists them.
    """

    def __init__(
        self, question: str, choice: str, flags: str = "", readings: Sequence[Reading] = ()
    ):
        flag = f"--{choice.replace('_', '-')}"
        flags = flags or " or ".join(f"{flag} {answer}" for answer in ANSWERS[choice])
        super().__init__(f"{question} Settle it with {flags}.")
        self.question, self.choice, self.flags, self.readings = question, choice, flags, readings

    def at(self, place: str) -> "AmbiguousInput":
        return AmbiguousInput(f"{place}: {self.question}", self.choice, self.flags, self.readings)


def ask_to_choose(
    question: str, options: ImportOptions, choice: str, answers: Mapping[str, Any]
) -> AmbiguousInput:
    """A question whose answers are values of one option, each under its description.

    Answers for `columns` and `ranges` are added to those that are already given.
    """
    readings, flags = [], []
    for description, value in answers.items():
        if choice == "columns":
            words = [f"--column {_shell_word(f'{key}={role}')}" for key, role in value.items()]
            value = {**options.columns, **value}
        elif choice == "ranges":
            words = [f"--range {_shell_word(each)}" for each in value]
            value = (*options.ranges, *value)
        else:
            words = [f"--{choice.replace('_', '-')} {_shell_word(value)}"]
        readings.append(Reading(description, options.replace(**{choice: value})))
        flags.append(" ".join(words))
    return AmbiguousInput(question, choice, " or ".join(flags), readings)


def _shell_word(text: str) -> str:
    """Quote an argument if it needs it. Between double quotes, bash would expand "!" and "$"."""
    if all(each.isalnum() or each in "=:-_./" for each in text):
        return text
    return f"'{text}'" if {"!", "$", '"'} & {*text} and "'" not in text else f'"{text}"'


def for_minus_one(options: ImportOptions, no_bound: Number) -> Number:
    """What a bound of −1 stands for."""
    if options.minus_one is None:
        raise AmbiguousInput("−1 as a bound often means that there is none.", "minus_one")
    return no_bound if options.minus_one == "unlimited" else 0
