"""How an arc's numbers are written on the canvas, and the parts that nodes' captions share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, ratio, show, show_readable
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.solvers.steps.styles import Detail, LegendEntry, Line, Span

HEAVY_LOAD = 0.55
"""The width of an arc in a basis, as if it carried this share of the most flow."""
COLUMN_DETAILS = {
    "lower": Detail.BOUNDS,
    "upper": Detail.BOUNDS,
    "cost": Detail.COSTS,
    "fixed_cost": Detail.COSTS,
    "capacity": Detail.BOUNDS,
}


@dataclass(frozen=True)
class ArcNotation:
    """The form of an arc's label. It leaves out the numbers that no arc of the network uses."""

    has_lower: bool
    has_upper: bool
    cost_word: str
    """Either "cost", or "profit" for a cost that is written as its negative, or nothing."""

    @classmethod
    def of(cls, lower: Array, unlimited: Array, cost_word: str) -> "ArcNotation":
        has_lower = bool((lower != 0).any())
        return cls(has_lower, has_lower or not cost_word or not unlimited.all(), cost_word)

    def line(self, flow: Number | None, lower: Number, upper: Number, cost: Number) -> Line:
        written = None if flow is None else show_in_label(flow)
        price = show_in_label(-cost if self.cost_word == "profit" else cost)
        return self._line(
            written, show_in_label(lower), show_in_label(upper), price, "flow" if flow else "muted"
        )

    @property
    def columns(self) -> tuple[str, ...]:
        is_written = {"lower": self.has_lower, "upper": self.has_upper, "cost": self.cost_word}
        return tuple(column for column in is_written if is_written[column])

    def key(self, with_flow: bool) -> LegendEntry:
        """The legend's entry, which is a label with words in place of the numbers."""
        flow = "flow" if with_flow else None
        upper = "upper" if self.has_lower or self.cost_word else "capacity"
        return LegendEntry(self._line(flow, "lower", upper, self.cost_word, "flow"), "")

    def _line(self, flow: str | None, lower: str, upper: str, cost: str, colour: str) -> Line:
        texts = {"lower": lower, "upper": upper, "cost": cost}
        data = [texts[column] for column in self.columns]
        is_fraction = len(data) == 1 and self.has_upper
        details = tuple(COLUMN_DETAILS[column] for column in self.columns)
        if flow is None:
            text = data[0] if len(data) == 1 else f"({', '.join(data)})"
            return (Span(text, "foreground", details=details),)
        rest = f" / {upper}" if is_fraction else f" ({', '.join(data)})"
        return Span(flow, colour, bold=True), Span(rest, details=details)


def show_in_label(value: Number) -> str:
    """Rounded for reading, but not grouped, because commas part the numbers of a label."""
    return show_readable(value).replace(",", "")


def terms_line(network: Network, arc: int, flow: Number | None) -> Line:
    """An arc's gain, fixed cost and bundles, which go under its other numbers."""
    arcs, spans = network.arc_table, []
    if (gain := arcs.gain[arc]) != 1:
        arriving = f" = {show_readable(ratio(flow * gain, 1))}" if flow else ""
        spans.append(data_span(network, f"×{show(gain)}{arriving}", Feature.GAIN, "gain"))
    if fixed_cost := arcs.fixed_cost[arc]:
        spans.append(fixed_cost_span(network, fixed_cost, None if flow is None else flow != 0))
    if arcs.bundles[arc] and Feature.BUNDLES in network.problem_type.uses:
        bundles = (each for each in network.extras.bundles if each.name in arcs.bundles[arc])
        spans += [
            Span(f"{each.name} ≤ {show_readable(each.upper)}", "limit", details=(Detail.BOUNDS,))
            for each in bundles
        ]
    return spaced(spans, "  ")


def terms_keys(network: Network, has_flows: bool) -> list[LegendEntry]:
    """The legend's entries for gains, for fixed costs of nodes and arcs, and for bundles."""
    nodes, arcs, uses, keys = network.node_table, network.arc_table, network.problem_type.uses, []
    if Feature.GAIN in uses and len(arcs.filled_rows("gain")):
        meaning = "gain = what arrives" if has_flows else "gain"
        keys.append(LegendEntry((Span("×", "foreground"),), meaning))
    has_fixed_costs = len(nodes.fixed_cost.nonzero()) or len(arcs.fixed_cost.nonzero())
    if Feature.FIXED_COST in uses and has_fixed_costs:
        fixed = partial(Span, "fixed", details=(Detail.COSTS,))
        if has_flows:
            keys.append(LegendEntry((fixed("flow", bold=True, badge=True),), "cost paid"))
            keys.append(LegendEntry((fixed(),), "cost not paid"))
        else:
            keys.append(LegendEntry((fixed("foreground"),), "cost, paid once if used"))
    if Feature.BUNDLES in uses and network.extras.bundles:
        keys.append(
            LegendEntry(
                (Span("name ≤", "limit", details=(Detail.BOUNDS,)),), "limit shared by a bundle"
            )
        )
    return keys


def data_span(network: Network, text: str, feature: Feature, column: str) -> Span:
    """A value of the network, which is faint if the problem does not use it."""
    details = (COLUMN_DETAILS[column],) if column in COLUMN_DETAILS else ()
    if feature not in network.problem_type.uses:
        return Span(text, "idle", details=details)
    return Span(text, "foreground", column=column, details=details)


def fixed_cost_span(network: Network, cost: Number, is_paid: bool | None) -> Span:
    """A fixed cost, which is a badge if the answer pays it. `is_paid` is None without an answer."""
    span = data_span(network, f"fixed {show_readable(cost)}", Feature.FIXED_COST, "fixed_cost")
    if is_paid is None or Feature.FIXED_COST not in network.problem_type.uses:
        return span
    return span._replace(colour="flow" if is_paid else "muted", bold=is_paid, badge=is_paid)


def spaced(spans: Sequence[Span], gap: str) -> Line:
    """The spans as one line, with the gap between each two."""
    return tuple(part for span in spans for part in (Span(gap), span))[1:]


def price_line(price: str) -> Line:
    return (Span(price, "cut", details=(Detail.PRICES,)),)


def reduced_cost_span(text: str, colour: str = "muted") -> Span:
    return Span(text, colour, details=(Detail.PRICES,))


def price_key(symbol: str) -> LegendEntry:
    return LegendEntry(price_line(symbol), "price")


def loads(flows: Array, network: Network) -> Array:
    """Each flow as a share of the most that an arc is likely to carry.

    The scale comes from the network's data, so that widths can be compared from step to step.
    """
    upper, supply = network.arc_table.upper, network.supplies().floats()
    total = max(supply[supply > 0].sum(), -supply[supply < 0].sum())
    likely = [total, upper.floats()[~upper.infinite].max(initial=0)]
    full = min((amount for amount in likely if amount > 0), default=0)
    return abs(flows) / (max(full, abs(flows).max(initial=0)) or 1)
