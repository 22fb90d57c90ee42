"""The figure of a sketch: the user's network, with its ties as arcs of a second layer."""

from collections.abc import Sequence

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network
from netflow_gui.solvers.steps.problem_view import Sketch, Tie
from netflow_gui.solvers.steps.styles import Text
from netflow_gui.ui.drawing.figures import notation
from netflow_gui.ui.drawing.figures.figure import Figure, Skeleton


def sketch_figure(
    sketch: Sketch, network: Network, skeleton: Skeleton, before: Sketch | None, blend: float
) -> Figure:
    """`blend` runs from 0 to 1 while widths glide from `before`."""
    count, node_count, supplies = len(sketch.load), len(network.node_table), network.supplies()
    load = sketch.load if before is None else before.load + (sketch.load - before.load) * blend

    def with_ties(column: Array, name: str) -> Array:
        return np.append(column, [getattr(tie, name) for tie in sketch.ties]).astype(column.dtype)

    def label(arc: int) -> Text:
        return sketch.label(arc) if arc < count else sketch.ties[arc - count].text

    def caption(node: int) -> Text:
        if node >= node_count:
            return ()
        return tuple(
            filter(None, [notation.node_line(network, supplies, node), *sketch.caption(node)])
        )

    def with_copies(nodes: Sequence[int]) -> list[int]:
        return np.flatnonzero(np.isin(skeleton.node_origin, nodes)).tolist()

    return Figure(
        skeleton,
        notation.node_styles(network, supplies)[skeleton.node_origin],
        caption,
        arc_style=with_ties(sketch.style, "style"),
        load=with_ties(load, "load"),
        dashed=with_ties(np.zeros(count, bool), "dashed"),
        arrow=with_ties(sketch.arrow, "arrow"),
        label=label,
        legend=(*sketch.legend, *notation.node_keys(network)),
        crossed=sketch.crossed,
        shaded=sketch.shaded,
        shade_ink=sketch.shade_ink,
        ringed=with_copies(sketch.ringed),
        ring_ink=sketch.ring_ink,
        glows=sketch.glows,
        flowing=sketch.flowing,
        strands=sketch.strands,
        is_dense=sketch.is_dense,
        plot=sketch.plot,
    )


def tie_places(ties: Sequence[Tie]) -> tuple[tuple[int, int, int], ...]:
    """All of the ties that a skeleton depends on."""
    return tuple((tie.tail, tie.head, tie.requirement) for tie in ties)
