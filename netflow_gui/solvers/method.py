"""What a method gives the rest of the program."""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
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
    sides: tuple[Array, Array] | None = None
    """For a maximal flow, if known: the source sides of the two outermost minimal cuts."""
    notes: tuple[str, ...] = ()


class Cell(NamedTuple):
    text: str
    emphasised: bool = False
    faint: bool = False
    corner: str = ""
    """Small text at the top left, such as a cost."""
    note: str = ""
    """Small text at the right."""
    circled: bool = False
    is_margin: bool = False


@dataclass(frozen=True)
class Tableau:
    """A method's own table at one step. Cells are made when they are looked at."""

    rows: int
    columns: int
    row_title: Callable[[int], str]
    column_title: Callable[[int], str]
    cell: Callable[[int, int], Cell]


def _pi(stage: Stage, _node: int, price: int) -> str:
    return f"π = {stage.show_price(price)}"


@dataclass(frozen=True)
class Notation:
    """A method's symbols, and what the legend says of its marks. What is empty is not used."""

    label: str = ""
    spell_label: Callable[[Stage, Label], str] | None = None
    price: str = ""
    spell_price: Callable[[Stage, int, int], str] = _pi
    reduced_cost: str = ""
    has_kilter_states: bool = False
    numbers_arcs: bool = False
    current_arc: str = ""
    decisive_arc: str = ""
    shade: str = "labelled"
    heavy: str = ""
    at_upper: str = ""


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
    notation: Notation
    rules: Mapping[str, str] = field(default_factory=dict)
    """The titles of its variants by name, the default first. `with_rule` makes each."""
    with_rule: Callable[[str], "Method"] | None = None
    starts_from: tuple[str, ...] = ()
    """The network's columns of starting values that it heeds."""
    tableau_title: str = ""
    """For its tab. The tableau of a transportation problem lies beside the drawing instead."""
    tableau: Callable[[Stage, State, Step], Tableau] | None = None
