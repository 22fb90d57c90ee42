"""The view of a synthesis problem: candidate links, requirements as dashed edges, and a design."""

from collections.abc import Callable, Collection, Sequence

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import show_short
from netflow_gui.model.edits.pair_edits import dominating_requirements
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.view import with_cut_between
from netflow_gui.solvers.problems.synthesis.solution import DesignSolution, UnmetRequirements
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import (
    ExtraEdge,
    ProblemView,
    ViewFocus,
    relative_widths,
    value_label,
)
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, LegendEntry, Span, Text

MAX_EXTRA_EDGES = 21
"""More requirements than this would hide the links, so only those that matter are drawn."""

_MAX_IDLE_LABELS = 30


def draw(network: Network, solution: Solution | None, focus: ViewFocus) -> ProblemView:
    requirements = network.requirement_table
    design = solution.design if isinstance(solution, DesignSolution) else None
    unmet = solution.unmet if isinstance(solution, UnmetRequirements) else []
    rows, meaning = list(range(len(requirements))), "requirement"
    picked = [
        *focus.requirements[:MAX_EXTRA_EDGES],
        *unmet[:MAX_EXTRA_EDGES],
    ]
    if len(requirements) > MAX_EXTRA_EDGES:
        dominating = [] if design else dominating_requirements(network)
        rows = sorted({*dominating[: 3 * MAX_EXTRA_EDGES], *picked})
        meaning = f"dominating requirements, of {len(requirements):,}"
    extra_edges = [requirement_edge(network, row) for row in rows]
    if design is None:
        extra_edges = [
            edge._replace(style=ArcStyle.WRONG) if edge.requirement in unmet else edge
            for edge in extra_edges
        ]
        return with_extra_edges(candidates(network), extra_edges, meaning)
    built, tree = design.capacities, design.tree

    def with_achieved_flow(extra_edge: ExtraEdge) -> ExtraEdge:
        achieved = Span(f" ≤ {show_short(tree.between(extra_edge.tail, extra_edge.head))}")
        return extra_edge._replace(text=((*extra_edge.text[0], achieved),))

    view = design_view(network, built.floats(), lambda arc: show_short(built[arc]))
    view = with_extra_edges(
        view, list(map(with_achieved_flow, extra_edges)), "requirement ≤ flow achieved"
    ).replace(
        readings={
            "Capacity": built.__getitem__,
            "Achieved": lambda row: tree.between(
                int(requirements.tail[row]), int(requirements.head[row])
            ),
        }
    )
    ends = list(focus.nodes)
    if len(focus.requirements) == 1 and not ends:
        ends = [int(end[focus.requirements[0]]) for end in (requirements.tail, requirements.head)]
    if len(set(ends)) != 2:
        return view
    cut = with_cut_between(view, network, built, tree, *ends)
    is_built = built.numerators != 0
    crossed = [arc for arc in cut.crossed if is_built[arc]]
    return cut.replace(style=np.where(is_built, cut.style, view.style), crossed=crossed)


def requirement_edge(network: Network, row: int) -> ExtraEdge:
    requirements = network.requirement_table
    text = value_label(show_short(requirements.flow[row]), colour="limit")
    return ExtraEdge(
        int(requirements.tail[row]), int(requirements.head[row]), text, requirement=row
    )


def with_extra_edges(
    view: ProblemView, extra_edges: Sequence[ExtraEdge], meaning: str
) -> ProblemView:
    entries = [LegendEntry("dashed", meaning, "limit")] if extra_edges else []
    return view.replace(extra_edges=extra_edges, legend=(*view.legend, *entries))


def candidates(network: Network, dropped: Collection[int] = ()) -> ProblemView:
    cost, count = network.arc_table.cost, len(network.arc_table)
    style = np.full(count, ArcStyle.IDLE)
    style[list(dropped)] = ArcStyle.FAINT

    def label(arc: int) -> Text:
        span = Span(show_short(cost[arc]), "foreground", details=(Detail.COSTS,))
        return () if arc in dropped else ((span,),)

    return ProblemView(
        label=label,
        legend=(LegendEntry("line", "link, with its unit cost", "idle"),),
        load=np.zeros(count),
        style=style,
        arrow=np.zeros(count),
    )


def design_view(
    network: Network, amounts: Array, capacity: Callable[[int], str], dropped: Collection[int] = ()
) -> ProblemView:
    """Links of no capacity recede, and lose their labels when there are many."""
    bare, cost = candidates(network, dropped), network.arc_table.cost
    is_crowded = len(amounts) - len(dropped) > _MAX_IDLE_LABELS

    def label(arc: int) -> Text:
        if arc in dropped or (is_crowded and not amounts[arc]):
            return ()
        colour = "wrong" if amounts[arc] < 0 else "flow" if amounts[arc] else "muted"
        return value_label(capacity(arc), f" ({show_short(cost[arc])})", colour, Detail.COSTS)

    idle = ArcStyle.FAINT if is_crowded else bare.style
    return bare.replace(
        label=label,
        legend=(
            LegendEntry(value_label("capacity", " (unit cost)", detail=Detail.COSTS)[0], ""),
            *([LegendEntry("heavy", "negative for now", "wrong")] if (amounts < 0).any() else []),
        ),
        load=relative_widths(
            np.maximum(amounts, 0), network.requirement_table.flow.floats().max(initial=0)
        ),
        style=np.select([amounts > 0, amounts < 0], [ArcStyle.FLOW, ArcStyle.WRONG], idle),
    )
