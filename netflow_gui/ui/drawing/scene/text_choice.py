"""Which texts a view tries to show, in order of importance, and their short forms."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.graph_search import mask
from netflow_gui.base.int_arrays import Array
from netflow_gui.solvers.steps.styles import LegendEntry, Line, Span, Text
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle
from netflow_gui.ui.drawing.scene.geometry import Box
from netflow_gui.ui.drawing.scene.label_placement import MAX_ARCS_TO_AVOID, TextKey
from netflow_gui.ui.drawing.scene.node_shapes import NodeShapes
from netflow_gui.ui.drawing.scene.text import half_size, shortened

_MAX_FULL_TEXTS = 300
_MAX_NAMES, _MAIN_NAMES, _FEW_NAMES = 160, 45, 16
_CROWD = 2_000
"""With more nodes than this in view, only a few of them are named."""
_NAME_CELL = 130 + 24j
_MAX_SHORT_LABELS, _MAIN_SHORT_LABELS, _SHORTEST_LABELLED_ARC = 80, 24, 50
_VISIBLE_ARC, _LEAST_BULGE = 22 + 20j, 6


def texts_to_show(figure: Figure, shapes: NodeShapes, view: Box) -> Iterator[tuple[TextKey, Text]]:
    """The texts in view, the most important first. Some of them are empty."""
    geometry, sizes = shapes.geometry, shapes.sizes
    nodes, arcs = figure.shown_nodes, figure.shown_arcs
    if not figure.topology.is_small:
        nodes, arcs = nodes & view.holds(geometry.centres), arcs & view.holds(geometry.middles)
    if sizes.is_overview:
        yield from _overview_texts(figure, shapes, np.flatnonzero(nodes), arcs)
        return
    for node in _by_importance(_few(nodes, figure.node_style > 0), figure.node_importance):
        yield TextKey("caption", node), figure.caption(node)
    for arc in _by_importance(_few(arcs, figure.used_arcs), figure.arc_importance):
        yield TextKey("label", arc), figure.label(arc)


def name_text(figure: Figure, node: int) -> Text:
    colour = "idle" if figure.node_style[node] == NodeStyle.CLOSED else "foreground"
    return ((Span(shortened(figure.topology.names[node]), colour),),)


def short_caption(figure: Figure, node: int) -> Text:
    """The bold parts of the caption, on one line. They are set lighter than the name."""
    spans = []
    for span in (span for line in figure.caption(node) for span in line if span.bold):
        colour = "muted" if span.colour == "foreground" else span.colour
        spans += [Span(" "), span._replace(colour=colour, bold=span.badge)]
    return (tuple(spans[1:]),) if spans else ()


def overview_legend(figure: Figure) -> tuple[LegendEntry, ...]:
    """The legend without the entries for numbers that an overview leaves out."""
    entries, has_labels = (
        [],
        figure.topology.is_classroom or 0 < figure.used_count <= MAX_ARCS_TO_AVOID,
    )
    for entry in figure.legend:
        if isinstance(entry.sample, str):
            entries.append(entry)
        elif not entry.meaning and has_labels:
            entries.append(entry._replace(sample=_main_part(entry.sample)))
        elif entry.meaning and any(span.bold for span in entry.sample):
            entries.append(entry)
    return tuple(entries)


def with_lone_word_explained(entry: LegendEntry) -> LegendEntry:
    """A single word, such as "flow", would not say that it stands for the arcs' numbers."""
    sample = entry.sample
    if entry.meaning or isinstance(sample, str) or len(sample) != 1 or not sample[0].text.isalpha():
        return entry
    return entry._replace(sample=(Span("on the arcs: "), *sample))


def _overview_texts(
    figure: Figure, shapes: NodeShapes, nodes: Array, arcs: Array
) -> Iterator[tuple[TextKey, Text]]:
    """Names come first, then the nodes' amounts, then the flows."""
    named = _by_importance(nodes, figure.node_importance, _CROWD)
    if len(nodes) > _MAX_NAMES:
        named = _spread_out(named, shapes)[: _MAIN_NAMES if len(nodes) <= _CROWD else _FEW_NAMES]
    if shapes.sizes.has_dots:
        yield from ((TextKey("name", node), name_text(figure, node)) for node in named)
    yield from ((TextKey("caption", node), short_caption(figure, node)) for node in named)
    rows = _traceable(np.flatnonzero(arcs & _labelled_arcs(figure)), shapes)
    most = _MAX_SHORT_LABELS if len(nodes) <= _MAX_NAMES else _MAIN_SHORT_LABELS
    for arc in _by_importance(rows, figure.arc_importance, most):
        text = tuple(map(_main_part, figure.label(arc)[:1]))
        # Enough of the arc must stay in sight on either side of its label.
        span = np.diff(shapes.geometry.curves[arc, ::3])[0] / shapes.sizes.text_scale
        half = half_size(text) + _VISIBLE_ARC
        if abs(span.real) > 2 * half.real or abs(span.imag) > 2 * half.imag:
            yield TextKey("label", arc), text


def _traceable(rows: Array, shapes: NodeShapes) -> Array:
    """The arcs that are long enough for a label, and not too near a parallel one among them."""
    geometry, scale = shapes.geometry, shapes.sizes.text_scale
    _, group, sizes = np.unique(
        geometry.parallel_groups[rows], return_inverse=True, return_counts=True
    )
    is_apart = (sizes[group] == 1) | (geometry.bulges[rows] > _LEAST_BULGE * scale)
    return rows[is_apart & (geometry.lengths[rows] > _SHORTEST_LABELLED_ARC * scale)]


def _spread_out(nodes: list[int], shapes: NodeShapes) -> list[int]:
    """The first of the nodes in each cell of a grid, so that names do not crowd in one place."""
    centres = shapes.centres[nodes] / shapes.sizes.text_scale
    cells = centres.real // _NAME_CELL.real + 1j * (centres.imag // _NAME_CELL.imag)
    return [nodes[index] for index in np.sort(np.unique(cells, return_index=True)[1])]


def _labelled_arcs(figure: Figure) -> Array:
    """The arcs that may have a label in an overview. Among too many, one could not be traced."""
    if figure.topology.is_classroom and not figure.has_flow:
        return figure.shown_arcs
    if figure.used_count > MAX_ARCS_TO_AVOID:
        return mask([move.arc for move in figure.flowing], len(figure.load))
    return figure.used_arcs


def _main_part(line: Line) -> Line:
    """The line up to its last bold span, which is the flow, or all of it if nothing is bold."""
    bold = [index for index, span in enumerate(line) if span.bold]
    return line[: bold[-1] + 1] if bold else line


def _few(is_in_view: Array, is_important: Array) -> Array:
    """All the rows in view if they are few, or else the important ones if those are."""
    rows = np.flatnonzero(is_in_view)
    groups = (rows, rows[is_important[rows]], rows[:0])
    return next(group for group in groups if len(group) <= _MAX_FULL_TEXTS)


def _by_importance(rows: Array, importance: Array, most: int | None = None) -> list[int]:
    if most is not None and len(rows) > most:
        rows = np.sort(rows[np.argpartition(-importance[rows], most)[:most]])
    return rows[np.argsort(-importance[rows], kind="stable")].tolist()
