"""The labelling method's steps in words."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.ford_fulkerson import moves
from netflow_gui.solvers.methods.ford_fulkerson.moves import (
    MAXIMISE,
    REMOVE_DEFICIT,
    REMOVE_EXCESS,
    Balance,
)
from netflow_gui.solvers.methods.labelling.moves import (
    LabellingState,
    label_of,
    nodes_along,
    residual,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.step import FLOW_VALUE, Label, Shift, Step

PSEUDOCODE = (
    "start with any flow",
    "meet the bounds; balance each node",
    "repeat:",
    "  label the sources",
    "  label along arcs with capacity left",
    "  if a sink is labelled:",
    "    send its v along the chain",
    "  else stop: the labels make a cut",
    "give the answer and its proof",
)
_START, _BALANCE, _, _SOURCES, _LABEL, _, _SEND, _STOP, _ = range(len(PSEUDOCODE))


def format_label(reduction: ReducedNetwork, label: Label) -> str:
    parent = "–" if label.parent is None else reduction.node_name(label.parent)
    return f"({reduction.show_amount(label.amount)}, {parent})"


def parallel_moves(state: LabellingState, move: int) -> list[int]:
    """The moves with capacity left between the same two nodes, in the same direction."""
    node = state.target[move ^ 1]
    other = state.target[move]
    span = (state.first[node], state.first[node + 1])
    target = state.target.__getitem__
    begin = bisect_left(state.moves, other, *span, key=target)
    end = bisect_right(state.moves, other, *span, key=target)
    return [each for each in state.moves[begin:end] if residual(state, each) > 0]


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(self, reduction: ReducedNetwork, state: LabellingState):
        self._reduction = reduction
        self._state = state
        self._iteration = 0
        self._sinks = reduction.having(Role.SINK).tolist()

    def start(self, balance: Balance) -> Step:
        value = show(self._value(balance))
        state, flow = self._state, "zero flow"
        if any(state.flow):
            is_within = state.flow == moves.within_bounds(self._reduction).tolist()
            is_feasible = is_within and moves.phase_of(state, balance) == MAXIMISE
            flow = (
                f"the given flow, of value {value}"
                if is_feasible
                else "the given flows, which are not feasible"
            )
        sources = self._nodes(self._reduction.having(Role.SOURCE).tolist())
        text = f"Start from {flow}. Send as much as possible from {sources} to {self._goal()}."
        if len(self._reduction.nodes) > len(self._reduction.network.node_table):
            text += " A node with a capacity is split in two, joined by an arc of that capacity."
        return self._step("start", text, _START, balance)

    def clamped(self, changes: Sequence[tuple[int, int]], balance: Balance) -> Step:
        reduction, flow = self._reduction, self._state.flow
        arcs = [arc for arc, _ in changes]
        settings = join_names(
            arcs, lambda arc: f"{reduction.arc_name(arc)} to {reduction.show_amount(flow[arc])}"
        )
        return self._step(
            "meet the bounds",
            f"Bring every flow within its bounds: set {settings}.",
            _BALANCE,
            balance,
            flows=tuple(Shift([arc], change) for arc, change in changes),
            decisive_arcs=tuple(arcs),
        )

    def begin_labelling(self, phase: int, count: int, balance: Balance) -> Step:
        starts = self._state.labelled[:count]
        if phase == REMOVE_EXCESS:
            text = (
                f"More enters than leaves {self._imbalances(starts, balance)}. Label from there, "
                "and look for a sink or a node that lacks flow."
            )
        elif phase == REMOVE_DEFICIT:
            text = (
                f"More leaves than enters {self._imbalances(self._short(balance), balance)}. "
                f"Label from {self._nodes(starts)} to bring the difference."
            )
        else:
            text = f"Label {self._nodes(starts)} (∞, –) and look for {self._goal()}."
        return self._step(
            "label the sources" if phase == MAXIMISE else "balance",
            text,
            _SOURCES if phase == MAXIMISE else _BALANCE,
            erases_labels=True,
            labels=tuple(label_of(self._state, node) for node in starts),
        )

    def labels(self, phase: int, begin: int, end: int) -> Iterator[Step]:
        state = self._state
        line = _LABEL if phase == MAXIMISE else _BALANCE
        for node in state.labelled[begin:end]:
            label = label_of(state, node)
            reasons = join_names(
                parallel_moves(state, state.predecessor[node]), self._reason, most=3
            )
            text = (
                f"Label {self._reduction.node_name(node)} {format_label(self._reduction, label)}: "
                f"{reasons}."
            )
            yield self._step("label", text, line, labels=(label,))

    def sent(
        self, phase: int, links: list[int], amount: int, before: dict[int, int], balance: Balance
    ) -> Step:
        """Describe an augmentation. `before` has the earlier flow of each usable move."""
        reduction, flow = self._reduction, self._state.flow
        changes = {move: flow[move >> 1] - old for move, old in before.items()}
        path = as_path([move for move, change in changes.items() if change])
        text = f"Send {reduction.show_amount(amount)} along {self._route(links)}."
        against = [arc for arc, forward in path if not forward and not reduction.arcs.two_way[arc]]
        if against:
            text += f" That lowers the flow of {join_names(against, reduction.arc_name, most=3)}."
        if phase == MAXIMISE:
            text += f" The flow's value is now {show(self._value(balance))}."
        flows = tuple(Shift((move >> 1,), change) for move, change in changes.items() if change)
        line = _SEND if phase == MAXIMISE else _BALANCE
        return self._step("augment", text, line, balance, flows=flows, path=path)

    def stuck(self, phase: int, count: int, balance: Balance) -> Step:
        text = f"Labelling is stuck at {self._nodes(self._state.labelled[:count])}"
        if phase == MAXIMISE:
            text += (
                ", short of any sink. Every arc out of the labelled nodes is full and every arc "
                "into them is at its lower bound, so they make a minimum cut."
            )
        else:
            text += ", so the nodes cannot be balanced: no flow meets the lower bounds."
        line = _STOP if phase == MAXIMISE else _BALANCE
        return self._step("no chain", text, line, balance, shades_labelled=True)

    def unlimited_chain(self, path: list[int], balance: Balance) -> Step:
        text = f"v = ∞: any amount can go along {self._route(path)}."
        return self._step("unlimited chain", text, _SEND, balance, path=as_path(path))

    def _step(
        self, kind: str, text: str, line: int, measured: Balance | None = None, **changes: Any
    ) -> Step:
        measures = None if measured is None else {FLOW_VALUE: self._value(measured)}
        step = Step(kind, text, line, self._iteration, measures=measures, **changes)
        if measures is not None:
            self._iteration += 1
        return step

    def _reason(self, move: int) -> str:
        reduction = self._reduction
        arc = move >> 1
        name = reduction.arc_name(arc)
        room = reduction.show_amount(residual(self._state, move))
        if move & 1 and not reduction.arcs.two_way[arc]:
            return f"{name} can give back {room}"
        return (
            f"{name} has no limit" if reduction.arcs.unlimited[arc] else f"{name} has {room} left"
        )

    def _value(self, balance: Balance) -> Number:
        return self._reduction.amount(sum(balance.excess[sink] for sink in self._sinks))

    def _short(self, balance: Balance) -> list[int]:
        nodes = range(len(self._reduction.nodes))
        return [node for node in nodes if moves.wanted(self._state, balance, REMOVE_DEFICIT, node)]

    def _imbalances(self, nodes: Sequence[int], balance: Balance) -> str:
        amount = self._reduction.show_amount
        return join_names(
            nodes,
            lambda v: f"{self._reduction.node_name(v)} (by {amount(abs(balance.excess[v]))})",
            4,
        )

    def _goal(self) -> str:
        return self._nodes(self._sinks)

    def _nodes(self, nodes: Sequence[int]) -> str:
        return join_names(nodes, self._reduction.node_name, most=5)

    def _route(self, path: list[int]) -> str:
        return format_route(
            [self._reduction.node_name(node) for node in nodes_along(self._state, path)]
        )
