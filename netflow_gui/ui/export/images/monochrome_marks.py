"""In black and white, a raised letter takes the place of each commodity's colour."""

from dataclasses import replace

from netflow_gui.solvers.steps.styles import Line, Text
from netflow_gui.ui.drawing.figures.figure import Figure

_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰ"


def with_commodity_marks(figure: Figure) -> Figure:
    colours = [key.colour for key in figure.legend if key.colour.startswith("#")]
    if len(colours) < 2:
        return figure
    marks = dict(zip(colours, _LETTERS, strict=False))

    def line(spans: Line) -> Line:
        return tuple(
            span._replace(text=span.text + marks[span.colour], colour="foreground")
            if span.colour in marks
            else span
            for span in spans
        )

    def text(lines: Text) -> Text:
        return tuple(map(line, lines))

    return replace(
        figure,
        label=lambda arc: text(figure.label(arc)),
        caption=lambda node: text(figure.caption(node)),
        legend=tuple(
            k._replace(meaning=k.meaning + marks.get(k.colour, "")) for k in figure.legend
        ),
    )
