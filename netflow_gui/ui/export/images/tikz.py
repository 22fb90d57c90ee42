"""A figure as TikZ that a person can edit: named nodes, arcs between them, and styles on top."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtGui import QColor

from netflow_gui.base.errors import InputError
from netflow_gui.solvers.steps.styles import Highlight, LegendEntry, Line, Stripe
from netflow_gui.ui.drawing.figures.decorations import PALETTE
from netflow_gui.ui.drawing.figures.figure import ARC_COLOURS, NodeStyle
from netflow_gui.ui.drawing.painting import shading, user_colours
from netflow_gui.ui.drawing.painting.arcs import (
    RECEDED_STRENGTH,
    arc_widths,
    arcs_with_a_cross,
    receded_arcs,
)
from netflow_gui.ui.drawing.painting.chart import Chart
from netflow_gui.ui.drawing.painting.nodes import DOT_FILLS
from netflow_gui.ui.drawing.painting.outline_map import map_colours, outlines_in
from netflow_gui.ui.drawing.painting.stripes import band_width, stripe_curves
from netflow_gui.ui.drawing.painting.texts import leader_of
from netflow_gui.ui.drawing.scene import curves
from netflow_gui.ui.drawing.scene.annotations import font_size
from netflow_gui.ui.drawing.scene.text import shortened
from netflow_gui.ui.export.images.export_figure import ExportFigure
from netflow_gui.ui.export.images.latex_text import escaped

MAX_ARCS = 1_000
LIBRARIES = r"\usetikzlibrary{arrows.meta, backgrounds, decorations.markings}"
_POINTS = 0.6
"""TeX points for each pixel of the figure."""
_SCRIPT_PIXELS = 12
"""The size of TeX's script font, in the figure's pixels."""
_MAX_POINTS = 12_000
_NARROW_FONT_GROWTH = 1.2
"""TeX's letters are smaller than the screen's, and would leave a name far from its dot."""
_STYLES = r"""  vertex/.style={draw=foreground, fill=background, text=foreground, line width=0.9pt,
    rounded corners=12pt, minimum size=24pt, inner sep=3pt, font=\sffamily\footnotesize},
  tag/.style={fill=background, rounded corners=3pt, inner sep=1pt, align=center},
  caption/.style={inner sep=1pt, align=center},
  badge/.style={text=background, rounded corners=2pt, inner sep=1.2pt, anchor=base,
    text width={}},
  band/.style={line cap=round, line join=round},
  crossed/.style={postaction=decorate, decoration={markings, mark=at position 0.18 with
    {\draw[-, solid, line width=1.3pt] (-2.5pt,-5pt) -- (-0.5pt,5pt) (1pt,-5pt) -- (3pt,5pt);}}},
  closed/.style={postaction=decorate, decoration={markings, mark=at position 0.18 with
    {\draw[-, solid, line width=1.2pt] (-3pt,-3pt) -- (3pt,3pt) (-3pt,3pt) -- (3pt,-3pt);}}},
  moving/.style={decorate, decoration={markings, mark=between positions 0.15 and 0.9 step 0.24 with
    {\draw[background, line width=2.6pt] (-2pt,-3pt) -- (1pt,0pt) -- (-2pt,3pt);
     \draw[#1, line width=1.4pt] (-2pt,-3pt) -- (1pt,0pt) -- (-2pt,3pt);}}}]"""
_NODE_OPTIONS = {
    NodeStyle.SUPPLY: "fill=supply",
    NodeStyle.DEMAND: "fill=demand",
    NodeStyle.DASHED: "dashed",
    NodeStyle.CLOSED: "dashed, draw=idle, text=idle",
}
_DOT_OPTIONS = _NODE_OPTIONS | {NodeStyle.SUPPLY: "rectangle", NodeStyle.DEMAND: ""}
_SAMPLES = {
    "line": "line width=1.2pt",
    "heavy": "line width=2.7pt",
    "dashed": "line width=1.2pt, dashed",
    "cut": "line width=1.2pt, crossed",
    "closed": "line width=1.2pt, dashed, closed",
    "highlight": "line width=6pt, band, opacity=0.45",
    "flowing": "line width=1.2pt, ->",
    "shade": "line width=8pt, band, opacity=0.17",
    "ring": "line width=1.4pt, double=background, double distance=5pt, band",
}


def can_draw(exported: ExportFigure) -> bool:
    longest = max(exported.size.width(), exported.size.height())
    return len(exported.scene.geometry.curves) <= MAX_ARCS and longest * _POINTS <= _MAX_POINTS


def picture(exported: ExportFigure, loads_libraries: bool = True) -> str:
    if not can_draw(exported):
        raise InputError(
            f"TikZ is written for up to {MAX_ARCS:,} arcs on a sheet that TeX can hold. Use PDF."
        )
    return (f"{LIBRARIES}%\n" if loads_libraries else "") + _Picture(exported).text()


class _Picture:
    """Writes the `tikzpicture` of one figure, and collects the colours that it uses."""

    def __init__(self, exported: ExportFigure):
        self._exported, self._scene = exported, exported.scene
        self._figure, self._geometry = exported.scene.figure, exported.scene.geometry
        self._colours = dict.fromkeys(("foreground", "background", "supply", "demand", "idle"))
        self._line_scale = self._scene.sizes.line_scale * exported.zoom
        self._widths = arc_widths(self._figure) * self._line_scale

    def text(self) -> str:
        parts = {
            "Nodes": [*self._nodes()],
            "Behind them: map, shading and highlights": [
                r"\begin{scope}[on background layer]",
                *self._map(),
                *self._shade(),
                *self._highlights(),
                r"\end{scope}",
            ],
            "Arcs": [*self._arcs()],
            "Labels": [*self._texts(), *self._annotations()],
            "Legend": [self._legend()],
        }
        if charts := [
            line for each in self._exported.placed_charts() for line in self._chart(*each)
        ]:
            parts["Under the drawing"] = charts
        theme = self._exported.theme
        colours = [
            rf"\definecolor{{{self._colour(name)}}}{{HTML}}{{{_code(theme.colour(name))}}}"
            for name in list(self._colours)
        ]
        head = 3 if self._scene.sizes.is_overview else 5
        lines = [
            rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, font=\sffamily\scriptsize,",
            f"  >={{Triangle[length={head:.1f}pt 0.9, width={0.8 * head:.1f}pt 1.2]}},",
            _STYLES,
            *colours,
            *(line for title, part in parts.items() for line in (f"% {title}", *part)),
            r"\end{tikzpicture}%",
        ]
        return "\n".join(lines) + "\n"

    def _colour(self, name: str) -> str:
        self._colours[name] = None
        return name.replace("#", "c")

    def _pen(self, colour: str, width: float, is_dashed: bool) -> str:
        pen = f"{self._colour(colour)}, line width={_pt(width)}"
        return f"{pen}, dashed" if is_dashed else pen

    def _at(self, point: complex) -> str:
        box = self._exported.box
        pixel = (point - complex(box.left, box.top)) * self._exported.zoom
        return f"({pixel.real:.0f},{pixel.imag:.0f})"

    def _path(self, arc: int, is_forward: bool = True) -> str:
        topology, order = self._figure.topology, 1 if is_forward else -1
        start, end = (
            f"(n{node + 1})" for node in (topology.tail[arc], topology.head[arc])[::order]
        )
        if not self._geometry.bulges[arc]:
            return f"{start} -- {end}"
        return (
            f"{start} .. controls "
            f"{' and '.join(map(self._at, self._geometry.curves[arc, 1:3][::order]))} .. {end}"
        )

    def _nodes(self) -> Iterator[str]:
        figure, sizes = self._figure, self._scene.sizes
        size = _pt(2 * sizes.radius * self._exported.zoom)
        if sizes.has_dots:
            yield (
                r"\tikzset{vertex/.style={circle, draw=foreground, fill=background, inner sep=0pt, "
                f"minimum size={size}}}}}"
            )
        elif sizes.name_scale * self._exported.zoom != 1:
            scale = sizes.name_scale * self._exported.zoom
            radius = sizes.radius / sizes.name_scale
            yield (
                rf"\tikzset{{vertex/.append style={{scale={scale:.2f}, inner sep=2pt, "
                f"minimum size={_pt(2 * radius)}, rounded corners={_pt(radius * scale)}}}}}"
            )
        own_fills = user_colours.node_fills(figure)
        strength = 100 if sizes.has_dots else 100 * user_colours.PILL_STRENGTH
        for node, name in enumerate(figure.topology.names):
            style = figure.node_style[node]
            options = ["vertex", (_DOT_OPTIONS if sizes.has_dots else _NODE_OPTIONS).get(style)]
            if sizes.has_dots and style in DOT_FILLS:
                options.append(f"fill={self._colour(DOT_FILLS[style])}")
            if own := own_fills[node]:
                options.append(f"fill={self._colour(PALETTE[own])}!{strength:.0f}!background")
            if node in figure.ringed:
                colour = self._colour(figure.ring_colour)
                options.append(f"draw={colour}, line width={_pt(3.6 * self._line_scale)}")
            if not figure.shown_nodes[node]:
                options.append("opacity=0")
            place = self._at(self._geometry.centres[node])
            text = "" if sizes.has_dots else escaped(shortened(name))
            yield rf"\node[{', '.join(filter(None, options))}] (n{node + 1}) at {place} {{{text}}};"

    def _map(self) -> Iterator[str]:
        box, frame = self._exported.box, self._figure.topology.map_frame
        # Half of the screen's detail keeps the file short, and TeX within its memory.
        outlines = (
            outlines_in(frame, box.grown(3 / self._exported.zoom), self._exported.zoom / 2)
            if frame
            else []
        )
        if not outlines:
            return
        for name, colour in zip(("sea", "border"), map_colours(self._exported.theme), strict=True):
            yield rf"\definecolor{{{name}}}{{HTML}}{{{_code(colour)}}}"
        corner = self._at(complex(box.right, box.bottom))
        yield rf"\begin{{pgfinterruptboundingbox}}\begin{{scope}}\clip (0,0) rectangle {corner};"
        yield rf"\fill[sea] (0,0) rectangle {corner};"
        for outline in outlines:
            points = " ".join(map(self._at, outline.tolist()))
            yield rf"\draw[border, fill=background, band] plot coordinates {{{points}}} -- cycle;"
        yield rf"\end{{scope}}\end{{pgfinterruptboundingbox}}\path (0,0) rectangle {corner};"

    def _shade(self) -> Iterator[str]:
        figure, topology, inside = self._figure, self._figure.topology, {*self._figure.shaded}
        pen = f"band, {self._colour(figure.shade_colour)}!{100 * shading.STRENGTH:.0f}!background"
        margin = self._scene.sizes.shade_radius * self._exported.zoom
        for node in sorted(inside):
            flat = self._scene.shapes.flats[node] + 0.6 / self._exported.zoom
            ends = self._geometry.centres[node] + np.array([-flat, flat])
            yield (
                rf"\draw[{pen}, line width={_pt(2 * margin)}] "
                rf"{' -- '.join(map(self._at, ends))};"
            )
        for arc in range(len(topology.tail)):
            if {topology.tail[arc], topology.head[arc]} <= inside:
                yield rf"\draw[{pen}, line width={_pt(1.3 * margin)}] {self._path(arc)};"

    def _highlights(self) -> Iterator[str]:
        figure = self._figure
        for arcs, colour, strength in (
            Highlight([m.arc for m in figure.flowing], figure.flowing_colour, 0.3),
            *figure.highlights,
        ):
            for arc in (arc for arc in arcs if figure.shown_arcs[arc]):
                pen = f"band, {self._colour(colour)}!{100 * strength:.0f}!background"
                width = _pt(self._widths[arc] + 11 * self._line_scale)
                yield rf"\draw[{pen}, line width={width}] {self._path(arc)};"

    def _arcs(self) -> Iterator[str]:
        figure = self._figure
        shown, has_receded = np.flatnonzero(figure.shown_arcs), receded_arcs(figure)
        has_cross, own_colours = arcs_with_a_cross(self._scene), user_colours.line_colours(figure)
        for arc in shown[np.argsort(figure.arc_style[shown], kind="stable")].tolist():
            stripes = figure.stripes(arc) if figure.stripes else ()
            options = [
                {1: "->", -1: "<-", 0: "-"}[int(figure.arrow[arc])],
                self._colour("muted" if stripes else ARC_COLOURS[figure.arc_style[arc]]),
                f"line width={_pt(self._widths[arc])}",
            ]
            if has_receded[arc]:
                options[:2] = "-", f"idle!{100 * RECEDED_STRENGTH:.0f}!background"
            if own := own_colours[arc]:
                options[1] = self._colour(PALETTE[own])
            if figure.dashed[arc]:
                options.append("dashed")
            if has_cross[arc]:
                options.append("closed")
            crossed = ["crossed"] if arc in figure.crossed else []
            if stripes:
                yield from self._stripes(arc, stripes, ", ".join(options))
                if crossed:
                    yield rf"\path[{options[1]}, crossed] {self._path(arc)};"
            else:
                yield rf"\draw[{', '.join(options + crossed)}] {self._path(arc)};"
        yield from self._diamonds()
        for arc, is_forward in figure.flowing:
            colour = self._colour(figure.flowing_colour)
            yield rf"\path[moving={colour}] {self._path(arc, is_forward)};"

    def _diamonds(self) -> Iterator[str]:
        colours = user_colours.diamond_colours(self._figure)
        for arc in np.flatnonzero((colours > 0) & self._figure.shown_arcs).tolist():
            width = self._widths[arc] / self._exported.zoom
            path = " -- ".join(map(self._at, user_colours.diamond(self._scene, arc, width)))
            fill = self._colour(PALETTE[colours[arc]])
            yield rf"\draw[background, fill={fill}] {path} -- cycle;"

    def _annotations(self) -> Iterator[str]:
        scale = self._scene.sizes.text_scale * self._exported.zoom
        for each in self._scene.annotations:
            growth = scale * font_size(each.is_title) / _SCRIPT_PIXELS
            style = f"caption, text=foreground, scale={growth:.2f}"
            if each.is_title:
                style += r", font=\sffamily\scriptsize\bfseries"
            # The strut keeps a blank line, and keeps a bracket from being read as an option.
            lines = r"\\".join(rf"\strut{{}}{escaped(line)}" for line in each.lines)
            yield rf"\node[{style}] at {self._at(each.centre)} {{{lines}}};"

    def _stripes(self, arc: int, stripes: Sequence[Stripe], head_pen: str) -> Iterator[str]:
        rows, has_head = np.array([arc]), bool(self._figure.arrow[arc])
        scale = self._scene.sizes.line_scale
        head_room = (10 + band_width(stripes) / 2) * scale if has_head else 0
        ends = self._scene.shapes.ends_of(rows, 0, head_room)
        shaft = curves.section(self._geometry.curves[rows], *ends)[0]
        if has_head:
            yield (
                rf"\draw[{head_pen}] {self._at(shaft[3])} -- "
                rf"(n{self._figure.topology.head[arc] + 1});"
            )
        for stripe, width, curve in stripe_curves(shaft, stripes, scale):
            pen = self._pen(stripe.colour, width * self._line_scale, stripe.dashed)
            if stripe.arrow and not has_head:
                pen += ", ->" if stripe.arrow > 0 else ", <-"
            yield r"\draw[{}] {} .. controls {} and {} .. {};".format(pen, *map(self._at, curve))

    def _texts(self) -> Iterator[str]:
        scale = self._scene.sizes.text_scale * self._exported.zoom
        if self._scene.sizes.is_overview:
            scale *= _NARROW_FONT_GROWTH
        for placed in self._scene.texts_in(self._exported.box):
            if placed.has_leader:
                ends = " -- ".join(map(self._at, leader_of(self._scene, placed)))
                yield rf"\draw[{self._colour('muted')}] {ends};"
            style = "caption" if placed.arc is None else "tag"
            if abs(scale - 1) > 0.005:
                style += f", scale={scale:.2f}"
            lines = r"\\".join(map(self._line, placed.text))
            yield rf"\node[{style}] at {self._at(placed.centre)} {{{lines}}};"

    def _line(self, line: Line) -> str:
        parts = []
        for span in (span for span in line if span.text):
            text, colour = "~".join(map(escaped, span.text.split(" "))), self._colour(span.colour)
            text = rf"\textbf{{{text}}}" if span.bold else text
            badge = rf"\tikz[baseline]\node[badge, fill={colour}]{{{text}}};"
            parts.append(badge if span.badge else rf"\textcolor{{{colour}}}{{{text}}}")
        return "".join(parts)

    def _legend(self) -> str:
        box = self._exported.box
        place = self._at(complex(box.centre.real, box.bottom))
        width = _pt(self._exported.size.width())
        keys = "\\quad\n  ".join(map(self._key, self._scene.legend))
        return (
            rf"\node[anchor=north, text width={width}, align=left, text={self._colour('muted')}] "
            rf"at {place} {{" + f"\n  {keys}}};"
        )

    def _chart(self, chart: Chart, corner: complex) -> Iterator[str]:
        exported = self._exported
        middle = complex(exported.box.centre.real, exported.box.top)
        shift = corner - exported.size.width() / 2

        def at(point: complex) -> str:
            return self._at(middle + (shift + point) / exported.zoom)

        for points, colour, width, dashed, strength in chart.strokes:
            ends = "band" if strength == 1 else f"opacity={strength}"
            pen = f"{ends}, {self._pen(colour, width, dashed)}"
            yield rf"\draw[{pen}] {' -- '.join(map(at, points))};"
        for line, centre in chart.texts:
            yield rf"\node[caption] at {at(centre)} {{{self._line(line)}}};"

    def _key(self, key: LegendEntry) -> str:
        if isinstance(key.sample, str):
            pen = f"{self._colour(key.colour)}, {_SAMPLES[key.sample]}"
            sample = rf"\tikz[baseline=-2pt]\draw[{pen}] (0pt,0pt) -- (12pt,0pt);"
        else:
            sample = self._line(key.sample)
        return rf"\mbox{{{sample} {escaped(key.meaning)}}}"


def _pt(length: float) -> str:
    return f"{length * _POINTS:.1f}pt"


def _code(colour: QColor) -> str:
    return colour.name()[1:].upper()
