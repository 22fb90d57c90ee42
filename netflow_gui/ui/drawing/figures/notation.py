"""How an arc's and a node's numbers are written on the canvas, and what the legend says of them."""

from dataclasses import dataclass

import numpy as np

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.model.network import Network
from netflow_gui.model.schema import Feature
from netflow_gui.model.tables import Role
from netflow_gui.solvers.steps.styles import LegendEntry, Line, Span
from netflow_gui.ui.drawing.figures.figure import NodeStyle

HEAVY_LOAD = 0.55
"""The width of an arc in a basis, as if it carried this share of the most flow."""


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
        written = None if flow is None else show(flow)
        price = show(-cost if self.cost_word == "profit" else cost)
        return self._line(written, show(lower), show(upper), price, "flow" if flow else "muted")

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
        if flow is None:
            return (Span(data[0] if len(data) == 1 else f"({', '.join(data)})", "foreground"),)
        rest = f" / {upper}" if is_fraction else f" ({', '.join(data)})"
        return Span(flow, colour, bold=True), Span(rest)


def node_line(
    network: Network, supplies: ExactArray, node: int, with_capacity: bool = True
) -> Line:
    """A node's role, supply and capacity. What the problem does not use is faint."""
    nodes, uses = network.node_table, network.problem_type.uses
    role, capacity = Role(nodes.role[node]), nodes.capacity[node]
    supply = supplies[node] if Feature.SUPPLY in uses else nodes.supply[node]
    parts = []
    if role:
        parts.append((role.word, "slack" if role == Role.SLACK else "terminals"))
    if supply:
        parts.append((f"{'+' if supply > 0 else ''}{show(supply)}", "supply"))
    if with_capacity and capacity != INFINITY:
        parts.append((f"≤ {show(capacity)}", "capacity"))
    return tuple(
        Span(
            (" " if index else "") + text, "foreground" if use in uses else "idle", bold=use in uses
        )
        for index, (text, use) in enumerate(parts)
    )


def node_keys(network: Network) -> list[LegendEntry]:
    keys = []
    if network.problem_type.has_supplies:
        keys.append(LegendEntry((Span("+/−", "foreground", bold=True),), "supply/demand"))
    if not network.node_table.capacity.infinite.all():
        keys.append(LegendEntry((Span("≤", "foreground", bold=True),), "node capacity"))
    return keys


def node_styles(network: Network, supplies: ExactArray) -> Array:
    role, problem_type = network.node_table.role, network.problem_type
    if problem_type.maximises_flow:
        is_source, is_sink = role == int(Role.SOURCE), role == int(Role.SINK)
    else:
        is_source, is_sink = supplies.numerators > 0, supplies.numerators < 0
    is_slack = (role == int(Role.SLACK)) & (Feature.SLACK in problem_type.uses)
    return np.select(
        [is_slack, is_source, is_sink], [NodeStyle.DASHED, NodeStyle.SUPPLY, NodeStyle.DEMAND]
    )


def price_line(price: str) -> Line:
    return (Span(price, "cut"),)


def price_key(symbol: str) -> LegendEntry:
    return LegendEntry(price_line(symbol), "price")


def loads(flows: Array, network: Network) -> Array:
    """Each flow as a share of the most that an arc is likely to carry.

    The scale comes from the network's data, so that widths can be compared from step to step.
    """
    upper, supply = network.arc_table.upper, network.supplies().floats()
    likely = [supply[supply > 0].sum(), upper.floats()[~upper.infinite].max(initial=0)]
    full = min((amount for amount in likely if amount > 0), default=0)
    return abs(flows) / (max(full, abs(flows).max(initial=0)) or 1)
