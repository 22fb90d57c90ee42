"""The sentences and views of the parametric out-of-kilter method. ε always counts from 0."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from netflow_gui.base.linear_number import LinearNumber, show_linear
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import Number, show
from netflow_gui.base.phrases import format_route, join_names
from netflow_gui.model.network import Network
from netflow_gui.model.tables import Role
from netflow_gui.solvers.methods.parametric_out_of_kilter.circulation import (
    Labelling,
    ParametricCirculation,
)
from netflow_gui.solvers.problems.parametric.curve import Piece
from netflow_gui.solvers.problems.parametric.view import (
    capacity_text,
    flow_view,
    with_minimum_cut,
)
from netflow_gui.solvers.reduction.reduced_network import ArcKind, ReducedNetwork
from netflow_gui.solvers.steps.problem_view import ExtraEdge, Plot, ProblemView, Trace, value_label
from netflow_gui.solvers.steps.step import FLOW_VALUE, Step
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, Highlight, LegendEntry, Span, Text

PSEUDOCODE = (
    "add a return arc of cost −1; ε = 0",
    "while an arc is out of kilter just beyond ε:",
    "  label, across saturated arcs last",
    "  breakthrough: send a + bε round",
    "  otherwise: raise the unlabelled prices",
    "find how far this flow holds",
    "move ε there, and go on from this flow",
    "the intervals make up f(ε)",
)
_START, _, _LABEL, _SEND, _PRICES, _INTERVAL, _ADVANCE, _ = range(8)


def user_flows(reduction: ReducedNetwork, solver: ParametricCirculation) -> list[LinearNumber]:
    flows = [solver.exact(flow) for flow in solver.flow[: len(reduction.network.arc_table)]]
    for mirror in np.flatnonzero(reduction.arcs.kind == int(ArcKind.MIRROR)).tolist():
        arc = reduction.arcs.origin[mirror]
        flows[arc] = flows[arc].minus(solver.exact(solver.flow[mirror]))
    return flows


class _State(NamedTuple):
    """A snapshot of the circulation, from which a step's view is built when it is shown."""

    epsilon: Number
    flows: list[LinearNumber]
    value: LinearNumber
    prices: list[int]
    out_of_kilter: list[int]
    corners: Sequence[tuple[Number, Number]]


class Narrator:
    """Describes each operation of the method as a `Step`."""

    def __init__(
        self,
        network: Network,
        reduction: ReducedNetwork,
        solver: ParametricCirculation,
        end: Number,
    ):
        self._network = network
        self._reduction = reduction
        self._solver = solver
        self._end = end
        self._corners: tuple[tuple[Number, Number], ...] = ()
        self._iteration, self._state = 0, self._snapshot()

    def start(self) -> Step:
        text = (
            f"The return arc {self._reduction.arc_name(self._solver.return_arc)} has no limit and "
            "costs −1, so the cheapest circulation is a maximum flow. Amounts a + bε are "
            "compared just beyond the present ε: by their values there, and then by b."
        )
        return self._step("start", text, _START, self._base_view(), measures={FLOW_VALUE: 0})

    def searched(self, search: Labelling) -> Iterator[Step]:
        self._iteration += 1
        reduction = self._reduction
        solver = self._solver
        before = self._base_view()
        labelled = self._nodes(list(search.predecessor))
        start, goal = (reduction.node_name(solver.target[search.move ^ end]) for end in (0, 1))
        text = (
            f"{reduction.arc_name(search.move >> 1)} is out of kilter. Labels from {start} "
            f"{'reach' if search.cycle else 'do not reach'} {goal}"
        )
        if search.unsaturates and search.cycle:
            text += ", but only across an arc that was at its bound all through the last interval"
        tree = [
            move.arc for move in self._moves([m for m in search.predecessor.values() if m >= 0])
        ]
        focus = Highlight([move.arc for move in self._moves([search.move])], "focus", 0.5)
        highlights = (Highlight(tree, "path", 0.3), focus)
        yield self._step(
            "label",
            f"{text}.",
            _LABEL,
            lambda: before().replace(ringed=labelled, highlights=highlights),
        )
        self._state = self._snapshot()
        after = self._base_view()
        measures = {FLOW_VALUE: self._state.value.at(solver.epsilon)}
        if search.cycle:
            names = format_route(
                [goal, *(reduction.node_name(solver.target[move]) for move in search.cycle)]
            )
            text = f"Send {show_linear(solver.exact(search.amount))} round {names}. "
            kinds = reduction.arcs.kind
            if any(move & 1 and kinds[move >> 1] == ArcKind.RETURN for move in search.cycle):
                text += "The cycle runs against a return arc, and so takes flow back. "
            text += f"The flow's value is {show_linear(solver.value)}."
            marks: dict[str, Any] = {"flowing": self._moves(search.cycle)}
        else:
            text = f"Add {search.delta} to the prices of the nodes outside "
            text += f"{self._network.set_name(labelled)}."
            marks = {"shaded": labelled, "shade_colour": "path", "ringed": labelled}
        kind, line = ("breakthrough", _SEND) if search.cycle else ("price change", _PRICES)
        yield self._step(kind, text, line, lambda: after().replace(**marks), measures=measures)

    def interval(self, piece: Piece, until: Number, blocked: int | None) -> Step:
        begin, line = self._solver.epsilon, piece.line
        self._corners = (*(self._corners or [(begin, line.at(begin))]), (until, line.at(until)))
        self._state = self._snapshot()
        text = (
            f"All arcs are in kilter: f(ε) = {show_linear(line)}, the capacity of the cut round "
            f"{self._network.set_name(piece.cut.side)}. This flow holds up to ε = {show(until)}, "
        )
        if blocked is None:
            text += "the end of the range."
        else:
            text += f"where {self._reduction.arc_name(blocked >> 1)} reaches its bound."
        base_view = self._base_view()
        moves = self._moves([] if blocked is None else [blocked])
        highlights = (Highlight([move.arc for move in moves], "focus", 0.5),)

        def view() -> ProblemView:
            return with_minimum_cut(base_view(), piece.cut, show_linear(line)).replace(
                highlights=highlights
            )

        return self._step("interval", text, _INTERVAL, view)

    def advanced(self) -> Step:
        self._state = self._snapshot()
        out_of_kilter = join_names(self._solver.out_of_kilter(), self._reduction.arc_name, most=4)
        text = (
            "Keep the flow and the prices, and compare just beyond ε = "
            f"{show(self._solver.epsilon)} from now on. That puts {out_of_kilter} out of kilter."
        )
        return self._step("next interval", text, _ADVANCE, self._base_view())

    def _snapshot(self) -> _State:
        solver = self._solver
        out_of_kilter = [
            move.arc for move in self._moves([2 * arc for arc in solver.out_of_kilter()])
        ]
        flows = user_flows(self._reduction, solver)
        return _State(
            solver.epsilon, flows, solver.value, solver.price, out_of_kilter, self._corners
        )

    def _base_view(self) -> Callable[[], ProblemView]:
        return partial(self._view, self._state)

    def _view(self, state: _State) -> ProblemView:
        network, epsilon = self._network, state.epsilon
        # A flow that is 0 at this ε is drawn in the direction that it takes next.
        amounts = np.array(
            [float(each.at(epsilon)) or each.slope / 10**6 for each in state.flows], float
        )

        def label(arc: int) -> Text:
            flow = state.flows[arc].negated() if amounts[arc] < 0 else state.flows[arc]
            colour = "flow" if amounts[arc] else "muted"
            return value_label(show_linear(flow), f" of {capacity_text(network, arc)}", colour)

        view = flow_view(network, amounts, label)
        count = len(network.arc_table)
        style = np.append(view.style, ArcStyle.FLOW if any(state.value) else ArcStyle.IDLE)
        style[state.out_of_kilter] = ArcStyle.WRONG
        sink, source = (int(network.node_table.having(r)[0]) for r in (Role.SINK, Role.SOURCE))
        back = ExtraEdge(
            sink, source, value_label(show_linear(state.value)), ArcStyle(style[count]), arrow=1
        )
        keys = (
            LegendEntry((Span("π", "cut", details=(Detail.PRICES,)),), "price"),
            LegendEntry("dashed", "return arc", "idle"),
            LegendEntry("line", "out of kilter", "wrong"),
            LegendEntry("ring", "labelled", "path"),
        )
        return view.replace(
            style=style[:count],
            extra_edges=[back],
            caption=lambda node: (
                (Span(f"π = {show(state.prices[node])}", "cut", details=(Detail.PRICES,)),),
            ),
            legend=(*view.legend, *keys),
            plot=Plot(f"ε = {show(epsilon)}", [Trace(state.corners)], self._end, epsilon),
            readings={"Flow": lambda arc: state.flows[arc].at(epsilon)},
        )

    def _moves(self, moves: Sequence[int]) -> list[Move]:
        """Map moves to the arcs that are drawn: the user's own, and the return arc's extra edge."""
        arcs, seen = self._reduction.arcs, []
        for move in moves:
            arc = move >> 1
            forward = not move & 1
            if arc == self._solver.return_arc:
                seen.append(Move(len(self._network.arc_table), forward))
            elif arcs.kind[arc] in (ArcKind.OWN, ArcKind.MIRROR):
                seen.append(Move(int(arcs.origin[arc]), forward == (arcs.kind[arc] == ArcKind.OWN)))
        return seen

    def _nodes(self, nodes: list[int]) -> list[int]:
        return sorted({*self._reduction.nodes.origin[nodes].tolist()} - {-1})

    def _step(
        self, kind: str, text: str, line: int, view: Callable[[], ProblemView], **more: Any
    ) -> Step:
        size = 60 * len(self._reduction.arcs)
        return Step(kind, text, line, self._iteration, view=view, size=size, **more)
