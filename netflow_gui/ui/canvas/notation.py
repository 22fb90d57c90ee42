"""How an arc's and a node's numbers are written on the canvas, and what the legend says of them."""

from dataclasses import dataclass

import numpy as np

from netflow_gui.model.exact import Exact
from netflow_gui.model.integers import Array
from netflow_gui.model.network import Network
from netflow_gui.model.numbers import INFINITY, Number, show
from netflow_gui.model.tables import Role
from netflow_gui.ui.canvas.figure import Key, Line, NodeStyle, Span


@dataclass(frozen=True)
class ArcNotation:
    """Only the numbers that matter in this network are written."""

    has_lower: bool
    has_cost: bool

    def line(self, flow: Number | None, lower: Number, upper: Number, cost: Number) -> Line:
        ink = "flow" if flow else "muted"
        written = None if flow is None else show(flow)
        return self._line(written, show(lower), show(upper), show(cost), ink)

    def key(self, with_flow: bool) -> Key:
        return Key(self._line("flow" if with_flow else None, "lower", "upper", "cost", "flow"), "")

    def _line(self, flow: str | None, lower: str, upper: str, cost: str, ink: str) -> Line:
        data = [*[lower] * self.has_lower, upper, *[cost] * self.has_cost]
        text = f"({', '.join(data)})" if len(data) > 1 else upper
        if flow is None:
            return (Span(text, "ink"),)
        return Span(flow, ink, bold=True), Span(f" {text}" if len(data) > 1 else f" / {text}")


def node_line(network: Network, supplies: Exact, node: int, with_capacity: bool = True) -> Line:
    """A node's role, supply and capacity. What the problem does not use is faint."""
    nodes, uses = network.node_table, network.question.uses
    role, capacity = Role(nodes.role[node]), nodes.capacity[node]
    supply = supplies[node] if "supply" in uses else nodes.supply[node]
    parts = []
    if role:
        parts.append((role.word, "slack" if role == Role.SLACK else "terminals"))
    if supply:
        parts.append((f"{'+' * (supply > 0)}{show(supply)}", "supply"))
    if with_capacity and capacity != INFINITY:
        parts.append((f"≤ {show(capacity)}", "capacity"))
    return tuple(
        Span(" " * bool(index) + text, "ink" if use in uses else "idle", bold=use in uses)
        for index, (text, use) in enumerate(parts)
    )


def node_keys(network: Network) -> list[Key]:
    keys = []
    if "supply" in network.question.uses:
        keys.append(Key((Span("+/−", "ink", bold=True),), "supply/demand"))
    if not network.node_table.capacity.infinite.all():
        keys.append(Key((Span("≤", "ink", bold=True),), "node capacity"))
    return keys


def node_styles(network: Network, supplies: Exact) -> Array:
    role, question = network.node_table.role, network.question
    if question.maximises_flow:
        gives, takes = role == int(Role.SOURCE), role == int(Role.SINK)
    else:
        gives, takes = supplies.numerators > 0, supplies.numerators < 0
    is_slack = (role == int(Role.SLACK)) & ("slack" in question.uses)
    return np.select([is_slack, gives, takes], [NodeStyle.DASHED, NodeStyle.GIVER, NodeStyle.TAKER])


def price_line(price: str) -> Line:
    return (Span(f"π = {price}", "cut"),)


PRICE_KEY = Key((Span("π", "cut"),), "price")


def loads(flows: Array, network: Network) -> Array:
    """Flows as shares of the most that an arc is likely to carry, which holds through a run."""
    upper, supply = network.arc_table.upper, network.supplies().floats()
    likely = [supply[supply > 0].sum(), upper.floats()[~upper.infinite].max(initial=0)]
    full = min((amount for amount in likely if amount > 0), default=0)
    return abs(flows) / (max(full, abs(flows).max(initial=0)) or 1)
