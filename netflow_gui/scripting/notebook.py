"""Pictures for notebooks. Qt is loaded only when one is drawn, and needs no display."""

import base64
import html
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.step import Step

Drawable: TypeAlias = Network | Result | Step

MAX_ARCS = 20_000
"""A larger network is shown as text, since its picture would swamp the notebook."""
_MAX_FRAMES = 60
_SIZE = 840, 480
_SHOW_FRAME = (
    "const frames = this.closest('div').querySelectorAll('figure');"
    "frames.forEach((frame, index) => frame.hidden = index != this.value);"
)


def svg_of(subject: Drawable) -> str | None:
    if isinstance(subject, Step) and subject.origin is None:
        return None
    if len(network_of(subject).arc_table) > MAX_ARCS:
        return None
    from netflow_gui.ui.export import headless

    return headless.svg_text(subject, _SIZE)


def page_of(network: Network, algorithm: str, rule: str | None) -> str | None:
    """A run as HTML with a slider. A long run shows only some of its steps, evenly spread."""
    if len(network.arc_table) > MAX_ARCS // _MAX_FRAMES:
        return None
    from netflow_gui.ui.export import headless

    frames = headless.svg_frames(network, algorithm, rule, _MAX_FRAMES, _SIZE)
    figures = (
        f'<figure style="margin: 0" {"hidden" if index else ""}>'
        '<img alt="" style="max-width: 100%" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
        '<figcaption class="tex2jax_ignore mathjax_ignore" style="min-height: '
        f'4.5em">{html.escape(text)}</figcaption></figure>'
        for index, (text, svg) in enumerate(frames)
    )
    slider = (
        '<input type="range" aria-label="Step" style="width: 100%" min="0" '
        f'max="{len(frames) - 1}" '
        f'value="0" oninput="{_SHOW_FRAME}">'
    )
    return f'<div style="max-width: {_SIZE[0]}px">{slider}{"".join(figures)}</div>'


def network_of(subject: Drawable) -> Network:
    if isinstance(subject, Step):
        if subject.origin is None:
            raise InputError("Only the steps that steps() gives can be drawn.")
        return subject.origin.network
    return subject if isinstance(subject, Network) else subject.network
