"""Arcs with capacities a + bε: bare, with flows of that form, or with the flows at one ε."""

from collections.abc import Callable

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.linear_number import LinearNumber, show_linear
from netflow_gui.base.numbers import magnitude, show, show_short
from netflow_gui.base.phrases import format_sum
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.parametric.curve import network_at
from netflow_gui.solvers.problems.parametric.solution import CurveSolution
from netflow_gui.solvers.results.solution import Cut, Solution
from netflow_gui.solvers.steps.problem_view import (
    Plot,
    ProblemView,
    Trace,
    ViewFocus,
    relative_widths,
    value_label,
)
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, LegendEntry, Span, Text


def draw(network: Network, solution: Solution | None, focus: ViewFocus) -> ProblemView:
    arcs = network.arc_table
    if not isinstance(solution, CurveSolution):
        view = flow_view(network, np.zeros(len(arcs)), lambda arc: _bare(network, arc))
        return view.replace(
            legend=(
                LegendEntry((Span("a + bε", "foreground", details=(Detail.BOUNDS,)),), "capacity"),
            )
        )
    curve = solution.curve
    epsilon = min(focus.epsilon, curve.knots[-1])
    flows, upper = curve.flows_at(epsilon), network_at(network, epsilon).arc_table.upper

    def label(arc: int) -> Text:
        colour = "flow" if flows[arc] else "muted"
        line = value_label(
            show_short(magnitude(flows[arc])), f" of {show_short(upper[arc])}", colour
        )
        has_more = arcs.slope[arc] or arcs.lower[arc]
        return (
            (*line, (Span(capacity_text(network, arc), details=(Detail.BOUNDS,)),))
            if has_more
            else line
        )

    cut, line = curve.cut_at(epsilon), curve.pieces[curve.piece_at(epsilon)].line
    limits = [*upper.take(cut.arcs[:9]), *network.node_table.capacity.take(cut.full_nodes)]
    terms = [] if len(cut.forced_arcs) else [show_short(each) for each in limits]
    title = f"f({show_short(epsilon)}) = {show_short(cut.capacity)}"
    view = flow_view(network, flows.floats(), label).replace(
        legend=(
            LegendEntry(value_label("flow", f" of capacity at ε = {show_short(epsilon)}")[0], ""),
        ),
        plot=Plot(
            title + (f", on {show_linear(line)}" if line.slope else ""),
            [Trace(curve.corners)],
            curve.knots[-1],
            epsilon,
        ),
        readings={"Flow": flows.__getitem__, "Capacity at ε": upper.__getitem__},
    )
    return with_minimum_cut(view, cut, format_sum(terms, show_short(cut.capacity)))


def flow_view(network: Network, amounts: Array, label: Callable[[int], Text]) -> ProblemView:
    upper = network.arc_table.upper
    return ProblemView(
        label,
        legend=(LegendEntry(value_label("flow", " of capacity")[0], ""),),
        load=relative_widths(amounts, upper.floats()[~upper.infinite].max(initial=0)),
        style=np.where(amounts != 0, ArcStyle.FLOW, ArcStyle.IDLE),
        arrow=np.where(network.arc_table.undirected, np.sign(amounts), 1),
    )


def with_minimum_cut(view: ProblemView, cut: Cut, capacity: str) -> ProblemView:
    view = view.replace(legend=(*view.legend, LegendEntry("shade", "source side", "cut")))
    view = view.with_cut(cut.side, cut.arcs, f"minimum cut: {capacity}")
    return view.replace(ringed=cut.full_nodes.tolist(), ring_colour="cut")


def capacity_text(network: Network, arc: int) -> str:
    arcs = network.arc_table
    upper = show_linear(LinearNumber(arcs.upper[arc], arcs.slope[arc]))
    return f"{show(arcs.lower[arc])} to {upper}" if arcs.lower[arc] else upper


def _bare(network: Network, arc: int) -> Text:
    return ((Span(capacity_text(network, arc), "foreground", details=(Detail.BOUNDS,)),),)
