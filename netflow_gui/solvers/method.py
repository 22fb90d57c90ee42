"""What a method gives the rest of the program."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from netflow_gui.model.integers import Array
from netflow_gui.model.network import Network
from netflow_gui.model.progress import Monitor
from netflow_gui.solvers.result import Status
from netflow_gui.solvers.stage import Stage
from netflow_gui.solvers.step import Label, Move, State, Step

Chooser: TypeAlias = Callable[[str, Sequence[int]], int]
"""Given what is to be chosen and the valid options, the default first, it picks one."""


def first_option(_question: str, options: Sequence[int]) -> int:
    return options[0]


@dataclass(frozen=True)
class Outcome:
    """Where a method ended, on its stage. Nothing trusts it before the certificate does."""

    status: Status
    flows: Sequence[int] | Array = ()
    prices: Sequence[int] | Array = ()
    stuck: Array | None = None
    """If infeasible: a mask of nodes that must send out more than their arcs allow."""
    route: Sequence[Move] = ()
    """If unbounded: the cycle or path."""


class Cell(NamedTuple):
    text: str
    emphasised: bool = False
    faint: bool = False


@dataclass(frozen=True)
class Tableau:
    """A method's own table at one step. Cells are made when they are looked at."""

    rows: int
    columns: int
    row_title: Callable[[int], str]
    column_title: Callable[[int], str]
    cell: Callable[[int, int], Cell]


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    problems: tuple[str, ...]
    pseudocode: tuple[str, ...]
    """Its last line belongs to the answer."""
    prepare: Callable[[Network], Stage]
    watch: Callable[[Stage, Chooser], Generator[Step, None, Outcome]]
    """Yield every step, beginning with one that describes the start."""
    finish: Callable[[Stage, Monitor], Outcome]
    """Make the same moves as `watch` does by default, without telling them."""
    spell_label: Callable[[Stage, Label], str]
    label_key: str
    """What the legend says of a label."""
    has_prices: bool = False
    """Whether prices, and with them kilter states, are part of the method."""
    tableau_title: str = ""
    tableau: Callable[[Stage, State, Step], Tableau] | None = None
