"""Commodities in separate layers, fed from one source and into one sink: Jewell's Fig. IV.3.

Nodes and arcs are numbered layer by layer. The source and the sink follow, and the feeders.
"""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.solvers.steps.problem_view import Feeder, ProblemView
from netflow_gui.solvers.steps.styles import ArcStyle, LegendEntry, Span, Stripe, Text
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle, Topology

_WIDTH, _SLANT, _GAP, _MARGIN = 700, 160, 100, 170
_TOTAL_HEIGHT, _LEAST_HEIGHT = 460, 110
_FEEDER_KEY = LegendEntry((Span("(3)"),), "on a feeder: supply or demand")

FeederPlaces = tuple[tuple[int, int, bool], ...]
"""Each feeder's layer and node, and whether it comes from the source."""


def feeder_places(feeders: Sequence[Sequence[Feeder]]) -> FeederPlaces:
    return tuple((k, f.node, f.is_supply) for k, each in enumerate(feeders) for f in each)


def layered_topology(own: Topology, count: int, feeders: FeederPlaces) -> Topology:
    """The layers are flattened and slanted, as if they lay one above the other."""
    nodes, arcs = len(own.centres), len(own.tail)
    x, y = (_from_0_to_1(part) for part in (own.centres.real, own.centres.imag))
    height = max((_TOTAL_HEIGHT + _GAP) / count - _GAP, _LEAST_HEIGHT) if np.ptp(y) else 0
    plane = _WIDTH * x + _SLANT * (0.5 - y) + 1j * height * y
    centres = np.concatenate([plane + 1j * k * (height + _GAP) for k in range(count)])
    middle = 1j * (centres.imag.min() + centres.imag.max()) / 2
    ends = centres.real.min() - _MARGIN + middle, centres.real.max() + _MARGIN + middle
    source, offsets = count * nodes, np.repeat(nodes * np.arange(count), arcs)
    tails = [source if is_supply else k * nodes + node for k, node, is_supply in feeders]
    heads = [k * nodes + node if is_supply else source + 1 for k, node, is_supply in feeders]
    total = count * arcs + len(feeders)
    automatic = np.full(total, np.nan)
    return Topology(
        centres=np.append(centres, ends),
        names=np.append(np.tile(own.names, count), np.array(["source", "sink"], object)),
        node_origin=np.append(np.tile(own.node_origin, count), [-1, -1]),
        tail=np.append(np.tile(own.tail, count) + offsets, np.array(tails, np.int64)),
        head=np.append(np.tile(own.head, count) + offsets, np.array(heads, np.int64)),
        arc_origin=np.append(np.tile(own.arc_origin, count), np.full(len(feeders), -1)),
        own=np.zeros(total, bool),
        outer=np.zeros(total),
        bend=automatic,
        label_along=automatic,
        label_aside=automatic,
    )


def layered_figure(
    view: ProblemView,
    layers: Sequence[Figure],
    feeders: Sequence[Sequence[Feeder]],
    topology: Topology,
) -> Figure:
    """Join the figures of `view.layers` into one."""
    nodes, arcs = len(layers[0].node_style), len(layers[0].arc_style)
    every_feeder, first_feeder = [f for each in feeders for f in each], arcs * len(layers)
    row_of = {(k, n): first_feeder + row for row, (k, n, _) in enumerate(feeder_places(feeders))}

    def joined(name: str, of_feeders: object) -> Array:
        columns = [getattr(figure, name) for figure in layers]
        added = np.broadcast_to(np.asarray(of_feeders, columns[0].dtype), len(every_feeder))
        return np.concatenate([*columns, added])

    def rows(name: str, size: int) -> list[int]:
        each_layer = enumerate(getattr(figure, name) for figure in layers)
        return [k * size + row for k, each in each_layer for row in each if row < size]

    def caption(node: int) -> Text:
        return layers[node // nodes].caption(node % nodes) if node < nodes * len(layers) else ()

    def label(arc: int) -> Text:
        if arc >= first_feeder:
            return every_feeder[arc - first_feeder].text
        return layers[arc // arcs].label(arc % arcs)

    def stripes(arc: int) -> Sequence[Stripe]:
        if arc >= first_feeder:
            return every_feeder[arc - first_feeder].stripes
        of_layer = layers[arc // arcs].stripes
        return of_layer(arc % arcs) if of_layer else ()

    is_used = [any(stripe.arrow for stripe in feeder.stripes) for feeder in every_feeder]
    flowing = [Move(k * arcs + a, way) for k, each in enumerate(layers) for a, way in each.flowing]
    for k, layer in enumerate(view.layers):
        flowing += [Move(row_of[k, node], way) for node, way in layer.flowing_feeders]
    return Figure(
        topology,
        np.concatenate([*(figure.node_style for figure in layers), [NodeStyle.DASHED] * 2]),
        caption,
        arc_style=joined("arc_style", np.where(is_used, ArcStyle.FLOW, ArcStyle.FAINT)),
        load=joined("load", 0),
        dashed=joined("dashed", False),
        arrow=joined("arrow", 1),
        label=label,
        legend=(*dict.fromkeys((*view.legend, *layers[0].legend)), _FEEDER_KEY),
        crossed=rows("crossed", arcs),
        ringed=rows("ringed", nodes),
        ring_colour=view.ring_colour,
        highlights=tuple(
            each._replace(arcs=[k * arcs + arc for arc in each.arcs])
            for k, figure in enumerate(layers)
            for each in figure.highlights
        ),
        flowing=flowing,
        flowing_colour=layers[0].flowing_colour,
        stripes=stripes,
    )


def _from_0_to_1(values: Array) -> Array:
    return (values - values.min()) / (np.ptp(values) or 1)
