"""A method's run as a stream of steps. Views know these, and not the methods."""

import operator
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base import scripting_hooks
from netflow_gui.base.int_arrays import SAFE, Array
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import Number
from netflow_gui.base.progress import Monitor
from netflow_gui.model.network import Network
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import ProblemView

TOTAL_KILTER = "Total kilter number"
COST = "Cost"
DUAL_OBJECTIVE = "Dual objective"
FLOW_VALUE = "Flow value"
_MIN_TO_SUM = 100


class ArcMark(IntEnum):
    """The part that an arc plays in a method. It holds until a later step changes it."""

    PLAIN = 0
    HEAVY = 1
    """In the basis tree, or admissible."""
    AT_UPPER = 2
    DELETED = 3


class Shift(NamedTuple):
    """The same amount, added to the flows of some arcs or to the prices of some nodes."""

    rows: Sequence[int] | Array
    amount: int


class Label(NamedTuple):
    """A node's label: how much can reach it, and by which move from which node."""

    node: int
    amount: Number
    parent: int | None = None
    move: Move | None = None
    level: int = 0
    """Its distance or height, in a method whose labels have one."""


class Unknowns(NamedTuple):
    """The arcs whose flows, and the nodes whose prices, the steps have yet to work out."""

    flows: Set[int] = frozenset()
    prices: Set[int] = frozenset()


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """One step of a method. Rows and amounts are those of the run's reduced network."""

    kind: str
    text: str
    line: int = field(repr=False)
    """The line of the method's pseudocode."""
    iteration: int
    flows: tuple[Shift, ...] = field(default=(), repr=False)
    prices: tuple[Shift, ...] = field(default=(), repr=False)
    marks: tuple[tuple[int, ArcMark], ...] = field(default=(), repr=False)
    reduction: ReducedNetwork | None = field(default=None, repr=False)
    """The same nodes and arcs with other costs or bounds, from here on."""
    erases_labels: bool = field(default=False, repr=False)
    labels: tuple[Label, ...] = field(default=(), repr=False)
    arc: int | None = field(default=None, repr=False)
    """The arc being worked on."""
    path: tuple[Move, ...] = field(default=(), repr=False)
    """Where flow moves in this step."""
    decisive_arcs: tuple[int, ...] = field(default=(), repr=False)
    marked_arcs: tuple[int, ...] = field(default=(), repr=False)
    """Other arcs that the sentence is about."""
    shades_labelled: bool = field(default=False, repr=False)
    """Whether the labelled nodes are one side of a cut."""
    shaded: Sequence[int] | Array = field(default=(), repr=False)
    unknowns: Unknowns = field(default=Unknowns(), repr=False)
    """The state has their values already, but the views show a question mark."""
    measures: Mapping[str, Number] | None = field(default=None, repr=False)
    """What to plot. A step with measures ends its iteration."""
    is_key: bool = field(default=False, repr=False)
    """Whether a worked solution shows it, with its tableau, instead of its iteration's end."""
    result: Result | None = field(default=None, repr=False)
    """The answer, on the last step."""
    view: Callable[[], ProblemView] | None = field(default=None, repr=False)
    """Builds the picture, for a method whose state is not a single flow with node prices."""
    workings: Any = field(default=None, repr=False)
    """What the method's own tableau needs besides the `RunState`."""
    size: int = field(default=0, repr=False)
    """About how many bytes `view` and `workings` keep in memory."""
    interim: Callable[[Monitor], Solution] | None = field(default=None, repr=False)
    """Builds the feasible solution to keep if the user stops the run at this step."""
    origin: "StepOrigin | None" = field(default=None, repr=False, compare=False)
    """Set on the steps that a script gets, so that they can be drawn."""

    def _repr_svg_(self) -> str | None:
        return scripting_hooks.svg_of(self)


class StepOrigin(NamedTuple):
    """Which step of which run. A run is deterministic, so this is enough to make it again."""

    network: Network
    algorithm: str
    rule: str | None
    number: int


@dataclass
class RunState:
    """The flows, prices, labels and marks after some of a run's steps."""

    flows: list[int]
    prices: list[int]
    labels: dict[int, Label]
    marks: bytearray
    reduction: ReducedNetwork

    @classmethod
    def at_start(cls, reduction: ReducedNetwork) -> "RunState":
        flows = reduction.arcs.flow.tolist()
        prices = reduction.nodes.price.tolist()
        return cls(flows, prices, {}, bytearray(len(flows)), reduction)

    def copy(self) -> "RunState":
        values = self.flows.copy(), self.prices.copy(), self.labels.copy(), self.marks.copy()
        return RunState(*values, self.reduction)

    def apply(self, *steps: Step) -> None:
        _shift(self.flows, [shift for step in steps for shift in step.flows])
        _shift(self.prices, [shift for step in steps for shift in step.prices])
        for step in steps:
            for arc, mark in step.marks:
                self.marks[arc] = mark
            self.reduction = step.reduction or self.reduction
            if step.erases_labels:
                self.labels.clear()
            for label in step.labels:
                self.labels[label.node] = label


def _shift(values: list[int], shifts: Sequence[Shift]) -> None:
    """Add the shifts to `values`. If they touch many rows, they are summed with numpy first."""
    if sum(len(rows) for rows, _ in shifts) > len(values) / 2 > _MIN_TO_SUM:
        sums = np.zeros(
            len(values), np.int64 if sum(abs(by) for _, by in shifts) < SAFE else object
        )
        for rows, amount in shifts:
            sums[np.asarray(rows, np.intp)] += amount
        values[:] = map(operator.add, values, sums.tolist())
        return
    for rows, amount in shifts:
        for row in rows if isinstance(rows, Sequence) else rows.tolist():
            values[row] += amount


def shifts_along(path: Sequence[Move], amount: int) -> tuple[Shift, ...]:
    """The changes that send `amount` along a path."""
    return (
        Shift([move.arc for move in path if move.forward], amount),
        Shift([move.arc for move in path if not move.forward], -amount),
    )
