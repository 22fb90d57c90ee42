"""Closed nodes and arcs stay in every figure, greyed and with their own numbers."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network
from netflow_gui.solvers.steps.styles import ArcStyle, LegendEntry, Stripe, Text
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle


def has_closed(network: Network) -> bool:
    return bool(network.node_table.closed.any() or network.arc_table.closed.any())


def with_closed(figure: Figure, network: Network, unsolved: Figure) -> Figure:
    """The figure with what is closed greyed.

    A solver sees zeros in place of their numbers, so the texts come from `unsolved`, which is the
    figure of the user's network without an answer.
    """
    topology = figure.topology
    # What a method has added has the origin -1, and so reads the appended value.
    is_closed_node = np.append(network.node_table.closed, False)[topology.node_origin]
    is_closed_arc = np.append(network.closed_arcs, False)[topology.arc_origin]
    is_closed_arc |= is_closed_node[topology.tail] | is_closed_node[topology.head]
    is_first = mask(np.unique(topology.arc_origin, return_index=True)[1], len(is_closed_arc))
    is_user_arc = is_first & (topology.arc_origin >= 0)
    # Of the arcs that a method makes from a closed one, the first stands for them all.
    is_hidden = ~is_user_arc & ((topology.arc_origin >= 0) | ~figure.shown_arcs)
    closed_style = np.where(is_hidden, ArcStyle.HIDDEN, ArcStyle.CLOSED)
    is_undirected = np.append(network.arc_table.undirected, False)[topology.arc_origin]

    def label(arc: int) -> Text:
        if not is_closed_arc[arc]:
            return figure.label(arc)
        origin = int(topology.arc_origin[arc])
        return _greyed(unsolved.label(origin) if origin >= 0 else figure.label(arc))

    def caption(node: int) -> Text:
        if not is_closed_node[node]:
            return figure.caption(node)
        return _greyed(unsolved.caption(node)) if node == topology.node_origin[node] else ()

    def stripes(arc: int) -> Sequence[Stripe]:
        return figure.stripes(arc) if figure.stripes and not is_closed_arc[arc] else ()

    return dataclasses.replace(
        figure,
        node_style=np.where(is_closed_node, NodeStyle.CLOSED, figure.node_style),
        arc_style=np.where(is_closed_arc, closed_style, figure.arc_style),
        load=np.where(is_closed_arc, 0, figure.load),
        dashed=figure.dashed | is_closed_arc,
        arrow=np.where(is_closed_arc & is_undirected, 0, figure.arrow),
        label=label,
        caption=caption,
        stripes=stripes if figure.stripes else None,
        crossed=_open(figure.crossed, is_closed_arc),
        shaded=_open(figure.shaded, is_closed_node),
        ringed=_open(figure.ringed, is_closed_node),
        highlights=tuple(
            each._replace(arcs=_open(each.arcs, is_closed_arc)) for each in figure.highlights
        ),
        legend=(*figure.legend, LegendEntry("closed", "closed", "idle")),
    )


def _open(rows: Sequence[int], is_closed: Array) -> list[int]:
    return [row for row in rows if not is_closed[row]]


def _greyed(text: Text) -> Text:
    return tuple(
        tuple(span._replace(colour="idle", bold=False, badge=False) for span in line)
        for line in text
    )
