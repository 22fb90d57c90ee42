"""Leaving the prices, the costs or the bounds out of a figure's texts and its legend."""

import dataclasses
from collections.abc import Set

from netflow_gui.solvers.steps.styles import Detail, Line, Span, Text
from netflow_gui.ui.drawing.figures.figure import Figure
from netflow_gui.ui.drawing.figures.notation import COLUMN_DETAILS


def without_details(figure: Figure, hidden: Set[Detail]) -> Figure:
    if not hidden:
        return figure

    def shortened(text: Text) -> Text:
        return tuple(filter(None, (_line_without(line, hidden) for line in text)))

    legend = [
        key
        if isinstance(key.sample, str)
        else key._replace(sample=_line_without(key.sample, hidden))
        for key in figure.legend
    ]
    return dataclasses.replace(
        figure,
        label=lambda arc: shortened(figure.label(arc)),
        caption=lambda node: shortened(figure.caption(node)),
        legend=tuple(key for key in legend if key.sample),
        numbers=tuple(each for each in figure.numbers if COLUMN_DETAILS[each] not in hidden),
    )


def _line_without(line: Line, hidden: Set[Detail]) -> Line:
    spans = [_span_without(span, hidden) for span in line]
    while spans and not spans[-1].text.strip():
        spans.pop()
    return tuple(span for span in spans if span.text)


def _span_without(span: Span, hidden: Set[Detail]) -> Span:
    is_kept = [detail not in hidden for detail in span.details]
    if all(is_kept):
        return span
    if not any(is_kept):
        return Span("")
    gap, _, entries = span.text.removesuffix(")").partition("(")
    kept = [entry for entry, keep in zip(entries.split(", "), is_kept, strict=True) if keep]
    return span._replace(text=f"{gap}({', '.join(kept)})")
