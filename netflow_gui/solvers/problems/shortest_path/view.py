"""The arcs with their lengths, the nodes with their distances, and the tree of shortest routes."""

from collections.abc import Callable

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import Number, show, show_short
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.shortest_path.graph import NO_MOVE
from netflow_gui.solvers.problems.shortest_path.solution import PathSolution
from netflow_gui.solvers.results.solution import Solution
from netflow_gui.solvers.steps.problem_view import ProblemView, ViewFocus
from netflow_gui.solvers.steps.styles import ArcStyle, Detail, LegendEntry, Span, Text

DISTANCE = "Distance"
_TREE_WIDTH = 0.3


def draw(network: Network, solution: Solution | None, focus: ViewFocus) -> ProblemView:
    """An answer shows the route to the sink, or to a node that the user has picked."""
    if not isinstance(solution, PathSolution) or solution.status == "unbounded":
        return _lengths_view(network)
    if solution.via is None:
        view = _lengths_view(network)
        legend = (*view.legend, LegendEntry("shade", "all that the source reaches", "wrong"))
        reached = np.flatnonzero(solution.reached).tolist()
        return view.replace(shaded=reached, shade_colour="wrong", legend=legend)
    view = tree_view(network, solution.via, solution.distances.__getitem__)
    goals = focus.nodes if len(focus.nodes) == 1 else solution.graph.sinks.tolist()
    moves = {move for goal in goals for move in solution.graph.moves_to(goal, solution.via)}
    if not moves:
        return view
    legend = (*view.legend, LegendEntry("flowing", "shortest route", "path"))
    return view.replace(flowing=as_path(sorted(moves)), legend=legend)


def tree_view(network: Network, via: Array, distance_of: Callable[[int], Number]) -> ProblemView:
    view, moves = _lengths_view(network), via[via != NO_MOVE]
    view.style[moves >> 1], view.load[moves >> 1] = ArcStyle.FLOW, _TREE_WIDTH
    view.arrow[moves >> 1] = 1 - 2 * (moves & 1)
    keys = (
        LegendEntry((Span("d", "path", bold=True),), "distance from the source"),
        LegendEntry("heavy", "last arc of a node's route", "flow"),
    )
    return view.replace(
        caption=lambda node: ((Span(f"d = {show(distance_of(node))}", "path", bold=True),),),
        legend=(*view.legend, *keys),
        readings={DISTANCE: distance_of},
    )


def _lengths_view(network: Network) -> ProblemView:
    arcs = network.as_given.arc_table
    is_shut = ~arcs.upper.infinite & (arcs.upper.numerators == 0)

    def label(arc: int) -> Text:
        length = Span(show_short(arcs.cost[arc]), "foreground", details=(Detail.COSTS,))
        return (
            ((length, Span(" (≤0)", details=(Detail.BOUNDS,))),) if is_shut[arc] else ((length,),)
        )

    return ProblemView(
        label=label,
        legend=(LegendEntry("line", "arc, with its length", "idle"),),
        load=np.zeros(len(arcs)),
        style=np.where(is_shut, ArcStyle.FAINT, ArcStyle.IDLE),
        arrow=np.where(arcs.undirected, 0, 1),
    )
