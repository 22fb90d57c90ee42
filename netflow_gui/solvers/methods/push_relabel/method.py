"""Push-relabel step by step, as Goldberg and Tarjan give it: one push or relabel at a time."""

from collections.abc import Generator, Iterator, Sequence
from functools import partial

import numpy as np

from netflow_gui.base.int_arrays import net_outflow
from netflow_gui.base.numbers import INFINITY, show
from netflow_gui.base.phrases import join_names
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.maximum_flow import max_flow
from netflow_gui.solvers.methods.push_relabel import preflow
from netflow_gui.solvers.methods.residual_flow.max_flow import (
    MaxFlow,
    by_steps_or_kernel,
    is_feasible,
    node_table,
    with_feasible_start,
)
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind, ReducedNetwork
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation, Outcome
from netflow_gui.solvers.steps.questions import Chooser, PracticeQuestion, value_question
from netflow_gui.solvers.steps.step import Label, RunState, Shift, Step
from netflow_gui.solvers.steps.tableau import Cell, Tableau

_PSEUDOCODE = (
    "start with a feasible flow",
    "h = n at the source; fill its arcs",
    "while some node has an excess:",
    "  if a residual arc leads one lower:",
    "    push all that it can take",
    "  else relabel: h = lowest neighbour + 1",
    "give the answer and its proof",
)
_START, _FILL, _TEST, _, _PUSH, _RELABEL, _ = range(len(_PSEUDOCODE))
_GUIDE = HelpPage(
    "Fill every arc out of the source, and let flow pile up at the nodes. A node may push its "
    "excess along a residual arc to a node exactly one lower. If it cannot, it is lifted. "
    "What cannot reach a sink rises above the source and flows back. When no excess is left, the "
    "flow is maximum.",
    {
        "h": "A node's height",
        "e": "Its excess: what has entered and not yet left. A node with one is active, and ringed",
        "n": "The number of nodes",
        "δ": "The amount pushed",
    },
    "A. V. Goldberg and R. E. Tarjan, “A new approach to the maximum-flow problem”, Journal of the "
    "ACM 35 (1988).",
)


def _with_one_source(network: Network) -> ReducedNetwork:
    """Feed several sources from an added one, so that no excess returns to the wrong source."""
    reduction = with_feasible_start(network)
    arcs, sources = reduction.arcs, reduction.having(Role.SOURCE)
    if len(sources) == 1 or not is_feasible(reduction):
        return reduction
    sent = net_outflow(arcs.tail, arcs.head, arcs.flow, len(reduction.nodes))[sources]
    reduction, hub = reduction.with_node(NodeKind.ALL_SOURCES)
    return reduction.with_added(ArcKind.RETURN, hub, sources, unlimited=True, flow=sent)


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    flow = MaxFlow(reduction)
    if outcome := (yield from flow.begin(_START)):
        return outcome
    preflow = _Preflow(flow, choose)
    yield preflow.fill_source_arcs()
    while preflow.active:
        node = next(iter(preflow.active))
        if len(preflow.active) > 1:
            node = choose(node, preflow.node_question)
        yield from preflow.discharge(node)
    text = (
        f"No node has an excess, so this is a flow, of value {show(flow.value)}. A residual arc "
        "drops by one at most, so no path leads from height n down to a sink: the flow is maximum."
    )
    yield flow.writer.end_iteration("no excess", text, _TEST, shaded=flow.source_side())
    return Outcome("optimal", flow.flows)


class _Preflow:
    """The heights and the active nodes, with the operations that change them."""

    def __init__(self, flow: MaxFlow, choose: Chooser):
        self._flow, self._reduction, self._choose = flow, flow.reduction, choose
        hubs = np.flatnonzero(flow.reduction.nodes.kind == int(NodeKind.ALL_SOURCES)).tolist()
        self._source = (hubs or flow.sources)[0]
        self._terminals = {self._source, *flow.sinks}
        self._height = [0] * len(flow.excess)
        self._height[self._source] = len(flow.excess)
        self.active: dict[int, None] = {}
        """The nodes with an excess, in the order in which they got it."""

    def fill_source_arcs(self) -> Step:
        flow, amount = self._flow, self._reduction.show_amount
        moves = [move for move in flow.open_moves(self._source) if flow.end[move] != self._source]
        unlimited = [move for move in moves if flow.is_unlimited(move)]
        for move in unlimited:
            self._limit(move)
        rooms = {move: flow.room(move) for move in moves}
        shifts: list[Shift] = []
        for move, room in rooms.items():
            shifts += flow.send([move], room)["flows"]
            self._activate(flow.end[move])
        sent = join_names(moves, lambda m: f"{amount(rooms[m])} to {flow.name(flow.end[m])}")
        text = (
            f"Lift {flow.name(self._source)} to the height n = {len(flow.excess)}, and leave the "
            f"others at 0. Fill every arc out of it: {sent or 'none has room'}."
        )
        if unlimited:
            text += " An arc without a limit counts as full with all that could ever go on from it."
        return flow.writer.end_iteration(
            "fill the source's arcs",
            text,
            _FILL,
            flows=tuple(shifts),
            labels=self._labels(*range(len(flow.excess))),
            decisive_arcs=tuple(move >> 1 for move in moves),
        )

    def discharge(self, node: int) -> Iterator[Step]:
        """Push and relabel at one node until its excess is gone."""
        flow = self._flow
        while flow.excess[node] > 0:
            moves = [move for move in flow.open_moves(node) if flow.end[move] != node]
            lower = self._height[node] - 1
            downhill = {move >> 1: move for move in moves if self._height[flow.end[move]] == lower}
            if downhill:
                arc = self._choose(next(iter(downhill)), partial(self._arc_question, node))
                yield self._push(node, downhill[arc])
            else:
                yield self._relabel(node, moves)
        del self.active[node]

    def node_question(self) -> PracticeQuestion:
        def objection(node: int) -> str | None:
            name = self._flow.name(node)
            if node in self._terminals:
                return f"{name} is where the flow starts or ends, so it is never active."
            return None if node in self.active else f"{name} has no excess."

        hint = "Any node with an excess will do. Those have a ring."
        return PracticeQuestion("node", "node", "Click an active node.", objection, hint)

    def _push(self, node: int, move: int) -> Step:
        flow, show_amount, other = self._flow, self._reduction.show_amount, self._flow.end[move]
        excess, room = flow.excess[node], flow.room(move)
        amount = min(excess, room)
        self._choose(self._reduction.amount(amount), partial(flow.amount_question, [move], [node]))
        changes = flow.send([move], amount)
        self._activate(other)
        is_back = move & 1 and not self._reduction.arcs.two_way[move >> 1]
        text = (
            f"Push {show_amount(amount)}{' back' if is_back else ''} from {flow.name(node)} "
            f"(height {self._height[node]}) down to {flow.name(other)} ({self._height[other]}): "
            f"the lesser of the excess, {show_amount(excess)}, and the room, {show_amount(room)}."
        )
        write = flow.writer.step if flow.excess[node] else flow.writer.end_iteration
        return write("push", text, _PUSH, labels=self._labels(node, other), **changes)

    def _relabel(self, node: int, moves: Sequence[int]) -> Step:
        flow, height, name = self._flow, self._height, self._flow.name(node)
        neighbours = sorted({flow.end[move] for move in moves}, key=lambda n: (height[n], n))
        listed = join_names(neighbours, lambda other: f"{flow.name(other)} ({height[other]})", 4)
        old, new = height[node], height[neighbours[0]] + 1
        question = partial(
            value_question,
            "height",
            f"{name} has an excess, and cannot push. Type its new height.",
            new,
            f"its residual arcs lead to {listed}",
            "Lift it to one above the lowest node to which it has a residual arc.",
        )
        self._choose(new, question)
        height[node] = new
        text = (
            f"{name} has {self._reduction.show_amount(flow.excess[node])} to pass on, but its "
            f"residual arcs lead only to {listed}. Lift it from height {old} to {new}."
        )
        if old <= height[self._source] < new:
            text += " It is now above the source, so its excess is on the way back."
        return flow.writer.step("relabel", text, _RELABEL, labels=self._labels(node))

    def _arc_question(self, node: int) -> PracticeQuestion:
        flow, height, name = self._flow, self._height, self._flow.name(node)

        def objection(arc: int) -> str | None:
            move = 2 * arc + (flow.end[2 * arc + 1] != node)
            if flow.end[move ^ 1] != node:
                return f"{self._reduction.arc_name(arc)} does not touch {name}."
            if height[other := flow.end[move]] != height[node] - 1:
                return (
                    f"{flow.name(other)} is at height {height[other]}, which is not one below the "
                    f"{height[node]} of {name}."
                )
            if flow.room(move) or not self._reduction.arcs.unlimited[arc]:
                return flow.why_closed(move)
            return f"{self._reduction.arc_name(arc)} has no room that way."

        hint = f"Look for room, or for flow to take back, towards a node at {height[node] - 1}."
        return PracticeQuestion(
            "arc", "arc", f"Click an arc to push on from {name}.", objection, hint
        )

    def _limit(self, move: int) -> None:
        """Give an unlimited arc out of the source a bound that no maximum flow needs to exceed."""
        flow = self._flow
        rooms = [flow.room(onward) for onward in flow.open_moves(flow.end[move])]
        if INFINITY in rooms:
            rooms = [room for room in map(flow.room, range(len(flow.end))) if room != INFINITY]
        bounds, sign = (flow.state.lower, -1) if move & 1 else (flow.state.upper, 1)
        bounds[move >> 1] = flow.flows[move >> 1] + sign * sum(rooms)

    def _activate(self, node: int) -> None:
        if node not in self._terminals and self._flow.excess[node] > 0:
            self.active[node] = None

    def _labels(self, *nodes: int) -> tuple[Label, ...]:
        excess = self._flow.excess
        return tuple(
            Label(node, 0 if node in self._terminals else excess[node], level=self._height[node])
            for node in nodes
        )


def _format_label(reduction: ReducedNetwork, label: Label) -> str:
    excess = f", e = {reduction.show_amount(label.amount)}" if label.amount else ""
    return f"h = {label.level}{excess}"


def _tableau(reduction: ReducedNetwork, state: RunState, step: Step) -> Tableau:
    changed = {label.node for label in step.labels}

    def height(node: int) -> Cell:
        label = state.labels.get(node)
        return Cell(str(label.level) if label else "", step.line == _RELABEL and node in changed)

    def excess(node: int) -> Cell:
        amount = state.labels[node].amount if node in state.labels else 0
        return Cell(
            reduction.show_amount(amount), step.line == _PUSH and node in changed, not amount
        )

    return node_table(reduction, {"Height h": height, "Excess e": excess})


METHOD = Method(
    name="push-relabel",
    title="Push-relabel",
    problems=("max-flow",),
    pseudocode=_PSEUDOCODE,
    reduce=_with_one_source,
    run_stepwise=run_stepwise,
    run_batch=partial(by_steps_or_kernel, run_stepwise, partial(max_flow, preflow.push_to_sink)),
    guide=_GUIDE,
    notation=Notation(label="h, e", format_label=_format_label, shade="source side"),
    tableau_title="Heights",
    tableau=_tableau,
)
