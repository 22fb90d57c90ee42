"""The figure of a step: the reduced network with its flows, prices, labels and highlights."""

from collections.abc import Iterator

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.moves import Move
from netflow_gui.base.numbers import ratio, show
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.reduction.reduced_network import ArcKind, NodeKind
from netflow_gui.solvers.steps.step import ArcMark, Label
from netflow_gui.solvers.steps.styles import ArcStyle, Highlight, LegendEntry, Line, Span, Text
from netflow_gui.ui.drawing.figures import notation
from netflow_gui.ui.drawing.figures.figure import Figure, NodeStyle, Topology
from netflow_gui.ui.drawing.figures.node_notation import NodeNotation
from netflow_gui.ui.drawing.figures.notation import reduced_cost_span
from netflow_gui.ui.session.flow_snapshot import FlowSnapshot

_BLEND_PARTS = 1000
_LONGEST_REDUCED_COST = ((Span("γ₁ 00", badge=True), Span(" c̄ = −0")),)


def step_figure(
    now: FlowSnapshot, topology: Topology, before: FlowSnapshot | None, blend: float
) -> Figure:
    """Make the figure. `blend` runs from 0 to 1 while widths and numbers change from `before`."""
    view = _StepView(now, before if before and blend < 1 else now, blend)
    reduction, step, labels = now.reduction, now.step, now.state.labels
    real = reduction.nodes.origin >= 0
    node_style = np.full(len(real), NodeStyle.DASHED)
    node_style[real] = view.node_notation.styles()[reduction.nodes.origin[real]]
    amounts = view.amounts()
    style, load, dashed = view.strokes(amounts)
    shaded = list(labels) if step and step.shades_labelled else list(step.shaded if step else ())
    return Figure(
        topology,
        node_style,
        view.caption,
        arc_style=style,
        load=load,
        dashed=dashed,
        arrow=np.where(reduction.arcs.two_way, np.sign(amounts), 1),
        label=view.label,
        legend=tuple(view.keys()),
        caption_room=view.caption_room(),
        label_room=_LONGEST_REDUCED_COST if now.notation.reduced_cost else (),
        shaded=shaded,
        shade_colour="path",
        ringed=[node for node, label in labels.items() if label.amount],
        highlights=tuple(view.highlights()),
        flowing=step.path if step else (),
    )


class _StepView:
    """The styles and texts of one step, part of the way from the step before it."""

    def __init__(self, now: FlowSnapshot, before: FlowSnapshot, blend: float):
        self._now, self._before, self._reduction = now, before, now.reduction
        self._blend = blend * blend * (3 - 2 * blend)
        self.node_notation = NodeNotation(now.reduction.network)
        self._symbols, arcs = now.notation, now.reduction.arcs
        # A solver gives a closed arc the upper bound 0, which alone is no reason to write bounds.
        closed_rows = np.flatnonzero(now.reduction.network.closed_arcs)
        is_closed = np.isin(arcs.origin, closed_rows) & (arcs.kind != int(ArcKind.THROUGH))
        self._arc_notation = notation.ArcNotation.of(
            arcs.lower, arcs.unlimited | is_closed, "cost" if now.has_costs else ""
        )
        self._signs = dict(now.step.path) if now.step and self._symbols.heavy else {}

    def strokes(self, amounts: Array) -> tuple[Array, Array, Array]:
        """Each arc's style, load and dash. In a basis, width shows the tree and not the flow."""
        now, arcs = self._now, self._reduction.arcs
        is_heavy = now.marks == int(ArcMark.HEAVY)
        load = notation.loads(amounts, self._reduction.network)
        style = np.where(
            amounts != 0, ArcStyle.FLOW, np.where(is_heavy, ArcStyle.HEAVY, ArcStyle.IDLE)
        )
        if not self._symbols.at_upper:
            load = np.where(is_heavy, np.maximum(load, notation.HEAVY_LOAD / 3), load)
            return np.where(now.out_of_kilter, ArcStyle.WRONG, style), load, arcs.is_added
        style[is_heavy] = ArcStyle.HEAVY
        style[arcs.kind == int(ArcKind.ARTIFICIAL)] = ArcStyle.WRONG
        is_gone = now.marks == int(ArcMark.DELETED)
        is_gone[list(now.step.decisive_arcs if now.step else ())] = False
        style[is_gone] = ArcStyle.HIDDEN
        return style, np.where(is_heavy, notation.HEAVY_LOAD, 0), now.marks == int(ArcMark.AT_UPPER)

    def amounts(self) -> Array:
        old, new = (
            ExactArray(snapshot.flows, self._reduction.flow_scale).floats()
            for snapshot in (self._before, self._now)
        )
        return old + (new - old) * self._blend

    def label(self, arc: int) -> Text:
        now, reduction, arcs = self._now, self._reduction, self._reduction.arcs
        flow = self._between(self._before.flows[arc], now.flows[arc])
        numbers = (
            abs(flow) if arcs.two_way[arc] else flow,
            arcs.lower[arc],
            reduction.upper_of(arc),
        )
        flow_shown, lower, upper = map(reduction.amount, numbers)
        cost = ratio(int(arcs.cost[arc]), reduction.cost_scale)
        data = self._arc_notation.line(flow_shown, lower, upper, cost)
        if arc in now.unknowns.flows:
            data = (data[0]._replace(text="?", colour="flow"), *data[1:])
        if arc in self._signs:
            data = (
                Span("+" if self._signs[arc] else "−", "path", bold=True, badge=True),
                Span(" "),
                *data,
            )
        # Beside a tableau, which has all the numbers, only the arcs in play need theirs.
        is_idle = (
            reduction.network.problem_type.is_transportation
            and now.method
            and now.method.tableau
            and not flow
            and arcs.kind[arc] != ArcKind.RETURN
            and not now.out_of_kilter[arc]
        )
        is_gone = now.marks[arc] == ArcMark.DELETED or (is_idle and now.marks[arc] != ArcMark.HEAVY)
        if is_gone and not (now.step and arc in now.step.decisive_arcs):
            return ()
        if arcs.kind[arc] == ArcKind.ARTIFICIAL:
            return ((*data[:-1], Span(f" #{arc + 1}", "wrong")),)
        return (data, self._reduced_cost_line(arc)) if self._symbols.reduced_cost else (data,)

    def _reduced_cost_line(self, arc: int) -> Line:
        """The reduced cost, marked if it shows that the arc is not optimal."""
        now, symbols = self._now, self._symbols
        value = self._between(self._before.reduced[arc], now.reduced[arc])
        reduced = f"{symbols.reduced_cost} = {self._reduction.show_price(value)}"
        if symbols.has_kilter_states and now.is_quiz:
            return (reduced_cost_span(reduced),)
        if symbols.has_kilter_states:
            state, number = now.kilter(arc)
            if not state.is_out:
                return Span(state.symbol), reduced_cost_span(f"  {reduced}")
            badge = Span(f"{state.symbol} {show(number)}", "wrong", bold=True, badge=True)
            return badge, reduced_cost_span(f" {reduced}", "wrong")
        if symbols.is_on_residual:
            return (Span(reduced),)
        number_span = Span(f"#{arc + 1}" if symbols.numbers_arcs else "", "foreground")
        if now.marks[arc] in (ArcMark.HEAVY, ArcMark.DELETED) or not now.has_reduced_cost(arc):
            return (number_span,)
        gains = now.reduced[arc] > 0 if now.marks[arc] == ArcMark.AT_UPPER else now.reduced[arc] < 0
        return (
            number_span,
            Span(" "),
            Span(reduced, "wrong", True, True)
            if gains and not now.is_quiz
            else reduced_cost_span(reduced),
        )

    def caption(self, node: int) -> Text:
        now, reduction, lines = self._now, self._reduction, list[Line]()
        origin, kind = int(reduction.nodes.origin[node]), reduction.nodes.kind[node]
        is_split = kind in (NodeKind.ENTRY, NodeKind.EXIT)
        if origin >= 0 and (
            not is_split or reduction.nodes.supply[node] or reduction.nodes.role[node]
        ):
            lines.append(self.node_notation.amounts_line(origin, with_capacity=False))
        if now.has_prices:
            price = self._between(self._before.prices[node], now.prices[node])
            text = self._symbols.format_price(reduction, node, price)
            price_line = notation.price_line(
                f"{self._symbols.price} = ?" if node in now.unknowns.prices else text
            )
            lines = [(*lines[0], Span("  "), *price_line) if any(lines) else price_line]
        if node in now.state.labels:
            lines.append(self._label_line(now.state.labels[node]))
        return tuple(filter(None, lines))

    def caption_room(self) -> Text:
        """A typical label of the labelling method, for which each caption keeps room."""
        names = self._reduction.network.node_table.name[:200]
        if not len(names) or not self._symbols.label:
            return ()
        typical = int(np.argsort([len(name) for name in names])[3 * len(names) // 4])
        return (
            self._label_line(Label(0, 10 * self._reduction.flow_scale, typical, Move(0, True))),
        )

    def highlights(self) -> Iterator[Highlight]:
        step, labels = self._now.step, self._now.state.labels.values()
        if step is None:
            return
        if not step.path:
            yield Highlight([label.move.arc for label in labels if label.move], "path", 0.18)
        yield Highlight([label.move.arc for label in step.labels if label.move], "path", 0.42)
        yield Highlight(step.marked_arcs, "path", 0.42)
        yield Highlight(step.decisive_arcs, "cut", 0.35)
        yield Highlight([] if step.arc is None else [step.arc], "focus", 0.5)

    def keys(self) -> Iterator[LegendEntry]:
        symbols, arcs = self._symbols, self._reduction.arcs
        reduced = symbols.reduced_cost
        badge = "γ₁ 6" if symbols.has_kilter_states else reduced
        fault = "state, kilter number" if symbols.has_kilter_states else "could enter"
        has_artificial = (arcs.kind == int(ArcKind.ARTIFICIAL)).any()
        yield self._arc_notation.key(with_flow=True)
        network = self._reduction.network
        if Feature.NODE_COST in network.problem_type.uses and len(
            network.node_table.cost.nonzero()
        ):
            yield LegendEntry((Span("cost"),), "includes the cost at the tail")
        for is_used, key in (
            (reduced, LegendEntry((reduced_cost_span(reduced),), "reduced cost")),
            (symbols.price, notation.price_key(symbols.price)),
            (
                reduced and not self._now.is_quiz and not symbols.is_on_residual,
                LegendEntry((Span(badge, "wrong", True, True),), fault),
            ),
            (symbols.label, LegendEntry((Span(symbols.label, "path", bold=True),), "label")),
            (symbols.heavy, LegendEntry("heavy", symbols.heavy)),
            (has_artificial, LegendEntry("heavy", "artificial", "wrong")),
            (symbols.at_upper, LegendEntry("dashed", symbols.at_upper, "flow")),
            (not symbols.at_upper and arcs.is_added.any(), LegendEntry("dashed", "added", "idle")),
            (symbols.current_arc, LegendEntry("highlight", symbols.current_arc, "focus")),
            (symbols.decisive_arc, LegendEntry("highlight", symbols.decisive_arc, "cut")),
            (True, LegendEntry("flowing", "sent", "path")),
            (symbols.shade, LegendEntry("shade", symbols.shade, "path")),
        ):
            if is_used:
                yield key

    def _label_line(self, label: Label) -> Line:
        spell = self._symbols.format_label
        return (Span(spell(self._reduction, label), "path", bold=True),) if spell else ()

    def _between(self, old: int, new: int) -> int:
        parts = round(self._blend * _BLEND_PARTS)
        return int(old) + ((int(new) - int(old)) * parts + _BLEND_PARTS // 2) // _BLEND_PARTS
