"""The figure of a problem's own view: the user's network and the view's extra edges."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network
from netflow_gui.solvers.steps.problem_view import ExtraEdge, ProblemView
from netflow_gui.solvers.steps.styles import Text
from netflow_gui.ui.drawing.figures.figure import Figure, Topology
from netflow_gui.ui.drawing.figures.node_notation import NodeNotation


def view_figure(
    view: ProblemView,
    network: Network,
    topology: Topology,
    before: ProblemView | None,
    blend: float,
) -> Figure:
    """Make the figure. `blend` runs from 0 to 1 while the widths change from `before`."""
    count, node_count = len(view.load), len(network.node_table)
    node_notation = NodeNotation(network)
    load = view.load if before is None else before.load + (view.load - before.load) * blend

    def with_extra_edges(column: Array, name: str) -> Array:
        values = [getattr(edge, name) for edge in view.extra_edges]
        return np.append(column, values).astype(column.dtype)

    def label(arc: int) -> Text:
        return view.label(arc) if arc < count else view.extra_edges[arc - count].text

    def caption(node: int) -> Text:
        if node >= node_count:
            return ()
        lines = node_notation.amounts_line(node), node_notation.costs_line(node)
        return tuple(filter(None, [*lines, *view.caption(node)]))

    def with_copies(nodes: Sequence[int]) -> list[int]:
        return np.flatnonzero(np.isin(topology.node_origin, nodes)).tolist()

    return Figure(
        topology,
        node_notation.styles()[topology.node_origin],
        caption,
        arc_style=with_extra_edges(view.style, "style"),
        load=with_extra_edges(load, "load"),
        dashed=with_extra_edges(np.zeros(count, bool), "dashed"),
        arrow=with_extra_edges(view.arrow, "arrow"),
        label=label,
        legend=(*view.legend, *node_notation.keys()),
        crossed=view.crossed,
        shaded=view.shaded,
        shade_colour=view.shade_colour,
        ringed=with_copies(view.ringed),
        ring_colour=view.ring_colour,
        highlights=view.highlights,
        flowing=view.flowing,
        stripes=view.stripes,
        plot=view.plot,
    )


def extra_edge_places(extra_edges: Sequence[ExtraEdge]) -> tuple[tuple[int, int, int], ...]:
    """The part of each extra edge that a topology depends on."""
    return tuple((edge.tail, edge.head, edge.requirement) for edge in extra_edges)
