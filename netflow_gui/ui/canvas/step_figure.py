"""The figure of a step: the stage with its flows, prices, labels and highlights."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.model.exact import Exact
from netflow_gui.model.integers import Array
from netflow_gui.model.numbers import ratio, show
from netflow_gui.solvers.stage import ArcKind, NodeKind
from netflow_gui.solvers.step import Label, Move
from netflow_gui.ui.canvas import notation
from netflow_gui.ui.canvas.figure import (
    ArcStyle,
    Figure,
    Glow,
    Key,
    Line,
    NodeStyle,
    Skeleton,
    Span,
    Text,
)
from netflow_gui.ui.run.moment import Moment

_BLEND_PARTS = 1000


def step_figure(now: Moment, skeleton: Skeleton, before: Moment | None, blend: float) -> Figure:
    """`blend` runs from 0 to 1 while widths and numbers glide from `before` to `now`."""
    view = _StepView(now, before if before and blend < 1 else now, blend)
    stage, step, labels = now.stage, now.step, now.state.labels
    real = stage.nodes.origin >= 0
    node_style = np.full(len(real), NodeStyle.DASHED)
    node_style[real] = notation.node_styles(stage.network, view.supplies)[stage.nodes.origin[real]]
    amounts = view.amounts()
    carrying = np.where(amounts != 0, ArcStyle.FLOW, ArcStyle.IDLE)
    return Figure(
        skeleton,
        node_style,
        view.caption,
        arc_style=np.where(now.out_of_kilter, ArcStyle.WRONG, carrying),
        load=notation.loads(amounts, stage.network),
        dashed=stage.arcs.kind == int(ArcKind.ADDED),
        arrow=np.where(stage.arcs.two_way, np.sign(amounts), 1),
        label=view.label,
        legend=tuple(view.keys()),
        caption_room=view.caption_room(),
        label_room=((Span("γ₁ 00", badge=True), Span(" c̄ = −0")),) * now.has_prices,
        shaded=list(labels) if step and step.shades_labelled else (),
        shade_ink="path",
        ringed=list(labels),
        glows=tuple(view.glows()),
        flowing=step.path if step else (),
    )


class _StepView:
    def __init__(self, now: Moment, before: Moment, blend: float):
        self._now, self._before, self._stage = now, before, now.stage
        self._blend = blend * blend * (3 - 2 * blend)
        self.supplies = now.stage.network.supplies()
        has_lower = bool((now.stage.arcs.lower != 0).any())
        self._writing = notation.ArcNotation(has_lower, now.has_prices)

    def amounts(self) -> Array:
        old, new = (
            Exact(moment.flows, self._stage.flow_scale).floats()
            for moment in (self._before, self._now)
        )
        return old + (new - old) * self._blend

    def label(self, arc: int) -> Text:
        now, stage, arcs = self._now, self._stage, self._stage.arcs
        flow = self._between(self._before.flows[arc], now.flows[arc])
        numbers = (abs(flow) if arcs.two_way[arc] else flow, arcs.lower[arc], stage.upper_of(arc))
        flow_shown, lower, upper = map(stage.amount, numbers)
        cost = ratio(int(arcs.cost[arc]), stage.cost_scale)
        data = self._writing.line(flow_shown, lower, upper, cost)
        if not now.has_prices:
            return (data,)
        reduced = stage.show_price(self._between(self._before.reduced[arc], now.reduced[arc]))
        state, number = now.kilter(arc)
        if state.is_out:
            badge = Span(f"{state.symbol} {show(number)}", "wrong", bold=True, badge=True)
            return data, (badge, Span(f" c̄ = {reduced}", "wrong"))
        return data, (Span(state.symbol), Span(f"  c̄ = {reduced}"))

    def caption(self, node: int) -> Text:
        now, stage, lines = self._now, self._stage, list[Line]()
        origin, kind = int(stage.nodes.origin[node]), stage.nodes.kind[node]
        is_split = kind in (NodeKind.ENTRY, NodeKind.EXIT)
        if origin >= 0 and (not is_split or stage.nodes.supply[node] or stage.nodes.role[node]):
            lines.append(notation.node_line(stage.network, self.supplies, origin, False))
        if now.has_prices:
            price = self._between(self._before.prices[node], now.prices[node])
            price_line = notation.price_line(stage.show_price(price))
            lines = [(*lines[0], Span("  "), *price_line) if any(lines) else price_line]
        if node in now.state.labels:
            lines.append(self._label_line(now.state.labels[node]))
        return tuple(filter(None, lines))

    def caption_room(self) -> Text:
        names = self._stage.network.node_table.name[:200]
        if not len(names):
            return ()
        typical = int(np.argsort([len(name) for name in names])[3 * len(names) // 4])
        return (self._label_line(Label(0, 10 * self._stage.flow_scale, typical, Move(0, True))),)

    def glows(self) -> Iterator[Glow]:
        step, labels = self._now.step, self._now.state.labels.values()
        if step is None:
            return
        if not step.path:
            yield Glow([label.move.arc for label in labels if label.move], "path", 0.18)
        yield Glow([label.move.arc for label in step.labels if label.move], "path", 0.42)
        yield Glow(step.decisive_arcs, "cut", 0.35)
        yield Glow([] if step.arc is None else [step.arc], "focus", 0.5)

    def keys(self) -> Iterator[Key]:
        now = self._now
        yield self._writing.key(with_flow=True)
        if now.has_prices:
            yield Key((Span("c̄"),), "reduced cost")
            yield notation.PRICE_KEY
            yield Key((Span("γ₁ 6", "wrong", True, True),), "state, kilter number")
            yield Key("glow", "current arc", "focus")
        if now.method:
            yield Key((Span(now.method.label_key, "path", bold=True),), "label")
        if (now.stage.arcs.kind == int(ArcKind.ADDED)).any():
            yield Key("dashed", "added arc", "idle")

    def _label_line(self, label: Label) -> Line:
        method = self._now.method
        return (Span(method.spell_label(self._stage, label), "path", bold=True),) if method else ()

    def _between(self, old: int, new: int) -> int:
        parts = round(self._blend * _BLEND_PARTS)
        return int(old) + ((int(new) - int(old)) * parts + _BLEND_PARTS // 2) // _BLEND_PARTS
