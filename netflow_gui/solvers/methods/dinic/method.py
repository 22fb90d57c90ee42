"""Dinic's method step by step: levels, the level graph, and blocking flows."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from functools import partial

import numpy as np

from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import INFINITY, show
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.solvers.methods.dinic import batch
from netflow_gui.solvers.methods.labelling.moves import NO_MOVE
from netflow_gui.solvers.methods.residual_flow.max_flow import (
    MaxFlow,
    by_steps_or_kernel,
    node_table,
    with_feasible_start,
)
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.residual import room_of
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation, Outcome
from netflow_gui.solvers.steps.questions import Chooser, PathRules, PracticeQuestion, value_question
from netflow_gui.solvers.steps.step import ArcMark, Label, RunState, Step
from netflow_gui.solvers.steps.step_writer import sentences
from netflow_gui.solvers.steps.tableau import Cell, Tableau

_PSEUDOCODE = (
    "start with a feasible flow",
    "repeat:",
    "  level = fewest residual arcs from a source",
    "  if no sink has a level, stop",
    "  while a path climbs level by level to a sink:",
    "    send all that it allows",
    "give the answer and its proof",
)
_START, _, _LEVELS, _STOP, _BLOCKED, _SEND, _ = range(len(_PSEUDOCODE))
_GUIDE = HelpPage(
    "Give each node its level: the fewest residual arcs from a source. The arcs that climb exactly "
    "one level make the level graph. Send flow through it until every path to a sink has a full "
    "arc, which is a blocking flow. The sink's level then rises, so there are fewer phases than "
    "nodes.",
    {
        "3 / 5": "An arc's flow and its capacity",
        "Level": "The fewest residual arcs from a source to the node",
        "δ": "The amount sent along a path",
    },
    "E. A. Dinic, “Algorithm for solution of a problem of maximum flow in a network with power "
    "estimation”, Soviet Mathematics Doklady 11 (1970).",
)


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    flow = MaxFlow(reduction)
    if outcome := (yield from flow.begin(_START)):
        return outcome
    while (phase := _Phase(flow)).goals:
        choose(phase.depth, phase.depth_question)
        yield phase.levels()
        yield from phase.send_blocking_flow(choose)
    text = (
        f"Only {join_names(sorted(phase.level), flow.name)} can be reached, so no sink has a "
        "level. No residual arc leaves these nodes, so they make a minimum cut."
    )
    yield flow.writer.end_iteration(
        "no level", text, _STOP, erases_labels=True, labels=phase.labels(), shades_labelled=True
    )
    return Outcome("optimal", flow.flows)


class _Phase:
    """One level graph. It ends at the level of the nearest sink."""

    def __init__(self, flow: MaxFlow):
        self._flow, self._via = flow, flow.search(flow.sources)
        level: dict[int, int] = {}
        for node, move in self._via.items():
            level[node] = 0 if move == NO_MOVE else level[flow.end[move ^ 1]] + 1
        self.depth = min((level[sink] for sink in flow.sinks if sink in level), default=len(level))
        self.level = {node: each for node, each in level.items() if each <= self.depth}
        self.goals = [sink for sink in flow.sinks if sink in self.level]
        self._untried = {
            node: [*filter(self._climbs, flow.open_moves(node))][::-1] for node in self.level
        }
        """For each node, the moves of the level graph that may still lead to a sink."""
        self._arcs = [move >> 1 for moves in self._untried.values() for move in moves]

    def labels(self) -> tuple[Label, ...]:
        return tuple(Label(node, INFINITY, level=level) for node, level in self.level.items())

    def levels(self) -> Step:
        flow, layers = self._flow, [list[int]() for _ in range(self.depth + 1)]
        for node in sorted(self.level):
            layers[self.level[node]].append(node)
        listed = [f"{at}: {join_names(nodes, flow.name, 4)}" for at, nodes in enumerate(layers[:8])]
        text = (
            f"The levels are {'; '.join(listed)}{'; and so on' if len(layers) > 8 else ''}. "
            f"The shortest augmenting paths have {pluralise(self.depth, 'arc')}."
        )
        marks = tuple((arc, ArcMark.HEAVY) for arc in self._arcs)
        labels = self.labels()
        return flow.writer.step(
            "levels", text, _LEVELS, erases_labels=True, labels=labels, marks=marks, is_key=True
        )

    def send_blocking_flow(self, choose: Chooser) -> Iterator[Step]:
        flow, before = self._flow, self._flow.value
        while default := self._next_path():
            path = choose(default, partial(self._path_question, default))
            amount, (_, reason) = flow.least_room(path), min(flow.limits(path))
            choose(flow.reduction.amount(amount), partial(flow.amount_question, path))
            changes = flow.send(path, amount)
            text = sentences(
                f"Send {flow.reduction.show_amount(amount)} along {flow.route(path)}: {reason}.",
                flow.describe_taking_back(path),
                f"The flow's value is now {show(flow.value)}.",
            )
            marks = tuple((move >> 1, ArcMark.PLAIN) for move in path if not flow.room(move))
            yield flow.writer.end_iteration(
                "augment", text, _SEND, marks=marks, is_key=True, **changes
            )
        text = (
            "Every path of the level graph now has an arc without room, so this flow is blocking. "
            f"The phase has added {show(flow.value - before)}."
        )
        marks = tuple((arc, ArcMark.PLAIN) for arc in self._arcs)
        yield flow.writer.step("blocking flow", text, _BLOCKED, marks=marks)

    def depth_question(self) -> PracticeQuestion:
        flow, sink = self._flow, self.goals[0]
        return value_question(
            "level",
            f"A phase begins. Type the level of {flow.name(sink)}.",
            self.depth,
            f"a shortest residual path is {flow.route(flow.moves_to(sink, self._via))}",
            "Count the fewest arcs from a source: forward with room, or backward with flow.",
        )

    def _climbs(self, move: int) -> bool:
        start, end = self._flow.end[move ^ 1], self._flow.end[move]
        return start in self.level and self.level.get(end) == self.level[start] + 1

    def _next_path(self) -> list[int]:
        """Search depth first. A move that is full or leads to a dead end is never tried again."""
        flow = self._flow
        for source in flow.sources:
            path, node = list[int](), source
            while node not in self.goals and (path or self._untried[node]):
                if not self._untried[node]:
                    node = flow.end[path.pop() ^ 1]
                    self._untried[node].pop()
                elif flow.room(self._untried[node][-1]):
                    path.append(self._untried[node][-1])
                    node = flow.end[path[-1]]
                else:
                    self._untried[node].pop()
            if path:
                return path
        return []

    def _path_question(self, default: Sequence[int]) -> PracticeQuestion:
        flow = self._flow

        def blocked(move: int) -> str | None:
            if not flow.room(move) or self._climbs(move):
                return flow.why_closed(move)
            wanted = self.level[flow.end[move ^ 1]] + 1
            return f"{flow.name(flow.end[move])} is not at level {wanted} of the level graph."

        rules = PathRules(flow.reduction, flow.sources, self.goals, blocked)
        rule = "Each arc must have room, and climb exactly one level."
        return rules.question("Click a path of the level graph, to a sink.", rule, default)


def _tableau(reduction: ReducedNetwork, state: RunState, step: Step) -> Tableau:
    on_path = {node for move in step.path for node in reduction.ends_of(*move)}
    onward = defaultdict[int, list[Move]](list)
    for arc in np.flatnonzero(np.frombuffer(state.marks, np.uint8)).tolist():
        tail, head = reduction.ends_of(arc, forward=True)
        is_forward = state.labels[tail].level < state.labels[head].level
        onward[tail if is_forward else head].append(Move(arc, is_forward))

    def level(node: int) -> Cell:
        label = state.labels.get(node)
        return Cell(str(label.level) if label else "–", node in on_path, faint=label is None)

    def leads_to(node: int) -> Cell:
        ends = (reduction.ends_of(*move)[1] for move in onward[node])
        return Cell(", ".join(map(reduction.node_name, ends)))

    def rooms(node: int) -> Cell:
        each = (room_of(reduction, state.flows[move.arc], move) for move in onward[node])
        return Cell(", ".join(map(reduction.show_amount, each)))

    return node_table(reduction, {"Level": level, "Leads up to": leads_to, "With room": rooms})


METHOD = Method(
    name="dinic",
    title="Dinic",
    problems=("max-flow",),
    pseudocode=_PSEUDOCODE,
    reduce=with_feasible_start,
    run_stepwise=run_stepwise,
    run_batch=partial(by_steps_or_kernel, run_stepwise, batch.max_flow),
    guide=_GUIDE,
    notation=Notation(
        label="level",
        format_label=lambda _reduction, label: f"level {label.level}",
        heavy="level graph",
        shade="source side",
    ),
    tableau_title="Levels",
    tableau=_tableau,
)
