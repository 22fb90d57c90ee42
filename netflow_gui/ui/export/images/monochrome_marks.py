"""In black and white, letters and dashes show what colours show elsewhere."""

from dataclasses import replace

from netflow_gui.solvers.steps.styles import ArcStyle, Line, Text
from netflow_gui.ui.drawing.figures.figure import Figure

_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰ"


def for_monochrome(figure: Figure) -> Figure:
    """The figure with those marks added, or the same object if it needs none."""
    return _with_full_arcs_dashed(_with_commodity_marks(figure))


def _with_full_arcs_dashed(figure: Figure) -> Figure:
    if not (is_full := figure.arc_style == int(ArcStyle.FULL)).any():
        return figure
    legend = (k._replace(sample="dashed") if k.meaning == "full" else k for k in figure.legend)
    return replace(figure, dashed=figure.dashed | is_full, legend=tuple(legend))


def _with_commodity_marks(figure: Figure) -> Figure:
    """Put a raised letter after each commodity's numbers."""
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
