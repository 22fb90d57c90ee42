"""What a user may have to settle about a file, and the error that asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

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
    },
}
"""For each choice among a few, its values and their meanings."""


@dataclass(frozen=True)
class ImportOptions:
    """None leaves it to the file."""

    nodes: Path | None = None
    sheet: str | None = None
    node_sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 for a table without one."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Roles, by a column's title or letter, or by an attribute's name."""
    table: str | None = None
    decimal: str | None = None
    minus_one: str | None = None
    unstored: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, answers in ANSWERS.items():
            if getattr(self, name) not in (None, *answers):
                raise InputError(f"{name} must be {' or '.join(answers)}.")

    def replace(self, **changes: Any) -> "ImportOptions":
        return replace(self, **changes)


class AmbiguousInput(InputError):
    """The file can be read in several ways. `flags` says how the command line settles it."""

    def __init__(self, question: str, choice: str, flags: str = ""):
        flag = f"--{choice.replace('_', '-')}"
        flags = flags or " or ".join(f"{flag} {answer}" for answer in ANSWERS[choice])
        super().__init__(f"{question} Settle it with {flags}.")
        self.question, self.choice, self.flags = question, choice, flags

    def at(self, place: str) -> "AmbiguousInput":
        return AmbiguousInput(f"{place}: {self.question}", self.choice, self.flags)


def for_minus_one(options: ImportOptions, no_bound: Number) -> Number:
    if options.minus_one is None:
        raise AmbiguousInput("−1 as a bound often means that there is none.", "minus_one")
    return no_bound if options.minus_one == "unlimited" else 0
